"""The proof: bounds, sweeps, the tree and its certificate. Only integers decide here.

`bounding` is the only code that may discard a solution. This folder may import `relaxation` and
below, but not `search.heuristics`.
"""
