"""Best-first search with plunging.

A *region* has its own core and LP. Its root is worked hard: cuts, heuristics, and reduced-cost
fixing down to a smaller core, again and again. It then splits on a sum into two regions, or else
branches on single elements, whose nodes share its LP. When a better solution lets a region's core
halve, its branches are thrown away and it starts again.

Every limit counts nodes, not seconds, so a run that is not stopped always takes the same path.
"""

import heapq
from dataclasses import replace
from fractions import Fraction
from itertools import count

import numpy as np

from budgeted.constraints.polytopes.rows import Floats
from budgeted.model.incumbent import Incumbent
from budgeted.model.outcome import Progress
from budgeted.relaxation.core import Box, Core
from budgeted.runtime.stopping import Stopped
from budgeted.search.heuristics.offers import Offers
from budgeted.search.heuristics.proposals import Hint, Proposer
from budgeted.search.heuristics.splits import counts_matter, sums_of
from budgeted.search.proof.bounding import Bounder, Region, Relaxed, Task
from budgeted.search.proof.tree import Branch, Node, Split
from budgeted.search.sweeping import Sweeper
from budgeted.search.turns import Turns

_ROOT_CUT_ROUNDS, _NODE_CUT_ROUNDS = 300, 2
"""A root's cuts serve its whole region, so it cuts until that stalls. A node's seldom pay."""
_SMALL_CORE = 30
"""A core of this size is not worth narrowing."""
_EARLY_NODES = 25
"""Local search is dear. After so many nodes it runs at only one root in as many."""
_STEPS_PER_NODE, _STEPS_PER_COLUMN, _NODES_PER_ROOT = 12_000, 15, 5
"""Measured: what a node and a region's root take, in the time of one state of a sweep."""
_NODES_PER_EXACT = 20
"""Measured: a node that is finished in exact arithmetic."""
_SWEEP_SHARE, _SHARE_BESIDE_COUNTS = 3, Fraction(4, 5)
"""Steps of sweeps for each of branching. Counting clusters of costs mostly beats sweeps."""
_FIRST_NODES = 25
"""A small core branches so often before any sweep, and then mostly has a version 1 proof."""
_FEW_CHOSEN = 50
"""In a smaller solution, the fraction of an element that a split removes is most of the gap."""
_HEAD_START, _HEAD_START_PER_COLUMN = 10_000_000, 8000
"""A larger core sweeps first: for half a second, and about as long as ten of its roots take."""


class Search:
    def __init__(
        self, incumbent: Incumbent, offers: Offers, root: Node, progress: Progress, sweeps: bool
    ) -> None:
        self.offers, self.root, self.progress, self.may_sweep = offers, root, progress, sweeps
        self.bounder, self.turns, self.proposer = Bounder(incumbent), Turns(), Proposer(offers)
        self.waiting: list[tuple[int, int, Task]] = []
        self.current: Node | None = root
        self.branched: list[Region] = []
        self.most_nodes: int | None = None
        self.ticket = count()
        self.nodes, self.last_cut, self.next_proposal, self.steps = 0, 0, 30, 0

    def bound(self) -> int:
        """What the tree proves at this moment."""
        values = [self.offers.profit, self.bounder.given_up]
        if self.current is not None:
            values.append(self.current.value)
        return max(*values, -self.waiting[0][0]) if self.waiting else max(values)

    def run(self, core: Core, promise: Floats | None) -> None:
        sums = sums_of(core, self.may_sweep)
        self.favours_splits = len(sums) > 1 or counts_matter(core)
        self.share = _SHARE_BESIDE_COUNTS if self.favours_splits else _SWEEP_SHARE
        self._queue(Task(self.root, Region(core, promise, sums), Box.whole(len(core.columns))))
        while self.waiting:
            task: Task | None = heapq.heappop(self.waiting)[2]
            profit = self.offers.profit
            while task is not None:
                self.current = task.node
                self._sweep()
                task = self._explore(task)
                self.current = None if task is None else task.node
                self.progress(self.offers.profit, self.bound())
            if self.offers.profit > profit:
                self._restart_regions()

    def _sweep(self) -> None:
        """Give the sweeps their turn. A bound that they lower holds for the leaves below it."""
        while self.turns.advance(self.offers.cutoff):
            self.waiting = [(-task.node.value, ticket, task) for _, ticket, task in self.waiting]
            heapq.heapify(self.waiting)
            self.turns.credit -= _STEPS_PER_COLUMN * len(self.waiting)
            self.progress(self.offers.profit, self.bound())
        self.turns.credit = min(self.turns.credit, _HEAD_START)

    def _queue(self, task: Task) -> None:
        heapq.heappush(self.waiting, (-task.node.value, -next(self.ticket), task))

    def _explore(self, task: Task) -> Task | None:
        """Work on a leaf. Return the task to plunge into, if there is one."""
        if self.bounder.closes(task.node):
            return None
        if self.nodes == self.most_nodes:
            raise Stopped
        self.nodes += 1
        steps = _STEPS_PER_NODE + _STEPS_PER_COLUMN * len(task.region.core.columns)
        self._count(steps * (1 if task.region.root else _NODES_PER_ROOT))
        exact_nodes = self.bounder.exact_nodes
        after = self._explore_root(task) if task.region.root is None else self._explore_below(task)
        self._count(_NODES_PER_EXACT * steps * (self.bounder.exact_nodes - exact_nodes))
        return after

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
        if task.node is self.root and not self.turns.has(task.node):
            self.turns.credit = self._head_start(core, relaxed)
            self._start_sweeping(task, relaxed)
        for which, weighted in enumerate(region.sums):
            if (k := weighted.next_split(core, relaxed.x)) is not None:
                self._split(task, which, k)
                return None
        self._start_sweeping(task, relaxed)
        region.root = replace(task), relaxed.bound
        self.branched.append(region)
        return self._branch(task, relaxed)

    def _head_start(self, core: Core, relaxed: Relaxed) -> int:
        """The steps that sweeps may take before the root is divided."""
        if len(core.columns) <= 2 * _SMALL_CORE:
            return int(-self.share * _FIRST_NODES * _STEPS_PER_NODE)
        if self.favours_splits or len(core.taken) + relaxed.x.sum() < _FEW_CHOSEN:
            return 0
        return _HEAD_START + _HEAD_START_PER_COLUMN * len(core.columns)

    def _start_sweeping(self, task: Task, relaxed: Relaxed) -> None:
        if self.may_sweep and not self.turns.has(task.node):
            self.turns.add(Sweeper(self.bounder, task, relaxed))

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
        hint, before = (
            Hint(relaxed.x, relaxed.price, relaxed.reduced, relaxed.bound.value),
            self.proposer.steps,
        )
        self.proposer.propose(core, hint, self.steps + self.turns.steps, seed)
        self._count(self.proposer.steps - before)

    def _count(self, steps: int) -> None:
        self.steps += steps
        self.turns.credit += int(self.share * steps)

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
