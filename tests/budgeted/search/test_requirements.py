"""Minimising, limits and demands, where the empty set is no fallback."""

from fractions import Fraction

import pytest

import budgeted
from budgeted_verify.generators.random_instances import document_of
from tests.budgeted.search.test_certified import stop_after
from tests.comparison import checked, compare
from tests.mixed_forms import best_value, mixed


def sack(pairs, budget, **keys):
    knapsack = document_of(pairs, {"type": "matroids", "matroids": []}, budget)
    return {**knapsack, "version": 2, **keys}


def at_least(count, *ids):
    return {"elements": list(ids), "at_least": count}


def test_mixed_forms_agree_with_exhaustive_search():
    seen = compare("mixed", range(500))
    assert seen["optimal"] > 250 and seen["infeasible"] > 60 and seen["proofs with a sweep"] > 20


def test_the_gap_is_a_share_of_the_bound_whatever_its_sign():
    gap, signs = Fraction(1, 5), set()
    for seed in range(200):
        result, _ = checked(document := mixed(seed), gap=gap)
        if (best := best_value(document)) is None:
            assert result.status == "infeasible"
            continue
        bound = result.lower_bound if result.sense == "min" else result.upper_bound
        assert min(bound, result.profit) <= best <= max(bound, result.profit)
        assert abs(bound - result.profit) <= gap * abs(bound)
        if result.status == "approximate":
            signs.add((result.sense, bound > 0))
            assert (result.guarantee > 1) == ((result.sense == "min") == (bound > 0))
    assert len(signs) == 4


@pytest.mark.parametrize("sense", ["max", "min"])
def test_a_run_stopped_before_any_solution_shows_none(sense, monkeypatch):
    document = sack([(-3, 1), (2, 1), (-1, 1)], 2, sense=sense, demands=[at_least(2, "e0", "e2")])
    runs = [checked(document, **stop_after(monkeypatch, looks))[0] for looks in (0, 99)]
    assert [(run.status, run.selected) for run in runs] == [
        ("stopped", None),
        ("optimal", ["e0", "e2"]),
    ]
    assert '"version": 2, "selected": null' in runs[0].to_json()


def test_a_stop_at_any_moment_claims_nothing_false(monkeypatch):
    for seed in range(120):
        result, _ = checked(document := mixed(seed), **stop_after(monkeypatch, seed % 6))
        assert result.status != "infeasible" or best_value(document) is None


def test_version_1_cannot_say_it():
    with pytest.raises(budgeted.InputError, match="drop --certificate-version"):
        checked(sack([(1, 1)], 1, sense="min"), certificate_version=1)


PAIRS = [(9, 3), (5, 2), (4, 2), (-1, 0)]
HOURS = {"name": "hours", "budget": 3, "costs": {"e0": 2, "e1": 2, "e2": 1}}
METHODS = {"eptas": {"gap": 0.01}, "ptas": {"gap": 0.01}, "fpt": {"gap": 0.01}, "lagrangian": {}}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("document", "best"),
    [
        (sack(PAIRS, 5, limits=[{"name": "barred", "budget": 0, "costs": {"e0": 1}}]), 9),
        (sack(PAIRS, 5, demands=[at_least(1, "e2")]), 13),
        (sack(PAIRS, 99, limits=[HOURS]), 13),
    ],
    ids=["forbidden", "required", "the only budget that binds"],
)
def test_the_papers_methods_take_what_reduces_to_their_problem(method, document, best):
    result = budgeted.solve(budgeted.from_document(document), method, **METHODS[method])
    assert result.profit == best == best_value(document) <= result.upper_bound


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"sense": "min"}, "minimises"),
        ({"demands": [at_least(1, "e1", "e2")]}, "has a demand"),
        ({"demands": [at_least(1, "e3")]}, "make a loss"),
        ({"demands": [at_least(3, "e0", "e1", "e2")]}, "do not fit together"),
        ({"limits": [HOURS]}, 'also limits "hours"'),
    ],
)
def test_the_papers_methods_refuse_the_rest(method, keys, reason):
    with pytest.raises(budgeted.InputError, match=f"{reason}.*certified"):
        budgeted.solve(budgeted.from_document(sack(PAIRS, 5, **keys)), method, **METHODS[method])


def test_whatever_the_scheme_takes_it_solves_within_its_guarantee():
    taken = 0
    for seed in range(300):
        document = {**mixed(seed), "sense": "max"}
        try:
            result = budgeted.solve(budgeted.from_document(document), "fpt", gap="1/100")
        except budgeted.InputError:
            continue
        best, taken = best_value(document), taken + bool(document["limits"] or document["demands"])
        assert result.guarantee * best <= result.profit <= best <= result.upper_bound, seed
    assert taken > 40
