"""The parameterised scheme of Section 6: any number of matroids, at most k elements."""

from fractions import Fraction

from budgeted.lagrangian.weights import by_density
from budgeted.model.incumbent import Incumbent
from budgeted.model.problem import Problem
from budgeted.scheme.classes import class_index, classes_below
from budgeted.scheme.eptas import SchemeRun
from budgeted.scheme.parameters import size_bound
from budgeted.scheme.representatives import RepSet
from budgeted.scheme.speedups.exchange_sets import quick_exchange_set
from budgeted.scheme.speedups.pruning import Pruning


def kernel(problem: Problem, epsilon: Fraction, max_size: int | None = None) -> RepSet:
    """Elements that hold a (1−2ε)-approximation of the best solution of at most k elements.

    That solution earns at least p_max, so its elements below ε·p_max/k earn at most an ε part of
    it. The others can be exchanged into the kernel within their classes, at q = k.
    """
    most = size_bound(problem)
    k = most if max_size is None else min(max_size, most)
    if k == 0:
        return RepSet(k, most, {}, {})
    top = max(map(problem.profit.__getitem__, problem.elements))
    classes = classes_below(problem, epsilon, top, class_index(epsilon / k, epsilon))
    kept = {r: quick_exchange_set(problem, members, k) for r, members in classes.items()}
    return RepSet(k, most, classes, kept)


def fpt(
    problem: Problem, gap: Fraction, max_size: int | None = None, work: SchemeRun | None = None
) -> SchemeRun:
    """A solution of at most `max_size` elements, within 1−G of the best one.

    Half of the gap goes to the kernel, at ε = G/4, and half to pruning the search inside it.
    """
    work = work or SchemeRun(Incumbent(problem))
    best = work.best
    work.representatives = kept = kernel(problem, gap / 4, max_size)
    pruning = Pruning(
        problem,
        frozenset(kept.elements),
        [],
        kept.q,
        lambda bound: (1 - gap / 2) * bound <= best.profit,
        work.tally,
    )
    for guess in pruning.guesses(by_density(problem), problem.profit_of(kept.elements)):
        best.offer(guess)
        work.tally.visited += 1
    return work
