"""Instances from Python objects: columns, data frames and networkx graphs."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from budgeted.constraints.graph import Graph
from budgeted.errors import InputError, quoted
from budgeted.exact import Number, to_count
from budgeted.formats.constraints import matching_on, read_matroids
from budgeted.formats.fields import items
from budgeted.instance import Instance, assemble, require_distinct
from budgeted.problem import Constraint


def from_columns(
    data: Any = None,
    *,
    budget: Number,
    profit: Any = "profit",
    cost: Any = "cost",
    u: Any = None,
    v: Any = None,
    ids: Any = None,
    capacities: Mapping[Any, Any] | int | None = None,
    matroids: Iterable[Any] | None = None,
) -> Instance:
    """Make an instance from lists, NumPy arrays, or the columns of `data` that they name.

    With `u` and `v` (by default the columns of those names) it is a matching; otherwise give
    `matroids`, where `[]` is a plain knapsack. The ids default to a data frame's index, or
    else to 0, 1, 2, ...
    """
    profits = _column(data, profit, "profit")
    size = len(profits)
    costs = _column(data, cost, "cost", size)
    if ids is None and hasattr(data, "columns") and hasattr(data, "index"):
        ids = data.index
    own_ids: Sequence[Hashable] = range(size)
    if ids is not None:
        own_ids = _column(data, ids, "ids", size)
        require_distinct(own_ids, lambda i: f"row {i}")
    constraint: Constraint
    if matroids is not None:
        if u is not None or v is not None or capacities is not None:
            raise InputError("give either matroids, or u, v and capacities for a matching")
        constraint = read_matroids(matroids, own_ids)
    else:
        if data is None and (u is None or v is None):
            raise InputError("give u and v for a matching, or matroids ([] for a plain knapsack)")
        tails = _column(data, "u" if u is None else u, "u", size)
        heads = _column(data, "v" if v is None else v, "v", size)
        graph = Graph.of(tails, heads)
        if isinstance(capacities, Mapping | None):
            constraint = matching_on(graph, capacities or {})
        else:
            constraint = matching_on(graph, {}, to_count(capacities, "capacities"))
    return assemble(own_ids, profits, costs, budget, constraint)


def _column(data: Any, column: Any, role: str, size: int | None = None) -> Sequence[Any]:
    if isinstance(column, str):
        if data is None or column not in data:
            raise InputError(f"there is no column {quoted(column)}; pass {role}= a name or a list")
        column = data[column]
    if str(getattr(column, "dtype", "")).lower() in ("float16", "float32"):
        column = list(column.to_numpy() if hasattr(column, "to_numpy") else column)  # keep 0.1
    values = items(column, role)
    if size is not None and len(values) != size:
        raise InputError(f"{role} has {len(values)} values and profit has {size}; give one each")
    return values


def from_networkx(
    graph: Any,
    *,
    budget: Number,
    profit: str = "profit",
    cost: str = "cost",
    capacity: str = "capacity",
) -> Instance:
    """Make a matching instance from a graph's edge attributes and its nodes' capacities.

    The ids are the graph's own edges: (u, v), or (u, v, key) in a multigraph.
    """
    edges = list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges())
    columns: dict[str, list[Any]] = {profit: [], cost: []}
    for edge in edges:
        for name, column in columns.items():
            if name not in graph.edges[edge]:
                raise InputError(f"edge {quoted(edge)} has no attribute {quoted(name)}; add it")
            column.append(graph.edges[edge][name])
    ends = Graph.of([edge[0] for edge in edges], [edge[1] for edge in edges])
    capacities = {v: graph.nodes[v][capacity] for v in ends.vertices if capacity in graph.nodes[v]}
    return assemble(edges, columns[profit], columns[cost], budget, matching_on(ends, capacities))
