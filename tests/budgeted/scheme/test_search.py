"""Algorithm 2's enumeration, literal and pruned, and what a result shows of it."""

import os
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st

import budgeted
from budgeted.runtime import stopping
from budgeted.scheme import eptas as stages
from budgeted.scheme.guesses import every_guess
from budgeted.scheme.representatives import ExchangeSet
from budgeted.scheme.speedups import default_mode, pruning
from budgeted.scheme.speedups.shortcuts import Polisher, rounded_knapsack_bound
from budgeted_verify.checker import Model
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import document_of
from budgeted_verify.oracles.exhaustive import best_solution, feasible_sets, optimum
from tests.strategies import TRACTABLE, graph_document, problem_of, seeded, tractable

HUNDREDTH = Fraction(1, 100)


def solve(document, **options):
    return budgeted.solve(budgeted.from_document(document), **options)


def disjoint(pairs, budget):
    return graph_document([(f"u{i}", f"v{i}") for i in range(len(pairs))], pairs, budget)


@given(tractable(), st.integers(0, 4))
def test_the_literal_mode_visits_every_small_solution_once(document, largest):
    problem, model = problem_of(document), Model(document)
    expected = feasible_sets(model, problem.elements, largest, model.budget)
    found = every_guess(problem, problem.elements, largest)
    assert sorted(found) == sorted(tuple(sorted(guess)) for guess in expected)


@given(
    seeded(TRACTABLE, 7, 10),
    st.sampled_from([Fraction(1, 1000), Fraction(1, 30), Fraction(1, 9)]),
    st.sets(st.integers(0, 9), max_size=3),
    st.sampled_from([0, 20]),
)
def test_pruning_loses_at_most_its_slack_and_stays_inside_r(document, epsilon, missing, patience):
    """R is spoilt on purpose: a search that strayed outside it would hide such faults."""
    problem, whole = problem_of(document), default_mode.quick_rep_set

    def spoilt(*arguments):
        found = whole(*arguments)
        kept = ExchangeSet([e for e in found.elements if e not in missing])
        return replace(found, exchange_sets={0: kept})

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stages, "literal_rep_set", spoilt)
        patch.setattr(default_mode, "quick_rep_set", spoilt)
        patch.setattr(pruning, "KNAPSACK_AFTER", patience)
        pruned, full = (
            default_mode.pruned_eptas(problem, epsilon),
            stages.literal_eptas(problem, epsilon),
        )
    alpha = full.start.alpha
    allowed = {*full.representatives.elements, *stages.small_elements(problem, epsilon, alpha)}
    reachable = problem.profit_of(best_solution(Model(document), allowed))
    assert set(pruned.best.chosen) <= allowed
    assert reachable >= full.best.profit
    assert pruned.best.profit >= reachable - 2 * epsilon * alpha


@given(tractable(), st.integers(1, 4), st.integers(0, 50))
def test_the_knapsack_bound_is_a_bound(document, size_limit, excess):
    problem = problem_of(document)
    best = problem.profit_of(best_solution(Model(document), max_size=size_limit))
    assert best <= rounded_knapsack_bound(problem, size_limit, best + excess) <= best + excess


def test_the_knapsack_bound_ends_a_search_that_no_lp_can():
    """Every solution costs about a multiple of 10⁶, and the budget lies between two."""
    pairs = [((2 + i % 5) * 10**6 + i,) * 2 for i in range(200)]
    result = solve(disjoint(pairs, 14_600_000), epsilon=HUNDREDTH)
    assert result.profit >= 14 * 10**6 and result.details["families_skipped"] < 100


def test_polishing_swaps_in_the_richest_element_that_fits():
    pairs = [(1, 1), (5, 3), (9, 9), (2, 1), (4, 2)]
    problem = problem_of(graph_document(["ab", "ac", "ad", "ef", "ag"], pairs, 4))
    assert Polisher(problem, problem.elements, 2)([0]) == (1, 3)
    assert Polisher(problem, problem.elements, 1)([0]) == (1,)


def test_the_size_row_closes_equal_edges_at_once():
    result = solve(disjoint([(10, 10)] * 40, 59), epsilon=HUNDREDTH)
    assert result.profit == 50
    assert (result.details["sets_visited"], result.details["families_skipped"]) == (1, 1)


