"""Best-first search with plunging.

A *region* has its own core and LP. Its root is worked hard: cuts, heuristics, and reduced-cost
fixing down to a smaller core, again and again. It then splits on a sum into two regions, or else
branches on single elements, whose nodes share its LP. When a better solution lets a region's core
halve, its branches are thrown away and it starts again.

Every limit counts nodes, not seconds, so a run that is not stopped always takes the same path.
"""

import heapq
from dataclasses import replace
from itertools import count

import numpy as np

from budgeted.constraints.polytopes.rows import Floats
from budgeted.model.incumbent import Incumbent
from budgeted.model.outcome import Progress
from budgeted.relaxation.core import Box, Core
from budgeted.search.heuristics import swaps
from budgeted.search.heuristics.offers import Offers
from budgeted.search.heuristics.splits import sums_of
from budgeted.search.proof.bounding import Bounder, Region, Relaxed, Task
from budgeted.search.proof.tree import Branch, Node, Split

_ROOT_CUT_ROUNDS, _NODE_CUT_ROUNDS = 300, 2
_SMALL_CORE = 30
"""A core of this size is not worth narrowing."""
_EARLY_NODES = 25
"""Local search is dear. After so many nodes it runs at only one root in as many."""


class Search:
    def __init__(
        self, incumbent: Incumbent, offers: Offers, root: Node, progress: Progress
    ) -> None:
        self.offers, self.root, self.progress = offers, root, progress
        self.bounder = Bounder(incumbent)
        self.waiting: list[tuple[int, int, Task]] = []
        self.current: Node | None = root
        self.branched: list[Region] = []
        self.ticket = count()
        self.nodes, self.last_cut, self.next_proposal = 0, 0, 30

    def bound(self) -> int:
        """What the tree proves at this moment."""
        values = [self.offers.profit, self.bounder.given_up]
        if self.current is not None:
            values.append(self.current.value)
        return max(*values, -self.waiting[0][0]) if self.waiting else max(values)

    def run(self, core: Core, promise: Floats | None) -> None:
        self._queue(
            Task(self.root, Region(core, promise, sums_of(core)), Box.whole(len(core.columns)))
        )
        while self.waiting:
            task: Task | None = heapq.heappop(self.waiting)[2]
            profit = self.offers.profit
            while task is not None:
                self.current = task.node
                task = self._explore(task)
                self.current = None if task is None else task.node
                self.progress(self.offers.profit, self.bound())
            if self.offers.profit > profit:
                self._restart_regions()

    def _queue(self, task: Task) -> None:
        heapq.heappush(self.waiting, (-task.node.value, -next(self.ticket), task))

    def _explore(self, task: Task) -> Task | None:
        """Work on a leaf. Return the task to plunge into, if there is one."""
        if self.bounder.closes(task.node):
            return None
        self.nodes += 1
        return self._explore_root(task) if task.region.root is None else self._explore_below(task)

    def _explore_root(self, task: Task) -> Task | None:
        region, core, bounder = task.region, task.region.core, self.bounder
        relaxed = bounder.relax(task, _ROOT_CUT_ROUNDS, "thorough")
        if relaxed is None:
            return None
        if self.nodes <= _EARLY_NODES or self.nodes % _EARLY_NODES == 0:
            self._propose(core, relaxed)
        else:
            self.offers.round(core, relaxed.x, relaxed.reduced)
        if bounder.closes(task.node):
            return None
        bounder.fix(task, relaxed.bound)
        bounder.drop_unaffordable(task)
        region.promise = relaxed.reduced
        if len(core.columns) > _SMALL_CORE and task.box.free.sum() < 0.7 * len(core.columns):
            return task.narrowed()
        for which, weighted in enumerate(region.sums):
            if (k := weighted.next_split(core, relaxed.x)) is not None:
                self._split(task, which, k)
                return None
        region.root = replace(task), relaxed.bound
        self.branched.append(region)
        return self._branch(task, relaxed)

    def _explore_below(self, task: Task) -> Task | None:
        core, rows = task.region.core, len(task.region.core.limit)
        cuts_pay = self.nodes - self.last_cut < 30 or self.nodes % 10 == 0
        relaxed = self.bounder.relax(task, _NODE_CUT_ROUNDS if cuts_pay else 0, "quick")
        if len(core.limit) > rows:
            self.last_cut = self.nodes
        if relaxed is None:
            return None
        self.offers.offer_neighbours(core, relaxed.x, relaxed.fractional)
        if self.nodes >= self.next_proposal:
            self.next_proposal += 20 + self.nodes // 6
            self._propose(core, relaxed, seed=self.nodes)
        if self.bounder.closes(task.node):
            return None
        self.bounder.fix(task, relaxed.bound, at_least=max(8, int(task.box.free.sum()) // 3))
        return self._branch(task, relaxed)

    def _propose(self, core: Core, relaxed: Relaxed, seed: int | None = None) -> None:
        chosen = self.offers.round(core, relaxed.x, relaxed.reduced)
        swaps.improve(self.offers, core, chosen, relaxed.price, relaxed.bound.value, seed)

    def _split(self, task: Task, which: int, k: int) -> None:
        core, sums = task.region.core, list(task.region.sums)
        sums[which] = sums[which]._replace(used=sums[which].used | {k})
        children, rows = task.node.offspring(), []
        for child, side in zip(children, sums[which].sides(core, task.box, k), strict=True):
            part = replace(task, node=child).narrowed()
            part.region.sums = tuple(sums)
            rows.append(part.region.core.assume(side))
            self._queue(part)
        task.node.division = Split((rows[0], rows[1]), children)

    def _branch(self, task: Task, relaxed: Relaxed) -> Task | None:
        """Branch on the dearest fractional column: it moves the budget most."""
        core, node, box = task.region.core, task.node, task.box
        candidates = np.flatnonzero(relaxed.fractional & box.free)
        if not len(candidates):  # fixing has moved the point
            return task
        column = int(candidates[np.argmax(core.cost.floats[candidates])])
        children = node.offspring()
        node.division = Branch(int(core.columns[column]), children)
        without = Task(children[0], task.region, box.fixing([column], []))
        within = Task(children[1], task.region, box.fixing([], [column]))
        first, second = (within, without) if relaxed.x[column] > 0.5 else (without, within)
        self._queue(second)
        # Mostly stay near the best bound; a tenth of the time, plunge to the bottom.
        best, cutoff = -self.waiting[0][0], self.offers.cutoff
        if 10 * (node.value - cutoff) >= 9 * (best - cutoff) or self.nodes % 500 < 50:
            return first
        self._queue(first)
        return None

    def _restart_regions(self) -> None:
        active = {task.region for _, _, task in self.waiting}
        self.branched = [region for region in self.branched if region in active]
        for region in self.branched:
            if region.root is None or (size := len(region.core.columns)) <= 2 * _SMALL_CORE:
                continue
            task, bound = region.root
            dropped, taken, _ = bound.fixable(task.box, self.offers.cutoff, region.core.step)
            if task.box.free.sum() - len(dropped) - len(taken) < 0.6 * size:
                self.waiting = [entry for entry in self.waiting if entry[2].region is not region]
                heapq.heapify(self.waiting)
                task.node.division = None
                self.bounder.fix(task, bound)
                self._queue(task.narrowed())
