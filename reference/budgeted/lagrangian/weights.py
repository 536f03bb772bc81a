"""Profits set against costs: Lagrangian weights, and the order of profit per cost."""

import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from budgeted.model.problem import Problem


def weights(problem: Problem, multiplier: Fraction) -> dict[int, int]:
    """w = p − λc, times the denominator of λ."""
    above, below = multiplier.as_integer_ratio()
    profit, cost = problem.profit, problem.cost
    return {e: below * profit[e] - above * cost[e] for e in problem.elements}


def value_at(problem: Problem, chosen: list[int], multiplier: Fraction) -> Fraction:
    """λβ + w(S). For a heaviest feasible set this is z(λ), which is at least OPT."""
    return problem.profit_of(chosen) + multiplier * (problem.budget - problem.cost_of(chosen))


def by_density(problem: Problem) -> list[int]:
    """The elements by falling profit per cost. Floats do: no result rests on this order."""
    profit, cost = problem.profit, problem.cost
    return sorted(
        problem.elements,
        key=lambda e: math.log(cost[e]) - math.log(profit[e]) if cost[e] else -math.inf,
    )


def overflow(problem: Problem, order: Iterable[int]) -> int | None:
    """How many elements of `order` fit the budget before one breaks it; None if all fit."""
    spent = 0
    for position, element in enumerate(order):
        spent += problem.cost[element]
        if spent > problem.budget:
            return position
    return None


def maximal(problem: Problem, order: Iterable[int]) -> list[int]:
    """The greedy feasible set, whatever it costs."""
    return replace(problem, budget=problem.cost_of(problem.elements)).fill(order)


def density(problem: Problem, element: int) -> Fraction:
    return Fraction(problem.profit[element], problem.cost[element])


def knapsack_bound(problem: Problem, order: list[int]) -> Fraction:
    """z(λ) with the constraint ignored, at the density where `order` breaks the budget."""
    position = overflow(problem, order)
    multiplier = Fraction(0) if position is None else density(problem, order[position])
    gaining = [e for e, weight in weights(problem, multiplier).items() if weight > 0]
    return value_at(problem, gaining, multiplier)
