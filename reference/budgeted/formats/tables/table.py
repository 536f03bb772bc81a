"""A table of text cells: what every format but the instance file is first read into."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.size_limits import MAX_COLUMNS, MAX_VALUES, require_at_most
from budgeted.model.exact import Number, number_text


class Typed(str):
    """A cell that its file marks as a number, so that no regional convention applies to it."""

    __slots__ = ()


@dataclass(frozen=True, eq=False)
class Table:
    """One row per element."""

    name: str
    header: Sequence[str]
    columns: Sequence[Sequence[str]]
    row_name: Callable[[int], str]
    """Where the file has a row, such as "line 14"."""

    delimiter: str = ","
    marked: bool = False
    """Whether a copy should start with a byte-order mark, which spreadsheets need for UTF-8."""
    regional: bool = False
    """Whether the file may come from a region where 1.234 is a whole number."""
    if_empty: str = ""
    """What else to tell the user about an empty cell."""
    gaps: Collection[int] = ()
    """The rows that follow an empty row."""

    roles: Mapping[str, int] = field(default_factory=dict)
    """The columns that the format sets aside for u, v, profit, cost or id, whatever their names."""
    budget: Number | None = None
    limits: Mapping[str, Number] = field(default_factory=dict)
    """Further budgets, by the header of their column."""
    capacities: Mapping[str, Any] = field(default_factory=dict)
    isolated: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Vertices that no row touches, under "u" or "v". A graph with one side has all under "u"."""
    is_graph: bool = False
    """The format itself says that the columns u and v hold the vertices of one graph."""
    is_bipartite: bool = False
    """The format itself says that the columns u and v hold two sides, as a matrix does."""
    is_knapsack: bool = False

    def __len__(self) -> int:
        return len(self.columns[0])

    def place(self, row: int) -> str:
        return f"{self.name}, {self.row_name(row)}"

    def row(self, row: int) -> list[str]:
        return [column[row].strip() for column in self.columns]

    def labels(self, column: int) -> list[str]:
        """A column as text, trimmed. No cell may be empty."""
        labels = list(map(str.strip, self.columns[column]))
        if not all(labels):
            raise InputError(
                f"{self.place(labels.index(''))}: {quoted(self.header[column])} is empty; "
                "fill it in or remove the row"
            )
        return labels


@dataclass(frozen=True)
class Grid:
    """Numbered rows of cells, none of them yet known as a header."""

    name: str
    rows: list[tuple[int, list[str]]]
    unit: str
    """What the numbers count: "line" or "row"."""
    regional: bool = False


def from_rows(
    name: str, header: Sequence[str], rows: Iterable[tuple[int, list[str]]], unit: str, **more: Any
) -> Table:
    """A table of numbered rows. Empty rows are skipped and short ones padded."""
    width = len(header)
    require_at_most(MAX_COLUMNS, width, "columns", name)
    numbers: list[int] = []
    cells: list[str] = []
    gaps = set()
    for number, row in rows:
        if not "".join(row).strip():
            gaps.add(len(numbers))
            continue
        if len(row) != width:
            if "".join(row[width:]).strip():
                raise InputError(
                    f"{name}, {unit} {number} has {len(row)} cells and the header has {width}; "
                    "name every column, and put quotes around a cell that holds the separator"
                )
            row = row[:width] + [""] * (width - len(row))
            require_at_most(MAX_VALUES, len(cells), "cells", name)
        numbers.append(number)
        cells += row
    columns = [cells[i::width] for i in range(width)]
    return Table(name, header, columns, lambda i: f"{unit} {numbers[i]}", gaps=gaps, **more)


def from_records(
    name: str, records: Sequence[Mapping[Any, Any]], row_name: Callable[[int], str], **more: Any
) -> Table:
    """A table with a column for each key of any record."""
    keys = list(dict.fromkeys(chain.from_iterable(records))) or ["u", "v", "profit", "cost"]
    require_at_most(MAX_COLUMNS, len(keys), "columns", name)
    require_at_most(MAX_VALUES, len(keys) * len(records), "cells", name)
    columns = [[cell_text(record.get(key)) for record in records] for key in keys]
    return Table(name, list(map(str, keys)), columns, row_name, **more)


def pair_ids(tails: Iterable[object], heads: Iterable[object]) -> list[str]:
    """An id for each pair: a--b, and then a--b#2 for the next of that name."""
    ids = [f"{u}--{v}" for u, v in zip(tails, heads, strict=True)]
    if len(set(ids)) < len(ids):
        seen: Counter[str] = Counter()
        for i, id_ in enumerate(ids):
            seen[id_] += 1
            ids[i] = id_ if seen[id_] == 1 else f"{id_}#{seen[id_]}"
    return ids


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Fraction):
        return Typed(number_text(value))
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Typed(value)
    return "" if value is None else str(value)
