"""The readable summary of a result."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from decimal import Context
from fractions import Fraction
from typing import Any

from budgeted.cli.rows import cells, chosen_rows
from budgeted.cli.terms import cost_name, further_budgets, objective_name
from budgeted.errors import printable, quoted
from budgeted.formats.reading import Loaded
from budgeted.model.exact import number_text
from budgeted.model.instance import Instance
from budgeted.model.result import Result
from budgeted.requests.request import has_budget, request_of

_ROWS, _COLUMNS, _CELL, _LIMITS = 20, 8, 24, 10
_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2009\u202f", " "))
"""Spreadsheets put these between thousands and before a currency. They need no escape."""
_SYMBOLS = {"alpha": "alpha (estimate of OPT)", "representatives": "representatives |R|"}


def summary(loaded: Loaded, result: Result, every_row: bool = False) -> str:
    instance = loaded.instance
    lines = [] if result.selected is None else [*_selection(loaded, result, every_row), ""]
    if figures := _figures(instance, result):
        width = max(_width(name) for name, _ in figures)
        lines += [*(f"{name}{' ' * (width - _width(name))}  {text}" for name, text in figures), ""]
    notes = [printable(note.rstrip(".")) for note in result.notes]
    if instance.minimize and result.selected == [] and not instance.problem.demands:
        notes.append("no row is asked for; --perfect, --spanning-tree or --exactly K would ask")
    lines += _wrapped(verdict(result, objective_name(instance)))
    if result.status == "infeasible" and notes:
        lines.append(f"Reason: {notes.pop(0)}.")
    for note in notes:
        lines += _wrapped(f"Note: {note}.")
    if result.details and result.method != "certified":
        lines += ["", f"Work of the {result.method} method:", *_work(result.details)]
    return "\n".join(lines)


def _wrapped(sentence: str) -> list[str]:
    return textwrap.wrap(sentence, 80, break_on_hyphens=False)


def _selection(loaded: Loaded, result: Result, every_row: bool) -> Iterator[str]:
    instance, problem = loaded.instance, loaded.instance.problem
    request, chosen = request_of(instance), chosen_rows(instance, result)
    share = f"Chose {len(chosen):,} of {len(request.rows.ids):,}"
    if result.copies is not None:
        yield f"{share} rows, {sum(result.copies.values()):,} in all with their copies."
    elif request.rows is instance or not (problem.demands or problem.limits):
        yield f"{share} elements ({problem.constraint.describe()})."
    else:
        yield f"{share} rows." if request.kind == "selection" else f"{share} rows ({request.kind})."
    shown = chosen if every_row else chosen[:_ROWS]
    if shown:
        table = cells(loaded, result, shown)
        if result.copies is not None:  # in front, since only the first columns are shown
            table = [[row[-1], *row[:-1]] for row in table]
        yield from ["", *_aligned(table)]
    if len(chosen) > len(shown):
        yield f"  ... and {len(chosen) - len(shown):,} more; --output FILE.csv saves them all"


def _figures(instance: Instance, result: Result) -> list[tuple[str, str]]:
    figures = []
    if result.profit is not None and result.cost is not None:
        name = objective_name(instance)
        figures.append((f"Total {name}" if instance.minimize else name, short(result.profit)))
        if has_budget(instance):
            spent = f"{short(result.cost)} of the budget {short(result.budget)}"
            figures.append((cost_name(instance), spent))
        limits = further_budgets(instance, result)
        for limit in limits[:_LIMITS]:
            used = f"{short(limit['used'])} of the limit {short(limit['budget'])}"
            figures.append((quoted(limit["name"], _CELL)[1:-1], used))
        if len(limits) > _LIMITS:
            figures.append(("...", f"and {len(limits) - _LIMITS:,} more limits; --json has all"))
    if (bound := bound_of(result)) is not None:
        figures.append(("Lower bound" if instance.minimize else "Upper bound", short(bound)))
    return [(name[:1].upper() + name[1:], text) for name, text in figures]


def bound_of(result: Result) -> Fraction | None:
    return result.lower_bound if result.sense == "min" else result.upper_bound


def verdict(result: Result, objective: str = "profit") -> str:
    """What is proved, in plain words."""
    profit, bound = result.profit, bound_of(result)
    if bound is None:
        return "Infeasible: it is proved that no solution exists."
    if profit is None:
        return "Stopped early: no solution was found, and it is not proved that none exists."
    if result.status == "optimal":
        better = f"a lower total {objective}" if result.sense == "min" else "more profit"
        return f"Optimal: it is proved that no solution has {better}."
    proved = f"the bound proves that {_nearness(profit, bound)}."
    if result.status == "stopped":
        return f"Stopped early: this is the best solution so far, and {proved}"
    if result.status == "unproved":
        return (
            "Unproved: HiGHS calls this optimal in floating point. It is feasible in exact "
            f"arithmetic, and {proved}"
        )
    if result.guarantee is not None and 0 <= profit < result.guarantee * bound:
        promised = percent(result.guarantee)
        return f"Approximate: the method guarantees {promised} of the optimum. On its own, {proved}"
    return f"Approximate: {proved}"


def _nearness(value: Fraction, bound: Fraction) -> str:
    """A share of the optimum means something only if no sign is in the way."""
    if 0 <= value < bound:
        return f"this profit is at least {percent(value / bound)} of the optimum"
    if 0 < bound < value:
        excess = Fraction(math.ceil((value / bound - 1) * 10**4), 100)
        return f"this total is at most {short(excess)}% above the optimum"
    return f"this is within {short(abs(bound - value))} of the optimum"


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
        texts = [quoted(cell.strip().translate(_SPACES), _CELL)[1:-1] for cell in column]
        widest = max(map(_width, texts))
        pads = [" " * (widest - _width(cell)) for cell in texts]
        numeric = all(re.match(r"-?[\d.]", cell) for cell in texts[1:])
        pairs = zip(texts, pads, strict=True)
        columns.append([pad + cell if numeric else cell + pad for cell, pad in pairs])
    if len(filled) > _COLUMNS:
        columns.append(["..."] * len(table))
    return [("  " + "  ".join(row)).rstrip() for row in zip(*columns, strict=True)]


def _width(text: str) -> int:
    """The columns that text takes in a terminal."""
    visible = (c for c in text if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)
