"""Guessing the flags that a table lacks. A guess goes into a message, and is never acted on."""

import re
import shlex
from collections.abc import Mapping, Sequence

from budgeted.errors import printable
from budgeted.formats.options import Options
from budgeted.formats.tables.numerals import is_number
from budgeted.formats.tables.table import Table

_COSTLY = "cost|price|hour|minute|time|day|weight|fee|salary|wage|size|effort|load|expens|kosten"
_GAINFUL = "score|point|benefit|gain|revenue|utility|rating|vote|affinity|return|bid|worth"
_LABELLING = "(id|no|nr|number|index|year)$"
_ITEM = "^(name|item|title|project|product|player|description)"
_SAMPLE = 20
"""This many rows show whether a column holds numbers."""


def suggested_flags(
    table: Table,
    names: Sequence[str],
    options: Options,
    found: Mapping[str, int],
    missing: Sequence[str],
) -> str:
    """Flags for all the `missing` roles, or nothing. `names` are the plain headers."""

    def is_costly(column: int) -> bool:
        return bool(re.search(_COSTLY, names[column]))

    spare = [c for c, name in enumerate(names) if name and c not in found.values()]
    amounts = [c for c in spare if _holds_numbers(table, c) and not re.search(_LABELLING, names[c])]
    ends = [role for role in "uv" if role in missing]
    # Vertices may be numbered, and they come before the amounts.
    wanted = ("profit" in missing) + ("cost" in missing or any(map(is_costly, amounts)))
    for column in spare[: len(ends)]:
        is_named = is_costly(column) or re.search(_GAINFUL, names[column])
        if column in amounts and len(amounts) > wanted and not is_named:
            amounts.remove(column)
    labels = [c for c in spare if c not in amounts]
    has_pairs = len(labels) >= len(ends) and not (ends and _names_items(table, names, labels[0]))
    guess = dict(zip(ends, labels, strict=False)) if has_pairs else {}
    amounts.sort(key=lambda c: (is_costly(c), not re.search(_GAINFUL, names[c])))
    if "profit" in missing and amounts:
        guess["profit"] = amounts.pop(0)
    if amounts and ("cost" in missing or (is_costly(amounts[-1]) and "cost" not in found)):
        guess["cost"] = amounts[-1]
    if any(role not in guess for role in missing if role not in ends):
        return ""
    flags = [f"--{role} {shlex.quote(table.header[c].strip())}" for role, c in guess.items()]
    columns = {**found, **guess}
    if ends and ends[0] not in guess:
        flags.append("--knapsack")
    if "cost" in columns and options.budget is None and table.budget is None:
        flags.append("--budget B")
    if ends and ends[0] in guess and not options.bipartite and _two_sides(table, names, columns):
        flags.append("--bipartite")
    return printable(" ".join(flags))


def _holds_numbers(table: Table, column: int) -> bool:
    cells = table.columns[column][:_SAMPLE]
    return 2 * sum(map(is_number, cells)) > len(cells)


def _names_items(table: Table, names: Sequence[str], column: int) -> bool:
    cells = table.columns[column]
    return bool(re.search(_ITEM, names[column])) and len(set(cells)) == len(cells)


def _two_sides(table: Table, names: Sequence[str], columns: Mapping[str, int]) -> bool:
    """Whether the ends are named for different things: worker and task, not player 1 and 2."""
    first, second = (names[columns[role]] for role in "uv")
    return not table.is_graph and first[:-1] != second[:-1]
