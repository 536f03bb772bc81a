"""Which heuristics run at a node, and how much work they get."""

from typing import NamedTuple

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Floats
from budgeted.relaxation.core import Core
from budgeted.search.heuristics import equal_counts, exchanges, swaps
from budgeted.search.heuristics.offers import Offers
from budgeted.search.heuristics.pairing import CANDIDATES, pair_up

_FEWEST_TO_PAIR = 30
"""With fewer columns, branching or a sweep tries every set sooner."""
_PAIRING_SHARE, _PAIRING_HEAD_START = 8, 1_000_000
"""Pairing gets one step for so many of the search: in advance among ties, and otherwise late."""
_TIE = 1e-7
"""A reduced profit below this is HiGHS's 0. One below a tenth of a step is a tie too."""
_LEAST_DEPTH, _MOST_DEPTH = 12, 21
"""Lists of 2¹² cost less than choosing their moves, and lists of 2²¹ take 150 MB."""
_SLOW_DEPTH = 4
"""In Python's integers, lists are so many doublings shorter."""
_SHORTEST_LIST, _LONGEST_LIST = 2**12, 2**20
"""Lists of n sets hit one total in n²/10, and the longest take 100 MB."""
_STEPS_PER_COLUMN, _STEPS_PER_SUM, _STEPS_PER_SET, _STEPS_PER_SWAP = 800, 5, 60, 60_000
"""Measured, in the time of one state of a sweep."""


class Hint(NamedTuple):
    """What the LP says of a node."""

    x: Floats
    price: float
    reduced: Floats
    bound: int


class Proposer:
    def __init__(self, offers: Offers) -> None:
        self.offers = offers
        self.steps = self._pairing_steps = self._counting_steps = self._pairings = 0
        self._list_length = _SHORTEST_LIST

    def propose(
        self, core: Core, hint: Hint, search_steps: int | None, seed: int | None = None
    ) -> None:
        """Round the LP's point, improve that by swaps, and then meet in the middle.

        The last gets a share of `search_steps`, and is left out without them.
        """
        chosen = self.offers.round(core, hint.x, hint.reduced)
        swaps.improve(self.offers, core, chosen, hint.price, hint.bound, seed)
        self.steps += _STEPS_PER_SWAP + 100 * len(chosen)
        may_pair = len(chosen) > _FEWEST_TO_PAIR and core.cost.largest > 1
        if search_steps is not None and may_pair and not exchanges.applies(core):
            self._meet_in_the_middle(core, chosen, hint, search_steps // _PAIRING_SHARE)

    def _meet_in_the_middle(self, core: Core, rounded: Flags, hint: Hint, allowed: int) -> None:
        tied = abs(hint.reduced) < max(_TIE, core.profit.as_float(core.step) / 10)
        if equal_counts.applies(core) and tied.sum() > _FEWEST_TO_PAIR:
            # Where nearly all columns tie, neither sweeps nor branches can tell them apart.
            favour = _PAIRING_SHARE if tied.sum() > 2 * _FEWEST_TO_PAIR + len(tied) // 2 else 2
            self._fill_by_counts(core, hint, tied, favour * (allowed + _PAIRING_HEAD_START))
        # Where rows meet, the simplex method leaves about one tie for each chosen column.
        has_ties = tied.sum() > _FEWEST_TO_PAIR + min(2 * len(core.limit), 3 * hint.x.sum())
        head_start = _PAIRING_HEAD_START if has_ties else -_PAIRING_HEAD_START // 2
        self._pair(core, rounded, hint, allowed + head_start)

    def _fill_by_counts(self, core: Core, hint: Hint, tied: Flags, allowed: int) -> None:
        """It has no random part, so only longer lists can find more."""
        while hint.bound > self.offers.cutoff and self._list_length <= _LONGEST_LIST:
            if self._counting_steps + (steps := _STEPS_PER_SET * self._list_length) > allowed:
                return
            self._counting_steps, self.steps = self._counting_steps + steps, self.steps + steps
            if (chosen := equal_counts.filled(core, hint.x, tied, self._list_length)) is not None:
                self.offers.offer(core, chosen)
            self._list_length *= 4

    def _pair(self, core: Core, rounded: Flags, hint: Hint, allowed: int) -> None:
        """Go on while that gains. The lists grow with each run that gains nothing."""
        depth = min(_MOST_DEPTH, _LEAST_DEPTH + self._pairings)
        steps = _STEPS_PER_COLUMN * min(len(rounded), CANDIDATES) + (_STEPS_PER_SUM << depth)
        depth -= _SLOW_DEPTH * (object in (core.cost.exact.dtype, core.profit.exact.dtype))
        chosen = None
        while hint.bound > self.offers.cutoff and self._pairing_steps + steps <= allowed:
            before = self._start(core, rounded, hint) if chosen is None else chosen
            self._pairing_steps, self.steps = self._pairing_steps + steps, self.steps + steps
            chosen = pair_up(self.offers, core, before, hint.price, hint.reduced, depth, self.steps)
            if core.profit.total(chosen) <= core.profit.total(before):
                self._pairings += 1
                return

    def _start(self, core: Core, rounded: Flags, hint: Hint) -> Flags:
        """In turn the best solution, and one of many cheap columns, which has the most moves."""
        if self._pairings % 2:
            return self.offers.fill(core, np.lexsort((core.cost.floats, -hint.reduced.round(7))))
        best = self.offers.best_in(core)
        return rounded if best is None else best
