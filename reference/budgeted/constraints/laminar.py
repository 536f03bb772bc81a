"""Laminar matroids, with partition and uniform matroids as special cases."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from budgeted.constraints.matroid import Independent, Matroid

NO_BLOCK = -1


class CrossingBlocks(ValueError):
    """Two blocks share an element where the kind of matroid forbids it."""

    def __init__(self, first: int, second: int, element: int) -> None:
        super().__init__(first, second, element)
        self.first, self.second, self.element = first, second, element


@dataclass(frozen=True, eq=False)
class Laminar(Matroid):
    """At most `capacity[b]` elements from each block b. Blocks are disjoint or nested."""

    kind: Literal["uniform", "partition", "laminar"]
    blocks: Sequence[Sequence[int]]
    capacity: Sequence[int]
    home: Sequence[int]
    """Each element's smallest block, or NO_BLOCK."""
    parent: Sequence[int]
    """The smallest block around each block, or NO_BLOCK."""

    @classmethod
    def of(
        cls,
        kind: Literal["uniform", "partition", "laminar"],
        size: int,
        blocks: Sequence[Sequence[int]],
        capacity: Sequence[int],
    ) -> "Laminar":
        """Nest the blocks over `size` elements, or raise `CrossingBlocks`."""
        home, parent = [NO_BLOCK] * size, [NO_BLOCK] * len(blocks)
        placed = {NO_BLOCK: -1}
        for b in sorted(range(len(blocks)), key=lambda b: -len(blocks[b])):
            around = set(map(home.__getitem__, blocks[b])) or {NO_BLOCK}
            if len(around) > 1 or (kind == "partition" and around != {NO_BLOCK}):
                other = max(around, key=placed.__getitem__)
                shared = next(e for e in blocks[b] if home[e] == other)
                raise CrossingBlocks(min(b, other), max(b, other), shared)
            parent[b], placed[b] = around.pop(), len(placed)
            for element in blocks[b]:
                home[element] = b
        return cls(kind, blocks, capacity, home, parent)

    @classmethod
    def uniform(cls, size: int, rank: int) -> "Laminar":
        return cls("uniform", [range(size)], [rank], [0] * size, [NO_BLOCK])

    def grow(self) -> Independent:
        return _Counts(self)

    def without_loops(self, elements: Iterable[int]) -> list[int]:
        return super().without_loops(elements) if 0 in self.capacity else list(elements)


class _Counts:
    def __init__(self, matroid: Laminar) -> None:
        self.home, self.parent, self.capacity = matroid.home, matroid.parent, matroid.capacity
        self.inside: defaultdict[int, list[int]] = defaultdict(list)

    def _smallest_full_block(self, element: int) -> int:
        block = self.home[element]
        while block != NO_BLOCK and len(self.inside.get(block, ())) < self.capacity[block]:
            block = self.parent[block]
        return block

    def can_add(self, element: int) -> bool:
        return self._smallest_full_block(element) == NO_BLOCK

    def add(self, element: int) -> None:
        block = self.home[element]
        while block != NO_BLOCK:
            self.inside[block].append(element)
            block = self.parent[block]

    def circuit(self, element: int) -> list[int]:
        return list(self.inside[self._smallest_full_block(element)])
