"""JSON that is not an instance file: what pandas and networkx write."""

from typing import Any

from budgeted.errors import InputError
from budgeted.formats.graphs.graph_files import graph_table
from budgeted.formats.tables.table import Table, from_records


def json_table(value: Any, name: str) -> Table | None:
    """The table in a data frame's or a node-link graph's JSON, or None if it is neither."""
    if isinstance(value, dict):
        if value.keys() & {"format", "version", "elements", "constraint"}:
            return None
        links: Any = value.get("edges", value.get("links"))
        if _all(links, dict) and _all(value.get("nodes"), dict):
            return _node_link(value, links, name)
        value = _frame_records(value)
    return from_records(name, value, lambda i: f"record {i + 1}") if _all(value, dict) else None


def _all(values: Any, kind: type) -> bool:
    return isinstance(values, list) and all(isinstance(value, kind) for value in values)


def _frame_records(frame: dict[str, Any]) -> Any:
    """The records of `DataFrame.to_json` with orient "table", "split" or "columns"."""
    names, rows = frame.get("columns"), frame.get("data")
    if "schema" in frame:
        return rows
    if _all(names, str) and _all(rows, list):
        even = all(len(row) == len(frame["columns"]) for row in frame["data"])
        unique = len(set(frame["columns"])) == len(frame["columns"])
        pairs = (zip(frame["columns"], row, strict=True) for row in frame["data"])
        return list(map(dict, pairs)) if even and unique else None
    records: dict[Any, dict[str, Any]] = {}
    for name, column in frame.items():
        if not isinstance(column, dict | list):
            return None
        for index, cell in column.items() if isinstance(column, dict) else enumerate(column):
            records.setdefault(index, {})[name] = cell
    return list(records.values()) or None


def _node_link(graph: dict[str, Any], links: list[dict[str, Any]], name: str) -> Table:
    for i, link in enumerate(links, 1):
        if "source" not in link or "target" not in link:
            raise InputError(f'{name}, edge {i} lacks "source" or "target"; give both')
    edges = [(link.pop("source"), link.pop("target"), link) for link in links]
    nodes = [(node.get("id"), node) for node in graph["nodes"]]
    attributes = graph.get("graph")
    return graph_table(name, edges, nodes, attributes if isinstance(attributes, dict) else {})
