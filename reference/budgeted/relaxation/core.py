"""The undecided part of a problem as arrays: integers to decide with, and floats to propose."""

import operator
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from budgeted.constraints.polytopes.rows import Effort, Flags, Floats, Ints, Rows
from budgeted.model.problem import Problem
from budgeted.relaxation.columns import Column, Exact, exact_array
from budgeted.relaxation.pool import Pool
from budgeted.relaxation.side_rows import Wide, side_rows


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
        self.nothing = -1
        """Less than the profit of any set: the bound of a region that holds no solution."""
        self.wide: dict[int, Wide] = {}
        """The true rows behind those that `matrix` has rounded, by their number in the pool."""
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
        core.nothing = core.profit.total(core.profit.exact < 0) - 1
        core.add(core.pool.explicit)
        if problem.limits or problem.demands:
            rows, wide = side_rows(problem)
            for place, row in wide.items():
                core.wide[core.pool.count + place] = row._replace(entries=row.entries[columns])
            core.add([rows])
            core.pool.stated_count = core.pool.count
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
    def is_demand(self) -> Flags:
        """Which rows are demands. Their entries are negative."""
        pool = self.pool
        return (self.numbers >= pool.stated_count - pool.demands) & (
            self.numbers < pool.stated_count
        )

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
            for place in np.flatnonzero(np.isin(numbers, list(self.wide))) if self.wide else ():
                useful[place] = self.wide[numbers[place]].can_break()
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
        core.nothing, room = self.nothing, self.room(box.lower)
        for i, row in self.wide_rows():
            core.wide[int(self.numbers[i])] = rest = row.narrowed(box.lower, free)
            room[i] = rest.limit // rest.unit
        core._append([(self.matrix[:, free], room, self.numbers)])
        return core

    def ceiling(self, box: Box) -> int:
        """No set in the box has more profit."""
        return self.gained + self.profit.total(box.lower | (box.upper & (self.profit.exact > 0)))

    def elements(self, chosen: Flags | Ints) -> list[int]:
        """The whole set that these columns complete."""
        return [*self.taken.tolist(), *self.columns[chosen].tolist()]

    def wide_rows(self) -> list[tuple[int, Wide]]:
        """Each wide row, with its place in `matrix`."""
        places = np.flatnonzero(np.isin(self.numbers, list(self.wide))) if self.wide else ()
        return [(int(i), self.wide[self.numbers[i]]) for i in places]

    def exact_row(self, i: int) -> tuple[list[int], list[int], int]:
        """The columns, the entries and the limit of a row, whether it is wide or not."""
        if (row := self.wide.get(self.numbers[i])) is not None:
            columns = np.flatnonzero(row.entries)
            return columns.tolist(), row.entries[columns].tolist(), row.limit
        part = slice(*self.matrix.indptr[i : i + 2])
        entries = self.matrix.data[part].astype(np.int64)
        return self.matrix.indices[part].tolist(), entries.tolist(), int(self.limit[i])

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
        is_cut = (self.numbers >= self.pool.stated_count) & ~np.isin(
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

    def charges(self, multipliers: Exact) -> tuple[Exact, int]:
        """Σ y·a for each column and Σ y·b, over the true rows. The caller rules out overflow."""
        wide, narrow = self.wide_rows(), multipliers
        if wide:
            narrow = multipliers.copy()
            narrow[[i for i, _ in wide]] = 0
        used = np.flatnonzero(narrow)
        paid = sum(map(operator.mul, narrow[used].tolist(), self.limit[used].tolist()))
        charged = self._product(narrow)
        for i, row in wide:
            if y := int(multipliers[i]):
                charged, paid = (
                    charged + y * row.entries.astype(charged.dtype),
                    paid + y * row.limit,
                )
        return charged, paid

    def _product(self, multipliers: Exact) -> Exact:
        if self._integer_transposed is None:
            self._integer_transposed = self.transposed.astype(np.int64)
        if multipliers.dtype != object:
            return self._integer_transposed @ multipliers  # type: ignore[no-any-return]
        # Long multiplication, with digits so short that no column's sum overflows.
        total: Exact = np.zeros(len(self.columns), object)
        width = 62 - (self.largest_entry * len(self.limit)).bit_length()
        for shift in range(0, int(multipliers.max(initial=0)).bit_length(), width):
            digits = (multipliers >> shift & (1 << width) - 1).astype(np.int64)
            if digits.any():
                total += (self._integer_transposed @ digits).astype(object) << shift
        return total
