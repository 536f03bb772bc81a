"""The flags that say how to read a file, for every command that takes one."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any

import click

from budgeted.errors import quoted
from budgeted.formats.names import FORMATS
from budgeted.formats.options import Options


def _pairs(_: click.Context, flag: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in given:
        name, _equals, count = text.rpartition("=")
        if not name:
            raise click.BadParameter(f"give {flag.metavar}, not {quoted(text)}")
        if found.setdefault(name, count) != count:
            raise click.BadParameter(f"{quoted(name)} is given twice; keep one")
    return found


def _names(_: click.Context, _flag: click.Parameter, given: str | None) -> list[str] | None:
    return None if given is None else given.split(",")


def _flag(name: str, metavar: str | None, text: str, **more: Any) -> Any:
    if metavar is None:
        more["is_flag"] = True
    elif "=" in metavar:
        more.update(multiple=True, callback=_pairs)
    return click.option(name, metavar=metavar, help=text, **more)


_FLAGS = [
    _flag("--budget", "B", "The most that the costs may sum to. It overrides the file's."),
    _flag("--no-budget", None, "No budget and no costs. Implied if there is neither."),
    _flag("--limit", "COLUMN=B", "A further budget, on that column."),
    _flag("--minimize", None, "Minimise the sum of the --profit column."),
    _flag("--u", "COLUMN", "An edge's first end.  [u, source, from]"),
    _flag("--v", "COLUMN", "An edge's second end.  [v, target, to]"),
    _flag("--profit", "COLUMN", "The profits.  [profit, value]"),
    _flag("--objective", "COLUMN", "Another name for --profit."),
    _flag("--cost", "COLUMN", "The costs.  [cost]"),
    _flag("--id", "COLUMN", "The ids.  [id, or else rows count from 1]"),
    _flag("--copies", "COLUMN", "A row may be chosen that many times."),
    _flag("--bipartite", None, "Keep worker 1 and task 1 apart."),
    _flag("--capacity", "K", "Let every vertex take K edges.  [1]"),
    _flag("--capacity-of", "NAME=K", "The same for one column's vertices, or one vertex."),
    _flag("--capacities", "FILE", "A table with the columns vertex, capacity."),
    _flag("--perfect", None, "Fill every vertex to its capacity."),
    _flag("--cover", "COLUMN", "Fill every vertex of that side.", multiple=True),
    _flag("--at-most", "K", "At most K rows in all."),
    _flag("--at-least", "K", "At least K rows in all."),
    _flag(
        "--exactly",
        "K",
        "Exactly K rows in all. Counts replace the matching, unless one of the six flags from "
        "--bipartite to --cover is given.",
    ),
    _flag("--at-most-per", "COLUMN=K", "At most K rows per value; COLUMN:VALUE=K for one value."),
    _flag("--at-least-per", "COLUMN=K", "At least K rows per value, likewise."),
    _flag("--exactly-per", "COLUMN=K", "Exactly K rows per value, likewise."),
    _flag("--no-cycles", None, "Not a matching: the edges form a forest."),
    _flag("--spanning-tree", None, "Not a matching: no cycles, and connected."),
    _flag("--knapsack", None, "Not a matching: nothing but the budget."),
    _flag("--require", "ID", "This row must be chosen. Repeatable.", multiple=True),
    _flag("--forbid", "ID", "This row must not be. Repeatable.", multiple=True),
    _flag(
        "--format",
        "NAME",
        f"{', '.join(FORMATS)}.  [detected]",
        type=click.Choice([*FORMATS, "tsv"], case_sensitive=False),
    ),
    _flag("--encoding", "NAME", "Such as cp1250.  [detected]"),
    _flag("--delimiter", "CHAR", "A character, tab or space.  [detected]"),
    _flag("--decimal", "MARK", "point or comma.  [detected]"),
    _flag("--sheet", "NAME", "The sheet of a workbook."),
    _flag("--header", "NAME,...", "Column names for a table that has none.", callback=_names),
    _flag("--matrix", None, "The file is a matrix of the objective; an empty cell is no pair."),
    _flag("--cost-matrix", "FILE", "A second matrix, of the costs."),
    _flag("--labels", "WHERE", "A matrix's labels: both, rows, columns or none.  [detected]"),
    _flag("--all-rows", None, "Keep rows that look like totals or notes."),
    _flag("--pick", "N", "Which problem of a file that holds several, from 1."),
]


def reading_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a Click command, which receives them as one argument, `reading`."""

    @functools.wraps(command)
    def collect(*arguments: Any, **given: Any) -> Any:
        names = [*(option.name for option in fields(Options)), "objective"]
        reading = Options.of({name: given.pop(name) for name in names}, "the command")
        return command(*arguments, reading=reading, **given)

    for flag in reversed(_FLAGS):
        collect = flag(collect)
    return collect
