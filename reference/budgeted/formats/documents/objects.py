"""Instances from Python objects: columns, data frames and networkx graphs."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from budgeted.constraints.graph import Graph
from budgeted.constraints.graphic import Graphic
from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matching import Matching
from budgeted.errors import InputError, nearest, quoted
from budgeted.formats.collector import no_collection
from budgeted.formats.documents.constraints import matching_on, read_matroids
from budgeted.formats.documents.object_columns import (
    EdgeAttributes,
    column_of,
    groupable,
    header_of,
    labels_of,
)
from budgeted.formats.options import COUNTS, Options
from budgeted.formats.tables.capacities import vertex_capacities
from budgeted.formats.tables.requesting import copy_counts, requested, warn_of_dropped_matching
from budgeted.formats.tables.vertices import VertexColumn, covered_sides, two_sided
from budgeted.model.exact import Number, to_count, to_fraction
from budgeted.model.instance import Instance, assemble, assemble_limit, require_distinct
from budgeted.model.problem import Constraint
from budgeted.requests.request import Filling

_REQUESTS = (
    *("minimize", "objective", "no_budget", "limit", "copies", *COUNTS, "require", "forbid"),
    *("perfect", "cover", "no_cycles", "spanning_tree", "knapsack"),
)
"""The options of `read` that both functions take."""


@no_collection()
def from_columns(
    data: Any = None,
    *,
    budget: Number | None = None,
    profit: Any = "profit",
    cost: Any = "cost",
    u: Any = None,
    v: Any = None,
    ids: Any = None,
    capacities: Any = None,
    matroids: Iterable[Any] | None = None,
    **request: Any,
) -> Instance:
    """Make an instance from lists, NumPy arrays, or the columns of `data` that they name.

    With `u` and `v` (by default the columns of those names) it is a matching; otherwise give
    `matroids`, where `[]` is a plain knapsack. The ids default to a data frame's index, or
    else to 0, 1, 2, ... `capacities` is one number for all vertices, or a mapping from vertices.
    The other options are those of `read`, such as `minimize=True` or `exactly_per={"team": 1}`.
    """
    profit, copies = _objective(profit, request), request.pop("copies", None)
    options = _options(budget, request, "from_columns", "bipartite")
    profit = _or_lone_cost(profit, options, header_of(data))
    size = len(profits := column_of(data, profit, "profit"))
    has_costs = not isinstance(cost, str) or _has_costs(cost, profit, header_of(data))
    costs = column_of(data, cost, "cost", size) if _needs_costs(options, has_costs) else [0] * size
    if ids is None and hasattr(data, "columns") and hasattr(data, "index"):
        ids = data.index
    own_ids: Sequence[Hashable] = range(size)
    if ids is not None:
        own_ids = labels_of(data, ids, "ids", size)
        require_distinct(own_ids, lambda i: f"row {i}")
    if matroids is None:
        constraint, covered = _pairs(data, (u, v), size, capacities, options)
    elif u is not None or v is not None or capacities is not None:
        raise InputError("give either matroids, or u, v and capacities for a matching")
    elif flags := options.flags("bipartite", "perfect", "cover", "no_cycles"):
        raise InputError(f"{flags[0]} needs u and v in place of matroids; drop one")
    else:
        constraint, covered = read_matroids(matroids, own_ids), None
    rows = assemble(
        own_ids, profits, costs, options.budget or 0, constraint, minimize=options.minimize
    )
    return _requested(rows, data, options, covered, copies, (profit, cost))


@no_collection()
def from_networkx(
    graph: Any,
    *,
    budget: Number | None = None,
    profit: str = "profit",
    cost: str = "cost",
    capacity: str | int = "capacity",
    **request: Any,
) -> Instance:
    """Make a matching instance from a graph's edge attributes and its nodes' capacities.

    The ids are the graph's own edges: (u, v), or (u, v, key) in a multigraph. `capacity` names a
    node attribute, or is one number for all. The other options are those of `read`, with edge
    attributes for columns. `cover` lists nodes.
    """
    profit, copies = _objective(profit, request), request.pop("copies", None)
    options = _options(budget, request, "from_networkx")
    edges = list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges())
    data = EdgeAttributes(edges, [attributes for _, _, attributes in graph.edges(data=True)])
    profit = _or_lone_cost(profit, options, data.columns)
    profits, has_costs = data.required(profit), _has_costs(cost, profit, data.columns)
    costs = data.required(cost) if _needs_costs(options, has_costs) else [0] * len(edges)
    require, forbid = (_as_listed(graph, edges, x) for x in (options.require, options.forbid))
    options = replace(options, require=require, forbid=forbid)
    constraint, covered = _on_nodes(graph, edges, capacity, options)
    rows = assemble(
        edges, profits, costs, options.budget or 0, constraint, minimize=options.minimize
    )
    return _requested(rows, data, options, covered, copies, (profit, cost))


def _objective(profit: Any, request: dict[str, Any]) -> Any:
    if (objective := request.pop("objective", None)) is None:
        return profit
    if not isinstance(profit, str) or profit != "profit":
        raise InputError("objective is another name for profit; give one of the two")
    return objective


def _options(budget: Number | None, request: Mapping[str, Any], taker: str, *more: str) -> Options:
    options = Options.of(request, taker, (*_REQUESTS, *more))
    if budget is not None and options.no_budget:
        raise InputError("budget and no_budget contradict each other; drop one")
    return options if budget is None else replace(options, budget=to_fraction(budget, "the budget"))


def _or_lone_cost(profit: Any, options: Options, header: Sequence[Any]) -> Any:
    """With no profits and no budget, what there is to minimise is the cost."""
    is_missing = isinstance(profit, str) and profit == "profit" and profit not in header
    is_lone = is_missing and options.minimize and options.budget is None and "cost" in header
    return "cost" if is_lone else profit


def _has_costs(cost: str, profit: Any, header: Sequence[Any]) -> bool:
    """Whether the caller named costs, or there is a column of them that is not the objective."""
    return cost != "cost" or (cost in header and not (isinstance(profit, str) and profit == cost))


def _needs_costs(options: Options, has_costs: bool) -> bool:
    if options.budget is None and has_costs and not options.no_budget:
        raise InputError("there are costs but no budget; give budget=, or no_budget=True")
    return options.budget is not None


def _requested(
    rows: Instance,
    data: Any,
    options: Options,
    covered: Filling | None,
    copies: Any,
    numbers: Sequence[Any],
) -> Instance:
    size = len(rows.ids)

    def place(row: int) -> str:
        return f"element {quoted(rows.ids[row])}"

    limits = [
        assemble_limit(name, dict(enumerate(column_of(data, name, "limit", size))), budget, place)
        for name, budget in options.limit.items()
    ]
    if copies is not None:
        copies = copy_counts(column_of(data, copies, "copies", size), "copies", place)
    objective, resource = (column if isinstance(column, str) else "" for column in numbers)
    return requested(
        replace(rows, problem=replace(rows.problem, limits=limits)) if limits else rows,
        options,
        groupable(data, size, place),
        covered=covered,
        copies=copies,
        headings=(objective, resource),
    )


def _pairs(
    data: Any, ends: Sequence[Any], size: int, capacities: Any, options: Options
) -> tuple[Constraint, Filling | None]:
    """The matching or the forest on the columns `ends`, unless counts take its place."""
    is_matching = replace(options, capacity=None if capacities is None else 1).keeps_matching()
    if not (is_matching or options.has_forest):
        columns = [role if end is None else end for role, end in zip("uv", ends, strict=True)]
        grouped = {name for _, name in options.named_columns()}
        header = [name for name in header_of(data) if name not in grouped]
        if all(not isinstance(column, str) or column in header for column in columns):
            warn_of_dropped_matching(options, "capacities=1")
        return Intersection(()), None
    if data is None and any(end is None for end in ends):
        raise InputError("give u and v for a matching, or matroids ([] for a plain knapsack)")
    given = {role: role if end is None else end for role, end in zip("uv", ends, strict=True)}
    tails, heads = (labels_of(data, column, role, size) for role, column in given.items())
    names = [column if isinstance(column, str) else role for role, column in given.items()]
    if options.bipartite:
        graph, sides = two_sided(names, list(map(str, tails)), list(map(str, heads)))
    else:
        graph = Graph.of(tails, heads)
        sides = [VertexColumn(names[0], "", graph.tails), VertexColumn(names[1], "", graph.heads)]
    if not is_matching:
        return Intersection((Graphic(graph),)), None
    covered = covered_sides(sides, options.cover)
    if not hasattr(capacities, "items"):  # as a mapping and a pandas Series have
        default = 1 if capacities is None else to_count(capacities, "capacities")
        return matching_on(graph, {}, default), covered
    if not options.bipartite:
        return matching_on(graph, dict(capacities.items())), covered
    named = Options(capacity_of={str(name): count for name, count in capacities.items()})
    return Matching(graph, vertex_capacities(graph, sides, named, {}, "")), covered


def _on_nodes(
    graph: Any, edges: Sequence[Any], capacity: str | int, options: Options
) -> tuple[Constraint, Filling | None]:
    ends = Graph.of([edge[0] for edge in edges], [edge[1] for edge in edges])
    if options.flags("perfect", "cover", "spanning_tree"):
        ends = replace(ends, vertices=list(dict.fromkeys([*ends.vertices, *graph.nodes])))
    if options.has_forest and isinstance(capacity, str):
        return Intersection((Graphic(ends),)), None
    default, stated = 1, {}
    if isinstance(capacity, str):
        stated = {v: graph.nodes[v][capacity] for v in ends.vertices if capacity in graph.nodes[v]}
    else:
        default = to_count(capacity, "capacity")
    if not isinstance(capacity, str) or (stated and not options.knapsack):
        options = replace(options, capacity=default)
    if not options.keeps_matching():
        warn_of_dropped_matching(options, "capacity=1")
        return Intersection(()), None
    number = {vertex: i for i, vertex in enumerate(ends.vertices)} if options.cover else {}
    for node in options.cover:
        if node not in number:
            raise InputError(f"cover names {quoted(node)}, which is no node{nearest(node, number)}")
    covered = Filling(sorted({number[node] for node in options.cover}), "the given nodes")
    return matching_on(ends, stated, default), covered if options.cover else None


def _as_listed(graph: Any, edges: Sequence[Any], named: Sequence[Any]) -> tuple[Any, ...]:
    """One edge or several. An edge without direction may be named from either end."""
    if not named:
        return ()
    listed = {edge: edge for edge in edges}
    if not graph.is_directed():
        listed |= {(edge[1], edge[0], *edge[2:]): edge for edge in edges}
    named = [tuple(edge) if isinstance(edge, list) else edge for edge in named]
    if tuple(named) in listed:
        named = [tuple(named)]
    return tuple(listed.get(edge, edge) for edge in named)
