"""Jooken's knapsacks, and Pisinger's generator's: `n`, lines `id profit weight`, capacity."""

import re

from budgeted.errors import InputError
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.published.number_lines import fields, numbered_lines, require_count
from budgeted.formats.tables.table import Table, from_rows
from budgeted.model.exact import to_count, to_fraction


def likeness(file: InputFile) -> Likeness:
    start = re.match(r"\s*(\d{1,18})[ \t]*\n\s*\d+([ \t]+\d+[ \t]+\d+[ \t]*\n|\s*\Z)", file.head)
    if not start:
        return Likeness.NONE
    # A matrix of three columns, or a knapsack with several budgets, may start the same way.
    widths = [len(line.split()) for line in file.head.split("\n", 50)[:-1] if line.strip()][1:]
    if max(widths, default=0) > 3:
        return Likeness.NONE
    count = int(start[1])
    is_even = widths == ([3] * min(count, len(widths)) + [1])[: len(widths)]
    return Likeness.SURE if is_even and (count != 3 or len(widths) > 3) else Likeness.SOME


def read(file: InputFile) -> Table:
    name = file.name
    first, *rows = numbered_lines(file)
    count = to_count(fields(first, name, "n")[0], f"{name}, line {first[0]}: the number of items")
    if not rows or len(rows[-1][1]) != 1:
        if len(rows) <= count:
            raise InputError(f"{name} does not end with the capacity; it may be truncated")
        raise InputError(
            f"{name} starts like a knapsack of {count} items, but has {len(rows)} more lines and "
            "no capacity; give --matrix if they are lines `row column value`, or else replace "
            "the first line with a header such as u v profit"
        )
    last, (capacity,) = rows.pop()
    require_count(count, len(rows), "items", name)
    for row in rows:
        fields(row, name, "id profit weight")
    budget = to_fraction(capacity, f"{name}, line {last}: the capacity")
    return from_rows(name, ["id", "profit", "cost"], rows, "line", budget=budget, is_knapsack=True)
