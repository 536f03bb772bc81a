"""Rank cuts x(A) ≤ rank(A), for matroids that have no short list of rows.

Floats only choose A here: the rank comes from the matroid. A dependent 0/1 point always gets
a cut.
"""

import numpy as np

from budgeted.constraints.graphic import Graphic
from budgeted.constraints.laminar import Laminar
from budgeted.constraints.linear import Linear
from budgeted.constraints.matroid import Matroid, Minor
from budgeted.constraints.polytopes.flats import flats_of
from budgeted.constraints.polytopes.forest_cuts import forest_cuts
from budgeted.constraints.polytopes.hall_cuts import hall_cuts, slot_matrix
from budgeted.constraints.polytopes.rows import VIOLATION, Cut, Floats, Ints, Rows, rank_rows
from budgeted.constraints.transversal import Transversal
from budgeted.runtime.stopping import checkpoint

_MOST_CLOSURES = 8
"""Each closure costs a query per element, so a round takes only the most broken sets."""
_MOST_LEVELS = 60
"""A chain of flats can have as many entries as rank times elements. A round takes this many."""
ENTRIES_PER_ELEMENT = 10
"""Likewise for a forest of flats: its small ones get so many entries, and its large ones too."""


class RankCuts:
    def __init__(self, matroid: Matroid, which: int, size: int) -> None:
        self.which, self.size = which, size
        self.taken: list[int] = []
        while isinstance(matroid, Minor):
            self.taken += sorted(matroid.taken)
            matroid = matroid.whole
        self.matroid = matroid
        self.is_needed = not isinstance(matroid, Laminar)
        self.has_quick_circuits = isinstance(matroid, Graphic | Transversal | Linear)
        self.ends: Ints | None = None
        if isinstance(matroid, Graphic):
            self.ends = np.array([matroid.graph.tails, matroid.graph.heads], np.int64)
        self.wants = slot_matrix(matroid) if isinstance(matroid, Transversal) else None

    def cuts(self, support: Ints, x: Floats, alive: Ints) -> list[Rows]:
        """Rows that the point breaks, each widened to the elements of `alive` that it spans."""
        if self.taken:
            support, alive = np.append(support, self.taken), np.append(alive, self.taken)
            x = np.append(x, np.ones(len(self.taken)))
        order = np.argsort(-x, kind="stable")
        support, x = support[order], x[order]
        if self.ends is not None:
            found = forest_cuts(self.ends, support, x, alive)
        elif self.wants is not None:
            found = hall_cuts(self.wants, support, x, alive)
        else:
            found = _by_circuits(self.matroid, support.tolist(), x.tolist(), alive.tolist())
        return self._rows(found)

    def greedy_cuts(self, by_weight: Ints, x: Floats) -> list[Rows]:
        """The broken rows among those that prove greedy optimal for this order.

        Cuts found from x alone can take thousands of rounds to come upon them.
        """
        order, x = np.append(self.taken, by_weight).astype(int), np.append([1] * len(self.taken), x)
        find = _broken_flats if self.has_quick_circuits else _broken_prefixes
        return self._rows(find(self.matroid, order, x))

    def _rows(self, found: list[Cut]) -> list[Rows]:
        if not found:
            return []
        rows = rank_rows(self.which, self.size, *zip(*found, strict=True))
        return [rows.given(self.taken) if self.taken else rows]


def _broken_flats(matroid: Matroid, order: Ints, x: Floats) -> list[Cut]:
    flats = flats_of(matroid, order.tolist())
    rank, size = flats.ranks(), flats.totals(np.ones(len(order)))
    broken = np.flatnonzero(flats.totals(x) > rank + VIOLATION)
    broken = broken[np.argsort(size[broken], kind="stable")]
    entries, most = np.cumsum(size[broken]), ENTRIES_PER_ELEMENT * len(order)
    small, large = broken[entries <= most], broken[entries > most]
    kept = np.append(small, large[:: -1 - int(size[large].sum() // (most + 1))]).tolist()
    places = flats.places(kept)
    return [(order[p].tolist(), int(rank[node])) for node, p in zip(kept, places, strict=True)]


def _broken_prefixes(matroid: Matroid, order: Ints, x: Floats) -> list[Cut]:
    """Whole flats, which take one query for each element."""
    grown, places = matroid.grow(), []
    for place, element in enumerate(order.tolist()):
        if grown.can_add(element):
            grown.add(element)
            places.append(place)
    levels = np.unique(np.linspace(0, len(places), _MOST_LEVELS).astype(int)[1:]).tolist()
    reach, stops = np.cumsum(np.append(0, x)), [*places, len(order)]
    broken = [rank for rank in levels if reach[stops[rank]] > rank + VIOLATION]
    return [(order[: stops[rank]].tolist(), rank) for rank in broken]


def _by_circuits(
    matroid: Matroid, support: list[int], x: list[float], alive: list[int]
) -> list[Cut]:
    """Run greedy from the largest x. Try each circuit, and each union of circuits that meet."""
    value = dict(zip(support, x, strict=True))
    grown = matroid.grow()
    block: dict[int, tuple[frozenset[int], float]] = {}
    excess: dict[frozenset[int], float] = {}
    for element in support:
        checkpoint()
        if grown.can_add(element):
            grown.add(element)
            block[element] = frozenset([element]), value[element] - 1
            continue
        circuit = frozenset(grown.circuit(element))
        alone = sum(value[e] - 1 for e in sorted(circuit))
        excess[circuit] = excess.get(circuit, alone) + value[element]
        parts = dict(block[e] for e in sorted(circuit))
        basis = frozenset().union(*parts)
        excess[basis] = sum(parts.values()) + value[element]
        block.update(dict.fromkeys(basis, (basis, excess[basis])))
    broken = sorted((b for b in excess if excess[b] > VIOLATION), key=lambda b: -excess[b])
    return [(closure(matroid, sorted(b), alive), len(b)) for b in broken[:_MOST_CLOSURES]]


def closure(matroid: Matroid, independent: list[int], among: list[int]) -> list[int]:
    """The independent set and the elements of `among` that it spans."""
    grown, inside = matroid.holding(independent), set(independent)
    return independent + [e for e in among if e not in inside and not grown.can_add(e)]
