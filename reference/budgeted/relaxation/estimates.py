"""LP relaxations: HiGHS proposes multipliers, and integers turn them into bounds."""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from budgeted.constraints.polytopes.rows import count_row
from budgeted.model.problem import Problem
from budgeted.relaxation.bounds import priced_bound
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.lp import LinearProgram, solve_with_cuts

__all__ = ["Estimate", "Relaxation"]


class Estimate(NamedTuple):
    bound: int
    """No solution in the region has more profit, whatever HiGHS did; −1 if it has none."""
    values: dict[int, float]
    """The LP's positive x, by element. Empty if HiGHS gave no point."""
    multiplier: Fraction | None
    """About the budget row's dual, in profit per cost. None if HiGHS gave no point."""


class Relaxation:
    """The LP of a problem whose elements are all usable, with the row |S| ≤ `size_limit`."""

    def __init__(self, problem: Problem, size_limit: int | None = None) -> None:
        self._core = core = Core.of(problem)
        if size_limit is not None:
            core.add([count_row(core.pool.size, problem.elements, size_limit)])
        self._program = LinearProgram(core)

    def solve(
        self, taken: Collection[int] = (), dropped: Collection[int] = (), cut_rounds: int = 10
    ) -> Estimate:
        """Relax the solutions that hold all of `taken` and none of `dropped`."""
        core = self._core
        fixed = (np.searchsorted(core.columns, list(part)) for part in (dropped, taken))
        box = Box.whole(len(core.columns)).fixing(*fixed)
        point = solve_with_cuts(self._program, box, cut_rounds)
        if point is None:
            return Estimate(priced_bound(core, box).value, {}, None)
        bound = point.bound(core, box).value
        if point.x is None:
            return Estimate(bound, {}, None)
        support = np.flatnonzero(point.x > 1e-9)
        values = dict(zip(core.columns[support].tolist(), point.x[support].tolist(), strict=True))
        unit = Fraction(core.profit.largest, core.cost.largest)
        return Estimate(bound, values, Fraction(max(point.price, 0.0)) * unit)
