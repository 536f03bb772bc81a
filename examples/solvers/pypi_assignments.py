"""Least-cost assignment solvers from PyPI. The arguments name one, and for fastlap its algorithm.

budgeted-verify solver --command 'python pypi_assignments.py lap' --persistent \
    --input matrix --answer pairs --minimize --integers --max-sum 9e15
"""

import sys
from importlib import import_module

import numpy

name, *algorithm = sys.argv[1:]
library = import_module(name)
COLUMN_OF_EACH_ROW = {
    "lap": lambda matrix: library.lapjv(matrix)[1],
    "lapjv": lambda matrix: library.lapjv(matrix, force_doubles=True)[0],
    "fastlap": lambda matrix: library.solve_lap(matrix, *algorithm)[1],
    "munkres": lambda matrix: [column for _, column in library.Munkres().compute(matrix.tolist())],
}

for line in sys.stdin:  # N, then N × N costs
    side, *costs = line.split()
    columns = COLUMN_OF_EACH_ROW[name](numpy.array(costs, float).reshape(int(side), -1))
    print([(row, int(column)) for row, column in enumerate(columns)], flush=True)
