"""What a statement is written with: a claim, an instance under examination, recipes for cases.

It may import `generators`, `oracles` and the solver.
"""
