"""The blossom algorithm's multipliers prove its matching, whose weight is the library's."""

from collections import Counter
from random import Random

import pytest

from budgeted.constraints import blossoms
from budgeted.constraints.graph import Graph
from budgeted.constraints.heaviest.oracle import heaviest
from budgeted.constraints.matching import Matching


def drawn(seed):
    rng = Random(seed)
    vertices = rng.randint(2, 40)
    ends = [rng.sample(range(vertices), 2) for _ in range(rng.randint(1, 4 * vertices))]
    base, spread = rng.choice([0, 0, 100, 10**40]), rng.choice([1, 3, 30, 1000])
    worth = [rng.randint(0, 100) * (seed % 2) for _ in range(vertices)]
    weights = [base + rng.randint(-1, spread) + worth[u] + worth[v] for u, v in ends]
    return vertices, *zip(*ends, strict=True), weights


@pytest.mark.parametrize("hundred", range(10))
def test_the_multipliers_prove_the_matching(hundred, monkeypatch):
    expansions, expand = Counter(), blossoms._Matcher._expand
    monkeypatch.setattr(
        blossoms._Matcher, "_expand", lambda *both: expansions.update("x") or expand(*both)
    )
    monkeypatch.setattr(blossoms, "SCANS_PER_EDGE", hundred % 2)
    for seed in range(100 * hundred, 100 * hundred + 100):
        vertices, tails, heads, weights = graph = drawn(seed)
        guess = [Random(seed + v).randint(-5, 300) for v in range(vertices)]
        edges, y, odd_sets = blossoms.heaviest_with_multipliers(*graph, guess.copy)
        matching = Matching(Graph(tails, heads, range(vertices)), [1] * vertices)
        assert matching.is_feasible(edges) and min(y) >= 0
        assert all(len(set(inside)) % 2 and z > 0 for inside, z in odd_sets)
        for u, v, weight in zip(tails, heads, weights, strict=True):
            around = sum(z for inside, z in odd_sets if u in inside and v in inside)
            assert y[u] + y[v] + around >= 2 * weight
        total = sum(weights[e] for e in edges)
        assert 2 * total == sum(y) + sum(len(inside) // 2 * z for inside, z in odd_sets)
        if seed % 10 == 0:
            assert total == sum(weights[e] for e in heaviest(matching, dict(enumerate(weights))))
    assert expansions
