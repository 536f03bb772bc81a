"""Whatever the domain, the deep suite and the small cases keep to it."""

from random import Random

import pytest
from hypothesis import given

from budgeted import InputError
from budgeted_verify import Domain
from budgeted_verify.domain import ALL_PROBLEMS, COVERING
from budgeted_verify.generators import problems
from budgeted_verify.generators.deep import deep_case, outline
from budgeted_verify.generators.posing import size_range
from budgeted_verify.generators.strategies import instances
from budgeted_verify.oracles import exhaustive

FLAGS = ("integers", "positive", "simple", "no_budget", "minimize", "textbook")


def domains(problem, count):
    rng = Random(problem)
    while count:
        limits = {flag: rng.random() < 0.25 for flag in FLAGS}
        limits["min_elements"] = rng.choice((0, 0, 0, 1, 5, 20))
        limits["max_elements"] = rng.choice((1, 2, 3, 4, 9, 30, 120))
        if rng.random() < 0.5:
            limits["max_number"] = rng.choice((1, 2, 3, 10, 100, 2**31 - 1, 10**40))
        if rng.random() < 0.3:
            limits["max_sum"] = rng.choice((1, 2, 5, 30, 1000, 2**31 - 1))
        try:
            size_range(domain := Domain(problem, **limits))
        except InputError:
            continue
        count -= 1
        yield domain


def check(document, domain):
    assert domain.contains(document), domain
    if domain.is_always_solvable and len(document["elements"]) < 10:
        assert exhaustive.optimum(document).profit is not None, domain


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_every_case_keeps_to_its_domain(problem):
    for seed, domain in enumerate(domains(problem, 40)):
        for index in range(seed, 600, 67):
            case = deep_case(seed, index, domain)
            check(case.document, domain)
            assert case[1:] == outline(seed, index, domain)
            assert case.size == len(case.document["elements"])
        for index in range(seed % 7, 100, 29):
            check(problems.case(seed, index, domain), domain)


@pytest.mark.parametrize("problem", COVERING)
def test_a_budget_sometimes_leaves_no_solution(problem):
    cases = (problems.case(0, index, Domain(problem, max_elements=9)) for index in range(100))
    assert 5 <= sum(exhaustive.optimum(case).profit is None for case in cases) <= 50


def test_further_limits_change_the_optimum():
    changed = 0
    for index in range(100):
        case = problems.case(0, index, Domain("multi-knapsack", max_elements=9))
        changed += exhaustive.optimum(case) != exhaustive.optimum({**case, "limits": []})
    assert changed >= 30


def test_a_domain_without_any_instance_is_refused():
    with pytest.raises(InputError, match="no spanning-tree instance is this small; raise --max-el"):
        problems.case(0, 0, Domain("spanning-tree", max_elements=2, textbook=True))


@given(instances([*COVERING, "multi-knapsack"], textbook=True))
def test_the_strategy_draws_the_newer_problems(document):
    assert any(Domain(problem, textbook=True).contains(document) for problem in ALL_PROBLEMS[5:])


@given(instances(no_budget=True))
def test_the_strategy_leaves_out_the_budget(document):
    assert document["budget"] == 0 and not any(e["cost"] for e in document["elements"])
