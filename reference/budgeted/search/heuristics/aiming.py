"""How far below a region's bound the next sweep aims."""

import math

import numpy as np

from budgeted.relaxation.columns import Exact

_FIRST_FREE = 12
"""The first aim frees about this many elements beside the tied ones. Fewer seldom find anything."""
_FEW_STATES, _HARDLY_ANY = 5000, 500
"""A sweep with fewer states is mostly overhead, and says little or nothing about the next."""
_GROWTH = 4
"""Each sweep should have so many times the states of the last, which then cost a third in all."""
_FASTEST, _FAST, _SLOWEST = 8, 3, 1.15
"""The growth of the drop after such sweeps, and its bounds, since the states grow unevenly."""
_NEARLY_ALL = 0.9
"""An aim that frees this share of what the proof needs saves too little to be worth a sweep."""


class Aim:
    """The *drop* is the bound less the target. It frees the elements with no greater loss."""

    def __init__(self, losses: Exact) -> None:
        self._losses = np.sort(losses)
        positive = self._losses[self._losses > 0][:_FIRST_FREE]
        self._drop = int(positive[-1]) // 4 if len(positive) else 0
        self._last: tuple[int, int] | None = None
        self._too_far: int | None = None

    def free_at(self, drop: int) -> int:
        return int(np.count_nonzero(self._losses <= drop))

    def drop(self, least: int, enough: int) -> int:
        """Less than `least` is proved already, and `enough` closes the region."""
        if self._too_far is not None and self._too_far <= enough:
            return (least + self._too_far) // 2
        drop = max(least, self._drop)
        is_near = 4 * enough <= 5 * drop or self.free_at(drop) >= _NEARLY_ALL * self.free_at(enough)
        return enough if is_near else drop

    def missed(self, drop: int, states: int) -> None:
        """No state was left. Take the states to grow as a power of the drop."""
        factor: float = _FASTEST if states < _HARDLY_ANY else _FAST if states < _FEW_STATES else 2
        if states >= _FEW_STATES and (last := self._last) is not None and drop > last[0] > 0:
            power = math.log(states / last[1]) / (math.log(drop) - math.log(last[0]) + 1e-9)
            factor = max(_SLOWEST, min(_FASTEST, _GROWTH ** (1 / max(power, 0.5))))
        self._drop = drop * int(100 * factor) // 100 + 1
        self._last = (drop, states) if states >= _HARDLY_ANY else None

    def overflowed(self, drop: int) -> None:
        self._too_far = drop
