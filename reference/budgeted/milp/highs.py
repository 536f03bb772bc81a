"""One run of HiGHS on a formulation, through what PuLP 3 and PuLP 4 have in common."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import highspy
import pulp

from budgeted.milp.weighted_rows import coarse_row
from budgeted.milp.formulations import Formulation
from budgeted.runtime.stopping import checkpoint, current_clock

_LARGEST_PROFIT = 10**9


class Answer(NamedTuple):
    """What HiGHS says. None of it has been checked."""

    chosen: list[int]
    is_optimal: bool
    bound: Fraction | None


class _Interruptible(pulp.HiGHS):  # type: ignore[misc]
    """Sets the options where a refusal shows, and lets the clock interrupt the search."""

    def callSolver(self, lp: Any, *arguments: Any, **options: Any) -> Any:
        checkpoint()
        clock, highs = current_clock(), lp.solverModel
        exact = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "time_limit": clock.seconds_left()}
        for name, value in exact.items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise RuntimeError(f"HiGHS refuses the option {name}")
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(not clock.seconds_left()))
        return super().callSolver(lp, *arguments, **options)


def run_highs(model: Formulation) -> Answer:
    """Solve at gap 0. The model needs at least one element."""
    unit = Fraction(max(*model.profit, _LARGEST_PROFIT), _LARGEST_PROFIT)
    problem = pulp.LpProblem("budgeted", pulp.LpMaximize)
    # PuLP mangles names and may sort by them, so they are numbers of one width.
    x = [
        problem.add_variable(f"x{i:09}", 0, upper, "Integer" if is_integer else "Continuous")
        for i, (upper, is_integer) in enumerate(model.variables)
    ]
    problem += pulp.lpSum(float(profit / unit) * x[i] for i, profit in enumerate(model.profit))
    for terms, sense, limit in [coarse_row(model.budget), *model.rows]:
        checkpoint()
        if terms:
            total = pulp.lpSum(coefficient * x[i] for i, coefficient in terms)
            problem += total <= limit if sense == "<=" else total == limit
    problem.solve(_Interruptible(msg=False))

    # PuLP 3 says "Optimal" after a time limit, so ask HiGHS itself.
    highs = problem.solverModel
    info = highs.getInfo()
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    chosen = [e for e, x_e in zip(model.elements, x, strict=False) if found and x_e.value() > 0.5]
    bound = abs(info.mip_dual_bound)  # PuLP 3 negates the objective
    is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    known = found and math.isfinite(bound)
    return Answer(chosen, is_optimal, Fraction(repr(bound)) * unit if known else None)
