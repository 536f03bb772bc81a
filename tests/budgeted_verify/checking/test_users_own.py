"""The Python interface, on instances and sets of the user's own."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import budgeted
from budgeted_verify import claims
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import document_of, matching_of
from budgeted_verify.generators.strategies import instances


def matching(edges, pairs, budget):
    return budgeted.from_document(document_of(pairs, matching_of(edges), budget))


SQUARE = matching(["01", "03", "34", "41"], [(1, 1)] * 4, 2)
STAR = matching(["ha", "hb", "hc", "ax"], [(10, 1), (10, 2), (10, 3), (10, 1)], 4)


@settings(max_examples=60)
@given(
    instances(max_elements=6, matroids=range(4)),
    st.sampled_from(["1/100", "1/7", "0.49"]),
    st.sampled_from([None, 1, 2]),
)
def test_no_claim_fails_or_crashes_on_odd_instances(document, epsilon, q):
    instance = budgeted.from_document(document)
    for name in claims.CLAIM_IDS:
        verdict = claims.check(name, instance, epsilon=epsilon, q=q)
        assert verdict.status in ("passed", "not exercised"), (name, verdict)


def test_nothing_passes_on_an_empty_instance():
    empty = matching([], [], 0)
    assert {claims.check(name, empty).status for name in claims.CLAIM_IDS} == {"not exercised"}


def test_a_large_instance_is_undecided_and_not_passed():
    instance = budgeted.from_document(generate("two-matroids", 60, kind="graphic"))
    assert claims.check("matroid-axioms", instance).status == "undecided"


def test_figure_1():
    verdict = claims.check_exchange_set(SQUARE, ["e0", "e1"], ["e0"], q=2)
    assert verdict.witness == {"a": ["e1"], "delta": ["e1", "e3"], "X": ["e0"]}
    assert claims.check_exchange_set(SQUARE, ["e0", "e1"], ["e0"], q=1).status == "passed"
    whole = claims.check_exchange_set(SQUARE, ["e0", "e1"], ["e0", "e1"], q=2)
    assert whole.status == "not exercised"
    assert claims.check_exchange_set(SQUARE, ["e0"], ["e0", "e1"], q=2).status == "violated"


@pytest.mark.parametrize(
    ("candidate", "loose", "strict"),
    [
        (["e0", "e1", "e3"], "passed", "passed"),
        (["e2", "e3"], "passed", "violated"),
        (["e0", "e3"], "violated", "violated"),
        (["e0", "e1", "e2", "e3"], "not exercised", "not exercised"),
    ],
)
def test_representative_sets(candidate, loose, strict):
    assert claims.check_representative_set(STAR, candidate, 0.1).status == loose
    assert claims.check_representative_set(STAR, candidate, 0.1, strict=True).status == strict


def test_a_bound_that_is_not_positive_exercises_nothing():
    assert claims.check_representative_set(STAR, [], "1/4").status == "not exercised"
    trap = budgeted.from_document(generate("trap"))
    assert claims.check("guarantee", trap, epsilon="1/8").status == "not exercised"
    assert claims.check("guarantee", trap, epsilon="1/50").status == "passed"


@pytest.mark.parametrize(
    ("chosen", "candidate", "message"),
    [
        (["e2", "e3"], ["e1", "e3"], ""),
        (["e2", "e3"], ["e0", "e3"], "(S ∖ H) ∪ Z is not feasible"),
        (["e1", "e3"], ["e2", "e3"], "Z costs more than S ∩ H"),
        (["e2", "e3"], ["e3"], "(S ∖ H) ∪ Z has less than (1−ε)·p(S)"),
        (["e2"], ["e1", "e3"], "Z has more elements than S ∩ H"),
    ],
)
def test_each_condition_of_a_replacement(chosen, candidate, message):
    verdict = claims.check_replacement(STAR, chosen, candidate, 0.1)
    assert (verdict.status, verdict.message) == ("violated" if message else "passed", message)


def test_a_function_that_is_no_matroid_gets_a_witness():
    def is_matching(edges):
        return len({v for edge in edges for v in edge}) == 2 * len(edges)

    verdict = claims.check_matroid(is_matching, ["ab", "bc", "cd"])
    assert verdict.witness == {"A": ["ab", "cd"], "B": ["bc"]}
    assert claims.check_matroid(is_matching, ["ab", "ac", "ad"]).status == "passed"
    assert claims.check_matroid(lambda s: len(s) != 1, [1, 2]).witness["A"] == ["1", "2"]
    assert claims.check_matroid(bool, [1, 2]).message == "the empty set is dependent"
    assert claims.check_matroid(lambda s: len(s) < 9, range(15)).status == "passed"
    assert claims.check_matroid(lambda s: len(s) < 9, range(40)).status == "undecided"


def test_messages_use_the_instances_own_units():
    cents = matching(["ab", "cd"], [(Fraction(1, 4), 0), (Fraction(1, 5), 0)], 0)
    verdict = claims.check_representative_set(cents, ["e1"], 0.1)
    assert verdict.message == "the profit 0.2 is below 0.6 times the optimum 0.45"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: claims.check("lemma", STAR), 'the claim is "lemma"; give one of guarantee'),
        (lambda: claims.check("q", {}), "takes an Instance, not dict"),
        (lambda: claims.check("q", STAR, epsilon=0.5), "above 0 and below 0.5"),
        (lambda: claims.check("q", STAR, q=0), "give 1 or more"),
        (lambda: claims.check("q", STAR, time_limit=0), "more than 0 seconds"),
        (lambda: claims.check_exchange_set(STAR, ["e9"], [], 1), 'no element "e9"'),
        (lambda: claims.check_representative_set(STAR, [], 0.1, q=2), "only to strict"),
        (lambda: claims.check_replacement(STAR, ["e0", "e1"], [], 0.1), "not feasible"),
        (lambda: claims.check_matroid(bool, "aa"), "already used"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(budgeted.InputError, match=message):
        call()
