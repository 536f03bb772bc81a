"""The MILP: its formulations are exact, and what HiGHS gets wrong never passes as proved."""

import subprocess
import sys
from fractions import Fraction
from itertools import combinations_with_replacement, product
from random import Random

import pytest

import budgeted
from budgeted.milp import method
from budgeted.milp.formulations import Row, formulate
from budgeted.milp.highs import run_highs
from budgeted.milp.weighted_rows import add_digit_rows, coarse_row, cover_row
from budgeted_verify.checker import Model
from budgeted_verify.domain import KINDS
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES, document_of
from budgeted_verify.oracles.exhaustive import optimum
from tests.seeded_forms import with_requirements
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
    add_digit_rows(model, model.weighted[0])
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


def by_highs_alone(document):
    """The objective's value, or None. The certified method does not come to the rescue."""
    instance = budgeted.from_document(document)
    problem = instance.problem.usable()
    outcome = method.run_milp(problem, lambda profit, bound: None)
    if outcome.chosen is None:
        return None, outcome
    assert Model(document).is_solution(outcome.chosen)
    return instance.objective(problem.profit_of(outcome.chosen)), outcome


@pytest.mark.parametrize("largest", [30, 10**12, 10**200], ids=["small", "1e12", "1e200"])
def test_minimising_limits_and_demands(largest):
    """Profits stay small, so the answer is exact however large the limits and weights are."""
    infeasible = cut_off = 0
    for seed in range(60):
        base = generate(STRUCTURES[seed % len(STRUCTURES)], 9, seed, largest=100, budget="loose")
        document = with_requirements(base, seed, largest)
        (value, outcome), best = by_highs_alone(document), optimum(document).profit
        assert value == best, seed
        assert best is None or Model(document).sign * best <= outcome.bound, seed
        infeasible += best is None
        cut_off += outcome.details["answers_over_budget"]
    assert 3 < infeasible < 40 and (cut_off or largest < 10**6)


@pytest.mark.parametrize("sign", [1, -1])
def test_restated_rows_lose_no_solution_and_a_cover_cuts_its_point(sign):
    rng = Random(sign)
    points = [{i for i in range(6) if bits[i]} for bits in product([0, 1], repeat=6)]
    for _ in range(40):
        terms = [(i, sign * (rng.randint(0, 4) * 10**9 + rng.randint(1, 3))) for i in range(6)]
        row = Row(terms, "<=", Row(terms, "<=", 0).value_at(rng.choice(points)))
        kept = [ones for ones in points if row.value_at(ones) <= row.limit]
        covers = [(ones, cover_row(row, ones)) for ones in points if ones not in kept]
        assert all(cover.value_at(ones) > cover.limit for ones, cover in covers)
        for restated in [coarse_row(row), *(cover for _, cover in covers)]:
            assert all(restated.value_at(ones) <= restated.limit for ones in kept)


@pytest.mark.parametrize("missing", [0, 1])
def test_digit_rows_state_a_demand_to_the_last_unit(missing):
    weights = [10**20 + 9999, 10**20 + 9999, 3 * 10**20]
    demand = {"elements": ["e0", "e1", "e2"], "weights": weights}
    document = document_of([(1, 0), (1, 0), (5, 0)], {"type": "matroids", "matroids": []}, 0)
    demand["at_least"] = 2 * weights[0] + missing
    model = formulate(problem_of({**document, "version": 2, "sense": "min", "demands": [demand]}))
    add_digit_rows(model, model.weighted[1])
    assert run_highs(model).chosen == ([2] if missing else [0, 1])


@pytest.mark.parametrize(
    "giant", [10**12, 10**499, Fraction(1, 10**499)], ids=["12", "499", "tiny"]
)
def test_profits_of_any_range(giant):
    pairs = [(giant, 10**7), (1, 1)]
    document = document_of(pairs, {"type": "matroids", "matroids": []}, 10**7)
    assert solved(document).profit == max(giant, 1)


@pytest.mark.parametrize(("sense", "best"), [("min", 3), ("max", 14)])
def test_a_huge_number_that_is_not_chosen_does_not_hide_the_rest(sense, best):
    """The giants cost the whole budget, so with two elements demanded neither is ever chosen."""
    pairs = [(10**400, 2), (10**30, 2), *((profit, 1) for profit in (5, 2, 8, 4, 1, 6))]
    document = document_of(pairs, {"type": "matroids", "matroids": []}, 2)
    demand = {"elements": [element["id"] for element in document["elements"]], "at_least": 2}
    assert (
        by_highs_alone({**document, "version": 2, "sense": sense, "demands": [demand]})[0] == best
    )


FORKING = """
import os, signal, highspy, budgeted
from budgeted_verify.generators import generate

def solve():
    document = generate("general", 60, numbers="strongly-correlated", budget="loose")
    return budgeted.solve(budgeted.from_document(document), "milp").profit

own = highspy.Highs()  # the user's own model starts a pool of workers
own.silent()
own.setOptionValue("threads", 4)
own.maximize(own.addBinary())
expected = solve()
if not os.fork():
    signal.alarm(60)
    os._exit(solve() != expected)
raise SystemExit(os.wait()[1] != 0)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot fork")
def test_a_forked_child_solves_after_its_parent():
    assert subprocess.run([sys.executable, "-c", FORKING], check=False).returncode == 0
