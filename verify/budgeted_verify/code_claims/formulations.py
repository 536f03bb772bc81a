"""The MILP: its rows for each kind of constraint, its cuts, and its rounds of solving again."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack
from fractions import Fraction
from itertools import combinations
from random import Random
from typing import Any

import highspy
import numpy as np

from budgeted import Result
from budgeted.milp.formulations import Formulation, Row, formulate
from budgeted.milp.weighted_rows import add_digit_rows, coarse_row, cover_row
from budgeted_verify.code_claims import cases
from budgeted_verify.code_claims.tools import dice, failing_lp, worker_in_process
from budgeted_verify.documents import Document
from budgeted_verify.generators import planted
from budgeted_verify.generators.graphs import general
from budgeted_verify.generators.random_instances import document_of, matching_of
from budgeted_verify.harness.claim import Claim, any_constraint
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import ALL, draw, plant
from budgeted_verify.harness.replacing import replaced, thresholds
from budgeted_verify.oracles.exhaustive import best_of_any_form
from budgeted_verify.statements.guarantees import require_milp_optimum

_POINTS = 24
"""So many sets on each side of a border are tried, where each takes a run of HiGHS or a cut."""
_CLOSED = Fraction(1, 500_000)
"""Of all profits together: twice the 10⁻⁶ by which HiGHS lets a variable miss a whole number."""
_ROWS = "milp.weighted_rows"
_RANK_CUTS = "constraints.polytopes.rank_cuts:RankCuts.cuts"


def _subsets(examined: ExaminedInstance) -> Iterator[frozenset[int]]:
    """Every set of the MILP's variables, which are the usable elements in their order."""
    count = len(examined.usable)
    examined.steps.spend(count << min(count, 64))
    return (frozenset(s) for size in range(count + 1) for s in combinations(range(count), size))


def _elements(examined: ExaminedInstance, ones: Collection[int]) -> list[int]:
    return [examined.usable[i] for i in sorted(ones)]


def _keeps(row: Row, ones: Collection[int]) -> bool:
    return sum(a for i, a in row.terms if i in ones) <= row.limit


class _Completer:
    """Whether the other variables of a formulation can complete a choice of elements."""

    def __init__(self, model: Formulation) -> None:
        self.count, self.highs = len(model.elements), highspy.Highs()
        self.highs.silent()
        for i, (upper, is_integer) in enumerate(model.variables):
            self.highs.addVar(0, upper)
            if is_integer and i >= self.count:
                self.highs.changeColIntegrality(i, highspy.HighsVarType.kInteger)
        for terms, sense, limit in model.rows:
            columns, values = np.array(terms).reshape(-1, 2).T
            self.highs.addRow(
                limit if sense == "=" else -np.inf, limit, len(terms), columns, values
            )

    def admits(self, ones: Collection[int]) -> bool:
        point = np.array([i in ones for i in range(self.count)], float)
        self.highs.changeColsBounds(self.count, np.arange(self.count), point, point)
        self.highs.run()
        return bool(self.highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible)


def _some(rng: Random, sets: Sequence[frozenset[int]]) -> list[frozenset[int]]:
    return rng.sample(sets, min(_POINTS, len(sets)))


