"""Judging when minimising, under limits and demands, by a bare value, and within a tolerance."""

import json
from fractions import Fraction

import pytest

import budgeted
from budgeted_verify import Domain, assert_solves, audit_solver, checker, judge_answer, optima
from budgeted_verify.audit import corpus
from budgeted_verify.audit.calling.replies import SolverAnswer
from budgeted_verify.audit.judging import Promise, judge
from budgeted_verify.oracles import exhaustive
from tests import mixed_forms
from tests.audit_support import matching, path_of_three

SQUARE = matching(6, ("ab", 2, 3), ("cd", 4, 3), ("bc", 7, 1), ("da", 5, 1))
LEAST = Domain("perfect-matching", minimize=True).posed(SQUARE)
"""Its two solutions have the totals 6 and 12."""
NONE = {**LEAST, "budget": 1}
LIMITED = {**LEAST, "limits": [{"name": "hours", "budget": 100, "costs": {"ab": 101}}]}
LOSS = Domain("perfect-matching").posed(
    matching(9, ("ab", -2, 3), ("cd", -4, 3), ("bc", -7, 1), ("da", -5, 1))
)
CHEAP, DEAR = ["ab", "cd"], ["bc", "da"]


@pytest.mark.parametrize(
    ("document", "answer", "options", "verdict", "words"),
    [
        (LEAST, CHEAP, {}, "pass", "the total 6 reaches the optimum 6"),
        (LEAST, DEAR, {}, "below-ratio", "the total 12 is above the optimum 6"),
        (LEAST, DEAR, {"ratio": 0.5}, "pass", "2 times the optimum 6"),
        (LEAST, DEAR, {"ratio": 0.501}, "below-ratio", ""),
        (LOSS, DEAR, {"ratio": 0.5}, "pass", "profit -12"),
        (LOSS, DEAR, {"ratio": 0.501}, "below-ratio", ""),
        (LEAST, ["ab"], {}, "missed-demand", 'vertex "c" it selects 0 of the 1'),
        (LEAST, {"selected": CHEAP, "lower_bound": 7}, {}, "false-bound", "is above"),
        (LEAST, {"selected": CHEAP, "lower_bound": 6, "profit": 6}, {}, "pass", ""),
        (LEAST, {"selected": DEAR, "status": "optimal"}, {"ratio": 0}, "false-bound", ""),
        (LEAST, {"selected": None}, {}, "false-infeasible", "total 6"),
        (LEAST, 6, {}, "pass", "the value 6"),
        (LEAST, 5, {}, "above-optimum", "the value 5 is below the optimum 6"),
        (LIMITED, CHEAP, {}, "over-limit", '101 of "hours", which allows 100'),
        (LIMITED, CHEAP, {"tolerance": 0.01}, "within-tolerance", "101"),
        (LIMITED, CHEAP, {"tolerance": 0.0099}, "over-limit", ""),
        (NONE, None, {}, "pass", "no solution"),
        (NONE, {"status": "infeasible"}, {}, "pass", ""),
        (NONE, 0, {}, "above-optimum", "no solution"),
        (NONE, DEAR, {}, "over-budget", ""),
        (NONE, DEAR, {"tolerance": 1}, "within-tolerance", ""),
        (path_of_three(), {"status": "infeasible"}, {}, "false-infeasible", "profit 7"),
        (path_of_three(), 7.5, {}, "above-optimum", "7.5 is above the optimum 7"),
        (path_of_three(), 6, {}, "below-ratio", "the value 6"),
        (path_of_three(), 8, {"tolerance": "1/7"}, "within-tolerance", ""),
        (path_of_three(), ["bc"], {"tolerance": "2/7"}, "within-tolerance", "profit 5"),
        (path_of_three(), ["bc"], {"tolerance": 0.28}, "below-ratio", ""),
        (path_of_three(), ["ab", "ef"], {"tolerance": 0.2}, "below-ratio", "profit 4"),
        (
            path_of_three(),
            {"selected": CHEAP, "profit": 7.001},
            {"tolerance": 0.01},
            "within-tolerance",
            "",
        ),
        (path_of_three(), {"skip": "a loop"}, {}, "skipped", "a loop"),
    ],
)
def test_verdicts(document, answer, options, verdict, words):
    judgement = judge_answer(document, answer, **options)
    assert judgement.verdict == verdict
    assert words in judgement.message


