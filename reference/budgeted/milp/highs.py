"""One run of HiGHS on a formulation, through what PuLP 3 and PuLP 4 have in common."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import Any, NamedTuple

import highspy
import pulp

from budgeted.milp.formulations import Formulation
from budgeted.milp.weighted_rows import coarse_row
from budgeted.runtime.stopping import checkpoint, current_clock

LARGEST_PROFIT = 10**9
"""Larger profits are scaled down to this. A float then still holds a sum of them to 10⁻⁶."""


class Answer(NamedTuple):
    """What HiGHS says. None of it has been checked."""

    chosen: list[int]
    is_optimal: bool
    bound: Fraction | None


class _Interruptible(pulp.HiGHS):  # type: ignore[misc]
    """Lets the clock interrupt the search, and runs it on a new thread.

    HiGHS keeps a pool of workers for each thread that has called it. A forked child inherits the
    pool without its workers, and would wait for them forever. A new thread gets a new pool.
    """

    def callSolver(self, lp: Any, *arguments: Any, **options: Any) -> Any:
        checkpoint()
        clock, highs, abandoned = current_clock(), lp.solverModel, threading.Event()
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 0.0)
        highs.setOptionValue("time_limit", clock.seconds_left())
        highs.cbMipInterrupt.subscribe(
            lambda event: event.interrupt(abandoned.is_set() or not clock.seconds_left())
        )
        with ThreadPoolExecutor(1) as thread:
            try:
                return thread.submit(super().callSolver, lp, *arguments, **options).result()
            finally:
                abandoned.set()


def run_highs(model: Formulation) -> Answer:
    """Solve at gap 0. The model needs at least one element."""
    unit = Fraction(max(*map(abs, model.profit), LARGEST_PROFIT), LARGEST_PROFIT)
    # PuLP 3 and 4 maximise in different ways, so minimise the negative.
    problem = pulp.LpProblem("budgeted", pulp.LpMinimize)
    # PuLP mangles names and may sort by them, so they are numbers of one width.
    x = [
        problem.add_variable(f"x{i:09}", 0, upper, "Integer" if is_integer else "Continuous")
        for i, (upper, is_integer) in enumerate(model.variables)
    ]
    problem += pulp.lpSum(float(-profit / unit) * x[i] for i, profit in enumerate(model.profit))
    for terms, sense, limit in [*map(coarse_row, model.weighted), *model.rows]:
        checkpoint()
        if terms:
            total = pulp.lpSum(coefficient * x[i] for i, coefficient in terms)
            problem += total <= limit if sense == "<=" else total == limit
    problem.solve(_Interruptible(msg=False))

    # PuLP 3 says "Optimal" after a time limit, so ask HiGHS itself.
    highs = problem.solverModel
    info = highs.getInfo()
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    # PuLP 3 gives no value to a variable whose coefficients have all been rounded to 0.
    values = zip(model.elements, x, strict=False)
    chosen = [e for e, x_e in values if found and (x_e.value() or 0) > 0.5]
    is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    known = found and math.isfinite(info.mip_dual_bound)
    return Answer(
        chosen, is_optimal, -Fraction(repr(info.mip_dual_bound)) * unit if known else None
    )
