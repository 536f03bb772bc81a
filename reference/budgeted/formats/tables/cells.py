"""Columns of numbers: which decimal mark they have, and their cells as plain decimals."""

import re
import warnings
from collections.abc import Sequence
from itertools import islice

from budgeted.errors import InputError, InputWarning, quoted
from budgeted.formats.tables.numerals import (
    CURRENCY,
    DECIMAL,
    POINT_CURRENCY,
    Numeral,
    is_number,
    parse_numeral,
)
from budgeted.formats.tables.table import Table, Typed
from budgeted.model.exact import MAX_DIGITS

_MARKS = {"point": ".", "dot": ".", ".": ".", "comma": ",", ",": ","}
_SAMPLE = 1000
"""So many cells show how a column is written."""


def plain_numbers(table: Table, columns: Sequence[int], decimal: str | None) -> list[Sequence[str]]:
    """These columns as plain decimals. The decimal mark is given, or else shown by the cells.

    A column's own cells decide first, then those of the other columns.
    """
    if decimal is not None and decimal not in _MARKS:
        raise InputError(f"the decimal mark is {quoted(decimal)}; give point or comma")
    given = _MARKS.get(decimal or "")
    quick = {c: _quickly(table, c, given) for c in columns}
    parsed = {c: _parse_column(table, c) for c in columns if quick[c] is None}
    shown = {c: given or _shown_mark(table, c, parsed.get(c)) for c in columns if parsed}
    elsewhere = next(filter(None, shown.values()), None)
    plain: list[Sequence[str]] = []
    for c in columns:
        if c in parsed:
            mark = shown[c] or elsewhere or _mark_of_money(table, c, parsed[c])
            plain.append(_convert(table, c, parsed[c], mark))
        else:
            plain.append(quick[c] or [])
        if not given and not shown.get(c):
            _warn_of_three_decimals(table, c, plain[-1])
    return plain


def plain_budget(
    text: str, table: Table, columns: Sequence[int], decimal: str | None, flag: str = "--budget"
) -> str:
    """A budget may be written like the cells. Beside decimal commas, 1.500 is in doubt."""
    if type(text) is Typed or len(text) > 4 * MAX_DIGITS:
        return str(text)
    readings, currency = parse_numeral(text)
    if len(set(readings.values())) < 2:
        return next(iter(readings.values()), text)
    if decimal is not None:
        return readings[_MARKS[decimal]]
    cells = [cell for c in columns for cell in table.columns[c] if "," in cell]
    has_decimal_commas = any(
        list(parse_numeral(cell).readings) == [","] for cell in cells[:_SAMPLE]
    )
    if "," in text:
        is_clear = bool(POINT_CURRENCY.fullmatch(currency) or (cells and _groups(table, cells)))
        if is_clear and not has_decimal_commas:
            return readings["."]
    elif not (cells and (table.regional or has_decimal_commas)):
        if currency:
            _warn_of_reading(f"{flag} is {quoted(text)}", readings["."], readings)
        return readings["."]
    raise InputError(
        f"{flag} is {quoted(text)}, which is {readings['.']} with --decimal point and "
        f"{readings[',']} with --decimal comma; give one of the two"
    )


def _groups(table: Table, cells: Sequence[str]) -> bool:
    """Whether the commas in these cells part thousands."""
    parsed = [parse_numeral(cell) for cell in cells[:_SAMPLE]]
    return any(
        list(readings) == ["."] or POINT_CURRENCY.fullmatch(currency) or not table.regional
        for readings, currency in parsed
    )


def _quickly(table: Table, column: int, mark: str | None) -> Sequence[str] | None:
    """The plain decimals of a column that has no currency, grouping or doubt, or else None."""
    cells = table.columns[column]
    joined = "\n".join(cells)
    if not joined.isascii() or "\n\n" in f"\n{joined}\n":
        return None if cells else cells
    marks = joined.encode().translate(None, b"0123456789").decode()
    if set(marks) - set(".,eE+-\n") or marks.count("\n") >= len(cells):
        return None
    if ".." in marks or ",," in marks or ("-" in marks and "-\n" in joined + "\n"):
        return None
    used = [m for m in ".," if m in marks]
    if not used:
        return cells
    if mark is None and ((used == ["."] and not table.regional) or DECIMAL[used[0]].search(joined)):
        mark = used[0]
    if used != [mark]:
        return None
    return cells if mark == "." else joined.replace(",", ".").split("\n")


def _key(cell: str) -> str:
    """Tells the typed number 1.234 from the text 1.234. No text cell holds a zero byte."""
    return "\0" + cell if type(cell) is Typed else cell


def _parse_column(table: Table, column: int) -> dict[str, tuple[int, Numeral]]:
    """Each distinct cell, with the first row that has it."""
    parsed: dict[str, tuple[int, Numeral]] = {}
    currencies: dict[str, int] = {}
    for row, text in enumerate(table.columns[column]):
        if (key := _key(text)) in parsed:
            continue
        if len(text) > 4 * MAX_DIGITS:
            raise _fault(table, column, row, f", past the limit of {MAX_DIGITS} digits; round it")
        cell = Numeral({".": str(text), ",": str(text)}) if key != text else parse_numeral(text)
        if not cell.readings:
            remedy = "; give a number or remove the row"
            remedy += ("" if text else table.if_empty) + _more_faults(table, column, row)
            raise _fault(table, column, row, remedy)
        parsed[key] = row, cell
        if cell.currency:
            currencies.setdefault(cell.currency, row)
        if len(currencies) > 1:
            first = table.row_name(min(currencies.values()))
            raise _fault(table, column, row, f", but {first} has another currency; use one")
    return parsed