def constraint_rows(examined: ExaminedInstance) -> bool:
    model, rng, judge = formulate(examined.problem), dice(examined), examined.model
    feasible = {s: judge.is_feasible(_elements(examined, s)) for s in _subsets(examined)}
    for ones in (s for s in feasible if feasible[s]):
        chosen = _elements(examined, ones)
        holds = all(_keeps(row, ones) for row in model.weighted) == examined.is_solution(chosen)
        require(holds, "the rows of the budget, the limits and the demands misjudge S", S=chosen)
    right = [(judge.profit[e], (1, True)) for e in examined.usable]
    stated = list(zip(model.profit, model.variables, strict=False))
    require(stated == right, "the elements are not 0/1 variables with their profits")
    variables, completer = range(len(right)), _Completer(model)
    maximal = [
        s
        for s in feasible
        if feasible[s] and not any(feasible[s | {i}] for i in variables if i not in s)
    ]
    minimal = [s for s in feasible if not feasible[s] and all(feasible[s - {i}] for i in s)]
    for ones in [*_some(rng, maximal), *_some(rng, [s for s in feasible if feasible[s]])[:6]]:
        require(completer.admits(ones), "the MILP excludes S", S=_elements(examined, ones))
    stating = examined.with_matroids(
        [i for i in range(len(judge.matroids)) if i not in model.unstated]
    )
    for ones in _some(rng, minimal):
        chosen = _elements(examined, ones)
        holds = stating.is_feasible(chosen) or not completer.admits(ones)
        require(holds, "the MILP admits the infeasible set S", S=chosen)
    return bool(minimal)


def _check_row(examined: ExaminedInstance, row: Row, rng: Random, base: int) -> bool:
    by_value = sorted(_subsets(examined), key=lambda s: sum(a for i, a in row.terms if i in s))
    kept = [s for s in by_value if _keeps(row, s)]
    broken = by_value[len(kept) :]
    cuts = [("the coarse row", coarse_row(row))]
    for ones in [*broken[:4], *_some(rng, broken)[:4]] if kept else []:
        cuts.append(("a cover cut", cut := cover_row(row, ones)))
        require(not _keeps(cut, ones), "a cover cut keeps its own set", S=_elements(examined, ones))
    for name, cut in cuts:
        for ones in (s for s in kept if not _keeps(cut, s)):
            require(False, f"{name} excludes S, which keeps the row", S=_elements(examined, ones))
    bare = formulate(examined.problem)
    digits = Formulation(bare.elements, bare.profit, bare.variables[: len(bare.elements)])
    with thresholds({f"{_ROWS}:BASE": base} if base else {}):
        add_digit_rows(digits, row)
    completer = _Completer(digits)
    for ones in [*kept[-2:], *broken[:2], *_some(rng, by_value)[:1]]:
        holds = completer.admits(ones) == _keeps(row, ones)
        require(holds, "the digit rows misjudge S", S=_elements(examined, ones))
    return bool(kept and broken)


def weighted_rows(examined: ExaminedInstance) -> bool:
    rng, binds = dice(examined), False
    for row in formulate(examined.problem).weighted if examined.usable else []:
        is_small = all(abs(a) < 10**4 for _, a in row.terms)
        with thresholds({f"{_ROWS}:LARGEST": rng.randint(2, 9)} if is_small else {}):
            binds |= _check_row(examined, row, rng, rng.choice((3, 10)) if is_small else 0)
    return binds


def solving_again(examined: ExaminedInstance) -> bool:
    """With coarse rows and no cuts to start from, HiGHS's first answers are no solutions."""
    rng, best = dice(examined), best_of_any_form(examined.model, steps=examined.steps)
    moved: dict[str, Any] = {f"{_ROWS}:LARGEST": 3, "milp.method:_CUT_ROUNDS": 0}
    moved["milp.method:_COVERS_BEFORE_DIGITS"] = rng.choice((1, 2, 3))
    moved["milp.method:_LARGEST_IN_PROCESS"] = rng.choice((0, 2000))
    with ExitStack() as stack:
        stack.enter_context(worker_in_process())
        if rng.random() < 0.75:
            stack.enter_context(thresholds(moved))
        if rng.random() < 0.2:
            stack.enter_context(failing_lp())
        if rng.random() < 0.3:
            stack.enter_context(replaced(_RANK_CUTS, lambda *_: []))
        result = examined.solve("milp")
    if best is None:
        require(
            result.status == "infeasible", f"there is no solution, and milp says {result.status}"
        )
    else:
        require_milp_optimum(examined, result, best)
        _require_closed_gap(examined, result)
    return len(examined.usable) > 1


