"""The paper's instance I = (E, C, c, p, β), in integers: what every algorithm works on."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matching import Matching
from budgeted.model.requirements import Demand, Limit

Constraint: TypeAlias = Matching | Intersection


@dataclass(frozen=True)
class Problem:
    """Elements are positions in the input, and keep their numbers in every subproblem.

    `profit` and `cost` cover the whole input; `elements` (E, ascending) says which take part.
    The paper's methods see only problems with no `limits` and no `demands`. Profit is always
    maximised: an objective to minimise has been negated.
    """

    elements: Sequence[int]
    constraint: Constraint
    cost: Sequence[int]
    profit: Sequence[int]
    budget: int
    limits: Sequence[Limit] = ()
    demands: Sequence[Demand] = ()

    def profit_of(self, chosen: Iterable[int]) -> int:
        return sum(map(self.profit.__getitem__, chosen))

    def cost_of(self, chosen: Iterable[int]) -> int:
        return sum(map(self.cost.__getitem__, chosen))

    def least_profit(self) -> int:
        """No set of elements has less."""
        return sum(filter((0).__gt__, map(self.profit.__getitem__, self.elements)))

    def is_solution(self, chosen: Collection[int]) -> bool:
        return (
            self.cost_of(chosen) <= self.budget
            and self.keeps_limits(chosen)
            and self.meets_demands(chosen)
            and self.constraint.is_feasible(chosen)
        )

    def keeps_limits(self, chosen: Collection[int]) -> bool:
        taken = set(chosen if self.limits else ())
        return all(x.used_by(x.cost.keys() & taken) <= x.budget for x in self.limits)

    def meets_demands(self, chosen: Collection[int]) -> bool:
        taken = set(chosen if self.demands else ())
        return all(
            sum(map(x.weight.__getitem__, x.weight.keys() & taken)) >= x.at_least
            for x in self.demands
        )

    def by_cost(self, elements: Iterable[int]) -> list[int]:
        """Cheapest first, ties in input order."""
        return sorted(sorted(elements), key=self.cost.__getitem__)

    def restrict(self, elements: Iterable[int]) -> "Problem":
        return replace(self, elements=sorted(elements))

    def usable(self) -> "Problem":
        """Keep the elements that fit on their own, and have a profit or serve a demand."""
        profit, cost, budget = self.profit, self.cost, self.budget
        needed = {e for demand in self.demands if demand.at_least for e in demand.weight}
        worthwhile = [
            e for e in self.elements if (profit[e] > 0 or e in needed) and cost[e] <= budget
        ]
        too_dear: set[int] = set()
        for limit in self.limits:
            most = limit.budget
            too_dear.update(e for e, amount in limit.cost.items() if amount > most)
        if too_dear:
            worthwhile = [e for e in worthwhile if e not in too_dear]
        return replace(self, elements=self.constraint.without_loops(worthwhile))

    def given(self, chosen: Collection[int]) -> "Problem":
        """What is left to decide once `chosen` is taken, with no limits and no demands."""
        taken = set(chosen)
        return replace(
            self,
            elements=[e for e in self.elements if e not in taken],
            constraint=self.constraint.thin(chosen),
            budget=self.budget - self.cost_of(chosen),
        ).usable()

    def fill(self, order: Iterable[int]) -> list[int]:
        """Take each element in turn if the constraint and the budget allow it."""
        chosen: list[int] = []
        grown, left, cost = self.constraint.grow(), self.budget, self.cost
        for element in order:
            if cost[element] <= left and grown.can_add(element):
                grown.add(element)
                chosen.append(element)
                left -= cost[element]
        return chosen
