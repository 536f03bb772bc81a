"""The bounds that floats propose: from the LP, and from its cuts."""

import math
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

import numpy as np

from budgeted.constraints.polytopes.rows import Rows
from budgeted.model.problem import Problem
from budgeted.relaxation.estimates import Relaxation
from budgeted.relaxation.lp import LinearProgram, Point
from budgeted_verify.code_claims import cases
from budgeted_verify.code_claims.tools import dice, failing_lp, solutions
from budgeted_verify.generators import planted
from budgeted_verify.harness.claim import Claim, any_constraint
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import ALL, draw, plant
from budgeted_verify.harness.replacing import Stage, replaced, thresholds
from budgeted_verify.oracles.exhaustive import feasible_sets

_LARGE_POINTS = {
    "relaxation.lp:_BATCH": 2,
    "relaxation.lp:_PATIENCE": 1,
    "relaxation.lp:LEAST_SHIFTED": 0,
    "relaxation.lp:ROUNDS_PER_BLOSSOM_RUN": 1,
    "constraints.polytopes.odd_sets:_LARGEST_MERGED": 0,
    "constraints.polytopes.forest_cuts:LARGEST_EXACT": 0,
    "constraints.polytopes.rank_cuts:ENTRIES_PER_ELEMENT": 1,
}
"""Thresholds under which a small LP is priced, and cut, as a large one is."""
_REGIONS = 4
"""For each relaxation. The LP is warm by then, so a region costs a fraction of the first."""


def _wrong_lp(rng: Random) -> AbstractContextManager[None]:
    """HiGHS's multipliers are off: by a little, by a lot, in their sign, or not even finite."""

    def spoil(real: Stage, *arguments: Any) -> Point | None:
        point: Point | None = real(*arguments)
        if point is None:
            return None
        size = rng.choice((1e-7, 0.01, 3.0, 3.0, 1e30, math.nan))
        noise = np.array([rng.uniform(-size, size) for _ in point.multipliers])
        price = point.price + rng.uniform(-size, size)
        return point._replace(
            price=price if math.isfinite(price) else 0.0, multipliers=point.multipliers + noise
        )

    return replaced("relaxation.lp:LinearProgram.solve", spoil)


@contextmanager
def _long_lp(rng: Random) -> Iterator[None]:
    """As in a large LP: runs end at their limit on iterations, and slack rows are dropped."""

    def solve(real: Stage, program: LinearProgram, *arguments: Any) -> Any:
        program.most_rows = 0
        program.highs.setOptionValue("simplex_iteration_limit", rng.choice((0, 2, 2, 2)))
        return real(program, *arguments)

    with thresholds(_LARGE_POINTS), replaced("relaxation.lp:LinearProgram.solve", solve):
        yield


def _check_regions(
    examined: ExaminedInstance, every: Sequence[tuple[int, ...]], rng: Random
) -> None:
    given = rng.choice(every)[: rng.randint(0, 1)]
    rest, size = examined.problem.given(given), rng.choice((None, 1, 2, 3))
    if not rest.elements:
        return
    added = ({*s}.difference(given) for s in every if set(given) <= set(s))
    sets = [s for s in added if size is None or len(s) <= size]
    relaxation = Relaxation(rest, size)
    for region in range(_REGIONS):
        # First everything, then one solution alone, whose bound has no slack, then any region.
        taken = set(rng.choice(sets)) if region else set()
        others = [e for e in rest.elements if e not in taken]
        dropped = others if region == 1 else rng.sample(others, region * len(others) // 6)
        if region == _REGIONS - 1:
            taken.update(e for e in others if e not in dropped and rng.random() < 0.2)
        bound = relaxation.solve(sorted(taken), dropped, rng.choice((0, 1, 10))).bound
        for chosen in (s for s in sets if taken <= s and s.isdisjoint(dropped)):
            message = f"the bound {examined.shown(bound)} is below a solution of its region"
            require(bound >= examined.profit(chosen), message, S=chosen, F=given, taken=taken)


def relaxations(examined: ExaminedInstance) -> bool:
    rng, every = dice(examined), solutions(examined)
    _check_regions(examined, every, rng)
    for path in partial(_long_lp, rng), partial(_wrong_lp, rng), failing_lp:
        with path():
            _check_regions(examined, every, rng)
    return len(every) > 1


@contextmanager
def _recording(batches: list[Rows]) -> Iterator[None]:
    def record(real: Stage, core: object, added: Sequence[Rows]) -> object:
        batches.extend(added)
        return real(core, added)

    with replaced("relaxation.core:Core.add", record):
        yield


def _tempting(problem: Problem, rng: Random) -> Problem:
    """No budget, and profits so alike that the LP spreads itself over odd sets and circuits."""
    profit = [rng.randint(20, rng.choice((22, 40))) for _ in problem.profit]
    return replace(problem, profit=profit, budget=problem.cost_of(problem.elements))


def valid_rows(examined: ExaminedInstance) -> bool:
    rng, size, stated = dice(examined), len(examined.model.ids), False
    every = list(feasible_sets(examined.model, examined.usable, steps=examined.steps))
    for moved in {}, _LARGE_POINTS, {}:
        given, batches = rng.choice(every)[: rng.randint(0, 1)], list[Rows]()
        rest = _tempting(examined.problem, rng).given(given)
        sets = [sorted({*s}.difference(given)) for s in every if set(given) <= set(s)]
        with thresholds(moved), _recording(batches) if rest.elements else nullcontext():
            for rounds in (10, 1) if rest.elements else ():
                Relaxation(rest).solve(cut_rounds=rounds)
        points = np.zeros((size, len(sets)))
        for column, chosen in enumerate(sets):
            points[chosen, column] = 1
        for rows in batches:
            for row, column in np.argwhere(rows.matrix @ points > rows.limit[:, None])[:1]:
                members = rows.matrix[[row]].indices.tolist()
                message = f"a row allows {rows.limit[row]} of A, and the feasible set S has more"
                require(False, message, A=members, S=sets[column], F=given)
            stated |= len(rows.limit) > 0
    return stated


_ODD = plant(lambda rng: planted.odd_cycles(rng, 3), ["matching", "b-matching"])

CLAIMS = (
    Claim(
        id="lp-bounds",
        source="default mode",
        statement="A relaxation's bound holds for every solution of its region, even if HiGHS is "
        "wrong or fails.",
        nontrivial_if="there is a solution other than ∅",
        scope=any_constraint,
        planted=[*_ODD, *cases.edited(plant(lambda r: planted.trap(r, 3, 3), ALL), cases.any_size)],
        drawn=[
            *draw(cases.STRUCTURES, (7, 10)),
            *cases.edited(draw(cases.STRUCTURES, (6, 9)), cases.at_the_border, cases.any_size),
        ],
        check=relaxations,
        uses_epsilon=False,
    ),
    Claim(
        id="lp-rows",
        source="default mode",
        statement="Every degree, block, odd-set and rank row that the LP gets holds for every "
        "feasible set.",
        nontrivial_if="the LP gets a row",
        scope=any_constraint,
        planted=[
            *_ODD,
            cases.made(cases.ring),
            cases.made(cases.islands),
            cases.made(lambda rng: cases.dense(rng, 5, 11, 3)),
            cases.made(lambda rng: cases.binary(rng, 2, 9, 5)),
        ],
        drawn=[
            *cases.each_kind((8, 10)),
            *cases.edited(
                draw(("triangles", "b-matching", "two-matroids"), (9, 11)), cases.no_budget
            ),
        ],
        check=valid_rows,
        uses_epsilon=False,
    ),
)
