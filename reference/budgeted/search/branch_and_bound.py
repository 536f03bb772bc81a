"""Best-first search with plunging, in turns with sweeps.

A *region* has its own core and LP. Its root is worked hard: cuts, heuristics, and reduced-cost
fixing down to a smaller core, again and again. It then splits on a sum into two regions, or else
branches on single elements, whose nodes share its LP. When a better solution lets a region's core
halve, its branches are thrown away and it starts again. The whole, and each region that branches,
is also swept.

Every limit counts nodes or steps, not seconds, so a run that is not stopped takes the same path.
"""

from dataclasses import replace

import numpy as np

from budgeted.constraints.polytopes.rows import Floats
from budgeted.model.incumbent import Incumbent
from budgeted.model.outcome import Progress
from budgeted.relaxation.core import Box, Core
from budgeted.runtime.stopping import Stopped
from budgeted.search import tuning
from budgeted.search.frontier import Frontier, bytes_of
from budgeted.search.heuristics.offers import Offers
from budgeted.search.heuristics.proposals import Hint, Proposer
from budgeted.search.heuristics.splits import counts_matter, sums_of
from budgeted.search.proof.bounding import Bounder, Region, Relaxed, Task
from budgeted.search.proof.spool import Spool
from budgeted.search.proof.tree import Branch, Node, Split
from budgeted.search.sweeping import Sweeper
from budgeted.search.turns import Turns


