"""The dual simplex method in integers, for the nodes where floats cannot tell.

Every variable has two bounds: 0 ≤ x ≤ 1, and each slack lies between 0 and more than it can
reach. So any basis is dual feasible once each other variable sits at the bound that its reduced
profit favours, and HiGHS's basis is a valid start however wrong it is. The multipliers that come
out are evaluated like any others, so no result rests on this module.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Floats, Ints
from budgeted.relaxation.bounds import Bound, exact_bound
from budgeted.relaxation.core import Box, Core
from budgeted.runtime.stopping import checkpoint

Equation: TypeAlias = dict[int, int]
"""Σ coefficient · variable = the entry under _RIGHT. Column j is variable j, and the slack of
row i is variable −2 − i, so that of the budget (row −1) is −1."""

_RIGHT, _SCALE = 2**62, 2**62 + 1


class Vertex(NamedTuple):
    bound: Bound
    x: Floats | None
    """None if the LP is infeasible, or the pivots ran out."""
    fractional: Flags
    """Exactly where 0 < x < 1, which the floats in `x` may not show."""


def solve_exactly(core: Core, box: Box, basic_columns: Ints, tight_rows: Ints) -> Vertex:
    """Solve the LP over the box, from the basis with these columns in place of these slacks."""
    tableau = _Tableau(core, box)
    tableau.start_from(basic_columns.tolist(), [-2 - row for row in tight_rows.tolist()])
    fractional = np.zeros(len(core.columns), bool)
    for _ in range(100 + 10 * len(tableau.rows)):
        values = {basic: tableau.value(basic) for basic in tableau.rows}
        misses = {b: max(-v, v - tableau.top[b]) / tableau.top[b] for b, v in values.items()}
        leaving = max(misses, key=misses.__getitem__)
        if misses[leaving] <= 0:
            x = box.lower.astype(float)
            x[[j for j in tableau.raised if j >= 0]] = 1
            for j in (j for j in values if j >= 0):
                x[j], fractional[j] = values[j], values[j].denominator > 1
            return Vertex(tableau.bound(), x, fractional)
        if not tableau.repair(leaving, values[leaving]):
            sign = 1 if values[leaving] < 0 else -1
            return Vertex(tableau.bound(tableau.rows[leaving], sign), None, fractional)
    return Vertex(tableau.bound(), None, fractional)


class _Tableau:
    def __init__(self, core: Core, box: Box) -> None:
        self.core, self.box = core, box
        free = np.flatnonzero(box.free)
        self.top = dict.fromkeys(free.tolist(), 1)
        self.rows: dict[int, Equation] = {}
        """Each basic variable's equation, in which its coefficient is positive."""
        self.raised: set[int] = set()
        """The other variables that are at their top."""
        self.objective = dict(zip(free.tolist(), core.profit.exact[free].tolist(), strict=True))
        """The reduced profits, times the entry under _SCALE."""
        self.objective[_SCALE] = 1
        costs = zip(free.tolist(), core.cost.exact[free].tolist(), strict=True)
        self._add_row(-1, costs, core.budget - core.cost.total(box.lower))
        matrix, room = core.matrix[:, free], core.room(box.lower)
        can_break = np.maximum(matrix @ np.ones(len(free)), 0) > room
        for i, wide in core.wide_rows():
            rest, can_break[i] = wide.narrowed(box.lower, free), False
            terms = zip(free.tolist(), rest.entries.tolist(), strict=True)
            self._add_row(-2 - i, terms, rest.limit)
        for i in np.flatnonzero(can_break).tolist():
            entries = slice(*matrix.indptr[i : i + 2])
            columns, signs = free[matrix.indices[entries]], matrix.data[entries].astype(int)
            self._add_row(-2 - i, zip(columns.tolist(), signs.tolist(), strict=True), int(room[i]))

    def _add_row(self, slack: int, terms: Iterable[tuple[int, int]], limit: int) -> None:
        row = {j: a for j, a in terms if a}
        self.top[slack] = 1 + max(0, limit - sum(a for a in row.values() if a < 0))
        self.rows[slack] = {**row, slack: 1, _RIGHT: limit}

    def start_from(self, columns: list[int], slacks: list[int]) -> None:
        """Pivot in short rows first, and the budget row last: that keeps the rows sparse."""
        wanted = set(columns)
        slacks = [slack for slack in slacks if slack in self.rows]
        for slack in sorted(slacks, key=lambda slack: (slack == -1, len(self.rows[slack]))):
            entering = next((j for j in self.rows[slack] if j in wanted), None)
            if entering is not None:
                wanted.remove(entering)
                self._pivot(slack, entering)
        self.raised = {j for j, d in self.objective.items() if d > 0 and j < _RIGHT}

    def value(self, basic: int) -> Fraction:
        row = self.rows[basic]
        raised = sum(row[j] * self.top[j] for j in row.keys() & self.raised)
        return Fraction(row.get(_RIGHT, 0) - raised, row[basic])

    def repair(self, leaving: int, value: Fraction) -> bool:
        """Bring a basic variable back to its bound, or say that nothing can.

        Variables that help move to their other bound, cheapest per unit first. The one that
        need not go all the way enters the basis.
        """
        row, too_low = self.rows[leaving], value < 0
        missing = (-value if too_low else value - self.top[leaving]) * row[leaving]
        helpers = [
            j
            for j, a in row.items()
            if j not in (leaving, _RIGHT) and ((a > 0) == (j in self.raised)) == too_low
        ]
        helpers.sort(key=lambda j: Fraction(abs(self.objective.get(j, 0)), abs(row[j])))
        for j in helpers:
            missing -= abs(row[j]) * self.top[j]
            if missing <= 0:
                self._pivot(leaving, j)
                self.raised.discard(j)
                if not too_low:
                    self.raised.add(leaving)
                return True
            self.raised ^= {j}
        return False

    def _pivot(self, leaving: int, entering: int) -> None:
        checkpoint()
        row = self.rows.pop(leaving)
        if row[entering] < 0:
            row = {j: -a for j, a in row.items()}
        for other in (*self.rows.values(), self.objective):
            if entering in other:
                _eliminate(other, row, entering)
        self.rows[entering] = row

    def bound(self, ray: Equation | None = None, sign: int = -1) -> Bound:
        """A row's multiplier is its slack's coefficient. Negative ones are not needed."""
        found = np.zeros(len(self.core.limit) + 1, object)
        for j, a in (ray or self.objective).items():
            if j < 0:
                found[-1 - j] = max(0, sign * a)
        denominator = 1 if ray else self.objective[_SCALE]
        return exact_bound(self.core, self.box, denominator, found[0], found[1:], bool(ray))


def _eliminate(equation: Equation, pivot_row: Equation, variable: int) -> None:
    common = math.gcd(pivot_row[variable], equation[variable])
    keep, drop = pivot_row[variable] // common, equation[variable] // common
    if keep > 1:
        for j in equation:
            equation[j] *= keep
    for j, a in pivot_row.items():
        if rest := equation.get(j, 0) - drop * a:
            equation[j] = rest
        else:
            equation.pop(j, None)
    if (common := math.gcd(*equation.values())) > 1:
        for j in equation:
            equation[j] //= common
