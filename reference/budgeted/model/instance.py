"""An instance as its author knows it: ids and exact numbers, around an integer `Problem`."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from budgeted.errors import InputError, printable, quoted
from budgeted.model.exact import Number, number_text, scale_column, to_fraction
from budgeted.model.problem import Constraint, Problem
from budgeted.model.requirements import Demand, Limit


class Copies(NamedTuple):
    """Rows that may be chosen several times. Element e stands for `amount[e]` of row `row[e]`."""

    row_ids: Sequence[Hashable]
    row: Sequence[int]
    amount: Sequence[int]


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Elements with profits and costs, a constraint and a budget.

    Make one with `read`, `from_columns`, `from_networkx` or `from_document`. The attributes
    `problem`, `profit_scale`, `cost_scale`, `copies` and `names` are internal.
    """

    ids: Sequence[Hashable]
    budget: Fraction
    problem: Problem
    profit_scale: int
    cost_scale: int
    minimize: bool = False
    copies: Copies | None = None

    def __repr__(self) -> str:
        kind = self.problem.constraint.describe()
        return f"<Instance: {len(self.ids)} elements, {kind}, budget {number_text(self.budget)}>"

    @property
    def needs_version_2(self) -> bool:
        """Whether it minimises, or has limits or demands."""
        return bool(self.minimize or self.problem.limits or self.problem.demands)

    def objective(self, profit: Fraction | int) -> Fraction:
        """A profit of `problem`, as the value of the user's objective."""
        return Fraction(-profit if self.minimize else profit, self.profit_scale)

    @cached_property
    def profits(self) -> Mapping[Hashable, Fraction]:
        """Each id's exact profit."""
        pairs = zip(self.ids, self.problem.profit, strict=True)
        return {id_: self.objective(profit) for id_, profit in pairs}

    @cached_property
    def costs(self) -> Mapping[Hashable, Fraction]:
        """Each id's exact cost."""
        pairs = zip(self.ids, self.problem.cost, strict=True)
        return {id_: Fraction(cost, self.cost_scale) for id_, cost in pairs}

    @cached_property
    def names(self) -> Sequence[str]:
        """The ids as they are written in files."""
        return as_text(self.ids)

    def with_budget(self, budget: Number) -> "Instance":
        """The same instance under another budget."""
        exact = to_fraction(budget, "the budget")
        if exact < 0:
            raise InputError(f"the budget is {number_text(exact)}; give a budget of 0 or more")
        # Scaled costs are integers, so rounding the scaled budget down excludes no solution.
        problem = replace(self.problem, budget=math.floor(exact * self.cost_scale))
        return replace(self, budget=exact, problem=problem)


def assemble(
    ids: Sequence[Hashable],
    profits: Sequence[Any],
    costs: Sequence[Any],
    budget: Number,
    constraint: Constraint,
    place: Callable[[int], str] | None = None,
    *,
    minimize: bool = False,
    limits: Sequence[Limit] = (),
    demands: Sequence[Demand] = (),
) -> Instance:
    """Check the numbers and scale them to integers. `place(i)` names element i in an error."""
    where = place or (lambda i: f"element {quoted(ids[i])}")
    profit, profit_scale = scale_column(profits, lambda i: f"{where(i)}: profit")
    cost, cost_scale = _scaled_costs(costs, lambda i: f"{where(i)}: cost")
    if minimize:
        profit = [-value for value in profit]
    problem = Problem(range(len(ids)), constraint, cost, profit, 0, limits, demands)
    instance = Instance(ids, Fraction(0), problem, profit_scale, cost_scale, minimize)
    return instance.with_budget(budget)


def assemble_limit(
    name: str, costs: Mapping[int, Any], budget: Number, place: Callable[[int], str]
) -> Limit:
    """Check a further budget's numbers, and scale them. `place(e)` names element e in an error."""
    elements, what = list(costs), f"the limit on {quoted(name)}"
    cost, scale = _scaled_costs(
        list(costs.values()), lambda i: f"{place(elements[i])}: {printable(name)}"
    )
    stated = to_fraction(budget, what)
    if stated < 0:
        raise InputError(f"{what} is {number_text(stated)}; give a budget of 0 or more")
    return Limit(name, {e: c for e, c in zip(elements, cost, strict=True) if c}, stated, scale)


def _scaled_costs(costs: Sequence[Any], what: Callable[[int], str]) -> tuple[list[int], int]:
    cost, scale = scale_column(costs, what)
    if min(cost, default=0) < 0:
        i = next(i for i, value in enumerate(cost) if value < 0)
        shown = number_text(Fraction(cost[i], scale))
        raise InputError(f"{what(i)} is {shown}; give a cost of 0 or more")
    return cost, scale


def require_distinct(ids: Sequence[Hashable], place: Callable[[int], str], file: str = "") -> None:
    if len(set(ids)) == len(ids):
        return
    first: dict[Hashable, int] = {}
    for i, id_ in enumerate(ids):
        if first.setdefault(id_, i) != i:
            raise InputError(
                f"{file}{place(i)}: the id {quoted(id_)} is already used by {place(first[id_])}; "
                "give each element its own id"
            )


def as_text(labels: Iterable[Hashable]) -> list[str]:
    """Distinct labels as distinct strings, even where two print alike, as 1 and "1" do."""
    texts = list(map(str, labels))
    if isinstance(labels, range) or len(set(texts)) == len(texts):
        return texts
    return [f"{text}#{i}" for i, text in enumerate(texts)]
