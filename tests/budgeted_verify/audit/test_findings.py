"""A finding repeats, is small, says what its cases share, and is never lost."""

import ctypes
import json
import random
import shlex
import subprocess
import sys
import time
import unittest
from types import SimpleNamespace

import pytest

import budgeted
import budgeted_verify
from budgeted_verify import Domain, assert_solves, audit_solver, optima
from budgeted_verify.audit import corpus, engine, suites
from budgeted_verify.audit.calling.solvers import Solver
from budgeted_verify.audit.features import Feature, features_of
from budgeted_verify.audit.judging import Promise
from budgeted_verify.audit.trials import Trial
from budgeted_verify.campaign import Campaign
from budgeted_verify.generators.random_instances import document_of, matching_of
from budgeted_verify.reports import audit_files, audits
from tests.audit_support import VERIFY, matching, path_of_three, verify
from tests.faulty_solvers import correct, divides_by_cost, greedy

HERE = {"isolate": False, "out": None}
LEAKS = """
import sys
poisoned = False
for line in sys.stdin:
    size = int(line.split()[0])
    print(-1 if poisoned and size > 3 else 0, flush=True)
    poisoned |= size == 2
"""


def test_a_failure_that_needs_earlier_calls_is_saved_with_them(tmp_path):
    command = shlex.join([sys.executable, "-S", "-c", LEAKS])
    options = {"input": "knapsack", "answer": "value", "persistent": True, "ratio": 0}
    report = audit_solver(command, count=12, out=tmp_path, shrink_time=0.01, **options)
    (failure,) = report.failures
    assert failure.repeats == "after-earlier-calls"
    assert 2 in [len(document["elements"]) for document in failure.earlier]
    assert corpus.SavedCase(failure.instance.parent).earlier == failure.earlier
    # The command has several lines, and one line of the report runs it as it was.
    line = str(report).partition("  replay: budgeted-verify ")[2].partition("\n\nverdicts")[0]
    again = subprocess.run(["sh", "-c", f"{shlex.join(VERIFY)} {line}"], capture_output=True)
    assert (again.returncode, again.stdout[:11]) == (1, b"below-ratio")


def test_only_the_earlier_calls_that_matter_are_kept(tmp_path, monkeypatch):
    sizes = []

    def leaks(instance):
        sizes.append(len(instance["elements"]))
        return ["stale"] if sizes[-1] > 6 and 2 in sizes[:-1] else correct(instance)

    monkeypatch.setattr(Solver, "close", lambda _: sizes.clear())  # as a new process would
    (failure,) = audit_solver(leaks, count=20, isolate=False, out=tmp_path).failures
    assert [len(d["elements"]) for d in (*failure.earlier, failure.document)] == [2, 7]
    assert "fails after 1 earlier call:" in failure.note
    with pytest.raises(AssertionError, match="stale"):
        assert_solves(leaks, failure.instance.parent)


def test_crashes_that_share_a_feature_name_the_option():
    (failure,) = audit_solver(divides_by_cost, count=80, **HERE).failures
    assert failure.hint == "every such case has a zero cost, which --positive would exclude"


def test_preconditions_do_not_hide_a_true_crash():
    def solver(instance):
        profits = [element["profit"] for element in instance["elements"]]
        if not profits or min(profits) <= 0 or len(profits) == 9:
            raise ValueError
        return correct(instance)

    true, excused = audit_solver(solver, Domain(max_elements=10), count=150, **HERE).failures
    assert len(true.document["elements"]) == 9
    assert all(element["profit"] > 0 for element in true.document["elements"])
    assert "no element" in excused.hint and "profit" in excused.hint


def test_one_crash_is_not_split_by_a_feature_that_does_not_cause_it():
    def solver(instance):
        return [][len(instance["elements"])] if len(instance["elements"]) > 3 else correct(instance)

    report = audit_solver(solver, Domain(max_elements=10), count=100, **HERE)
    (failure,) = report.failures
    assert (failure.count, failure.hint) == (report.verdicts["crash"], "")


