"""The shapes of a document's graph, and the demands that make a solution cover it."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

Edges: TypeAlias = Mapping[str, Sequence[str]]
"""Each id's two ends."""


def vertices(edges: Edges) -> list[str]:
    """In order of first appearance. A document has no vertex without an edge."""
    return list(dict.fromkeys(v for ends in edges.values() for v in ends))


def perfect(edges: Edges) -> list[dict[str, Any]]:
    """A demand for each vertex: one of its edges is chosen."""
    around: dict[str, list[str]] = {v: [] for v in vertices(edges)}
    for id_, ends in edges.items():
        for v in dict.fromkeys(ends):
            around[v].append(id_)
    return [{"elements": ids, "at_least": 1} for ids in around.values()]


def spanning(edges: Edges) -> list[dict[str, Any]]:
    """One demand: a forest with one edge fewer than there are vertices is a spanning tree."""
    return [{"elements": list(edges), "at_least": max(0, len(vertices(edges)) - 1)}]


def sides(least: int, most: int) -> range:
    """The n for which an n × n matrix has between `least` and `most` cells."""
    return range(math.isqrt(max(1, least) - 1) + 1, math.isqrt(most) + 1)


def is_simple(edges: Edges) -> bool:
    return len({frozenset((u, v)) for u, v in edges.values() if u != v}) == len(edges)


def is_square(edges: Edges) -> bool:
    """Whether there is exactly one edge [row, column] for each cell of a square matrix."""
    rows, columns = ({ends[side] for ends in edges.values()} for side in (0, 1))
    is_full = len(rows) == len(columns) and len(edges) == len(rows) ** 2
    return is_full and rows.isdisjoint(columns) and is_simple(edges)


def is_bipartite(edges: Edges) -> bool:
    import networkx  # slow to import, and only shrinking gets here

    return networkx.is_bipartite(networkx.Graph([(u, v) for u, v in edges.values()]))


def is_connected(edges: Edges) -> bool:
    import networkx

    return not edges or networkx.is_connected(networkx.Graph([(u, v) for u, v in edges.values()]))