def _more_faults(table: Table, column: int, row: int) -> str:
    below = enumerate(table.columns[column][row + 1 : row + 10 * _SAMPLE], row + 1)
    places = [table.row_name(r) for r in islice((r for r, c in below if not is_number(c)), 6)]
    more = ", and more" if places[5:] else ""
    return f". The same holds for {', '.join(places[:5])}{more}" if places else ""


def _shown_mark(
    table: Table, column: int, parsed: dict[str, tuple[int, Numeral]] | None
) -> str | None:
    """The decimal mark that some cell of the column can only be read with."""
    if parsed is None:
        texts = "\n".join(cell for cell in table.columns[column] if type(cell) is not Typed)
        return next((mark for mark in ".," if DECIMAL[mark].search(texts)), None)
    rows: dict[str, int] = {}
    for row, cell in parsed.values():
        if len(cell.readings) == 1:
            rows.setdefault(next(iter(cell.readings)), row)
    if len(rows) == 2:
        first, second = rows.values()
        other = f"{table.row_name(first)} has {quoted(table.columns[column][first])}"
        raise _fault(table, column, second, f", but {other}; use one decimal mark in the column")
    return next(iter(rows), None)


def _mark_of_money(table: Table, column: int, parsed: dict[str, tuple[int, Numeral]]) -> str | None:
    """Money has no three decimals, so $1,400 is whole. Other currencies leave some doubt."""
    doubtful = (entry for key, entry in parsed.items() if "," in key)
    row, (readings, _) = next(doubtful, (0, Numeral({})))
    currency = next((cell.currency for _, cell in parsed.values() if cell.currency), "")
    if stated := CURRENCY.search(table.header[column]):
        currency = currency or stated[0] * (not stated[0].isalpha() or stated[0].isupper())
    if not readings or not currency or any("." in key and key[0] != "\0" for key in parsed):
        return None
    if POINT_CURRENCY.fullmatch(currency):
        return "."
    if table.regional:
        return None
    _warn_of_reading(_stated(table, column, row), readings["."], readings)
    return "."


def _warn_of_three_decimals(table: Table, column: int, plain: Sequence[str]) -> None:
    """Nothing in the column shows its mark. 1.400 is then suspect as money, or beside 300."""
    cells = table.columns[column]
    row = next((row for row, text in enumerate(plain[:_SAMPLE]) if "." in text), None)
    if row is None and plain is not cells:
        row = next((row for row, text in enumerate(plain) if "." in text), None)
    if row is None or type(cells[row]) is Typed:
        return
    readings, currency = parse_numeral(cells[row])
    if len(set(readings.values())) < 2 or DECIMAL["."].search(joined := "\n".join(plain)):
        return
    is_money = currency or re.search(r"[€₺₽]|\b(EUR|[SND][EOK]K)\b", table.header[column])
    is_uneven = re.search(r"\.\d\d0$", joined, re.M) and re.search(r"^\d\d+$", joined, re.M)
    if is_money or is_uneven:
        _warn_of_reading(_stated(table, column, row), plain[row], readings)


def _warn_of_reading(stated: str, taken: str, readings: dict[str, str]) -> None:
    own, other = ("point", "comma") if taken == readings["."] else ("comma", "point")
    shown = taken.rstrip("0").rstrip(".") if "." in taken else taken
    message = (
        f"{stated}, which is read as {shown}; it is {readings[_MARKS[other]]} with --decimal "
        f"{other}, and --decimal {own} confirms this reading"
    )
    warnings.warn(message, InputWarning, stacklevel=2)


def _convert(
    table: Table, column: int, parsed: dict[str, tuple[int, Numeral]], mark: str | None
) -> list[str]:
    plain: dict[str, str] = {}
    for key, (row, (readings, _)) in parsed.items():
        if mark is None and readings["."] != readings[","] and (table.regional or "," in key):
            raise _fault(
                table,
                column,
                row,
                f", which is {readings['.']} with --decimal point and {readings[',']} with "
                "--decimal comma; give one of the two",
            )
        if (mark or ".") not in readings:
            name = "point" if mark == "." else "comma"
            raise _fault(table, column, row, f", which is no number with --decimal {name}; fix one")
        plain[key] = readings[mark or "."]
    return [plain[_key(cell)] for cell in table.columns[column]]


def _fault(table: Table, column: int, row: int, rest: str) -> InputError:
    return InputError(_stated(table, column, row) + rest)


def _stated(table: Table, column: int, row: int) -> str:
    text = table.columns[column][row]
    shown = quoted(text) if text.strip() else "empty"
    header = quoted(table.header[column].strip())[1:-1]
    return f"{table.place(row)}: {header} is {shown}"
