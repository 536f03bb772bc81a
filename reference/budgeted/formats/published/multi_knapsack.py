"""OR-Library's knapsacks with several budgets. Lines are wrapped anywhere.

In mknap1 and mknapcb, a count comes first; a problem is `n m optimum`, n profits, m rows of costs
and m budgets. In mknap2, a problem follows a line `problem NAME`, and is `m n`, the profits, the
budgets, the costs and the optimum. A file of one problem needs no count and no name.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from budgeted.errors import InputError, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.published.number_lines import whole, words
from budgeted.formats.size_limits import MAX_COLUMNS, require_at_most
from budgeted.formats.tables.table import Table
from budgeted.model.exact import to_fraction

_NAMED = r"(?im)^[ \t]*problem[ \t]+\S+[ \t]*(?://.*)?\n(?=[\s+]*\d+[ \t]+\d+\s)"
_SIZES = r"\d+[ \t]+\d+[ \t]+[\d.]+[ \t]*\n"


class _Layout(NamedTuple):
    """Where the parts of one problem start among the file's words."""

    items: int
    budgets: int
    profits_at: int
    costs_at: int
    budgets_at: int
    end: int


def likeness(file: InputFile) -> Likeness:
    if re.search(_NAMED, file.head):
        return Likeness.SURE
    if not re.fullmatch(r"\s*\d+\s+\d+\s[\d\s.]+\x1a?\n", file.head):
        return Likeness.NONE
    has_sizes = re.match(rf"\s*(\d+[ \t]*\n\s*)?{_SIZES}", file.head)
    if not has_sizes and not re.match(r"\s*\d+[ \t]+\d+[ \t]*\n", file.head):
        return Likeness.NONE
    if _layouts(file, words(file)):
        return Likeness.SURE
    is_counted = re.match(rf"\s*\d+[ \t]*\n\s*{_SIZES}\s*([\d.]+[ \t]+){{3}}[\d.]", file.head)
    return Likeness.SOME if is_counted else Likeness.NONE


def read(file: InputFile) -> Table:
    name, found = file.name, words(file)
    if named := re.split(_NAMED, file.text)[1:]:
        found = _numbers_of(named[file.picked(len(named))])
        layout = _budgets_first(found)
        if layout is None or layout.end > len(found):
            raise InputError(f"{name}: the problem lacks numbers; the file may be truncated")
        return _table(name, found, layout)
    layouts = _layouts(file, found)
    if not layouts:
        raise _misfit(name, found)
    return _table(name, found, layouts[file.picked(len(layouts))])


def _numbers_of(problem: str) -> list[str]:
    return re.sub(r"//.*|\+\++", " ", problem).split()


def _layouts(file: InputFile, found: Sequence[str]) -> list[_Layout]:
    """The problems, if they use up the words exactly. The first line tells the layouts apart."""
    first_line = len(file.head.lstrip().partition("\n")[0].split())
    if first_line == 2:
        alone = _budgets_first(found)
        return [alone] if alone and len(found) in (alone.end, alone.end + 1) else []
    if first_line == 3:
        alone = _budgets_last(found, 0)
        return [alone] if alone and alone.end == len(found) else []
    counted = _counted(found)
    fits = counted and len(counted) == whole(found[0]) and counted[-1].end == len(found)
    return counted if fits else []


def _counted(found: Sequence[str]) -> list[_Layout]:
    layouts: list[_Layout] = []
    while layout := _budgets_last(found, layouts[-1].end if layouts else 1):
        layouts.append(layout)
    return layouts


def _budgets_last(found: Sequence[str], at: int) -> _Layout | None:
    items, budgets = _sizes(found[at : at + 2])
    costs_at = at + 3 + items
    budgets_at = costs_at + items * budgets
    layout = _Layout(items, budgets, at + 3, costs_at, budgets_at, budgets_at + budgets)
    return layout if items and budgets else None


def _budgets_first(found: Sequence[str]) -> _Layout | None:
    budgets, items = _sizes(found[:2])
    costs_at = 2 + items + budgets
    layout = _Layout(items, budgets, 2, costs_at, 2 + items, costs_at + items * budgets)
    return layout if items and budgets else None


def _sizes(two: Sequence[str]) -> tuple[int, int]:
    return (whole(two[0]) or 0, whole(two[1]) or 0) if len(two) == 2 else (0, 0)


def _misfit(name: str, found: Sequence[str]) -> InputError:
    counted, announced = _counted(found), whole(found[0]) if found else None
    if not counted or not announced:
        return InputError(f'{name} does not start with a count and "n m optimum"; add them')
    complete = sum(layout.end <= len(found) for layout in counted)
    is_short = complete < announced and counted[-1].end >= len(found)
    remedy = "it may be truncated, so get a whole copy" if is_short else "correct its sizes"
    return InputError(
        f"{name} announces {quoted(announced)} problems, and its numbers make {complete}"
        f"{'' if counted[-1].end == len(found) else ' and a part'}; {remedy}"
    )


def _table(name: str, found: Sequence[str], layout: _Layout) -> Table:
    """The first budget is the budget, and the others are limits on the columns cost2, cost3, ..."""
    items = layout.items
    require_at_most(MAX_COLUMNS, layout.budgets + 1, "columns", name)
    header = ["profit", "cost", *(f"cost{k}" for k in range(2, layout.budgets + 1))]
    starts = [layout.profits_at, *(layout.costs_at + k * items for k in range(layout.budgets))]
    budget, *limits = (
        to_fraction(found[layout.budgets_at + k], f"{name}: budget {k + 1}")
        for k in range(layout.budgets)
    )
    return Table(
        name,
        header,
        [found[start : start + items] for start in starts],
        lambda i: f"item {i + 1}",
        budget=budget,
        limits=dict(zip(header[2:], limits, strict=True)),
        is_knapsack=True,
    )
