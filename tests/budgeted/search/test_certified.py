"""The certified method against exhaustive search, with every certificate checked."""

import json
import os
import signal
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import count
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import budgeted
from budgeted.relaxation import lp
from budgeted.runtime import stopping
from budgeted.search import opening
from budgeted_verify import checker
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES, document_of
from budgeted_verify.oracles.exhaustive import optimum
from tests.benchmarks.families import FAMILIES, Family, make
from tests.strategies import hard_cases, seeded


def proved(instance, document=None, **options):
    """The result, once the checker has agreed with all that it says."""
    if isinstance(instance, dict):
        instance, document = budgeted.from_document(instance), instance
    result = budgeted.solve(instance, **options)
    certificate = checker.parse(result.certificate())
    confirmed = checker.check(document or budgeted.to_document(instance), certificate)
    assert confirmed == ([*map(str, result.selected)], result.profit, result.upper_bound)
    return result


@pytest.mark.parametrize(("document", "best"), hard_cases())
def test_the_cases_that_highs_gets_wrong(document, best):
    result = proved(document)
    assert (result.status, result.profit, optimum(document).profit) == ("optimal", best, best)


@pytest.mark.parametrize("digits", [4, 7, 12, 16, 19, 25, 40])
def test_near_ties(digits):
    """2,100 instances in all."""
    exact_nodes = 0
    for seed in range(300):
        structure, size = STRUCTURES[seed % len(STRUCTURES)], 3 + seed % 10
        document = generate(structure, size, seed, numbers="near-ties", largest=10**digits)
        result = proved(document)
        assert (result.status, result.profit) == ("optimal", optimum(document).profit), seed
        exact_nodes += result.details["exact_nodes"]
    assert exact_nodes or digits < 12, "floats could tell every case, so these are no near ties"


def test_clusters_of_nearly_equal_costs_are_counted():
    """Costs near 1/2, 1/4, … of the budget."""
    rng, unit = Random(0), 10**6
    bases = [unit * 2**k + 300_000 for k in range(1, 6) for _ in range(12)]
    pairs = [(base + rng.randint(1, 99), base + rng.randint(1, 99)) for base in bases]
    document = document_of(pairs, {"type": "matroids", "matroids": []}, 64 * unit)
    result = proved(document)
    assert result.status == "optimal" and result.details["nodes"] < 2000


def test_every_device_of_the_search_is_used_and_right():
    seen = Counter()
    for seed in range(120):
        document = generate(STRUCTURES[seed % len(STRUCTURES)], 20, seed)
        result = proved(document)
        assert result.profit == result.upper_bound == optimum(document).profit, seed
        certificate = json.loads(result.certificate())
        seen.update(step["step"] for step in certificate["tree"])
        seen.update(row[0] for row in certificate["rows"])
    assert set(seen) == {"bound", "empty", "fix", "branch", "split", "sweep"} | {
        *("budget", "degree", "odd-set", "rank", "count")
    }


@pytest.mark.parametrize("fault", ["fails", "lies"])
def test_no_answer_rests_on_highs(fault, monkeypatch):
    honest = lp.LinearProgram._run

    def lying(program):
        point = honest(program)
        return point and point._replace(price=-point.price, multipliers=point.multipliers[::-1])

    monkeypatch.setattr(lp.LinearProgram, "_run", lying if fault == "lies" else lambda _: None)
    for seed in range(40):
        document = generate(STRUCTURES[seed % len(STRUCTURES)], 9, seed)
        result = proved(document)
        assert result.profit == result.upper_bound == optimum(document).profit, seed


@given(seeded(["two-matroids", "three-matroids"], 6, 14))
def test_a_users_oracle_gives_the_same_optimum(document):
    model = checker.Model(document)

    def oracle(start):
        return lambda ids: all(map(start(), [model.position[id_] for id_ in ids]))

    constraint = {"type": "matroids", "matroids": [oracle(start) for start in model.matroids]}
    result = proved({**document, "constraint": constraint})
    assert result.profit == result.upper_bound == optimum(model).profit


def stop_after(monkeypatch, looks):
    """Make the clock tick once each time that it is read."""
    clock = type("Time", (), {"monotonic": staticmethod(count().__next__)})
    monkeypatch.setattr(stopping, "time", clock)
    return {"time_limit": looks}


@pytest.mark.parametrize("structure", ["general", "b-matching", "two-matroids", "knapsack"])
def test_a_stop_at_any_moment_leaves_a_valid_proof(structure, monkeypatch):
    document = generate(structure, 45, 1, numbers="subset-sum", largest=10**9, budget="tight")
    statuses = Counter(
        proved(document, **stop_after(monkeypatch, looks)).status
        for looks in [*range(30), 50, 80, 130, 210]
    )
    assert statuses["stopped"] >= 20


def test_ctrl_c_returns_a_proved_interval():
    document = generate("general", 300, numbers="subset-sum", largest=10**15, budget="loose")
    calls = count()
    result = proved(document, progress=lambda *_: next(calls) == 5 and signal.raise_signal(2))
    assert result.status == "stopped" and 0.9 * result.upper_bound < result.profit
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


LARGE = [*FAMILIES, Family("b-matching", "weak", "loose")]


@pytest.mark.parametrize("family", LARGE, ids=str)
def test_large_instances_reach_one_percent(family):
    result = proved(make(family, 12_000).instance(), gap=0.01)
    assert result.profit >= Fraction(99, 100) * result.upper_bound
    if family.budget == "loose" and family.structure in ("general", "bipartite", "b-matching"):
        assert result.details["dives"] and not result.details["nodes"], "no LP is needed here"


@pytest.mark.parametrize("looks", [0, 1, 3, 20, 60, 100, 140, 200])
def test_a_stop_on_the_tuned_path_leaves_a_valid_proof(looks, monkeypatch):
    instance = make(Family("triangles", "weak", "loose"), 5000).instance()
    assert proved(instance, **stop_after(monkeypatch, looks)).status == "stopped"


@given(seeded(STRUCTURES, 1, 14), st.sampled_from([0, Fraction(1, 10)]))
def test_the_tuned_path_agrees_with_exhaustive_search(document, gap):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(opening, "LEAST_COLUMNS", 1)
        patch.setattr(opening, "LEAST_CHOSEN", 1)
        result = proved(document, gap=gap)
    best = optimum(document).profit
    assert (1 - gap) * result.upper_bound <= result.profit <= best <= result.upper_bound


def test_the_answer_and_the_proof_ignore_the_hash_seed():
    code = (
        "import budgeted; from budgeted_verify.generators import FAMILIES, generate\n"
        "for family in FAMILIES:\n"
        "    print(budgeted.solve(budgeted.from_document(generate(family, 24))).certificate())"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", code], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1
