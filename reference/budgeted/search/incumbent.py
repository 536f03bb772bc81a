"""The best solution so far. Heuristics propose; the constraint itself and integers accept."""

from fractions import Fraction

import numpy as np

from budgeted.constraints.rows import Flags, Floats, Ints
from budgeted.problem import Problem
from budgeted.relaxation.core import Core
from budgeted.stopping import checkpoint

_CHUNK = 1000


class Incumbent:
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

    def fill(self, core: Core, order: Ints) -> Flags:
        """Take the core's columns greedily in this order, offer the result, and return it.

        Between chunks, the columns that a full row or the budget shuts out are dropped in bulk.
        """
        grown, cost = self.problem.constraint.grow(), self.problem.cost
        left, solution = self.problem.budget, []

        def take(elements: list[int]) -> list[int]:
            nonlocal left
            places = []
            for place, element in enumerate(elements):
                if cost[element] <= left and grown.can_add(element):
                    grown.add(element)
                    left -= cost[element]
                    solution.append(element)
                    places.append(place)
            return places

        take(core.taken.tolist())
        chosen, size = np.zeros(len(core.columns), bool), max(_CHUNK, len(order) // 50)
        while len(order):
            chunk, order = order[:size], order[size:]
            chosen[chunk[take(core.columns[chunk].tolist())]] = True
            if len(order):
                shut_out = core.transposed @ (core.room(chosen) <= 0).astype(float) > 0
                shut_out |= core.cost.floats > core.cost.as_float(left) * (1 + 1e-9)
                order = order[~shut_out[order]]
                self._keep(solution[:])
                checkpoint()
        self._keep(solution)
        return chosen

    def round(self, core: Core, x: Floats, reduced: Floats) -> Flags:
        """Fill by x, and where that ties by reduced profit."""
        return self.fill(core, np.argsort(-(np.round(x, 4) * 1e9 + np.clip(reduced, -1e4, 1e4))))