class Search:
    def __init__(
        self, incumbent: Incumbent, offers: Offers, root: Node, progress: Progress, sweeps: bool
    ) -> None:
        self.offers, self.root, self.progress, self.may_sweep = offers, root, progress, sweeps
        self.bounder, self.proposer = Bounder(incumbent), Proposer(offers)
        self.frontier, self.turns, self.spool = Frontier(), Turns(tuning.SWEEP_SHARE), Spool()
        self.current: Node | None = root
        self.most_nodes: int | None = None
        self.nodes = self.steps = self.last_cut = self.first_sweep = self.unshelved = 0
        self.next_proposal, self.favours_splits = tuning.FIRST_PROPOSAL, False

    def bound(self) -> int:
        """What the tree proves at this moment."""
        current = [] if self.current is None else [self.current.value]
        return max(self.offers.profit, self.bounder.given_up, *current, *self.frontier.bounds())

    def run(self, core: Core, promise: Floats | None) -> None:
        sums = sums_of(core, self.may_sweep)
        self.favours_splits = len(sums) > 1 or counts_matter(core)
        if len(sums) > 1:
            self.turns.share = tuning.SHARE_BESIDE_SPLITS
        if len(core.columns) <= tuning.SMALL_INSTANCE:
            self.first_sweep = tuning.NODES_BEFORE_SWEEPS
        self.frontier.add(
            Task(self.root, Region(core, promise, sums), Box.whole(len(core.columns)))
        )
        while self.frontier:
            profit = self.offers.profit
            self._plunge(self.frontier.pop())
            if self.offers.profit > profit:
                self._restart_regions()
            if self.unshelved > tuning.BYTES_BEFORE_SHELVING:
                self._shelve()

    def _plunge(self, task: Task) -> None:
        following: Task | None = task
        while following is not None:
            task, self.current = following, following.node
            self._sweep()
            following = self._explore(task)
            self.current = None if following is None else following.node
            self.progress(self.offers.profit, self.bound())
        if task.region not in self.frontier.regions:
            self._finish(task)

    def _finish(self, last: Task) -> None:
        """Nothing of this region is left. The whole may have been split, and is still swept."""
        region = last.region
        top = last.node if region.root is None else region.root[0].node
        if top is not self.root:
            self.turns.end(top)
        region.program = region.root = None

    def _sweep(self) -> None:
        """Give the sweeps their turn. A bound that they lower holds for the leaves below it."""
        while self.nodes >= self.first_sweep and self.turns.advance(
            self.offers.cutoff, self.bound()
        ):
            self.frontier.refresh()
            self.turns.credit -= tuning.STEPS_PER_COLUMN * len(self.frontier)
            self.progress(self.offers.profit, self.bound())

    def _explore(self, task: Task) -> Task | None:
        """Work on a leaf. Return the task to plunge into, if there is one."""
        if self.bounder.closes(task.node):
            return None
        if self.nodes == self.most_nodes:
            raise Stopped
        self.nodes, self.unshelved = self.nodes + 1, self.unshelved + bytes_of(task)
        core = task.region.core
        steps = tuning.STEPS_PER_NODE + tuning.STEPS_PER_COLUMN * len(core.columns)
        steps += tuning.STEPS_PER_ENTRY * min(int(core.matrix.nnz), tuning.MOST_ENTRIES)
        self._count(steps * (1 if task.region.root else tuning.NODES_PER_ROOT))
        exact_nodes = self.bounder.exact_nodes
        after = self._explore_root(task) if task.region.root is None else self._explore_below(task)
        self._count(steps * tuning.NODES_PER_EXACT * (self.bounder.exact_nodes - exact_nodes))
        return after

    def _count(self, steps: int) -> None:
        self.steps += steps
        self.turns.earn(steps)

    def _explore_root(self, task: Task) -> Task | None:
        region, core, bounder = task.region, task.region.core, self.bounder
        relaxed = bounder.relax(task, tuning.ROOT_CUT_ROUNDS, "thorough")
        if relaxed is None:
            return None
        if self.nodes <= tuning.EARLY_NODES or self.nodes % tuning.EARLY_NODES == 0:
            self._propose(core, relaxed)
        else:
            self.offers.round(core, relaxed.x, relaxed.reduced)
        if bounder.closes(task.node):
            return None
        bounder.fix(task, relaxed.bound)
        bounder.drop_unaffordable(task)
        region.promise, size = relaxed.reduced, len(core.columns)
        if size > tuning.SMALL_CORE and task.box.free.sum() < tuning.NARROWING * size:
            return task.narrowed()
        if task.node is self.root and self._start_sweeping(task, relaxed):
            self._give_head_start(core, relaxed)
        for which, weighted in enumerate(region.sums):
            if (k := weighted.next_split(core, relaxed.x)) is not None:
                self._split(task, which, k)
                return None
        self._start_sweeping(task, relaxed)
        region.root = replace(task), relaxed.bound
        return self._branch(task, relaxed)

    def _start_sweeping(self, task: Task, relaxed: Relaxed) -> bool:
        if is_new := self.may_sweep and task.node not in self.turns.sweepers:
            self.turns.add(Sweeper(self.bounder, task, relaxed))
        return is_new

    def _give_head_start(self, core: Core, relaxed: Relaxed) -> None:
        """To the root's split where that is likely to close most of the gap, and else to sweeps."""
        if self.favours_splits or len(core.taken) + relaxed.x.sum() < tuning.FEW_CHOSEN:
            self.first_sweep = max(self.first_sweep, self.nodes + tuning.NODES_OF_A_SPLIT)
            self.turns.credit = 0
        else:
            self.turns.credit = tuning.HEAD_START + tuning.HEAD_START_PER_COLUMN * len(core.columns)

    def _explore_below(self, task: Task) -> Task | None:
        core, rows = task.region.core, len(task.region.core.limit)
        cuts_pay = core.matrix.nnz < tuning.MOST_ENTRIES and (
            self.nodes - self.last_cut < tuning.CUT_PATIENCE or self.nodes % tuning.CUT_PERIOD == 0
        )
        relaxed = self.bounder.relax(task, tuning.NODE_CUT_ROUNDS if cuts_pay else 0, "quick")
        if len(core.limit) > rows:
            self._count(tuning.STEPS_PER_CUT_COLUMN * len(core.columns))
            self.last_cut = self.nodes
        if relaxed is None:
            return None
        self.offers.offer_neighbours(core, relaxed.x, relaxed.fractional)
        if self.nodes >= self.next_proposal:
            self.next_proposal += tuning.PROPOSAL_GAP + self.nodes // tuning.PROPOSAL_SPREAD
            self._propose(core, relaxed, seed=self.nodes)
        if self.bounder.closes(task.node):
            return None
        worth_a_step = max(tuning.FEWEST_FIXED, int(task.box.free.sum()) // tuning.FIXED_PART)
        self.bounder.fix(task, relaxed.bound, at_least=worth_a_step)
        return self._branch(task, relaxed)

    def _propose(self, core: Core, relaxed: Relaxed, seed: int | None = None) -> None:
        hint = Hint(relaxed.x, relaxed.price, relaxed.reduced, relaxed.bound.value)
        before = self.proposer.steps
        is_early = bool(self.offers.gap) and self.nodes <= tuning.NODES_OF_A_SPLIT
        self.proposer.propose(core, hint, None if is_early else self.steps + self.turns.steps, seed)
        self._count(self.proposer.steps - before)

    def _split(self, task: Task, which: int, k: int) -> None:
        core, sums = task.region.core, list(task.region.sums)
        sums[which] = sums[which]._replace(used=sums[which].used | {k})
        children, rows = task.node.offspring(), []
        for child, side in zip(children, sums[which].sides(core, task.box, k), strict=True):
            part = replace(task, node=child).narrowed()
            part.region.sums = tuple(sums)
            rows.append(part.region.core.assume(side))
            self.frontier.add(part)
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
        self.frontier.add(second)
        best, cutoff = max(self.frontier.bounds()), self.offers.cutoff
        if (
            node.value - cutoff >= tuning.NEAR_THE_BEST * (best - cutoff)
            or self.nodes % tuning.PLUNGE_PERIOD < tuning.PLUNGE_LENGTH
            or self.frontier.is_full
        ):
            return first
        self.frontier.add(first)
        return None

    def _restart_regions(self) -> None:
        for region in list(self.frontier.regions):
            if region.root is None or (size := len(region.core.columns)) <= 2 * tuning.SMALL_CORE:
                continue
            task, bound = region.root
            dropped, taken, _ = bound.fixable(task.box, self.offers.cutoff, region.core.step)
            if task.box.free.sum() - len(dropped) - len(taken) < tuning.RESTARTING * size:
                self.frontier.refresh(without=region)
                task.node.division = region.program = region.root = None
                self.bounder.fix(task, bound)
                self.frontier.add(task.narrowed())

    def _shelve(self) -> None:
        """Move the finished parts of the proof to disk, and let go of the regions' LPs."""
        self.spool.shelve(self.root, [task.node for task in self.frontier])
        for region in self.frontier.regions:
            region.program = None
        self.unshelved = 0
