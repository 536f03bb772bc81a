"""The gasoline lemma: part of a cycle of swaps that loses at most one element's profit."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from budgeted.lagrangian.patching import Adjacent
from budgeted.model.problem import Problem


def gasoline_start(gains: Sequence[int]) -> int:
    """Where to start on a cycle of gains that sum to 0, so that no partial sum is negative."""
    sums = [0, *accumulate(gains[:-1])]
    return sums.index(min(sums))


def gasoline(problem: Problem, adjacent: Adjacent, weight: Mapping[int, int]) -> list[int]:
    """Remove xₜ and add yₜ in turn, and stop at the first yₜ that breaks the budget.

    With that yₜ the set would weigh at least w(X) and cost more than β, so its profit would be
    at least w(X) + λ*β = z*. Hence p(S) ≥ z* − p_max.
    """
    pairs = adjacent.pairs
    gains = [(0 if y is None else weight[y]) - (0 if x is None else weight[x]) for x, y in pairs]
    start = gasoline_start(gains)
    chosen, spent = set(adjacent.within), problem.cost_of(adjacent.within)
    for x, y in pairs[start:] + pairs[:start]:
        if x is not None:
            chosen.remove(x)
            spent -= problem.cost[x]
        if y is not None:
            spent += problem.cost[y]
            if spent > problem.budget:
                break
            chosen.add(y)
    return sorted(chosen)
