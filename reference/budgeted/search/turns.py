"""Sharing the work between sweeps and branching, by counting steps.

Neither is better throughout, and nothing cheap tells which will win. So they take turns, and the
first to close a region closes it for both. A step is about the time of one state of a sweep.
"""

import heapq
from itertools import count

from budgeted.search.proof.tree import Node
from budgeted.search.sweeping import Sweeper

_AT_ONCE = 3
"""Sweeps under way hold their states. These serve the whole, and each side of a split."""


class Turns:
    def __init__(self) -> None:
        self.credit = 0
        """The steps that sweeps may take before branching has its turn."""
        self.sweeps = self.steps = 0
        self._active: list[Sweeper] = []
        self._waiting: list[tuple[int, int, Sweeper]] = []
        self._ticket = count()
        self._nodes: set[Node] = set()

    def has(self, node: Node) -> bool:
        return node in self._nodes

    def add(self, sweeper: Sweeper) -> None:
        self._nodes.add(sweeper.node)
        heapq.heappush(self._waiting, (-sweeper.node.value, next(self._ticket), sweeper))

    def advance(self, cutoff: int) -> bool:
        """Spend the credit. Return early, with True, when a sweep has lowered a bound."""
        while self.credit > 0:
            self._active = [sweeper for sweeper in self._active if sweeper.node.value > cutoff]
            while len(self._active) < _AT_ONCE and self._waiting:
                if (sweeper := heapq.heappop(self._waiting)[2]).node.value > cutoff:
                    self._active.append(sweeper)
            if not self._active:
                return False
            sweeper = min(self._active, key=lambda sweeper: sweeper.steps << sweeper.failures)
            value, sweeps = sweeper.node.value, sweeper.sweeps
            if (steps := next(sweeper.work, None)) is None:
                self._active.remove(sweeper)
            else:
                sweeper.steps += steps
                self.credit, self.steps = self.credit - steps, self.steps + steps
            self.sweeps += sweeper.sweeps - sweeps
            if steps is None or sweeper.node.value < value:
                return True
        return False