def test_the_ratio_of_a_loss():
    assert judge_answer(LEAST, DEAR).ratio == judge_answer(LOSS, DEAR).ratio == Fraction(1, 2)


@pytest.mark.parametrize(
    ("value", "ratio", "verdict"),
    [(3, 1, "below-ratio"), (4, 0.4, "pass"), (5, 0.4, "inconclusive"), (11, 0, "above-optimum")],
)
def test_a_value_within_an_interval_is_not_believed(value, ratio, verdict):
    interval, answer = optima.Known(["cd"], 4, 10), SolverAnswer(None, Fraction(value))
    model = checker.Model(path_of_three())
    assert judge(model, answer, Promise.of(ratio), lambda: interval).verdict == verdict


def test_exhaustive_search_and_the_judge_agree_with_brute_force():
    values = []
    for seed in range(400):
        document = mixed_forms.mixed(seed, 8)
        best = exhaustive.optimum(document)
        assert best.profit == mixed_forms.best_value(document), seed
        assert judge_answer(document, {"selected": best.selected}).verdict == "pass", seed
        values.append(best.profit)
    assert 20 < values.count(None) < 380


def test_copies_are_judged_by_the_row(tmp_path):
    (tmp_path / "t.csv").write_text("id,profit,cost,quantity\nbolt,3,2,11\nnut,1,1,2\n")
    instance = budgeted.read(tmp_path / "t.csv", knapsack=True, copies="quantity", budget=30)
    assert judge_answer(instance, budgeted.solve(instance)).verdict == "pass"
    for bolts in range(1, 12):
        answer = {"selected": ["bolt"], "copies": {"bolt": bolts}}
        assert judge_answer(instance, answer).profit == 3 * bolts
    assert judge_answer(instance, ["nut", "nut"]).profit == 2
    assert "at most 2" in judge_answer(instance, ["nut"] * 3).message


@pytest.mark.parametrize(("document", "version"), [(SQUARE, 1), (LOSS, 1), (LEAST, 2), (NONE, 2)])
def test_a_saved_case_proves_its_answer(tmp_path, document, version):
    case = corpus.save_case(tmp_path / "case", document, optima.certified(document))
    assert case.expected.profit == mixed_forms.best_value(document)
    assert_solves(lambda _: {"selected": case.expected.selected}, case)
    saved = json.loads((case.folder / corpus.EXPECTED).read_text())
    assert saved["version"] == version
    for key in saved.keys() - {"format"}:
        forged = {**saved, key: DEAR[:1] if key == "selected" else 99}
        (case.folder / corpus.EXPECTED).write_text(json.dumps(forged))
        with pytest.raises(corpus.Damaged):
            _ = corpus.SavedCase(case.folder).expected


def test_shrinking_a_crash_does_not_drift_to_instances_with_no_solution():
    def solver(document):
        selected = exhaustive.optimum(document).selected
        return list(selected if selected and len(selected) < 3 else None)

    domain = Domain("perfect-matching", no_budget=True, max_elements=10)
    (failure,) = audit_solver(solver, domain, count=40, isolate=False, out=None).failures
    assert len(failure.expected.selected) == 3


def test_instances_that_differ_only_in_their_form_have_different_names():
    assert len(set(map(corpus.digest, [SQUARE, LEAST, LIMITED, {**LEAST, "sense": "max"}]))) == 4


@pytest.mark.parametrize(
    "domain",
    [
        Domain("assignment", no_budget=True, minimize=True, positive=True),
        Domain("perfect-matching", textbook=True, max_elements=14),
        Domain("spanning-tree", no_budget=True, simple=True, max_elements=10),
        Domain("multi-knapsack", textbook=True, max_sum=500, max_elements=12),
    ],
    ids=lambda domain: domain.problem,
)
def test_shrinking_stays_in_the_domain_and_keeps_a_solution(domain):
    def spurns_the_best_element(document):
        assert domain.contains(document)
        assert exhaustive.optimum(document).selected is not None
        best = max(document["elements"], key=lambda e: e["profit"] * (-1 if domain.minimize else 1))
        best["profit"] = 10**30 if domain.minimize else -(10**30)
        return exhaustive.optimum(document).selected

    report = audit_solver(spurns_the_best_element, domain, count=30, isolate=False, out=None)
    (failure,) = report.failures
    assert (failure.verdict, failure.repeats) == ("below-ratio", "yes")
    assert len(failure.document["elements"]) <= 4
