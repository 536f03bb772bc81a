"""A small instance as a table to read."""

from collections.abc import Iterator, Mapping
from typing import Any

from budgeted.errors import printable
from budgeted.model.exact import number_text, to_json
from budgeted_verify import shapes
from budgeted_verify.documents import edges_of, numbers_of

MOST_ROWS = 20
_LONGEST_LINE = 400


def instance_table(document: Mapping[str, Any]) -> str:
    """The elements in aligned columns, then the constraint, the budget and any further terms."""
    constraint, elements = document["constraint"], document["elements"]
    budget, *numbers = map(number_text, numbers_of(document))
    edges = edges_of(document) if document.get("demands") else constraint.get("edges")
    rows = [["id", "profit", "cost", "ends" if edges else ""]]
    for i, element in enumerate(elements[:MOST_ROWS]):
        id_ = str(element["id"])
        ends = " ".join(map(str, edges[id_])) if edges else ""
        rows.append([printable(id_), *numbers[2 * i : 2 * i + 2], printable(ends)])
    a, b, c = (max(len(row[i]) for row in rows) for i in range(3))
    lines = [f"{id_:<{a}}  {p:>{b}}  {cost:>{c}}  {ends}".rstrip() for id_, p, cost, ends in rows]
    if not elements:
        lines = ["no elements"]
    if len(elements) > MOST_ROWS:
        lines.append(f"and {len(elements) - MOST_ROWS:,} more elements")
    if constraint.get("capacities"):
        lines.append(_cut(f"capacities {to_json(constraint['capacities'])}"))
    for i, matroid in enumerate(constraint.get("matroids", []), 1):
        shown = "a function" if callable(matroid) else "no cycles" if edges else to_json(matroid)
        lines.append(_cut(f"matroid {i}: {shown}"))
    return "\n".join([*lines, f"budget {budget}", *map(_cut, _requirements(document))])


def _requirements(document: Mapping[str, Any]) -> Iterator[str]:
    for i, limit in enumerate(document.get("limits", ()), 1):
        name = f" ({printable(str(limit['name']))})" if "name" in limit else ""
        yield f"limit {i}{name}: {to_json(limit['budget'])}, with costs {to_json(limit['costs'])}"
    demands, edges = document.get("demands", []), edges_of(document)
    if demands and edges and demands == shapes.perfect(edges):
        yield "every vertex must be covered"
    else:
        for i, demand in enumerate(demands[:MOST_ROWS], 1):
            is_all = len(demand["elements"]) == len(document["elements"])
            among = "all" if is_all else to_json(demand["elements"])
            weights = f", with weights {to_json(demand['weights'])}" if "weights" in demand else ""
            yield f"demand {i}: at least {demand['at_least']} of {among}{weights}"
        if len(demands) > MOST_ROWS:
            yield f"and {len(demands) - MOST_ROWS:,} more demands"
    if document.get("sense") == "min":
        yield "minimise the total of the profit column"


def _cut(line: str) -> str:
    return line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]}..."
