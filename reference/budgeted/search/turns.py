"""Sharing the work between sweeps and branching, by counting steps.

Neither is better throughout, and nothing cheap tells which will win. So they take turns, and the
first to close a region closes it for both. A step is about the time of one state of a sweep.
"""

from fractions import Fraction

from budgeted.search.proof.tree import Node
from budgeted.search.sweeping import Sweeper

_AT_ONCE = 3
"""Sweeps under way hold their states. These serve the whole, and each side of a split."""
_MOST_SAVED = 10_000_000
"""While there is nothing to sweep, no more than half a second of credit is saved up."""
_LEAST_SHARE = 16
"""However far branching has come, the sweep of the whole keeps one part in so many."""


class Turns:
    def __init__(self, share: Fraction) -> None:
        self.share = share
        """The steps of sweeps for each step of branching."""
        self.credit = 0
        """The steps that sweeps may take before branching has its turn."""
        self.sweeps = self.steps = 0
        self.sweepers: dict[Node, Sweeper | None] = {}
        """By the root of the region. One that has given up leaves None, not to start again."""
        self._active: list[Sweeper] = []
        self._waiting: dict[Node, Sweeper] = {}

    def earn(self, steps: int) -> None:
        self.credit += int(self.share * steps)

    def add(self, sweeper: Sweeper) -> None:
        self.sweepers[sweeper.node] = self._waiting[sweeper.node] = sweeper

    def end(self, node: Node) -> None:
        """Branching has finished this node's region."""
        self._waiting.pop(node, None)
        if (sweeper := self.sweepers.pop(node, None)) in self._active:
            self._active.remove(sweeper)

    def advance(self, cutoff: int, bound: int) -> bool:
        """Spend the credit. Return early, with True, when a sweep has lowered a bound."""
        while self.credit > 0:
            while len(self._active) < _AT_ONCE and self._waiting:
                self._active.append(self._waiting.pop(max(self._waiting, key=lambda n: n.value)))
            if not self._active:
                self.credit = min(self.credit, _MOST_SAVED)
                return False
            sweeper = min(self._active, key=lambda sweeper: _weighed(sweeper, cutoff, bound))
            value, sweeps, failures = sweeper.node.value, sweeper.sweeps, sweeper.failures
            if (steps := next(sweeper.work, None) if value > cutoff else None) is None:
                self._active.remove(sweeper)
                self.sweepers[sweeper.node] = None
            else:
                sweeper.steps += steps
                self.credit, self.steps = self.credit - steps, self.steps + steps
            if sweeper.failures > failures:  # that ends any head start
                self.credit = min(self.credit, 0)
            self.sweeps += sweeper.sweeps - sweeps
            if steps is None or sweeper.node.value < value:
                return True
        return False


def _weighed(sweeper: Sweeper, cutoff: int, bound: int) -> int:
    """Its steps count more if it has passed a limit, or has a wider gap than the tree has left."""
    behind = (sweeper.node.value - cutoff) // max(1, bound - cutoff)
    return (sweeper.steps << sweeper.failures) * max(1, min(_LEAST_SHARE, behind))