def test_a_solver_without_a_budget_is_told_the_option():
    def free(instance):
        return correct({**instance, "budget": 10**30})

    domain = Domain(max_elements=8)
    assert "--no-budget" in audit_solver(free, domain, count=40, **HERE).failures[0].hint
    assert audit_solver(free, domain, count=40, no_budget=True, **HERE).passed


@pytest.mark.parametrize(
    ("document", "features"),
    [
        (matching(2, ("ab", 1, 1), ("bc", 1, 2)), ""),
        (
            matching(1, ("aa", 0, 2), ("bc", -1, 0)),
            "NEGATIVE_PROFIT ZERO_PROFIT ZERO_COST LOOP TOO_COSTLY",
        ),
        (
            matching(9, ("ab", "0.5", 1), ("ba", 2**53, 1)),
            "FRACTION PARALLEL ALL_FIT SUM_31 SUM_53",
        ),
    ],
)
def test_features(document, features):
    assert [feature.name for feature in Feature(features_of(document))] == features.split()


def test_a_large_failure_shrinks_without_proofs(monkeypatch):
    """The solver drops one heavy edge, which matters only because it is in the best matching."""
    rng = random.Random(1)
    edges = list({tuple(f"v{v}" for v in sorted(rng.sample(range(60), 2))): 0 for _ in range(700)})
    pairs = [(5000, 0), *((rng.randint(1, 999), 0) for _ in edges[1:])]
    calls, proofs, certified = [], [], optima.certified

    def solver(instance):
        calls.append(instance)
        for element in instance["elements"]:
            element["profit"] *= element["profit"] < 5000 or len(instance["elements"]) < 12
        return budgeted.solve(budgeted.from_document(instance), "lagrangian").selected

    monkeypatch.setattr(optima, "certified", lambda *a, **k: proofs.append(a) or certified(*a, **k))
    suite = suites.given([document_of(pairs, matching_of(edges), 0)])
    trial = Trial(Solver(solver, isolate=False), Promise())
    (failure,) = engine.run(trial, suite, Campaign(), None).failures
    assert len(failure.document["elements"]) == 12
    assert len(proofs) == 2, "one to judge it, and one to save it"
    assert sum(len(instance["elements"]) > 40 for instance in calls) < 40


