"""Exhaustive search. It relies on one fact: every subset of a feasible set is feasible.

A subset of a solution keeps every limit too, but may miss a demand.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from budgeted_verify.checker import Model, Side


class TooLarge(Exception):
    """The search needs more steps than it was allowed."""


class Optimum(NamedTuple):
    """`profit` is the objective's value. Both are None if there is no solution."""

    profit: Fraction | None
    selected: list[str] | None

    @classmethod
    def of(cls, model: Model, chosen: Sequence[int] | None) -> "Optimum":
        if chosen is None:
            return cls(None, None)
        profit = Fraction(model.sign * sum(model.profit[e] for e in chosen), model.profit_scale)
        return cls(profit, [model.ids[e] for e in sorted(chosen)])


class Steps:
    """An allowance of work. Counting steps, not seconds, makes giving up reproducible."""

    def __init__(self, limit: float = math.inf) -> None:
        self.limit = self.left = limit

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise TooLarge


def extensions(model: Model, chosen: Sequence[int], candidates: Sequence[int]) -> Sequence[int]:
    """The candidates that can join `chosen`, given that each can join all but its last element."""
    if model.ends is None:
        if not model.matroids:
            return candidates
        return [e for e in candidates if model.is_feasible([*chosen, e])]
    ends = model.ends
    for v in ends[chosen[-1]]:
        capacity = model.capacity[v]
        if capacity == 1 or capacity == sum(v in ends[e] for e in chosen):
            candidates = [e for e in candidates if v not in ends[e]]
    return candidates


def feasible_sets(
    model: Model,
    elements: Iterable[int],
    max_size: float = math.inf,
    budget: float = math.inf,
    steps: Steps | None = None,
) -> Iterator[tuple[int, ...]]:
    """Every feasible set of at most `max_size` of these elements that costs at most `budget`."""
    steps = steps or Steps()
    alone = [e for e in elements if model.is_feasible([e])]
    stack: list[tuple[tuple[int, ...], int, Sequence[int]]] = [((), 0, alone)]
    while stack:
        chosen, spent, later = stack.pop()
        if 1 << len(chosen) > 2 * steps.limit:  # every subset of it would have to be listed too
            raise TooLarge
        yield chosen
        if len(chosen) < max_size:
            steps.spend(1 + len(later))
            later = [e for e in later if spent + model.cost[e] <= budget]
            later = extensions(model, chosen, later) if chosen else later
            for i in reversed(range(len(later))):
                rest = later[i + 1 :] if len(chosen) + 1 < max_size else []
                steps.spend(len(rest) // 16)
                stack.append(((*chosen, later[i]), spent + model.cost[later[i]], rest))


def best_solution(
    model: Model,
    elements: Iterable[int] | None = None,
    *,
    given: Sequence[int] = (),
    max_size: float = math.inf,
    steps: Steps | None = None,
) -> list[int]:
    """The most profitable solution made of the solution `given` and some of `elements`.

    A branch ends when the fractional knapsack over its candidates cannot beat the best so far.
    Limits and demands are ignored; `best_of_any_form` minds them.
    """
    profit, cost, steps = model.profit, model.cost, steps or Steps()
    usable = model.usable()
    pool = sorted(usable if elements is None else usable.intersection(elements))
    if given:
        pool = [e for e in pool if e not in given and model.is_feasible([*given, e])]
    # Distinct ratios differ by at least 1/cost², so this many bits order them exactly.
    bits = 2 * max(cost, default=0).bit_length()
    pool.sort(key=lambda e: -((profit[e] << bits) // cost[e]) if cost[e] else -math.inf)
    best, best_profit = list(given), 0
    left = model.budget - sum(cost[e] for e in given)
    stack = [(best, 0, left, [e for e in pool if cost[e] <= left])]
    while stack:
        chosen, gained, left, later = stack.pop()
        bound, room = gained, left
        for e in later:
            if cost[e] > room:
                bound += profit[e] * room // cost[e]
                break
            bound, room = bound + profit[e], room - cost[e]
        if bound <= best_profit or len(chosen) >= max_size:
            continue
        steps.spend(len(later) + len(chosen))
        first, rest = later[0], later[1:]
        stack.append((chosen, gained, left, rest))
        chosen, gained, left = [*chosen, first], gained + profit[first], left - cost[first]
        if gained > best_profit:
            best, best_profit = chosen, gained
        rest = [e for e in rest if cost[e] <= left]
        stack.append((chosen, gained, left, list(extensions(model, chosen, rest))))
    return sorted(best)


def best_of_any_form(
    model: Model, max_size: float = math.inf, steps: Steps | None = None
) -> list[int] | None:
    """The best solution under limits and demands too, or None if there is no solution.

    A branch ends when its candidates cannot meet a demand, or cannot beat the best so far.
    """
    profit, steps = model.profit, steps or Steps()
    budgets = [Side(dict(enumerate(model.cost)), model.budget), *model.limits]

    def fitting(chosen: list[int], candidates: Sequence[int]) -> list[int]:
        for weights, limit, _ in budgets:
            room = limit - sum(weights.get(e, 0) for e in chosen)
            candidates = [e for e in candidates if weights.get(e, 0) <= room]
        return list(candidates)

    alone = [e for e in range(len(profit)) if model.is_feasible([e])]
    best: list[int] | None = None
    best_profit = -math.inf
    stack: list[tuple[list[int], list[int]]] = [([], fitting([], alone))]
    stack[0][1].sort(key=lambda e: -profit[e])
    while stack:
        chosen, later = stack.pop()
        steps.spend((1 + len(later) + len(chosen)) * len(budgets) + len(model.demands))
        gained, taken = sum(profit[e] for e in chosen), set(chosen)
        unmet = [demand for demand in model.demands if not demand.holds(taken)]
        if not unmet and gained > best_profit:
            best, best_profit = sorted(chosen), gained
        bound = gained + sum(profit[e] for e in later if profit[e] > 0)
        taken.update(later)
        if bound <= best_profit or len(chosen) >= max_size or not later:
            continue
        if all(demand.holds(taken) for demand in unmet):
            first = next(e for e in later if not unmet or e in unmet[0].weights)
            rest, grown = [e for e in later if e != first], [*chosen, first]
            stack += [(chosen, rest), (grown, fitting(grown, extensions(model, grown, rest)))]
    return best


def optimum(
    document: Mapping[str, Any] | Model, max_size: float = math.inf, step_limit: float = math.inf
) -> Optimum:
    """The best solution of at most `max_size` elements. Raises `TooLarge` past `step_limit`."""
    model = document if isinstance(document, Model) else Model(document)
    search = best_of_any_form if model.limits or model.demands else best_solution
    return Optimum.of(model, search(model, max_size=max_size, steps=Steps(step_limit)))
