"""Exact bounds from any multipliers.

If every solution has a·x ≤ b and y ≥ 0, then p·x ≤ Σ y·b + Σ r(e)·x(e) with r = p − Σ y·a.
So the multipliers may come from floats: rounding them can weaken a bound, but never break it.
"""

import math
from typing import NamedTuple

import numpy as np

from budgeted.constraints.polytopes.rank_cuts import RankCuts
from budgeted.constraints.polytopes.rows import Floats, Ints
from budgeted.relaxation.columns import INT64_SAFE, TOP, Exact
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.side_rows import LARGEST_ENTRY

_LARGEST = 1e18
"""Multipliers are cut off here, so that sums of them stay finite."""


class Dual(NamedTuple):
    """Multipliers over one denominator: `price` on the budget, and those of numbered rows.

    A ray leaves out the profits. If its bound is negative, the region holds no solution.
    """

    denominator: int
    price: int
    rows: Ints
    multipliers: Exact
    is_ray: bool = False
    greedy: int | None = None
    """The matroid in which greedy picks the positive reduced profits that count, if any."""


class Bound(NamedTuple):
    dual: Dual
    total: int
    """The bound times the denominator."""
    reduced: Exact
    """Each column's reduced profit, times the denominator."""
    value: int
    """The bound, rounded down to a profit that a solution could have, or else `core.nothing`."""

    def fixable(self, box: Box, cutoff: int, step: int) -> tuple[Ints, Ints, int]:
        """The columns to drop and to take, and a bound ≤ `cutoff` on all that this gives up."""
        denominator = self.dual.denominator
        excess = self.total - (cutoff // step + 1) * step * denominator
        loss = abs(self.reduced)
        fixed = np.flatnonzero((loss > max(excess, 0)) & box.free & (not self.dual.is_ray))
        if not len(fixed):
            return fixed, fixed, 0
        given_up = (self.total - int(loss[fixed].min())) // denominator // step * step
        gains = self.reduced[fixed] > 0
        return fixed[~gains], fixed[gains], given_up


def exact_bound(
    core: Core, box: Box, denominator: int, price: int, multipliers: Exact, is_ray: bool = False
) -> Bound:
    """Evaluate integer multipliers ≥ 0, one for each of the core's rows."""
    weight = 0 if is_ray else denominator
    used = np.flatnonzero(multipliers)
    largest = max(weight, 1) * core.profit.largest + max(price, 1) * core.cost.largest
    largest += sum(multipliers[used].tolist()) * core.largest_entry
    largest += sum(int(multipliers[i]) * row.unit * LARGEST_ENTRY for i, row in core.wide_rows())
    kind = np.int64 if largest < INT64_SAFE else object
    multipliers = multipliers.astype(kind, copy=False)
    profit, cost = (c.exact.astype(kind, copy=False) for c in (core.profit, core.cost))
    charged, paid = core.charges(multipliers)
    reduced = weight * profit - price * cost - charged
    counted = box.lower | (box.upper & (reduced > 0))
    total = weight * core.gained + price * core.budget + paid + sum(reduced[counted].tolist())
    dual = Dual(denominator, price, core.numbers[used], multipliers[used], is_ray)
    if is_ray:
        value = core.nothing if total < 0 else core.ceiling(box)
    else:
        value = max(core.nothing, total // denominator // core.step * core.step)
    return Bound(dual, total, reduced, value)


def priced_bound(core: Core, box: Box, price: int = 0) -> Bound:
    """The bound with a whole multiplier on the budget, and no other."""
    return exact_bound(core, box, 1, price, np.zeros(len(core.limit), np.int64))


def greedy_bound(core: Core, bound: Bound, cuts: RankCuts) -> Bound:
    """Tighten a bound on a whole core: a solution is independent, so greedy bounds its gains."""
    gaining = np.flatnonzero(bound.reduced > 0)
    gains = dict(zip(core.columns[gaining].tolist(), bound.reduced[gaining].tolist(), strict=True))
    basis = cuts.matroid.basis(sorted(gains, key=gains.__getitem__, reverse=True))
    total = bound.total - sum(gains.values()) + sum(map(gains.__getitem__, basis))
    value = total // bound.dual.denominator // core.step * core.step
    return Bound(bound.dual._replace(greedy=cuts.which), total, bound.reduced, value)


def rounded_bound(
    core: Core, box: Box, price: float, multipliers: Floats, is_ray: bool = False, bits: int = 44
) -> Bound:
    """Evaluate multipliers in the units of the core's floats.

    Rounding them costs about 2^−bits of the largest profit, or 2^−14 of a step if that is more.
    """
    multipliers = np.clip(multipliers, 0.0, _LARGEST)
    if not math.isfinite(price + multipliers.sum()):
        return priced_bound(core, box)
    profit, cost = core.profit.largest, core.cost.largest
    exposure = min(abs(core.budget), cost * len(core.columns)) + cost + len(multipliers)
    wide = core.wide_rows()
    if core.largest_entry > 1:
        exposure += int(abs(core.matrix.data).sum()) * max((row.unit for _, row in wide), default=1)
    allowed = max(core.step << 50, profit << (64 - bits))
    denominator = 1 << ((exposure << 64) // allowed).bit_length()
    numerator, scale = max(price, 0.0).as_integer_ratio()
    whole_price = numerator * denominator * profit // (scale * cost)
    whole = _integers(multipliers / TOP, denominator * profit)
    if wide:
        whole = whole.astype(object)
        for i, row in wide:
            whole[i] //= row.unit
    return exact_bound(core, box, denominator, whole_price, whole, is_ray)


def _integers(values: Floats, factor: int) -> Exact:
    """About values · factor, for a factor of any size."""
    exponent = max(math.frexp(values.max(initial=0.0))[1], -60)
    if factor.bit_length() + exponent <= 61:
        return np.rint(values * float(factor)).astype(np.int64)
    leading = np.ldexp(values, 61 - exponent).astype(np.int64).astype(object)
    return leading * factor >> (61 - exponent)  # type: ignore[no-any-return]
