"""The table or the matrix in an Excel workbook."""

import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from budgeted.errors import InputError, InputWarning, nearest, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.options import Options
from budgeted.formats.size_limits import MAX_VALUES, require_at_most
from budgeted.formats.tables.headers import HEAD_ROWS, NAMES, expected_names, header_row, plain
from budgeted.formats.tables.numerals import is_number
from budgeted.formats.tables.summaries import without_summaries
from budgeted.formats.tables.table import Grid, Table, Typed, from_rows

if TYPE_CHECKING:
    from budgeted.formats.tables.workbook import Cells, Sheet, Workbook

_UNSAVED = " (a formula has a value only once a spreadsheet program has saved it)"
_MEANT_DIGITS = 12
"""A long number is noise if it shows as so few digits. A random one does once in a thousand."""


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def likeness(file: InputFile) -> Likeness:
    return Likeness.SURE if is_workbook(file.data) else Likeness.NONE


def read(file: InputFile) -> Table:
    expected = expected_names(file.options)
    telling = expected.difference(NAMES["u"], NAMES["v"], NAMES["id"])
    table = read_workbook(file.data, file.name, file.options, expected, telling)
    return without_summaries(table, file.options)


def read_workbook(
    data: bytes, name: str, options: Options, expected: Collection[str], telling: Collection[str]
) -> Table:
    """Read the sheet that `options` names, or the one with a `telling` name in its header."""
    name, cells = _sheet_cells(data, name, options.sheet, expected, telling)
    header, start = options.header, 0
    columns: Sequence[int] = range(len(header or ()))
    if header is None:
        head = dict(islice(cells.rows.items(), HEAD_ROWS))
        start = list(head)[header_row([list(row.values()) for row in head.values()], expected)[0]]
        # Notes beside the table are columns without a name.
        columns = sorted({c for number, row in head.items() if number >= start for c in row})
        header = [head[start].get(column, "") for column in columns]
    body = _dense(name, cells, columns, start)
    table = from_rows(name, header, body, "row", marked=True, regional=True, if_empty=_UNSAVED)
    return replace(table, columns=list(map(_without_noise, table.columns)))


def read_grid(file: InputFile) -> Grid:
    name, cells = _sheet_cells(file.data, file.name, file.options.sheet, (), ())
    used = {column for row in cells.rows.values() for column in row}
    rows = list(_dense(name, cells, range(min(used), max(used) + 1), min(cells.rows) - 1))
    numbered = [(number, _without_noise(row)) for number, row in rows if row]
    return Grid(name, [(number, list(row)) for number, row in numbered], "row", regional=True)


def _dense(
    name: str, cells: "Cells", columns: Sequence[int], above: int
) -> Iterator[tuple[int, list[str]]]:
    """The rows below a row, with one empty row for each gap."""
    require_at_most(MAX_VALUES, len(columns) * len(cells.rows), "cells", name)
    blanks = [""] * len(columns)
    for number, row in cells.rows.items():
        if number > above + 1:
            yield above + 1, []
        if number > above:
            yield number, list(map(row.get, columns, blanks))
            above = number


def _sheet_cells(
    data: bytes, name: str, title: str | None, expected: Collection[str], telling: Collection[str]
) -> tuple[str, "Cells"]:
    from budgeted.formats.tables.workbook import Workbook

    with _as_input_errors(name):
        book = Workbook(data, name)
        sheet = _choose(book, title, expected, telling)
        cells = book.cells(sheet)
    if len(book.sheets) > 1:
        name = f"{name}, sheet {quoted(sheet.title)}"
    if not cells.rows:
        raise InputError(f"{name} is empty; give a sheet with a table at its top")
    cells = cells._replace(rows=dict(sorted(cells.rows.items())))
    _fill_merged(name, cells)
    return name, cells


@contextmanager
def _as_input_errors(name: str) -> Iterator[None]:
    """A damaged archive may raise any exception."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"{name} is not a whole xlsx workbook ({quoted(error)}); save it again as xlsx or CSV"
        ) from None


def _choose(
    book: "Workbook", title: str | None, expected: Collection[str], telling: Collection[str]
) -> "Sheet":
    found = sheets = book.sheets
    if title is not None:
        found = [sheet for sheet in sheets if sheet.title.casefold() == title.casefold()]
    elif len(sheets) > 1:
        scores = [_promise(book, sheet, expected, telling) for sheet in sheets]
        found = [sheet for sheet, score in zip(sheets, scores, strict=True) if score == max(scores)]
    if len(found) == 1:
        return found[0]
    titles = ", ".join(quoted(sheet.title) for sheet in (found or sheets)[:20])
    fault = "several sheets that could hold the table"
    if not found:
        fault = f"no sheet {quoted(title)}{nearest(title or '', [s.title for s in sheets])}"
    raise InputError(f"{book.name} has {fault}; give --sheet one of {titles}")


def _promise(
    book: "Workbook", sheet: "Sheet", expected: Collection[str], telling: Collection[str]
) -> tuple[bool, ...]:
    rows = islice(book.cells(sheet, HEAD_ROWS).rows.values(), HEAD_ROWS)
    head = [list(row.values()) for row in rows]
    at, score = header_row(head, expected)
    tells = score > 1 and any(plain(cell) in telling for cell in head[at])
    has_numbers = any(any(map(is_number, row)) for row in head)
    return sheet.is_visible and tells, tells, has_numbers, bool(head)


def _fill_merged(name: str, cells: "Cells") -> None:
    """A merged cell holds for each of its rows that has cells of its own.

    Only a number holds for its other columns too: text that spans columns is a title or a label.
    """
    numbers, shared, filled = list(cells.rows), [], 0
    for top, left, bottom, right in cells.merges:
        if (value := cells.rows.get(top, {}).get(left)) is None:
            continue
        covered = numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        columns = range(left, right + 1 if type(value) is Typed else left + 1)
        filled += len(covered) * len(columns)
        require_at_most(MAX_VALUES // 10, filled, "merged cells", name)
        for number in covered:
            cells.rows[number].update(dict.fromkeys(columns, value))
        if type(value) is Typed and len(covered) > 1:
            shared.append((covered[0], covered[-1], value))
    if shared:
        first, last, value = min(shared)
        message = (
            f"{name}, rows {first} to {last}: the merged number {value} counts in full for each "
            "row; if they share it, unmerge the cell and divide it"
        )
        warnings.warn(message, InputWarning, stacklevel=2)


def _without_noise(cells: Sequence[str]) -> Sequence[str]:
    """Pasted values keep a formula's noise. Where all long numbers show as short ones, they are."""
    from budgeted.formats.tables.workbook import SHOWN_DIGITS, as_shown

    long = {c for c in cells if len(c) > SHOWN_DIGITS and type(c) is Typed and "." in c}
    shown = {cell: as_shown(float(cell)) for cell in long}
    if not long or any(float(f"{x:.{_MEANT_DIGITS}g}") != x for x in shown.values()):
        return cells
    return [Typed(shown[c]) if type(c) is Typed and c in shown else c for c in cells]
