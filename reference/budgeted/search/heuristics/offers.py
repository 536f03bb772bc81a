"""Heuristics propose sets of columns; the constraint itself and integers accept them."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Floats, Ints
from budgeted.model.incumbent import Incumbent
from budgeted.model.problem import Problem
from budgeted.relaxation.core import Core
from budgeted.runtime.stopping import checkpoint
from budgeted.search.heuristics.ledger import Ledger, Memberships

_CHUNK = 1000
"""Trying this many elements takes about as long as one bulk pass that rules some out."""


class Draft:
    """A solution under construction."""

    def __init__(self, problem: Problem, memberships: Memberships | None = None) -> None:
        self.cost, self.left = problem.cost, problem.budget
        self.feasible = problem.constraint.grow()
        if memberships is not None:
            self.feasible = Ledger(problem, memberships, self.feasible)
        self.solution: list[int] = []

    def add_each(self, elements: list[int]) -> list[int]:
        """Add each element that fits, and return the places of those in the list."""
        cost, left, places = self.cost, self.left, []
        can_add, add = self.feasible.can_add, self.feasible.add
        for place, element in enumerate(elements):
            if cost[element] <= left and can_add(element):
                add(element)
                left -= cost[element]
                places.append(place)
        self.left = left
        self.solution += map(elements.__getitem__, places)
        return places

    def take(self, core: Core, columns: Ints) -> Flags:
        """Add each of a core's columns that fits, and say which did."""
        chosen = np.zeros(len(core.columns), bool)
        chosen[columns[self.add_each(core.columns[columns].tolist())]] = True
        return chosen

    def may_take(self, core: Core, chosen: Flags) -> Flags:
        """Rule out in bulk the columns that a full row or the budget shuts out."""
        is_full = (core.room(chosen) <= 0) & ~core.is_demand
        shut_out = core.transposed @ is_full.astype(float) > 0
        too_dear = core.cost.floats > core.cost.as_float(self.left) * (1 + 1e-9)
        return ~(chosen | shut_out | too_dear)  # type: ignore[no-any-return]

    def fill(self, core: Core, order: Ints) -> Flags:
        """`take`, in chunks with `may_take` between them."""
        chosen, size = np.zeros(len(core.columns), bool), max(_CHUNK, len(order) // 20)
        while len(order):
            chosen |= self.take(core, order[:size])
            if len(order := order[size:]):
                checkpoint()
                order = order[self.may_take(core, chosen)[order]]
        return chosen


class Offers:
    """What a heuristic may do with the best solution so far: read it, and try to beat it."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self.problem, self.gap = incumbent, incumbent.problem, incumbent.gap

    @cached_property
    def _memberships(self) -> Memberships | None:
        return Memberships(self.problem) if self.problem.limits or self.problem.demands else None

    @property
    def profit(self) -> int:
        return self._incumbent.profit

    @property
    def cutoff(self) -> int:
        return self._incumbent.cutoff

    def best_in(self, core: Core) -> Flags | None:
        """The best solution as columns of a core, if it lies in that core."""
        best = np.array(self._incumbent.chosen, np.int64)
        chosen = np.isin(core.columns, best)
        is_inside = np.isin(core.taken, best).all() and len(core.taken) + chosen.sum() == len(best)
        return chosen if self._incumbent.found and is_inside else None

    def offer(self, core: Core, chosen: Flags) -> bool:
        """Say whether these columns complete a solution, and keep it if it is the best."""
        return self._incumbent.consider(core.elements(chosen))

    @contextmanager
    def drafting(self, core: Core) -> Iterator[Draft]:
        """Build a solution on what the core has taken. It counts even if the run is stopped."""
        draft = Draft(self.problem, self._memberships)
        draft.add_each(core.taken.tolist())
        try:
            yield draft
        finally:
            if self.problem.meets_demands(draft.solution):
                self._incumbent.offer(draft.solution)

    def fill(self, core: Core, order: Ints) -> Flags:
        with self.drafting(core) as draft:
            return draft.fill(core, order)

    def offer_neighbours(self, core: Core, x: Floats, fractional: Flags) -> None:
        """An LP's point mostly lies between two feasible sets, one of them within the budget."""
        for chosen in (x > 0.5, (x > 0.5) ^ fractional):
            if (
                core.gained + core.profit.total(chosen) > self.profit
                and core.cost.total(chosen) <= core.budget
                and core.room(chosen).min(initial=0) >= 0
            ):
                self.offer(core, chosen)

    def round(self, core: Core, x: Floats, reduced: Floats) -> Flags:
        """Fill by x, and where that ties by reduced profit."""
        return self.fill(core, np.argsort(-(np.round(x, 4) * 1e9 + np.clip(reduced, -1e4, 1e4))))
