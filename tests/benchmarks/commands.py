"""Whole commands, timed from outside: ours, and the peers that read a file."""

import os
import re
import shutil
import subprocess
import sys
import threading
import time
from typing import NamedTuple

SOLVE = [sys.executable, "-c", "from budgeted.cli import main; main()"]
VERIFY = [sys.executable, "-c", "from budgeted_verify.cli import main; main()"]
_HIGHS = """
import sys, highspy
model = highspy.Highs()
for name, value in {"output_flag": False, "mip_rel_gap": 0.0}.items():
    model.setOptionValue(name, value)
model.readModel(sys.argv[1])
model.run()
print("value", round(model.getInfo().objective_function_value))
"""
_OR_TOOLS = """
import json, sys
from ortools.algorithms.python import knapsack_solver as k
document = json.load(open(sys.argv[1]))
profits, costs = ([e[key] for e in document["elements"]] for key in ("profit", "cost"))
solver = k.KnapsackSolver(k.SolverType.KNAPSACK_MULTIDIMENSION_BRANCH_AND_BOUND_SOLVER, "")
solver.init(profits, [costs], [document["budget"]])
print("value", solver.solve())
"""


class Timed(NamedTuple):
    seconds: float
    """On the clock. A command that is cut off counts at its limit."""
    megabytes: float
    code: int
    output: str

    @property
    def value(self):
        """A peer's optimum, or None if it did not finish."""
        found = re.search(r"(?m)^(?:value|Exact Primal Bound *:) \+?(\d+)", self.output)
        return int(found[1]) if found and self.code == 0 else None

    def __str__(self):
        return f"{self.seconds:.2f}" if self.code == 0 else f"> {self.seconds:.0f}"


def timed(command, limit):
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True)
    timer = threading.Timer(limit, process.kill)
    timer.start()
    with process.stdout:
        output = process.stdout.read()
    timer.cancel()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Timed(time.perf_counter() - start, usage.ru_maxrss / 1024, process.returncode, output)


def highs(model, limit):
    return timed([sys.executable, "-c", _HIGHS, model], limit)


def or_tools(instance, limit):
    return timed([sys.executable, "-c", _OR_TOOLS, instance], limit)


def scip_program():
    """PySCIPOpt's wheel has no exact mode. conda-forge's `scip` has."""
    return os.environ.get("EXACT_SCIP") or shutil.which("scip")


def exact_scip(model, limit):
    steps = "set exact enable TRUE", f"read {model}", "optimize", "quit"
    return timed([scip_program(), *(word for step in steps for word in ("-c", step))], limit)
