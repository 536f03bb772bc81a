"""One number as spreadsheets write it: 1.234,50 €, $1,234.50, (12), 1 234 and 1,5E+03."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from budgeted.formats.tables.table import Typed
from budgeted.model.exact import MAX_DIGITS

DECIMAL = {m: re.compile(rf"[{m}](?!\d\d\d(?:$|[{m}]))|^-?0[{m}]|\d{{4}}[{m}]", re.M) for m in ".,"}
"""Finds a mark where no separator of thousands could stand."""
CURRENCY = re.compile(
    r"[A-Z]{0,2}[$¢-¥֏؋৳฿₠-⃀﷼￠￡￥￦]|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|lei|元|円"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|ILS|KRW|SGD|HKD"
)
POINT_CURRENCY = re.compile(
    r"(US|A|AU|C|CA|NZ|HK|S|MX)?\$|[£¥￡￥₹₩₪₱฿元円]|Rs\.?"
    r"|USD|GBP|JPY|CNY|INR|CAD|AUD|NZD|SGD|HKD|ILS|KRW"
)
"""Currencies that are written with a decimal point, so that their commas part thousands."""
_SIGNED = re.compile(r"\((?P<bracketed>.+)\)|(?P<trailing>.+)-|(?P<sign>[+-]?) *(?P<digits>.+)")
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
"""Full-width characters, as East Asian keyboards type them, to ASCII."""
_NO_CENTS = re.compile(r"(?<=\d)([.,])[-—]{1,2}$")
"""1.400,- and 1'400.-- are whole amounts, and not negative."""
_FRACTION = re.compile(r"[0-9]+/[0-9]+")


def _convention(decimal: str, group: str) -> re.Pattern[str]:
    whole = (
        rf"[1-9]\d{{0,2}}(?P<group>[{group} '’])\d{{3}}(?:(?P=group)\d{{3}})*"
        rf"|[1-9]\d?(?:{',' if group == ',' else ' '}\d\d)+[, ]\d{{3}}|\d*"  # lakhs and crores
    )
    pattern = rf"(?P<whole>{whole})(?:[{decimal}](?P<part>\d*))?(?P<power>[eE][+-]?\d+)?"
    return re.compile(pattern, re.ASCII)


_CONVENTIONS = {".": _convention(".", ","), ",": _convention(",", ".")}


class Numeral(NamedTuple):
    readings: dict[str, str]
    """The plain number under each decimal mark that the cell allows."""
    currency: str = ""


def parse_numeral(text: str) -> Numeral:
    text = text.translate(_NARROW).strip().removeprefix("'")
    currency = CURRENCY.search(text)
    if currency:
        text = text[: currency.start()] + text[currency.end() :]
    if not text.isascii():
        text = re.sub(r"\s", " ", re.sub("[−–]", "-", text))
        text = "".join(c for c in text if unicodedata.category(c) != "Cf")
    text = _NO_CENTS.sub(r"\g<1>00", text.strip())
    if currency and text == "-":  # the accounting format's zero
        text = "0"
    match = _SIGNED.fullmatch(text)
    if match is None:
        return Numeral({})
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
    return Numeral(readings, currency[0] if currency else "")


def rough_numbers(cells: Sequence[str]) -> list[Sequence[float]]:
    """A column under each decimal mark that it may have, for guesses. Other text counts as 0."""
    with suppress(ValueError):
        return [list(map(int, cells))]
    joined = "\n".join(cells)
    marks = [m for m in ".," if DECIMAL[m].search(joined)]
    if marks == ["."] and "," not in joined:
        with suppress(ValueError):
            return [list(map(float, cells))]
    typed = any(type(cell) is Typed for cell in cells)
    marks = marks if len(marks) == 1 and not typed else [".", ","]
    return [[_rough(cell, mark) for cell in cells] for mark in marks]


def _rough(cell: str, mark: str) -> float:
    with suppress(ValueError):
        if mark == "." or type(cell) is Typed or "." not in cell:
            return float(cell.replace(mark, "."))
    with suppress(KeyError, ValueError):
        return float(parse_numeral(cell[: 4 * MAX_DIGITS]).readings[mark])
    return 0


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return type(cell) is Typed or (
        len(cell) <= 4 * MAX_DIGITS and bool(parse_numeral(cell).readings)
    )
