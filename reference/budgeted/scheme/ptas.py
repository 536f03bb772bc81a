"""The PTAS of Berger et al.: the baseline, which guesses among all profitable elements."""

import math
from fractions import Fraction

from budgeted.lagrangian.step import two_approximation
from budgeted.model.incumbent import Incumbent
from budgeted.model.problem import Problem
from budgeted.scheme.eptas import SchemeRun, small_elements
from budgeted.scheme.parameters import size_bound
from budgeted.scheme.speedups.default_mode import quickly_extended
from budgeted.scheme.speedups.pruning import Pruning


def ptas(problem: Problem, gap: Fraction, work: SchemeRun | None = None) -> SchemeRun:
    """A solution with a profit of at least (1−G)·OPT, in time |E|^O(1/G).

    The right guess is the optimum's elements above Gα, of which there are fewer than 2/G.
    Extending it loses at most one other element, so at most G·OPT; and it is skipped only if the
    best so far is within 1−G of a bound on it. This is the EPTAS's search with E in place of R.
    """
    work = work or SchemeRun(Incumbent(problem))
    best = work.best
    work.start = start = two_approximation(problem, best)
    small = small_elements(problem, gap / 2, start.alpha)
    pruning = Pruning(
        problem,
        frozenset(problem.elements).difference(small),
        small,
        size_bound(problem),
        lambda bound: (1 - gap) * bound <= best.profit,
        work.tally,
    )
    for guess in pruning.guesses(start.chosen, math.floor(start.step.bracket.bound)):
        best.offer(quickly_extended(problem, small, guess, start))
        work.tally.visited += 1
    return work
