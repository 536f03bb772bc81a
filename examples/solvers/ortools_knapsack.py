"""OR-Tools' knapsack solvers. An argument picks one, such as DYNAMIC_PROGRAMMING.

budgeted-verify solver --command 'python ortools_knapsack.py' --persistent \
    --input knapsack --answer bits
"""

import sys

from ortools.algorithms.python.knapsack_solver import KnapsackSolver, SolverType

name = sys.argv[1] if len(sys.argv) > 1 else "MULTIDIMENSION_BRANCH_AND_BOUND"
for line in sys.stdin:  # N BUDGET PROFIT COST PROFIT COST ...
    count, budget, *items = map(int, line.split())
    if min(items, default=0) < 0:
        print('{"skip": "a negative profit"}', flush=True)
        continue
    solver = KnapsackSolver(getattr(SolverType, f"KNAPSACK_{name}_SOLVER"), "audit")
    solver.init(items[::2], [items[1::2]], [budget])
    solver.solve()
    print([int(solver.best_solution_contains(i)) for i in range(count)], flush=True)
