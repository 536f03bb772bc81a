"""Splits on a whole-number sum: w·x ≤ k, or w·x ≥ k+1.

With unit weights this is the number of elements, which an LP leaves fractional when the budget
binds. Where all costs lie near multiples of one large number, the multiples are the weights:
no branching on single elements gets far there, since so many sets tie in all but the last digits.
For the same reason, each cluster of nearly equal costs has its own count. Where the clusters
lie at a common offset plus multiples of a unit, two sums stand for all those counts.
"""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from budgeted.constraints.polytopes.rows import Flags, Floats, Ints, Rows
from budgeted.relaxation.columns import TOP
from budgeted.relaxation.core import Box, Core

_MOST_MULTIPLES = 64
"""With a finer unit, a sweep does as well."""
_NEAR = 0.05
"""A cost this close to a multiple, in units, counts as one. Twenty of them can add up to a unit."""
_FEWEST = 7
"""Fewer costs than this lie near such multiples by chance."""
_FEWEST_CLUSTERS, _MOST_UNITS = 4, 2**16
"""Fewer clusters are soon counted one by one, and more units are beyond what the LP resolves."""
_MANY, _SMALL_COST = 60, 2000
"""Many costs this small form clusters by themselves, and a sweep has few totals to tell apart."""
_WHOLE = 1e-4
"""A sum of the LP's values is whole if it is this close."""
_NEAR_A_LINE = 0.2
"""Profits may stray by this share of the line's offset. Uncorrelated ones stray by 0.58."""
_CLUSTER_WIDTH, _CLUSTER_GAP = 1.02, 1.05
"""A cluster's costs are within the first factor of each other, and the second from all others."""


class Sum(NamedTuple):
    """Weights for all elements of the input, and the values of k that a region has split on."""

    weights: Ints
    pins: bool
    """Whether to split where the sum looks whole, too: floats cannot see if a near tie is."""
    most_splits: int = 4
    used: frozenset[int] = frozenset()

    def next_split(self, core: Core, x: Floats) -> int | None:
        """A k that cuts off x, or pins its sum."""
        total = self.weights[core.taken].sum() + self.weights[core.columns] @ x
        k = int(total + _WHOLE)
        if len(self.used) >= self.most_splits or (not self.pins and total - k < _WHOLE):
            return None
        choices = (k, k - 1) if total - k < _WHOLE else (k,)
        return next((k for k in choices if k not in self.used), None)

    def sides(self, core: Core, box: Box, k: int) -> tuple[Rows, Rows]:
        """The two rows, over the free columns alone."""
        members = core.columns[box.free & (self.weights[core.columns] > 0)]
        taken = np.append(core.taken, core.columns[box.lower])
        weights, limit = self.weights[members], k - int(self.weights[taken].sum())
        row = csr_array((weights.astype(float), members, [0, len(members)]), (1, len(self.weights)))
        reason = "count", members, limit, *([] if (weights == 1).all() else [weights])
        return (
            Rows(row, np.array([limit]), lambda _: reason),
            Rows(-row, np.array([-limit - 1]), lambda _: reason),
        )


def sums_of(core: Core, may_sweep: bool) -> tuple[Sum, ...]:
    """The sums worth splitting on, in order."""
    count = Sum(np.ones(core.pool.size, np.int64), pins=False)
    suits_sweeps = len(core.columns) > _MANY and core.cost.largest <= _SMALL_COST * core.cost.gcd()
    if len(core.columns) < _FEWEST or (may_sweep and suits_sweeps):
        return (count,)
    clusters = list(_clusters(core))
    counts = (_counting(core, [(members, 1)], len(members)) for members in clusters)
    return (*(tuple(_multiples(core)) or _lattice(core)), *counts, count)


def counts_matter(core: Core) -> bool:
    """Whether profits are near a line in the costs that misses the origin: strong correlation."""
    cost, profit = core.cost.floats, core.profit.floats
    if not len(cost) or not (spread := cost.var()):
        return False
    rest = profit - cost * ((cost - cost.mean()) * profit).mean() / spread
    return bool(rest.std() < _NEAR_A_LINE * abs(rest.mean()))


def _multiples(core: Core) -> Iterator[Sum]:
    cost, multiples = core.cost.floats / TOP, np.arange(1, _MOST_MULTIPLES + 1)
    for top in multiples[_are_near_whole(multiples[:, None] * cost[:100])].tolist():
        if _are_near_whole(top * cost):
            weights = np.zeros(core.pool.size, np.int64)
            weights[core.columns] = np.rint(top * cost)
            yield Sum(weights, pins=True)
            return


def _clusters(core: Core) -> Iterator[Ints]:
    """The columns of each cluster, dearest first."""
    order = np.argsort(-core.cost.floats)
    cost = core.cost.floats[order]
    starts = np.flatnonzero(cost[:-1] > _CLUSTER_GAP * cost[1:]) + 1
    for start, stop in islice(pairwise([0, *starts.tolist(), len(cost)]), _MOST_MULTIPLES):
        if stop - start >= _FEWEST and cost[start] < _CLUSTER_WIDTH * cost[stop - 1]:
            yield order[start:stop]


def _lattice(core: Core) -> tuple[Sum, ...]:
    """If all but the dust costs about offset + k·unit: the count, and then the sum of the k."""
    large = np.flatnonzero(core.cost.floats > TOP / _MOST_UNITS)
    if len(large) < _FEWEST * _FEWEST_CLUSTERS:
        return ()
    large = large[np.argsort(core.cost.floats[large])]
    cost = core.cost.floats[large] - core.cost.floats[large[0]]
    gaps = np.sort(np.append(np.diff(cost), TOP / _MOST_UNITS * _NEAR / 2))
    jumps = np.flatnonzero(gaps[:-1] < _NEAR * gaps[1:])
    if not len(jumps) or gaps[jumps[-1] + 1] * _MOST_UNITS < cost[-1]:
        return ()
    starts = np.flatnonzero(np.diff(cost) > gaps[jumps[-1]]) + 1
    groups = np.split(np.arange(len(cost)), starts[:_MOST_MULTIPLES])
    if not _FEWEST_CLUSTERS <= len(groups) <= min(_MOST_MULTIPLES, len(cost) // _FEWEST):
        return ()
    centres = np.array([cost[group].mean() for group in groups]) - cost[groups[0]].mean()
    unit, steps = np.diff(centres).min(), []
    for centre in centres:  # each centre sharpens the unit for the next
        steps.append(k := round(centre / unit))
        if abs(centre / unit - k) > _NEAR:
            return ()
        unit = centre / k if k else unit
    weighted = [(large[group], k) for group, k in zip(groups, steps, strict=True)]
    return _counting(core, [(large, 1)], len(large)), _counting(core, weighted, 4)


def _counting(core: Core, parts: list[tuple[Ints, int]], most_splits: int) -> Sum:
    weights = np.zeros(core.pool.size, np.int64)
    for columns, weight in parts:
        weights[core.columns[columns]] = weight
    return Sum(weights, pins=True, most_splits=most_splits)


def _are_near_whole(values: Floats) -> Flags:
    return np.asarray((abs(values - np.rint(values)) < _NEAR).all(axis=-1))
