"""From a table and the flags to an instance."""

import shlex
from collections.abc import Mapping, Sequence

from budgeted.constraints.graphic import Graphic
from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matching import Matching
from budgeted.errors import InputError, printable, quoted
from budgeted.formats.options import Options
from budgeted.formats.tables.capacities import vertex_capacities
from budgeted.formats.tables.cells import plain_budget, plain_numbers
from budgeted.formats.tables.headers import find_roles, named_column
from budgeted.formats.tables.quotas import Columns
from budgeted.formats.tables.requesting import copy_counts, requested, warn_of_dropped_matching
from budgeted.formats.tables.table import Table
from budgeted.formats.tables.vertices import covered_sides, table_graph, warn_of_lookalikes
from budgeted.model.exact import Number
from budgeted.model.instance import Instance, assemble, assemble_limit, require_distinct
from budgeted.model.problem import Constraint
from budgeted.requests.request import Filling


def table_instance(table: Table, options: Options) -> Instance:
    """Row i has the id in the id column, or else the text of i + 1. Only copies add elements."""
    is_matching = options.keeps_matching(table.is_knapsack, table.is_bipartite)
    roles = find_roles(table, options, pairs=is_matching or options.has_forest)
    limited = _limited_columns(table, options)
    copies = None if options.copies is None else named_column(table, options.copies, "--copies")
    wanted = [roles.get("profit"), roles.get("cost"), *limited, copies]
    numeric = list(dict.fromkeys(column for column in wanted if column is not None))
    numbers = dict(zip(numeric, plain_numbers(table, numeric, options.decimal), strict=True))
    constraint, covered = _constraint(table, roles, options, is_matching)

    def amount(given: Number, flag: str) -> Number:
        """A flag's number may be written like the cells."""
        if not isinstance(given, str):
            return given
        return plain_budget(given, table, numeric, options.decimal, flag)

    def heading(column: int | None) -> str:
        return "" if column is None else table.header[column].strip()

    budget = table.budget if options.budget is None else amount(options.budget, "--budget")
    rows = assemble(
        _ids(table, roles),
        numbers[roles["profit"]] if "profit" in roles else ["1"] * len(table),
        numbers[roles["cost"]] if "cost" in roles else [0] * len(table),
        0 if budget is None or options.no_budget else budget,
        constraint,
        table.place,
        minimize=options.minimize,
        limits=[
            assemble_limit(
                heading(c), dict(enumerate(numbers[c])), amount(b, "--limit"), table.place
            )
            for c, b in limited.items()
        ],
    )
    _point_to_id_column(table, rows, options)
    return requested(
        rows,
        options,
        _columns(table),
        covered=covered,
        copies=None
        if copies is None
        else copy_counts(numbers[copies], heading(copies), table.place),
        headings=(heading(roles.get("profit")), heading(roles.get("cost")) or _idle_cost(table)),
    )


def _idle_cost(table: Table) -> str:
    """A column of costs is shown even with no budget, so its name is taken."""
    return next((name for name in table.header if name.strip().casefold() == "cost"), "")


def _ids(table: Table, roles: Mapping[str, int]) -> Sequence[str]:
    if "id" not in roles:
        return list(map(str, range(1, len(table) + 1)))
    ids = table.labels(roles["id"])
    require_distinct(ids, table.row_name, f"{table.name}, ")
    return ids


def _point_to_id_column(table: Table, rows: Instance, options: Options) -> None:
    """People name a row by what they see in it, and a column of names is not the ids by itself."""
    named = [str(id_).strip() for id_ in (*options.require, *options.forbid)]
    known = set(rows.ids if named else ())
    for name in (name for name in named if name not in known and not name.isdecimal()):
        for heading, column in zip(table.header, table.columns, strict=True):
            if name in column and len(set(column)) == len(column):
                raise InputError(
                    f"no row has the id {quoted(name)}, but {quoted(name)} is under "
                    f"{quoted(heading)}; give --id {shlex.quote(printable(heading))}"
                )


def _limited_columns(table: Table, options: Options) -> dict[int, Number]:
    """The further budgets. A flag overrides the file's."""
    given: dict[int, Number] = {}
    for name, budget in options.limit.items():
        if given.setdefault(named_column(table, name, "--limit"), budget) != budget:
            raise InputError(f"--limit {quoted(name)} is given twice; keep one")
    return {table.header.index(name): budget for name, budget in table.limits.items()} | given


def _constraint(
    table: Table, roles: Mapping[str, int], options: Options, is_matching: bool
) -> tuple[Constraint, Filling | None]:
    """The matching, the forest or nothing; and the vertices that --cover names."""
    if is_matching:
        graph, sides = table_graph(table, roles, options)
        capacity = vertex_capacities(graph, sides, options, table.capacities, table.name)
        return Matching(graph, capacity), covered_sides(sides, options.cover)
    if options.has_forest:
        return Intersection((Graphic(table_graph(table, roles, options)[0]),)), None
    if "u" in roles and "v" in roles:
        named = options.named_columns(table.header)
        grouped = {named_column(table, name, flag) for flag, name in named}
        if grouped.isdisjoint((roles["u"], roles["v"])):
            keeping = "--capacity 1" if table.is_graph else "--bipartite or --capacity 1"
            warn_of_dropped_matching(options, keeping)
    return Intersection(()), None


def _columns(table: Table) -> Columns:
    def labels(column: int, is_full: bool) -> list[str]:
        cells = table.labels(column) if is_full else list(map(str.strip, table.columns[column]))
        warn_of_lookalikes(table, list(dict.fromkeys(cells)))
        return cells

    return Columns(table.header, lambda name, flag: named_column(table, name, flag), labels)
