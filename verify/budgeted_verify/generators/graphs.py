"""Random graphs with a given number of edges. Only `multigraph` has loops or parallel edges."""

import math
from collections.abc import Callable
from random import Random
from typing import TypeAlias

Edges: TypeAlias = list[tuple[str, str]]


def _vertex_count(rng: Random, size: int) -> int:
    """Enough for a simple graph: up to 5 edges per vertex, and fewer in small graphs."""
    return max(math.isqrt(2 * size) + 2, size // rng.randint(1, 5))


def _distinct(size: int, draw: Callable[[], Edges]) -> Edges:
    edges: dict[tuple[str, str], None] = {}
    while len(edges) < size:
        edges.update(((min(edge), max(edge)), None) for edge in draw())
    return list(edges)[:size]


def bipartite(rng: Random, size: int) -> Edges:
    """Each edge is (left, right)."""
    side = max(math.isqrt(size) + 1, _vertex_count(rng, size) // 2)
    return _distinct(size, lambda: [(f"l{rng.randrange(side)}", f"r{rng.randrange(side)}")])


def general(rng: Random, size: int) -> Edges:
    vertices = range(_vertex_count(rng, size))

    def edge() -> Edges:
        u, v = rng.sample(vertices, 2)
        return [(f"v{u}", f"v{v}")]

    return _distinct(size, edge)


def triangles(rng: Random, size: int) -> Edges:
    """Triangles that share few vertices, so that odd-set rows matter."""
    vertices = range(max(3, math.isqrt(2 * size) + 2, size * 3 // 4))

    def triangle() -> Edges:
        u, v, w = (f"v{i}" for i in rng.sample(vertices, 3))
        return [(u, v), (v, w), (u, w)]

    return _distinct(size, triangle)


def multigraph(rng: Random, size: int) -> Edges:
    """About a third of the edges repeat an earlier one, and a few are loops."""
    count = _vertex_count(rng, size)
    edges: Edges = []
    for _ in range(size):
        fresh = f"v{rng.randrange(count)}", f"v{rng.randrange(count)}"
        edges.append(rng.choice(edges)[::-1] if edges and rng.random() < 0.35 else fresh)
    return edges


GRAPHS: dict[str, Callable[[Random, int], Edges]] = {
    "bipartite": bipartite,
    "general": general,
    "triangles": triangles,
    "multigraph": multigraph,
}
