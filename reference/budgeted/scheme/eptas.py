"""The EPTAS (Algorithm 2): guess profitable elements from R, and extend each guess."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from budgeted.lagrangian.step import Approximation, non_profitable_solver, two_approximation
from budgeted.model.incumbent import Incumbent
from budgeted.model.problem import Problem
from budgeted.scheme.guesses import Guess, Pruning, Tally, every_guess
from budgeted.scheme.representatives import RepSet, rep_set


@dataclass
class Work:
    """A scheme's progress, filled in stage by stage so that a stopped run can show it too."""

    best: Incumbent
    """The answer A."""
    outside: Incumbent | None = None
    """Follows the 2-approximation, whose solution is no candidate for A."""
    start: Approximation | None = None
    representatives: RepSet | None = None
    tally: Tally = field(default_factory=Tally)


def eptas(
    problem: Problem, epsilon: Fraction, literal: bool = False, work: Work | None = None
) -> Work:
    """EPTAS (Algorithm 2): `best` of the result has a profit of at least (1−8ε)·OPT."""
    work = work or Work(Incumbent(problem))
    work.start = two_approximation(problem, work.outside)
    work.representatives = rep_set(problem, epsilon, work.start.alpha, literal)
    small = small_elements(problem, epsilon, work.start.alpha)
    for guess in guesses(problem, epsilon, small, literal, work):
        work.best.offer(extended(problem, small, guess, work.start))
        work.tally.visited += 1
    return work


def small_elements(problem: Problem, epsilon: Fraction, alpha: int) -> list[int]:
    """E(α): the elements with a profit of at most 2εα."""
    ceiling = math.floor(2 * epsilon * alpha)
    return [e for e in problem.elements if problem.profit[e] <= ceiling]


def residual(problem: Problem, small: Sequence[int], guess: Guess) -> Problem:
    """I_F(α) (Definition 14): the small elements that can join F, and the budget that F leaves."""
    return problem.restrict(small).given(guess)


def extended(
    problem: Problem, small: Sequence[int], guess: Guess, start: Approximation | None = None
) -> list[int]:
    """K_F = F ∪ T_F. If I_F(α) is the whole instance, `start` has solved it already."""
    rest = residual(problem, small, guess)
    if start is not None and not guess and len(rest.elements) == len(problem.elements):
        return start.step.chosen
    return [*guess, *non_profitable_solver(rest).chosen]


def largest_guess(epsilon: Fraction) -> int:
    """A solution has at most 1/ε profitable elements."""
    return math.floor(1 / epsilon)


def slack(epsilon: Fraction, alpha: int) -> int:
    """The default mode skips the guesses that cannot beat the best so far by more than 2εα."""
    return math.floor(2 * epsilon * alpha)


def guesses(
    problem: Problem, epsilon: Fraction, small: Sequence[int], literal: bool, work: Work
) -> Iterable[Guess]:
    """The sets F ⊆ R of Step 5: all of them if `literal`, and else those that may matter.

    Small elements stay in every bound whether they are guessed or not, so the default mode
    branches only on the others. Each of those exceeds ε·OPT, so no guess outgrows 1/ε.
    """
    start, representatives = work.start, work.representatives
    assert start is not None and representatives is not None
    if literal:
        return every_guess(problem, representatives.elements, largest_guess(epsilon))
    allowed = slack(epsilon, start.alpha)
    pruning = Pruning(
        problem,
        frozenset(representatives.elements).difference(small),
        small,
        representatives.size_bound,
        lambda bound: bound <= work.best.profit + allowed,
        work.tally,
    )
    return pruning.guesses(start.chosen, math.floor(start.step.bracket.bound))