def deep_suite(is_polynomial, sizes):
    """Two families take turns. Only the first has elements, on which the solver below is slow."""

    def outline(index):
        family, size = "ab"[index % 2], sizes[index // 2]
        return SimpleNamespace(family=family, size=size, is_polynomial=is_polynomial, sequel=None)

    def source(index):
        size = 0 if index % 2 else outline(index).size
        return document_of([(0, 1)] * size, {"type": "matroids", "matroids": []}, 0)

    return suites.Suite(source, 2 * len(sizes), {}, outline=outline)


def slow_from(size):
    def solver(instance):
        time.sleep(60 * (len(instance["elements"]) >= size))
        return []

    return Trial(Solver(solver, 0.3, isolate=False), Promise())


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_time_out_on_a_large_hard_case_lowers_that_family(jobs):
    suite = deep_suite(False, [10, 39, 40, 35, 36, 34])
    found = engine.run(slow_from(35), suite, Campaign(jobs), None)
    assert (found.status, found.verdicts) == ("passed", {"pass": 8, "too-slow": 2})
    assert (found.left_out, found.coverage["a"].largest) == (2, 34)
    assert json.loads(audit_files.as_json(found))["coverage"]["families"]["a"]["too_slow_at"] == 35
    assert "too slow at" in audits.as_text(found) and "too slow at" in audit_files.as_html(found)


@pytest.mark.parametrize(("is_polynomial", "size"), [(True, 35), (False, 16)])
def test_any_other_time_out_is_a_failure(is_polynomial, size):
    found = engine.run(
        slow_from(size), deep_suite(is_polynomial, [size]), Campaign(), None, None, 0
    )
    assert [(f.verdict, f.repeats) for f in found.failures] == [("timeout", "yes")]


def test_a_pass_says_how_far_it_reaches():
    shallow = audit_solver(correct, count=9, **HERE)
    assert "at most 4 elements" in str(shallow) and "--deep" in str(shallow)
    deep = audit_solver(correct, Domain(max_elements=9), deep=True, count=40, **HERE)
    assert deep.passed and len(deep.coverage) > 5
    assert sum(sum(family.by_size) for family in deep.coverage.values()) == 40
    assert (
        Domain().deepened().max_elements == 5000 > Domain(max_elements=30).deepened().max_elements
    )


@pytest.mark.parametrize(("most", "status"), [(1, "inconclusive"), (2, "passed")])
def test_skipping_most_cases_is_inconclusive(most, status):
    def solver(instance):
        return {"skip": "too large"} if len(instance["elements"]) > most else correct(instance)

    report = audit_solver(solver, count=9, **HERE)
    assert report.status == status
    assert f"too large ({report.verdicts['skipped']})" in str(report)
    with pytest.raises(unittest.SkipTest):
        assert_solves(solver, path_of_three())


@pytest.mark.parametrize(
    ("solver", "verdict", "limit"),
    [(lambda _: ctypes.string_at(0), "crash", None), (lambda _: time.sleep(60), "timeout", 0.2)],
)
def test_an_isolated_solver_fails_only_its_test(solver, verdict, limit):
    with pytest.raises(AssertionError, match=verdict):
        assert_solves(solver, path_of_three(), isolate=True, time_limit=limit)


def test_a_replay_call_carries_the_options(tmp_path):
    def first(text):
        return [0][: int(text.split()[0])]

    options = {"input": "knapsack", "answer": "indices", "tolerance": 0.1, "isolate": False}
    for failure in audit_solver(first, count=9, out=tmp_path, **options).failures:
        assert "tolerance='0.1'" in failure.replay
        with pytest.raises(AssertionError, match=failure.verdict):
            eval(failure.replay, {"budgeted_verify": budgeted_verify, "first": first})


def test_a_failure_that_cannot_be_saved_is_still_reported(tmp_path):
    def solver(instance):
        (tmp_path / "out").touch()
        return greedy(instance)

    report = audit_solver(solver, count=30, isolate=False, out=tmp_path / "out")
    assert (report.status, report.failures[0].instance) == ("failed", None)
    assert "A failure was not saved: cannot write" in str(report)


def test_a_baseline_keeps_its_options_and_knows_the_sense(tmp_path):
    def replay(value, *flags):
        done = verify("corpus", "replay", tmp_path / "c", "--command", f"echo {value}", *flags)
        return done.returncode, done.stdout.partition("\n")[0]

    least = Domain("perfect-matching", minimize=True).posed(matching(1, ("ab", 5, 1)))
    corpus.save_case(tmp_path / "c", least, optima.certified(least))
    assert replay(7, "--answer=value", "--save-baseline", tmp_path / "b.json")[0] == 0
    assert replay(6, "--baseline", tmp_path / "b.json")[0] == 0
    worse = "below-baseline: the total 8 is above the baseline 7"
    assert replay(8, "--baseline", tmp_path / "b.json") == (1, worse)


def test_a_replay_line_with_a_tab_runs_as_printed(tmp_path):
    report = audit_solver("test 'a\tb' = 'a\\tb'", count=1, out=tmp_path, shrink_time=0)
    line = str(report).partition("  replay: budgeted-verify ")[2].partition("\n")[0]
    again = subprocess.run(["bash", "-c", f"{shlex.join(VERIFY)} {line}"], capture_output=True)
    assert again.stdout.startswith(b"crash: it exited with code 1")
