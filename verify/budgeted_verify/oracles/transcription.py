"""The exchange sets as the paper and the manual state them, written again on the judge's model."""

from collections import Counter
from collections.abc import Iterable, Sequence

from budgeted_verify.checker import Matroid, Model
from budgeted_verify.oracles.exhaustive import Steps


def exchange_set(model: Model, members: Iterable[int], q: int, steps: Steps) -> list[int]:
    """X, ascending. Ties in cost go to the earlier element."""
    order = sorted(members, key=lambda e: (model.cost[e], e))
    if model.ends is not None:
        return sorted(e for found in matching_rounds(model, order, q, steps) for e in found)
    if not model.matroids:
        return sorted(order[:q])
    if len(model.matroids) == 1:
        return sorted(_basis(model.matroids[0], order, q))
    if len(model.matroids) == 2:
        return sorted(_chains(model, order, q, steps))
    return sorted(_tuples(model, order, q, steps))


def matching_rounds(model: Model, order: Sequence[int], q: int, steps: Steps) -> list[list[int]]:
    """Algorithm 4: 6qt greedy matchings of 3q edges, on bundles of at most t edges."""
    ends, bundles, left = model.ends or [], Counter[frozenset[str]](), []
    for e in order:
        if bundles[pair := frozenset(ends[e])] < min(q, *(model.capacity[v] for v in pair)):
            bundles[pair] += 1
            left.append(e)
    return greedy_rounds(model, left, 6 * q * max(bundles.values(), default=1), 3 * q, steps)


def greedy_rounds(
    model: Model, order: Sequence[int], count: int, size: int, steps: Steps
) -> list[list[int]]:
    """Algorithm 3, up to `count` times, each on what the earlier runs left."""
    ends, rounds = model.ends or [], list[list[int]]()
    while order and len(rounds) < count:
        steps.spend(len(order) // 8)
        found, covered, passed_over = list[int](), set[str](), []
        for e in order:
            if len(found) < size and covered.isdisjoint(ends[e]):
                found.append(e)
                covered.update(ends[e])
            else:
                passed_over.append(e)
        rounds.append(found)
        order = passed_over
    return rounds


def _basis(matroid: Matroid, order: Iterable[int], q: int) -> list[int]:
    return list(filter(matroid(), order))[:q]


def _extends(matroid: Matroid, independent: frozenset[int], e: int) -> bool:
    return e not in independent and all(map(matroid(), [*independent, e]))


def _chains(model: Model, order: Sequence[int], q: int, steps: Steps) -> set[int]:
    """Algorithm 5, a level at a time: the bases of all branches of at most q elements."""
    first, second = model.matroids
    kept, level = set[int](), {frozenset[int]()}
    while level and len(kept) < len(order):
        deeper = set()
        for branch in level:
            steps.spend(len(order) * (1 + len(branch)))
            basis = _basis(second, (e for e in order if _extends(first, branch, e)), q)
            kept.update(basis)
            deeper |= {branch | {e} for e in basis if len(branch) < q}
        level = deeper
    return kept


def _tuples(model: Model, order: Sequence[int], q: int, steps: Steps) -> set[int]:
    """For ℓ matroids: at each branch, the cheapest element that none of its ℓ sets spans."""
    kept, level = set[int](), {(frozenset[int](),) * len(model.matroids)}
    while level and len(kept) < len(order):
        deeper = set()
        for branch in level:
            steps.spend(len(order) * len(branch))
            sides = list(zip(model.matroids, branch, strict=True))
            e = next((e for e in order if all(_extends(m, j, e) for m, j in sides)), None)
            if e is not None:
                kept.add(e)
                short = (i for i, j in enumerate(branch) if len(j) < q - 1)
                deeper |= {(*branch[:i], branch[i] | {e}, *branch[i + 1 :]) for i in short}
        level = deeper
    return kept
