"""The sets F that an exact bound cannot skip.

Plain code: `guesses.every_guess`. Of those sets, this yields at least each one that is the pool's
part of a solution whose profit is not `settled`.
"""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import NamedTuple

from budgeted.constraints.heaviest.oracle import has_oracle
from budgeted.lagrangian.multiplier import optimal_multiplier
from budgeted.model.problem import Problem
from budgeted.relaxation.estimates import Estimate, Relaxation
from budgeted.runtime.stopping import checkpoint
from budgeted.scheme.guesses import Guess, GuessCounts
from budgeted.scheme.speedups.shortcuts import Polisher, rounded_knapsack_bound

_ONE = 1 - 1e-6
"""HiGHS's values count as 1 from here on. They only choose what to try first."""
CUT_ROUNDS = 1
"""Cuts stay in the LP from one family to the next, and among ties more rounds gain nothing."""
KNAPSACK_AFTER = 20
"""A search that outlasts so many families is worth the time of the knapsack bound."""


class GuessFamily(NamedTuple):
    """The guesses that hold all of `taken` and none of `dropped`."""

    taken: Guess
    dropped: Guess
    bound: int
    """No solution made of such a guess and of small elements has more profit."""


@dataclass(frozen=True)
class Pruning:
    """Branches on the pool, one element in or out, and skips a family once its bound is settled.

    The caller extends each guess before it asks for the next, so `settled` sees its best so far.
    A bound only ever skips guesses: the solutions behind it are never offered as answers.
    """

    problem: Problem
    pool: frozenset[int]
    small: Sequence[int]
    """The elements that may extend a guess. None of them is in the pool."""
    size_limit: int
    """Solutions with more elements do not exist, or do not count."""
    settled: Callable[[int], bool]
    """Whether the best solution so far is good enough against this bound."""
    tally: GuessCounts

    def guesses(self, hint: Sequence[int], bound: int) -> Iterator[Guess]:
        """Start with the part of `hint` that is in the pool; `bound` holds for all solutions."""
        seen: set[Guess] = set()
        for guess in self._search(hint, bound):
            if guess not in seen:
                seen.add(guess)
                yield guess

    def _search(self, hint: Sequence[int], bound: int) -> Iterator[Guess]:
        yield (first := self._guess((), hint))
        if not self.settled(bound):
            yield self._polished(first)
        stack, opened = [GuessFamily((), (), bound)], count()
        while stack:
            checkpoint()
            if next(opened) == KNAPSACK_AFTER:
                bound = max(family.bound for family in stack)
                bound = rounded_knapsack_bound(self._inside, self.size_limit, bound)
            family = stack.pop()
            stack += yield from self._open(family._replace(bound=min(family.bound, bound)))

    def _open(self, family: GuessFamily) -> Generator[Guess, None, list[GuessFamily]]:
        """Try the family's promising guesses, and return the parts that are still to search."""
        estimates, element = self._estimates(family), None
        while not self.settled(family.bound):
            if element is not None or (estimate := next(estimates, None)) is None:
                return self._split(family, element)
            family = family._replace(bound=min(family.bound, estimate.bound))
            promising = self._promising(family, estimate.values)
            while not self.settled(family.bound) and (guess := next(promising, None)) is not None:
                yield guess
            element = self._fractional(family, estimate.values)
        self.tally.skipped += 1
        return []

    @cached_property
    def _polished(self) -> Polisher:
        return Polisher(self.problem, self.pool, self.size_limit)

    @cached_property
    def _inside(self) -> Problem:
        return self.problem.restrict([*self.pool, *self.small])

    @cached_property
    def _relaxation(self) -> Relaxation:
        return Relaxation(self._inside, self.size_limit)

    def _estimates(self, family: GuessFamily) -> Iterator[Estimate]:
        """The LP's bound, and then z*, which knows the rows that the LP lacks and needs no floats.

        If X and Y agree on the pool, extending that guess comes within one small element of z*.
        So no family stays open for the sake of small elements.
        """
        estimate = self._relaxation.solve(family.taken, family.dropped, CUT_ROUNDS)
        yield estimate
        if has_oracle(self.problem.constraint):
            bracket = optimal_multiplier(self._rest(family), estimate.multiplier)
            within, beyond = set(bracket.within), set(bracket.beyond or bracket.within)
            values = {e: 1.0 if e in within and e in beyond else 0.5 for e in within | beyond}
            bound = self.problem.profit_of(family.taken) + int(bracket.bound)
            yield Estimate(bound, values, bracket.multiplier)

    def _rest(self, family: GuessFamily) -> Problem:
        dropped = set(family.dropped)
        kept = [e for e in self._inside.elements if e not in dropped]
        return replace(self.problem, elements=kept).given(family.taken)

    def _promising(self, family: GuessFamily, values: Mapping[int, float]) -> Iterator[Guess]:
        """The pool's elements at 1 in the relaxation, and then with those that still fit."""
        profit = self.problem.profit
        ones = sorted((e for e in values if values[e] >= _ONE), key=lambda e: (-profit[e], e))
        yield self._guess(family.taken, ones)
        others = sorted((e for e in values if values[e] < _ONE), key=lambda e: (-values[e], e))
        yield self._polished(self._guess(family.taken, ones + others))

    def _guess(self, taken: Guess, order: Sequence[int]) -> Guess:
        wanted = dict.fromkeys([*taken, *filter(self.pool.__contains__, order)])
        return tuple(sorted(self.problem.fill(wanted)[: self.size_limit]))

    def _fractional(self, family: GuessFamily, values: Mapping[int, float]) -> int | None:
        """The most profitable undecided element of the pool that the relaxation uses in part."""
        decided = {*family.taken, *family.dropped}
        partial = [e for e, x in values.items() if 1 - _ONE < x < _ONE and e in self.pool]
        return self._richest([e for e in partial if e not in decided])

    def _richest(self, elements: Sequence[int]) -> int | None:
        return max(sorted(elements), key=self.problem.profit.__getitem__, default=None)

    def _split(self, family: GuessFamily, element: int | None) -> list[GuessFamily]:
        """The family without the element and with it. With nothing to decide, it is finished."""
        if len(family.taken) == self.size_limit:
            return []
        if element is None:
            element = self._richest([e for e in self._rest(family).elements if e in self.pool])
        if element is None:
            return []
        without = family._replace(dropped=(*family.dropped, element))
        with_it = family._replace(taken=(*family.taken, element))
        return [without, with_it] if self.problem.is_solution(with_it.taken) else [without]
