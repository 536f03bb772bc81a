"""A quick selection of the published optima. tests/benchmarks/certified.py runs them all."""

from fractions import Fraction
from itertools import islice

import pytest

import budgeted
from budgeted_verify import checker
from tests import published

SETS = {
    "knapsacks": lambda: published.pisinger(200),
    "matchings": lambda: (case for case in published.dimacs() if len(case.instance.ids) < 1500),
    "assignments": lambda: published.assignments(10, 2),
    "trees": lambda: islice(published.trees(25, 1), 4),
}
pytestmark = published.needs_data


@pytest.fixture(params=SETS)
def cases(request):
    found = list(SETS[request.param]())
    assert len(found) >= 2, "BUDGETED_DATA lacks this set"
    return found


def interval(case, **options):
    result = budgeted.solve(case.instance, **options)
    proved = checker.check(budgeted.to_document(case.instance), checker.parse(result.certificate()))
    return proved[1:]


def test_the_certified_method_proves_them(cases):
    for case in cases:
        assert interval(case) == (case.optimum, case.optimum), case.name


def test_the_milp_finds_them(cases):
    for case in cases:
        assert budgeted.solve(case.instance, "milp").profit == case.optimum, case.name


def test_the_scheme_meets_its_guarantee(cases):
    for case in cases:
        result = budgeted.solve(case.instance, epsilon=0.01)
        assert Fraction(92, 100) * case.optimum <= result.profit <= case.optimum, case.name
        assert case.optimum <= result.upper_bound, case.name


NEW_FORMS = {
    "assignments": lambda: published.directly(published.assignment_fronts(10), 1),
    "trees": lambda: published.directly(published.tree_fronts(10), 1),
    "OR-Library": published.or_library,
}


@pytest.mark.parametrize("name", NEW_FORMS)
def test_the_new_forms_are_proved(name):
    found = list(NEW_FORMS[name]())
    assert len(found) >= 8, "BUDGETED_DATA lacks this set"
    for case in found:
        assert interval(case) == (case.optimum, case.optimum), case.name


def test_hard_knapsacks_get_an_interval_around_them():
    intervals = [(case.optimum, *interval(case, time_limit=0.3)) for case in published.jooken()]
    assert intervals and all(low <= best <= high for best, low, high in intervals)
