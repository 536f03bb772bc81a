"""Multipliers for a large LP without the simplex method, by annealing.

Smoothing the bound's max(0, r) at temperature T makes x = 1/(1 + exp(−r/T)) and leaves a smooth
convex function of the multipliers. Each sweep moves every row's multiplier towards filling its
row exactly, like prices in an auction, and then the budget's. As T falls the multipliers approach
the LP's duals and x its solution. A sweep is a few passes over the columns that are still in play.

A graphic matroid is stood in for by its orientations: each edge is charged to the cheaper of its
ends, and each vertex takes one edge. That only steers the other multipliers, and proves nothing.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from budgeted.constraints.polytopes.components import components
from budgeted.constraints.polytopes.rows import Flags, Floats, Ints
from budgeted.relaxation.core import Box, Core
from budgeted.runtime.stopping import checkpoint

Singles: TypeAlias = NDArray[np.float32]
_OUT_OF_PLAY = 7
"""A column whose reduced profit is below minus this many temperatures sits out a stage."""
_MOMENTUM = 0.82


class Smoothing:
    def __init__(self, core: Core, price: float, forest: Ints | None) -> None:
        """`forest` has the ends of each column in the graphic matroid, if there is one."""
        self.core, self.price, self.forest = core, price, forest
        self.multipliers: Floats = np.zeros(len(core.limit))
        self.tolls: Floats = np.zeros(0 if forest is None else forest.max(initial=0) + 1)
        """The multiplier of each vertex of the forest."""

    def reduced(self, with_tolls: bool = True) -> Floats:
        core = self.core
        new_rows = np.zeros(len(core.limit) - len(self.multipliers))
        self.multipliers = np.append(self.multipliers, new_rows)
        reduced: Floats = core.profit.floats - self.price * core.cost.floats
        reduced -= core.transposed @ self.multipliers
        if with_tolls and self.forest is not None:
            reduced -= self.tolls[self.forest].min(axis=0)
        return reduced

    def estimate(self, reduced: Floats) -> float:
        """The bound of these multipliers, in floats."""
        core = self.core
        paid = self.price * core.cost.as_float(core.budget) + (self.multipliers * core.limit).sum()
        return float(paid + self.tolls.sum() + np.maximum(reduced, 0).sum())

    def stage(self, reduced: Floats, temperature: float, sweeps: int) -> Floats:
        """Sweep at one temperature, and return x. Meanwhile, multipliers are in temperatures."""
        core = self.core
        playing = np.flatnonzero(reduced > -_OUT_OF_PLAY * temperature)
        by_column = core.by_column[playing]
        profit, cost = (
            _singles(core.profit.floats[playing] / temperature),
            _singles(core.cost.floats[playing]),
        )
        ends = None if self.forest is None else self.forest[:, playing]
        rows = _Prices(self.multipliers / temperature, core.limit)
        tolls = _Prices(self.tolls / temperature, 1)
        price, budget = self.price / temperature, core.cost.as_float(core.budget)
        gain = profit - by_column @ rows.value
        for sweep in range(sweeps):
            checkpoint()
            if ends is not None:
                _adjust_tolls(tolls, ends, gain - price * cost)
                toll = np.minimum(*tolls.value[ends])
            else:
                toll = np.float32(0)
            rows.adjust(by_column.T @ _logistic(gain - toll - price * cost))
            gain = profit - by_column @ rows.value
            x = _logistic(gain - toll - price * cost)
            if sweep % 5 == 0:
                rebate, rows.pace = _coupling(by_column, rows.value > 0, x, cost)
                net_cost, net_budget = (
                    cost - by_column @ rebate,
                    budget - float((rebate * rows.limit).sum()),
                )
            step = max(-price, _newton_step(x, net_cost, net_budget))
            price += step
            rows.value = np.maximum(rows.value - step * rebate, 0)
            gain += step * (cost - net_cost)
        self.multipliers = rows.value.astype(float) * temperature
        self.tolls, self.price = tolls.value.astype(float) * temperature, price * temperature
        whole = np.zeros(len(core.columns))
        whole[playing] = x
        return whole

    def narrowed(self, chosen: Flags, kept: Flags) -> tuple["Smoothing", Flags]:
        """What is left once `chosen` is taken, and which of the `kept` columns are in it."""
        kept = kept & ~chosen
        forest = self.forest
        if forest is not None:
            label = components(forest[:, chosen], len(self.tolls))
            kept &= label[forest[0]] != label[forest[1]]
            forest = label[forest[:, kept]]
        core = self.core.narrowed(Box(chosen, chosen | kept))
        rest = Smoothing(core, self.price, forest)
        rest.multipliers = self.multipliers[np.searchsorted(self.core.numbers, core.numbers)]
        if forest is not None:
            rest.tolls = np.full(label.max() + 1, np.inf)
            np.minimum.at(rest.tolls, label, self.tolls)
        return rest, kept


class _Prices:
    def __init__(self, value: Floats, limit: Ints | int) -> None:
        self.value, self.limit = _singles(value), _singles(np.maximum(limit, 1e-3))
        self.velocity, self.pace = np.zeros_like(self.value), np.ones_like(self.value)

    def adjust(self, load: Singles) -> None:
        step = np.clip(np.log((load + 1e-6) / self.limit), -1, 1)
        value = np.maximum(self.value + _MOMENTUM * self.velocity + self.pace * step, 0)
        self.value, self.velocity = value, value - self.value


def _adjust_tolls(tolls: _Prices, ends: Ints, gain: Singles) -> None:
    first, second = tolls.value[ends]
    x = _logistic(gain - np.minimum(first, second))
    share = x * _logistic(second - first)
    size = len(tolls.value)
    tolls.adjust(
        _singles(np.bincount(ends[0], share, size) + np.bincount(ends[1], x - share, size))
    )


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


def _logistic(values: Singles) -> Singles:
    return _singles(0.5 + 0.5 * np.tanh(0.5 * values))


def _singles(values: Any) -> Singles:
    return np.asarray(values, np.float32)
