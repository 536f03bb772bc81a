"""Leaving out the rows of a table that are no items, and naming each in a warning."""

import warnings
from array import array
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import compress

from budgeted.errors import InputWarning, quoted
from budgeted.formats.options import Options
from budgeted.formats.tables.blocks import Amounts
from budgeted.formats.tables.headers import guess_roles
from budgeted.formats.tables.notes import closing_notes, inner_notes
from budgeted.formats.tables.numerals import is_number, rough_numbers
from budgeted.formats.tables.summary_candidates import Candidates
from budgeted.formats.tables.summary_labels import summary_label
from budgeted.formats.tables.summary_rows import SummaryFinder
from budgeted.formats.tables.table import Table

_MOST_NAMED = 20


def without_summaries(table: Table, options: Options) -> Table:
    """The table without totals, averages and notes. Default ids count the rows that stay."""
    if options.all_rows or len(table) < 2:
        return table
    roles = guess_roles(table, options).columns
    amounts = list(dict.fromkeys(roles[role] for role in ("profit", "cost") if role in roles))
    if not amounts:
        return table
    rows = Candidates(table, amounts, [roles[role] for role in "uv" if role in roles])
    if len(numberless := sorted(rows.numberless)) == len(table):
        return table
    summaries, doubts = SummaryFinder(rows).find()
    notes = inner_notes(table, numberless, summaries) | closing_notes(table, amounts, summaries)
    notes -= summaries
    remedy = "--all-rows keeps every row"
    _warn(table, summaries, "left out as a row of totals", "left out as rows of totals", remedy)
    _warn(table, notes, "left out as a note", "left out as notes", remedy)
    _warn(
        table,
        doubts - notes,
        "read as an item, but may be a total",
        "read as items, but may be totals",
        "remove a total from the file, or confirm with --all-rows",
    )
    return _without(table, summaries | notes) if summaries or notes else table


def is_margin(label: str, lines: Iterable[Sequence[str]]) -> bool:
    """Whether the last cell of each line of a matrix is what the label says of the others."""
    said = summary_label(label)
    if said is None or not said.is_plain:
        return False
    return all(
        any(
            Amounts(values, ()).agree(len(line) - 1, line[-1], said.statistic, others, True)
            for values in rough_numbers(line)
        )
        for line in lines
        if line[-1] and (others := tuple(i for i, cell in enumerate(line[:-1]) if cell))
    )


def _warn(table: Table, rows: Collection[int], of_one: str, of_many: str, remedy: str) -> None:
    if not rows:
        return
    named = []
    for row in sorted(rows)[:_MOST_NAMED]:
        texts = [cell for cell in table.row(row) if cell and not is_number(cell)]
        named.append((table.row_name(row), quoted(" ".join(texts), 40) if texts else "no label"))
    if len(rows) == 1:
        message = f"{table.name}, {named[0][0]} is {of_one} ({named[0][1]})"
    else:
        more = f" and {len(rows) - len(named)} more" if len(rows) > len(named) else ""
        listed = ", ".join(f"{place} ({label})" for place, label in named)
        message = f"{table.name}: {listed}{more} are {of_many}"
    warnings.warn(f"{message}; {remedy}", InputWarning, stacklevel=2)


def _without(table: Table, rows: Collection[int]) -> Table:
    is_kept = bytearray(b"\1") * len(table)
    for row in rows:
        is_kept[row] = 0
    kept, row_name = array("q", compress(range(len(table)), is_kept)), table.row_name
    columns = [list(compress(column, is_kept)) for column in table.columns]
    return replace(table, columns=columns, row_name=lambda i: row_name(kept[i]), gaps=())
