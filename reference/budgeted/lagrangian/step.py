"""NonProfitableSolver (Lemma 13), and the 2-approximation that follows from it."""

from dataclasses import dataclass

from budgeted.lagrangian.gasoline import gasoline
from budgeted.lagrangian.multiplier import Bracket, estimate_multiplier, optimal_multiplier
from budgeted.lagrangian.patching import Adjacent, make_adjacent
from budgeted.lagrangian.weights import weights
from budgeted.model.incumbent import Incumbent
from budgeted.model.problem import Problem


@dataclass(frozen=True)
class Step:
    chosen: list[int]
    """A solution with a profit of at least z* − p_max."""
    bracket: Bracket
    adjacent: Adjacent | None
    """None if no patching was needed."""


@dataclass(frozen=True)
class Approximation:
    chosen: list[int]
    """S*."""
    alpha: int
    """p(S*), between OPT/2 and OPT."""
    step: Step


def non_profitable_solver(problem: Problem, best: Incumbent | None = None) -> Step:
    """A solution within p_max of z* ≥ OPT; Lemma 13 asks only for OPT − 2·p_max.

    The elements must all be usable. `best` is told of solutions and bounds along the way.
    """
    bracket = optimal_multiplier(problem, estimate_multiplier(problem), best)
    if bracket.beyond is None:
        return Step(bracket.within, bracket, None)
    weight = weights(problem, bracket.multiplier)
    adjacent = make_adjacent(problem, bracket.within, bracket.beyond, weight)
    candidates = gasoline(problem, adjacent, weight), adjacent.within, bracket.within
    return Step(max(candidates, key=problem.profit_of), bracket, adjacent)


def two_approximation(problem: Problem, best: Incumbent | None = None) -> Approximation:
    """The better of one Lagrangian step and the best element: together they reach OPT."""
    step = non_profitable_solver(problem, best)
    single = [max(problem.elements, key=problem.profit.__getitem__)] if problem.elements else []
    chosen = max(step.chosen, single, key=problem.profit_of)
    if best is not None:
        best.offer(chosen)
    return Approximation(chosen, problem.profit_of(chosen), step)
