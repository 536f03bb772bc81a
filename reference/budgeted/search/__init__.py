"""The certified method: it steers `heuristics`, which find solutions, and `proof`, which discards.

It may import `lagrangian` and the layers below that, but not `scheme` or `milp`.
"""
