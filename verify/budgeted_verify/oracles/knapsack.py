"""Dynamic programming for plain knapsacks."""

import math
from collections.abc import Mapping
from typing import Any

from budgeted_verify.checker import Model
from budgeted_verify.oracles.exhaustive import Optimum, Steps


def applies(model: Model) -> bool:
    return model.ends is None and not (model.matroids or model.limits or model.demands)


def optimum(document: Mapping[str, Any] | Model, step_limit: float = math.inf) -> Optimum:
    """Keep the undominated (cost, profit) pairs, one element at a time (Nemhauser–Ullmann).

    There are at most budget + 1 of them. Raises `TooLarge` past `step_limit` pairs in all.
    """
    model = document if isinstance(document, Model) else Model(document)
    if not applies(model):
        raise ValueError("dynamic programming needs a plain knapsack: no matroid, limit or demand")
    steps = Steps(step_limit)
    front = [(0, 0, 0)]  # cost, minus the profit, and the set as a bit mask
    for e in sorted(model.usable()):
        steps.spend(len(front))
        cost, profit, bit = model.cost[e], model.profit[e], 1 << e
        grown = [(c + cost, p - profit, s | bit) for c, p, s in front if c + cost <= model.budget]
        merged, front = sorted(front + grown), []
        for state in merged:
            if not front or state[1] < front[-1][1]:
                front.append(state)
    return Optimum.of(model, [e for e in range(len(model.ids)) if front[-1][2] >> e & 1])
