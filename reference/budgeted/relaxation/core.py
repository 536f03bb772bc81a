"""The undecided part of a problem as arrays: integers to decide with, and floats to propose."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from budgeted.constraints.polytopes.rows import Effort, Flags, Floats, Ints, Rows
from budgeted.model.problem import Problem
from budgeted.relaxation.pool import Pool

Exact: TypeAlias = NDArray[Any]
"""Integers: int64 where they are known to fit, and Python's own otherwise."""

INT64_SAFE = 2**62
TOP = 1024.0
"""The largest profit and the largest cost, as floats."""


class Box(NamedTuple):
    """Bounds on a core's columns: taken where `lower` is set, dropped where `upper` is not."""

    lower: Flags
    upper: Flags

    @classmethod
    def whole(cls, size: int) -> "Box":
        return cls(np.zeros(size, bool), np.ones(size, bool))

    @property
    def free(self) -> Flags:
        return self.upper & ~self.lower

    def fixing(self, dropped: Ints | Sequence[int], taken: Ints | Sequence[int]) -> "Box":
        lower, upper = self.lower.copy(), self.upper.copy()
        upper[dropped], lower[taken] = False, True
        return Box(lower, upper)


class Column:
    """Exact numbers, none negative, beside the same numbers in floats that reach TOP."""

    def __init__(self, exact: Exact) -> None:
        self.largest = max(1, int(exact.max(initial=0)))
        fits = self.largest * max(1, len(exact)) < INT64_SAFE  # so every sum fits too
        self.exact = exact.astype(np.int64 if fits else object, copy=False)
        small = self.largest < 1e300
        ratio = exact.astype(float) / float(self.largest) if small else exact / self.largest
        self.floats: Floats = ratio.astype(float, copy=False) * TOP

    def total(self, which: Flags | Ints) -> int:
        return int(self.exact[which].sum())

    def gcd(self) -> int:
        return math.gcd(*self.exact[:64].tolist()) == 1 or math.gcd(*self.exact.tolist()) or 1

    def as_float(self, amount: int) -> float:
        """An amount in the floats' unit, cut off where no sum of the column can reach it."""
        reach = self.largest * (len(self.exact) + 1)
        return max(-reach, min(amount, reach)) / self.largest * TOP


def exact_array(values: Sequence[int]) -> Exact:
    try:
        return np.array(values, np.int64)
    except OverflowError:
        return np.array(values, object)


