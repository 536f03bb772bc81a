"""Multipliers for a large LP without the simplex method, by annealing.

Smoothing the bound's max(0, r) at temperature T makes x = 1/(1 + exp(−r/T)) and leaves a smooth
convex function of the multipliers. Each sweep moves every row's multiplier towards filling its
row exactly, like prices in an auction, and then the budget's. As T falls the multipliers approach
the LP's duals and x its solution. A sweep is a few passes over the columns that are still in play.

A matroid that has no short list of rows is stood in for by the slots of `tolls`.
"""

from typing import Any

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Floats, Ints
from budgeted.relaxation.columns import TOP
from budgeted.relaxation.core import Box, Core
from budgeted.runtime.stopping import checkpoint
from budgeted.search.heuristics.tolls import Singles, StandIn, logistic

FIRST_TEMPERATURE = TOP / 12
"""Warm enough that multipliers of 0 reach their level within a stage."""
_OUT_OF_PLAY = 7
"""A column whose reduced profit is this many temperatures too low sits out a stage."""
_MOMENTUM = 0.82
"""Of a multiplier's last step. With less, prices creep along long paths; with more, they swing."""
_CALMING = 0.6
"""One or two such cuts in boldness stop a swing, and leave enough to make progress."""
_SWEEPS_PER_COUPLING = 5
"""The coupling of rows and price changes slowly, and costs two sweeps to compute."""


class Smoothing:
    def __init__(self, core: Core, price: float, stand_in: StandIn | None) -> None:
        self.core, self.price, self.stand_in = core, price, stand_in
        self.multipliers: Floats = np.zeros(len(core.limit))
        self.tolls: Floats = np.zeros(0 if stand_in is None else stand_in.size)
        """The multiplier of each slot."""
        self.needed = 0
        """How many columns the last x amounts to."""
        self.boldness = 1.0
        """The share of the momentum, and of the price's step, that is used."""

    def reduced(self) -> Floats:
        core = self.core
        new_rows = np.zeros(len(core.limit) - len(self.multipliers))
        self.multipliers = np.append(self.multipliers, new_rows)
        reduced: Floats = core.profit.floats - self.price * core.cost.floats
        reduced -= core.transposed @ self.multipliers
        if self.stand_in is not None:
            reduced -= self.stand_in.cheapest(self.tolls)
        return reduced

    def estimate(self, reduced: Floats) -> float:
        """The bound of these multipliers, in floats."""
        core = self.core
        paid = self.price * core.cost.as_float(core.budget) + (self.multipliers * core.limit).sum()
        return float(paid + self.tolls.sum() + np.maximum(reduced, 0).sum())

    def stage(self, reduced: Floats, temperature: float, sweeps: int) -> Floats:
        """Sweep at one temperature, and return x. Meanwhile, multipliers are in temperatures."""
        core = self.core
        playing = np.flatnonzero(reduced > self._last_needed(reduced) - _OUT_OF_PLAY * temperature)
        by_column, unit = _with_unit_entries(core, playing)
        profit, cost = (
            _singles(core.profit.floats[playing] / temperature),
            _singles(core.cost.floats[playing]),
        )
        slots = None if self.stand_in is None else self.stand_in.of(playing)
        rows = _Prices(self.multipliers * unit / temperature, core.limit / unit, unit < 0)
        tolls = _Prices(self.tolls / temperature, np.ones(1), np.zeros(1, bool))
        price, budget = self.price / temperature, core.cost.as_float(core.budget)
        gain = profit - by_column @ rows.value
        momentum = _MOMENTUM * self.boldness
        for sweep in range(sweeps):
            checkpoint()
            if slots is not None:
                tolls.adjust(_singles(slots.load(tolls.value, gain - price * cost)), momentum)
            toll = np.float32(0) if slots is None else slots.cheapest(tolls.value)
            rows.adjust(by_column.T @ logistic(gain - toll - price * cost), momentum)
            gain = profit - by_column @ rows.value
            x = logistic(gain - toll - price * cost)
            if sweep % _SWEEPS_PER_COUPLING == 0:
                rebate, rows.pace = _coupling(by_column, rows.value != 0, x, cost)
                net_cost, net_budget = (
                    cost - by_column @ rebate,
                    budget - float((rebate * rows.limit).sum()),
                )
            step = max(-price, self.boldness * _newton_step(x, net_cost, net_budget))
            price += step
            rows.value = rows.clamped(rows.value - step * rebate)
            gain += step * (cost - net_cost)
        self.multipliers = rows.value * (temperature / unit)
        self.tolls, self.price = tolls.value.astype(float) * temperature, price * temperature
        whole = np.zeros(len(core.columns))
        whole[playing], self.needed = x, int(x.sum())
        return whole

    def _last_needed(self, reduced: Floats) -> float:
        """Where very many columns share x, even the best are far below 0 in a cooler stage."""
        if np.count_nonzero(reduced > 0) >= self.needed // 2:
            return 0.0
        return min(0.0, float(np.partition(reduced, -self.needed)[-self.needed]))

    def retreat(self, earlier: "Smoothing") -> None:
        """Go back to a copy from before a stage that swung out of control, and go on with care."""
        self.price, self.multipliers, self.tolls = earlier.price, earlier.multipliers, earlier.tolls
        self.needed, self.boldness = earlier.needed, self.boldness * _CALMING

    def narrowed(self, chosen: Flags, kept: Flags) -> tuple["Smoothing", Flags]:
        """What is left once `chosen` is taken, and which of the `kept` columns are in it."""
        kept, stand_in, tolls = kept & ~chosen, self.stand_in, self.tolls
        if stand_in is not None:
            stand_in, kept, tolls = stand_in.narrowed(chosen, kept, tolls)
        core = self.core.narrowed(Box(chosen, chosen | kept))
        rest = Smoothing(core, self.price, stand_in)
        rest.multipliers = self.multipliers[np.searchsorted(self.core.numbers, core.numbers)]
        rest.tolls, rest.boldness = tolls, self.boldness
        return rest, kept


