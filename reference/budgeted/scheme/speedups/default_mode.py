"""Algorithms 1 and 2 as the default mode runs them.

Plain code: `eptas.literal_eptas` and `representatives.literal_rep_set`. Over the same R, the
profit here is at most `slack` below theirs.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from budgeted.lagrangian.step import Approximation, two_approximation
from budgeted.model.incumbent import Incumbent
from budgeted.model.problem import Problem
from budgeted.scheme.classes import profit_classes
from budgeted.scheme.eptas import SchemeRun, extended, small_elements
from budgeted.scheme.guesses import Guess
from budgeted.scheme.parameters import capped_q, size_bound
from budgeted.scheme.representatives import RepSet
from budgeted.scheme.speedups.exchange_sets import quick_exchange_set
from budgeted.scheme.speedups.pruning import Pruning


def pruned_eptas(problem: Problem, epsilon: Fraction, run: SchemeRun | None = None) -> SchemeRun:
    """Algorithm 2 on the guesses that may matter: `best` has at least (1−8ε)·OPT."""
    run = run or SchemeRun(Incumbent(problem))
    run.start = two_approximation(problem, run.outside)
    run.representatives = quick_rep_set(problem, epsilon, run.start.alpha)
    small = small_elements(problem, epsilon, run.start.alpha)
    for guess in promising_guesses(problem, epsilon, small, run):
        run.best.offer(quickly_extended(problem, small, guess, run.start))
        run.tally.visited += 1
    return run


def quick_rep_set(problem: Problem, epsilon: Fraction, alpha: int) -> RepSet:
    """RepSet with q lowered to ν: Lemma 7 exchanges elements only in subsets of an optimum."""
    most = size_bound(problem)
    q = capped_q(epsilon, most)
    classes = profit_classes(problem, epsilon, alpha)
    kept = {r: quick_exchange_set(problem, members, q) for r, members in classes.items()}
    return RepSet(q, most, classes, kept)


def slack(epsilon: Fraction, alpha: int) -> int:
    """A guess is skipped if it cannot beat the best so far by more than 2εα."""
    return math.floor(2 * epsilon * alpha)


def promising_guesses(
    problem: Problem, epsilon: Fraction, small: Sequence[int], run: SchemeRun
) -> Iterator[Guess]:
    """The sets F ⊆ R that no bound can skip.

    Small elements stay in every bound whether they are guessed or not, so the search branches
    only on the others. Each of those exceeds ε·OPT, so no guess outgrows 1/ε.
    """
    start, representatives = run.start, run.representatives
    assert start is not None and representatives is not None
    allowed = slack(epsilon, start.alpha)
    pruning = Pruning(
        problem,
        frozenset(representatives.elements).difference(small),
        small,
        representatives.size_bound,
        lambda bound: bound <= run.best.profit + allowed,
        run.tally,
    )
    return pruning.guesses(start.chosen, math.floor(start.step.bracket.bound))


def quickly_extended(
    problem: Problem, small: Sequence[int], guess: Guess, start: Approximation
) -> list[int]:
    """`eptas.extended`. If the residual instance is the whole one, `start` has solved it."""
    if not guess and len(small) == len(problem.elements):
        return start.step.chosen
    return extended(problem, small, guess)
