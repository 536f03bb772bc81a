"""A request in the user's terms, and the instance that remembers the request it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from budgeted.constraints.graph import Graph
from budgeted.constraints.graphic import Graphic
from budgeted.constraints.matching import Matching
from budgeted.errors import quoted
from budgeted.model.instance import Instance


class Quota(NamedTuple):
    """How many of `rows` are chosen. Each copy counts."""

    rows: Sequence[int]
    least: int
    most: int | None
    value: str = ""
    """What these rows have in the column of their `Quotas`."""


class Quotas(NamedTuple):
    """One quota for each of some values of a column. Without a column, one for all rows."""

    column: str | None
    quotas: Sequence[Quota]

    def group(self, quota: Quota) -> str:
        """Words to follow "rows"."""
        return "" if self.column is None else f" with {self.column} {quoted(quota.value)}"


class Filling(NamedTuple):
    """These vertices of a matching are filled to their capacity."""

    vertices: Sequence[int]
    side: str | None = None
    """What the user calls them, unless they are all the vertices."""


@dataclass(frozen=True)
class Request:
    rows: Instance
    """An element for each row, with the further budgets, under the matching, forest or matroids.

    Its graph may end with vertices that have no edge.
    """
    counts: Sequence[Quotas] = ()
    filling: Filling | None = None
    spanning: bool = False
    required: Sequence[int] = ()
    forbidden: Sequence[int] = ()
    copies: Sequence[int] | None = None
    """How often each row may be chosen."""
    objective: str = ""
    """The heading of the objective's column, if it has one."""
    resource: str = ""
    """That of the costs."""

    @property
    def graph(self) -> Graph | None:
        """The graph whose edges are the rows, if there is one."""
        constraint = self.rows.problem.constraint
        if isinstance(constraint, Matching):
            return constraint.graph
        return next((m.graph for m in constraint.matroids if isinstance(m, Graphic)), None)

    @property
    def kind(self) -> str:
        """What the user calls a solution."""
        if self.spanning:
            return "spanning tree"
        constraint = self.rows.problem.constraint
        if not isinstance(constraint, Matching):
            if not constraint.matroids:
                return "selection"
            is_forest = len(constraint.matroids) == 1 and self.graph is not None
            return "forest" if is_forest else "independent set"
        if self.filling is None:
            return constraint.describe()
        if self.filling.side is None:
            return f"perfect {constraint.describe()}"
        return f"{constraint.describe()} that covers {self.filling.side}"


@dataclass(frozen=True, eq=False, repr=False)
class Posed(Instance):
    request: Request = field(kw_only=True)


def request_of(instance: Instance) -> Request:
    """What an instance asks, under its present budget."""
    if not isinstance(instance, Posed):
        return Request(instance)
    rows = instance.request.rows
    if rows.budget == instance.budget:
        return instance.request
    return replace(instance.request, rows=rows.with_budget(instance.budget))


def has_budget(instance: Instance) -> bool:
    return bool(instance.budget) or any(instance.problem.cost)


def without_budget(instance: Instance) -> Instance:
    problem = replace(instance.problem, cost=[0] * len(instance.ids))
    return replace(instance, problem=problem, cost_scale=1).with_budget(0)
