"""A constraint as inequalities: LP rows, odd sets and rank cuts.

Floats may choose a row, but every row is valid. It may import `constraints` and `runtime`.
"""
