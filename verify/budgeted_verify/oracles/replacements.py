"""Replacements and strict representative sets (Definitions 5 and 6), by exhaustive search."""

from collections.abc import Collection, Sequence
from fractions import Fraction

from budgeted_verify.checker import Model
from budgeted_verify.oracles.exhaustive import Steps, feasible_sets


def profitable(model: Model, epsilon: Fraction, optimum: int) -> set[int]:
    """H: the usable elements whose profit exceeds ε·OPT, in the model's scaled integers."""
    return {e for e in model.usable() if model.profit[e] > epsilon * optimum}


def replacement(
    model: Model,
    chosen: Sequence[int],
    pool: Collection[int],
    heavy: Collection[int],
    epsilon: Fraction,
    steps: Steps | None = None,
) -> list[int] | None:
    """A replacement Z ⊆ `pool` of the feasible set `chosen` (S), or None. `heavy` is H.

    Z can be taken outside S ∖ H: an element of both adds cost to Z and nothing to the union.
    """
    profit, cost, steps = model.profit, model.cost, steps or Steps()
    light = [e for e in chosen if e not in heavy]
    replaced = [e for e in chosen if e in heavy]
    if all(e in pool for e in replaced):
        return replaced
    missing = (1 - epsilon) * sum(profit[e] for e in chosen) - sum(profit[e] for e in light)
    order = sorted(set(pool).difference(light), key=lambda e: (-profit[e], cost[e], e))

    def extend(taken: list[int], start: int, gained: int, left: int) -> list[int] | None:
        if gained >= missing:
            return taken
        for i, e in enumerate(order[start:], start):
            if gained + (len(replaced) - len(taken)) * profit[e] < missing:
                break
            steps.spend(1 + len(chosen))
            if cost[e] <= left and model.is_feasible([*light, *taken, e]):
                found = extend([*taken, e], i + 1, gained + profit[e], left - cost[e])
                if found is not None:
                    return found
        return None

    return extend([], 0, 0, sum(cost[e] for e in replaced))


def irreplaceable(
    model: Model,
    pool: Collection[int],
    heavy: Collection[int],
    epsilon: Fraction,
    q: int,
    steps: Steps | None = None,
) -> list[int] | None:
    """A feasible set of at most q usable elements with no replacement in `pool`, or None.

    None means that `pool` is a strict representative set. The set need not fit the budget.
    """
    pool = set(pool)
    if pool.issuperset(heavy):
        return None
    for chosen in feasible_sets(model, sorted(model.usable()), q, steps=steps):
        if replacement(model, chosen, pool, heavy, epsilon, steps) is None:
            return list(chosen)
    return None
