"""The readable summary of a result."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from decimal import Context
from fractions import Fraction
from typing import Any

from budgeted.cli.rows import chosen_positions, rows
from budgeted.errors import printable, quoted
from budgeted.formats.reading import Loaded
from budgeted.model.exact import number_text
from budgeted.model.result import Result

_ROWS, _COLUMNS, _CELL = 20, 8, 24
_SYMBOLS = {"alpha": "alpha (estimate of OPT)", "representatives": "representatives |R|"}


def summary(loaded: Loaded, result: Result) -> str:
    instance = loaded.instance
    chosen = chosen_positions(instance, result)
    kind = instance.problem.constraint.describe()
    lines = [f"Chose {len(chosen):,} of {len(instance.ids):,} elements ({kind})."]
    if chosen:
        lines += ["", *_aligned(list(rows(loaded, chosen[:_ROWS])))]
    if len(chosen) > _ROWS:
        lines.append(f"  ... and {len(chosen) - _ROWS:,} more; --output FILE.csv saves them all")
    lines += [
        "",
        f"Profit       {short(result.profit)}",
        f"Cost         {short(result.cost)} of the budget {short(result.budget)}",
        f"Upper bound  {short(result.upper_bound)}",
        "",
    ]
    for sentence in [verdict(result), *(f"Note: {note.rstrip('.')}." for note in result.notes)]:
        lines += textwrap.wrap(printable(sentence), 80, break_on_hyphens=False)
    if result.details and result.method != "certified":
        lines += ["", f"Work of the {result.method} method:", *_work(result.details)]
    return "\n".join(lines)


def verdict(result: Result) -> str:
    """What is proved, in plain words."""
    if result.status == "optimal":
        return "Optimal: it is proved that no solution has more profit."
    share = percent(result.profit / result.upper_bound)
    proved = f"the bound proves that this profit is at least {share} of the optimum."
    if result.status == "stopped":
        return f"Stopped early: this is the best solution so far, and {proved}"
    if result.status == "unproved":
        return (
            "Unproved: HiGHS calls this optimal in floating point. It is feasible in exact "
            f"arithmetic, and {proved}"
        )
    if result.guarantee is not None and result.guarantee > result.profit / result.upper_bound:
        promised = percent(result.guarantee)
        return f"Approximate: the method guarantees {promised} of the optimum. On its own, {proved}"
    return f"Approximate: {proved}"


def percent(ratio: Fraction) -> str:
    """Rounded down, so that it never claims more than is proved."""
    return f"{number_text(Fraction(math.floor(ratio * 10**4), 100))}%"


def short(number: Fraction | int) -> str:
    """A number in full, unless that would take half a line."""
    if abs(number.numerator).bit_length() + number.denominator.bit_length() < 400:
        text = number_text(number)
        if len(text) <= 40:
            return text
    return f"about {Context(prec=12).divide(number.numerator, number.denominator):g}"


def _work(details: Mapping[str, Any]) -> Iterator[str]:
    names = {key: _SYMBOLS.get(key, key.replace("_", " ")) for key in details}
    width = max(map(len, names.values()))
    for key, value in details.items():
        if value is not None:
            yield f"  {names[key]:{width}}  {_detail(value)}"


def _detail(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Fraction | int):
        return short(value)
    if isinstance(value, Mapping):
        return _detail([f"{key} {_detail(item)}" for key, item in value.items()])
    if isinstance(value, list | tuple):
        more = f", ... ({len(value)} in all)" if len(value) > 8 else ""
        return ", ".join(map(_detail, value[:8])) + more or "none"
    return printable(str(value))


def _aligned(table: Sequence[Sequence[str]]) -> list[str]:
    filled = [column for column in zip(*table, strict=True) if any(map(str.strip, column))]
    columns = []
    for column in filled[:_COLUMNS]:
        cells = [quoted(cell.strip(), _CELL)[1:-1] for cell in column]
        widest = max(map(_width, cells))
        pads = [" " * (widest - _width(cell)) for cell in cells]
        numeric = all(re.match(r"-?[\d.]", cell) for cell in cells[1:])
        pairs = zip(cells, pads, strict=True)
        columns.append([pad + cell if numeric else cell + pad for cell, pad in pairs])
    if len(filled) > _COLUMNS:
        columns.append(["..."] * len(table))
    return [("  " + "  ".join(row)).rstrip() for row in zip(*columns, strict=True)]


def _width(text: str) -> int:
    """The columns that text takes in a terminal."""
    visible = (c for c in text if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)
