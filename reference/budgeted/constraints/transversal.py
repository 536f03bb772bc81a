"""Transversal matroids: a set is independent if its elements can take distinct slots."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

from budgeted.constraints.matroid import Independent, Matroid
from budgeted.runtime.stopping import checkpoint


@dataclass(frozen=True, eq=False)
class Transversal(Matroid):
    neighbors: Sequence[Sequence[int]]
    """The slots that each element may take, as positions in `slots`."""
    slots: Sequence[Hashable]

    def grow(self) -> Independent:
        return Assignment(self.neighbors)

    def without_loops(self, elements: Iterable[int]) -> list[int]:
        return [e for e in elements if self.neighbors[e]]


class Assignment:
    """An independent set, with the member that holds each slot."""

    def __init__(self, neighbors: Sequence[Sequence[int]]) -> None:
        self.neighbors = neighbors
        self.holder: dict[int, int] = {}
        self.slot_of: dict[int, int] = {}
        # A failed search has only met slots that can never be freed.
        self.stuck: set[int] = set()
        self.found: tuple[int, int | None, dict[int, int]] | None = None
        """The last search that succeeded, which `add` mostly asks for next."""

    def _search(self, element: int, avoid: set[int]) -> tuple[int | None, dict[int, int]]:
        """A free slot on an alternating path from `element`, and who reached each slot."""
        checkpoint()
        neighbors, holder = self.neighbors, self.holder
        reached_by: dict[int, int] = {}
        queue = [element]
        for current in queue:
            for slot in neighbors[current]:
                if slot not in reached_by and slot not in avoid:
                    reached_by[slot] = current
                    if slot not in holder:
                        return slot, reached_by
                    queue.append(holder[slot])
        return None, reached_by

    def can_add(self, element: int) -> bool:
        if self.stuck.issuperset(self.neighbors[element]):
            return False
        free, reached_by = self._search(element, self.stuck)
        if free is None:
            self.stuck.update(reached_by)
        else:
            self.found = element, free, reached_by
        return free is not None

    def add(self, element: int) -> None:
        if self.found is None or self.found[0] != element:
            self.found = element, *self._search(element, self.stuck)
        _, slot, reached_by = self.found
        self.found = None
        while slot is not None:
            mover = reached_by[slot]
            vacated = self.slot_of.get(mover)
            self.holder[slot], self.slot_of[mover] = mover, slot
            slot = vacated

    def circuit(self, element: int) -> list[int]:
        return [self.holder[slot] for slot in self._search(element, set())[1]]
