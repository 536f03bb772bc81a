"""The strategies give valid instances within their limits, and reach the awkward ones."""

from fractions import Fraction

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import budgeted
from budgeted_verify.checker import Model
from budgeted_verify.documents import numbers_of
from budgeted_verify.domain import KINDS, PROBLEMS, Domain
from budgeted_verify.generators.strategies import instances


@given(instances(matroids=range(5), kinds=(*KINDS, "oracle")))
def test_the_solver_and_the_checker_both_accept_every_instance(document):
    assert list(budgeted.from_document(document).ids) == Model(document).ids


@given(st.data(), st.sampled_from(PROBLEMS), st.booleans(), st.booleans(), st.booleans())
def test_instances_stay_within_the_limits(data, problem, integers, positive, simple):
    limits = {"min_elements": 2, "max_elements": 7, "max_number": 50, "kinds": ["graphic"]}
    limits |= {"integers": integers, "positive": positive, "simple": simple, "matroids": 3}
    assert Domain(problem, **limits).contains(data.draw(instances(problem, **limits)))


def edges(document):
    return [frozenset(ends) for ends in document["constraint"].get("edges", {}).values()]


AWKWARD = {
    "empty": lambda d: not d["elements"],
    "zero budget": lambda d: d["budget"] == 0 and len(d["elements"]) > 1,
    "zero cost": lambda d: 0 in numbers_of(d)[2::2],
    "negative profit": lambda d: min(numbers_of(d)) < 0,
    "fraction": lambda d: Fraction in map(type, numbers_of(d)),
    "40 digits": lambda d: max(numbers_of(d)) >= 10**39,
    "loop": lambda d: any(len(ends) == 1 for ends in edges(d)),
    "parallel": lambda d: len(set(edges(d))) < len(edges(d)),
    "capacity 0": lambda d: 0 in d["constraint"].get("capacities", {}).values(),
    "oracle": lambda d: any(map(callable, d["constraint"].get("matroids", []))),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_instances_come_up(name):
    quick = settings(max_examples=500, phases=[Phase.generate])
    assert AWKWARD[name](find(instances(kinds=(*KINDS, "oracle")), AWKWARD[name], settings=quick))


@pytest.mark.parametrize(
    "options",
    [{"problem": "tsp"}, {"kinds": []}, {"min_elements": 9}, {"max_number": 0.5}, {"problem": []}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(budgeted.InputError):
        instances(**options)
