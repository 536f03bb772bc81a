"""Splits on a whole-number sum: w·x ≤ k, or w·x ≥ k+1.

With unit weights this is the number of elements, which an LP leaves fractional when the budget
binds. Where all costs lie near multiples of one large number, the multiples are the weights:
no branching on single elements gets far there, since so many sets tie in all but the last digits.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from budgeted.constraints.rows import Flags, Floats, Ints, Rows
from budgeted.relaxation.core import TOP, Box, Core

_MOST_MULTIPLES = 64
_NEAR = 0.05
_FEWEST = 7
"""Fewer costs than this lie near such multiples by chance."""
_MOST_SPLITS = 4
_WHOLE = 1e-4


class Sum(NamedTuple):
    """Weights for all elements of the input, and the values of k that a region has split on."""

    weights: Ints
    is_count: bool
    used: frozenset[int] = frozenset()

    def next_split(self, core: Core, x: Floats) -> int | None:
        """A k that cuts off x. Floats cannot see whether a near tie does, so one is pinned."""
        total = self.weights[core.taken].sum() + self.weights[core.columns] @ x
        k = int(total + _WHOLE)
        if len(self.used) >= _MOST_SPLITS or (self.is_count and total - k < _WHOLE):
            return None
        choices = (k, k - 1) if total - k < _WHOLE else (k,)
        return next((k for k in choices if k not in self.used), None)

    def sides(self, core: Core, box: Box, k: int) -> tuple[Rows, Rows]:
        """The two rows, over the free columns alone."""
        members = core.columns[box.free & (self.weights[core.columns] > 0)]
        taken = np.append(core.taken, core.columns[box.lower])
        weights, limit = self.weights[members], k - int(self.weights[taken].sum())
        row = csr_array((weights.astype(float), members, [0, len(members)]), (1, len(self.weights)))
        reason = "count", members, limit, *([] if self.is_count else [weights])
        return (
            Rows(row, np.array([limit]), lambda _: reason),
            Rows(-row, np.array([-limit - 1]), lambda _: reason),
        )


def sums_of(core: Core) -> tuple[Sum, ...]:
    """The sums worth splitting on, in order."""
    count = Sum(np.ones(core.pool.size, np.int64), True)
    cost = core.cost.floats / TOP
    if len(cost) < _FEWEST:
        return (count,)
    multiples = np.arange(1, _MOST_MULTIPLES + 1)
    for top in multiples[_are_near_whole(multiples[:, None] * cost[:100])].tolist():
        if _are_near_whole(top * cost):
            weights = np.zeros(core.pool.size, np.int64)
            weights[core.columns] = np.rint(top * cost)
            return Sum(weights, False), count
    return (count,)


def _are_near_whole(values: Floats) -> Flags:
    return np.asarray((abs(values - np.rint(values)) < _NEAR).all(axis=-1))
