"""Simple graphs with a given number of edges. In a bipartite one, the even vertices are left."""

import math
from collections.abc import Iterable
from itertools import combinations
from random import Random
from typing import NamedTuple, TypeAlias

from budgeted_verify.generators.deep.magnitudes import between

Links: TypeAlias = list[tuple[int, int]]

MOST_VERTICES = 1100
"""Past 1,000 and 1,024, and yet few enough for a cubic matching algorithm written in Python."""
MOST_LEAVES = 2200
"""Around a few hubs a matching stays small, so there can be more than 2,000 and 2,048 vertices."""
_ROUND_COUNTS = (16, 32, 50, 64, 100, 128, 200, 256, 500, 512, 1000, 1024)


class Frame(NamedTuple):
    """What a graph must be."""

    size: int
    is_bipartite: bool
    is_square: bool = False
    """Complete and bipartite, with sides of one size."""

    def vertex_count(self, wanted: int) -> int:
        """The nearest number of vertices that can carry the edges."""
        if self.is_square:
            return 2 * math.isqrt(self.size)
        count = max(2, min(wanted, max(MOST_VERTICES, self.size // 5)))
        while self._pair_count(count) < self.size:
            count += 1
        return count

    def _pair_count(self, count: int) -> int:
        return count * count // 4 if self.is_bipartite else count * (count - 1) // 2

    def allows(self, u: int, v: int) -> bool:
        return (u - v) % 2 == 1 if self.is_bipartite else u != v

    def filled(self, rng: Random, count: int, skeleton: Iterable[tuple[int, int]] = ()) -> Links:
        """What is allowed of the skeleton, in its order, and then random edges."""
        links = dict.fromkeys((min(e), max(e)) for e in skeleton if self.allows(*e))
        if self._pair_count(count) < 3 * self.size:
            pairs = [pair for pair in combinations(range(count), 2) if self.allows(*pair)]
            links.update(dict.fromkeys(rng.sample(pairs, len(pairs))))
        while len(links) < self.size:
            u, v = rng.randrange(count), rng.randrange(count)
            if self.allows(u, v):
                links[min(u, v), max(u, v)] = None
        return list(links)[: self.size]


def sparse(rng: Random, frame: Frame) -> Links:
    """One to three edges for each vertex, and no vertex without one."""
    count = frame.vertex_count(_rounded(rng, frame.size * 10 // rng.randint(10, 30)))
    spokes = [(v, rng.randrange(1 - v % 2, count, 2)) for v in range(count)]
    return frame.filled(rng, count, spokes)


def medium(rng: Random, frame: Frame) -> Links:
    """Three to twelve edges for each vertex: where random graphs have the most blossoms."""
    return frame.filled(rng, frame.vertex_count(_rounded(rng, frame.size // rng.randint(3, 12))))


def _rounded(rng: Random, count: int) -> int:
    """Half the time, a count of vertices at or beside a round number, if one is near."""
    near = [n for n in _ROUND_COUNTS if 2 * count <= 3 * n <= 4 * count]
    return rng.choice(near) + rng.randint(-1, 2) if near and rng.random() < 0.5 else count


def dense(rng: Random, frame: Frame) -> Links:
    """Complete but for the last few edges, or down to half of that."""
    least = frame.vertex_count(2)
    return frame.filled(rng, frame.vertex_count(rng.choice((least, least + 1, least * 7 // 5))))


def hubs(rng: Random, frame: Frame) -> Links:
    """A few vertices, all wanted by the same many others: high degrees, and unequal sides."""
    centres = between(rng, 1, max(1, math.isqrt(frame.size) // 2))
    centres = max(centres, -(-frame.size // MOST_LEAVES))
    leaves, side = -(-frame.size // centres), rng.randrange(2)
    star = [(2 * c + side, 2 * leaf + 1 - side) for leaf in range(leaves) for c in range(centres)]
    return frame.filled(rng, 2 * max(centres, leaves), star)


def grid(rng: Random, frame: Frame) -> Links:
    """A square or triangular mesh. An odd width makes the square one bipartite."""
    steps = rng.choice((2, 3))
    count = frame.vertex_count(frame.size // steps + math.isqrt(frame.size) + 1)
    width = between(rng, 1, math.isqrt(count)) | 1
    mesh = ((v, v + step) for v in range(count) for step in (1, width, width + 1)[:steps])
    return frame.filled(rng, count, ((u, v) for u, v in mesh if v < count))


def tree(rng: Random, frame: Frame) -> Links:
    """A bushy or a stringy tree, with a few more edges or none."""
    count = frame.vertex_count(frame.size + 1 - rng.choice((0, 0, 1, 2, 5)))
    reach = rng.choice((1, 3, count))
    parents = [(v, v - 1 - 2 * rng.randrange(min(reach, (v + 1) // 2))) for v in range(1, count)]
    return frame.filled(rng, count, parents)


def components(rng: Random, frame: Frame) -> Links:
    """Many separate pieces, from single edges up: cycles with chords, and cliques."""
    links: Links = []
    first, least = 0, 1 + frame.size // 200
    while len(links) < frame.size:
        size = min(between(rng, least, max(least, frame.size // 3)), frame.size - len(links))
        piece = Frame(size, frame.is_bipartite or rng.random() < 0.3)
        count = piece.vertex_count(rng.choice((2, size // least, size // (2 * least))))
        ring = [(v, (v + 1) % count) for v in range(count)]
        links += [(first + u, first + v) for u, v in piece.filled(rng, count, ring)]
        first += count + count % 2
    return links


def odd_cycles(rng: Random, frame: Frame) -> Links:
    """Short odd cycles, each tied to earlier ones by an edge or at a vertex."""
    count = frame.vertex_count(frame.size * 2 // 3)
    links: Links = []
    first = 0
    while (length := rng.choice((3, 3, 3, 5, 7))) + first <= count:
        links += [(first + i, first + (i + 1) % length) for i in range(length)]
        links.append((first + rng.randrange(length), rng.randrange(max(0, first - 9), first + 1)))
        first += length - rng.randrange(2)
    return frame.filled(rng, count, links)
