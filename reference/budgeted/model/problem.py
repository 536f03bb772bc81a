"""The paper's instance I = (E, C, c, p, β), in integers: what every algorithm works on."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matching import Matching

Constraint: TypeAlias = Matching | Intersection


@dataclass(frozen=True)
class Problem:
    """Elements are positions in the input, and keep their numbers in every subproblem.

    `profit` and `cost` cover the whole input; `elements` (E, ascending) says which take part.
    """

    elements: Sequence[int]
    constraint: Constraint
    cost: Sequence[int]
    profit: Sequence[int]
    budget: int

    def profit_of(self, chosen: Iterable[int]) -> int:
        return sum(map(self.profit.__getitem__, chosen))

    def cost_of(self, chosen: Iterable[int]) -> int:
        return sum(map(self.cost.__getitem__, chosen))

    def is_solution(self, chosen: Collection[int]) -> bool:
        return self.cost_of(chosen) <= self.budget and self.constraint.is_feasible(chosen)

    def by_cost(self, elements: Iterable[int]) -> list[int]:
        """Cheapest first, ties in input order."""
        return sorted(sorted(elements), key=self.cost.__getitem__)

    def restrict(self, elements: Iterable[int]) -> "Problem":
        return replace(self, elements=sorted(elements))

    def usable(self) -> "Problem":
        """Keep the elements that have a positive profit and are a solution on their own."""
        profit, cost, budget = self.profit, self.cost, self.budget
        worthwhile = [e for e in self.elements if profit[e] > 0 and cost[e] <= budget]
        return replace(self, elements=self.constraint.without_loops(worthwhile))

    def given(self, chosen: Collection[int]) -> "Problem":
        """What is left to decide once the solution `chosen` is taken."""
        taken = set(chosen)
        return replace(
            self,
            elements=[e for e in self.elements if e not in taken],
            constraint=self.constraint.thin(chosen),
            budget=self.budget - self.cost_of(chosen),
        ).usable()

    def fill(self, order: Iterable[int]) -> list[int]:
        """Take each element in turn if the result is still a solution."""
        chosen: list[int] = []
        grown, left, cost = self.constraint.grow(), self.budget, self.cost
        for element in order:
            if cost[element] <= left and grown.can_add(element):
                grown.add(element)
                chosen.append(element)
                left -= cost[element]
        return chosen
