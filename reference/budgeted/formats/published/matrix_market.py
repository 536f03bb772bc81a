"""Matrix Market files, as coordinates or as an array. An entry is a pair and its profit.

A symmetric matrix is a graph. Any other has two sides, its rows and its columns.
"""

import warnings
from typing import NamedTuple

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
from budgeted.formats.tables.matrix import pairs_table
from budgeted.formats.tables.table import Table, pair_ids
from budgeted.model.exact import to_count

_BANNER = "%%MatrixMarket matrix coordinate real general"


class _Entries(NamedTuple):
    rows: list[str]
    columns: list[str]
    values: list[str]


def likeness(file: InputFile) -> Likeness:
    return file.likeness(r"(?i)\s*%+\s?MatrixMarket\s", "mtx")


def read(file: InputFile) -> Table:
    name, options = file.name, file.options
    lines = numbered_lines(file)
    layout, field, symmetry = _banner(name, lines[0])
    lines = [line for line in lines if not line[1][0].startswith("%")]
    if not lines:
        raise InputError(f"{name} has no line with the matrix's size; it may be truncated")
    named = "rows columns entries" if layout == "coordinate" else "rows columns"
    place = f"{name}, line {lines[0][0]}: a size"
    height, width, *count = (to_count(size, place) for size in fields(lines[0], name, named))
    if symmetry != "general" and height != width:
        raise InputError(f"{name} is {symmetry} but not square; correct its first lines")
    if count:
        require_count(count[0], len(lines) - 1, "entries", name)
        entries = _coordinates(name, lines[1:], height, width, field)
    else:
        entries = _array(name, lines[1:], height, width, symmetry)
    wants_sides = bool(options.flags("matrix", "bipartite", "cover", "cost_matrix"))
    if symmetry != "general" and (wants_sides or symmetry == "skew-symmetric"):
        entries, symmetry = _mirrored(entries, symmetry), "general"
    rows, columns, values = entries
    if symmetry == "general" and (height != width or wants_sides or not _is_graph(file, entries)):
        isolated = unused_numbers(height, rows), unused_numbers(width, columns)
        return pairs_table(name, rows, columns, [values], isolated)
    ids = pair_ids(rows, columns)
    return Table(
        name,
        ["id", "u", "v", "profit"],
        [ids, rows, columns, values],
        lambda i: f"row {rows[i]}, column {columns[i]}",
        roles={"profit": 3},
        isolated={"u": unused_numbers(height, rows, columns)},
        is_graph=True,
    )


def _banner(name: str, line: Line) -> tuple[str, str, str]:
    banner = " ".join(line[1]).lower().lstrip("% ").split()
    if len(banner) != 5 or banner[:2] != ["matrixmarket", "matrix"]:
        raise InputError(f'{name} does not start with a line like "{_BANNER}"; add one')
    known = (
        ("coordinate", "array"),
        ("real", "double", "integer", "unsigned-integer", "pattern"),
        ("general", "symmetric", "skew-symmetric"),
    )
    for word, choices in zip(banner[2:], known, strict=True):
        if word not in choices:
            raise InputError(f"{name} is {quoted(word)}; give a {' or '.join(choices)} matrix")
    return banner[2], banner[3], banner[4]


def _coordinates(name: str, lines: list[Line], height: int, width: int, field: str) -> _Entries:
    layout = "row column" if field == "pattern" else "row column value"
    entries = _Entries([], [], [])
    for number, words in lines:
        row, column, *value = fields((number, words), name, layout)
        entries.rows.append(vertex_label(row, height, name, number))
        entries.columns.append(vertex_label(column, width, name, number))
        entries.values.append(value[0] if value else "1")
    return entries


def _array(name: str, lines: list[Line], height: int, width: int, symmetry: str) -> _Entries:
    """Column by column; a symmetric matrix has only its lower triangle."""
    values = [word for _, words in lines for word in words]
    skip = {"general": None, "symmetric": 0, "skew-symmetric": 1}[symmetry]
    expected = height * width if skip is None else (height - skip) * (height - skip + 1) // 2
    require_count(expected, len(values), "entries", name)
    entries = _Entries([], [], values)
    for column in range(1, width + 1 if values else 0):
        rows = range(1 if skip is None else column + skip, height + 1)
        entries.rows.extend(map(str, rows))
        entries.columns.extend([str(column)] * len(rows))
    return entries


def _mirrored(entries: _Entries, symmetry: str) -> _Entries:
    whole = _Entries(*map(list, entries))
    for row, column, value in zip(*entries, strict=True):
        if row != column:
            opposite = value[1:] if value.startswith("-") else "-" + value.removeprefix("+")
            whole.rows.append(column)
            whole.columns.append(row)
            whole.values.append(value if symmetry == "symmetric" else opposite)
    return whole


def _is_graph(file: InputFile, entries: _Entries) -> bool:
    """A square general matrix may be either. It is a graph if it mirrors itself without loops."""
    if file.options.format == "mtx-graph" or file.options.flags("no_cycles", "spanning_tree"):
        return True
    stored = set(zip(*entries, strict=True))
    is_graph = all(u != v and (v, u, value) in stored for u, v, value in stored)
    reading = "a graph" if is_graph else "two sides, its rows and its columns"
    message = (
        f"{file.name} is square, and is read as {reading}; "
        "--matrix says two sides, and --format mtx-graph says one graph"
    )
    warnings.warn(message, InputWarning, stacklevel=2)
    return is_graph
