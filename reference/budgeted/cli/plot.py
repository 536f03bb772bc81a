"""A small instance and its solution as an SVG drawing."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from budgeted.cli.layout import MARGIN, TOP, Canvas, Point, curve_between, layout, points_along
from budgeted.cli.rows import chosen_rows
from budgeted.cli.summary import bound_of, short
from budgeted.cli.terms import cost_name, further_budgets, objective_name
from budgeted.constraints.graph import Graph
from budgeted.constraints.matching import Matching
from budgeted.errors import InputError, printable
from budgeted.model.instance import Instance
from budgeted.model.result import Result
from budgeted.requests.request import has_budget, request_of

MAX_ELEMENTS = 300
_ALL_LABELLED = 30
"""With more elements than this, only the chosen ones show their numbers."""
_WIDTH, _BELOW = 900, 70
_CHOSEN, _OTHER, _INK, _FAINT = "#0b62c4", "#b9c0c8", "#1c2430", "#66707c"


class _Scene(NamedTuple):
    svg: Element
    canvas: Canvas
    rows: Instance
    chosen: Mapping[int, int]
    """How often each chosen row is chosen."""
    names: Sequence[str]
    """Of the objective, and of the cost if there is a budget."""

    def numbers(self, row: int) -> list[Fraction]:
        id_ = self.rows.ids[row]
        return [self.rows.profits[id_], self.rows.costs[id_]][: len(self.names)]

    def times(self, row: int) -> str:
        return f"{self.chosen[row]:,} × " if self.chosen.get(row, 1) > 1 else ""


def require_drawable(instance: Instance) -> None:
    if (size := len(request_of(instance).rows.ids)) > MAX_ELEMENTS:
        raise InputError(
            f"--plot draws at most {MAX_ELEMENTS} elements and this instance has {size:,}; "
            "drop --plot"
        )


def plot(instance: Instance, result: Result) -> str:
    """The graph where the rows are edges, and otherwise the objective against the cost."""
    request, copies = request_of(instance), result.copies or {}
    chosen = {row: copies.get(request.rows.ids[row], 1) for row in chosen_rows(instance, result)}
    names = [objective_name(instance), *([cost_name(instance)] if has_budget(instance) else [])]
    svg = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "font-family": "sans-serif"})
    scene, graph = _Scene(svg, Canvas(), request.rows, chosen, names), request.graph
    headline = _headline(instance, result, names)
    _add(svg, "title", headline)
    _add(svg, "rect", width="100%", height="100%", fill="white")
    _add(svg, "text", headline, x=24, y=34, fill=_INK, font_size=min(18, 1500 // len(headline)))
    legend = _add(svg, "text", x=24, y=56, font_size=13, fill=_FAINT)
    right, bottom = _draw_graph(scene, graph) if graph else _scatter(scene)
    legend.text = _legend(scene, result, bool(graph))
    legend.set("font-size", f"{min(13, 1600 / len(legend.text)):.1f}")
    width, height = round(right), round(bottom + _BELOW)
    svg.attrib.update(viewBox=f"0 0 {width} {height}", width=str(width), height=str(height))
    return tostring(svg, encoding="unicode") + "\n"


def _headline(instance: Instance, result: Result, names: Sequence[str]) -> str:
    parts = ["no solution exists" if result.status == "infeasible" else "no solution found"]
    if result.profit is not None and result.cost is not None:
        parts = [f"{names[0]} {short(result.profit)}"]
        parts += [f"{name} {short(result.cost)} of {short(result.budget)}" for name in names[1:]]
        for limit in further_budgets(instance, result)[:2]:
            parts.append(f"{limit['name'][:24]} {short(limit['used'])} of {short(limit['budget'])}")
    if (bound := bound_of(result)) is not None:
        parts.append(f"{'lower' if instance.minimize else 'upper'} bound {short(bound)}")
    text = f"{', '.join(parts)} ({result.status})"
    return text[0].upper() + text[1:]


def _legend(scene: _Scene, result: Result, is_graph: bool) -> str:
    if result.status == "infeasible" and result.notes:
        return printable(f"Reason: {result.notes[0]}.")
    shows = scene.names[0] + "".join(f" (and {name})" for name in scene.names[1:])
    text = f"Thick blue edges are chosen. An edge shows its {shows}."
    text = text if is_graph else "Filled blue points are chosen."
    return text + " Point at one that had no room for its label." * bool(scene.canvas.left_out)


def _add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    shown = {k: f"{v:.1f}" if isinstance(v, float) else str(v) for k, v in attributes.items()}
    child = SubElement(parent, tag, {key.replace("_", "-"): v for key, v in shown.items()})
    child.text = None if text is None else printable(text)
    return child


def _label(
    scene: _Scene, text: str, spots: Sequence[tuple[Point, str]], fill: str, size: int = 12
) -> None:
    """Text at the first free spot, if any is. A white outline keeps it legible over lines."""
    text = printable(text)
    text = text if len(text) <= 24 else text[:23] + "…"
    if (spot := scene.canvas.place(text, size, spots)) is None:
        return
    (x, y), anchor = spot
    if anchor == "middle":  # on an edge, which would show through between the letters
        half = 0.28 * size * len(text)
        _add(
            scene.svg, "rect", x=x - half, y=y - size / 2, width=2 * half, height=size, fill="white"
        )
    style = {"stroke": "white", "stroke_width": 5, "stroke_linejoin": "round"}
    style |= {"paint_order": "stroke", "text_anchor": anchor, "fill": fill, "font_size": size}
    _add(scene.svg, "text", text, x=float(x), y=y + size / 3, **style)


def _around(point: Point, gap: float, to_the_left: bool = False) -> list[tuple[Point, str]]:
    """The places beside a dot, the likeliest first."""
    x, y = point
    beside = [(gap, "start"), (-gap, "end")][:: -1 if to_the_left else 1]
    spots = [((x + dx, y), anchor) for dx, anchor in beside]
    spots += [((x, y + dy), "middle") for dy in (-gap - 6, gap + 6)]
    return spots + [((x + dx, y + dy), anchor) for dx, anchor in beside for dy in (-15, 15)]


def _tooltip(shape: Element, scene: _Scene, row: int) -> None:
    numbers = zip(scene.names, scene.numbers(row), strict=True)
    text = ", ".join(f"{name} {short(number)}" for name, number in numbers)
    _add(shape, "title", f"{scene.times(row)}{scene.rows.names[row]}: {text}")


def _brief(number: Fraction) -> str:
    text = short(number)
    return text if len(text) <= 7 or abs(number) > 10**300 else f"{float(number):.4g}"


def _draw_graph(scene: _Scene, graph: Graph) -> Point:
    """Draw it, and return its lower right corner."""
    points, chosen = layout(graph, _WIDTH), scene.chosen
    width = max([_WIDTH, *(x + MARGIN for x, _ in points)])
    curves = dict(_draw_edges(scene, graph, points))
    covered = {vertex for row in chosen for vertex in graph.ends(row)}
    for vertex, (x, y) in enumerate(points):
        fill = _CHOSEN if vertex in covered else "white"
        _add(scene.svg, "circle", cx=float(x), cy=float(y), r=6, fill=fill, stroke=_INK)
        scene.canvas.reserve((x, y), 7)
    constraint = scene.rows.problem.constraint
    for vertex, point in enumerate(points):
        name = str(graph.vertices[vertex])
        if isinstance(constraint, Matching) and constraint.capacity[vertex] != 1:
            name += f" (≤ {short(constraint.capacity[vertex])})"
        _label(scene, name, _around(point, 12, point[0] < width / 2), _INK, 13)
    others = [row for row in curves if row not in chosen and len(curves) <= _ALL_LABELLED]
    for row in [*chosen, *others]:
        first, *rest = map(_brief, scene.numbers(row))
        text = scene.times(row) + first + "".join(f" ({number})" for number in rest)
        spots = [(point, "middle") for point in points_along(curves[row])]
        _label(scene, text, spots, _CHOSEN if row in chosen else _FAINT)
    return width, max((y for _, y in points), default=TOP)


def _draw_edges(
    scene: _Scene, graph: Graph, points: Sequence[Point]
) -> Iterator[tuple[int, list[Point]]]:
    seen: Counter[tuple[int, int]] = Counter()
    for row in sorted(range(len(graph.tails)), key=scene.chosen.__contains__):
        u, v = graph.bundle(row)
        curve = curve_between(points[u], points[v], seen[u, v])
        seen[u, v] += 1
        d = "M{:.1f} {:.1f}C{:.1f} {:.1f} {:.1f} {:.1f} {:.1f} {:.1f}".format(*sum(curve, ()))
        stroke, width = (_CHOSEN, 4.0) if row in scene.chosen else (_OTHER, 1.2)
        path = _add(scene.svg, "path", d=d, fill="none", stroke=stroke, stroke_width=width)
        _tooltip(path, scene, row)
        yield row, curve


def _scatter(scene: _Scene) -> Point:
    """Without a budget there are no costs, and the rows stand side by side."""
    svg, chosen, size = scene.svg, scene.chosen, len(scene.rows.ids)
    left, right, bottom = 110, _WIDTH - 110, TOP + 420
    numbers = [[*scene.numbers(row), Fraction(row + 1)][:2] for row in range(size)]
    profit_ticks = _ticks([profit for profit, _ in numbers])
    cost_ticks = _ticks([cost for _, cost in numbers])

    def point(profit: Fraction, cost: Fraction) -> Point:
        up = (profit - profit_ticks[0]) / (profit_ticks[-1] - profit_ticks[0])
        return left + float(cost / cost_ticks[-1]) * (right - left), bottom - float(up) * 420

    for tick in profit_ticks:
        y = point(tick, Fraction(0))[1]
        _add(svg, "line", x1=left, x2=right, y1=y, y2=y, stroke="#e3e6ea")
        _label(scene, _brief(tick), [((left - 10, y), "end")], _FAINT)
    for tick in cost_ticks:
        x = point(Fraction(0), tick)[0]
        _add(svg, "line", x1=x, x2=x, y1=TOP, y2=bottom, stroke="#e3e6ea")
        _label(scene, _brief(tick), [((x, bottom + 18), "middle")], _FAINT)
    _label(scene, [*scene.names, "row"][1], [((_WIDTH / 2, bottom + 44), "middle")], _INK, 14)
    _label(scene, scene.names[0], [((left, TOP - 24), "middle")], _INK, 14)
    for row in sorted(range(size), key=chosen.__contains__):
        x, y = point(*numbers[row])
        fill, ink = (_CHOSEN, _CHOSEN) if row in chosen else ("white", _FAINT)
        _tooltip(_add(svg, "circle", cx=x, cy=y, r=5, fill=fill, stroke=ink), scene, row)
        scene.canvas.reserve((x, y), 5)
    others = [row for row in range(size) if row not in chosen and size <= _ALL_LABELLED]
    for row in [*chosen, *others] if len(chosen) <= _ALL_LABELLED else ():
        text, spots = scene.times(row) + scene.rows.names[row], _around(point(*numbers[row]), 9)
        _label(scene, text, spots, _CHOSEN if row in chosen else _FAINT)
    return _WIDTH, bottom


def _ticks(values: list[Fraction]) -> list[Fraction]:
    """Round numbers that span the values and 0."""
    low, high = min([Fraction(0), *values]), max([Fraction(0), *values])
    span = high - low or Fraction(1)
    power = Fraction(10) ** (len(str(span.numerator)) - len(str(span.denominator)) - 2)
    step = next(k * power for k in (1, 2, 5, 10, 20, 50, 100, 200) if span <= 8 * k * power)
    first = math.floor(low / step)
    return [i * step for i in range(first, max(math.ceil(high / step), first + 1) + 1)]
