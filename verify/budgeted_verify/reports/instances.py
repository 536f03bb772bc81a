"""A small instance as a table to read."""

from collections.abc import Mapping
from typing import Any

from budgeted.errors import printable
from budgeted.model.exact import number_text, to_json
from budgeted_verify.documents import numbers_of

MOST_ROWS = 20
_LONGEST_LINE = 400


def instance_table(document: Mapping[str, Any]) -> str:
    """The elements in aligned columns, then the rest of the constraint, then the budget."""
    constraint, elements = document["constraint"], document["elements"]
    budget, *numbers = map(number_text, numbers_of(document))
    edges = constraint.get("edges")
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
        lines.append(
            _cut(f"matroid {i}: {'a function' if callable(matroid) else to_json(matroid)}")
        )
    return "\n".join([*lines, f"budget {budget}"])


def _cut(line: str) -> str:
    return line if len(line) <= _LONGEST_LINE else f"{line[:_LONGEST_LINE]}..."