def _require_closed_gap(examined: ExaminedInstance, result: Result) -> None:
    """HiGHS stops at a gap of 10⁻⁴ by default, and seldom loses by it on a small case."""
    if (bound := result.details["highs_bound"]) is not None:
        gap = abs(examined.scaled(bound) - examined.scaled(result.profit))
        size = sum(abs(examined.model.profit[e]) for e in examined.usable)
        require(gap <= _CLOSED * size, f"HiGHS stops {examined.shown(gap)} short of its own bound")


def _close_profits(rng: Random) -> Document:
    """Many solutions within 10⁻⁴ of the optimum, in numbers that HiGHS holds exactly."""
    costs = [rng.randint(20, 40) for _ in range(10)]
    pairs = [(2000 * cost + rng.randint(0, 9), cost) for cost in costs]
    return document_of(pairs, matching_of(general(rng, 10)), sum(costs) // 4)


def _penalty(rng: Random) -> Document:
    """A loss so large that all profits round to 0 beside it. It is needed, or can be avoided."""
    pairs = [(-(10**30), 1), *((rng.randint(1, 99), rng.randint(2, 9)) for _ in range(6))]
    document = document_of(pairs, {"type": "matroids", "matroids": []}, 15)
    demand = {"elements": ["e0", "e1"], "at_least": rng.choice((1, 1, 2))}
    return {**document, "version": 2, "demands": [demand]}


_TRAPS = plant(lambda rng: planted.trap(rng, 2, stars=3), ALL)
_NEAR_TIES = draw(("knapsack", "general"), (6, 8), numbers="near-ties")
_REQUIREMENTS = cases.edited(draw(cases.STRUCTURES, (6, 8)), cases.with_requirements)

CLAIMS = (
    Claim(
        id="milp-formulation",
        source="Equation 1",
        statement="The rows of each kind of constraint admit its largest feasible sets, spanning "
        "ones too, and no infeasible set.",
        nontrivial_if="some set of usable elements is infeasible",
        scope=any_constraint,
        planted=[
            *_TRAPS,
            cases.made(cases.ring),
            cases.made(lambda rng: cases.dense(rng, 3, 8, 2)),
        ],
        drawn=[*cases.each_kind((7, 9)) * 2, *_REQUIREMENTS],
        check=constraint_rows,
        uses_epsilon=False,
        takes_requirements=True,
    ),
    Claim(
        id="milp-cuts",
        source="Equation 1",
        statement="Coarse rows and cover cuts exclude no set that keeps a budget or a demand, and "
        "the digit rows state it exactly.",
        nontrivial_if="some sets keep such a row and some break it",
        scope=any_constraint,
        planted=[*_TRAPS[:1], *plant(lambda rng: planted.giant(rng, 7), ["matching"])],
        drawn=[
            *_NEAR_TIES,
            *_REQUIREMENTS,
            *cases.edited(draw(["knapsack"] * 3, (6, 8)), cases.at_the_border),
        ],
        check=weighted_rows,
        uses_epsilon=False,
        takes_requirements=True,
    ),
    Claim(
        id="milp-rounds",
        source="Equation 1",
        statement="Where HiGHS's answers are cut off and it solves again, milp still ends at the "
        "optimum, under limits and demands and with numbers of any size.",
        nontrivial_if="there are two usable elements",
        scope=any_constraint,
        planted=[
            *cases.edited(_TRAPS, cases.any_size),
            cases.made(_penalty),
            *[cases.made(_close_profits)] * 2,
            *[cases.made(lambda rng: cases.binary(rng, 2, 9, 5))] * 2,
        ],
        drawn=[
            *_NEAR_TIES,
            *_REQUIREMENTS,
            *cases.each_kind((7, 9)),
            *cases.edited(_NEAR_TIES[:1], cases.nothing_usable),
        ],
        check=solving_again,
        uses_epsilon=False,
        takes_requirements=True,
    ),
)
