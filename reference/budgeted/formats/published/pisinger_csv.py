"""Pisinger's original files, which hold up to a hundred knapsacks each.

A problem is a name, the lines `n`, `c`, `z` and `time`, a line `id,profit,weight,chosen` for each
item, and dashes. The optimum z and its solution are ignored.
"""

import re

from budgeted.errors import InputError, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.published.number_lines import Line, require_count
from budgeted.formats.tables.table import Table, from_rows
from budgeted.model.exact import to_count, to_fraction

_START = r"[ \t]*n[ \t,]+(\d+)[ \t,]*\n\s*c[ \t,]+([\d.]+)[ \t,]*(?:\n|\Z)"


def likeness(file: InputFile) -> Likeness:
    return file.likeness(rf"\s*+(.*\n\s*?)?{_START}")


def read(file: InputFile) -> Table:
    file.require_few_lines()
    name, text = file.name, file.text
    starts = list(re.finditer(f"(?m)^{_START}", text))
    if not starts:
        raise InputError(f'{name} has no lines "n" and "c" with the size and capacity; add them')
    at = file.picked(len(starts))
    start, is_last = starts[at], at + 1 == len(starts)
    lines = text[start.end() : None if is_last else starts[at + 1].start()].split("\n")
    place = f"{name}, problem {at + 1}" if len(starts) > 1 else name
    rows: list[Line] = []
    for number, line in enumerate(lines, text.count("\n", 0, start.end()) + 1):
        cells = line.replace(",", " ").split()
        if line.startswith("---") or (not is_last and rows and len(cells) == 1):
            break
        if len(cells) in (3, 4):
            rows.append((number, cells[:3]))
        elif cells and cells[0] not in ("z", "time"):
            raise InputError(f'{name}, line {number} is {quoted(line)}; give "id,profit,weight,x"')
    require_count(to_count(start[1], f"{place}: n"), len(rows), "items", place)
    budget = to_fraction(start[2], f"{place}: c")
    return from_rows(name, ["id", "profit", "cost"], rows, "line", budget=budget, is_knapsack=True)
