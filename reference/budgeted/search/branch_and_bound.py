"""Best-first search with plunging.

A *region* has its own core and LP. Its root is worked hard: cuts, heuristics, and reduced-cost
fixing down to a smaller core, again and again. It then splits on the number of elements, into two
regions, or else branches on single elements, whose nodes share its LP. When a better solution
lets a region's core halve, its branches are thrown away and it starts again.
"""

import heapq
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from budgeted.constraints.rows import Flags, Floats
from budgeted.outcome import Progress
from budgeted.relaxation.bounds import Bound, priced_bound
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.lp import LinearProgram, solve_with_cuts
from budgeted.search import swaps
from budgeted.search.branching import PseudoCosts
from budgeted.search.exact_simplex import solve_exactly
from budgeted.search.incumbent import Incumbent
from budgeted.search.splits import Sum, sums_of
from budgeted.search.tree import Branch, Fix, Node, Split

_ROOT_CUT_ROUNDS, _NODE_CUT_ROUNDS = 300, 2
_SMALL_CORE = 30
"""A core of this size is not worth narrowing."""
_FLOAT_RESOLUTION = 10**10
"""Floats cannot tell a bound from the cutoff within the largest profit divided by this."""


@dataclass(eq=False)
class Region:
    core: Core
    promise: Floats | None
    sums: tuple[Sum, ...]
    program: LinearProgram | None = None
    root: "tuple[Task, Bound] | None" = None
    """Set once it branches: what a restart goes back to."""


@dataclass(eq=False, slots=True)
class Task:
    """A leaf that is still to be worked on."""

    node: Node
    region: Region
    box: Box
    origin: tuple[int, bool, float, float] | None = None
    """The branching that made it, for the pseudo-costs."""


@dataclass(slots=True)
class _Relaxed:
    x: Floats
    fractional: Flags
    bound: Bound
    price: float
    reduced: Floats


