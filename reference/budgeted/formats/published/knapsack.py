"""Knapsacks as lines `profit weight`, with the number of items and the capacity around them.

The two numbers share the first line or have a line each, in either order: the one that equals the
number of lines is the count. The capacity may also come last, and so may a line of zeros and ones.
"""

import re

from budgeted.errors import InputError, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.published.number_lines import (
    Line,
    fields,
    numbered_lines,
    require_count,
    whole,
)
from budgeted.formats.tables.table import Table, from_rows
from budgeted.model.exact import to_count, to_fraction

_NUMBER = r"[\d.]+(?:[eE][+-]?\d+)?"
_PAIR = rf"[ \t]*-?{_NUMBER}[ \t]+{_NUMBER}[ \t]*\n\s*"
_ALONE = rf"{_NUMBER}[ \t]*\n\s*"


def likeness(file: InputFile) -> Likeness:
    if re.match(rf"\s*{_PAIR}(\Z|{_PAIR}|{_NUMBER}[ \t]+{_NUMBER}\s*\Z)", file.head):
        return Likeness.SURE
    if re.match(rf"\s*{_ALONE}({_ALONE}{_PAIR}|({_PAIR})++{_ALONE}\Z)", file.head):
        return Likeness.SURE
    is_close = re.match(rf"\s*({_PAIR}{_NUMBER}[ \t]+{_NUMBER}\s|{_ALONE}{_PAIR})", file.head)
    return Likeness.SOME if is_close else Likeness.NONE


def read(file: InputFile) -> Table:
    name = file.name
    first, *rows = numbered_lines(file)
    if len(first[1]) != 1:
        sizes = [(first[0], word) for word in fields(first, name, "n capacity")]
    elif alone := [at for at in (0, -1) if rows and len(rows[at][1]) == 1]:
        number, (word,) = rows.pop(alone[0])
        sizes = [(first[0], first[1][0]), (number, word)]
    elif file.options.budget is not None:
        sizes = [(first[0], first[1][0]), (first[0], "0")]
    else:
        raise InputError(f"{name} lists items and states no capacity; give one with --budget")
    counts = [whole(word) for _, word in sizes]
    if rows and len(rows) - 1 in counts and _is_solution(rows[-1], len(rows) - 1, counts):
        rows.pop()
    if counts[0] != len(rows) == counts[1]:
        sizes.reverse()
    elif None not in counts and len(rows) not in counts:
        _refuse_count(name, sorted(filter(None, counts)) or [0], len(rows))
    (count_at, count), (capacity_at, capacity) = sizes
    announced = to_count(count, f"{name}, line {count_at}: the number of items")
    require_count(announced, len(rows), "items", name)
    for row in rows:
        fields(row, name, "profit weight")
    budget = to_fraction(capacity, f"{name}, line {capacity_at}: the capacity")
    return from_rows(name, ["profit", "cost"], rows, "line", budget=budget, is_knapsack=True)


def _is_solution(line: Line, items: int, counts: list[int | None]) -> bool:
    """With two items a solution looks like a third, so the first number must be the count."""
    return len(line[1]) == items and set(line[1]) <= {"0", "1"} and (items != 2 or counts[0] == 2)


def _refuse_count(name: str, counts: list[int], found: int) -> None:
    """Only fewer lines than both numbers show that lines are missing."""
    if found < counts[0]:
        require_count(counts[0], found, "items", name)
    raise InputError(
        f"{name} has {found} items, and its count and capacity are "
        f"{' and '.join(map(quoted, counts))}; correct the count, or give --header profit,cost "
        "if the first line is an item"
    )
