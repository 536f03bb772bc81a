"""Multipliers that were good for one core, as a start for the LP of another."""

from typing import NamedTuple

import numpy as np

from budgeted.constraints.polytopes.rows import Floats, Ints

_MOST_RESCALING = 10**6
"""Beyond this, what is left of a core lies within the rounding errors of the guess."""


class Guess(NamedTuple):
    price: float
    multipliers: Floats
    numbers: Ints
    """The multipliers' rows in the pool, ascending."""
    largest_profit: int
    largest_cost: int
    """With `largest_profit`, what the floats are relative to."""

    def for_rows(self, numbers: Ints, largest_profit: int, largest_cost: int) -> Floats:
        """The price and then each row's multiplier, in other units. An unknown row gets 0."""
        values = np.zeros(1 + len(numbers))
        if self.largest_profit <= _MOST_RESCALING * largest_profit:
            _, here, there = np.intersect1d(numbers, self.numbers, True, True)
            values[0] = self.price * (min(largest_cost, self.largest_cost) / self.largest_cost)
            values[1 + here] = self.multipliers[there]
            values *= self.largest_profit / largest_profit
        return np.maximum(values, 0)
