"""The MILP: its formulations are exact, and what HiGHS gets wrong never passes as proved."""

from itertools import combinations_with_replacement

import pytest

import budgeted
from budgeted.milp import method
from budgeted.milp.weighted_rows import add_digit_rows
from budgeted.milp.formulations import formulate
from budgeted.milp.highs import run_highs
from budgeted_verify.checker import Model
from budgeted_verify.domain import KINDS
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES, document_of
from budgeted_verify.oracles.exhaustive import optimum
from tests.strategies import graph_document, hard_cases, problem_of


def solved(document, **options):
    result = budgeted.solve(budgeted.from_document(document), "milp", **options)
    model = Model(document)
    chosen = [model.position[id_] for id_ in result.selected]
    assert model.is_feasible(chosen) and sum(model.cost[e] for e in chosen) <= model.budget
    assert (result.status == "optimal") == (result.profit == result.upper_bound)
    return result


@pytest.mark.parametrize("kinds", [*combinations_with_replacement(KINDS, 2)], ids="-".join)
def test_every_pair_of_kinds(kinds):
    for seed in range(5):
        first, second = (
            generate("one-matroid", 11, seed + 9 * i, kind=kind, largest=1000, budget="loose")
            for i, kind in enumerate(kinds)
        )
        first["constraint"]["matroids"] += second["constraint"]["matroids"]
        assert solved(first).profit == optimum(first).profit, seed


@pytest.mark.parametrize("kind", ["uniform", "partition", "laminar", "transversal", "graphic"])
def test_a_compact_formulation_needs_no_cuts(kind):
    for seed in range(12):
        document = generate("two-matroids", 12, seed, kind=kind, numbers="uncorrelated")
        problem = problem_of(document)
        if problem.elements:
            chosen = run_highs(formulate(problem)).chosen
            assert problem.is_solution(chosen), seed
            assert problem.profit_of(chosen) == optimum(document).profit, seed


@pytest.mark.parametrize(("document", "best"), hard_cases())
def test_a_hard_case_stays_within_budget_and_bound(document, best):
    result = solved(document)
    assert best * (1 - 1e-6) <= result.profit <= best <= result.upper_bound


@pytest.mark.parametrize("digits", [7, 15, 40, 400])
def test_numbers_that_highs_cannot_hold(digits):
    cut_off = 0
    for seed in range(25):
        structure = STRUCTURES[seed % len(STRUCTURES)]
        document = generate(
            structure, 9, seed, numbers="near-ties", largest=10**digits, budget="just-below"
        )
        result, best = solved(document), optimum(document).profit
        assert best - best // 10**4 <= result.profit <= best <= result.upper_bound, seed
        cut_off += result.details["answers_over_budget"]
    assert cut_off, "HiGHS never broke the budget, so nothing was tested"


@pytest.mark.parametrize("spare", [-1, 0])
def test_digit_rows_state_the_budget_to_the_last_unit(spare):
    pairs = [(2, 10**20 + 9999), (2, 10**20 + 9999), (3, 10**20 + 10**4)]
    budget = 2 * 10**20 + 2 * 9999 + spare
    problem = problem_of(document_of(pairs, {"type": "matroids", "matroids": []}, budget))
    model = formulate(problem)
    add_digit_rows(model)
    assert run_highs(model).chosen == ([2] if spare else [0, 1])


def test_the_status_is_optimal_only_with_an_exact_bound():
    loose = graph_document(["ab", "cd"], [(5, 4), (4, 3)], 7)
    assert solved(loose).status == "optimal"
    tight = solved({**loose, "budget": 6})
    assert (tight.status, tight.profit, tight.upper_bound) == ("unproved", 5, 7)
    assert tight.details["highs_bound"] == 5


def test_a_worker_process_gives_the_same_answer(monkeypatch):
    document = generate("general", 14, numbers="weakly-correlated")
    monkeypatch.setattr(method, "_LARGEST_IN_PROCESS", 0)
    assert solved(document).profit == optimum(document).profit


@pytest.mark.parametrize("size", [400, 3000])
def test_a_time_limit_is_never_reported_as_optimal(size):
    """PuLP 3 reports it so."""
    document = generate("general", size, numbers="subset-sum", largest=10**15, budget="loose")
    result = solved(document, time_limit=0.5)
    assert result.status == "stopped" and result.profit < result.upper_bound
