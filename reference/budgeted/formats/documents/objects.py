"""Instances from Python objects: columns, data frames and networkx graphs."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from budgeted.constraints.graph import Graph
from budgeted.errors import InputError, quoted
from budgeted.formats.collector import no_collection
from budgeted.formats.documents.constraints import matching_on, read_matroids
from budgeted.formats.documents.fields import items
from budgeted.model.exact import Number, to_count
from budgeted.model.instance import Instance, assemble, require_distinct
from budgeted.model.problem import Constraint


@no_collection()
def from_columns(
    data: Any = None,
    *,
    budget: Number,
    profit: Any = "profit",
    cost: Any = "cost",
    u: Any = None,
    v: Any = None,
    ids: Any = None,
    capacities: Any = None,
    matroids: Iterable[Any] | None = None,
) -> Instance:
    """Make an instance from lists, NumPy arrays, or the columns of `data` that they name.

    With `u` and `v` (by default the columns of those names) it is a matching; otherwise give
    `matroids`, where `[]` is a plain knapsack. The ids default to a data frame's index, or
    else to 0, 1, 2, ... `capacities` is one number for all vertices, or a mapping from vertices.
    """
    profits = _column(data, profit, "profit")
    size = len(profits)
    costs = _column(data, cost, "cost", size)
    if ids is None and hasattr(data, "columns") and hasattr(data, "index"):
        ids = data.index
    own_ids: Sequence[Hashable] = range(size)
    if ids is not None:
        own_ids = _labels(data, ids, "ids", size)
        require_distinct(own_ids, lambda i: f"row {i}")
    constraint: Constraint
    if matroids is not None:
        if u is not None or v is not None or capacities is not None:
            raise InputError("give either matroids, or u, v and capacities for a matching")
        constraint = read_matroids(matroids, own_ids)
    else:
        if data is None and (u is None or v is None):
            raise InputError("give u and v for a matching, or matroids ([] for a plain knapsack)")
        tails = _labels(data, "u" if u is None else u, "u", size)
        heads = _labels(data, "v" if v is None else v, "v", size)
        graph = Graph.of(tails, heads)
        if hasattr(capacities, "items"):  # a mapping or a pandas Series
            constraint = matching_on(graph, dict(capacities.items()))
        else:
            default = 1 if capacities is None else to_count(capacities, "capacities")
            constraint = matching_on(graph, {}, default)
    return assemble(own_ids, profits, costs, budget, constraint)


def _column(data: Any, column: Any, role: str, size: int | None = None) -> Sequence[Any]:
    if isinstance(column, str):
        try:
            column = data[column]
        except Exception:  # each library has its own error for this
            raise InputError(
                f"there is no column {quoted(column)}; pass {role}= a name or a list"
            ) from None
    if getattr(column, "ndim", 1) != 1:
        raise InputError(f"{role} is not one column; give one value for each element")
    if str(getattr(column, "dtype", "")).lower() in ("float16", "float32"):
        column = list(column.to_numpy() if hasattr(column, "to_numpy") else column)  # keep 0.1
    values = items(column, role)
    if size is not None and len(values) != size:
        raise InputError(f"{role} has {len(values)} values and profit has {size}; give one each")
    return values


def _labels(data: Any, column: Any, role: str, size: int) -> list[Hashable]:
    """A column of ids or vertices. Each NaN would otherwise be a vertex of its own."""
    labels = list(_column(data, column, role, size))
    if set(map(type, labels)) <= {int, str}:
        return labels
    for row, label in enumerate(labels):
        try:
            usable = label is not None and label in {label} and bool(label == label)
        except TypeError:  # a list, or pandas.NA
            usable = False
        if not usable:
            raise InputError(f"row {row}: {role} is {quoted(label)}; give a name or a number")
    return labels


@no_collection()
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
    for edge, (_, _, attributes) in zip(edges, graph.edges(data=True), strict=True):
        for name, column in columns.items():
            if name not in attributes:
                raise InputError(
                    f"edge {quoted(edge)} has no attribute {quoted(name)}; add it, or name "
                    "another with profit= or cost="
                )
            column.append(attributes[name])
    ends = Graph.of([edge[0] for edge in edges], [edge[1] for edge in edges])
    capacities = {v: graph.nodes[v][capacity] for v in ends.vertices if capacity in graph.nodes[v]}
    return assemble(edges, columns[profit], columns[cost], budget, matching_on(ends, capacities))
