"""The rank cuts of a graphic matroid: sets of vertices that hold too much of a point."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from budgeted.constraints.polytopes.components import components
from budgeted.constraints.polytopes.rows import VIOLATION, Cut, Floats, Ints

LARGEST_EXACT = 1500
"""The pebble game can take quadratic time, so a point with more edges gets a quicker guess."""
_CRUMB = 1e-10
"""A share of an edge below this is rounding error."""


def forest_cuts(ends: Ints, support: Ints, x: Floats, alive: Ints) -> list[Cut]:
    """x(E[U]) ≤ |U| − 1."""
    tails, heads = ends[:, support]
    vertices = int(ends[:, alive].max(initial=0)) + 1
    if len(support) > LARGEST_EXACT:
        labelings = _dense_components(tails, heads, x, vertices)
    else:
        labelings = _overfull_sets(tails.tolist(), heads.tolist(), x.tolist(), vertices)
    return _spanned(ends, labelings, alive)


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
        while (missing := 1 + amount - spare[u] - spare[v]) > 10 * _CRUMB:
            came_from, queue = {u: u, v: v}, [u, v]
            for at in queue:
                if spare[at] > _CRUMB and at != u and at != v:
                    break
                for other, share in load[at].items():
                    if share > _CRUMB and other not in came_from:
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


def _overfull_components(links: Ints, support: Ints, x: Floats, vertices: int) -> Ints:
    label = components(links, vertices)
    first, second = label[support]
    size = np.bincount(label)
    excess = np.bincount(first, x * (first == second), len(size)) - size + 1
    return np.where(excess[label] > VIOLATION, label, -1)
