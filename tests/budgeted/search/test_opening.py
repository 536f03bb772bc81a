"""The opening and the exchange moves on matroids without rows, and beside limits and demands."""

from fractions import Fraction

import numpy as np
import pytest

import budgeted
from budgeted.relaxation import lp
from budgeted.relaxation.core import Core
from budgeted.search import opening
from budgeted.search.heuristics import exchanges, plain_matroid, tolls
from budgeted_verify import checker
from tests.benchmarks.matroids import Shape, document_of
from tests.mixed_forms import mixed


def proved(document, **options):
    result = budgeted.solve(budgeted.from_document(document), **options)
    assert checker.check(document, checker.parse(result.certificate())).profit == result.profit
    return result


@pytest.mark.parametrize(
    "shape",
    [
        Shape("transversal", 4000, 1000, 3, 0, "uncorrelated", 0.5),
        Shape("transversal", 4000, 800, 2 * tolls.MOST_SLOTS, 900, "weak", 0.5),
        Shape("transversal", 12_000, 300, 3, 60, "weak", 0.3),  # very many columns for each row
        Shape("binary", 3200, 200, 3, 200, "uncorrelated", 0.4),
    ],
    ids=str,
)
def test_one_percent_needs_no_lp(shape):
    result = proved(document_of(shape), gap=0.01)
    assert result.profit >= Fraction(99, 100) * result.upper_bound
    assert result.details["dives"] and not result.details["nodes"]


def test_the_tuned_opening_agrees_with_the_plain_search(monkeypatch):
    documents = list(map(mixed, range(60)))
    plain = [budgeted.solve(budgeted.from_document(document)).profit for document in documents]
    for module, name in (
        (opening, "LEAST_COLUMNS"),
        (opening, "LEAST_CHOSEN"),
        (opening, "LEAST_BESIDE_ROWS"),
        (lp, "LEAST_SHIFTED"),
    ):
        monkeypatch.setattr(module, name, 1)
    assert [proved(document).profit for document in documents] == plain


def test_a_strongly_correlated_forest_fills_its_budget():
    document = document_of(Shape("graphic", 600, 150, 2, 0, "strong", 0.5))
    result = proved(document)
    assert result.status == "optimal" and result.details["nodes"] < 10


@pytest.mark.parametrize("kind", ["graphic", "transversal", "binary"])
@pytest.mark.parametrize("blocks", [0, 12])
def test_the_short_moves_are_all_that_keep_independence(kind, blocks, monkeypatch):
    problem = budgeted.from_document(document_of(Shape(kind, 40, 12, 3, blocks, "weak", 9))).problem
    core, rng = Core.of(problem.usable()), np.random.default_rng(0)
    chosen = np.isin(core.columns, problem.fill(core.columns[:14].tolist()))

    def moves():
        found = exchanges.exchange_moves(problem.constraint, core, chosen, core.profit.floats, rng)
        return {frozenset(row.nonzero()[0].tolist()) for row in found.toarray()}

    def is_feasible(move):
        return problem.constraint.is_feasible(
            core.elements(chosen ^ np.isin(range(40), list(move)))
        )

    swaps = ({x, y} for x in np.flatnonzero(chosen) for y in np.flatnonzero(~chosen))
    short = {frozenset(move) for move in [*swaps, *({e} for e in range(40))] if is_feasible(move)}
    single = {e for move in short if len(move) == 1 for e in move}
    found = moves()
    assert {move for move in short if not (len(move) == 2 and move <= single)} <= found
    assert all(is_feasible(move) for move in found if len(move) <= 2)
    assert any(len(move) > 3 and is_feasible(move) for move in found) == bool(blocks)
    monkeypatch.setattr(exchanges, "MOST_ARCS", 5)
    assert {move for move in moves() if len(move) <= 2} < short


@pytest.mark.parametrize("kind", ["graphic", "transversal", "binary"])
def test_one_matroid_with_no_budget_agrees_with_the_search(kind, monkeypatch):
    documents = []
    for seed in range(16):
        document = document_of(Shape(kind, 14, 7, 2, 0, "uncorrelated", 9), seed)
        for element in document["elements"]:
            element["profit"] = (element["profit"] % 7 - 3) * 10 ** (seed % 2 * 40) + element["id"]
        demands = [{"elements": list(range(14)), "at_least": seed // 2 + 1}] * (seed > 1)
        documents.append({**document, "version": 2, "demands": demands})
    results = list(map(proved, documents))
    assert {result.status for result in results} == {"optimal", "infeasible"}
    assert not any(result.details["nodes"] for result in results)
    monkeypatch.setattr(plain_matroid, "solve", lambda *_: None)
    assert [r.profit for r in results] == [proved(document).profit for document in documents]