def test_a_result_shows_its_work():
    document = disjoint([(100, 10 + i) for i in range(100)] + [(50, 11), (1, 0)], 20)
    details = solve(document, epsilon=Fraction(1, 20)).details
    assert details["alpha"] == 101 and details["q"] == details["size_bound"] == 2
    assert details["class_sizes"] == [11, 1] and details["classed_elements"] == 12
    tight = solve(disjoint([(100, 100 + i) for i in range(100)], 199), epsilon=HUNDREDTH).details
    assert (tight["q"], tight["classed_elements"], tight["representatives"]) == (1, 100, 18)


def test_the_literal_mode_uses_the_true_q():
    document = disjoint([(10, 10)] * 12, 10)
    shown = [solve(document, epsilon=0.4, literal=mode).details for mode in (True, False)]
    assert [details["q"] for details in shown] == [10, 1]
    assert shown[0]["sets_visited"] == 13 and shown[0]["families_skipped"] == 0


@pytest.mark.parametrize(("epsilon", "is_empty"), [("1/8", True), ("0.4", True), ("0.124", False)])
def test_an_empty_guarantee_is_said_to_be_empty(epsilon, is_empty):
    result = solve(disjoint([(1, 1)], 1), epsilon=Fraction(epsilon))
    assert any("guarantee is empty" in note for note in result.notes) == is_empty
    assert (result.guarantee == 0) == is_empty


def test_a_size_limit_that_binds_is_not_passed_off_as_a_guarantee_on_opt():
    document = disjoint([(10, 1)] * 5, 5)
    result = solve(document, method="fpt", gap=HUNDREDTH, max_size=2)
    assert (result.profit, result.upper_bound, result.guarantee) == (20, 50, None)
    assert "at most 2 elements" in result.notes[0]
    assert solve(document, method="fpt", gap=HUNDREDTH, max_size=9).status == "optimal"


METHODS = {
    "lagrangian": {"method": "lagrangian"},
    "eptas": {"epsilon": Fraction(1, 1000)},
    "literal": {"epsilon": Fraction(1, 10), "literal": True},
    "ptas": {"method": "ptas", "gap": Fraction(1, 1000)},
    "fpt": {"method": "fpt", "gap": Fraction(1, 1000), "max_size": 2},
}


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("structure", ["triangles", "two-matroids"])
def test_a_run_stopped_at_any_point_returns_a_solution_and_a_bound(monkeypatch, structure, name):
    """The clock here ticks once each time it is read, so the limit counts checkpoints."""
    document = generate(structure, 12, 4, numbers="strongly-correlated", budget="tight")
    best, stops = optimum(document).profit, 0
    for limit in (0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144):
        monkeypatch.setattr(stopping, "time", type("Clock", (), {"monotonic": count().__next__}))
        result = solve(document, time_limit=limit, **METHODS[name])
        assert 0 < result.profit <= best <= result.upper_bound
        assert len(result.selected) <= METHODS[name].get("max_size", 12)
        stops += result.status == "stopped"
        assert result.status != "stopped" or result.guarantee is None
    assert stops >= 3


def test_a_users_function_is_not_called_again_once_the_run_is_stopped():
    calls = []

    def interrupting(chosen):
        calls.append(chosen)
        stopping.current_clock().interrupted = len(calls) >= 40
        return len(chosen) <= 5

    pairs = [(10 + i * i % 7, 3 + i % 5) for i in range(30)]
    document = document_of(pairs, {"type": "matroids", "matroids": [interrupting]}, 20)
    result = solve(document, epsilon=HUNDREDTH)
    assert result.status == "stopped" and result.selected
    assert len(calls) <= 41  # the last one rechecks the answer


SCRIPT = """
import budgeted
from budgeted_verify.generators import generate
for family in "multigraph", "b-matching", "assignment", "two-matroids":
    for numbers in "few-values", "subset-sum":
        instance = budgeted.from_document(generate(family, 60, 2, numbers=numbers, largest=9))
        for method in "lagrangian", "eptas", "ptas", "fpt":
            options = {} if method == "lagrangian" else {"gap": 0.2}
            print(budgeted.solve(instance, method=method, **options).to_json())
"""


def test_ties_are_broken_alike_under_any_hash_seed():
    def output(seed):
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        return subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True)

    first = output("1")
    assert first.count("budgeted-result") == 32 and output("2") == first
