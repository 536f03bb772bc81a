"""Rows that cannot be items, since they lack numbers: notes, rules, headings, repeated headers.

An item whose numbers are missing looks much the same. It must stay, so that it is reported.
"""

import re
from collections.abc import Collection, Sequence
from itertools import compress
from operator import not_

from budgeted.formats.tables.headers import plain
from budgeted.formats.tables.numerals import is_number
from budgeted.formats.tables.table import Table

_NOTE = (
    r"(?i)\W*(notes?|n\.?b|sources?|footnotes?|remarks?|comments?|legend|key|disclaimer|hinweis"
    r"|quelle|stand|anmerkung)\s*\d?\s*([:,;\t]|$)"
    r"|\s*([*†‡©¹²³]|#(?![\dA-Z])|//|\(\d+ rows?\b|\[\d+ rows)"
    r"|\W*((last )?updated|generated|exported|printed|prepared|created|downloaded|checked|approved)"
    r"( (on|at|by|from|with)\b|\s*:| \d)|\W*(page \d|as of |all (prices|amounts|figures|costs) )"
    r"|\W*(confidential|draft|end( of \w+)?)\W*$"
)
_SETTING = (
    r"(?i)\W*((total|max\w*|available|remaining) )?(budget|capacity|limit|remaining|remainder|left"
    r"|difference|balance|available)( (left|limit|remaining|available))?\s*(\(.*\))?\W*"
)
_UNKNOWN = r"(?i)n/?a|nan|tb[acd]|unknown|none|null|pending|free|[?-]+|#[A-Z/0]+[!?]?"
"""What stands in an item's cell for a number that nobody has."""
_SAMPLE = 1000


def starts_like_note(text: str) -> bool:
    return bool(re.match(_NOTE, text[:200]))


def rows_without_digits(column: Sequence[str]) -> list[int]:
    joined = "\0".join(column).encode(errors="replace")
    digits = b"\0%b\0" % joined.translate(None, bytes({*range(1, 256)} - {*b"0123456789"}))
    if b"\0\0" not in digits:
        return []
    parts = digits.split(b"\0")[1:-1]
    return list(compress(range(len(column)), map(not_, parts)))


def inner_notes(table: Table, numberless: Sequence[int], summaries: Collection[int]) -> set[int]:
    """Those of the rows without numbers that are no items wherever they stand."""
    header = list(map(plain, table.header))
    notes, headings = set(), set()
    for row in numberless:
        cells = table.row(row)
        filled = [cell for cell in cells if cell] or [""]
        is_rule = bool(re.fullmatch(r"[-=_*+:|~]{3,}", "".join(cells)))
        is_units = row == 0 and (not cells[0] or plain(cells[0]) in ("unit", "units"))
        is_units = is_units and max(map(len, cells)) < 12 and any(map(_is_unit, cells[1:]))
        is_comment = filled[0].startswith(("# ", "//")) or (
            len(filled) == 1 and filled[0][-1:] == ":"
        )
        if is_rule or is_units or is_comment or list(map(plain, cells)) == header:
            notes.add(row)
        elif len(filled) == 1 and row + 1 < len(table):
            follows_break = row in table.gaps or row - 1 in summaries or row - 1 in notes
            if row == 0 or follows_break:
                headings.add(row)
    return notes | headings if len(headings) > 1 or summaries else notes


def _is_unit(cell: str) -> bool:
    return bool(cell) and not re.fullmatch(_UNKNOWN, cell)


def closing_notes(table: Table, amounts: Sequence[int], summaries: Collection[int]) -> set[int]:
    """The notes under the last item. A gap, a total or another note sets a row apart from it."""

    def numbers(row: int) -> list[bool]:
        return [is_number(table.columns[column][row]) for column in amounts]

    start = len(table)
    while start and (
        start - 1 in summaries or not all(numbers(start - 1)) or _is_setting(table, start - 1)
    ):
        start -= 1
    if not start:
        return set()
    above = range(max(start - _SAMPLE, 0), start) if start < len(table) else ()
    most_words = max((len(_first(table, row).split()) for row in above), default=0)
    notes, is_apart, is_after_total = set(), False, False
    for row in range(start, len(table)):
        is_after_total = is_after_total or row in summaries
        is_apart = is_apart or is_after_total or row in table.gaps
        first, found = _first(table, row), numbers(row)
        if all(found):
            is_note = is_apart
        elif starts_like_note(first) or _is_setting(table, row):
            is_note = True
        elif any(re.fullmatch(_UNKNOWN, table.columns[c][row].strip()) for c in amounts):
            is_note = False
        elif any(found):
            is_note = is_after_total or (is_apart and first.endswith(":"))
        else:
            is_sentence = len(first.split()) > 1 and (first.endswith(".") or ": " in first)
            is_note = is_apart or is_sentence or len(first.split()) > max(most_words + 1, 2)
        if is_note and row not in summaries:
            notes.add(row)
            is_apart = True
    return notes


def _first(table: Table, row: int) -> str:
    return next(filter(None, table.row(row)), "")[:1000]


def _is_setting(table: Table, row: int) -> bool:
    """A line of the sum below a table, such as Budget or Remaining."""
    return bool(re.fullmatch(_SETTING, _first(table, row)[:100]))
