"""From rows and the flags of a request to an instance: what files and Python objects share."""

import warnings
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any

from budgeted.constraints.graphic import Graphic
from budgeted.constraints.matching import Matching
from budgeted.errors import InputError, InputWarning, nearest, printable, quoted
from budgeted.formats.options import COUNTS, Options
from budgeted.formats.tables.quotas import Columns, quotas_of
from budgeted.model.exact import scale_column, to_count
from budgeted.model.instance import Instance
from budgeted.requests.posing import pose
from budgeted.requests.request import Filling, Request, without_budget

WITHOUT_COLUMNS = (
    "budget",
    "no_budget",
    "minimize",
    "at_most",
    "at_least",
    "exactly",
    "perfect",
    "spanning_tree",
    "require",
    "forbid",
)
"""The options of a request that name no column, so that an instance file can take them."""
_NO_COLUMNS = Columns((), lambda *_: 0, lambda *_: [])


def requested(
    rows: Instance,
    options: Options,
    columns: Columns = _NO_COLUMNS,
    *,
    covered: Filling | None = None,
    copies: Sequence[int] | None = None,
    headings: tuple[str, str] = ("", ""),
) -> Instance:
    """Add to `rows`, which has the numbers and the matching or forest, what else is asked.

    `headings` are those of the objective and of the costs.
    """
    constraint = rows.problem.constraint
    if options.perfect:
        if not isinstance(constraint, Matching):
            raise InputError("--perfect needs a matching, and this instance has matroids; drop it")
        covered = Filling(range(len(constraint.capacity)))
    if options.spanning_tree and (
        isinstance(constraint, Matching)
        or sum(isinstance(matroid, Graphic) for matroid in constraint.matroids) != 1
    ):
        raise InputError("--spanning-tree needs an instance with one graphic matroid; drop it")
    required = _rows_named(rows, options.require, "--require")
    forbidden = _rows_named(rows, options.forbid, "--forbid")
    if both := set(required).intersection(forbidden):
        id_ = quoted(rows.ids[min(both)])
        raise InputError(f"--require {id_} and --forbid {id_} contradict each other; drop one")
    counts = quotas_of(options, columns, len(rows.ids))
    request = Request(rows, counts, covered, options.spanning_tree, required, forbidden, copies)
    asks_more = counts or covered or options.spanning_tree or required or forbidden
    if asks_more or copies is not None or rows.minimize:
        objective, resource = map(printable, headings)
        return pose(replace(request, objective=objective, resource=resource))
    return rows


def amended(instance: Instance, options: Options) -> Instance:
    """An instance file under the flags `WITHOUT_COLUMNS`, which add to what it states."""
    if options.minimize and not instance.minimize:
        problem = replace(instance.problem, profit=[-p for p in instance.problem.profit])
        instance = replace(instance, problem=problem, minimize=True)
    return requested(without_budget(instance) if options.no_budget else instance, options)


def copy_counts(cells: Sequence[Any], heading: str, place: Callable[[int], str]) -> list[int]:
    counts, scale = scale_column(cells, lambda row: f"{place(row)}: {printable(heading)}")
    if scale == 1 and min(counts, default=0) >= 0:
        return counts
    return [to_count(cell, f"{place(row)}: {printable(heading)}") for row, cell in enumerate(cells)]


def warn_of_dropped_matching(options: Options, keeping: str) -> None:
    """For rows that are pairs. `keeping` is the option that would keep their matching."""
    counts = options.flags(*COUNTS)
    if counts and not options.flags("no_cycles", "spanning_tree", "knapsack"):
        message = (
            f"{counts[0]} replaces the matching, so chosen rows may share a vertex; "
            f"{keeping} keeps it too, and --knapsack confirms that none is meant"
        )
        warnings.warn(message, InputWarning, stacklevel=2)


def _rows_named(rows: Instance, given: Sequence[Hashable], flag: str) -> list[int]:
    """An id is found as it is, or else by its text."""
    if not given:
        return []
    known: dict[Any, int] = {name: row for row, name in enumerate(rows.names)}
    known |= {id_: row for row, id_ in enumerate(rows.ids)}
    found = set()
    for id_ in given:
        row = known.get(id_) if isinstance(id_, Hashable) else None
        row = known.get(str(id_).strip()) if row is None else row
        if row is None:
            raise InputError(f"{flag} {quoted(id_)}: {_no_such_id(rows, id_)}")
        found.add(row)
    return sorted(found)


def _no_such_id(rows: Instance, id_: object) -> str:
    names = rows.names
    if names and list(names) == list(map(str, range(1, len(names) + 1))):
        return (
            f"no row has this id; give a number from 1 to {len(names)}, "
            "or name a column of ids with --id"
        )
    example = f", such as {quoted(names[0])}" if names else ""
    return f"no row has this id{nearest(id_, names)}; give an id{example}"
