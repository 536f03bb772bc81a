"""A small instance and its solution as an SVG drawing."""

import math
from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from typing import TypeAlias
from xml.etree.ElementTree import Element, SubElement, tostring

from budgeted.cli.rows import chosen_positions, graph_of
from budgeted.cli.summary import short
from budgeted.constraints.graph import Graph
from budgeted.constraints.matching import Matching
from budgeted.errors import InputError, printable
from budgeted.model.instance import Instance
from budgeted.model.result import Result

Point: TypeAlias = tuple[float, float]

MAX_ELEMENTS = 300
_ALL_LABELLED = 30
"""With more elements than this, only the chosen ones show their numbers."""
_WIDTH, _LEFT, _RIGHT, _TOP, _BELOW = 900, 170, 730, 110, 70
_CHOSEN, _OTHER, _INK, _FAINT = "#0b62c4", "#b9c0c8", "#1c2430", "#66707c"


def require_drawable(instance: Instance) -> None:
    if len(instance.ids) > MAX_ELEMENTS:
        raise InputError(
            f"--plot draws at most {MAX_ELEMENTS} elements and this instance has "
            f"{len(instance.ids):,}; drop --plot"
        )


def plot(instance: Instance, result: Result) -> str:
    """The graph where the elements are edges, and otherwise profit against cost."""
    chosen, graph = set(chosen_positions(instance, result)), graph_of(instance)
    svg = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "font-family": "sans-serif"})
    headline = (
        f"Profit {short(result.profit)}, cost {short(result.cost)} of {short(result.budget)}, "
        f"upper bound {short(result.upper_bound)} ({result.status})"
    )
    _add(svg, "title", headline)
    _add(svg, "rect", width="100%", height="100%", fill="white")
    _add(svg, "text", headline, x=24, y=34, fill=_INK, font_size=min(18, 1500 // len(headline)))
    legend = "Thick blue edges are chosen. An edge shows its profit (and cost)."
    legend = legend if graph else "Filled blue points are chosen."
    _add(svg, "text", legend, x=24, y=56, font_size=13, fill=_FAINT)
    bottom = _draw_graph(svg, instance, graph, chosen) if graph else _scatter(svg, instance, chosen)
    height = round(bottom + _BELOW)
    svg.attrib.update(viewBox=f"0 0 {_WIDTH} {height}", width=str(_WIDTH), height=str(height))
    return tostring(svg, encoding="unicode") + "\n"


def _add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    shown = {k: f"{v:.1f}" if isinstance(v, float) else str(v) for k, v in attributes.items()}
    child = SubElement(parent, tag, {key.replace("_", "-"): v for key, v in shown.items()})
    child.text = None if text is None else printable(text)
    return child


def _label(svg: Element, text: str, at: Point, anchor: str, fill: str, size: int = 12) -> None:
    """Text with a white outline, which stays legible over lines."""
    text = text if len(text) <= 24 else text[:23] + "…"
    outline = {"stroke": "white", "stroke_width": 4, "paint_order": "stroke"}
    x, y = at[0], at[1] + size / 3
    _add(svg, "text", text, x=x, y=y, text_anchor=anchor, fill=fill, font_size=size, **outline)


def _numbers(instance: Instance, element: int) -> tuple[Fraction, Fraction]:
    id_ = instance.ids[element]
    return instance.profits[id_], instance.costs[id_]


def _tooltip(shape: Element, instance: Instance, element: int) -> None:
    profit, cost = map(short, _numbers(instance, element))
    _add(shape, "title", f"{instance.names[element]}: profit {profit}, cost {cost}")


def _brief(number: Fraction) -> str:
    text = short(number)
    return text if len(text) <= 7 or abs(number) > 10**300 else f"{float(number):.4g}"


def _draw_graph(svg: Element, instance: Instance, graph: Graph, chosen: Collection[int]) -> float:
    points = _layout(graph)
    seen: Counter[tuple[int, int]] = Counter()
    labels: list[tuple[int, Point]] = []
    for e in sorted(range(len(graph.tails)), key=lambda e: e in chosen):
        u, v = graph.bundle(e)
        curve = _curve(points[u], points[v], seen[u, v])
        seen[u, v] += 1
        d = "M{:.1f} {:.1f}C{:.1f} {:.1f} {:.1f} {:.1f} {:.1f} {:.1f}".format(*sum(curve, ()))
        stroke, width = (_CHOSEN, 4.0) if e in chosen else (_OTHER, 1.2)
        _tooltip(
            _add(svg, "path", d=d, fill="none", stroke=stroke, stroke_width=width), instance, e
        )
        if e in chosen or len(graph.tails) <= _ALL_LABELLED:
            labels.append((e, _free_spot(curve, [point for _, point in labels] + points)))
    for e, point in labels:
        text = "{} ({})".format(*map(_brief, _numbers(instance, e)))
        half = 3.2 * len(text) + 2
        _add(
            svg, "rect", x=point[0] - half, y=point[1] - 8, width=2 * half, height=16, fill="white"
        )
        _label(svg, text, point, "middle", _CHOSEN if e in chosen else _FAINT)
    constraint = instance.problem.constraint
    covered = {vertex for e in chosen for vertex in graph.ends(e)}
    for vertex, (x, y) in enumerate(points):
        fill = _CHOSEN if vertex in covered else "white"
        _add(svg, "circle", cx=x, cy=y, r=6, fill=fill, stroke=_INK)
        name = str(graph.vertices[vertex])
        if isinstance(constraint, Matching) and constraint.capacity[vertex] != 1:
            name += f" (≤ {short(constraint.capacity[vertex])})"
        anchor, shift = ("end", -12) if x < _WIDTH / 2 else ("start", 12)
        _label(svg, name, (x + shift, y), anchor, _INK, 13)
    return max((y for _, y in points), default=_TOP)


def _layout(graph: Graph) -> list[Point]:
    """Two columns if the two ends of the edges are two sides, and otherwise springs."""
    sides = [list(dict.fromkeys(ends)) for ends in (graph.tails, graph.heads)]
    points: dict[int, Point] = {}
    if set(sides[0]).isdisjoint(sides[1]):
        longest = max(map(len, sides))
        height = longest * (80 if longest < 10 else 30)
        for x, side in zip((_LEFT, _RIGHT), sides, strict=True):
            points |= {
                v: (x, _TOP - 20 + height * (i + 0.5) / len(side)) for i, v in enumerate(side)
            }
    else:
        points = _springs(graph)
    return [points[vertex] for vertex in range(len(graph.vertices))]


def _springs(graph: Graph) -> dict[int, Point]:
    import networkx

    simple = networkx.Graph(list(zip(graph.tails, graph.heads, strict=True)))
    # Without a finite distance between components, they would fly apart and shrink.
    known = dict(networkx.shortest_path_length(simple))
    apart = 1 + max(max(lengths.values()) for lengths in known.values())
    distance = {u: {v: known[u].get(v, apart) for v in simple} for u in simple}
    layout = networkx.kamada_kawai_layout(simple, dist=distance)
    xs, ys = (_spread({v: float(point[i]) for v, point in layout.items()}) for i in (0, 1))
    height = min(120 + 40 * len(simple), 900)
    return {v: (_LEFT + xs[v] * (_RIGHT - _LEFT), _TOP + 30 + ys[v] * height) for v in simple}


def _spread(places: dict[int, float]) -> dict[int, float]:
    """Coordinates over 0 to 1, moved halfway to even spacing, which opens a crowded middle."""
    order = sorted(places, key=places.__getitem__)
    low, span = places[order[0]], places[order[-1]] - places[order[0]] or 1.0
    steps = max(len(order) - 1, 1)
    return {v: ((places[v] - low) / span + rank / steps) / 2 for rank, v in enumerate(order)}


def _curve(start: Point, end: Point, earlier: int) -> list[Point]:
    """A cubic Bézier curve. Parallel edges bend to alternate sides, and a loop stands upright."""
    (x, y), dx, dy = start, end[0] - start[0], end[1] - start[1]
    if start == end:
        reach = 50 + 22 * earlier
        return [start, (x - reach * 0.7, y - reach), (x + reach * 0.7, y - reach), end]
    bend = (-1) ** earlier * ((earlier + 1) // 2) * 30 / math.hypot(dx, dy)
    inner = [(x + t * dx - bend * dy, y + t * dy + bend * dx) for t in (1 / 3, 2 / 3)]
    return [start, *inner, end]


def _free_spot(curve: list[Point], taken: list[Point]) -> Point:
    """A point on the curve that is clear of earlier labels, or as clear as can be."""

    def at(t: float) -> Point:
        weights = [math.comb(3, k) * t**k * (1 - t) ** (3 - k) for k in range(4)]
        x, y = (math.fsum(w * p[i] for w, p in zip(weights, curve, strict=True)) for i in (0, 1))
        return x, y

    def room(point: Point) -> float:
        return min(26.0, *(math.hypot((point[0] - x) / 2.5, point[1] - y) for x, y in taken))

    return max(map(at, (0.42, 0.58, 0.3, 0.7, 0.2, 0.8)), key=room)


def _scatter(svg: Element, instance: Instance, chosen: Collection[int]) -> float:
    left, right, bottom = 110, _WIDTH - 110, _TOP + 420
    numbers = [_numbers(instance, e) for e in range(len(instance.ids))]
    profit_ticks = _ticks([profit for profit, _ in numbers])
    cost_ticks = _ticks([cost for _, cost in numbers])

    def point(profit: Fraction, cost: Fraction) -> Point:
        up = (profit - profit_ticks[0]) / (profit_ticks[-1] - profit_ticks[0])
        return left + float(cost / cost_ticks[-1]) * (right - left), bottom - float(up) * 420

    for tick in profit_ticks:
        y = point(tick, Fraction(0))[1]
        _add(svg, "line", x1=left, x2=right, y1=y, y2=y, stroke="#e3e6ea")
        _label(svg, _brief(tick), (left - 10, y), "end", _FAINT)
    for tick in cost_ticks:
        x = point(Fraction(0), tick)[0]
        _add(svg, "line", x1=x, x2=x, y1=_TOP, y2=bottom, stroke="#e3e6ea")
        _label(svg, _brief(tick), (x, bottom + 18), "middle", _FAINT)
    _label(svg, "cost", (_WIDTH / 2, bottom + 44), "middle", _INK, 14)
    _label(svg, "profit", (left - 10, _TOP - 24), "end", _INK, 14)
    for e in sorted(range(len(numbers)), key=lambda e: e in chosen):
        x, y = point(*numbers[e])
        fill, ink = (_CHOSEN, _CHOSEN) if e in chosen else ("white", _FAINT)
        _tooltip(_add(svg, "circle", cx=x, cy=y, r=5, fill=fill, stroke=ink), instance, e)
        if len(numbers) <= _ALL_LABELLED or (e in chosen and len(chosen) <= _ALL_LABELLED):
            _label(svg, instance.names[e], (x + 9, y), "start", ink)
    return bottom


def _ticks(values: list[Fraction]) -> list[Fraction]:
    """Round numbers that span the values and 0."""
    low, high = min([Fraction(0), *values]), max([Fraction(0), *values])
    span = high - low or Fraction(1)
    power = Fraction(10) ** (len(str(span.numerator)) - len(str(span.denominator)) - 2)
    step = next(k * power for k in (1, 2, 5, 10, 20, 50, 100, 200) if span <= 8 * k * power)
    first = math.floor(low / step)
    return [i * step for i in range(first, max(math.ceil(high / step), first + 1) + 1)]
