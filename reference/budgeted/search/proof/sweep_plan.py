"""A node made ready for one sweep: fixed for a target, with the rows to track and an order."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Ints
from budgeted.relaxation.bounds import Bound, Dual
from budgeted.relaxation.columns import exact_array
from budgeted.relaxation.core import Box, Core
from budgeted.search.proof.sweep import Setting
from budgeted.search.proof.tree import Fix, Node

_FINENESS = 32
"""Shorter multipliers keep a sweep in 64 bits. They cost at most 1/this of the drop."""


class Start(NamedTuple):
    """A node as it was when its sweeps began. The search may since have fixed or divided it."""

    node: Node
    fixes: tuple[Fix, ...]
    core: Core
    box: Box
    bound: Bound

    def fixed_for(self, target: int) -> tuple["Start", Flags]:
        """The core that the bound leaves for solutions that reach a target, and its columns here.

        The new start's bound is still the old one: give it one of its own.
        """
        core = self.core
        dropped, taken, _ = self.bound.fixable(self.box, target - 1, core.step)
        fix = Fix(self.bound.dual, core.columns[dropped], core.columns[taken])
        fixes = (*self.fixes, fix) if len(dropped) + len(taken) else self.fixes
        box = self.box.fixing(dropped, taken)
        rest = core.narrowed(box)
        return Start(self.node, fixes, rest, Box.whole(len(rest.columns)), self.bound), box.free


class SweepPlan(NamedTuple):
    node: Node
    fixes: tuple[Fix, ...]
    core: Core
    """What the fixes leave free."""
    order: Ints
    dual: Dual
    target: int
    setting: Setting


def prepared(
    start: Start,
    target: int,
    also_tracked: Ints,
    arrange: Callable[[Sequence[Sequence[int]]], list[int]],
) -> SweepPlan:
    """Track the rows with a multiplier and those numbered `also_tracked`.

    The start comes from `fixed_for`, and `arrange` orders its columns by their tracked rows.
    """
    core, bound = start.core, start.bound
    tracked = np.flatnonzero(np.isin(core.numbers, np.append(bound.dual.rows, also_tracked)))
    entries: list[list[tuple[int, int]]] = [[] for _ in core.columns]
    rooms, weight = [], 0
    for row, i in enumerate(tracked.tolist()):
        columns, values, room = core.exact_row(i)
        rooms.append(room)
        weight += sum(map(abs, values))
        for column, value in zip(columns, values, strict=True):
            if value:
                entries[column].append((row, value))
    order = arrange([[row for row, _ in rows] for rows in entries])
    dual = _shortened(bound, core.numbers[tracked], weight, max(core.step, bound.value - target))
    setting = Setting(
        core.cost.exact[order].tolist(),
        core.profit.exact[order].tolist(),
        [entries[column] for column in order],
        rooms,
        dual.multipliers.tolist(),
        dual.denominator,
        core.budget,
        target - core.gained,
    )
    return SweepPlan(
        start.node, start.fixes, core, np.array(order, np.int64), dual, target, setting
    )


def _shortened(bound: Bound, rows: Ints, weight: int, distance: int) -> Dual:
    """The bound's multipliers on these rows, whose entries sum to `weight`, rounded."""
    old = bound.dual.denominator
    new = min(old, 1 << (_FINENESS * weight // distance).bit_length())
    given = dict(zip(bound.dual.rows.tolist(), bound.dual.multipliers.tolist(), strict=True))
    rounded = [(given.get(row, 0) * new + old // 2) // old for row in rows.tolist()]
    return Dual(new, 0, rows, exact_array(rounded))
