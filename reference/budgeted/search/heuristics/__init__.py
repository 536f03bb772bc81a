"""Finding solutions, multipliers and splits. Floats are welcome, and any of it may be wrong.

Nothing here can discard a solution: it may import `relaxation` and below, but not `search.proof`.
"""
