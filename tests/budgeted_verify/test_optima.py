"""An optimum is believed only from exhaustive search or from a certificate that checks."""

import json
import os
import signal

import pytest

import budgeted
from budgeted import methods
from budgeted_verify import checker, optima
from budgeted_verify.generators import generate
from budgeted_verify.oracles import exhaustive
from tests.audit_support import path_of_three


@pytest.mark.parametrize("family", ["general", "b-matching", "knapsack", "three-matroids"])
@pytest.mark.parametrize("steps", [optima.SEARCH_STEPS, 0])
def test_both_routes_give_the_optimum(family, steps, monkeypatch):
    monkeypatch.setattr(optima, "SEARCH_STEPS", steps)
    document = generate(family, 20, numbers="weakly-correlated")
    known = optima.optimum(document)
    assert known.profit == known.upper_bound == exhaustive.optimum(document).profit
    assert (known.certificate is not None) == (steps == 0)


@pytest.mark.parametrize(
    ("family", "size", "is_proof"),
    [("knapsack", 60, False), ("knapsack", 131, True), ("general", 60, True)],
)
def test_the_table_is_used_only_for_a_middling_knapsack(family, size, is_proof):
    document = generate(family, size, numbers="uncorrelated", largest=50)
    known = optima.optimum(document)
    assert (known.certificate is not None, known.is_exact) == (is_proof, True)
    assert known.profit == optima.certified(document).profit


def test_a_short_proof_that_stays_open_gives_way_to_the_long_search(monkeypatch):
    monkeypatch.setattr(optima, "GLANCE_STEPS", 0)
    monkeypatch.setattr(optima, "certified", lambda *_, **__: optima.Known([], 0, 10**30))
    document = generate("general", 20)
    assert optima.optimum(document).profit == exhaustive.optimum(document).profit > 0


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("budget", [500, 10**9])
def test_an_unchecked_optimum_is_the_proved_one(sense, budget):
    document = generate("general", 60, numbers="uncorrelated", largest=100)
    document.update(version=2, sense=sense, budget=budget)
    for element in document["elements"]:
        element["profit"] -= 50
    guess, known = optima.unchecked(document, checker.Model(document), 60), optima.optimum(document)
    assert (guess.profit, guess.bound) == (known.profit, known.bound)


def test_a_wrong_certificate_is_not_believed(monkeypatch):
    honest = json.loads(optima.certified(path_of_three()).certificate)
    forged = json.dumps({**honest, "selected": ["bc"], "profit": 5, "upper_bound": 5})
    monkeypatch.setattr(budgeted.Result, "certificate", lambda _: forged)
    with pytest.raises(checker.Invalid):
        optima.certified(path_of_three())


def test_ctrl_c_during_a_proof_ends_the_run(monkeypatch):
    def interrupt(*_):
        os.kill(os.getpid(), signal.SIGINT)

    solve = methods.solve
    monkeypatch.setattr(methods, "solve", lambda *a, **k: solve(*a, **k, progress=interrupt))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            optima.certified(generate("general", 30))
    finally:
        signal.signal(signal.SIGINT, previous)
