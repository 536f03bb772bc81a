"""Shrinking keeps the fault, keeps the instance valid, and gets to a small one."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import budgeted
from budgeted_verify import optima
from budgeted_verify.checker import Model
from budgeted_verify.documents import numbers_of, without
from budgeted_verify.domain import KINDS, Domain
from budgeted_verify.generators import generate
from budgeted_verify.generators.strategies import instances
from budgeted_verify.shrinking import shrink
from tests.audit_support import matching

ANY = instances(matroids=range(4), kinds=(*KINDS, "oracle"), max_elements=7)


@given(ANY, st.data())
def test_deleting_elements_keeps_the_feasible_sets_of_the_others(document, data):
    before = Model(document)
    after = Model(without(document, [id_ for id_ in before.ids if data.draw(st.booleans())]))
    for size in range(len(after.ids) + 1):
        for chosen in combinations(range(len(after.ids)), size):
            same = [before.position[after.ids[e]] for e in chosen]
            assert after.is_feasible(chosen) == before.is_feasible(same)


@pytest.mark.filterwarnings("error")
@settings(max_examples=40)
@given(ANY)
def test_every_candidate_is_a_valid_instance(document):
    size = len(optima.optimum(document).selected)

    def still_fails(candidate):
        budgeted.from_document(candidate)
        return len(optima.optimum(candidate).selected) >= size

    shrunk = shrink(document, still_fails, max_calls=150)
    assert still_fails(shrunk.document)


def takes_two(document):
    return len(optima.optimum(document).selected) >= 2


def test_elements_go_first_and_then_numbers():
    shrunk = shrink(generate("general", 14, numbers="near-ties", budget="loose"), takes_two)
    assert shrunk.finished
    assert numbers_of(shrunk.document) == [0, 1, 0, 1, 0]


def test_a_near_tie_keeps_only_the_digits_that_the_fault_needs():
    def within_a_thousandth(document):
        profits = numbers_of(document)[1::2]
        return any(0 < abs(a - b) * 1000 < a for a, b in combinations(profits, 2))

    start = matching(5, ("ab", 7 * 10**15 + 23, 1), ("cd", 7 * 10**15 + 4, 2), ("ef", 9, 9))
    assert max(numbers_of(shrink(start, within_a_thousandth).document)) < 10_000


def test_no_candidate_leaves_the_domain():
    domain = Domain("matroids", min_elements=3, positive=True, matroids=3, kinds=["partition"])
    start = generate("three-dimensional", 12, numbers="uncorrelated", budget="loose")

    def still_fails(candidate):
        assert domain.contains(candidate)
        return True

    assert numbers_of(shrink(start, still_fails, allowed=domain.contains).document) == [1] * 7


def test_limits_end_the_search():
    start = generate("general", 14)
    assert shrink(start, lambda _: False, max_calls=5) == (start, 5, False)
    assert shrink(start, lambda _: True, max_seconds=0) == (start, 0, False)


@pytest.mark.parametrize(
    ("domain", "document"),
    [
        (Domain(simple=True), matching(1, ("ab", 1, 1), ("ba", 1, 1))),
        (Domain(simple=True), matching(1, ("aa", 1, 1))),
        (Domain("bipartite"), matching(1, ("ab", 1, 1), ("bc", 1, 1), ("ca", 1, 1))),
        (Domain(integers=True), matching("1/2")),
        (Domain(positive=True), matching(1, ("ab", 1, 0))),
        (Domain(max_number=5), matching(1, ("ab", -6, 1))),
        (Domain(min_elements=1), matching(1)),
        (Domain("knapsack"), matching(1)),
        (Domain(no_budget=True), matching(0, ("ab", 1, 1))),
        (Domain(minimize=True), matching(1)),
        (Domain(max_sum=3), matching(1, ("ab", -2, 1), ("cd", 2, 1))),
        (Domain(max_sum=3), matching(1, ("ab", 1, 2), ("cd", 1, 2))),
        (Domain(textbook=True), matching(2, ("ab", 1, 1), ("cd", 1, 1))),
        (Domain(textbook=True), matching(2, ("ab", 1, 3), ("cd", 1, 1))),
        (Domain("perfect-matching"), matching(1, ("ab", 1, 1))),
    ],
)
def test_each_limit_of_a_domain_excludes_something(domain, document):
    assert Domain().contains(document)
    assert not domain.contains(document)
