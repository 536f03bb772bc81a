"""Whether a row's numbers are a statistic of a block of other rows. Floats do: this is a guess."""

import math
import re
from bisect import bisect_left
from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import accumulate, compress

from budgeted.formats.tables.summary_labels import Statistic

Block = range | tuple[int, ...]
"""Rows of the table. A range may include rows that are left out."""

_FLOAT_NOISE = 1e-9
_ROUGHLY = 100
"""Under a plain label, a total may be off by one part in so many, as rounded figures are."""


class Amounts:
    """One column under one decimal mark, without the rows that are taken to be no items."""

    def __init__(self, values: Sequence[float], left_out: Sequence[int]) -> None:
        self.values, self._left_out = values, left_out
        kept = bytearray(b"\1") * len(values)
        for row in left_out:
            kept[row] = 0
        self._items = list(compress(values, kept))
        self._known: dict[tuple[Statistic, Block], float] = {}

    @cached_property
    def _sums(self) -> list[float]:
        return [0, *accumulate(self._items)]

    def agree(self, row: int, cell: str, statistic: Statistic, block: Block, roughly: bool) -> bool:
        """`cell` is the row's text, whose decimals show how it was rounded."""
        stated, size = self.values[row], len(self._among_items(block))
        if not size:
            return False
        try:
            found = self._of(statistic, block)
            miss = abs(found - stated)
            if miss == 0 or (type(miss) is float and miss <= _FLOAT_NOISE * abs(stated)):
                return True
            if miss > 1 and _ROUGHLY * miss > abs(stated):
                return False
            decimals = re.search(r"[.,](\d+)\D*$", cell)
            unit = 10.0 ** -len(decimals[1]) if decimals and stated % 1 else 1
            if statistic is Statistic.SUM:
                is_rounding = unit < 1 and miss <= unit * (size + 1) / 2
                return (roughly or is_rounding) and _ROUGHLY * miss <= abs(stated)
            is_computed = statistic in (Statistic.MEAN, Statistic.MEDIAN, Statistic.DEVIATION)
            return is_computed and miss <= unit * (0.5 + _FLOAT_NOISE)
        except OverflowError:
            return False

    def size(self, block: Block) -> int:
        return len(self._among_items(block))

    def exceeds_all(self, row: int) -> bool:
        return len(self._items) > 1 and self.values[row] >= self._of(Statistic.MOST, self._all)

    @cached_property
    def _all(self) -> range:
        return range(len(self.values))

    def _among_items(self, block: Block) -> Block:
        if not isinstance(block, range):
            return block
        return range(*(end - bisect_left(self._left_out, end) for end in (block.start, block.stop)))

    def _of(self, statistic: Statistic, block: Block) -> float:
        block = self._among_items(block)
        if statistic is Statistic.COUNT:
            return len(block)
        if statistic is Statistic.MEAN and isinstance(block, range):
            return (self._sums[block.stop] - self._sums[block.start]) / len(block)
        if statistic is Statistic.SUM and isinstance(block, range):
            return self._sums[block.stop] - self._sums[block.start]
        if (statistic, block) not in self._known:
            if isinstance(block, range):
                values = self._items[block.start : block.stop]
            else:
                values = [self.values[row] for row in block]
            self._known[statistic, block] = _statistic(statistic, values)
        return self._known[statistic, block]


def _statistic(statistic: Statistic, values: Collection[float]) -> float:
    if statistic is Statistic.SUM:
        return sum(values)
    if statistic in (Statistic.LEAST, Statistic.MOST):
        return min(values) if statistic is Statistic.LEAST else max(values)
    if statistic is Statistic.MEDIAN:
        ordered = sorted(values)
        return (ordered[len(values) // 2] + ordered[(len(values) - 1) // 2]) / 2
    mean = sum(values) / len(values)
    if statistic is Statistic.MEAN:
        return mean
    return math.sqrt(sum((x - mean) ** 2 for x in values) / max(len(values) - 1, 1))
