"""An instance as its author knows it: ids and exact numbers, around an integer `Problem`."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.exact import Number, number_text, scale_column, to_fraction
from budgeted.problem import Constraint, Problem


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Elements with profits and costs, a constraint and a budget.

    Make one with `read`, `from_columns`, `from_networkx` or `from_document`. The attributes
    `problem`, `profit_scale`, `cost_scale` and `names` are internal.
    """

    ids: Sequence[Hashable]
    budget: Fraction
    problem: Problem
    profit_scale: int
    cost_scale: int

    def __repr__(self) -> str:
        kind = self.problem.constraint.describe()
        return f"<Instance: {len(self.ids)} elements, {kind}, budget {number_text(self.budget)}>"

    @cached_property
    def profits(self) -> Mapping[Hashable, Fraction]:
        """Each id's exact profit."""
        pairs = zip(self.ids, self.problem.profit, strict=True)
        return {id_: Fraction(profit, self.profit_scale) for id_, profit in pairs}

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
) -> Instance:
    """Check the numbers and scale them to integers. `place(i)` names element i in an error."""
    where = place or (lambda i: f"element {quoted(ids[i])}")
    profit, profit_scale = scale_column(profits, lambda i: f"{where(i)}: profit")
    cost, cost_scale = scale_column(costs, lambda i: f"{where(i)}: cost")
    if min(cost, default=0) < 0:
        i = next(i for i, value in enumerate(cost) if value < 0)
        shown = number_text(Fraction(cost[i], cost_scale))
        raise InputError(f"{where(i)}: cost is {shown}; give a cost of 0 or more")
    problem = Problem(range(len(ids)), constraint, cost, profit, 0)
    return Instance(ids, Fraction(0), problem, profit_scale, cost_scale).with_budget(budget)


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
