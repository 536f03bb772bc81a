"""Rank cuts x(A) ≤ rank(A), for matroids that have no short list of rows.

Floats only choose A here: the rank comes from the matroid. A dependent 0/1 point always gets
a cut.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from budgeted.constraints.graphic import Graphic
from budgeted.constraints.laminar import Laminar
from budgeted.constraints.matroid import Matroid, Minor
from budgeted.constraints.polytopes.rows import VIOLATION, Floats, Ints, Rows, rank_rows
from budgeted.runtime.stopping import checkpoint

Cut: TypeAlias = tuple[list[int], int]
_MOST_CLOSURES = 8
"""Each closure costs a query per element, so a round takes only the most broken sets."""
_MOST_LEVELS = 60
_LARGEST_EXACT = 1500
"""Forests are separated exactly while the point has at most this many edges."""


class RankCuts:
    def __init__(self, matroid: Matroid, which: int, size: int) -> None:
        self.which, self.size = which, size
        self.taken: list[int] = []
        while isinstance(matroid, Minor):
            self.taken += sorted(matroid.taken)
            matroid = matroid.whole
        self.matroid = matroid
        self.is_needed = not isinstance(matroid, Laminar)
        self.ends: Ints | None = None
        if isinstance(matroid, Graphic):
            self.ends = np.array([matroid.graph.tails, matroid.graph.heads], np.int64)

    def cuts(self, support: Ints, x: Floats, alive: Ints) -> list[Rows]:
        """Rows that the point breaks, each widened to the elements of `alive` that it spans."""
        if self.taken:
            support, alive = np.append(support, self.taken), np.append(alive, self.taken)
            x = np.append(x, np.ones(len(self.taken)))
        order = np.argsort(-x, kind="stable")
        support, x = support[order], x[order]
        if self.ends is None:
            found = _by_circuits(self.matroid, support.tolist(), x.tolist(), alive.tolist())
        else:
            found = _forest_cuts(self.ends, support, x, alive)
        return self._rows(found)

    def greedy_cuts(self, by_weight: Ints, x: Floats) -> list[Rows]:
        """The broken rows among those that prove greedy optimal for this order.

        Cuts found from x alone can take thousands of rounds to come upon them.
        """
        order, x = np.append(self.taken, by_weight).astype(int), np.append([1] * len(self.taken), x)
        grown, places = self.matroid.grow(), []
        for place, element in enumerate(order.tolist()):
            if grown.can_add(element):
                grown.add(element)
                places.append(place)
        levels = np.unique(np.linspace(0, len(places), _MOST_LEVELS).astype(int)[1:]).tolist()
        if self.ends is not None:
            return self._rows(_kruskal_cuts(self.ends, order, x, places, levels))
        reach, stops = np.cumsum(np.append(0, x)), [*places, len(order)]
        broken = [rank for rank in levels if reach[stops[rank]] > rank + VIOLATION]
        return self._rows([(order[: stops[rank]].tolist(), rank) for rank in broken])

    def _rows(self, found: list[Cut]) -> list[Rows]:
        if not found:
            return []
        rows = rank_rows(self.which, self.size, *zip(*found, strict=True))
        return [rows.given(self.taken) if self.taken else rows]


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


def _forest_cuts(ends: Ints, support: Ints, x: Floats, alive: Ints) -> list[Cut]:
    """x(E[U]) ≤ |U| − 1."""
    tails, heads = ends[:, support]
    vertices = int(ends[:, alive].max(initial=0)) + 1
    if len(support) > _LARGEST_EXACT:
        labelings = _dense_components(tails, heads, x, vertices)
    else:
        labelings = _overfull_sets(tails.tolist(), heads.tolist(), x.tolist(), vertices)
    return _spanned(ends, labelings, alive)


def _kruskal_cuts(
    ends: Ints, order: Ints, x: Floats, places: list[int], levels: list[int]
) -> list[Cut]:
    """The overfull components of Kruskal's forest at each of these sizes."""
    vertices = int(ends[:, order].max(initial=0)) + 1
    forest, support = ends[:, order[places]], ends[:, order[x > 0]]
    labelings, seen = [], set()
    for size in levels:
        checkpoint()
        label = _overfull_components(forest[:, :size], support, x[x > 0], vertices)
        inside = np.flatnonzero(label >= 0)
        _, first, group, count = np.unique(label[inside], True, True, True)
        keys = list(zip(inside[first].tolist(), count.tolist(), strict=True))
        label[inside[np.array([key in seen for key in keys], bool)[group]]] = -1
        seen.update(keys)
        labelings.append(label)
    return _spanned(ends, labelings, order)


