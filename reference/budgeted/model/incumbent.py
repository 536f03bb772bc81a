"""The best solution and bound of a run so far: what is left when the run is stopped."""

import math
from collections.abc import Collection
from fractions import Fraction

from budgeted.model.outcome import Progress
from budgeted.model.problem import Problem


class Incumbent:
    """Starts from the empty set, and from the sum of all positive profits as its bound on OPT.

    Where the empty set misses a demand, `found` is false and `profit` is below every solution's.
    """

    def __init__(
        self, problem: Problem, progress: Progress | None = None, gap: Fraction = Fraction(0)
    ) -> None:
        self.problem, self.progress, self.gap = problem, progress, gap
        self.chosen: list[int] = []
        self.found = problem.meets_demands(())
        self.profit = 0 if self.found else problem.least_profit() - 1
        self.bound = sum(filter((0).__lt__, map(problem.profit.__getitem__, problem.elements)))

    @property
    def cutoff(self) -> int:
        """The largest bound that is within the gap: bound − profit ≤ gap·|bound|."""
        if not (self.gap and self.found):
            return self.profit
        return self.profit // (1 - self.gap if self.profit >= 0 else 1 + self.gap)

    def consider(self, chosen: Collection[int]) -> bool:
        """Say whether these elements are a solution, and offer them if so."""
        if is_solution := self.problem.is_solution(chosen):
            self.offer(chosen)
        return is_solution

    def offer(self, solution: Collection[int]) -> None:
        profit = self.problem.profit_of(solution)
        if profit > self.profit:
            self.chosen, self.profit, self.found = sorted(solution), profit, True
            self._report()

    def tighten(self, bound: Fraction | int) -> None:
        """Profits are integers, so a bound may be rounded down."""
        if math.floor(bound) < self.bound:
            self.bound = math.floor(bound)
            self._report()

    def _report(self) -> None:
        if self.progress is not None and self.found:
            self.progress(self.profit, self.bound)
