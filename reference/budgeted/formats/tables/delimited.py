"""Tables in text: commas, semicolons, tabs, bars or spaces between the cells."""

import csv
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import repeat
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.options import Options
from budgeted.formats.size_limits import MAX_COLUMNS, MAX_VALUES, require_at_most
from budgeted.formats.source import split_lines
from budgeted.formats.tables.headers import HEAD_ROWS, expected_names, header_row
from budgeted.formats.tables.notes import starts_like_note
from budgeted.formats.tables.numerals import is_number
from budgeted.formats.tables.summaries import without_summaries
from budgeted.formats.tables.table import Grid, Table, from_rows

_DELIMITERS = ",;\t| "
_SPELT_OUT = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_HINT = re.compile(r'"?sep=(.)"?[,; \t]*', re.IGNORECASE)
_GRID_SAMPLE = 20
"""So many rows and columns of a matrix show its delimiter."""


def likeness(file: InputFile) -> Likeness:
    """A usual header on the first line spares asking the other formats."""
    return file.likeness(r"(?ia)(?!c\s)[\w ,;\t]*[,;\t](profit|cost|value|weight)[\w ,;\t]*+\n")


def read(file: InputFile) -> Table:
    options = file.options
    file.require_few_lines()
    table = read_delimited(file.text, file.name, options, expected_names(options), file.marked)
    return without_summaries(table, options)


def read_delimited(
    text: str, name: str, options: Options, expected: Collection[str], marked: bool = False
) -> Table:
    """Read a table whose header is recognised by the `expected` names."""
    lines = split_lines(text, name)
    candidates = _candidates(lines, options)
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
    rows = _rows(lines, delimiter, name, start, len(header))
    return from_rows(name, header, rows, "line", **dialect)


def read_grid(file: InputFile) -> Grid:
    """The rows of a file that need not have a header. Lines that start with # are comments."""
    lines, name = file.lines(), file.name
    candidates = _candidates(lines, file.options)
    lines = ["" if re.match(r"#(?![,;\t|])", line) else line for line in lines]
    sample = [line[: 100 * MAX_COLUMNS] for line in lines if line.strip()][:_GRID_SAMPLE]
    delimiter = max(candidates, key=lambda candidate: _fit(sample, candidate))
    require_at_most(MAX_VALUES, file.text.count(delimiter), "cells", name)
    require_at_most(MAX_COLUMNS, max(map(_width, lines, repeat(delimiter))), "columns", name)
    rows = [row for row in _rows(lines, delimiter, name, 0) if row[1] not in ([], [""])]
    return Grid(name, rows, "line", regional=delimiter not in ", ")


def _width(line: str, delimiter: str) -> int:
    return len(line.split(None, MAX_COLUMNS)) if delimiter == " " else line.count(delimiter) + 1


def _fit(lines: Sequence[str], delimiter: str) -> tuple[bool, bool, int, int]:
    """How well a delimiter splits a matrix: most lines, with few digits left outside numbers."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows += csv.reader(_prepared(lines, delimiter), delimiter=delimiter, skipinitialspace=True)
    split = sum(len(row) > 1 for row in rows)
    splits = 2 * split >= len(rows) > 0
    cells = [cell for row in rows[len(rows) // 2 :] for cell in row[1:_GRID_SAMPLE]]
    stray = sum(not is_number(cell) for cell in cells if re.search(r"\d", cell))
    # Commas and spaces also stand inside numbers, so they come last.
    return splits, delimiter not in ", ", split - stray, -stray


def _candidates(lines: list[str], options: Options) -> str:
    """The delimiters to try. A first line that names one is emptied."""
    candidates = _DELIMITERS
    if hint := _HINT.fullmatch(lines[0]):
        candidates, lines[0] = hint[1], ""
    if options.delimiter is not None:
        candidates = _SPELT_OUT.get(options.delimiter.lower(), options.delimiter)
    if candidates in ('"', "\n", "\r") or (len(candidates) != 1 and candidates != _DELIMITERS):
        raise InputError(f"the delimiter is {quoted(candidates)}; give a character, tab or space")
    return candidates


def _layout(
    lines: Sequence[str], candidates: str, given: Sequence[str] | None, expected: Collection[str]
) -> tuple[str, Sequence[str], int]:
    """The delimiter that shows the best header, that header, and the lines up to its end."""
    # NumPy writes the header as a comment.
    head = [line[: 100 * MAX_COLUMNS].removeprefix("# ") for line in lines[:HEAD_ROWS]]
    layouts = []
    present = "".join(head) + candidates[0] + " " * any("\t" in line for line in head)
    for delimiter in filter(present.__contains__, candidates):
        rows, ends = [], []
        reader = csv.reader(_prepared(head, delimiter), delimiter=delimiter, skipinitialspace=True)
        with suppress(csv.Error):
            for row in reader:
                rows.append(row[: MAX_COLUMNS + 1])
                ends.append(reader.line_num)
        if given is not None:
            fitting = sum(len(row) == len(given) for row in rows)
            layouts.append(((fitting, True, 0), delimiter, given, 0))
        elif rows:
            at, score = header_row(rows, expected)
            # Spaces also part the words of titles, so they count only if the next row agrees.
            below = next((row for row in rows[at + 1 :] if row), rows[at])
            fits = len(rows[at]) > 1 and (delimiter != " " or len(below) == len(rows[at]))
            # Without known names, the delimiter that puts most cells in even rows is the likeliest.
            even = 0 if score else sum(len(row) for row in rows if len(row) == len(rows[at]))
            layouts.append(((fits * score, fits, even), delimiter, rows[at], ends[at]))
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
    lines: Sequence[str], delimiter: str, name: str, start: int, width: int = MAX_COLUMNS
) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the number of its first line. Prose that fits no row becomes one cell."""
    prepared = _prepared(lines, delimiter)
    reader = csv.reader(prepared, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = start + 1
    try:
        for row in reader:
            is_prose = len(row) > width and _is_prose(lines[number - start - 1], row)
            yield number, [delimiter.join(row)] if is_prose else row
            number = start + reader.line_num + 1
    except csv.Error as error:
        rest = lines[number - start - 1 :]
        if len(rest) < HEAD_ROWS and all(_is_prose(line, line.split(delimiter)) for line in rest):
            yield from enumerate(([line] for line in rest), number)
            return
        raise InputError(
            f"{name}, line {number}: a quoted cell does not end properly ({error}); check that "
            "the file is whole, close the quote, and double any quote inside the cell"
        ) from None


def _is_prose(line: str, cells: Sequence[str]) -> bool:
    return starts_like_note(line) or not any(map(is_number, cells[:MAX_COLUMNS]))
