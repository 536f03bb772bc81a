"""Each way of being wrong has its verdict, and a right answer passes whichever set it is."""

from fractions import Fraction

import networkx
import numpy
import pytest

import budgeted
from budgeted_verify import assert_solves, judge_answer
from budgeted_verify.audit.calling import forms, replies
from budgeted_verify.audit.calling.conventions import Convention
from budgeted_verify.audit.judging import Promise, judge
from budgeted_verify.checker import Model
from budgeted_verify.optima import Known
from tests import faulty_solvers
from tests.audit_support import faulty, matching, path_of_three

BEST = ["ab", "cd"]


@pytest.mark.parametrize(
    ("answer", "ratio", "verdict", "words"),
    [
        (BEST, 1, "pass", "optimum 7"),
        ({"cd", "ab"}, 1, "pass", ""),
        (numpy.array(BEST), 1, "pass", ""),
        (
            {"selected": BEST, "profit": "14/2", "upper_bound": 7.0, "status": "optimal"},
            1,
            "pass",
            "",
        ),
        (["bc"], "5/7", "pass", "5/7 of"),
        (["bc"], Fraction(5, 7) + Fraction(1, 10**30), "below-ratio", "profit 5"),
        (None, 1, "malformed", "list of ids"),
        ("ab", 1, "malformed", "list of ids"),
        ([["a", "b"]], 1, "malformed", "holds"),
        ([True], 1, "malformed", "holds"),
        ({"chosen": BEST}, 1, "malformed", '"selected"'),
        ({"selected": BEST, "profit": float("nan")}, 1, "malformed", "finite"),
        (["ab", "zz"], 1, "unknown-element", '"zz"'),
        (["ab", "ab"], 1, "repeated-element", '"ab" is selected 2'),
        (["ef", "ab", "bc", "cd"], 1, "infeasible", '"bc" takes vertex "b"'),
        (["gg"], 1, "infeasible", "loop"),
        (["ab", "ef"], 0, "over-budget", "cost 7 is over the budget 6"),
        ({"selected": ["bc"], "profit": 7}, 0, "misreported-profit", "7, not 5"),
        ({"selected": ["bc"], "upper_bound": 6.999}, 0, "false-bound", "6.999"),
        ({"selected": ["bc"], "status": "optimal"}, 0, "false-bound", "optimal"),
    ],
)
def test_verdicts(answer, ratio, verdict, words):
    judgement = judge_answer(path_of_three(), answer, ratio=ratio)
    assert judgement.verdict == verdict
    assert words in judgement.message


def test_answers_are_judged_by_value():
    tied = matching("0.3", ("ab", 2, "0.3"), ("bc", 1, 0.1), ("ad", 1, 0.2), ("ef", 0, 0))
    for answer in (["ab"], ["ad", "bc"], ["ab", "ef"]):
        assert judge_answer(tied, answer).ratio == 1


def test_capacities_and_each_matroid_count():
    star = matching(9, ("ab", 1, 1), ("ac", 1, 1), ("ad", 1, 1))
    star["constraint"]["capacities"] = {"a": 2}
    assert judge_answer(star, ["ab", "ad"]).verdict == "pass"
    assert "capacity of 2" in judge_answer(star, ["ab", "ac", "ad"]).message
    matroids = [{"type": "uniform", "rank": rank} for rank in (3, 2, 1)]
    three = {**star, "constraint": {"type": "matroids", "matroids": matroids}}
    assert "matroid 3" in judge_answer(three, ["ab", "ad"]).message


@pytest.mark.parametrize(
    ("selected", "bound", "ratio", "verdict"),
    [
        (["bc"], None, "1/2", "pass"),
        (["bc"], None, "0.51", "inconclusive"),
        (["ab"], None, "3/4", "inconclusive"),
        (["ab"], None, "0.76", "below-ratio"),
        (["bc"], 10, "1/2", "pass"),
        (["bc"], 9, "1/2", "inconclusive"),
        (["bc"], 4, "1/2", "false-bound"),
    ],
)
def test_an_interval_settles_only_what_it_can(selected, bound, ratio, verdict):
    interval = Known(["cd"], Fraction(4), Fraction(10))
    answer = replies.SolverAnswer(selected, upper_bound=bound)
    assert (
        judge(Model(path_of_three()), answer, Promise.of(ratio), lambda: interval).verdict
        == verdict
    )


@pytest.mark.parametrize(
    "text",
    [
        b"",
        b"Running HiGHS\n{}",
        b'["ab"]',
        b'{"selected": [',
        b"\xff\xfe",
        b"[" * 10**5,
        b'{"selected": [], "selected": []}',
        b'{"selected": [], "profit": 1e999999999}',
    ],
    ids=range(8),
)
def test_bad_output_is_malformed(text):
    assert forms.from_output(text, path_of_three(), Convention()).verdict == "malformed"


def test_an_instance_is_judged_in_its_own_ids():
    graph = networkx.path_graph(4)
    networkx.set_edge_attributes(graph, 1, "profit")
    networkx.set_edge_attributes(graph, 1, "cost")
    instance = budgeted.from_networkx(graph, budget=2)
    assert judge_answer(instance, budgeted.solve(instance)).verdict == "pass"
    assert judge_answer(instance, [(1, 2)]).ratio == Fraction(1, 2)


@pytest.mark.parametrize(
    "solver", [faulty_solvers.greedy, faulty("greedy")], ids=["def", "program"]
)
def test_the_assertion_shows_all_that_is_needed(solver):
    assert_solves(solver, path_of_three(), ratio=0.7)
    with pytest.raises(AssertionError) as caught:
        assert_solves(solver, path_of_three())
    assert str(caught.value).splitlines()[:5] == [
        "below-ratio: the profit 5 is below the optimum 7",
        'selected: "bc"',
        'best: "ab", "cd" with profit 7',
        "id  profit  cost  ends",
        "ab       3     2  a b",
    ]


def test_a_solver_cannot_change_what_it_is_judged_by():
    with pytest.raises(AssertionError, match="below-ratio"):
        assert_solves(lambda instance: instance["elements"].clear() or [], path_of_three())