class Core:
    """Maximise `gained` + profit·x over `columns`, with cost·x ≤ budget and matrix·x ≤ limit.

    The elements in `taken` are chosen, and all others outside `columns` are not.
    """

    def __init__(self, pool: Pool, columns: Ints, profit: Exact, cost: Exact, budget: int) -> None:
        self.pool, self.columns, self.budget = pool, columns, budget
        self.profit, self.cost = Column(profit), Column(cost)
        self.taken: Ints = np.zeros(0, np.int64)
        self.gained = 0
        self.step = 1
        """Every solution of the whole problem has a profit that is a multiple of this."""
        nothing = np.zeros(0, np.int64)
        self._set_rows(csr_array((0, len(columns))), nothing, nothing)

    @classmethod
    def of(cls, problem: Problem) -> "Core":
        """The core of a problem whose elements are all usable."""
        columns = np.array(problem.elements, np.int64)
        profit, cost = exact_array(problem.profit)[columns], exact_array(problem.cost)[columns]
        core = cls(Pool(problem), columns, profit, cost, problem.budget)
        core.step, grid = int(core.profit.gcd()), int(core.cost.gcd())
        core.budget = problem.budget // grid * grid
        core.add(core.pool.explicit)
        return core

    def _set_rows(self, matrix: csr_array, limit: Ints, numbers: Ints) -> None:
        self.matrix, self.limit = matrix, limit
        self.numbers = numbers
        """Each row's number in the pool."""
        self.transposed = matrix.T
        self.largest_entry = int(abs(matrix.data).max(initial=1))
        self._integer_transposed: csr_array | None = None
        self._by_column: csr_array | None = None

    @property
    def by_column(self) -> csr_array:
        """The transpose in single precision, laid out for picking columns."""
        if self._by_column is None:
            self._by_column = self.transposed.astype(np.float32).tocsr()
        return self._by_column

    def _append(self, parts: list[tuple[csr_array, Ints, Ints]]) -> bool:
        """Add the rows that some 0/1 point breaks, and say whether there were any."""
        before = len(self.limit)
        kept = [(self.matrix, self.limit, self.numbers)]
        for matrix, limit, numbers in parts:
            reach = np.maximum(matrix @ np.ones(matrix.shape[1]), 0)  # a row has one sign
            useful = reach > limit
            kept.append(
                (matrix if useful.all() else matrix[useful], limit[useful], numbers[useful])
            )
        matrices, limits, all_numbers = zip(*kept, strict=True)
        self._set_rows(vstack(matrices, "csr"), np.concatenate(limits), np.concatenate(all_numbers))
        return len(self.limit) > before

    def add(self, batches: Sequence[Rows]) -> bool:
        parts = []
        for rows in batches:
            limit = rows.given(self.taken.tolist()).limit if len(self.taken) else rows.limit
            whole = len(self.columns) == self.pool.size
            matrix = rows.matrix if whole else rows.matrix[:, self.columns]
            parts.append((matrix, limit, self.pool.register(rows)))
        return bool(parts) and self._append(parts)

    def assume(self, row: Rows) -> int:
        """Add a row that holds only in this core and those narrowed from it; return its number."""
        number = self.pool.count
        self.pool.assumed.append(number)
        self.add([row])
        return number

    def narrowed(self, box: Box) -> "Core":
        """The core of what the box leaves free."""
        free = np.flatnonzero(box.free)
        budget = self.budget - self.cost.total(box.lower)
        profit, cost = self.profit.exact[free], self.cost.exact[free]
        core = Core(self.pool, self.columns[free], profit, cost, budget)
        core.taken = np.concatenate([self.taken, self.columns[box.lower]])
        core.gained, core.step = self.gained + self.profit.total(box.lower), self.step
        core._append([(self.matrix[:, free], self.room(box.lower), self.numbers)])
        return core

    def room(self, chosen: Flags) -> Ints:
        """What each row has left. Its entries are small integers, so these float sums are exact."""
        used: Ints = (self.matrix @ chosen.astype(float)).astype(np.int64)
        return self.limit - used

    def separate(self, x: Floats, effort: Effort = "quick") -> bool:
        """Add cuts that the point breaks, and say whether there were any."""
        positive = np.flatnonzero(x > 1e-6)
        support = np.concatenate([self.taken, self.columns[positive]])
        values = np.concatenate([np.ones(len(self.taken)), x[positive]])
        alive = np.concatenate([self.taken, self.columns])
        return self.add(self.pool.cuts(support, values, alive, effort))

    def separate_greedily(self, x: Floats, price: float, multipliers: Floats) -> bool:
        """Add the rank cuts that suit the profits as the budget and the other rows reduce them."""
        if not self.pool.rank_cuts:
            return False
        is_cut = (self.numbers >= self.pool.explicit_count) & ~np.isin(
            self.numbers, self.pool.assumed
        )
        others = np.zeros(len(is_cut))
        others[: len(multipliers)] = multipliers
        weight = (
            self.profit.floats - price * self.cost.floats - self.transposed @ (others * ~is_cut)
        )
        order = np.argsort(-weight, kind="stable")
        point = (
            np.append(self.taken, self.columns[order]),
            np.append([1] * len(self.taken), x[order]),
        )
        return self.add([rows for cuts in self.pool.rank_cuts for rows in cuts.greedy_cuts(*point)])

    def charges(self, multipliers: Exact) -> Exact:
        """For each column, the sum over the rows of its entry times the row's multiplier."""
        if self._integer_transposed is None:
            self._integer_transposed = self.transposed.astype(np.int64)
        if multipliers.dtype != object:
            return self._integer_transposed @ multipliers  # type: ignore[no-any-return]
        # Long multiplication: the sparse product takes 32 bits of the multipliers at a time.
        total: Exact = np.zeros(len(self.columns), object)
        top = int(multipliers.max(initial=0)).bit_length()
        for shift in range(0, top, 32):
            digits = (multipliers >> shift & 0xFFFFFFFF).astype(np.int64)
            if digits.any():
                total += (self._integer_transposed @ digits).astype(object) << shift
        return total
