"""The audit catches realistic faults with default settings, and shrinks them."""

import ctypes
import json
import runpy
import threading
import time

import pytest

import budgeted
import budgeted_verify
from budgeted_verify import Domain, audit_solver, checker, judge_answer, optima
from budgeted_verify.documents import numbers_of
from budgeted_verify.domain import PROBLEMS
from budgeted_verify.generators import standard
from tests import faulty_solvers
from tests.audit_support import ROOT


@pytest.mark.parametrize("solver", faulty_solvers.FAULTY, ids=lambda solver: solver.__name__)
def test_each_fault_is_caught_and_shrunk(solver, tmp_path):
    report = audit_solver(solver, out=tmp_path)
    assert faulty_solvers.FAULTY[solver] in [failure.verdict for failure in report.failures]
    for failure in report.failures:
        saved = checker.load(failure.instance)
        assert len(saved["elements"]) <= 6
        proved = checker.check(saved, checker.load(failure.instance.with_name("certificate.json")))
        assert proved.profit == proved.upper_bound == optima.optimum(saved).profit
        with pytest.raises((AssertionError, ArithmeticError, ValueError)):
            eval(failure.replay, {"budgeted_verify": budgeted_verify, solver.__name__: solver})
        budgeted_verify.assert_solves(faulty_solvers.correct, failure.instance)


def test_a_correct_solver_passes_and_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    report = audit_solver(faulty_solvers.correct)
    assert (report.status, report.verdicts, report.ratios.worst) == ("passed", {"pass": 400}, 1)
    assert not list(tmp_path.iterdir())


def test_b_matching():
    assert audit_solver(faulty_solvers.correct, Domain("b-matching", max_elements=14)).passed
    report = audit_solver(faulty_solvers.ignores_capacities, "b-matching", count=100, out=None)
    sizes = {failure.verdict: len(failure.document["elements"]) for failure in report.failures}
    assert sizes == {"infeasible": 1, "below-ratio": 2}


def reads_matroids(count):
    def solver(instance):
        del instance["constraint"]["matroids"][count:]
        return budgeted.solve(budgeted.from_document(instance))

    return solver


def test_three_matroids():
    options = {"domain": Domain("matroids", matroids=3), "count": 100, "out": None}
    assert audit_solver(reads_matroids(3), **options).passed
    (failure,) = audit_solver(reads_matroids(2), **options).failures
    assert "matroid 3" in failure.message
    assert len(failure.document["elements"]) <= 2


def test_the_plain_highs_model_gives_a_wrong_answer():
    solve = runpy.run_path(str(ROOT / "examples/solvers/pulp_model.py"))["solve"]
    domain = Domain(integers=True, max_number=10**6, max_elements=14)
    report = audit_solver(solve, domain, out=None, isolate=False, shrink_time=3)
    (failure,) = (failure for failure in report.failures if failure.verdict == "below-ratio")
    assert 0.9999 <= judge_answer(failure.document, solve(failure.document)).ratio < 1


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    "limits",
    [
        {},
        {"integers": True, "positive": True, "simple": True, "max_number": 1},
        {"min_elements": 14, "max_elements": 17, "max_number": 2**31 - 1, "kinds": "bases"},
        {"max_elements": 0},
    ],
)
@pytest.mark.filterwarnings("error")
def test_cases_are_valid_and_within_the_domain(problem, limits):
    domain = Domain(problem, **limits)
    for index in range(0, 240, 2):
        document = standard.case(domain, 1, index)
        assert domain.contains(document)
        budgeted.from_document(document)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_default_cases_need_no_long_proof(problem, monkeypatch):
    """Or else a correct solver could come out inconclusive on a busy machine."""
    monkeypatch.setattr(optima, "certified", None)
    assert all(optima.optimum(standard.case(Domain(problem), 0, i)).is_exact for i in range(400))


