"""Every method keeps its promise against exhaustive search, which shares no code with it."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import budgeted
from budgeted_verify.checker import Model, check, parse
from budgeted_verify.generators.random_instances import STRUCTURES, document_of
from budgeted_verify.oracles.exhaustive import optimum
from tests.strategies import TRACTABLE, graph_document, intersections, matchings, seeded

GAPS = st.sampled_from([Fraction(1, 10**6), Fraction(1, 20), Fraction(1, 4), Fraction(9, 10)])
EPSILONS = st.sampled_from([Fraction(1, 10**30), Fraction(1, 100), Fraction(1, 17), Fraction(2, 5)])
TWO = {
    "matchings": matchings(),
    "intersections": intersections(),
    "binding budgets": seeded(TRACTABLE, 8, 13),
}
ANY = {**TWO, "many matroids": intersections([3, 4]) | seeded(STRUCTURES, 8, 12)}
SMALL_NUMBERS = {
    "matchings": matchings(max_number=10**6),
    "intersections": intersections(range(5), max_number=10**6),
}


def over(families):
    """Run a test once for each family, so that none is crowded out."""
    return pytest.mark.parametrize("family", families.values(), ids=families)


def solved(document, method, **options):
    """The result and OPT, after the checks that every method owes."""
    told = []
    instance, model = budgeted.from_document(document), Model(document)
    result = budgeted.solve(instance, method=method, progress=lambda *n: told.append(n), **options)
    best = optimum(model).profit
    chosen = [model.position[id_] for id_ in result.selected]
    assert len(set(chosen)) == len(chosen) and model.is_feasible(chosen)
    assert set(chosen) <= model.usable()
    assert result.profit == sum(instance.profits[id_] for id_ in result.selected)
    assert result.cost == sum(instance.costs[id_] for id_ in result.selected) <= document["budget"]
    assert result.profit <= best <= result.upper_bound
    assert (result.status == "optimal") == (result.profit == result.upper_bound)
    assert result.status != "stopped"
    assert result.profit >= (result.guarantee or 0) * best
    assert all(profit <= best <= bound for profit, bound in told)
    return result, best


def keeps_lagrangian_promise(document):
    result, best = solved(document, "lagrangian")
    model = Model(document)
    richest = Fraction(max([0, *(model.profit[e] for e in model.usable())]), model.profit_scale)
    assert result.profit >= max(best / 2, result.details["lagrangian_bound"] - richest)
    assert result.details["lagrangian_bound"] >= best


def keeps_eptas_promise(document, epsilon, literal):
    result, best = solved(document, "eptas", epsilon=epsilon, literal=literal)
    assert result.guarantee == max(0, 1 - 8 * epsilon)
    assert result.profit >= (1 - 6 * epsilon) * best  # what the code's Lagrangian step allows
    assert best / 2 <= result.details["alpha"] <= best


def keeps_ptas_promise(document, gap):
    result, best = solved(document, "ptas", gap=gap)
    assert result.profit >= (1 - gap) * best


def keeps_fpt_promise(document, gap, max_size):
    result, best = solved(document, "fpt", gap=gap, max_size=max_size)
    if max_size is not None:
        best = optimum(document, max_size=max_size).profit
        assert len(result.selected) <= max_size
    assert result.profit >= (1 - gap) * best


def keeps_certified_promise(document, gap):
    result, _ = solved(document, "certified", gap=gap)
    assert result.profit >= (1 - gap) * result.upper_bound
    assert check(document, parse(result.certificate())).upper_bound == result.upper_bound


def keeps_milp_promise(document):
    result, best = solved(document, "milp")
    assert result.profit == best


@over(TWO)
@given(data=st.data())
def test_lagrangian(family, data):
    keeps_lagrangian_promise(data.draw(family))


@over(TWO)
@given(data=st.data(), epsilon=EPSILONS)
def test_eptas(family, data, epsilon):
    keeps_eptas_promise(data.draw(family), epsilon, literal=False)


@over({"matchings": matchings(), "intersections": intersections()})
@given(data=st.data(), epsilon=EPSILONS)
def test_literal_eptas(family, data, epsilon):
    keeps_eptas_promise(data.draw(family), epsilon, literal=True)


@over(TWO)
@given(data=st.data(), gap=GAPS)
def test_ptas(family, data, gap):
    keeps_ptas_promise(data.draw(family), gap)


@over(ANY)
@settings(max_examples=settings.default.max_examples * 2 // 3)
@given(data=st.data(), gap=GAPS, max_size=st.none() | st.integers(0, 4))
def test_fpt(family, data, gap, max_size):
    keeps_fpt_promise(data.draw(family), gap, max_size)


@over(ANY)
@settings(max_examples=settings.default.max_examples * 2 // 3)
@given(data=st.data(), gap=st.just(0) | GAPS)
def test_certified(family, data, gap):
    keeps_certified_promise(data.draw(family), gap)


@over(SMALL_NUMBERS)
@given(data=st.data())
def test_milp(family, data):
    keeps_milp_promise(data.draw(family))


def path(pairs, budget, **options):
    return graph_document(["ab", "cb", "cd"], pairs, budget, **options)


HUGE = 10**40
CORNERS = {
    "no edges": graph_document([], [], 3),
    "no elements": document_of([], {"type": "matroids", "matroids": []}, 0),
    "zero budget": path([(5, 0), (9, 1), (4, 0)], 0),
    "zero costs": path([(2, 0), (3, 0), (2, 0)], 0, as_matroids=True),
    "nothing affordable": path([(5, 2), (9, 3), (4, 2)], 1),
    "no profit": path([(0, 1), (-9, 0), (0, 0)], 5),
    "all tied": graph_document(["ab", "bc", "cd", "da", "ef"], [(1, 1)] * 5, 2),
    "loops": graph_document(["aa", "ab", "bb"], [(9, 0), (1, 1), (9, 0)], 5),
    "parallel edges": graph_document(["ab", "ba", "ab", "cd"], [(9, 4), (5, 1), (6, 3), (5, 3)], 4),
    "a guess that leaves nothing to decide": graph_document(
        ["ba", "dc", "db"], [(12, 2500001), (2, 500000), (1, 0)], 3000000
    ),
    "fractions": path([(Fraction(1, 3), Fraction(1, 10))] * 3, Fraction(1, 5)),
    "capacity 0": path([(5, 1), (9, 1), (4, 1)], 3, capacities={"b": 0}),
    "parallel edges under capacities": graph_document(
        ["ab"] * 3, [(5, 1), (9, 3), (4, 1)], 4, capacities={"a": 2, "b": 3}
    ),
    "40 digits": path([(HUGE, HUGE), (2 * HUGE + 1, 2 * HUGE + 1), (HUGE, HUGE)], 2 * HUGE),
}


@pytest.mark.parametrize("name", CORNERS)
def test_corner_cases_reach_every_method(name):
    document, gap = CORNERS[name], Fraction(1, 100)
    keeps_lagrangian_promise(document)
    keeps_eptas_promise(document, gap, literal=False)
    keeps_eptas_promise(document, gap, literal=True)
    keeps_ptas_promise(document, gap)
    keeps_fpt_promise(document, gap, None)
    keeps_certified_promise(document, 0)
    if name != "40 digits":
        keeps_milp_promise(document)
