"""RepSet (Algorithm 1): the union of one exchange set for each profit class."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from budgeted.constraints.matching import Matching
from budgeted.constraints.matroid import Matroid
from budgeted.model.problem import Problem
from budgeted.scheme.classes import profit_classes
from budgeted.scheme.matching_exchange import exset_matching
from budgeted.scheme.matroid_exchange import extend_chain, extend_tuples, minimum_basis
from budgeted.scheme.parameters import capped_q, size_bound
from budgeted.scheme.released import released_names


@dataclass(frozen=True)
class ExchangeSet:
    elements: list[int]
    """X, ascending."""
    branches: int = 0
    fell_back: bool = False
    """The default mode gave up, and X is the whole class: that is always an exchange set."""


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


def literal_rep_set(problem: Problem, epsilon: Fraction, alpha: int) -> RepSet:
    """RepSet (Algorithm 1), given the 2-approximation α. Past |E|, a larger q changes nothing."""
    q = capped_q(epsilon, len(problem.elements))
    classes = profit_classes(problem, epsilon, alpha)
    exchange_sets = {r: exchange_set(problem, members, q) for r, members in classes.items()}
    return RepSet(q, size_bound(problem), classes, exchange_sets)


def exchange_set(problem: Problem, members: Iterable[int], q: int) -> ExchangeSet:
    """An exchange set (Definition 8) of a class, for any q ≥ 1 and any constraint."""
    constraint, by_cost = problem.constraint, problem.by_cost(members)
    if isinstance(constraint, Matching):
        return ExchangeSet(sorted(chain.from_iterable(exset_matching(constraint, by_cost, q))))
    matroids = constraint.matroids
    if len(matroids) < 2:
        return ExchangeSet(sorted(minimum_basis(matroids[0] if matroids else None, by_cost, q)))
    return union(branches(matroids, by_cost, q), by_cost)


def branches(
    matroids: Sequence[Matroid], class_by_cost: Sequence[int], q: int
) -> Iterator[list[int]]:
    """What each branch puts into X, for two matroids or more."""
    if len(matroids) == 2:
        return (basis for _, basis in extend_chain(matroids[0], matroids[1], class_by_cost, q))
    return (cheapest for _, cheapest in extend_tuples(matroids, class_by_cost, q))


def union(found: Iterable[list[int]], members: Sequence[int]) -> ExchangeSet:
    """The union over the branches. Once that is the whole class, the rest can add nothing."""
    kept: set[int] = set()
    count = 0
    for elements in found:
        kept.update(elements)
        count += 1
        if len(kept) == len(members):
            break
    return ExchangeSet(sorted(kept), count)


__getattr__ = released_names(__name__)
