"""Exchange graphs of two matroids: whether a set is the heaviest, and the shortest walks."""

from collections.abc import Collection, Mapping, Sequence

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


def shortest_walks(
    arcs: Mapping[int, Sequence[int]],
    loss: Mapping[int, int],
    starts: Collection[int],
    steps: Steps,
) -> dict[int, tuple[int, int]]:
    """For each element, the least loss of a walk to it, and the fewest elements at that loss."""
    best, changed = {e: (loss[e], 1) for e in starts}, set(starts)
    for _ in arcs:
        active, changed = changed, set()
        for tail in active:
            steps.spend(len(arcs[tail]) // 8)
            for head in arcs[tail]:
                walk = best[tail][0] + loss[head], best[tail][1] + 1
                if head not in best or walk < best[head]:
                    best[head] = walk
                    changed.add(head)
    return best
