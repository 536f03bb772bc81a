"""Before any LP: bounds and solutions from passes over the arrays, or from an exact algorithm.

On a large instance with a loose budget these reach a gap of 1% or less on their own. Otherwise
they leave the search a good solution, and a guess at the columns that matter. A matching or
a single matroid whose budget does not bind is solved outright.
"""

from collections.abc import Iterator
from copy import copy

import numpy as np

from budgeted.constraints.polytopes.rows import Floats, Ints
from budgeted.model.outcome import Progress
from budgeted.relaxation.bounds import Bound, greedy_bound, rounded_bound
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.lp import leave_guess
from budgeted.search.heuristics import plain_matching, plain_matroid, swaps
from budgeted.search.heuristics.diving import dive
from budgeted.search.heuristics.offers import Offers
from budgeted.search.heuristics.smoothing import FIRST_TEMPERATURE, Smoothing
from budgeted.search.heuristics.tolls import stand_in_for
from budgeted.search.proof.tree import Node

LEAST_COLUMNS, LEAST_CHOSEN = 3000, 150
"""Below these sizes of instance and of solution, the simplex method is as quick."""
LEAST_BESIDE_ROWS = 500
"""Rank cuts beside a partition take a hundred rounds from a cold start, even at this size."""
_NEARLY_FULL = 0.9
"""A rank row that the annealed point fills to this share is likely to bind in the LP."""
_SWEEPS = 14
"""Per stage, at a gap of 1% or more."""
_MOST_STAGES = 50
"""A guard: even at the slower cooling, this is beyond what single precision can resolve."""
_MOST_DIVES = 6
"""Each takes more care than the last. After these, the LP is the cheaper way to gain."""
_MOST_CUT_ROUNDS = 4
"""At one temperature. Later rounds find few odd sets."""
_FINEST_GAP, _COARSEST_GAP = 1e-3, 0.05
"""Annealing aims between these. It converges too slowly for less, and saves nothing for more."""
_COOLING, _SLOW_COOLING = 0.5, 0.7
"""Before and after the first dive, which shows that the quick schedule was not enough."""
_SETTLED = 0.3
"""A stage that lowers the bound by less than this share of the gap is followed by a dive."""
_SWING, _MOST_RETREATS = 0.05, 3
"""A stage that raises the bound by this share is undone. After so many, the steps are too timid."""
_NOISE = 0.02
"""An x below this is the warmth's doing, and is hidden from the search for odd sets."""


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
        order, fitting = self._price_the_budget(core)
        if core.is_demand.any():  # a dive seldom meets one
            self._try_without_budget(core)
            return self._prepare_lp(core, -int(core.limit[core.is_demand].sum()))
        is_large = len(order) >= LEAST_COLUMNS and fitting >= LEAST_CHOSEN
        smoothing = _smoothing_of(core) if is_large else None
        # Something to show if the run is stopped.
        self.offers.fill(core, order if smoothing is None else order[:LEAST_CHOSEN])
        may_suffice = smoothing is not None and self.offers.gap >= _FINEST_GAP
        if not may_suffice:
            self._try_without_budget(core)
        if smoothing is None or self.is_done():
            return self._prepare_lp(core, fitting)
        x = self._anneal(smoothing)
        if may_suffice:
            self._try_without_budget(core)
        return None if self.is_done() else _hand_over(smoothing, x)

    def _prepare_lp(self, core: Core, chosen: int) -> Floats | None:
        """Anneal with no dive, if the LP would be slow from a cold start."""
        least = LEAST_BESIDE_ROWS if core.pool.rank_cuts and core.pool.explicit_count else None
        is_slow = len(core.columns) >= (least or LEAST_COLUMNS) and chosen >= LEAST_CHOSEN
        if self.is_done() or not is_slow or (smoothing := _smoothing_of(core)) is None:
            return None
        settled = next(self._settled_points(smoothing), None)
        return None if settled is None else _hand_over(smoothing, settled[0])

    def _price_the_budget(self, core: Core) -> tuple[Ints, int]:
        """Note the knapsack's bound. Return the columns by profit per cost, and how many fit."""
        ratio = core.profit.floats / (core.cost.floats + 1e-12)
        order = np.argsort(-ratio)
        spent = np.cumsum(core.cost.floats[order])
        fitting = int(np.searchsorted(spent, core.cost.as_float(core.budget), "right"))
        price = float(ratio[order[fitting]]) if fitting < len(order) else 0.0
        self._note(rounded_bound(core, Box.whole(len(order)), price, np.zeros(len(core.limit))))
        return order, fitting

    def _try_without_budget(self, core: Core) -> None:
        for solve in (plain_matching.solve, plain_matroid.solve):
            if not self.is_done() and (bound := solve(self.offers, core)) is not None:
                self._note(bound)
                self.progress(self.offers.profit, self.leaf.value)

    def _anneal(self, smoothing: Smoothing) -> Floats:
        """Dive at each settled point, each time with more care, until the gap is met. Return x."""
        core, offers = smoothing.core, self.offers
        x = np.zeros(len(core.columns))
        for x, temperature in self._settled_points(smoothing):
            self._prove(smoothing)
            if not self.is_done():
                self.dives += 1
                with offers.drafting(core) as draft:
                    chosen = dive(draft, smoothing, x, temperature, self.dives)
                if smoothing.stand_in is None:
                    swaps.improve(offers, core, chosen, smoothing.price, self.leaf.value)
            self.progress(offers.profit, self.leaf.value)
            # Where one element is worth more than the gap, only the search can close it.
            if self.is_done() or self.dives == _MOST_DIVES or offers.gap * x.sum() < 1:
                break
        return x

    def _settled_points(self, smoothing: Smoothing) -> Iterator[tuple[Floats, float]]:
        """Cool, and yield x and the temperature once cooling gains little against the gap."""
        core, gap = smoothing.core, min(max(float(self.offers.gap), _FINEST_GAP), _COARSEST_GAP)
        sweeps = int(_SWEEPS * max(1.0, 0.01 / gap) ** 0.5)
        temperature, warmer_estimate, cut_rounds = FIRST_TEMPERATURE, np.inf, 0
        reduced, retreats = smoothing.reduced(), 0
        for stage in range(_MOST_STAGES):
            earlier = copy(smoothing)
            x = smoothing.stage(reduced, temperature, sweeps * (1 + self.dives))
            rows = len(core.limit)
            if stage > 1 and smoothing.stand_in is None:
                core.separate(x * (x > _NOISE), "rough")
            reduced = smoothing.reduced()
            if len(core.limit) - rows > x.sum() / 100 and cut_rounds < _MOST_CUT_ROUNDS:
                cut_rounds += 1  # new rows need the warmth to find their multipliers
                continue
            estimate = smoothing.estimate(reduced)
            if (
                estimate - warmer_estimate > _SWING * abs(warmer_estimate)
                and retreats < _MOST_RETREATS
            ):
                smoothing.retreat(earlier)
                reduced, retreats = smoothing.reduced(), retreats + 1
                temperature = min(FIRST_TEMPERATURE, temperature / _COOLING)
                continue
            if self.dives or warmer_estimate - estimate < _SETTLED * gap * abs(estimate):
                yield x, temperature
            temperature *= _SLOW_COOLING if self.dives else _COOLING
            warmer_estimate, cut_rounds = estimate, 0

    def _prove(self, smoothing: Smoothing) -> None:
        core = smoothing.core
        box = Box.whole(len(core.columns))
        bound = rounded_bound(core, box, smoothing.price, smoothing.multipliers, bits=20)
        self._note(bound)
        if smoothing.stand_in is not None:
            self._note(greedy_bound(core, bound, core.pool.rank_cuts[0]))

    def _note(self, bound: Bound) -> None:
        for node in (self.leaf, self.root) if bound.dual.greedy is None else (self.leaf,):
            node.tighten(bound)


def _hand_over(smoothing: Smoothing, x: Floats) -> Floats:
    """Leave the LP its multipliers and the rank rows that x nearly fills; return the promise."""
    core, reduced = smoothing.core, smoothing.reduced()
    leave_guess(core, smoothing.price, smoothing.multipliers)
    core.separate_greedily(np.minimum(x / _NEARLY_FULL, 1), smoothing.price, smoothing.multipliers)
    return reduced


def _smoothing_of(core: Core) -> Smoothing | None:
    """None for a knapsack, and where the matroids without rows are several or unknown."""
    unstated = core.pool.rank_cuts
    stand_in = stand_in_for(unstated[0], core.columns) if len(unstated) == 1 else None
    if stand_in is None and (unstated or not len(core.limit)):
        return None
    return Smoothing(core, 0.0, stand_in)
