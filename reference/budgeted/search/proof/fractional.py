"""The fractional knapsack of a sweep's undecided elements, for many budgets at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from budgeted.relaxation.columns import INT64_SAFE, Exact

_CORRECTABLE = 2**110
"""Below this product, a quotient in doubles is so near that its remainder fits in 64 bits."""


class FractionalKnapsack:
    def __init__(self, costs: Sequence[int], gains: Sequence[int], kind: Any) -> None:
        # Distinct ratios differ by at least 1/gain², so this many bits order them exactly.
        bits = 2 * max(gains, default=0).bit_length()
        ranked = [place for place, gain in enumerate(gains) if gain > 0]
        ranked.sort(key=lambda place: (costs[place] << bits) // gains[place])
        self._rank = {place: k for k, place in enumerate(ranked)}
        self._cost = np.array([*(costs[place] for place in ranked), 1], kind)
        self._gain = np.array([*(gains[place] for place in ranked), 0], kind)
        self._spent = np.cumsum(self._cost) - self._cost
        self._gained = np.cumsum(self._gain) - self._gain
        self._product = int(self._cost.max()) * int(self._gain.max())

    def remove(self, place: int) -> None:
        if (k := self._rank.get(place)) is not None:
            self._spent[k + 1 :] -= self._cost[k]
            self._gained[k + 1 :] -= self._gain[k]

    def at(self, budgets: Exact) -> Exact:
        """K of each budget ≥ 0, rounded down. That loses nothing against a whole target."""
        k = self._spent.searchsorted(budgets, "right") - 1
        gain, cost = self._gain[k], self._cost[k]
        left = np.minimum(budgets - self._spent[k], cost)  # only the last entry has more left
        return np.asarray(self._gained[k] + self._share(gain, left, cost))

    def _share(self, gain: Exact, left: Exact, cost: Exact) -> Exact:
        """⌊gain·left/cost⌋, where left ≤ cost."""
        if gain.dtype == object or self._product < INT64_SAFE:
            return np.asarray(gain * left // cost)
        if self._product >= _CORRECTABLE:
            return np.asarray(gain.astype(object) * left // cost, np.int64)
        # The guess is off by at most gain/2⁵⁰ + 1, so the remainder is below 2⁶⁰ + cost. Both
        # products wrap around, and their difference modulo 2⁶⁴ is that remainder.
        guess = (gain * (left / cost)).astype(np.int64)
        return np.asarray(guess + (gain * left - guess * cost) // cost)
