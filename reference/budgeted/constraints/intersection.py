"""The matroid intersection constraint, for any number of matroids."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from budgeted.constraints.matroid import Growing, Matroid


@dataclass(frozen=True, eq=False)
class Intersection:
    """A set is feasible if it is independent in every matroid. With none, every set is."""

    matroids: tuple[Matroid, ...]

    def describe(self) -> str:
        count = len(self.matroids)
        return {0: "knapsack", 1: "1 matroid"}.get(count, f"{count} matroids")

    def is_feasible(self, elements: Collection[int]) -> bool:
        return all(matroid.is_independent(elements) for matroid in self.matroids)

    def without_loops(self, elements: Iterable[int]) -> list[int]:
        """The elements that are feasible on their own."""
        kept = list(elements)
        for matroid in self.matroids:
            kept = matroid.without_loops(kept)
        return kept

    def thin(self, elements: Collection[int]) -> "Intersection":
        """C / F, for a feasible set F."""
        return Intersection(tuple(matroid.thin(elements) for matroid in self.matroids))

    def grow(self) -> Growing:
        sets = [matroid.grow() for matroid in self.matroids]
        return sets[0] if len(sets) == 1 else _Common(sets)


class _Common:
    def __init__(self, sets: Sequence[Growing]) -> None:
        self.sets = sets

    def can_add(self, element: int) -> bool:
        for grown in self.sets:  # noqa: SIM110 (a generator here doubles the time of greedy runs)
            if not grown.can_add(element):
                return False
        return True

    def add(self, element: int) -> None:
        for grown in self.sets:
            grown.add(element)
