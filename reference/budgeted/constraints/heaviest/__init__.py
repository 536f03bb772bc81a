"""Exact maximum-weight oracles: the heaviest feasible set, with no budget.

It may import `constraints` and `runtime`. Floats only propose here: every answer is exact.
"""
