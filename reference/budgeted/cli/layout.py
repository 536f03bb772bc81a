"""Where a drawing puts vertices, edges and labels, so that no label covers another."""

import math
import unicodedata
from collections.abc import Sequence
from typing import TypeAlias

from budgeted.constraints.graph import Graph

Point: TypeAlias = tuple[float, float]

TOP, MARGIN = 110, 170
_LETTER = 0.64
"""The width of a digit in the widest usual font, as a share of the font's size."""
_ROOM_FOR_A_VERTEX = 95
"""The side of a square that holds a vertex, its name and its share of the labels of edges."""
_ALONG = sorted((i / 40 for i in range(3, 38)), key=lambda t: abs(abs(t - 0.5) - 0.15))
"""Where on an edge a label may stand. In the very middle many edges cross."""


class Canvas:
    """The rectangles that are taken."""

    def __init__(self) -> None:
        self.taken: list[tuple[float, float, float, float]] = []
        self.left_out = 0

    def reserve(self, centre: Point, radius: float) -> None:
        x, y = centre
        self.taken.append((x - radius, y - radius, x + radius, y + radius))

    def place(
        self, text: str, size: int, spots: Sequence[tuple[Point, str]]
    ) -> tuple[Point, str] | None:
        """Take the first spot, a point and an SVG text anchor, where the text touches nothing."""
        width = size * sum(map(_letter_width, text)) + 2
        for (x, y), anchor in spots:
            left = x - width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
            top, right, bottom = y - size / 2 - 1, left + width, y + size / 2 + 1
            if not any(
                left < x2 and x1 < right and top < y2 and y1 < bottom
                for x1, y1, x2, y2 in self.taken
            ):
                self.taken.append((left, top, right, bottom))
                return (x, y), anchor
        self.left_out += 1
        return None


def _letter_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF" or letter in "mwMW@%…":
        return 1.0
    return 0.8 if letter.isupper() or letter in "×≤#+=<>" else _LETTER


def layout(graph: Graph, width: float) -> list[Point]:
    """Two columns if the two ends of the edges are two sides, and otherwise springs."""
    sides = [list(dict.fromkeys(ends)) for ends in (graph.tails, graph.heads)]
    points: dict[int, Point] = {}
    if set(sides[0]).isdisjoint(sides[1]):
        longest = max(map(len, sides))
        height = longest * (80 if longest < 10 else 30)
        for x, side in zip((MARGIN, width - MARGIN), sides, strict=True):
            points |= {
                v: (x, TOP - 20 + height * (i + 0.5) / len(side)) for i, v in enumerate(side)
            }
    else:
        points = _springs(graph, width - 2 * MARGIN)
    below = max((y for _, y in points.values()), default=TOP) + 50
    isolated = [vertex for vertex in range(len(graph.vertices)) if vertex not in points]
    for i, vertex in enumerate(isolated):
        points[vertex] = MARGIN + i % 4 * (width - 2 * MARGIN) / 3, below + i // 4 * 30
    return [points[vertex] for vertex in range(len(graph.vertices))]


def _springs(graph: Graph, least_width: float) -> dict[int, Point]:
    import networkx

    simple = networkx.Graph(list(zip(graph.tails, graph.heads, strict=True)))
    # Without a finite distance between components, they would fly apart and shrink.
    known = dict(networkx.shortest_path_length(simple))
    apart = 1 + max(max(lengths.values()) for lengths in known.values())
    distance = {u: {v: known[u].get(v, apart) for v in simple} for u in simple}
    found = networkx.kamada_kawai_layout(simple, dist=distance)
    xs, ys = (_spread({v: float(point[i]) for v, point in found.items()}) for i in (0, 1))
    side = _ROOM_FOR_A_VERTEX * math.sqrt(len(simple) + len(graph.tails) / 3)
    width, height = max(least_width, side), max(min(120 + 40 * len(simple), 900), side)
    spaced = _apart({v: (xs[v] * width, ys[v] * height) for v in simple})
    return {v: (MARGIN + x, TOP + 30 + y) for v, (x, y) in spaced.items()}


def _spread(places: dict[int, float]) -> dict[int, float]:
    """Coordinates over 0 to 1, moved halfway to even spacing, which opens a crowded middle."""
    order = sorted(places, key=places.__getitem__)
    low, span = places[order[0]], places[order[-1]] - places[order[0]] or 1.0
    steps = max(len(order) - 1, 1)
    return {v: ((places[v] - low) / span + rank / steps) / 2 for rank, v in enumerate(order)}


def _apart(points: dict[int, Point]) -> dict[int, Point]:
    """Move each vertex that is too near an earlier one outwards along a spiral, until it is not."""
    placed: dict[int, Point] = {}
    for vertex, (x, y) in points.items():
        turn, point = 0, (x, y)
        while min(point) < 0 or any(
            math.dist(point, other) < 0.8 * _ROOM_FOR_A_VERTEX for other in placed.values()
        ):
            turn += 1
            point = x + 3 * turn * math.cos(turn), y + 3 * turn * math.sin(turn)
        placed[vertex] = point
    return placed


def curve_between(start: Point, end: Point, earlier: int) -> list[Point]:
    """A cubic Bézier curve. Parallel edges bend to alternate sides, and a loop stands upright."""
    (x, y), dx, dy = start, end[0] - start[0], end[1] - start[1]
    if start == end:
        reach = 50 + 22 * earlier
        return [start, (x - reach * 0.7, y - reach), (x + reach * 0.7, y - reach), end]
    bend = (-1) ** earlier * ((earlier + 1) // 2) * 30 / math.hypot(dx, dy)
    inner = [(x + t * dx - bend * dy, y + t * dy + bend * dx) for t in (1 / 3, 2 / 3)]
    return [start, *inner, end]


def points_along(curve: Sequence[Point]) -> list[Point]:
    """The places for an edge's label, the best first."""

    def at(t: float) -> Point:
        weights = [math.comb(3, k) * t**k * (1 - t) ** (3 - k) for k in range(4)]
        x, y = (math.fsum(w * p[i] for w, p in zip(weights, curve, strict=True)) for i in (0, 1))
        return x, y

    return list(map(at, _ALONG))
