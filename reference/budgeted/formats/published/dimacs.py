"""DIMACS graphs: `p edge n m` with lines `e`, and the assignment problem `p asn` with lines `a`."""

import warnings
from dataclasses import replace

from budgeted.errors import InputError, InputWarning, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.published.number_lines import (
    Line,
    fields,
    numbered_lines,
    require_count,
    unused_numbers,
    vertex_label,
)
from budgeted.formats.tables.table import Table, from_rows
from budgeted.model.exact import to_count

_NO_ACCIDENT = 100
"""Of so many edges, a truncated file is unlikely to keep exactly half."""
_FLOWS = ("min", "max")
_DESCRIPTORS = frozenset("ndvx")
"""Lines on a node, or on how the graph was made. None changes a matching."""


def likeness(file: InputFile) -> Likeness:
    return file.likeness(r"(\s*+c.*\n)*+\s*p[ \t]+\w+[ \t]+\d+[ \t]+\d+\s")


def read(file: InputFile) -> Table:
    """An edge is `e u v [profit [cost]]`. A profit defaults to 1, a cost to 0."""
    name = file.name
    lines = [line for line in numbered_lines(file) if not line[1][0].startswith("c")]
    if not lines or lines[0][1][0] != "p":
        raise InputError(f'{name} does not start with "p edge n m"; add that line')
    _, kind, *counts = fields(lines[0], name, "p edge n m")
    place = f"{name}, line {lines[0][0]}"
    vertices, edges = (to_count(count, f"{place}: a count") for count in counts)
    rows = [line for line in lines[1:] if line[1][0] not in _DESCRIPTORS]
    letter = "a" if rows and rows[0][1][0] == "a" else "e"
    if letter == "a" and kind in _FLOWS:
        raise InputError(f'{name} is a flow problem; give a graph ("p edge") or "p asn"')
    if len(rows) + 1 < len(lines):
        _warn_of_node_values(name, lines)
    width = min(max(len(rows[0][1]), 3), 5) if rows else 3
    layout = " ".join([letter, "u", "v", "profit", "cost"][:width])
    for number, row in rows:
        if fields((number, row), name, layout)[0] != letter:
            raise InputError(f'{name}, line {number} starts with {quoted(row[0])}; give "{layout}"')
        row[1] = vertex_label(row[1], vertices, name, number, 0)
        row[2] = vertex_label(row[2], vertices, name, number, 0)
    if len(rows) != edges:
        _check_count(name, rows, edges)
    defaults = ["1", "0"][width - 3 :]
    filled = ((number, row[1:] + defaults) for number, row in rows)
    header = ["u", "v", "profit", "cost"]
    table = from_rows(name, header, filled, "line", budget=0 if defaults else None, is_graph=True)
    return replace(table, isolated={"u": unused_numbers(vertices, *table.columns[:2])})


def _check_count(name: str, rows: list[Line], edges: int) -> None:
    """Published files may list each edge from both ends and count it once, or the reverse."""
    pairs = {(row[1], row[2]) for _, row in rows}
    if edges == 2 * len(rows) >= _NO_ACCIDENT:
        message = f"{name} announces twice its {len(rows)} edges; each is taken to count both ways"
        warnings.warn(message, InputWarning, stacklevel=2)
    elif 2 * edges != len(rows) or any((v, u) not in pairs for u, v in pairs):
        require_count(edges, len(rows), "edges", name)


def _warn_of_node_values(name: str, lines: list[Line]) -> None:
    valued = (number for number, row in lines if row[0] == "n" and len(row) > 2)
    if (number := next(valued, None)) is not None:
        message = (
            f"{name}, line {number}: the values of nodes are ignored; "
            "if they are capacities, give them with --capacities"
        )
        warnings.warn(message, InputWarning, stacklevel=2)
