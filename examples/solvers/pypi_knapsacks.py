"""Knapsack solvers from PyPI, each asked for an exact answer. The argument names one.

budgeted-verify solver --command 'python pypi_knapsacks.py mknapsack-mt1' --persistent \
    --input knapsack --answer bits --textbook
"""

import sys
from functools import partial
from importlib import import_module


def mknapsack(method, options, profits, costs, budget):
    solve = import_module("mknapsack").solve_single_knapsack
    return solve(profits, costs, budget, method, dict(options))


def knapsack_pip(name, profits, costs, budget):
    solver = getattr(import_module(f"knapsack01.{name}"), name)
    return solver(budget, profits, costs).maximize()[1]


SOLVERS = {
    "mknapsack-mt1": partial(mknapsack, "mt1", {}),
    "mknapsack-mt2": partial(mknapsack, "mt2", {"require_exact": 1}),
    "knapsack-pip-bb": partial(knapsack_pip, "BBKnapsack"),
    "knapsack-pip-hs": partial(knapsack_pip, "HSKnapsack"),
}

for line in sys.stdin:  # N BUDGET PROFIT COST PROFIT COST ...
    _, budget, *items = map(int, line.split())
    print([int(bit) for bit in SOLVERS[sys.argv[1]](items[::2], items[1::2], budget)], flush=True)
