"""Why a selection is no solution, in the instance's own terms."""

import bisect
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from budgeted.errors import quoted
from budgeted.model.exact import number_text
from budgeted_verify.checker import Model


def why_no_solution(
    model: Model, selected: list[str], tolerance: Fraction, demand_names: Sequence[str]
) -> tuple[str, str]:
    """A verdict and its message, or two empty strings. A budget may be missed by `tolerance`."""
    for id_ in selected:
        if id_ not in model.position:
            return "unknown-element", f"the instance has no element {quoted(id_)}"
    if len(set(selected)) < len(selected):
        id_, times = Counter(selected).most_common(1)[0]
        return "repeated-element", f"{quoted(id_)} is selected {times} times"
    chosen = [model.position[id_] for id_ in selected]
    if not model.is_feasible(chosen):
        return "infeasible", _conflict(model, chosen)
    cost = Fraction(sum(model.cost[e] for e in chosen), model.cost_scale)
    if cost > model.exact_budget and cost > model.exact_budget * (1 + tolerance):
        budget = number_text(model.exact_budget)
        return "over-budget", f"the cost {number_text(cost)} is over the budget {budget}"
    for i, (weights, limit, scale) in enumerate(model.limits, 1):
        if (used := sum(weights.get(e, 0) for e in chosen)) > limit * (1 + tolerance):
            spent, allowed = (number_text(Fraction(n, scale)) for n in (used, limit))
            return "over-limit", f"it uses {spent} of limit {i}, which allows {allowed}"
    taken = set(chosen if model.demands else ())
    for i, demand in enumerate(model.demands):
        if not demand.holds(taken):
            name = demand_names[i] if demand_names else ""
            return "missed-demand", _shortfall(model, i, taken, name)
    return "", ""


def _conflict(model: Model, chosen: list[int]) -> str:
    """Name the first element that does not fit, and what stops it."""
    end = bisect.bisect(range(len(chosen)), False, key=lambda i: not model.is_feasible(chosen[:i]))
    prefix = chosen[:end]
    name = quoted(model.ids[prefix[-1]])
    if model.ends is None:
        which = next(
            i for i, start in enumerate(model.matroids, 1) if not all(map(start(), prefix))
        )
        return f"{name} makes the selection dependent in matroid {which}"
    u, v = model.ends[prefix[-1]]
    if u == v:
        return f"{name} is a loop, which no matching holds"
    full = u if sum(u in model.ends[e] for e in prefix) > model.capacity[u] else v
    return f"{name} takes vertex {quoted(full)} past its capacity of {model.capacity[full]}"


def _shortfall(model: Model, index: int, taken: set[int], name: str) -> str:
    weights, limit, _ = model.demands[index]
    count = -sum(weights[e] for e in weights.keys() & taken)
    counts = f"{count} of the {-limit} needed"
    if name:
        return f"it misses the demand for {name}: it has {count}"
    if len(weights) == len(model.ids):
        return f"it selects {counts}"
    if model.ends is not None and weights:
        for v in model.ends[min(weights)]:
            if weights.keys() == {e for e, ends in enumerate(model.ends) if v in ends}:
                return f"at vertex {quoted(v)} it selects {counts}"
    return f"from the elements of demand {index + 1} it selects {counts}"
