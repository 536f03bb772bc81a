"""Matchings with no binding budget are proved with no search, and agree with the search."""

from random import Random

import numpy as np
import pytest

import budgeted
from budgeted.constraints import blossoms
from budgeted.relaxation import lp
from budgeted.search.heuristics import assignment, plain_matching
from budgeted_verify import checker
from tests.benchmarks.matroids import GRAPHS, WEIGHTS
from tests.benchmarks.matroids import plain_matching as plain_document


def proved(instance):
    result = budgeted.solve(instance)
    confirmed = checker.check(budgeted.to_document(instance), checker.parse(result.certificate()))
    assert confirmed[1:] == (result.profit, result.profit)
    return result


@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_no_search_is_needed(graph, weights, monkeypatch):
    monkeypatch.setattr(blossoms, "SCANS_PER_EDGE", 0)  # so that smoothing makes a guess
    instance = budgeted.from_document(plain_document(graph, weights, 300))
    result = proved(instance)
    assert result.details["nodes"] == 0
    assert result.profit == budgeted.solve(instance, "lagrangian").profit


def drawn(seed):
    """A perfect matching in any graph, an assignment of one side, or two partitions."""
    rng = Random(seed)
    side, size, shape = rng.randint(1, 5), rng.randint(3, 24), seed % 3
    unit = rng.choice([1, 1, 10**12, 10**40])
    profit = [unit * rng.randint(-3, 9) + rng.randint(0, 3) for _ in range(size)]
    u, v = ([rng.randrange(side + k) for _ in range(size)] for k in (0, rng.randint(0, 2)))
    if shape == 0:
        u, v = zip(*(rng.sample(range(2 * side), 2) for _ in range(size)), strict=True)
    else:
        v = [100 + vertex for vertex in v]
    stars = {w: [e for e in range(size) if w in (u[e], v[e])] for w in sorted({*u, *v})}
    constraint = {"type": "matching", "edges": {str(e): [u[e], v[e]] for e in range(size)}}
    if shape == 2:  # some elements are in no block of the second
        blocks = [[{"elements": stars[w], "capacity": 1} for w in set(k) - {100}] for k in (u, v)]
        constraint = {
            "type": "matroids",
            "matroids": [{"type": "partition", "blocks": part} for part in blocks],
        }
    return {
        "format": "budgeted-instance",
        "version": 2,
        "budget": 0,
        "elements": [{"id": e, "profit": p, "cost": 0} for e, p in enumerate(profit)],
        "constraint": constraint,
        "sense": rng.choice(["min", "max"]),
        "demands": [{"elements": star, "at_least": 1} for w, star in stars.items() if w < 100],
    }


@pytest.mark.parametrize("least_edges", [1, assignment.LEAST_EDGES])
def test_demands_agree_with_the_search(least_edges, monkeypatch):
    monkeypatch.setattr(assignment, "LEAST_EDGES", least_edges)
    instances = [budgeted.from_document(drawn(seed)) for seed in range(75)]
    results = list(map(proved, instances))
    assert {result.status for result in results} == {"optimal", "infeasible"}
    assert not any(result.details["nodes"] for result in results)
    monkeypatch.setattr(plain_matching, "solve", lambda *_: None)
    assert [r.profit for r in results] == [budgeted.solve(i).profit for i in instances]


@pytest.mark.parametrize("largest", [3, 1000, 2**50])
def test_the_dense_path_agrees_with_the_blossom_algorithm(largest, monkeypatch):
    monkeypatch.setattr(assignment, "LEAST_EDGES", 1)
    for seed in range(20):
        rng = np.random.default_rng(seed)
        ends = np.array([rng.integers(0, 20, 300), rng.integers(20, 25 + 2 * seed, 300)])
        weight = largest - rng.integers(0, min(largest, 1000) + 2, 300)
        edges, y, _ = assignment.heaviest_assignment(70, ends, weight)
        plain = blossoms.heaviest_with_multipliers(70, *ends.tolist(), weight.tolist())
        assert 2 * weight[edges].sum() == 2 * weight[plain.edges].sum() == sum(y)
        assert (np.array(y)[ends].sum(axis=0) >= 2 * weight).all() and min(y) >= 0


def test_the_dense_path_declines_an_odd_cycle_and_huge_weights(monkeypatch):
    monkeypatch.setattr(assignment, "LEAST_EDGES", 1)
    ends = np.array([[0, 1, 2], [1, 2, 0]])
    assert assignment.heaviest_assignment(3, ends, np.ones(3, int)) is None
    assert assignment.heaviest_assignment(3, ends[:, :2], np.array([1, 2**53])) is None
    assert assignment.heaviest_assignment(3, ends[:, :2], np.array([1, 2])).edges == [1]


def test_a_binding_budget_gets_its_nested_blossoms_at_once(monkeypatch):
    document, rng = plain_document("nested", "random", 300), Random(0)
    for element in document["elements"]:
        element["cost"] = rng.randint(1, 1000)
    instance = budgeted.from_document({**document, "budget": 47_000})
    solves, solve = [], lp.LinearProgram.solve
    monkeypatch.setattr(lp.LinearProgram, "solve", lambda *both: solves.append(0) or solve(*both))
    profit, tuned = proved(instance).profit, len(solves)
    monkeypatch.setattr(lp, "add_blossom_cuts", lambda *_: False)
    assert proved(instance).profit == profit and len(solves) - tuned > tuned
