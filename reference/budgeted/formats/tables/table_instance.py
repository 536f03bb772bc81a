"""From a table and the flags to an instance."""

import math
import re
import unicodedata
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import eq

from budgeted.constraints.graph import Graph
from budgeted.constraints.graphic import Graphic
from budgeted.constraints.intersection import Intersection
from budgeted.constraints.laminar import Laminar
from budgeted.constraints.matching import Matching
from budgeted.constraints.matroid import Matroid
from budgeted.errors import InputError, InputWarning, quoted
from budgeted.formats.options import Options
from budgeted.formats.tables.capacities import Side, vertex_capacities
from budgeted.formats.tables.cells import plain_budget, plain_numbers
from budgeted.formats.tables.headers import NAMES, find_roles, missing_column, named_column, plain
from budgeted.formats.tables.numbering import numbered
from budgeted.formats.tables.table import Table
from budgeted.model.exact import to_count
from budgeted.model.instance import Instance, assemble, require_distinct
from budgeted.model.problem import Constraint

_TOTAL = re.compile(r"\W*((grand |sub)?totals?|sum|summe|gesamt|totale)\W*", re.IGNORECASE)


def table_instance(table: Table, options: Options) -> Instance:
    """Element i is row i. Its id is in the id column, or else it is the text of i + 1."""
    roles = find_roles(table, options)
    numeric = [role for role in ("profit", "cost") if role in roles]
    columns = plain_numbers(table, [roles[role] for role in numeric], options.decimal)
    if _ends_with_totals(table, roles, columns):
        message = f"{table.place(len(table) - 1)} is left out as a row of totals"
        warnings.warn(message, InputWarning, stacklevel=2)
        table = replace(table, columns=[column[:-1] for column in table.columns])
        columns = [column[:-1] for column in columns]
    numbers = dict(zip(numeric, columns, strict=True))
    constraint = _constraint(table, roles, options)
    if "id" in roles:
        ids = table.labels(roles["id"])
        require_distinct(ids, table.row_name, f"{table.name}, ")
    else:
        ids = list(map(str, range(1, len(table) + 1)))
    budget = table.budget if options.budget is None else options.budget
    if isinstance(options.budget, str):
        budget = plain_budget(options.budget, table, [roles[r] for r in numeric], options.decimal)
    if budget is None:
        raise InputError(f"{table.name} states no budget; give one with --budget")
    profits = numbers.get("profit") or ["1"] * len(table)
    costs = numbers.get("cost") or ["0"] * len(table)
    return assemble(ids, profits, costs, budget, constraint, table.place)


def _ends_with_totals(table: Table, roles: Mapping[str, int], numbers: list[Sequence[str]]) -> bool:
    """Whether the last row is no edge, has the sums of the others, and says "Total" or nothing."""
    if len(table) < 2:
        return False
    last = [column[-1].strip() for column in table.columns]
    is_edge = all(role in roles and last[roles[role]] for role in "uv")
    others = [c for c in range(len(last)) if c not in (roles.get("profit"), roles.get("cost"))]
    is_named = any(map(_TOTAL.fullmatch, last))
    is_bare = len(table) > 2 and not any(last[c] for c in others)
    is_bare = is_bare and any(all(table.columns[c][:-1]) for c in others)
    if is_edge or not (is_named or is_bare):
        return False
    return all(_ends_with_sum(column, is_named) for column in numbers)


def _ends_with_sum(column: Sequence[str], roughly: bool) -> bool:
    """A spreadsheet adds decimals in floats. Whole numbers must add up exactly, or `roughly`."""
    if not roughly:
        with suppress(ValueError):
            return sum(map(int, column[:-1])) == int(column[-1])
    try:
        found, stated = sum(map(float, column[:-1])), float(column[-1])
    except ValueError:
        return False
    return math.isclose(found, stated, rel_tol=0.01 if roughly else 1e-9)


def _constraint(table: Table, roles: Mapping[str, int], options: Options) -> Constraint:
    """A matching, unless a flag states matroids. A bipartite matching can join those."""
    matroid_flags = options.flags("at_most", "at_most_per", "no_cycles", "knapsack")
    if not matroid_flags and not table.is_knapsack:
        return _matching(table, roles, options)
    keeps_matching = options.bipartite and not (options.no_cycles or options.knapsack)
    if not keeps_matching and (flags := options.flags("capacity", "capacity_of", "capacities")):
        cause = matroid_flags[0] if matroid_flags else "a knapsack file"
        raise InputError(f"{flags[0]} needs a matching, and {cause} states none; drop one")
    matroids: list[Matroid] = []
    if keeps_matching:
        matching = _matching(table, roles, options)
        matroids += [_partition(ends, matching.capacity) for ends in _ends(matching.graph)]
    if options.no_cycles:
        matroids.append(Graphic(_graph(table, roles, options)[0]))
    limited = set()
    for name, count in options.at_most_per.items():
        limited.add(column := named_column(table, name, "--at-most-per"))
        capacity = to_count(count, f"--at-most-per {quoted(name)}")
        groups, values = numbered(table.labels(column))
        _warn_of_lookalikes(table, values)
        matroids.append(_partition(groups, [capacity] * len(values)))
    if options.at_most is not None:
        matroids.append(Laminar.uniform(len(table), to_count(options.at_most, "--at-most")))
    ends = {roles[role] for role in "uv" if role in roles}
    unaware = not (options.flags("bipartite", "no_cycles", "knapsack") or ends & limited)
    if len(ends) == 2 and unaware:
        message = (
            f"{matroid_flags[0]} replaces the matching, so chosen rows may share a vertex; "
            "--bipartite keeps a two-sided matching too, and --knapsack confirms that none is meant"
        )
        warnings.warn(message, InputWarning, stacklevel=2)
    return Intersection(tuple(matroids))


