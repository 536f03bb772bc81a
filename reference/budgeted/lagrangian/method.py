"""The method `lagrangian`: profit ≥ OPT − p_max, and ≥ OPT/2."""

from fractions import Fraction

from budgeted.lagrangian.rescue import rescue
from budgeted.lagrangian.step import two_approximation
from budgeted.model.incumbent import Incumbent
from budgeted.model.outcome import Outcome, Progress
from budgeted.model.problem import Problem
from budgeted.runtime.stopping import Stopped


def run(problem: Problem, progress: Progress) -> Outcome:
    best = Incumbent(problem, progress)
    try:
        step = two_approximation(problem, best).step
    except Stopped:
        rescue(best)
        return Outcome(best.chosen, best.bound, stopped=True)
    details = {
        "lagrangian_bound": step.bracket.bound,
        "patched_pairs": 0 if step.adjacent is None else len(step.adjacent.pairs),
    }
    return Outcome(best.chosen, best.bound, Fraction(1, 2), details=details)