def test_small_cases_come_first_and_some_are_medium():
    sizes = [len(standard.case(Domain(), 0, index)["elements"]) for index in range(400)]
    assert sizes[0] == 0
    assert sizes[:24] == sorted(sizes[:24])
    assert 10 <= sum(size > 14 for size in sizes) <= 40


def test_the_solver_sees_nothing_outside_the_domain():
    domain = Domain("bipartite", 3, 9, 1000, integers=True, positive=True, simple=True)
    seen = []

    def solver(instance):
        seen.append(instance)
        return faulty_solvers.greedy(instance)

    (failure,) = audit_solver(solver, domain, count=80, out=None, isolate=False).failures
    assert len(seen) > 80
    assert all(map(domain.contains, seen))
    assert max(numbers_of(failure.document)) <= 5


def test_findings_depend_on_the_seed_and_not_on_jobs_or_resuming(tmp_path):
    def found(**options):
        options = {"count": 150, "out": tmp_path, **options}
        return audit_solver(faulty_solvers.truncates_decimals, **options).to_json()

    found(count=60, journal=tmp_path / "journal")
    assert found() == found(jobs=3) == found(jobs=2, journal=tmp_path / "journal")
    assert json.loads(found(seed=1))["verdicts"] != json.loads(found())["verdicts"]


@pytest.mark.parametrize("isolate", [True, False])
def test_a_hanging_function_ends_the_audit_early(isolate):
    def hangs(instance):
        while len(instance["elements"]) >= 2:
            pass
        return faulty_solvers.correct(instance)

    report = audit_solver(hangs, time_limit=0.3, shrink_time=0.5, out=None, isolate=isolate)
    assert report.verdicts == {"pass": 3, "timeout": 3}
    assert "3 timeouts" in report.notes[0]


def test_a_slow_function_ends_the_audit_as_stopped():
    def slow(instance):
        time.sleep(0.05)
        return faulty_solvers.correct(instance)

    report = audit_solver(slow, total_time=0.3)
    assert report.status == "stopped"
    assert 0 < report.cases < 10


def test_a_native_crash_is_a_verdict():
    def aborts(instance):
        if len(instance["elements"]) == 2:
            ctypes.CDLL(None)._exit(9)
        print("a log line")
        return faulty_solvers.correct(instance)

    (failure,) = audit_solver(aborts, count=5, out=None, shrink_time=0).failures
    assert (failure.verdict, failure.message) == ("crash", "its process exited with code 9")


def test_different_crashes_are_different_failures():
    def solver(instance):
        return [instance["elements"][0]["id"]][: 0 // instance["elements"][0]["cost"]]

    report = audit_solver(solver, ratio=0, count=60, out=None)
    assert [f.message.split()[2] for f in report.failures] == ["IndexError:", "ZeroDivisionError:"]


def test_a_failure_that_does_not_repeat_is_kept_and_marked():
    answers = iter([["nonsense"]])
    report = audit_solver(lambda _: next(answers, []), count=2, out=None, isolate=False)
    assert "not deterministic" in report.failures[0].note


def test_an_open_interval_makes_the_audit_inconclusive(monkeypatch):
    def interval(document, **_):
        return optima.Known([], 0, 10**30)

    monkeypatch.setattr(optima, "optimum", interval)
    report = audit_solver(faulty_solvers.correct, count=5)
    assert (report.status, report.passed, report.failures) == ("inconclusive", False, [])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"solver": 5}, "function or a command"),
        ({"solver": lambda _, lock=threading.Lock(): []}, "isolate=False"),  # noqa: B008
        ({"ratio": 1.5}, "from 0 to 1"),
        ({"count": 0}, "count"),
        ({"jobs": 0}, "jobs"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"domain": "tsp"}, "problem"),
        ({"domain": Domain("matroids", kinds="oracle")}, "oracle"),
        ({"out": __file__}, "not a writable folder"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(budgeted.InputError, match=words):
        audit_solver(**{"solver": faulty_solvers.correct, **options})
