"""Rank cuts are valid, the flats prove greedy optimal, and exact separation misses nothing."""

from random import Random

import numpy as np
import pytest
from scipy.optimize import linprog

import budgeted
from budgeted.constraints.polytopes import forest_cuts, rank_cuts
from budgeted.constraints.polytopes.flats import by_circuits, flats_of
from budgeted.constraints.polytopes.rank_cuts import RankCuts
from budgeted.constraints.polytopes.rows import VIOLATION
from tests.benchmarks.matroids import Shape, document_of
from tests.strategies import subsets

KINDS = ["graphic", "transversal", "binary", "rational"]


def matroid_of(kind, size, rank, seed):
    document = document_of(Shape(kind, size, rank, 2 + seed % 2, 0, "weak", 1), seed)
    return budgeted.from_document(document).problem.constraint.matroids[0]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(12))
def test_flats_are_valid_and_bound_the_lp_by_greedy(kind, seed):
    size, rng = 50, Random(seed)
    matroid = matroid_of(kind, size, rng.randint(4, 45), seed)
    order = matroid.without_loops(rng.sample(range(size), size))
    flats = flats_of(matroid, order)
    assert flats.level.tolist() == by_circuits(matroid, order).level.tolist()
    places, ranks = flats.places(range(len(flats.parent))), flats.ranks()
    assert [matroid.rank(order[p] for p in part) for part in places] == ranks.tolist()
    assert flats.totals(np.arange(len(order))).tolist() == [part.sum() for part in places]
    weight = np.arange(len(order), 0, -1)
    rows = [np.isin(range(len(order)), part) for part in places]
    greedy = sum(weight[order.index(e)] for e in matroid.basis(order))
    assert -linprog(-weight, rows, ranks, bounds=(0, 1)).fun == pytest.approx(greedy)


def assert_valid_and_broken(matroid, batches, x):
    for rows in batches:
        for r, limit in enumerate(rows.limit):
            members = rows.reason(r)[2]
            assert len(set(members)) == len(members) and matroid.rank(members) <= limit
            assert x[members].sum() > limit


@pytest.mark.parametrize("kind", KINDS)
def test_separation_against_every_subset(kind):
    """It is exact for forests and slots, and for any matroid at a 0/1 point."""
    everything, outcomes = np.arange(8), set()
    for seed in range(40):
        matroid, rng = matroid_of(kind, 8, 4, seed), np.random.default_rng(seed)
        x = rng.integers(0, 2, 8) if seed % 2 else rng.integers(0, 7, 8) / 8
        x = x * np.isin(everything, matroid.without_loops(range(8)))
        found = RankCuts(matroid, 0, 8).cuts(np.flatnonzero(x), x[x > 0], everything)
        assert_valid_and_broken(matroid, found, x)
        if seed % 2 or kind in ("graphic", "transversal"):
            excess = max(x[list(part)].sum() - matroid.rank(part) for part in subsets(range(8)))
            assert bool(found) == (excess > VIOLATION), seed
            outcomes.add(bool(found))
    assert outcomes == {False, True}


@pytest.mark.parametrize("kind", KINDS)
def test_rationed_cuts_are_some_of_the_plain_ones(kind, monkeypatch):
    matroid, everything, x = matroid_of(kind, 300, 60, 1), np.arange(300), np.full(300, 0.9)

    def sets():
        found = RankCuts(matroid, 0, 300).greedy_cuts(everything, x)
        assert_valid_and_broken(matroid, found, x)
        return {frozenset(found[0].reason(r)[2]) for r in range(len(found[0].limit))}

    monkeypatch.setattr(rank_cuts, "ENTRIES_PER_ELEMENT", 300)
    plain = sets()
    monkeypatch.setattr(rank_cuts, "ENTRIES_PER_ELEMENT", 1)
    assert max(plain, key=len) in sets() < plain


def test_a_large_dependent_point_of_a_forest_is_cut_off(monkeypatch):
    monkeypatch.setattr(forest_cuts, "LARGEST_EXACT", 0)
    matroid, everything = matroid_of("graphic", 60, 50, 0), np.arange(60)
    found = RankCuts(matroid, 0, 60).cuts(everything, np.ones(60), everything)
    assert found
    assert_valid_and_broken(matroid, found, np.ones(60))
