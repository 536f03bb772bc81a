"""JSON that is not an instance file: lists of items, and what pandas and networkx write."""

import re
import warnings
from dataclasses import replace
from typing import Any

from budgeted.errors import InputError, InputWarning, quoted
from budgeted.formats.documents.json_files import parse_json
from budgeted.formats.graphs.graph_table import graph_table
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.options import Options
from budgeted.formats.size_limits import MAX_COLUMNS, MAX_VALUES, require_at_most
from budgeted.formats.tables.cells import plain_budget
from budgeted.formats.tables.headers import NAMES, expected_names, guess_roles, plain
from budgeted.formats.tables.numerals import is_number
from budgeted.formats.tables.summaries import without_summaries
from budgeted.formats.tables.table import Grid, Table, cell_text, from_records

_BUDGET = ("budget", "maxcost", "costlimit", "totalbudget")
_CAPACITY = (
    *("capacity", "capacities", "maxcapacity", "knapsackcapacity", "knapsacksize"),
    *("maxweight", "weightlimit", "limit", "w"),
)
"""Keys for the budget of a knapsack. Beside edges, they could be about the vertices."""
_DESCRIPTIVE = "n|size|count|id|seed|version|year|(num|n|numberof)(items|objects)|opt.*|best.*"
"""Keys whose numbers put no condition on a solution."""


def likeness(file: InputFile) -> Likeness:
    return file.likeness(r"""\s*(\{\s*("|\}|\Z|['/]|\w+\s*:)|\[\s*([\[{\]]|\Z))""", "json")


def read(file: InputFile) -> Any:
    """A `Table`, or else the JSON value that should be an instance document."""
    value, name = _parsed(file), file.name
    if isinstance(value, dict):
        if _is_document(value):
            return value
        links: Any = value.get("edges", value.get("links"))
        if _all(links, dict) and _all(value.get("nodes"), dict):
            return _node_link(value, links, name)
    if value and _all(value, dict) and all(_item_lists(v) and _states_budget(v) for v in value):
        value = value[file.picked(len(value))]
    table = _table(value, name, file.options)
    if table is None:
        raise InputError(
            f"{name} holds no table; give a list of objects, one for each item, or an instance "
            'file, which has "format": "budgeted-instance"'
            + (", or give --matrix or --header" if _all(value, list) else "")
        )
    return without_summaries(table, file.options)


def read_grid(file: InputFile) -> Grid:
    """A matrix as a list of rows, or as an object that has an object for each row."""
    value = _parsed(file)
    if isinstance(value, dict) and _all(value.get("data"), list) and "index" in value:
        labelled = zip(value["index"], value["data"], strict=False)
        value = [["", *value.get("columns", ())], *([label, *row] for label, row in labelled)]
    elif isinstance(value, dict) and _all(list(value.values()), dict):
        columns = list(dict.fromkeys(key for row in value.values() for key in row))
        require_at_most(MAX_VALUES, len(columns) * len(value), "cells", file.name)
        value = [["", *columns], *([label, *map(row.get, columns)] for label, row in value.items())]
    elif (
        isinstance(value, dict) and len(found := [v for v in value.values() if _all(v, list)]) == 1
    ):
        value = found[0]
    if not _all(value, list):
        raise InputError(f"{file.name} holds no matrix; give a list of rows, or drop --matrix")
    require_at_most(MAX_COLUMNS, max(map(len, value), default=0), "columns", file.name)
    return Grid(file.name, [(i, list(map(cell_text, r))) for i, r in enumerate(value, 1)], "row")


def _parsed(file: InputFile) -> Any:
    """JSON Lines, a flat record a line, are read as one list with the same line numbers."""
    # Counting before decoding refuses an endless file in half the memory.
    require_at_most(MAX_VALUES, file.data.count(b",") + file.data.count(b"["), "values", file.name)
    text = file.text
    if re.match(r"\{[^{}\n]+\}\n+\{", text):
        text = "[" + re.sub(r"\}(?=\n+\{)", "},", text) + "]"
    return parse_json(text, file.name)


def _is_document(value: dict[str, Any]) -> bool:
    """Even a faulty one, so that the message is about an instance file."""
    if "constraint" in value or str(value.get("format")).startswith("budgeted"):
        return True
    return not value or ("elements" in value and bool(value.keys() & {"format", "version"}))


