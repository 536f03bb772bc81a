"""From a graph's edges and nodes to a table, whatever file they came from."""

import math
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from budgeted.errors import InputError, quoted
from budgeted.formats.tables.headers import plain
from budgeted.formats.tables.table import Table, Typed, cell_text, from_records, pair_ids

Edge: TypeAlias = tuple[Any, Any, Mapping[Any, Any]]

_INTEGER = re.compile(r"[+-]?[0-9]+")


def typed_number(text: str) -> Typed:
    """A number in a graph file. An integer is exact; a real is the double that its writer had."""
    text = text.strip()
    if _INTEGER.fullmatch(text):
        return Typed(int(text) if len(text) < 100 else text)
    try:
        real = float(text)
    except ValueError:
        return Typed(text)
    return Typed(repr(real) if real and math.isfinite(real) else text)


def by_first_end(edges: Sequence[Edge], nodes: Iterable[Hashable], directed: bool) -> list[Edge]:
    """The edges as networkx lists them. Ids follow this order, so saved results depend on it.

    That is by first end, then by the first appearance of the pair. Without directions, the first
    end is the node that was declared first.
    """
    position = {node: i for i, node in enumerate(nodes)}
    around: dict[Hashable, dict[Hashable, list[Edge]]] = {node: {} for node in position}
    for u, v, attributes in edges:
        if not directed and position[v] < position[u]:
            u, v = v, u
        around[u].setdefault(v, []).append((u, v, attributes))
    return [edge for pairs in around.values() for parallel in pairs.values() for edge in parallel]


def graph_table(
    name: str,
    edges: Sequence[Edge],
    nodes: Sequence[tuple[Any, Mapping[Any, Any]]],
    attributes: Mapping[Any, Any],
) -> Table:
    """A row per edge. Ids are the edges' own if those are distinct, and otherwise like a--b."""
    touched = _distinct_vertices(name, edges)
    ids = [cell_text(data.get("id")).strip() for _, _, data in edges]
    if not all(ids) or len(set(ids)) < len(ids):
        ids = pair_ids((u for u, _, _ in edges), (v for _, v, _ in edges))
    keys = {key for _, _, data in edges for key in data}
    renamed = {k: f"edge {k}" if plain(str(k)) in ("id", "u", "v") else k for k in keys}
    records = [
        {"id": id_, "u": u, "v": v} | {renamed[k]: x for k, x in data.items() if k != "id"}
        for id_, (u, v, data) in zip(ids, edges, strict=True)
    ]
    given = ((cell_text(v), _attribute(data, "capacity")) for v, data in nodes)
    labels = dict.fromkeys(cell_text(v).strip() for v, _ in nodes)
    return from_records(
        name,
        records,
        lambda i: f"edge {quoted(ids[i])}",
        budget=_attribute(attributes, "budget"),
        capacities={vertex: capacity for vertex, capacity in given if capacity is not None},
        isolated={"u": [label for label in labels if label not in touched]},
        is_graph=True,
    )


def _distinct_vertices(name: str, edges: Sequence[Edge]) -> set[str]:
    """A table trims its labels and has only text, which must not merge two of a graph's nodes."""
    first: dict[str, Any] = {}
    for u, v, _ in edges:
        for node in (u, v):
            other = first.setdefault(cell_text(node).strip(), node)
            if other is not node and other != node:
                raise InputError(
                    f"{name}: the nodes {quoted(other)} and {quoted(node)} read alike; rename one"
                )
    return set(first)


def _attribute(attributes: Mapping[Any, Any], name: str) -> Any:
    """igraph writes a missing number as NaN, and yEd as empty text."""
    values = (value for key, value in attributes.items() if plain(str(key)) == name)
    return next((v for v in values if cell_text(v).strip().lower() not in ("", "nan")), None)