class Search:
    def __init__(self, incumbent: Incumbent, root: Node, progress: Progress) -> None:
        self.incumbent, self.root, self.progress = incumbent, root, progress
        self.waiting: list[tuple[int, int, Task]] = []
        self.current: Node | None = root
        self.given_up = 0
        """The largest bound of anything discarded."""
        self.branched: list[Region] = []
        self.pseudo_costs = PseudoCosts()
        self.ticket = count()
        self.nodes = self.exact_nodes = 0

    def bound(self) -> int:
        current = 0 if self.current is None else self.current.value
        waiting = -self.waiting[0][0] if self.waiting else 0
        return max(self.incumbent.profit, self.given_up, current, waiting)

    def run(self, core: Core, promise: Floats | None) -> None:
        self._queue(
            Task(self.root, Region(core, promise, sums_of(core)), Box.whole(len(core.columns)))
        )
        while self.waiting:
            task: Task | None = heapq.heappop(self.waiting)[2]
            profit = self.incumbent.profit
            while task is not None:
                self.current = task.node
                task = self._explore(task)
                self.current = task and task.node
                self.progress(self.incumbent.profit, self.bound())
            if self.incumbent.profit > profit:
                self._restart_regions()

    def _queue(self, task: Task) -> None:
        heapq.heappush(self.waiting, (-task.node.value, -next(self.ticket), task))

    def _closes(self, node: Node, bound: Bound | None = None) -> bool:
        """Tighten a node's bound, and discard the node if nothing in it is needed."""
        if (
            bound is not None
            and bound.value <= node.value
            and not (bound.dual.is_ray and bound.value >= 0)
        ):
            node.dual, node.value = bound.dual, bound.value
        if node.value > self.incumbent.cutoff:
            return False
        self.given_up = max(self.given_up, node.value)
        return True

    def _explore(self, task: Task) -> Task | None:
        """Work on a leaf. Return the task to plunge into, if there is one."""
        if self._closes(task.node):
            return None
        self.nodes += 1
        if task.region.root is None:
            return self._explore_root(task)
        relaxed = self._relax(task, _NODE_CUT_ROUNDS)
        if relaxed is None:
            return None
        if self.nodes % (1 + int(self.nodes**0.5)) == 0:
            self._propose(task.region.core, relaxed)
            if self._closes(task.node):
                return None
        self._fix(task, relaxed.bound, max(8, int(task.box.free.sum()) // 3))
        return self._branch(task, relaxed)

    def _explore_root(self, task: Task) -> Task | None:
        region, core = task.region, task.region.core
        relaxed = self._relax(task, _ROOT_CUT_ROUNDS)
        if relaxed is None:
            return None
        self._propose(core, relaxed)
        if self._closes(task.node):
            return None
        self._fix(task, relaxed.bound)
        self._drop_unaffordable(task)
        size = len(core.columns)
        if size > _SMALL_CORE and task.box.free.sum() < 0.7 * size:
            return self._narrowed(task, relaxed.reduced)
        for which, weighted in enumerate(region.sums):
            if (k := weighted.next_split(core, relaxed.x)) is not None:
                return self._split(task, relaxed, which, k)
        region.root = replace(task), relaxed.bound
        region.promise = relaxed.reduced
        self.branched.append(region)
        return self._branch(task, relaxed)

    def _relax(self, task: Task, cut_rounds: int) -> _Relaxed | None:
        """Bound the node. Return a point to branch on, or None if the node is closed."""
        region, core, node = task.region, task.region.core, task.node
        if region.program is None:
            region.program = LinearProgram(core, region.promise)
        while True:
            enough = core.profit.as_float(self.incumbent.cutoff + core.step - core.gained) - 1e-6
            point = solve_with_cuts(
                region.program, task.box, cut_rounds, enough, region.root is None
            )
            if point is None:
                return self._relax_exactly(task)
            bound = point.bound(core, task.box)
            if task.origin is not None:
                value = -np.inf if point.x is None else core.profit.floats @ point.x
                self.pseudo_costs.observe(*task.origin, max(value, enough))
                task.origin = None
            if self._closes(node, bound):
                return None
            if point.x is None:
                return self._relax_exactly(task)
            fractional = (point.x > 1e-6) & (point.x < 1 - 1e-6)
            if fractional.any():
                if (bound.value - self.incumbent.cutoff) * _FLOAT_RESOLUTION > core.profit.largest:
                    return _Relaxed(point.x, fractional, bound, point.price, point.reduced)
            elif not self.incumbent.offer(core, point.x > 0.5) and core.separate(point.x.round()):
                continue
            if self._closes(node):
                return None
            self._fix(task, bound)
            return self._relax_exactly(task)

    def _relax_exactly(self, task: Task) -> _Relaxed | None:
        core, program = task.region.core, task.region.program
        self.exact_nodes += 1
        while True:
            nothing = np.zeros(0, np.int64)
            basis = program.basis() if program else (nothing, nothing)
            bound, x, fractional = solve_exactly(core, task.box, *basis)
            is_whole = x is not None and not fractional.any()
            is_solution = x is not None and is_whole and self.incumbent.offer(core, x > 0.5)
            if self._closes(task.node, bound):
                return None
            if x is not None and not is_solution and is_whole and core.separate(x):
                continue
            if x is None or is_whole:  # nothing to go by: any free column will do
                x, fractional = task.box.lower + task.box.free / 2, task.box.free
            scale = max(1, int(abs(bound.reduced).max(initial=0)))
            return _Relaxed(x, fractional, bound, 0.0, (bound.reduced / scale).astype(float))

    def _propose(self, core: Core, relaxed: _Relaxed) -> None:
        chosen = self.incumbent.round(core, relaxed.x, relaxed.reduced)
        if relaxed.bound.value > self.incumbent.cutoff:
            swaps.improve(self.incumbent, core, chosen, relaxed.price)

    def _fix(self, task: Task, bound: Bound, at_least: int = 1) -> None:
        core = task.region.core
        dropped, taken, given_up = bound.fixable(task.box, self.incumbent.cutoff, core.step)
        if len(dropped) + len(taken) >= at_least:
            self.given_up = max(self.given_up, given_up)
            task.node.fixes += (Fix(bound.dual, core.columns[dropped], core.columns[taken]),)
            task.box = task.box.fixing(dropped, taken)

    def _drop_unaffordable(self, task: Task) -> None:
        """A price above all profits fixes out whatever costs more than the budget has left."""
        core, box = task.region.core, task.box
        left = core.budget - core.cost.total(box.lower)
        if 0 <= left < core.cost.largest and (box.free & (core.cost.exact > left)).any():
            price = core.gained + core.profit.total(box.upper) + 1
            self._fix(task, priced_bound(core, box, price))

    def _narrowed(self, task: Task, reduced: Floats) -> Task:
        region = task.region
        core = region.core.narrowed(task.box)
        smaller = Region(core, reduced[task.box.free], region.sums)
        return Task(task.node, smaller, Box.whole(len(core.columns)))

    def _split(self, task: Task, relaxed: _Relaxed, which: int, k: int) -> None:
        core, sums = task.region.core, list(task.region.sums)
        sums[which] = sums[which]._replace(used=sums[which].used | {k})
        taken = np.append(core.taken, core.columns[task.box.lower])
        children, rows = task.node.offspring(), []
        for child, side in zip(
            children, sums[which].sides(core, task.box.free, taken, k), strict=True
        ):
            part = self._narrowed(replace(task, node=child), relaxed.reduced)
            part.region.sums = tuple(sums)
            rows.append(part.region.core.assume(side))
            self._queue(part)
        task.node.division, task.node.dual = Split((rows[0], rows[1]), children), None

    def _branch(self, task: Task, relaxed: _Relaxed) -> Task | None:
        core, node, box = task.region.core, task.node, task.box
        candidates = np.flatnonzero(relaxed.fractional & box.free)
        if not len(candidates):  # fixing has moved the point
            return task
        column = self.pseudo_costs.choose(core, candidates, relaxed.x)
        element, x = int(core.columns[column]), float(relaxed.x[column])
        value = float(core.profit.floats @ relaxed.x)
        children = node.offspring()
        node.division = Branch(element, children)
        without = Task(
            children[0], task.region, box.fixing([column], []), (element, False, x, value)
        )
        within = Task(
            children[1], task.region, box.fixing([], [column]), (element, True, 1 - x, value)
        )
        first, second = (within, without) if x > 0.5 else (without, within)
        self._queue(second)
        if task.region.root is not None and task.region.root[0].node is not node:
            node.dual = None
        best, cutoff = -self.waiting[0][0], self.incumbent.cutoff
        if 2 * (node.value - cutoff) < best - cutoff and self.nodes % 500 > 100:
            self._queue(first)
            return None
        return first

    def _restart_regions(self) -> None:
        active = {task.region for _, _, task in self.waiting}
        self.branched = [region for region in self.branched if region in active]
        for region in list(self.branched):
            if region.root is None or region.promise is None:
                continue
            task, bound = region.root
            size = len(region.core.columns)
            dropped, taken, _ = bound.fixable(task.box, self.incumbent.cutoff, region.core.step)
            if (
                size > 2 * _SMALL_CORE
                and task.box.free.sum() - len(dropped) - len(taken) < size / 2
            ):
                self.waiting = [entry for entry in self.waiting if entry[2].region is not region]
                heapq.heapify(self.waiting)
                task.node.division = None
                if not self._closes(task.node):
                    self._fix(task, bound)
                    self._queue(self._narrowed(task, region.promise))
