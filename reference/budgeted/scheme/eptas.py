"""The EPTAS (Algorithm 2): guess profitable elements from R, and extend each guess."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from budgeted.lagrangian.step import Approximation, non_profitable_solver, two_approximation
from budgeted.model.incumbent import Incumbent
from budgeted.model.problem import Problem
from budgeted.scheme.guesses import Guess, GuessCounts, every_guess
from budgeted.scheme.released import released_names
from budgeted.scheme.representatives import RepSet, literal_rep_set


@dataclass
class SchemeRun:
    """A scheme's progress, filled in stage by stage so that a stopped run can show it too."""

    best: Incumbent
    """The answer A."""
    outside: Incumbent | None = None
    """Follows the 2-approximation, whose solution is no candidate for A."""
    start: Approximation | None = None
    representatives: RepSet | None = None
    tally: GuessCounts = field(default_factory=GuessCounts)


def literal_eptas(problem: Problem, epsilon: Fraction, run: SchemeRun | None = None) -> SchemeRun:
    """EPTAS (Algorithm 2): `best` of the result has a profit of at least (1−8ε)·OPT."""
    run = run or SchemeRun(Incumbent(problem))
    run.start = two_approximation(problem, run.outside)
    run.representatives = literal_rep_set(problem, epsilon, run.start.alpha)
    small = small_elements(problem, epsilon, run.start.alpha)
    for guess in every_guess(problem, run.representatives.elements, largest_guess(epsilon)):
        run.best.offer(extended(problem, small, guess))
        run.tally.visited += 1
    return run


def small_elements(problem: Problem, epsilon: Fraction, alpha: int) -> list[int]:
    """E(α): the elements with a profit of at most 2εα."""
    ceiling = math.floor(2 * epsilon * alpha)
    return [e for e in problem.elements if problem.profit[e] <= ceiling]


def largest_guess(epsilon: Fraction) -> int:
    """A solution has at most 1/ε profitable elements."""
    return math.floor(1 / epsilon)


def residual(problem: Problem, small: Sequence[int], guess: Guess) -> Problem:
    """I_F(α) (Definition 14): the small elements that can join F, and the budget that F leaves."""
    return problem.restrict(small).given(guess)


def extended(problem: Problem, small: Sequence[int], guess: Guess) -> list[int]:
    """K_F = F ∪ T_F."""
    return [*guess, *non_profitable_solver(residual(problem, small, guess)).chosen]


__getattr__ = released_names(__name__)
