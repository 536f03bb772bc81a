"""Definition 8, decided over every Δ: by exhaustive search, and for matchings by a MILP.

Write Δ = D + a. Then X fails exactly when some feasible D of fewer than q elements can be
extended by an omitted element a of the class, but by no b ∈ X that costs at most as much.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import highspy

from budgeted_verify.checker import Model
from budgeted_verify.oracles.exhaustive import Steps, TooLarge, feasible_sets


class Blocked(NamedTuple):
    """`element` (a) lies in the feasible set `delta` (Δ), and nothing in X can take its place."""

    element: int
    delta: list[int]


def omitted(model: Model, members: Collection[int], kept: Collection[int]) -> list[int]:
    """The elements of the class that X leaves out and that lie in some feasible set."""
    return [a for a in sorted(set(members) - set(kept)) if model.is_feasible([a])]


def is_witness(model: Model, kept: Collection[int], q: int, blocked: Blocked) -> bool:
    """Definition 8 for one pair (Δ, a), word for word."""
    a, delta = blocked
    rest = [e for e in delta if e != a]
    candidates = (b for b in kept if b not in delta and model.cost[b] <= model.cost[a])
    return (
        a in delta
        and a not in kept
        and len(delta) <= q
        and model.is_feasible(delta)
        and not any(model.is_feasible([*rest, b]) for b in candidates)
    )


def by_search(
    model: Model,
    members: Collection[int],
    kept: Collection[int],
    q: int,
    steps: Steps | None = None,
) -> Blocked | None:
    """Try every D. With ties going to X, the cheapest extension of D must lie in X."""
    steps, left_out = steps or Steps(), set(omitted(model, members, kept))
    if not left_out:
        return None
    order = sorted(left_out.union(kept), key=lambda e: (model.cost[e], e in left_out, e))
    for rest in feasible_sets(model, range(len(model.ids)), q - 1, steps=steps):
        for e in order:
            steps.spend(1 + len(rest))
            if e not in rest and model.is_feasible([*rest, e]):
                if e in left_out:
                    return Blocked(e, sorted([*rest, e]))
                break
    return None


def by_milp(
    model: Model, members: Collection[int], kept: Collection[int], q: int, seconds: float = math.inf
) -> Blocked | None:
    """For matchings and b-matchings: x is D, y picks a, and z marks the vertices that D fills.

    An edge b of X is blocked if it lies in D or has a full end. Costs enter only through their
    order, so every coefficient is a small integer whatever the instance's numbers are.
    """
    if model.ends is None:
        raise ValueError("the exchange MILP needs a matching constraint")
    left_out = omitted(model, members, kept)
    if not left_out:
        return None
    edges = [e for e in range(len(model.ids)) if model.is_feasible([e])]
    highs: Any = highspy.Highs()
    highs.silent()
    highs.setOptionValue("time_limit", float(seconds))
    x, y = ({e: highs.addBinary() for e in group} for group in (edges, left_out))
    highs.addConstr(highs.qsum(y.values()) == 1)
    highs.addConstr(highs.qsum(x.values()) <= min(q - 1, len(edges)))
    for a in left_out:
        highs.addConstr(x[a] + y[a] <= 1)
    z = _add_degrees(highs, model, model.ends, x, y)
    for b in sorted(set(kept).intersection(edges)):
        if dearer := [y[a] for a in left_out if model.cost[b] <= model.cost[a]]:
            u, v = model.ends[b]
            highs.addConstr(x[b] + z[u] + z[v] >= highs.qsum(dearer))
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise TooLarge
    values = highs.getSolution().col_value
    rest, (a,) = ([e for e in group if values[group[e].index] > 0.5] for group in (x, y))
    blocked = Blocked(a, sorted([*rest, a]))
    if not is_witness(model, kept, q, blocked):
        raise ArithmeticError("HiGHS returned a set that does not block its element")
    return blocked


def _add_degrees(
    highs: Any, model: Model, ends: Sequence[tuple[str, str]], x: dict[int, Any], y: dict[int, Any]
) -> dict[str, Any]:
    """D + a respects each capacity, and a vertex may be marked only if D alone fills it."""
    star: defaultdict[str, list[int]] = defaultdict(list)
    for e in x:
        for vertex in ends[e]:
            star[vertex].append(e)
    full = {}
    for vertex, edges in star.items():
        capacity = min(model.capacity[vertex], len(edges) + 1)
        degree = highs.qsum(x[e] for e in edges)
        full[vertex] = highs.addBinary()
        highs.addConstr(degree >= capacity * full[vertex])
        highs.addConstr(degree + highs.qsum(y[e] for e in edges if e in y) <= capacity)
    return full
