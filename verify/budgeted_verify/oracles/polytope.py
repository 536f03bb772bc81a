"""The full LP: the budget row with every odd-set row or every rank row, solved in rationals."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from budgeted_verify.checker import Matroid, Model
from budgeted_verify.oracles.exhaustive import Steps

Rows = dict[frozenset[int], int]
"""x(set) ≤ limit."""


def _subsets(items: Sequence[int], steps: Steps) -> Iterator[tuple[int, ...]]:
    steps.spend(len(items) << min(len(items), 64))
    for size in range(len(items) + 1):
        yield from combinations(items, size)


def degree_rows(model: Model, elements: Sequence[int]) -> Rows:
    """The rows that make the polytope of a bipartite graph, and that miss odd cycles."""
    ends = model.ends or []
    rows = {frozenset([e]): 1 for e in elements}
    for v in dict.fromkeys(v for e in elements for v in ends[e]):
        star = frozenset(e for e in elements if v in ends[e])
        rows[star] = min(model.capacity[v], rows.get(star, len(star)))
    return rows


def matching_rows(model: Model, elements: Sequence[int], steps: Steps) -> Rows:
    """Degrees, and x(E[U]) + x(F) ≤ ⌊(b(U) + |F|)/2⌋ for all U and F ⊆ δ(U) (Edmonds).

    With capacities of 1 the rows with F = ∅ imply the others.
    """
    ends, rows = model.ends or [], degree_rows(model, elements)
    vertices = list(dict.fromkeys(v for e in elements for v in ends[e]))
    plain = all(model.capacity[v] == 1 for v in vertices)
    for positions in _subsets(range(len(vertices)), steps):
        inside = {vertices[i] for i in positions}
        capacity = sum(model.capacity[v] for v in inside)
        touching = [(e, len(inside.intersection(ends[e]))) for e in elements]
        inner = frozenset(e for e, count in touching if count == 2)
        cut = [] if plain else [e for e, count in touching if count == 1]
        for extra in _subsets(cut, steps):
            members, limit = inner.union(extra), (capacity + len(extra)) // 2
            if (capacity + len(extra)) % 2 and limit < rows.get(members, len(members)):
                rows[members] = limit
    return rows


def rank_rows(matroids: Sequence[Matroid], elements: Sequence[int], steps: Steps) -> Rows:
    """x(A) ≤ rank(A) for every dependent set A of every matroid, and x ≤ 1."""
    rows = {frozenset([e]): 1 for e in elements}
    for start in matroids:
        for subset in _subsets(elements, steps):
            rank, members = sum(map(start(), subset)), frozenset(subset)
            if rank < rows.get(members, len(members)):
                rows[members] = rank
    return rows


def full_rows(model: Model, elements: Sequence[int], steps: Steps | None = None) -> Rows:
    if model.ends is None:
        return rank_rows(model.matroids, elements, steps or Steps())
    return matching_rows(model, elements, steps or Steps())


def lp_optimum(model: Model, elements: Sequence[int], rows: Rows) -> Fraction:
    """The largest profit of a point that meets the budget and all of `rows`.

    The simplex method sees only the rows that were violated; the answer is held against all.
    """
    active = [[*(model.cost[e] for e in elements), model.budget]]
    active += [[*(int(e == f) for e in elements), 1] for f in elements]
    while True:
        point = _simplex([model.profit[e] for e in elements], active)
        support = {e: value for e, value in zip(elements, point, strict=True) if value}
        excess = {
            members: sum(support[e] for e in members.intersection(support)) - limit
            for members, limit in rows.items()
            if len(members.intersection(support)) > limit
        }
        worst = max(excess, key=lambda members: (excess[members], len(members)), default=None)
        if worst is None or excess[worst] <= 0:
            return sum((model.profit[e] * value for e, value in support.items()), Fraction(0))
        active.append([*(int(e in worst) for e in elements), rows[worst]])


def _simplex(objective: Sequence[int], rows: Sequence[Sequence[int]]) -> list[Fraction]:
    """Maximise over x ≥ 0 and rows [a₁ … aₙ, b] with b ≥ 0, by Bland's rule.

    The tableau holds integers over the common denominator `scale` (Edmonds' pivoting).
    """
    count, scale = len(objective), 1
    table = [*map(list, rows), [*(-p for p in objective), 0]]
    free, basic = list(range(count)), list(range(count, count + len(rows)))
    while entering := [j for j in range(count) if table[-1][j] < 0]:
        j = min(entering, key=free.__getitem__)
        blocking = (i for i in range(len(rows)) if table[i][j] > 0)
        _, _, i = min((Fraction(table[i][-1], table[i][j]), basic[i], i) for i in blocking)
        pivot_row, pivot = table[i], table[i][j]
        for k, row in enumerate(table):
            if k != i:
                pairs = zip(row, pivot_row, strict=True)
                table[k] = [(a * pivot - row[j] * b) // scale for a, b in pairs]
                table[k][j] = -row[j]
        pivot_row[j], scale = scale, pivot
        free[j], basic[i] = basic[i], free[j]
    value = {variable: Fraction(table[i][-1], scale) for i, variable in enumerate(basic)}
    return [value.get(j, Fraction(0)) for j in range(count)]
