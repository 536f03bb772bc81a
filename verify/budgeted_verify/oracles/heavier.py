"""Whether a common independent set of two matroids is the heaviest, by its exchange graph."""

from collections.abc import Collection, Mapping

from budgeted_verify.checker import Model
from budgeted_verify.oracles.exhaustive import Steps

_NONE_OUT, _NONE_IN = -1, -2
"""Free elements of weight 0, in the set and outside it, through which a cycle changes its size."""


def can_gain(
    model: Model, weight: Mapping[int, int], chosen: Collection[int], steps: Steps
) -> bool:
    """A heavier set exists exactly if some cycle of exchanges gains (Fujishige; Frank)."""
    inside = [*chosen, _NONE_OUT]
    outside = [*(e for e in weight if e not in chosen and weight[e] > 0), _NONE_IN]
    steps.spend(len(inside) ** 2 * len(outside))
    arcs = []
    for x in inside:
        for y in outside:
            swapped = [e for e in (*chosen, y) if e != x and e >= 0]
            first, second = (all(map(start(), swapped)) for start in model.matroids)
            arcs += [(x, y, weight.get(y, 0))] * first + [(y, x, -weight.get(x, 0))] * second
    gain = dict.fromkeys([*inside, *outside], 0)
    for _ in gain:
        steps.spend(len(arcs) // 16)
        before = dict(gain)
        for tail, head, amount in arcs:
            gain[head] = max(gain[head], gain[tail] + amount)
        if gain == before:
            return False
    return True
