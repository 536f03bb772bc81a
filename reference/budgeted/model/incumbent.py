"""The best solution and bound of a run so far: what is left when the run is stopped."""

import math
from collections.abc import Collection
from contextlib import suppress
from fractions import Fraction

from budgeted.lagrangian.weights import by_density, knapsack_bound
from budgeted.outcome import Progress
from budgeted.problem import Problem
from budgeted.stopping import Stopped


class Incumbent:
    """Starts from the empty solution, and from the sum of all profits as its bound on OPT."""

    def __init__(self, problem: Problem, progress: Progress | None = None) -> None:
        self.problem, self.progress = problem, progress
        self.chosen: list[int] = []
        self.profit = 0
        self.bound = problem.profit_of(problem.elements)

    def offer(self, solution: Collection[int]) -> None:
        profit = self.problem.profit_of(solution)
        if profit > self.profit:
            self.chosen, self.profit = sorted(solution), profit
            self._report()

    def tighten(self, bound: Fraction | int) -> None:
        """Profits are integers, so a bound may be rounded down."""
        if math.floor(bound) < self.bound:
            self.bound = math.floor(bound)
            self._report()

    def rescue(self, size_limit: int | None = None) -> None:
        """For a stopped run, which may have nothing yet: a greedy solution and a knapsack bound."""
        problem = self.problem
        order = by_density(problem)
        self.offer(order[:1][:size_limit])
        with suppress(Stopped):
            self.offer(problem.fill(order)[:size_limit])
        self.tighten(knapsack_bound(problem, order))

    def _report(self) -> None:
        if self.progress is not None:
            self.progress(self.profit, self.bound)
