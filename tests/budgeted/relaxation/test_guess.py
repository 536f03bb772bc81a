"""An LP that starts from a guess, good or bad, is the LP that starts from none."""

import numpy as np
import pytest

import budgeted
from budgeted.relaxation import lp
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.exact_simplex import solve_exactly
from budgeted.relaxation.guess import Guess
from tests.benchmarks.families import Family, make
from tests.mixed_forms import mixed


def programs(problem, rng, monkeypatch):
    monkeypatch.setattr(lp, "LEAST_SHIFTED", 1)
    core = Core.of(problem.usable())
    plain, rows = lp.LinearProgram(core), len(core.limit)
    lp.leave_guess(core, rng.random(), rng.random(rows) * 300 * rng.integers(0, 2, rows))
    return core, plain, lp.LinearProgram(core)


@pytest.mark.parametrize("structure", ["triangles", "b-matching", "graphic"])
def test_boxes_cuts_and_late_columns(structure, monkeypatch):
    rng, problem = np.random.default_rng(0), make(Family(structure, "weak", "loose"), 900)
    core, plain, shifted = programs(problem.instance().problem, rng, monkeypatch)
    assert len(shifted.slacks) > 20
    box, outcomes = Box.whole(len(core.columns)), set()
    for taken in rng.permutation(len(core.columns))[:60].reshape(-1, 5):
        lp.solve_with_cuts(shifted, box, 3)
        shifted.most_rows = 0  # so that rows are dropped
        first, second = plain.solve(box), shifted.solve(box)
        assert first.bound(core, box).value == second.bound(core, box).value
        outcomes.add(second.x is None)
        box = box.fixing([], taken)
    assert outcomes == {False, True} or structure == "b-matching"


def test_limits_demands_and_the_basis(monkeypatch):
    rng, bases = np.random.default_rng(0), 0
    for seed in range(150):
        problem = budgeted.from_document(mixed(seed)).problem
        core, plain, shifted = programs(problem, rng, monkeypatch)
        if (
            not len(core.columns)
            or core.wide
            or max(core.cost.largest, core.profit.largest) > 10**4
        ):
            continue
        box = Box.whole(len(core.columns))
        value = plain.solve(box).bound(core, box).value
        assert shifted.solve(box).bound(core, box).value == value, seed
        columns, rows = shifted.basis()
        assert (
            len(columns) == len(rows) and solve_exactly(core, box, columns, rows)[0].value == value
        )
        bases += len(columns) > 0
    assert bases > 5


def test_a_guess_follows_its_rows_into_other_units():
    guess = Guess(2.0, np.array([1.0, 3.0]), np.array([4, 7]), 10**400, 80)
    assert guess.for_rows(np.array([2, 7]), 10**399, 40).tolist() == [10, 0, 30]
    assert not guess.for_rows(np.array([7]), 1, 1).any()


def test_a_failure_of_highs_is_retried_and_the_last_point_is_kept(monkeypatch):
    core = Core.of(make(Family("triangles", "weak", "loose"), 500).instance().problem.usable())
    box, iterate = Box.whole(len(core.columns)), lp.LinearProgram._iterate
    value = lp.LinearProgram(core).solve(box).bound(core, box).value
    failures = [None, None]
    monkeypatch.setattr(
        lp.LinearProgram,
        "_iterate",
        lambda program: failures.pop() if failures else iterate(program),
    )
    program = lp.LinearProgram(core)
    assert program.solve(box).bound(core, box).value == value and not failures
    monkeypatch.setattr(core, "separate", lambda *_: failures.extend([None] * 9) or True)
    assert lp.solve_with_cuts(program, box, 5).bound(core, box).value == value and failures
