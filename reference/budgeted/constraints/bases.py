"""Matroids given by the list of their bases."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from budgeted.constraints.matroid import Independent, Matroid, QueriedSet


@dataclass(frozen=True, eq=False)
class Bases(Matroid):
    bases: Sequence[Sequence[int]]

    @cached_property
    def _holders(self) -> dict[int, int]:
        """For each element, the bases that hold it, as a bit mask."""
        holders: defaultdict[int, int] = defaultdict(int)
        for i, basis in enumerate(self.bases):
            for element in basis:
                holders[element] |= 1 << i
        return dict(holders)

    def is_independent(self, elements: Collection[int]) -> bool:
        candidates = -1
        for element in elements:
            candidates &= self._holders.get(element, 0)
        return candidates != 0

    def grow(self) -> Independent:
        return QueriedSet(self.is_independent)

    def failed_exchange(self) -> tuple[int, int, int] | None:
        """Bases A, B (as positions) and x ∈ A with no y ∈ B such that A − x + y is a basis.

        None means that equally large bases form a matroid.
        """
        served: defaultdict[frozenset[int], int] = defaultdict(int)
        origin: dict[frozenset[int], tuple[int, int]] = {}
        for i, basis in enumerate(map(frozenset, self.bases)):
            for element in sorted(basis):
                rest = basis - {element}
                served[rest] |= self._holders[element]
                origin.setdefault(rest, (i, element))
        everyone = (1 << len(self.bases)) - 1
        for rest, mask in served.items():
            if mask != everyone:
                first, element = origin[rest]
                return first, (everyone ^ mask).bit_length() - 1, element
        return None