def _table(value: Any, name: str, options: Options) -> Table | None:
    if not isinstance(value, dict):
        return _listed(value, name, options)
    if len(lists := _item_lists(value)) > 1:
        lists = [key for key in lists if plain(key) in ("items", "edges", "data")] or lists
    if len(lists) > 1:
        raise InputError(
            f"{name} has both {quoted(lists[0])} and {quoted(lists[1])} as lists; keep one"
        )
    stated = {key: _lone(entry) for key, entry in value.items() if key not in lists}
    settings = {k: v for k, v in stated.items() if not isinstance(v, dict | list)}
    inner = next(iter(value.values()), None)
    if len(value) == 1 and isinstance(inner, dict) and _states_budget(inner):
        return _table(inner, name, options)
    if lists and "schema" not in value:
        table = _listed(value[lists[0]], name, options)
        for inner in stated.values():
            settings = inner | settings if isinstance(inner, dict) else settings
    else:
        # A list of one number is a column, unless its key says that it is the budget.
        settings = {k: v for k, v in settings.items() if v is value[k] or _is_budget(k)}
        columns = {
            key: entry if key == "data" else _row(entry)
            for key, entry in value.items()
            if key not in settings
        }
        table = _listed(
            columns if _is_keyed(columns, options) else _frame_records(columns), name, options
        )
    return None if table is None else _with_settings(table, settings, options)


def _listed(items: Any, name: str, options: Options) -> Table | None:
    """Items as objects, as objects under their names, or as rows under a header."""
    if isinstance(items, dict) and _all(list(items.values()), dict):
        items = [{"id": key, **item} for key, item in items.items()]
    elif items and _all(items, list):
        header = options.header or items[0]
        rows = items if options.header else items[1:]
        if not _all(list(header), str) or any(len(row) != len(header) for row in rows):
            return None
        items = [dict(zip(header, row, strict=True)) for row in rows]
    return from_records(name, items, lambda i: f"record {i + 1}") if _all(items, dict) else None


def _item_lists(value: dict[str, Any]) -> list[str]:
    """The keys that hold items: a list of objects, or whatever "items" holds."""
    return [
        key
        for key, entry in value.items()
        if (entry and _all(entry, dict)) or (key.lower() == "items" and _holds_items(entry))
    ]


def _holds_items(entry: Any) -> bool:
    entries = list(entry.values()) if isinstance(entry, dict) else entry
    return _all(entries, dict) or _all(entries, list)


def _is_keyed(columns: dict[str, Any], options: Options) -> bool:
    """Whether the keys name items, as with pandas' orient "index", and not columns."""
    expected = expected_names(options).difference(NAMES["u"], NAMES["v"])
    if not columns or not _all(list(columns.values()), dict) or "schema" in columns:
        return False
    inner = next(iter(columns.values()))
    return expected.isdisjoint(map(plain, columns)) and not expected.isdisjoint(map(plain, inner))


def _lone(entry: Any) -> Any:
    return entry[0] if isinstance(entry, list) and len(entry) == 1 else entry


def _row(entry: Any) -> Any:
    """OR-Tools has the weights as a list of one row."""
    return entry[0] if _all(entry, list) and len(entry) == 1 else entry


def _is_budget(key: str) -> bool:
    return plain(key) in _BUDGET + _CAPACITY


def _states_budget(value: dict[str, Any]) -> bool:
    has_lists = any(isinstance(entry, dict | list) for entry in value.values())
    return has_lists and any(map(_is_budget, value))


def _with_settings(table: Table, settings: dict[str, Any], options: Options) -> Table:
    """The budget that stands beside the items. With it, items that are not pairs are a knapsack."""
    roles = guess_roles(table, options).columns
    has_ends = "u" in roles and "v" in roles
    numbers = {key: text for key, v in settings.items() if is_number(text := cell_text(v))}
    keys = [key for key in numbers if plain(key) in _BUDGET + (() if has_ends else _CAPACITY)]
    if len(keys) > 1 and options.budget is None:
        raise InputError(
            f"{table.name} has both {quoted(keys[0])} and {quoted(keys[1])}; "
            "give the budget with --budget, and a second one with --limit COLUMN=B"
        )
    if others := [k for k in numbers if k not in keys and not re.fullmatch(_DESCRIPTIVE, plain(k))]:
        message = f"{table.name}: {quoted(others[0])} is ignored; if it is a condition, give a flag"
        warnings.warn(message, InputWarning, stacklevel=2)
    if not keys:
        return table
    budget = plain_budget(numbers[keys[0]], table, [], options.decimal, quoted(keys[0]))
    could_be_pairs = len(table.header) > len(roles) + 1 and plain(keys[0]) in _BUDGET
    return replace(table, budget=budget, is_knapsack=not (has_ends or could_be_pairs))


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
