"""SciPy's least-cost assignment. It computes in doubles, which hold whole numbers up to 2⁵³.

budgeted-verify solver --command 'python scipy_assignment.py' --persistent \
    --input matrix --answer pairs --minimize --integers --max-sum 9e15
"""

import sys

import numpy
from scipy.optimize import linear_sum_assignment

for line in sys.stdin:  # N, then N × N costs
    side, *costs = line.split()
    rows, columns = linear_sum_assignment(numpy.array(costs, float).reshape(int(side), -1))
    print(list(zip(rows.tolist(), columns.tolist(), strict=True)), flush=True)
