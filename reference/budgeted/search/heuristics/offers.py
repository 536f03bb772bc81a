"""The best solution so far. Heuristics propose; the constraint itself and integers accept."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Floats, Ints
from budgeted.model.problem import Problem
from budgeted.relaxation.core import Core
from budgeted.runtime.stopping import checkpoint

_CHUNK = 1000


class Draft:
    """A solution under construction."""

    def __init__(self, problem: Problem) -> None:
        self.cost, self.left = problem.cost, problem.budget
        self.feasible = problem.constraint.grow()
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
        shut_out = core.transposed @ (core.room(chosen) <= 0).astype(float) > 0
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
    def __init__(self, problem: Problem, gap: Fraction) -> None:
        self.problem, self.gap = problem, gap
        self.chosen: list[int] = []
        self.profit = 0
        self.cutoff = 0
        """A region whose bound is at most this cannot spoil profit ≥ (1 − gap)·bound."""

    def offer(self, core: Core, chosen: Flags) -> bool:
        """Say whether these columns complete a solution, and keep it if it is the best."""
        elements = [*core.taken.tolist(), *core.columns[chosen].tolist()]
        is_solution = self.problem.is_solution(elements)
        if is_solution:
            self._keep(elements)
        return is_solution

    def _keep(self, solution: list[int]) -> None:
        profit = self.problem.profit_of(solution)
        if profit > self.profit:
            self.chosen, self.profit, self.cutoff = solution, profit, profit // (1 - self.gap)

    @contextmanager
    def drafting(self, core: Core) -> Iterator[Draft]:
        """Build a solution on what the core has taken. It counts even if the run is stopped."""
        draft = Draft(self.problem)
        draft.add_each(core.taken.tolist())
        try:
            yield draft
        finally:
            self._keep(draft.solution)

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
