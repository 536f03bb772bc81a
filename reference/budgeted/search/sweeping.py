"""Closing a region by sweeps: aim at its bound, and lower the aim until a state survives.

A sweep that leaves no state lowers the region's bound. The best survivor of one that does is the
region's optimum, and a last sweep just above it is the proof. Each aim fixes elements anew, so a
high one leaves few, however poor the best solution so far.
"""

from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from budgeted.constraints.polytopes.rows import Floats, Ints
from budgeted.relaxation.bounds import rounded_bound
from budgeted.relaxation.centring import centred
from budgeted.relaxation.core import Core
from budgeted.search.heuristics.aiming import Aim
from budgeted.search.heuristics.ordering import sweep_order
from budgeted.search.proof.bounding import Bounder, Relaxed, Task
from budgeted.search.proof.sweep import Swept
from budgeted.search.proof.sweep_plan import Start, SweepPlan, prepared

_MOST_FREE = 12_000
"""The checker's work grows with the square of the free elements."""
_BEAM = 4000
"""Past a limit, a sweep that keeps this many states mostly still finds the optimum."""
_MOST_FAILURES = 2
"""A sweep may pass a limit only by aiming too low. After that the region is left to branching."""
_NEARLY_FULL = 1.5
"""A stated row with less room than this at the LP's point is tracked from the start."""
_WORTH_FIXING = 10
"""A round of fixing takes as long as sweeping this many elements."""
_STEPS_PER_FIXING, _STEPS_PER_COLUMN, _STEPS_PER_FREE = 40_000, 50, 500
"""Measured: fixing, and the preparation of a sweep, in the time of one state."""


class Sweeper:
    """`work` yields the steps that it takes, so that it can share the time with branching."""

    def __init__(self, bounder: Bounder, task: Task, relaxed: Relaxed) -> None:
        core, node = task.region.core, task.node
        self.bounder, self.node, self.relaxed = bounder, node, relaxed
        self.start = Start(node, node.fixes, core, task.box, relaxed.bound)
        pool, room = core.pool, core.limit - core.matrix @ relaxed.x
        is_stated = (core.numbers < pool.stated_count) | np.isin(core.numbers, pool.assumed)
        self.tracked: Ints = core.numbers[is_stated & (room < _NEARLY_FULL)]
        self.steps = self.sweeps = self.failures = 0
        self.work = self._run()

    def _run(self) -> Iterator[int]:
        core, incumbent = self.start.core, self.bounder.incumbent
        self.multipliers = np.zeros(len(core.limit))
        if self.relaxed.multipliers is not None:
            self.multipliers[: len(self.relaxed.multipliers)] = self.relaxed.multipliers
            self.start, self.multipliers = _centred(
                self.start, self.relaxed.x, self.relaxed.price, self.multipliers
            )
        bound = self.start.bound
        aim = Aim(abs(bound.reduced[self.start.box.free]) // bound.dual.denominator)
        while self.node.value > incumbent.cutoff and self.failures < _MOST_FAILURES:
            lowest = (incumbent.cutoff // core.step + 1) * core.step
            drop = aim.drop(max(0, bound.value - self.node.value), bound.value - lowest)
            target = max(lowest, min(bound.value - drop, self.node.value) // core.step * core.step)
            swept = yield from self._attempt(target)
            if swept.states is None:
                self.failures += 1
                aim.overflowed(drop)
            elif not swept.survivors:
                aim.missed(drop, swept.states)
            elif incumbent.profit < target:  # nothing shows why the survivors are no solutions
                return

    def _fixed(self, target: int) -> Generator[int, None, tuple[Start, Floats]]:
        """Fix for a target, and say how far each free column is from a tie.

        What is fixed out no longer holds the multipliers back, so centring again fixes more.
        """
        start, x, price = self.start, self.relaxed.x, self.relaxed.price
        multipliers = np.append(
            self.multipliers, np.zeros(len(start.core.limit) - len(self.multipliers))
        )
        while True:
            rest, kept = start.fixed_for(target)
            yield _STEPS_PER_FIXING + _STEPS_PER_COLUMN * len(rest.core.columns)
            gain = int(start.box.free.sum() - kept.sum())
            old, new = start.core, rest.core
            if gain < _WORTH_FIXING or not multipliers.any() or not _are_alike(old, new):
                loss = abs(start.bound.reduced[kept])
                return rest, (loss / max(1, int(loss.max(initial=0)))).astype(float)
            # The narrowed core's floats have their own unit.
            profit = old.profit.largest / new.profit.largest
            multipliers = multipliers[np.searchsorted(old.numbers, new.numbers)] * profit
            x, price = x[kept], price * profit * (new.cost.largest / old.cost.largest)
            start, multipliers = _centred(rest, x, price, multipliers)

    def _attempt(self, target: int) -> Generator[int, None, Swept]:
        """A whole sweep, and a beam if that passes a limit."""
        for beam in (None, _BEAM):
            swept = yield from self._swept(target, beam)
            if swept.states is not None:
                break
        return swept

    def _swept(self, target: int, beam: int | None) -> Generator[int, None, Swept]:
        """Sweep, and again with more rows for as long as the survivors break some."""
        while True:
            start, distance = yield from self._fixed(target)
            if len(distance) > _MOST_FREE:
                return Swept(None, [])
            arrange = partial(sweep_order, distance=distance.tolist())
            plan = prepared(start, target, self.tracked, arrange)
            self.sweeps += 1
            yield _STEPS_PER_FREE * len(distance)
            swept = yield from self.bounder.sweep(plan, beam)
            if not self._tracks_more(plan, swept.survivors):
                return swept

    def _tracks_more(self, plan: SweepPlan, survivors: list[list[int]]) -> bool:
        """Offer the survivors, best first. If the best is no solution, find rows that it breaks."""
        core, before = self.start.core, len(self.tracked)
        for rank, places in enumerate(survivors):
            elements = plan.core.elements(plan.order[places])
            if self.bounder.incumbent.consider(elements):
                return rank > 0 and len(self.tracked) > before
            chosen = np.isin(core.columns, elements)
            if (core.room(chosen) >= 0).all():
                core.separate(chosen.astype(float))
            broken = core.room(chosen) < 0
            for i, row in core.wide_rows():
                broken[i] = sum(row.entries[chosen].tolist()) > row.limit
            self.tracked = np.union1d(self.tracked, core.numbers[broken])
        return len(self.tracked) > before


def _centred(start: Start, x: Floats, price: float, multipliers: Floats) -> tuple[Start, Floats]:
    multipliers = centred(start.core, x, price, multipliers)
    bound = rounded_bound(start.core, start.box, price, multipliers)
    return start._replace(bound=bound), multipliers


def _are_alike(old: Core, new: Core) -> bool:
    """Whether multipliers in the floats of one core still mean something in the other's."""
    return old.profit.largest < new.profit.largest << 30
