"""Limits and demands as rows of the LP.

A core's matrix holds small integers, so that its float sums are exact. A row with larger entries
is *wide*: the matrix gets it divided and rounded down, which excludes no solution and is good
enough to propose multipliers, and every bound is computed from the true row.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from budgeted.constraints.polytopes.rows import Flags, Ints, Reason, Rows
from budgeted.model.problem import Problem
from budgeted.relaxation.columns import Exact, exact_array

LARGEST_ENTRY = 2**24
"""A row of 2²⁸ such entries still sums exactly in a double."""


class Wide(NamedTuple):
    """entries · x ≤ limit, with an entry for each column. The matrix has it divided by `unit`."""

    entries: Exact
    limit: int
    unit: int

    def narrowed(self, taken: Flags, free: Ints) -> "Wide":
        return Wide(self.entries[free], self.limit - sum(self.entries[taken].tolist()), self.unit)

    def can_break(self) -> bool:
        return bool(sum(self.entries[self.entries > 0].tolist()) > self.limit)


def side_rows(problem: Problem) -> tuple[Rows, dict[int, Wide]]:
    """The limits, then the demands, over all elements; and the wide ones by their place."""
    size, wide = len(problem.profit), {}
    members, entries, limits, reasons = [], [], [], []
    for place, (reason, elements, row, limit) in enumerate(_stated(problem)):
        reach = sum(map(abs, row)) + 1
        limit = max(-reach, min(limit, reach))
        if (largest := max(map(abs, row), default=0)) > LARGEST_ENTRY:
            unit, exact = -(-largest // LARGEST_ENTRY), exact_array(row)
            wide[place] = Wide(np.zeros(size, exact.dtype), limit, unit)
            wide[place].entries[elements] = exact
            row, limit = [entry // unit for entry in row], limit // unit
        members.append(elements)
        entries.append(row)
        limits.append(limit)
        reasons.append(reason)
    starts = np.cumsum([0, *map(len, members)])
    data = np.fromiter(chain.from_iterable(entries), float, starts[-1])
    columns = np.fromiter(chain.from_iterable(members), np.int64, starts[-1])
    matrix = csr_array((data, columns, starts), (len(limits), size))
    return Rows(matrix, np.array(limits, np.int64), reasons.__getitem__), wide


def _stated(problem: Problem) -> Iterator[tuple[Reason, list[int], list[int], int]]:
    for i, limit in enumerate(problem.limits):
        yield ("limit", i), list(limit.cost), list(limit.cost.values()), limit.budget
    for i, demand in enumerate(problem.demands):
        weights = [-weight for weight in demand.weight.values()]
        yield ("demand", i), list(demand.weight), weights, -demand.at_least
