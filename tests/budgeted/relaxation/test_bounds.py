"""Bounds and cuts hold for every solution, whatever floats they came from."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgeted.relaxation.bounds import rounded_bound
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.estimates import Relaxation
from budgeted_verify.checker import Model
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES
from budgeted_verify.oracles.exhaustive import feasible_sets
from tests.strategies import graph_document, problem_of, seeded

ANY_SIZE = seeded(STRUCTURES, 1, 10) | seeded(STRUCTURES, 1, 10, largest=10**40)


def points(document, core, budget=math.inf):
    """Every feasible set, as a 0/1 row over the core's columns."""
    sets = feasible_sets(Model(document), core.columns.tolist(), budget=budget)
    return np.array([np.isin(core.columns, chosen) for chosen in sets])


@given(ANY_SIZE, st.data())
def test_any_floats_give_a_valid_bound_and_valid_fixings(document, data):
    core = Core.of(problem_of(document))
    numbers = st.floats(0, 600) | st.floats()
    multipliers = np.array([data.draw(numbers) for _ in core.limit])
    box = Box.whole(len(core.columns))
    bound = rounded_bound(core, box, data.draw(st.floats(0, 2) | numbers), multipliers)
    solutions = points(document, core, document["budget"])
    profits = [core.profit.total(x) for x in solutions]
    assert max(profits) <= bound.value
    cutoff = data.draw(st.integers(0, 1)) * max(profits) + data.draw(st.integers(0, bound.value))
    dropped, taken, given_up = bound.fixable(box, cutoff, core.step)
    for x, profit in zip(solutions, profits, strict=True):
        if x[dropped].any() or not x[taken].all():
            assert profit <= given_up <= cutoff


@pytest.mark.parametrize("effort", ["rough", "quick", "thorough"])
@pytest.mark.parametrize("structure", ["triangles", "b-matching", "two-matroids"])
def test_no_cut_removes_a_feasible_set(structure, effort):
    rng, cuts = np.random.default_rng(0), 0
    for seed in range(60):
        document = generate(structure, 11, seed)
        core = Core.of(problem_of(document))
        stated = len(core.limit)
        for _ in range(5):
            core.separate(rng.choice([0, 0.3, 0.5, 0.5, 0.8, 1], len(core.columns)), effort)
        cuts += len(core.limit) - stated
        assert (points(document, core) @ core.matrix.T <= core.limit).all(), seed
    assert cuts >= 20


def test_odd_sets_close_the_gap_of_two_triangles():
    edges = ["ab", "bc", "ca", "de", "ef", "fd"]
    relaxation = Relaxation(problem_of(graph_document(edges, [(1, 0)] * 6, 0)))
    assert relaxation.solve(cut_rounds=0).bound == 3
    assert relaxation.solve().bound == 2
    assert relaxation.solve(taken=[0, 1]).bound == -1
    assert relaxation.solve(dropped=[0, 1, 2]).bound == 1
