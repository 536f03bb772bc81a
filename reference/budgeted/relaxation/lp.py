"""A core's LP in HiGHS, warm-started from one box to the next.

HiGHS holds only the columns and rows that have mattered so far. The others are priced and
checked in NumPy after each run. Nothing here is trusted: its output is only a proposal.

The dual simplex method starts from multipliers of 0. To start it from a guess y instead, a row
a·x ≤ b becomes a·x + s = b with a column s ≥ 0, and y·(a·x + s) is taken from the objective.
That is the same LP, with its multipliers moved by y.
"""

from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array, vstack

from budgeted.constraints.polytopes.rows import Effort, Floats, Ints
from budgeted.relaxation.blossom_cuts import add_blossom_cuts
from budgeted.relaxation.bounds import Bound, rounded_bound
from budgeted.relaxation.columns import TOP
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.guess import Guess
from budgeted.runtime.stopping import checkpoint

_STATUS = highspy.HighsModelStatus
_BATCH = 600
"""So many columns enter at a time, or as many as are in already."""
LEAST_SHIFTED = 1500
"""A core with fewer columns is solved as quickly from no guess."""
_SPARE_ROWS = 40
"""Slack rows are dropped once the rows have doubled, and grown by this many more."""
_PATIENCE = 8
"""Cutting ends after so many rounds without progress."""
_ROUNDING, _SHARE_OF_STEP, _SHARE_OF_GAP = 1e-7, 0.1, 1e-5
"""Progress is more than each of these: noise, in steps of profit, and of the way to `enough`."""
_INERTIA = 0.85
"""The old mean's share in the next. At 0.5 a root took half as many rounds again."""
ROUNDS_PER_BLOSSOM_RUN = 6
"""Most roots need fewer rounds of cuts than this, and never pay for the blossom algorithm."""
_LOOSER_TOLERANCES = 1e-8, 1e-7, 1e-7, 1e-6
"""Each time that HiGHS fails it gets the next. A rough point still beats the exact simplex."""
_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "simplex_iteration_limit": 1000,  # the clock is read between runs
}


class Point(NamedTuple):
    """An LP's answer. Without `x` the LP is infeasible, and the multipliers are a ray."""

    x: Floats | None
    price: float
    multipliers: Floats
    reduced: Floats

    def bound(self, core: Core, box: Box) -> Bound:
        """The exact bound of these multipliers; rows that came later get none."""
        multipliers = np.zeros(len(core.limit))
        multipliers[: len(self.multipliers)] = self.multipliers
        return rounded_bound(core, box, self.price, multipliers, self.x is None)


