"""The integer simplex method finds the LP's optimum from any start."""

from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.exact_simplex import solve_exactly
from budgeted_verify.generators.random_instances import STRUCTURES, document_of
from tests.strategies import problem_of, seeded

NOTHING = np.zeros(0, np.int64)


@given(seeded(STRUCTURES, 4, 16, largest=1000), st.integers(0, 10**6))
def test_it_agrees_with_floats_on_small_numbers(document, seed):
    core, rng = Core.of(problem_of(document)), np.random.default_rng(seed)
    size, rows = len(core.columns), len(core.limit)
    if not size:
        return
    draw = rng.random(size)
    box = Box(draw < 0.12, draw < 0.9)
    start = np.flatnonzero(rng.random(size) < 0.5), np.flatnonzero(rng.random(rows + 1) < 0.5) - 1
    vertex = solve_exactly(core, box, *start)
    floats = linprog(
        -core.profit.exact,
        np.vstack([core.cost.exact, core.matrix.toarray()]),
        [core.budget, *core.limit],
        bounds=np.transpose(box).astype(float),
    )
    if floats.status == 2:
        assert vertex.x is None and vertex.bound.value == -1
    else:
        assert abs(vertex.bound.total / vertex.bound.dual.denominator + floats.fun) < 1e-6
        assert abs(core.profit.exact @ vertex.x + floats.fun) < 1e-6


def test_it_sees_a_fraction_that_floats_round_away():
    big = 10**40
    knapsack = {"type": "matroids", "matroids": []}
    core = Core.of(problem_of(document_of([(3, big), (2, big + 1)], knapsack, 2 * big)))
    bound, x, fractional = solve_exactly(core, Box.whole(2), NOTHING, NOTHING)
    assert x.tolist() == [1.0, 1.0] and fractional.tolist() == [False, True]
    assert Fraction(bound.total, bound.dual.denominator) == 5 - Fraction(2, big + 1)
    assert bound.value == 4
