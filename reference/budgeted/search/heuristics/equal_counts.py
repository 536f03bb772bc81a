"""Filling the budget to the unit with a given number of tied columns.

Under strong correlation the count is at its limit, and every exchange costs more. The moves that
fit the budget then all crowd around one cost, and too few of them are disjoint for `pairing`. So
one list has the sets that may go, another those that may come, and sets of equal size are paired.
"""

from typing import NamedTuple

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Floats, Ints
from budgeted.relaxation.core import Core
from budgeted.runtime.stopping import checkpoint

CANDIDATES = 62
"""On each side. A set is then one 64-bit mask."""
_LARGEST_SET = 12
"""Larger sets seldom fit what is left of the budget."""
_TYPICAL_SPANS = 2
"""Exchanging four or five candidates costs about twice the span of their costs."""


class _Sets(NamedTuple):
    """The costs are measured from a pivot, which cancels between sets of equal size."""

    size: Ints
    cost: Ints
    profit: Ints
    mask: Ints


def applies(core: Core) -> bool:
    """No row but a count may be in the way, and the sums must fit in 64 bits."""
    is_count = np.diff(core.matrix.indptr) > len(core.columns) // 2
    return bool(is_count.all()) and object not in (core.cost.exact.dtype, core.profit.exact.dtype)


def filled(core: Core, x: Floats, tied: Flags, most: int) -> Flags | None:
    """As many tied columns as the LP's point has, from two lists of at most `most` sets."""
    cost, chosen = core.cost.exact, (x > 0.5) & ~tied
    order = np.flatnonzero(tied)[np.argsort(cost[tied], kind="stable")]
    count = int(x[tied].sum() + 1e-6)
    if not 0 < count < len(order):
        return None
    # A run of neighbours in cost that nearly fills the budget. Exchanges happen at its roomier end.
    sums = np.cumsum(np.append(0, cost[order]))
    left = min(core.budget - core.cost.total(chosen), sums[-1]) - (sums[count:] - sums[:-count])
    start = max(0, int(np.count_nonzero(left >= 0)) - 1)
    if start < len(order) - count - start:
        start = max(0, start - 1)
        going, coming = order[start : start + count][::-1], order[start + count :]
    else:
        start = min(start + 2, len(left) - 1)
        going, coming = order[start : start + count], order[:start][::-1]
    chosen[order[start : start + count]] = True
    pivot, room = int(cost[going[0]]), int(left[start])
    # One far exchange at a time brings the room down to where the near ones are densest.
    while len(going) > CANDIDATES and len(coming) > 1:
        span = abs(int(cost[coming[:CANDIDATES][-1]] - cost[going[CANDIDATES - 1]]))
        shifts = cost[coming[0]] - cost[going]
        k = int(np.count_nonzero(abs(shifts) <= abs(room) - _TYPICAL_SPANS * span)) - 1
        if k < CANDIDATES or not shifts[k]:
            break
        chosen[[going[k], coming[0]]] ^= True
        room, going, coming = room - int(shifts[k]), np.delete(going, k), coming[1:]
    gone = _sets(pivot - cost[going], -core.profit.exact[going], abs(room), most)
    come = _sets(cost[coming] - pivot, core.profit.exact[coming], abs(room), most)
    if (masks := _best_pair(gone, come, room)) is None:
        return None
    for columns, mask in zip((going, coming), masks, strict=True):
        chosen[[column for bit, column in enumerate(columns[:CANDIDATES]) if mask >> bit & 1]] ^= (
            True
        )
    return chosen


def _sets(costs: Ints, profits: Ints, reach: int, most: int) -> _Sets:
    """Subsets that cost at most `reach` either way, thinned so that they stay evenly spread."""
    sets, width = np.zeros((4, 1), np.int64), 1 + reach // most
    for bit, (cost, profit) in enumerate(zip(costs[:CANDIDATES], profits, strict=False)):
        checkpoint()
        fits = (abs(sets[1] + cost) <= reach) & (sets[0] < _LARGEST_SET)
        sets = np.hstack([sets, sets[:, fits] + [[1], [cost], [profit], [1 << bit]]])
        while sets.shape[1] > most:
            sets = sets[:, np.unique(abs(sets[1]) // width * (_LARGEST_SET + 1) + sets[0], True)[1]]
            width *= 1 + (sets.shape[1] > most)
    return _Sets(*sets[:, np.argsort(sets[1])])


def _best_pair(gone: _Sets, come: _Sets, room: int) -> tuple[int, int] | None:
    pairs = []
    for size in np.intersect1d(gone.size, come.size):
        first, second = (
            _Sets(*(part[side.size == size] for part in side)) for side in (gone, come)
        )
        affordable = np.searchsorted(second.cost, room - first.cost, "right")
        if len(able := np.flatnonzero(affordable)):
            totals = first.profit[able] + np.maximum.accumulate(second.profit)[affordable[able] - 1]
            best = able[np.argmax(totals)]
            partner = np.argmax(second.profit[: affordable[best]])
            pairs.append((int(totals.max()), int(first.mask[best]), int(second.mask[partner])))
    return max(pairs)[1:] if pairs else None