class LinearProgram:
    def __init__(self, core: Core, promise: Floats | None = None) -> None:
        """`promise` is a guess at the reduced profits, to choose the first columns by."""
        self.core = core
        self.highs = highspy.Highs()
        for name, value in _OPTIONS.items():
            self.highs.setOptionValue(name, value)
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        nothing = np.zeros(0, np.int64)
        self.highs.addRow(-highspy.kHighsInf, core.cost.as_float(core.budget), 0, nothing, nothing)
        self.columns: Ints = nothing
        self.rows: Ints = nothing
        """The core's rows that HiGHS holds, after its row 0 for the budget."""
        self.box = Box.whole(0)
        self.outside = np.ones(len(core.columns), bool)
        self.most_rows = 0
        self.tolerances = list(_LOOSER_TOLERANCES)
        self.profit, self.shift = core.profit.floats, np.zeros(1)
        """The objective that HiGHS has, and the guess for each of its first rows."""
        self.slacks: Ints = nothing
        """The rows of HiGHS's first columns, which come before the core's."""
        if core.pool.guess is not None and len(core.columns) >= LEAST_SHIFTED:
            self._start_from(core.pool.guess)
        if promise is None:
            promise, count = core.profit.floats / (core.cost.floats + 1e-9), 0
        else:
            count = 3 * int(np.count_nonzero(promise > -1e-6)) // 2
        self._add_columns(np.sort(np.argsort(-promise, kind="stable")[: count + _BATCH]))

    def _start_from(self, guess: Guess) -> None:
        core = self.core
        values = guess.for_rows(core.numbers, core.profit.largest, core.cost.largest)
        self.profit = self.profit - values[0] * core.cost.floats - core.transposed @ values[1:]
        self._add_rows(np.flatnonzero(values[1:]))
        self.shift = values[np.append(0, 1 + self.rows)]
        limits = np.append(core.cost.as_float(core.budget), core.limit[self.rows])
        rows = self.slacks = np.flatnonzero(self.shift)
        count, ones = len(rows), np.ones(len(rows))
        self.highs.changeRowsBounds(count, rows, limits[rows], limits[rows])
        bounds = np.zeros(count), ones * highspy.kHighsInf
        self.highs.addCols(count, -self.shift[rows], *bounds, count, np.arange(count), rows, ones)

    def solve(self, box: Box) -> Point | None:
        """The optimum over the box, or None if HiGHS fails."""
        core = self.core
        if len(self.rows) > self.most_rows:
            self._drop_slack_rows()
        while True:
            if len(self.columns) < len(self.outside):
                self._add_columns(np.flatnonzero(box.lower & self.outside))
            self._set_box(box)
            point = self._run()
            if point is None:
                return None
            grew = False
            if point.x is not None:
                broken = core.matrix @ point.x > core.limit + 1e-6
                broken[self.rows] = False
                grew = self._add_rows(np.flatnonzero(broken))
            if len(self.columns) < len(self.outside):
                wanted = np.flatnonzero((point.reduced > 1e-9) & self.outside & box.upper)
                best = np.argsort(-point.reduced[wanted], kind="stable")
                grew |= self._add_columns(np.sort(wanted[best[: max(_BATCH, len(self.columns))]]))
            if not grew:
                if point.x is not None and len(core.columns) >= LEAST_SHIFTED:
                    leave_guess(core, point.price, point.multipliers)
                return point

    def basis(self) -> tuple[Ints, Ints]:
        """The basic columns and the rows whose slack is not basic, with −1 for the budget."""
        rows = np.append(-1, self.rows)
        basic = self._basic_variables()
        if basic is None:
            return rows[:0], rows[:0]
        return self.columns[basic[basic >= 0]], np.delete(rows, -1 - basic[basic < 0])

    def _basic_variables(self) -> Ints | None:
        """A place in `columns`, or −1 − i for the slack of HiGHS's row i."""
        if self.highs.getModelStatus() != _STATUS.kOptimal or not self.highs.getNumNz():
            return None
        status, basic = self.highs.getBasicVariables()
        if status != highspy.HighsStatus.kOk:
            return None
        place = np.array(basic, np.int64)
        is_slack = (place >= 0) & (place < len(self.slacks))
        of_rows = np.append(place[place < 0], -1 - self.slacks[place[is_slack]])
        return np.append(place[place >= len(self.slacks)] - len(self.slacks), of_rows)

    def _iterate(self) -> Any:
        """Run to the end, or for some fifty iterations for each row and column."""
        for _ in range(10 + (len(self.rows) + len(self.columns)) // 20):
            checkpoint()
            self.highs.run()
            if (status := self.highs.getModelStatus()) != _STATUS.kIterationLimit:
                break
        return status

    def _loosen(self) -> bool:
        """Forget the basis and take the next tolerance, if one is left."""
        if not self.tolerances or not len(self.columns):
            return False
        self.highs.clearSolver()
        tolerance = self.tolerances.pop(0)
        for kind in ("primal", "dual"):
            self.highs.setOptionValue(f"{kind}_feasibility_tolerance", tolerance)
        return True

    def _run(self) -> Point | None:
        core, highs = self.core, self.highs
        status, x = self._iterate(), None
        while status not in (_STATUS.kOptimal, _STATUS.kInfeasible) and self._loosen():
            status = self._iterate()
        if status == _STATUS.kOptimal:
            solution = highs.getSolution()
            x, duals = np.zeros(len(core.columns)), np.array(solution.row_dual)
            x[self.columns] = solution.col_value[len(self.slacks) :]
            duals[: len(self.shift)] += self.shift
        elif status == _STATUS.kInfeasible and (ray := highs.getDualRay())[1] and ray[2].any():
            duals = ray[2] * (-TOP / abs(ray[2]).max())
        else:
            return None
        multipliers = np.zeros(len(core.limit))
        multipliers[self.rows] = duals[1:]
        charged = duals[0] * core.cost.floats + core.transposed @ multipliers
        reduced = -charged if x is None else core.profit.floats - charged
        return Point(x, float(duals[0]), multipliers, reduced)

    def _set_box(self, box: Box) -> None:
        lower, upper = box.lower[self.columns], box.upper[self.columns]
        changed = np.flatnonzero((lower != self.box.lower) | (upper != self.box.upper))
        if len(changed):
            bounds = lower[changed].astype(float), upper[changed].astype(float)
            self.highs.changeColsBounds(len(changed), changed + len(self.slacks), *bounds)
        self.box = Box(lower, upper)

    def _add_columns(self, new: Ints) -> bool:
        if not len(new):
            return False
        core, count = self.core, len(new)
        block = vstack([csr_array(core.cost.floats[None, new]), core.matrix[self.rows][:, new]])
        bounds = np.zeros(count), np.ones(count)
        self.highs.addCols(count, self.profit[new], *bounds, *_entries(block.tocsc()))
        self.columns, self.outside[new] = np.append(self.columns, new), False
        self.box = Box(*map(np.append, self.box, Box.whole(count)))
        crowded = abs(core.matrix @ (~self.outside).astype(float)) > core.limit
        crowded[self.rows] = False
        self._add_rows(np.flatnonzero(crowded))
        self.most_rows = 2 * len(self.rows) + _SPARE_ROWS
        return True

    def _add_rows(self, new: Ints) -> bool:
        if len(new):
            bounds = np.full(len(new), -highspy.kHighsInf), self.core.limit[new].astype(float)
            count, starts, places, values = _entries(self.core.matrix[new][:, self.columns])
            self.highs.addRows(len(new), *bounds, count, starts, places + len(self.slacks), values)
            self.rows = np.append(self.rows, new)
        return bool(len(new))

    def _drop_slack_rows(self) -> None:
        """Old cuts slow every run. One that is dropped returns when a point breaks it."""
        basic = self._basic_variables()
        if basic is not None:
            slack = np.sort(-1 - basic[basic < -len(self.shift)])
            self.highs.deleteRows(len(slack), slack)
            self.rows = np.delete(self.rows, slack - 1)
            self.most_rows = 2 * len(self.rows) + _SPARE_ROWS


def leave_guess(core: Core, price: float, multipliers: Floats) -> None:
    """Have the next large LP of this problem start from these multipliers."""
    largest = core.profit.largest, core.cost.largest
    core.pool.guess = Guess(price, multipliers, core.numbers, *largest)


def _entries(matrix: Any) -> tuple[int, Ints, Ints, Floats]:
    return matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data


def solve_with_cuts(
    program: LinearProgram, box: Box, rounds: int, enough: float = -np.inf, effort: Effort = "quick"
) -> Point | None:
    """Solve and separate in turn, while that lowers the value and the value is above `enough`."""
    core, values = program.core, list[float]()
    centre = _guessed_point(core) if rounds > _PATIENCE else None
    point = program.solve(box)
    while len(values) < rounds and point is not None and point.x is not None:
        values.append(float(core.profit.floats @ point.x))
        if values[-1] < enough or _has_stalled(values, core.profit.as_float(core.step), enough):
            break
        # Greedy cuts are dear: they pay while the multipliers are still far off.
        is_early = rounds > _PATIENCE and (len(values) == 1 or values[-2] > values[-1] + _ROUNDING)
        centre = point if centre is None else _towards(centre, point)
        found = is_early and any(
            core.separate_greedily(point.x, at.price, at.multipliers)
            for at in ((point,) if centre is point else (centre, point))
        )
        if len(values) % ROUNDS_PER_BLOSSOM_RUN == 0:
            found |= add_blossom_cuts(core, point.price, point.multipliers)
        if not (found or core.separate(point.x, effort)):
            break
        if (better := program.solve(box)) is None:
            break
        point = better
    return point


def _guessed_point(core: Core) -> Point | None:
    if core.pool.guess is None or not core.pool.rank_cuts:
        return None
    values = core.pool.guess.for_rows(core.numbers, core.profit.largest, core.cost.largest)
    return Point(None, values[0], values[1:], core.profit.floats)


def _towards(centre: Point, point: Point) -> Point:
    """A running mean of the multipliers. The LP's own swing about, and so do the cuts they give."""
    multipliers = (1 - _INERTIA) * point.multipliers
    multipliers[: len(centre.multipliers)] += _INERTIA * centre.multipliers
    price = (1 - _INERTIA) * point.price + _INERTIA * centre.price
    return point._replace(price=price, multipliers=multipliers)


def _has_stalled(values: list[float], step: float, enough: float) -> bool:
    gap = min(values[-1] - enough, TOP)  # a poor solution, or none, must not end cutting early
    least = max(_ROUNDING, _SHARE_OF_STEP * step, _SHARE_OF_GAP * gap)
    return len(values) > _PATIENCE and values[-_PATIENCE] < values[-1] + least