def _ends(graph: Graph) -> tuple[Sequence[int], Sequence[int]]:
    return graph.tails, graph.heads


def _partition(groups: Sequence[int], capacity: Sequence[int]) -> Matroid:
    blocks: dict[int, list[int]] = {}
    for element, group in enumerate(groups):
        blocks.setdefault(group, []).append(element)
    limits = [capacity[group] for group in blocks]
    return Laminar.of("partition", len(groups), list(blocks.values()), limits)


def _matching(table: Table, roles: Mapping[str, int], options: Options) -> Matching:
    graph, sides = _graph(table, roles, options)
    return Matching(graph, vertex_capacities(table, graph, sides, options))


def _graph(table: Table, roles: Mapping[str, int], options: Options) -> tuple[Graph, list[Side]]:
    if missing := [role for role in "uv" if role not in roles]:
        raise missing_column(table, missing, ", or --knapsack if the rows are not pairs")
    names = [table.header[roles[role]].strip() for role in "uv"]
    tails, heads = table.labels(roles["u"]), table.labels(roles["v"])
    if not options.bipartite:
        ends, vertices = numbered(tails + heads)
        _warn_of_lookalikes(table, vertices)
        graph = Graph(ends[: len(table)], ends[len(table) :], vertices)
        if not table.is_graph and (vertex := _on_both_sides_by_accident(graph, names)) is not None:
            message = (
                f"{table.name}: {quoted(graph.vertices[vertex])} under {quoted(names[0])} and "
                f"under {quoted(names[1])} is read as one vertex; if they are two, give --bipartite"
            )
            warnings.warn(message, InputWarning, stacklevel=2)
        return graph, [Side(names[0], "", graph.tails), Side(names[1], "", graph.heads)]
    if table.is_graph:
        raise InputError(f"{table.name} is a graph with its own vertices; drop --bipartite")
    prefixes = [f"{plain(name)}:" for name in names]
    if prefixes[0] == prefixes[1] or ":" in prefixes:
        prefixes = ["u:", "v:"]
    (starts, left), (ends, right) = numbered(tails), numbered(heads)
    vertices = [prefixes[0] + label for label in left] + [prefixes[1] + label for label in right]
    _warn_of_lookalikes(table, vertices)
    graph = Graph(starts, list(map(len(left).__add__, ends)), vertices)
    return graph, list(map(Side, names, prefixes, _ends(graph)))


def _warn_of_lookalikes(table: Table, labels: Sequence[str]) -> None:
    if not table.is_graph and (pair := _lookalikes(labels)):
        message = (
            f"{table.name}: {quoted(pair[0])} and {quoted(pair[1])} are read as different "
            "labels; if they are one, spell them alike"
        )
        warnings.warn(message, InputWarning, stacklevel=2)


def _lookalikes(labels: Sequence[str]) -> tuple[str, str] | None:
    """Two labels that differ only in case, spacing, accent coding, or the .0 that pandas adds."""
    joined = "\0".join(labels) + "\0"
    folded = unicodedata.normalize("NFKC", joined).casefold()
    folded = " ".join(folded.split()).replace(".0\0", "\0")
    if folded == joined:
        return None
    first: dict[str, str] = {}
    for label, key in zip(labels, folded.split("\0"), strict=False):
        twin = first.setdefault(key, label)
        # Single letters are names like a and A, which differ on purpose.
        if twin != label and (sum(map(str.isalpha, key)) != 1 or len(twin) != len(label)):
            return twin, label
    return None


def _on_both_sides_by_accident(graph: Graph, names: Sequence[str]) -> int | None:
    """A vertex in both columns, if the table looks two-sided.

    It does if it has a loop, if the columns are named for different things (worker and task, not
    player 1 and player 2), or if most of its first pairs appear both ways round.
    """
    tails, heads = graph.tails, graph.heads
    if any(loops := list(map(eq, tails, heads))):
        return tails[loops.index(True)]
    first, second = map(plain, names)
    alike = first in NAMES["u"] or first[:-1] in (second[:-1], second) or first == second[:-1]
    pairs = set(zip(tails[:2000], heads[:2000], strict=True))
    if alike and 2 * sum((v, u) in pairs for u, v in pairs) <= len(pairs):
        return None
    return min(set(tails).intersection(heads), default=None)