def _with_unit_entries(core: Core, playing: Ints) -> tuple[Any, Floats]:
    """These columns, with each row divided by its mean entry; and that, which a demand has < 0."""
    by_column = core.by_column[playing]
    if core.pool.stated_count == core.pool.explicit_count:
        return by_column, np.ones(len(core.limit))
    unit = core.matrix.sum(axis=1) / np.maximum(np.diff(core.matrix.indptr), 1)
    unit[unit == 0] = 1
    by_column.data /= _singles(unit)[by_column.indices]
    return by_column, unit


class _Prices:
    """A demand is held as a row of positive entries whose price is at most 0."""

    def __init__(self, value: Floats, limit: Floats, is_demand: Flags) -> None:
        self.value, self.limit = _singles(value), _singles(np.maximum(limit, 1e-3))
        self.velocity, self.pace = np.zeros_like(self.value), np.ones_like(self.value)
        self.sign = _singles(np.where(is_demand, -1, 1)) if is_demand.any() else None

    def clamped(self, value: Singles) -> Singles:
        if self.sign is None:
            return np.maximum(value, 0)
        return _singles(self.sign * np.maximum(self.sign * value, 0))

    def adjust(self, load: Singles, momentum: float) -> None:
        step = np.clip(np.log((load + 1e-6) / self.limit), -1, 1)
        value = self.clamped(self.value + momentum * self.velocity + self.pace * step)
        self.value, self.velocity = value, value - self.value


def _coupling(by_column: Any, is_full: Flags, x: Singles, cost: Singles) -> tuple[Singles, Singles]:
    """Each row's rebate and pace, from how many full rows its undecided columns are in.

    The rebate is how far a full row's multiplier must fall, per unit of price, to keep the row
    full: a step in the price alone would mostly be undone by the next sweep. The pace damps rows
    that would overshoot by all answering the same columns.
    """
    weight, full = x * (1 - x) + 1e-4 * x, _singles(is_full)
    by_row = by_column.T
    shared = by_row @ (weight * (by_column @ full)) + 1e-9
    pace = np.minimum(1, 2 * (by_row @ weight + 1e-9) / shared)
    return full * (by_row @ (weight * cost)) / shared, pace


def _newton_step(x: Singles, cost: Singles, budget: float) -> float:
    """The change of price that would spend the budget, kept to one temperature per element."""
    spending = x * cost
    slope = float(((1 - x) * spending * cost).sum()) + 1e-9
    reach = (float(x.sum()) + 1e-9) / (float(abs(spending).sum()) + 1e-9)
    return max(-reach, min(reach, (float(spending.sum()) - budget) / slope))


def _singles(values: Any) -> Singles:
    return np.asarray(values, np.float32)
