"""Numbers as spreadsheets write them: 1.234,50 €, $1,234.50, (12), 1 234 and 1,5E+03."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from budgeted.errors import InputError, quoted
from budgeted.formats.tables.table import Table, Typed
from budgeted.model.exact import MAX_DIGITS

_MARKS = {"point": ".", "dot": ".", ".": ".", "comma": ",", ",": ","}
_DECIMAL = {
    m: re.compile(rf"[{m}](?!\d\d\d(?:$|[{m}]))|^-?0[{m}]|\d{{4}}[{m}]", re.M) for m in ".,"
}
"""Finds a mark where no separator of thousands could stand."""
_CURRENCY = re.compile(
    r"[A-Z]{0,2}[$¢-¥֏؋৳฿₠-⃀﷼￠￡￥￦]|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|lei|元|円"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|ILS|KRW|SGD|HKD"
)
_SIGNED = re.compile(r"\((?P<bracketed>.+)\)|(?P<trailing>.+)-|(?P<sign>[+-]?) *(?P<digits>.+)")
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
"""Full-width characters, as East Asian keyboards type them, to ASCII."""
_FRACTION = re.compile(r"[0-9]+/[0-9]+")


def _convention(decimal: str, group: str) -> re.Pattern[str]:
    whole = (
        rf"[1-9]\d{{0,2}}(?P<group>[{group} '’])\d{{3}}(?:(?P=group)\d{{3}})*"
        rf"|[1-9]\d?(?:{',' if group == ',' else ' '}\d\d)+[, ]\d{{3}}|\d*"  # lakhs and crores
    )
    pattern = rf"(?P<whole>{whole})(?:[{decimal}](?P<part>\d*))?(?P<power>[eE][+-]?\d+)?"
    return re.compile(pattern, re.ASCII)


_CONVENTIONS = {".": _convention(".", ","), ",": _convention(",", ".")}


class _Cell(NamedTuple):
    readings: dict[str, str]
    """The plain number under each decimal mark that the cell allows."""
    currency: str = ""


def plain_numbers(table: Table, columns: Sequence[int], decimal: str | None) -> list[Sequence[str]]:
    """These columns as plain decimals. The decimal mark is given, or else shown by the cells.

    A column's own cells decide first, then those of the other columns.
    """
    if decimal is not None and decimal not in _MARKS:
        raise InputError(f"the decimal mark is {quoted(decimal)}; give point or comma")
    given = _MARKS.get(decimal or "")
    quick = {c: _quickly(table, c, given) for c in columns}
    parsed = {c: _parse_column(table, c) for c in columns if quick[c] is None}
    if not parsed:
        return [quick[c] or [] for c in columns]
    shown = {c: given or _shown_mark(table, c, parsed.get(c)) for c in columns}
    elsewhere = next(filter(None, shown.values()), None)
    return [quick[c] or _convert(table, c, parsed[c], shown[c] or elsewhere) for c in columns]


def plain_budget(text: str, table: Table, columns: Sequence[int], decimal: str | None) -> str:
    """A budget may be written like the cells. Beside decimal commas, 1.500 is in doubt too."""
    readings = _parse(text).readings if len(text) <= 4 * MAX_DIGITS else {}
    if len(set(readings.values())) < 2:
        return next(iter(readings.values()), text)
    if decimal is not None:
        return readings[_MARKS[decimal]]
    if "," in text or (table.regional and any("," in "".join(table.columns[c]) for c in columns)):
        raise InputError(
            f"--budget is {quoted(text)}, which is {readings['.']} with --decimal point and "
            f"{readings[',']} with --decimal comma; give one of the two"
        )
    return text


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return type(cell) is Typed or (len(cell) <= 4 * MAX_DIGITS and bool(_parse(cell).readings))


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
    if mark is None and (
        (used == ["."] and not table.regional) or _DECIMAL[used[0]].search(joined)
    ):
        mark = used[0]
    if used != [mark]:
        return None
    return cells if mark == "." else joined.replace(",", ".").split("\n")


def _key(cell: str) -> str:
    """Tells the typed number 1.234 from the text 1.234. No text cell holds a zero byte."""
    return "\0" + cell if type(cell) is Typed else cell


def _parse_column(table: Table, column: int) -> dict[str, tuple[int, _Cell]]:
    """Each distinct cell, with the first row that has it."""
    parsed: dict[str, tuple[int, _Cell]] = {}
    currencies: dict[str, int] = {}
    for row, text in enumerate(table.columns[column]):
        if (key := _key(text)) in parsed:
            continue
        if len(text) > 4 * MAX_DIGITS:
            raise _fault(table, column, row, f", past the limit of {MAX_DIGITS} digits; round it")
        cell = _Cell({".": str(text), ",": str(text)}) if key != text else _parse(text)
        if not cell.readings:
            remedy = "; give a number or remove the row"
            raise _fault(table, column, row, remedy if text else remedy + table.if_empty)
        parsed[key] = row, cell
        if cell.currency:
            currencies.setdefault(cell.currency, row)
        if len(currencies) > 1:
            first = table.row_name(min(currencies.values()))
            raise _fault(table, column, row, f", but {first} has another currency; use one")
    return parsed


def _parse(text: str) -> _Cell:
    text = text.translate(_NARROW).strip().removeprefix("'")
    currency = _CURRENCY.search(text)
    if currency:
        text = text[: currency.start()] + text[currency.end() :]
    if not text.isascii():
        text = re.sub(r"\s", " ", re.sub("[−–]", "-", text))
        text = "".join(c for c in text if unicodedata.category(c) != "Cf")
    text = text.strip()
    if currency and text == "-":  # the accounting format's zero
        text = "0"
    match = _SIGNED.fullmatch(text)
    if match is None:
        return _Cell({})
    sign = "" if match["digits"] and match["sign"] != "-" else "-"
    digits = (match["bracketed"] or match["trailing"] or match["digits"]).strip()
    readings = {}
    for mark, convention in _CONVENTIONS.items():
        if _FRACTION.fullmatch(digits):
            readings[mark] = sign + digits
        elif (found := convention.fullmatch(digits)) and (found["whole"] or found["part"]):
            whole = re.sub(r"\D", "", found["whole"]) or "0"
            part = f".{found['part']}" if found["part"] else ""
            readings[mark] = sign + whole + part + (found["power"] or "")
    return _Cell(readings, currency[0] if currency else "")


def _shown_mark(
    table: Table, column: int, parsed: dict[str, tuple[int, _Cell]] | None
) -> str | None:
    """The decimal mark that some cell of the column can only be read with."""
    if parsed is None:
        texts = "\n".join(cell for cell in table.columns[column] if type(cell) is not Typed)
        return next((mark for mark in ".," if _DECIMAL[mark].search(texts)), None)
    rows: dict[str, int] = {}
    for row, cell in parsed.values():
        if len(cell.readings) == 1:
            rows.setdefault(next(iter(cell.readings)), row)
    if len(rows) == 2:
        first, second = rows.values()
        other = f"{table.row_name(first)} has {quoted(table.columns[column][first])}"
        raise _fault(table, column, second, f", but {other}; use one decimal mark in the column")
    return next(iter(rows), None)


def _convert(
    table: Table, column: int, parsed: dict[str, tuple[int, _Cell]], mark: str | None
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
    text = table.columns[column][row]
    shown = quoted(text) if text.strip() else "empty"
    header = quoted(table.header[column].strip())[1:-1]
    return InputError(f"{table.place(row)}: {header} is {shown}{rest}")
