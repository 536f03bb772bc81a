"""RepSet (Algorithm 1): the union of one exchange set for each profit class."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from budgeted.constraints.matching import Matching
from budgeted.model.problem import Problem
from budgeted.scheme.classes import profit_classes
from budgeted.scheme.matching_exchange import exset_matching
from budgeted.scheme.matroid_exchange import extend_chain, extend_tuples, minimum_basis
from budgeted.scheme.parameters import capped_q, size_bound

BRANCH_LIMIT = 200
"""Past so many branches in one class, the default mode keeps the whole class."""


@dataclass(frozen=True)
class ExchangeSet:
    elements: list[int]
    """X, ascending."""
    branches: int = 0
    fell_back: bool = False
    """The branch limit was passed, and X is the whole class: that is always an exchange set."""


@dataclass(frozen=True)
class RepSet:
    q: int
    size_bound: int
    """ν."""
    classes: Mapping[int, list[int]]
    exchange_sets: Mapping[int, ExchangeSet]

    @property
    def elements(self) -> list[int]:
        """R, ascending."""
        return sorted(chain.from_iterable(x.elements for x in self.exchange_sets.values()))


def rep_set(problem: Problem, epsilon: Fraction, alpha: int, literal: bool = False) -> RepSet:
    """RepSet (Algorithm 1), given the 2-approximation α.

    Lemma 7 applies the exchange property only to subsets of an optimum, so the default mode
    lowers q to ν. The literal mode stops at |E|, where a larger q changes nothing.
    """
    most = size_bound(problem)
    q = capped_q(epsilon, len(problem.elements) if literal else most)
    classes = profit_classes(problem, epsilon, alpha)
    limit = None if literal else BRANCH_LIMIT
    exchange_sets = {r: exchange_set(problem, members, q, limit) for r, members in classes.items()}
    return RepSet(q, most, classes, exchange_sets)


def exchange_set(
    problem: Problem, members: Iterable[int], q: int, branch_limit: int | None = None
) -> ExchangeSet:
    """An exchange set (Definition 8) of a class, for any q ≥ 1 and any constraint."""
    constraint, by_cost = problem.constraint, problem.by_cost(members)
    if isinstance(constraint, Matching):
        return ExchangeSet(sorted(chain.from_iterable(exset_matching(constraint, by_cost, q))))
    matroids = constraint.matroids
    if len(matroids) < 2:
        return ExchangeSet(sorted(minimum_basis(matroids[0] if matroids else None, by_cost, q)))
    if len(matroids) == 2:
        return _gather(extend_chain(matroids[0], matroids[1], by_cost, q), by_cost, branch_limit)
    return _gather(extend_tuples(matroids, by_cost, q), by_cost, branch_limit)


def _gather(
    branches: Iterable[tuple[object, list[int]]], members: Sequence[int], limit: int | None
) -> ExchangeSet:
    """The union over the branches. Once that is the whole class, the rest can add nothing."""
    kept: set[int] = set()
    count = 0
    for count, (_, found) in enumerate(branches, 1):
        kept.update(found)
        if len(kept) == len(members):
            break
        if limit is not None and count > limit:
            return ExchangeSet(sorted(members), count, fell_back=True)
    return ExchangeSet(sorted(kept), count)
