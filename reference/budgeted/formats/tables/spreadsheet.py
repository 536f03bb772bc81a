"""Excel workbooks, through openpyxl."""

import io
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.options import Options
from budgeted.formats.size_limits import MAX_BYTES, MAX_VALUES, require_at_most
from budgeted.formats.tables.headers import HEAD_ROWS, header_row, plain
from budgeted.formats.tables.table import Table, cell_text, from_rows

_MAX_ROWS = 2**20
"""Excel's own limit."""
_UNSAVED = " (a formula has a value only once a spreadsheet program has saved it)"


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_workbook(
    data: bytes, name: str, options: Options, expected: Collection[str], telling: Collection[str]
) -> Table:
    """Read the sheet that `options` names, or the one with a `telling` name in its header."""
    import zipfile

    import openpyxl

    with _as_input_errors(name):
        archive = zipfile.ZipFile(io.BytesIO(data))
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError(f"{name} is a zip archive but no xlsx; unpack it, or save it as xlsx")
        unpacked = sum(part.file_size for part in archive.infolist())
        require_at_most(MAX_BYTES, unpacked, "bytes when unpacked", name)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheet = _choose(book.worksheets, name, options.sheet, expected, telling)
        if len(book.worksheets) > 1:
            name = f"{name}, sheet {quoted(sheet.title)}"
        rows = _rows(sheet, name)
        head = list(islice(rows, HEAD_ROWS))
        if not any(map(any, head)):
            raise InputError(f"{name} is empty; give a sheet with a table at its top")
        header, start = options.header, 0
        if header is None:
            start = header_row(head, expected)[0] + 1
            # Notes beside the table are columns without a name.
            header = head[start - 1] + [""] * (max(map(len, head)) - len(head[start - 1]))
        body = (row[: len(header)] for row in chain(head[start:], rows))
        numbered = enumerate(body, start + 1)
        return from_rows(
            name, header, numbered, "row", marked=True, regional=True, if_empty=_UNSAVED
        )


@contextmanager
def _as_input_errors(name: str) -> Iterator[None]:
    """openpyxl meets a damaged file with any exception, and warns about styles that it drops."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"{name} is not a whole xlsx workbook ({quoted(error)}); save it again as xlsx or CSV"
        ) from None


def _choose(
    sheets: list[Any],
    name: str,
    title: str | None,
    expected: Collection[str],
    telling: Collection[str],
) -> Any:
    if title is not None:
        found = [sheet for sheet in sheets if sheet.title.casefold() == title.casefold()]
    else:
        scores = []
        for sheet in sheets:
            head = list(islice(_rows(sheet, name), HEAD_ROWS))
            at, score = header_row(head, expected)
            tells = score > 1 and any(plain(cell) in telling for cell in head[at])
            scores.append((sheet.sheet_state == "visible" and tells, tells, any(map(any, head))))
        found = [sheet for sheet, score in zip(sheets, scores, strict=True) if score == max(scores)]
    if len(found) == 1:
        return found[0]
    titles = ", ".join(quoted(sheet.title) for sheet in (found or sheets)[:20])
    fault = "several sheets that could hold the table" if found else f"no sheet {quoted(title)}"
    raise InputError(f"{name} has {fault}; give --sheet one of {titles}")


def _rows(sheet: Any, name: str) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # the size that a file states for itself is often wrong
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        require_at_most(_MAX_ROWS, number, "rows", name)
        require_at_most(MAX_VALUES, cells, "cells", name)
        yield ["" if value is None else cell_text(value) for value in row]
