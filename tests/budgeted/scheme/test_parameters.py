"""q, ν and the profit classes, where floats go wrong."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgeted.scheme.classes import class_count, class_index, profit_classes
from budgeted.scheme.parameters import capped_q, size_bound
from budgeted_verify.checker import Model
from budgeted_verify.generators.random_instances import document_of
from budgeted_verify.oracles.exhaustive import feasible_sets
from tests.strategies import graph_document, intersections, matchings, problem_of

EPSILONS = st.fractions(Fraction(1, 30), Fraction(49, 100), max_denominator=100)


def knapsack(profits):
    pairs = [(profit, 0) for profit in profits]
    return problem_of(document_of(pairs, {"type": "matroids", "matroids": []}, 0))


@pytest.mark.parametrize(
    ("epsilon", "q"), [("0.49", 5), ("0.4", 10), ("1/3", 27), ("1/8", 8**8), ("0.1", 10**10)]
)
def test_known_values_of_q(epsilon, q):
    assert [capped_q(Fraction(epsilon), cap) for cap in (0, q - 1, q, 10**50)] == [0, q - 1, q, q]


@given(EPSILONS)
def test_q_is_the_ceiling_of_the_power(epsilon):
    q, (a, b) = capped_q(epsilon, 10**50), epsilon.as_integer_ratio()
    assert (q - 1) ** a < Fraction(b, a) ** b <= q**a


def test_q_just_either_side_of_a_third():
    hair = Fraction(1, 10**60)
    assert [capped_q(Fraction(1, 3) + step, 99) for step in (hair, -hair)] == [27, 28]


def test_a_tiny_epsilon_computes_no_huge_power_and_walks_no_empty_class():
    epsilon = Fraction(1, 10**100)
    assert capped_q(epsilon, 10**6) == 10**6
    classes = profit_classes(knapsack([10**40, 10**40 + 1, 10**40, 1]), epsilon, 10**40)
    assert list(classes.values()) == [[1], [0, 2], [3]]
    assert list(classes)[1] == pytest.approx(math.log(2) * 1e100)


@given(EPSILONS, st.integers(0, 300))
def test_a_profit_on_a_border_belongs_to_the_class_below(epsilon, r):
    border, hair = (1 - epsilon) ** (r + 1), Fraction(1, 10**120)
    assert class_index(border, epsilon) == r + 2
    assert class_index(border * (1 + hair), epsilon) == r + 1
    assert class_index(border * (1 - hair), epsilon) == r + 2


@given(EPSILONS, st.integers(1, 100), st.lists(st.integers(1, 200), max_size=60))
def test_classes_follow_their_definition(epsilon, alpha, profits):
    expected, r = {}, 1
    while (top := (1 - epsilon) ** (r - 1)) >= epsilon / 2:
        shares = enumerate(Fraction(profit, 2 * alpha) for profit in profits)
        if members := [e for e, share in shares if top * (1 - epsilon) < share <= top]:
            expected[r] = members
        r += 1
    assert class_count(epsilon) == r - 1
    assert profit_classes(knapsack(profits), epsilon, alpha) == expected


@given(matchings() | intersections(range(4)))
def test_no_solution_has_more_than_nu_elements(document):
    problem, model = problem_of(document), Model(document)
    solutions = feasible_sets(model, problem.elements, budget=model.budget)
    assert max(map(len, solutions)) <= size_bound(problem)


@pytest.mark.parametrize(
    ("edges", "budget", "as_matroids", "expected"),
    [
        (["ab", "cd", "ef", "gh"], 3, False, 3),
        (["ab", "bc", "ca"], 9, False, 1),
        (["ab", "ac", "ad", "ae", "af", "ag"], 9, False, 2),
        (["ab", "ac", "ad"], 9, True, 1),
    ],
    ids=["budget", "vertices", "maximal matching", "rank"],
)
def test_each_reason_lowers_nu(edges, budget, as_matroids, expected):
    document = graph_document(edges, [(1, 1)] * len(edges), budget, as_matroids=as_matroids)
    assert size_bound(problem_of(document)) == expected
