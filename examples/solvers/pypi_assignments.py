"""Least-cost assignment solvers from PyPI. The arguments name one, and for fastlap its algorithm.

budgeted-verify solver --command 'python pypi_assignments.py lap' --persistent \
    --input matrix --answer pairs --minimize --integers --max-sum 9e15
"""

import sys
from importlib import import_module

import numpy

name, *algorithm = sys.argv[1:]
library = import_module(name)


def hungarian_algorithm(matrix):
    graph = {
        f"r{r}": {f"c{c}": int(cost) for c, cost in enumerate(row)} for r, row in enumerate(matrix)
    }
    found = import_module(f"{name}.algorithm").find_matching(graph, "min", "list")
    column = {int(max(pair)[1:]): int(min(pair)[1:]) for pair, _ in found}
    return [column[row] for row in range(len(matrix))]


COLUMN_OF_EACH_ROW = {
    "lap": lambda matrix: library.lapjv(matrix)[1],
    "lapjv": lambda matrix: library.lapjv(matrix, force_doubles=True)[0],
    "fastlap": lambda matrix: library.solve_lap(matrix, *algorithm)[1],
    "hungarian_algorithm": hungarian_algorithm,
    "munkres": lambda matrix: [column for _, column in library.Munkres().compute(matrix.tolist())],
}

for line in sys.stdin:  # N, then N × N costs
    side, *costs = line.split()
    columns = COLUMN_OF_EACH_ROW[name](numpy.array(costs, float).reshape(int(side), -1))
    print([(row, int(column)) for row, column in enumerate(columns)], flush=True)
