"""What is feasible: matchings, and one file for each kind of matroid.

Nothing here knows of profits, costs or budgets. It may import `runtime` alone.
"""