def _spanned(ends: Ints, labelings: Iterable[Ints], alive: Ints) -> list[Cut]:
    """For each set of vertices that share a label ≥ 0, its edges and their rank."""
    found: list[Cut] = []
    for label in (label for label in labelings if label.max() >= 0):
        first, second = label[ends[:, alive]]
        inside = np.flatnonzero((first == second) & (first >= 0))
        inside = inside[np.argsort(first[inside], kind="stable")]
        labels, starts = np.unique(first[inside], return_index=True)
        ranks = np.bincount(label[label >= 0])[labels] - 1
        members = (part.tolist() for part in np.split(alive[inside], starts)[1:])
        found += zip(members, ranks.tolist(), strict=True)
    return found


def _overfull_sets(
    tails: list[int], heads: list[int], x: list[float], vertices: int
) -> Iterator[Ints]:
    """Exact separation, by a pebble game in fractions. Each set is labelled 0, the rest −1.

    Every vertex can carry a load of 1, and each edge is shared out between its ends. An edge
    fits if its ends can be relieved until 1 + x is spare. If not, the vertices reached in trying
    carry only each other's edges and have less than that to spare: they are overfull.
    """
    spare: defaultdict[int, float] = defaultdict(lambda: 1.0)
    load: defaultdict[int, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))
    seen = set()
    for u, v, amount in zip(tails, heads, x, strict=True):
        while (missing := 1 + amount - spare[u] - spare[v]) > 1e-9:
            came_from, queue = {u: u, v: v}, [u, v]
            for at in queue:
                if spare[at] > 1e-10 and at != u and at != v:
                    break
                for other, share in load[at].items():
                    if share > 1e-10 and other not in came_from:
                        came_from[other] = at
                        queue.append(other)
            else:
                if missing > VIOLATION and frozenset(queue) not in seen:
                    seen.add(frozenset(queue))
                    label = np.full(vertices, -1)
                    label[queue] = 0
                    yield label
                amount -= missing
                break
            path = [at]
            while came_from[path[-1]] != path[-1]:
                path.append(came_from[path[-1]])
            arcs = list(zip(path[1:], path, strict=False))
            moved = min(spare[at], *(load[a][b] for a, b in arcs))
            spare[at] -= moved
            spare[path[-1]] += moved
            for a, b in arcs:
                load[a][b] -= moved
                load[b][a] += moved
        for a, b in ((v, u), (u, v)):
            share = min(spare[a], amount)
            spare[a] -= share
            load[a][b] += share
            amount -= share


def _dense_components(tails: Ints, heads: Ints, x: Floats, vertices: int) -> Iterator[Ints]:
    """For large points: the overfull components, once vertices of degree ≤ 1 are peeled off."""
    while len(x):
        degree = np.bincount(tails, x, vertices) + np.bincount(heads, x, vertices)
        kept = (degree[tails] > 1 + VIOLATION) & (degree[heads] > 1 + VIOLATION)
        if kept.all():
            break
        tails, heads, x = tails[kept], heads[kept], x[kept]
    edges = np.array([tails, heads])
    yield _overfull_components(edges, edges, x, vertices)


def components(links: Ints, vertices: int) -> Ints:
    """Label each vertex by its connected component."""
    graph = csr_array((np.ones(links.shape[1]), tuple(links)), (vertices, vertices))
    return connected_components(graph, directed=False)[1]  # type: ignore[no-any-return]


def _overfull_components(links: Ints, support: Ints, x: Floats, vertices: int) -> Ints:
    label = components(links, vertices)
    first, second = label[support]
    size = np.bincount(label)
    excess = np.bincount(first, x * (first == second), len(size)) - size + 1
    return np.where(excess[label] > VIOLATION, label, -1)
