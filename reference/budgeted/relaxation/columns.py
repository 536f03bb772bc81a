"""A column of exact numbers, beside the floats that stand for it in the LP."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from budgeted.constraints.polytopes.rows import Flags, Floats, Ints

Exact: TypeAlias = NDArray[Any]
"""Integers: int64 where they are known to fit, and Python's own otherwise."""

INT64_SAFE = 2**62
"""Half the range, so that one more sum or difference of such numbers fits too."""
TOP = 1024.0
"""The largest profit and the largest cost, as floats: far above HiGHS's tolerances."""


class Column:
    """Exact numbers, beside the same numbers in floats that reach TOP."""

    def __init__(self, exact: Exact) -> None:
        self.largest = max(1, int(exact.max(initial=0)), -int(exact.min(initial=0)))
        fits = self.largest * max(1, len(exact)) < INT64_SAFE  # so every sum fits too
        self.exact = exact.astype(np.int64 if fits else object, copy=False)
        small = self.largest < 1e300
        ratio = exact.astype(float) / float(self.largest) if small else exact / self.largest
        self.floats: Floats = ratio.astype(float, copy=False) * TOP

    def total(self, which: Flags | Ints) -> int:
        return int(self.exact[which].sum())

    def gcd(self) -> int:
        return math.gcd(*self.exact[:64].tolist()) == 1 or math.gcd(*self.exact.tolist()) or 1

    def as_float(self, amount: int) -> float:
        """An amount in the floats' unit, cut off where no sum of the column can reach it."""
        reach = self.largest * (len(self.exact) + 1)
        return max(-reach, min(amount, reach)) / self.largest * TOP


def exact_array(values: Sequence[int]) -> Exact:
    try:
        return np.array(values, np.int64)
    except OverflowError:
        return np.array(values, object)
