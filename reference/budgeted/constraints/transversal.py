"""Transversal matroids: a set is independent if its elements can take distinct slots."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from budgeted.constraints.matroid import Independent, Matroid
from budgeted.runtime.stopping import checkpoint


@dataclass(frozen=True, eq=False)
class Transversal(Matroid):
    neighbors: Sequence[Sequence[int]]
    """The slots that each element may take, as positions in `slots`."""
    slots: Sequence[Hashable]

    def grow(self) -> Independent:
        return _Assignment(self.neighbors)


class _Assignment:
    def __init__(self, neighbors: Sequence[Sequence[int]]) -> None:
        self.neighbors = neighbors
        self.holder: dict[int, int] = {}
        self.slot_of: dict[int, int] = {}
        # A failed search has only met slots that can never be freed.
        self.stuck: set[int] = set()

    def _search(self, element: int, avoid: set[int]) -> tuple[int | None, dict[int, int]]:
        """A free slot on an alternating path from `element`, and who reached each slot."""
        checkpoint()
        reached_by: dict[int, int] = {}
        queue = [element]
        for current in queue:
            for slot in self.neighbors[current]:
                if slot not in reached_by and slot not in avoid:
                    reached_by[slot] = current
                    if slot not in self.holder:
                        return slot, reached_by
                    queue.append(self.holder[slot])
        return None, reached_by

    def can_add(self, element: int) -> bool:
        free, reached_by = self._search(element, self.stuck)
        if free is None:
            self.stuck.update(reached_by)
        return free is not None

    def add(self, element: int) -> None:
        slot, reached_by = self._search(element, self.stuck)
        while slot is not None:
            mover = reached_by[slot]
            vacated = self.slot_of.get(mover)
            self.holder[slot], self.slot_of[mover] = mover, slot
            slot = vacated

    def circuit(self, element: int) -> list[int]:
        return [self.holder[slot] for slot in self._search(element, set())[1]]
