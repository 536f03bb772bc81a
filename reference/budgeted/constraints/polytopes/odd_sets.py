"""Odd-set cuts for matchings and b-matchings.

For vertices U and edges F that leave U, x(E[U]) + x(F) ≤ ⌊(b(U) + |F|)/2⌋. Join every vertex to
an outside vertex by its unused capacity. With b(U) + |F| odd, a point breaks this row exactly
when the cut around U weighs less than 1, where an edge weighs 1 − x in F and x elsewhere
(Padberg and Rao). Floats only choose U and F here: the row is valid whatever they are.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array

from budgeted.constraints.matching import Matching
from budgeted.constraints.polytopes.components import components
from budgeted.constraints.polytopes.rows import VIOLATION, Effort, Floats, Ints, Rows, degree_rows
from budgeted.runtime.stopping import checkpoint

Links: TypeAlias = dict[int, dict[int, float]]
_OUTSIDE = -1
_LIGHT = 1 - 2 * VIOLATION
"""A cut that weighs less than this gives a row that is broken by VIOLATION."""
_SMALL = 15
"""A larger odd set of a rough point is mostly an accident of its noise."""
_LARGEST_MERGED = 1500
"""Merging runs in Python, so a point with more fractional edges is searched by components."""
_LARGEST_EXACT = 400
"""Minimum cuts are cubic, and computed only in components of at most this many vertices."""
_STRONG_LINKS = 0.35, 0.15
"""Components are taken of the edges above each: the halves of odd cycles, then their thirds too."""
_CLEARLY_LIGHT = 0.8
"""Components come by the thousand, so only those whose cut is below this are kept."""


class OddSets:
    def __init__(self, matching: Matching, degrees: Rows | None = None) -> None:
        degrees = degrees or degree_rows(matching, len(matching.graph.tails))
        self.incidence, self.capacity = degrees.matrix, degrees.limit
        self.ends = np.array([matching.graph.tails, matching.graph.heads], np.int64)
        self.plain = self.capacity.max(initial=0) <= 1

    def cuts(self, support: Ints, x: Floats, effort: Effort) -> list[Rows]:
        """Rows that the point breaks. A thorough search ends with minimum cuts, if need be."""
        in_f = np.zeros(len(x), bool) if self.plain else x > 0.5
        split = (x > VIOLATION) & (x < 1 - VIOLATION)
        if np.count_nonzero(split) < 2:
            return []
        ends, vertices = self.ends[:, support], len(self.capacity)
        slack = self.capacity.astype(float) - np.bincount(ends.ravel(), np.tile(x, 2), vertices)
        odd = (self.capacity + np.bincount(ends[:, in_f].ravel(), minlength=vertices)) % 2
        split &= (slack[ends] < _LIGHT).any(axis=0)
        tails, heads, weight = *ends[:, split], np.where(in_f, 1 - x, x)[split]
        if effort == "rough":
            sets = [s for s in _by_components(tails, heads, weight, slack, odd) if len(s) <= _SMALL]
        else:
            guess = _by_merging if len(weight) <= _LARGEST_MERGED else _by_components
            sets = list(guess(tails, heads, weight, slack, odd))
        if effort == "thorough" and not sets:
            sets = list(_by_minimum_cuts(tails, heads, weight, slack, odd))
        return self._rows(sets, support, x, support[in_f]) if sets else []

    def _rows(self, sets: list[list[int]], support: Ints, x: Floats, heavy: Ints) -> list[Rows]:
        vertices, size = self.incidence.shape
        inside = Rows.of(vertices, sets, [], lambda _: ()).matrix
        matrix = inside @ self.incidence
        leaves = (matrix.data == 1) & np.isin(matrix.indices, heavy)
        leaving = csr_array((leaves, matrix.indices, matrix.indptr), matrix.shape, copy=True)
        leaving.eliminate_zeros()
        matrix.data = ((matrix.data == 2) | leaves).astype(float)
        matrix.eliminate_zeros()
        total = inside.astype(np.int64) @ self.capacity + np.diff(leaving.indptr)
        point = np.zeros(size)
        point[support] = x
        kept = np.flatnonzero((total % 2 == 1) & (matrix @ point > total // 2 + VIOLATION))

        def reason(r: int) -> tuple[str, list[int], list[int]]:
            start, stop = leaving.indptr[kept[r] : kept[r] + 2]
            return "odd-set", sets[kept[r]], leaving.indices[start:stop].tolist()

        return [Rows(matrix[kept], total[kept] // 2, reason)] if len(kept) else []


def inside_rows(incidence: csr_array, sets: list[list[int]]) -> Rows:
    """x(E[U]) ≤ (|U| − 1)/2, for odd sets of vertices whose capacities are 1."""
    matrix = Rows.of(incidence.shape[0], sets, [], lambda _: ()).matrix @ incidence
    matrix.data = (matrix.data == 2).astype(float)
    matrix.eliminate_zeros()
    limit = np.array([len(inside) // 2 for inside in sets], np.int64)
    return Rows(matrix, limit, lambda r: ("odd-set", sets[r], []))


def _by_merging(
    tails: Ints, heads: Ints, weight: Floats, slack: Floats, odd: Ints
) -> Iterator[list[int]]:
    """Merge vertices along the heaviest edges first, and report each light odd group."""
    order = np.argsort(-weight, kind="stable")
    edges = list(zip(tails[order].tolist(), heads[order].tolist(), strict=True))
    links: Links = defaultdict(dict)
    for (u, v), w in zip(edges, weight[order].tolist(), strict=True):
        links[u][v] = links[v][u] = links[u].get(v, 0.0) + w
    met = list(links)
    unused = dict(zip(met, slack[met].tolist(), strict=True))
    parity = dict(zip(met, odd[met].tolist(), strict=True))
    cut = {v: unused[v] + sum(links[v].values()) for v in met}
    group = {v: [v] for v in met}
    for u, v in edges:
        large, small = group[u], group[v]
        if len(large) < len(small):
            large, small = small, large
        a, b = large[0], small[0]
        if a == b or unused[a] + unused[b] >= _LIGHT:
            continue
        between = sum(w for s in small for t, w in links[s].items() if group[t] is large)
        cut[a] += cut[b] - 2 * between
        unused[a] += unused[b]
        parity[a] ^= parity[b]
        large += small
        for vertex in small:
            group[vertex] = large
        if parity[a] and cut[a] < _LIGHT:
            yield list(large)


def _by_components(
    tails: Ints, heads: Ints, weight: Floats, slack: Floats, odd: Ints
) -> Iterator[list[int]]:
    """For large points: the light odd components of the edges that are far from 0 and 1."""
    ends, seen = np.array([tails, heads]), np.zeros(len(slack), bool)
    for least in _STRONG_LINKS:
        label = components(ends[:, weight > least], len(slack))
        first, second = label[ends]
        leaving, size = weight * (first != second), np.bincount(label)
        cut = np.bincount(label, np.maximum(slack, 0))
        cut += np.bincount(first, leaving, len(size)) + np.bincount(second, leaving, len(size))
        is_new = np.bincount(label, ~seen) > 0
        good = (size > 2) & (np.bincount(label, odd) % 2 == 1) & (cut < _CLEARLY_LIGHT) & is_new
        seen |= good[label]
        inside = np.flatnonzero(good[label])
        grouped = iter(inside[np.argsort(label[inside], kind="stable")].tolist())
        yield from (list(islice(grouped, count)) for count in size[good].tolist())


def _by_minimum_cuts(
    tails: Ints, heads: Ints, weight: Floats, slack: Floats, odd: Ints
) -> Iterator[list[int]]:
    """The lightest odd cut of a component is one of its Gomory–Hu tree's cuts."""
    component = components(np.array([tails, heads]), len(slack))[tails]
    for label in np.flatnonzero(np.bincount(component) > 3):
        here = component == label
        links: Links = defaultdict(dict)
        for u, v, w in zip(*(a[here].tolist() for a in (tails, heads, weight)), strict=True):
            links[u][v] = links[v][u] = links[u].get(v, 0.0) + w
        if len(links) > _LARGEST_EXACT:
            continue
        vertices = list(links)
        for v in vertices:
            if slack[v] > VIOLATION:
                links[v][_OUTSIDE] = links[_OUTSIDE][v] = float(slack[v])
        for side in _light_cuts(links):
            inside = sorted(links.keys() - side if _OUTSIDE in side else side)
            if len(inside) > 1 and odd[inside].sum() % 2:
                yield inside


def _light_cuts(links: Links) -> Iterator[set[int]]:
    """The cuts of Gusfield's method that weigh less than 1."""
    root, *others = links
    parent = dict.fromkeys(others, root)
    for source in others:
        checkpoint()
        sink = parent[source]
        side = _side_of_light_cut(links, source, sink)
        if side is not None:
            parent.update((v, source) for v in side if v != source and parent.get(v) == sink)
            yield side


def _side_of_light_cut(links: Links, source: int, sink: int) -> set[int] | None:
    """Augment until a whole unit flows. A library's set-up would cost more than these few paths."""
    flow: defaultdict[tuple[int, int], float] = defaultdict(float)
    total = 0.0
    while total < _LIGHT:
        came_from, queue = {source: source}, [source]
        for u in queue:
            for v, w in links[u].items():
                if v not in came_from and w - flow[u, v] > 1e-9:
                    came_from[v] = u
                    queue.append(v)
            if sink in came_from:
                break
        else:
            return set(queue)
        path, v = [], sink
        while v != source:
            path.append((came_from[v], v))
            v = came_from[v]
        amount = min(links[u][v] - flow[u, v] for u, v in path)
        for u, v in path:
            flow[u, v] += amount
            flow[v, u] -= amount
        total += amount
    return None
