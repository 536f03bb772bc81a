"""Profits, costs and budgets. The first four families are the usual ones for knapsacks."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeAlias

Pairs: TypeAlias = list[tuple[int, int]]
"""A profit and a cost for each element."""


def uncorrelated(rng: Random, size: int, largest: int = 1000) -> Pairs:
    return [(rng.randint(1, largest), rng.randint(1, largest)) for _ in range(size)]


def weakly_correlated(rng: Random, size: int, largest: int = 1000) -> Pairs:
    spread = largest // 10
    costs = [rng.randint(1, largest - spread) for _ in range(size)]
    return [(max(1, cost + rng.randint(-spread, spread)), cost) for cost in costs]


def strongly_correlated(rng: Random, size: int, largest: int = 1000) -> Pairs:
    bonus = largest // 10
    costs = [rng.randint(1, largest - bonus) for _ in range(size)]
    return [(cost + bonus, cost) for cost in costs]


def subset_sum(rng: Random, size: int, largest: int = 1000) -> Pairs:
    return [(cost, cost) for _, cost in uncorrelated(rng, size, largest)]


def near_ties(rng: Random, size: int, largest: int = 10**12) -> Pairs:
    """Numbers just above small multiples of one large number, which floats fail to tell apart."""
    unit = max(1, largest // 10)

    def near(multiple: int) -> int:
        return min(largest, multiple * unit + rng.randint(0, min(30, unit)))

    return [(near(multiple), near(multiple)) for multiple in rng.choices(range(1, 10), k=size)]


def few_values(rng: Random, size: int, largest: int = 3) -> Pairs:
    """Exact ties everywhere, with zero profits and zero costs."""
    top = min(largest, 3)
    return [(rng.randint(0, top), rng.randint(0, top)) for _ in range(size)]


def two_scales(rng: Random, size: int, largest: int = 1000) -> Pairs:
    """A few large elements among many small ones, so that H and E(α) both matter."""
    small = max(1, largest // 12)
    return [weakly_correlated(rng, 1, small if i % 3 else largest)[0] for i in range(size)]


NUMBERS: dict[str, Callable[..., Pairs]] = {
    "uncorrelated": uncorrelated,
    "weakly-correlated": weakly_correlated,
    "strongly-correlated": strongly_correlated,
    "subset-sum": subset_sum,
    "near-ties": near_ties,
    "few-values": few_values,
    "two-scales": two_scales,
}

BUDGETS = ("tight", "loose", "exact", "just-below")


def draw_budget(rng: Random, kind: str, costs: Sequence[int]) -> int:
    """A budget for an instance that has a maximal feasible set with these costs.

    `tight` admits about three of them and `loose` most; `exact` is the cost of some of them,
    and `just-below` is one less.
    """
    total = sum(costs)
    if kind == "tight":
        return min(total * 3 // max(1, len(costs)), total * 2 // 3)
    if kind == "loose":
        return total * rng.randint(70, 95) // 100
    part = sum(rng.sample(costs, rng.randint((len(costs) + 1) // 2, len(costs))))
    return part if kind == "exact" else max(0, part - 1)
