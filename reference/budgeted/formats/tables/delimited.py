"""Tables in text: commas, semicolons, tabs, bars or spaces between the cells."""

import csv
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import repeat
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.options import Options
from budgeted.formats.size_limits import MAX_COLUMNS, MAX_LINES, MAX_VALUES, require_at_most
from budgeted.formats.tables.headers import HEAD_ROWS, header_row
from budgeted.formats.tables.table import Table, from_rows

_DELIMITERS = ",;\t| "
_SPELT_OUT = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_HINT = re.compile(r'"?sep=(.)"?[,; \t]*', re.IGNORECASE)


def split_lines(text: str, name: str) -> list[str]:
    require_at_most(MAX_LINES, text.count("\n"), "lines", name)
    lines = text.split("\n")
    while lines and not lines[-1].strip():
        lines.pop()
    if not lines:
        raise InputError(f"{name} is empty; give a table or an instance file")
    return lines


def read_delimited(
    text: str, name: str, options: Options, expected: Collection[str], marked: bool = False
) -> Table:
    """Read a table whose header is recognised by the `expected` names."""
    lines = split_lines(text, name)
    candidates = _DELIMITERS
    if hint := _HINT.fullmatch(lines[0]):
        candidates, lines[0] = hint[1], ""
    if options.delimiter is not None:
        candidates = _SPELT_OUT.get(options.delimiter.lower(), options.delimiter)
    if candidates in ('"', "\n", "\r") or (len(candidates) != 1 and candidates != _DELIMITERS):
        raise InputError(f"the delimiter is {quoted(candidates)}; give a character, tab or space")
    delimiter, header, start = _layout(lines, candidates, options.header, expected)
    require_at_most(MAX_VALUES, text.count(delimiter), "cells", name)
    require_at_most(MAX_COLUMNS, len(header), "columns", name)
    if not header:
        raise InputError(f"{name} has no header line; start with one such as u,v,profit,cost")
    del lines[:start]
    dialect: dict[str, Any] = {
        "delimiter": delimiter,
        "marked": marked,
        "regional": delimiter not in ", ",
    }
    if columns := _plain_columns(lines, delimiter, len(header)):
        return Table(name, header, columns, lambda i: f"line {start + i + 1}", **dialect)
    return from_rows(name, header, _rows(lines, delimiter, name, start), "line", **dialect)


def _layout(
    lines: Sequence[str], candidates: str, given: Sequence[str] | None, expected: Collection[str]
) -> tuple[str, Sequence[str], int]:
    """The delimiter that shows the best header, that header, and the lines up to its end."""
    # NumPy writes the header as a comment.
    head = [line[: 100 * MAX_COLUMNS].removeprefix("# ") for line in lines[:HEAD_ROWS]]
    layouts = []
    for delimiter in candidates:
        rows, ends = [], []
        reader = csv.reader(_prepared(head, delimiter), delimiter=delimiter, skipinitialspace=True)
        with suppress(csv.Error):
            for row in reader:
                rows.append(row[: MAX_COLUMNS + 1])
                ends.append(reader.line_num)
        if given is not None:
            fitting = sum(len(row) == len(given) for row in rows)
            layouts.append(((fitting, True), delimiter, given, 0))
        elif rows:
            at, score = header_row(rows, expected)
            # Spaces also part the words of titles, so they count only if the next row agrees.
            below = next((row for row in rows[at + 1 :] if row), rows[at])
            fits = len(rows[at]) > 1 and (delimiter != " " or len(below) == len(rows[at]))
            layouts.append(((fits * score, fits), delimiter, rows[at], ends[at]))
    return max(layouts, key=lambda layout: layout[0])[1:] if layouts else (candidates[0], [], 0)


def _plain_columns(lines: list[str], delimiter: str, width: int) -> list[list[str]] | None:
    """The columns by one split, or None if there are quotes or empty or uneven rows."""
    if delimiter == " " or set(map(str.count, lines, repeat(delimiter))) != {width - 1}:
        return None
    joined = delimiter.join(lines)
    if '"' in joined or not all(map(str.strip, lines, repeat(delimiter + " \t\xa0"))):
        return None
    lines.clear()
    cells = joined.split(delimiter)
    return [cells[i::width] for i in range(width)]


def _prepared(lines: Sequence[str], delimiter: str) -> Iterator[str]:
    """Lines as the csv module wants them: with their ends, and no padding after a quoted cell."""
    if delimiter == " ":
        return (line.replace("\t", " ").strip() + "\n" for line in lines)
    mark = re.escape(delimiter)
    padded = re.compile(rf'((?:^|{mark}) *+"(?:[^"]|"")*+") *+(?={mark}|$)')
    return ((padded.sub(r"\1", line) if '" ' in line else line) + "\n" for line in lines)


def _rows(
    lines: Sequence[str], delimiter: str, name: str, start: int
) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the number of its first line."""
    prepared = _prepared(lines, delimiter)
    reader = csv.reader(prepared, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = start + 1
    try:
        for row in reader:
            yield number, row
            number = start + reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{name}, line {number}: a quoted cell does not end properly ({error}); check that "
            "the file is whole, close the quote, and double any quote inside the cell"
        ) from None
