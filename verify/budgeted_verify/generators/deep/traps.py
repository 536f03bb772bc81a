"""Graphs whose weights belong to their shape, and drive an algorithm into its rare steps."""

import math
from itertools import combinations
from random import Random
from typing import TypeAlias

from budgeted_verify.generators.deep import layouts, magnitudes, weights
from budgeted_verify.generators.deep.layouts import Frame, Links

Weighted: TypeAlias = tuple[Links, list[int]]
Planted: TypeAlias = dict[tuple[int, int], int]
"""Weights by pair of vertices, the smaller first."""


def _completed(rng: Random, frame: Frame, count: int, planted: Planted, light: int) -> Weighted:
    """The planted edges, and as many more as are needed, which weigh `light` at most."""
    links = frame.filled(rng, count, planted)
    return links, [planted.get(link) or rng.randint(1, max(1, light)) for link in links]


def nested_blossoms(rng: Random, frame: Frame, top: int) -> Weighted:
    """Odd cycles of odd cycles, heavier inside, with stems that later force them open."""
    count = frame.vertex_count(frame.size * rng.randint(40, 75) // 100)
    inner = max(1, count * rng.randint(60, 95) // 100)
    step, is_onion = rng.choice((1, 2, 10, 100)), rng.random() < 0.4
    blossoms, depths = [[v] for v in range(inner)], {}
    depth_of = dict.fromkeys(range(inner), 0)
    while len(blossoms) >= 3:
        length = min(rng.choice((3, 3, 3, 5, 7)), (len(blossoms) - 1) | 1, len(blossoms))
        length -= 1 - length % 2
        cycle, blossoms = blossoms[:length], blossoms[length:]
        depth = depth_of[cycle[0][0]] = 1 + max(depth_of[part[0]] for part in cycle)
        for one, other in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
            u, v = sorted((rng.choice(one), rng.choice(other)))
            depths[u, v] = depth
        blossoms.insert(0 if is_onion else len(blossoms), [v for part in cycle for v in part])
    heaviest = step * (max(depths.values(), default=0) + 2) * rng.choice((1, 2, 5))
    planted = {e: heaviest - step * depth + rng.randrange(step) for e, depth in depths.items()}
    for stem in range(inner, count):
        planted[rng.randrange(stem), stem] = rng.randint(heaviest // 4 + 1, heaviest)
    return _completed(rng, frame, count, planted, heaviest * rng.randint(3, 9) // 10)


def alternating_path(rng: Random, frame: Frame, top: int) -> Weighted:
    """The heavier edges of a path are a matching. The others, one more, beat it by 1 or just lose.

    So the last step flips the whole path, or must not. Sometimes an edge closes it to a cycle.
    """
    count = frame.vertex_count(frame.size + 1)
    heavy = (count - 2) // 2
    extra = [rng.randint(1, rng.choice((1, 3))) for _ in range(heavy)]
    base = max(1, sum(extra) + rng.choice((1, 1, 1, 5, 100, -1)))
    planted = {(v, v + 1): base + (extra[v // 2] if v % 2 else 0) for v in range(2 * heavy + 1)}
    if heavy:
        planted[0, 2 * heavy + 1] = 1
    links, drawn = _completed(rng, frame, count, planted, 1)
    if len(links) > len(planted):  # no weight is below 1, so make room for a chord to be too light
        drawn = [
            4 * w if link in planted and w > 1 else w for link, w in zip(links, drawn, strict=True)
        ]
    return links, drawn


def geometric(rng: Random, frame: Frame, top: int) -> Weighted:
    """Clustered points in the plane, joined to those near them. Short edges are the heavy ones."""
    count = frame.vertex_count(min(300, frame.size // rng.randint(2, 10)))
    side = rng.choice((30, 1000, 10**5))
    reach = side // rng.choice((1, 5, 20))
    centres = [(rng.randint(0, side), rng.randint(0, side)) for _ in range(1 + count // 5)]
    points = [
        (x + rng.randint(0, reach), y + rng.randint(0, reach))
        for x, y in rng.choices(centres, k=count)
    ]

    def distance(link: tuple[int, int]) -> int:
        (x, y), (other_x, other_y) = points[link[0]], points[link[1]]
        return math.isqrt((x - other_x) ** 2 + (y - other_y) ** 2)

    links = frame.filled(rng, count, sorted(combinations(range(count), 2), key=distance))
    lengths = list(map(distance, links))
    ceiling = 1 + max(lengths, default=0) * rng.choice((1, 3))
    return links, [ceiling - length for length in lengths]


def parallel_edges(rng: Random, frame: Frame, top: int) -> Weighted:
    """Repeated pairs with weights of their own, and heavy loops where loops are allowed."""
    distinct = max(1, frame.size * rng.choice((10, 50, 50, 90, 99)) // 100)
    layout = rng.choice((layouts.sparse, layouts.medium))
    links = layout(rng, frame._replace(size=distinct))
    links += rng.choices(links, k=frame.size - distinct)
    drawn = rng.choice((weights.uniform, weights.uniform, weights.few))(rng, links, top)
    for e in range(distinct, frame.size):
        if not frame.is_bipartite and rng.random() < 0.1:
            links[e], drawn[e] = (links[e][0], links[e][0]), min(top, 2 * drawn[e])
    return links, drawn


def photo_finish(rng: Random, frame: Frame, top: int) -> Weighted:
    """A random graph with huge weights, beside a few squares whose two matchings differ by 1."""
    squares = min(frame.size // 4, rng.randint(2, 6))
    unit = magnitudes.unit_of_ties(rng, 1000, top)
    links = rng.choice((layouts.sparse, layouts.medium))(
        rng, frame._replace(size=frame.size - 4 * squares)
    )
    drawn = [unit * rng.randint(1, 1000) for _ in links]
    first = (max((v for _, v in links), default=0) + 2) // 2 * 2
    for v in range(first, first + 4 * squares, 4):
        a, b = rng.randint(300, 600), rng.randint(300, 600)
        c = rng.randint(300, a + b - 300)
        links += [(v, v + 1), (v + 2, v + 3), (v + 1, v + 2), (v, v + 3)]
        drawn += [unit * a, unit * b, unit * c, unit * (a + b - c) + rng.choice((-1, 1))]
    return links, drawn
