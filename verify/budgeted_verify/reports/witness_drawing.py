"""The geometry of a small witness: a graph for a matching, and otherwise a grid of its sets."""

import math
from collections import Counter
from typing import Any

import networkx as nx

from budgeted.model.exact import number_text
from budgeted_verify.checking.one_case import Counterexample
from budgeted_verify.documents import numbers_of
from budgeted_verify.reports.claims_text import witness_name

MOST_DRAWN = 9
"""Elements. With more, the labels of a drawing overlap."""
_WIDTH, _HEIGHT, _BEND, _LONGEST_LABEL = 420, 260, 48, 11
Point = tuple[float, float]


def drawing(evidence: Counterexample) -> dict[str, Any] | None:
    """What witness.html draws, or None if there is too much or nothing to draw."""
    document = evidence.document
    ids = [str(element["id"]) for element in document["elements"]]
    if not (evidence.witness and 0 < len(ids) <= MOST_DRAWN):
        return None
    numbers = [_short(number_text(n)) for n in numbers_of(document)[1:]]
    elements = [
        {"id": _short(id_), "profit": profit, "cost": cost, "sets": _sets_holding(evidence, id_)}
        for id_, profit, cost in zip(ids, numbers[::2], numbers[1::2], strict=True)
    ]
    picture = {"sets": list(map(witness_name, evidence.witness)), "elements": elements}
    if document["constraint"]["type"] != "matching":
        return {**picture, "vertices": None}
    ends = [(str(u), str(v)) for u, v in map(document["constraint"]["edges"].get, ids)]
    place, seen = _circle(ends), Counter[frozenset[str]]()
    for element, (u, v) in zip(elements, map(sorted, ends), strict=True):
        element.update(_curve(place[u], place[v], seen[frozenset((u, v))]))
        seen[frozenset((u, v))] += 1
    capacity = document["constraint"].get("capacities", {})
    vertices = [(x, y, capacity.get(name, 1)) for name, (x, y) in place.items()]
    return {**picture, "vertices": vertices, "width": _WIDTH, "height": _HEIGHT}


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_LABEL else f"{text[:4]}…{text[-4:]}"


def _sets_holding(evidence: Counterexample, id_: str) -> list[int]:
    return [i for i, members in enumerate(evidence.witness.values(), 1) if id_ in members]


def _circle(ends: list[tuple[str, str]]) -> dict[str, Point]:
    """In depth-first order around an ellipse, paths and cycles do not cross themselves."""
    order: list[str] = list(nx.dfs_preorder_nodes(nx.Graph(ends)))
    angles = (math.pi + 2 * math.pi * i / len(order) for i in range(len(order)))
    return {
        name: (
            round(_WIDTH * (0.5 + 0.42 * math.cos(a))),
            round(_HEIGHT * (0.5 + 0.42 * math.sin(a))),
        )
        for name, a in zip(order, angles, strict=True)
    }


def _curve(start: Point, end: Point, earlier: int) -> dict[str, Any]:
    """Parallel edges bend further out, to either side in turn. A loop is a small knot."""
    (x1, y1), (x2, y2) = start, end
    bend, length = _BEND * ((earlier + 1) // 2) * (-1) ** earlier, math.dist(start, end)
    if not length:
        return {"path": f"M{x1},{y1} c-30,-30 30,-30 0,0", "x": x1, "y": y1 - 22}
    dx, dy = bend * (y1 - y2) / length, bend * (x2 - x1) / length
    x, y = (x1 + x2) / 2, (y1 + y2) / 2
    path = f"M{x1},{y1} Q{x + dx:.0f},{y + dy:.0f} {x2},{y2}"
    return {"path": path, "x": round(x + dx / 2), "y": round(y + dy / 2)}
