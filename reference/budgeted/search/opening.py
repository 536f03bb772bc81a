"""Before any LP: bounds and solutions that take only passes over the arrays.

On a large instance with a loose budget these reach a gap of 1% or less on their own. Otherwise
they leave the search a good solution, and a guess at the columns that matter.
"""

from collections.abc import Iterator

import numpy as np

from budgeted.constraints.polytopes.rows import Floats
from budgeted.model.outcome import Progress
from budgeted.relaxation.bounds import Bound, greedy_bound, rounded_bound
from budgeted.relaxation.core import TOP, Box, Core
from budgeted.search.heuristics import swaps
from budgeted.search.heuristics.diving import dive
from budgeted.search.heuristics.offers import Offers
from budgeted.search.heuristics.smoothing import Smoothing
from budgeted.search.proof.tree import Node

LEAST_COLUMNS, LEAST_CHOSEN = 3000, 150
"""Below these sizes of instance and of solution, the simplex method is as quick."""
_SWEEPS = 14
"""Per stage, at a gap of 1% or more."""
_MOST_STAGES, _MOST_DIVES, _MOST_CUT_ROUNDS = 50, 6, 4
_FINEST_GAP = 1e-3


class Opening:
    def __init__(self, offers: Offers, root: Node, progress: Progress) -> None:
        self.offers, self.root, self.progress = offers, root, progress
        self.leaf = Node(root.dual, root.value)
        """The best proof in one step. Unlike the root's, it may be one that no child inherits."""
        self.dives = 0

    def is_done(self) -> bool:
        return self.leaf.value <= self.offers.cutoff

    def run(self, core: Core) -> Floats | None:
        """Return a guess at the LP's reduced profits, if there is one."""
        ratio = core.profit.floats / (core.cost.floats + 1e-12)
        order = np.argsort(-ratio)
        spent = np.cumsum(core.cost.floats[order])
        fitting = int(np.searchsorted(spent, core.cost.as_float(core.budget), "right"))
        price = float(ratio[order[fitting]]) if fitting < len(order) else 0.0
        self._note(rounded_bound(core, Box.whole(len(order)), price, np.zeros(len(core.limit))))
        unstated = core.pool.rank_cuts
        forest = unstated[0].ends if len(unstated) == 1 else None
        is_large = len(order) >= LEAST_COLUMNS and fitting >= LEAST_CHOSEN
        if not is_large or (forest is None and (unstated or not len(core.limit))):
            self.offers.fill(core, order)
            return None
        self.offers.fill(core, order[:LEAST_CHOSEN])  # something to show if the run is stopped
        return self._anneal(
            Smoothing(core, 0.0, None if forest is None else forest[:, core.columns])
        )

    def _anneal(self, smoothing: Smoothing) -> Floats:
        """Dive at each settled point, with more care each time, until the gap is reached."""
        core, offers = smoothing.core, self.offers
        for x, temperature in self._settled_points(smoothing):
            self._prove(smoothing)
            if not self.is_done():
                self.dives += 1
                with offers.drafting(core) as draft:
                    chosen = dive(draft, smoothing, x, temperature, self.dives)
                if smoothing.forest is None:
                    swaps.improve(offers, core, chosen, smoothing.price, self.leaf.value)
            self.progress(offers.profit, self.leaf.value)
            # Where one element is worth more than the gap, only the search can close it.
            if self.is_done() or self.dives == _MOST_DIVES or offers.gap * x.sum() < 1:
                break
        return smoothing.reduced()

    def _settled_points(self, smoothing: Smoothing) -> Iterator[tuple[Floats, float]]:
        """Cool, and yield x and the temperature once cooling gains little against the gap."""
        core, gap = smoothing.core, min(max(float(self.offers.gap), _FINEST_GAP), 0.05)
        sweeps = int(_SWEEPS * max(1.0, 0.01 / gap) ** 0.5)
        temperature, warmer_estimate, cut_rounds = TOP / 12, np.inf, 0
        reduced = smoothing.reduced()
        for stage in range(_MOST_STAGES):
            x = smoothing.stage(reduced, temperature, sweeps * (1 + self.dives))
            rows = len(core.limit)
            if stage > 1 and smoothing.forest is None:
                core.separate(x * (x > 0.02), "rough")
            reduced = smoothing.reduced()
            if len(core.limit) - rows > x.sum() / 100 and cut_rounds < _MOST_CUT_ROUNDS:
                cut_rounds += 1  # new rows need the warmth to find their multipliers
                continue
            estimate = smoothing.estimate(reduced)
            if self.dives or warmer_estimate - estimate < 0.3 * gap * estimate:
                yield x, temperature
            temperature *= 0.7 if self.dives else 0.5
            warmer_estimate, cut_rounds = estimate, 0

    def _prove(self, smoothing: Smoothing) -> None:
        core = smoothing.core
        box = Box.whole(len(core.columns))
        bound = rounded_bound(core, box, smoothing.price, smoothing.multipliers, bits=20)
        self._note(bound)
        if smoothing.forest is not None:
            self._note(greedy_bound(core, bound, core.pool.rank_cuts[0]))

    def _note(self, bound: Bound) -> None:
        for node in (self.leaf, self.root) if bound.dual.greedy is None else (self.leaf,):
            node.tighten(bound)
