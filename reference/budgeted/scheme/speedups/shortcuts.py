"""Two ways to end the pruned search sooner: better guesses, and a bound that knows integrality.

Plain code: `pruning` without them. Any solution may be guessed, and the bound holds for all.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterator
from itertools import accumulate

import numpy as np

from budgeted.model.problem import Problem
from budgeted.runtime.stopping import checkpoint

_LEVELS_PER_ELEMENT = 1000
"""Rounding adds at most this part of the bound to any solution."""
_MOST_CELLS = 200_000_000
"""A table of more cells would take over a second to fill."""
_COST_BITS = 60
"""Costs are cut to this many bits, so that the sum of two fits an int64."""


class Polisher:
    """Spends what a guess leaves of the budget, by adding or swapping in richer pool elements."""

    def __init__(self, problem: Problem, pool: Collection[int], size_limit: int) -> None:
        self.problem, self.size_limit = problem, size_limit
        self.order = sorted(pool, key=lambda e: (-problem.profit[e], e))
        self.savings = list(accumulate((-problem.cost[e] for e in self.order), max))

    def __call__(self, guess: Collection[int]) -> tuple[int, ...]:
        problem, members = self.problem, set(guess)
        for old in [*guess] if len(guess) == self.size_limit else [None, *guess]:
            checkpoint()
            kept = members - {old}
            floor = 0 if old is None else problem.profit[old]
            grown = None
            for new in self._richer(floor, problem.budget - problem.cost_of(kept)):
                grown = grown or problem.constraint.thin(kept).grow()
                if new not in members and grown.can_add(new):
                    members = kept | {new}
                    break
        return tuple(sorted(members))

    def _richer(self, floor: int, money: int) -> Iterator[int]:
        """The elements with a profit above `floor` that cost at most `money`, richest first."""
        profit, cost, order = self.problem.profit, self.problem.cost, self.order
        for position in range(bisect_left(self.savings, -money), len(order)):
            if profit[element := order[position]] <= floor:
                return
            if cost[element] <= money:
                yield element


def rounded_knapsack_bound(problem: Problem, size_limit: int, bound: int) -> int:
    """Improve `bound` by the 0/1 knapsack over profits rounded up and costs rounded down.

    Where all numbers are near multiples of one unit, an LP fills the budget in every region
    though no solution can. The table holds the least cost of reaching each level of profit.
    """
    unit = max(1, bound // (_LEVELS_PER_ELEMENT * max(1, size_limit)))
    top = bound // unit + size_limit
    if top * len(problem.elements) > _MOST_CELLS:
        return bound
    shift = max(0, problem.budget.bit_length() - _COST_BITS)
    budget = problem.budget >> shift
    cheapest = np.full(top + 1, budget + 1, np.int64)
    cheapest[0] = 0
    for element in problem.elements:
        checkpoint()
        levels = -(-problem.profit[element] // unit)
        if levels <= top:
            reached = cheapest[:-levels] + (problem.cost[element] >> shift)
            np.minimum(cheapest[levels:], reached, out=cheapest[levels:])
    return min(bound, int(np.flatnonzero(cheapest <= budget)[-1]) * unit)
