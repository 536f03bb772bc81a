"""The maximum-weight oracles, and the traps of the libraries behind them."""

from itertools import combinations
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import budgeted
from budgeted.constraints.heaviest import blossom, large_capacities
from budgeted.constraints.heaviest import matchings as copying
from budgeted.constraints.heaviest.degree_lp import Proposal
from budgeted.constraints.heaviest.intersections import heaviest_common_set
from budgeted.constraints.heaviest.oracle import heaviest
from budgeted_verify.checker import Model
from budgeted_verify.generators.graphs import bipartite
from budgeted_verify.generators.random_instances import document_of, matroids_of
from tests.strategies import (
    binary_matroids,
    graph_document,
    intersections,
    matchings,
    seeded,
    subsets,
)


def constraint_of(document):
    return budgeted.from_document(document).problem.constraint


def graph(edges, **options):
    return constraint_of(graph_document(edges, [(1, 1)] * len(edges), 0, **options))


@pytest.mark.parametrize(
    "family",
    [matchings(), intersections(), seeded(["b-matching", "two-matroids", "assignment"], 8, 9)],
    ids=["matchings", "intersections", "dense"],
)
@given(data=st.data(), unit=st.sampled_from([0, 2**60, 2**130]), thinned=st.integers(0, 2))
def test_no_feasible_set_is_heavier(family, data, unit, thinned):
    document = data.draw(family)
    model = Model(document)
    feasible = list(filter(model.is_feasible, subsets(range(len(model.ids)))))
    taken = data.draw(st.sampled_from([s for s in feasible if len(s) <= thinned]))
    near_ties = st.builds(lambda k, rest: k * unit + rest, st.integers(0, 2), st.integers(-1, 4))
    weight = {e: data.draw(near_ties) for e in range(len(model.ids)) if e not in taken}
    found = heaviest(constraint_of(document).thin(taken), weight)
    assert model.is_feasible([*taken, *found])
    totals = [sum(weight.get(e, 0) for e in s) for s in feasible if set(taken) <= set(s)]
    assert sum(weight[e] for e in found) == max(totals)


@pytest.mark.parametrize("seed", range(12))
def test_weight_splitting_agrees_with_the_blossom_algorithm(seed):
    """Long augmenting paths and stale circuits need more elements than brute force can take."""
    rng = Random(seed)
    edges = bipartite(rng, 120)
    weight = {e: rng.randint(1, (3, 1000)[seed % 2]) + 1000 * (seed % 3) for e in range(120)}
    kinds = rng.sample(["graphic", "transversal", "partition", "linear"], 2)
    matroids = constraint_of(document_of([(1, 1)] * 120, matroids_of(edges, kinds), 0)).matroids
    found, matched = heaviest_common_set(*matroids, weight), heaviest(graph(edges), weight)
    assert graph(edges).is_feasible(found)
    assert sum(map(weight.get, found)) == sum(map(weight.get, matched))


def test_among_tied_paths_the_one_with_the_fewest_arcs_keeps_the_set_independent():
    for seed in range(150):
        rng = Random(seed)
        document = document_of([(1, 1)] * 20, binary_matroids(rng, 2, 20, 14, 3), 0)
        found = heaviest(constraint_of(document), {e: rng.randint(2, 3) for e in range(20)})
        assert Model(document).is_feasible(found)


@pytest.mark.parametrize("bits", [53, 64, 118, 119, 126, 127, 200])
def test_a_difference_of_one_decides_at_any_size(bits):
    """rustworkx is silently wrong from 2¹²⁶ on."""
    path, big = graph(["ab", "bc", "cd"]), 2**bits
    assert heaviest(path, {0: big, 1: 2 * big - 1, 2: big}) == [0, 2]
    assert heaviest(path, {0: big, 1: 2 * big + 1, 2: big}) == [1]


def test_numpy_weights_are_made_plain_integers(monkeypatch):
    """networkx halves anything but a plain int in floating point."""
    monkeypatch.setattr(blossom, "RUSTWORKX_WEIGHTS", 0)
    rng, complete = Random(0), graph(list(combinations("abcdef", 2)))
    for _ in range(20):
        weight = {e: 2**60 + rng.randrange(100) for e in range(15)}
        boxed = {e: np.int64(value) for e, value in weight.items()}
        assert heaviest(complete, boxed) == heaviest(complete, weight)


def test_the_heaviest_parallel_edge_is_the_one_returned():
    edges = graph(["ab", "ba", "ab", "bc", "cd"])
    assert heaviest(edges, {0: 2, 1: 9, 2: 3, 3: 8, 4: 1}) == [1, 4]


def test_an_edge_between_two_large_capacities_is_used_once():
    edges = graph(["ab", "ac", "ad", "be", "bf"], capacities={"a": 2, "b": 2})
    assert heaviest(edges, {0: 100, 1: 2, 2: 1, 3: 1, 4: 2}) == [0, 1, 4]


def test_a_huge_capacity_makes_no_copies():
    edges = graph(["ab", "ac", "bc"], capacities={"a": 10**30})
    assert heaviest(edges, {0: 2, 1: 2, 2: 3}) == [0, 1]


def test_a_long_run_gives_the_same_answer_from_its_own_process(monkeypatch):
    calls, call = [], blossom.worker.call
    monkeypatch.setattr(blossom, "LONG_RUN", 0)
    monkeypatch.setattr(blossom.worker, "call", lambda *a: calls.append(a) or call(*a))
    assert heaviest(graph(["ab", "bc", "cd"]), {0: 2, 1: 3, 2: 2}) == [0, 2]
    assert len(calls) == 1


@pytest.mark.parametrize("highs_fails", [False, True])
def test_the_lp_and_trails_reach_the_weight_of_the_copies(monkeypatch, highs_fails):
    if highs_fails:
        monkeypatch.setattr(large_capacities, "propose", lambda *_: Proposal({}, {}))
    for seed in range(250):
        rng = Random(seed)
        names = [f"v{i}" for i in range(rng.randint(3, 12))]
        edges = [rng.sample(names, 2) for _ in range(rng.randint(3, 40))]
        met = sorted({vertex for edge in edges for vertex in edge})
        matching = graph(edges, capacities={v: rng.randint(1, 1 + seed % 6) for v in met})
        unit, top = rng.choice((0, 0, 100, 2**70)), rng.choice((1, 3, 100))
        weight = {e: unit * rng.randint(1, 2) + rng.randint(1, top) for e in range(len(edges))}
        found = large_capacities.heaviest_from_lp(matching, weight)
        assert matching.is_feasible(found)
        assert sum(map(weight.get, found)) == sum(map(weight.get, heaviest(matching, weight)))


def test_the_links_do_not_grow_with_capacity_times_degree(monkeypatch):
    """An odd sum of capacities leaves a gap to the LP, so that the trails are searched."""
    sizes, real = [], blossom.CopyGraph.uses
    monkeypatch.setattr(blossom.CopyGraph, "uses", lambda g: sizes.append(len(g.links)) or real(g))
    rng = Random(0)
    edges = [rng.sample("abcdefg", 2) for _ in range(3000)]
    matching = graph(edges, capacities=dict.fromkeys("abcdefg", 301))
    found = heaviest(matching, {e: rng.randint(1000, 1100) for e in range(3000)})
    assert matching.is_feasible(found) and len(found) == 7 * 301 // 2
    assert 0 < max(sizes) < copying.MOST_LINKS / 10
