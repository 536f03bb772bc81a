"""Each kind's fast paths, and the minors, against the judge's own independence tests."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import budgeted
from budgeted.constraints.linear import is_prime
from budgeted.constraints.matroid import Oracle
from budgeted_verify.checker import Model
from budgeted_verify.generators.strategies import instances
from tests.strategies import EVERY_KIND, matchings, subsets


def drawn(data, kind):
    document = data.draw(instances("matroids", matroids=1, kinds=[kind], max_elements=6))
    (matroid,) = budgeted.from_document(document).problem.constraint.matroids
    return matroid, Model(document).is_feasible, range(len(document["elements"]))


def assert_is(matroid, is_independent, elements):
    for subset in subsets(elements):
        assert matroid.is_independent(subset) == is_independent(subset)
        if not is_independent(subset):
            continue
        grown = matroid.holding(subset)
        for e in set(elements) - set(subset):
            assert grown.can_add(e) == is_independent([*subset, e])
            if not grown.can_add(e):
                swaps = [x for x in subset if is_independent([*set(subset) - {x}, e])]
                assert sorted(grown.circuit(e)) == swaps
    assert matroid.without_loops(elements) == [e for e in elements if is_independent([e])]
    assert matroid.rank(elements) == max(map(len, filter(is_independent, subsets(elements))))


@pytest.mark.parametrize("kind", EVERY_KIND)
@settings(max_examples=25)
@given(data=st.data())
def test_independence_circuits_and_rank(kind, data):
    assert_is(*drawn(data, kind))


@pytest.mark.parametrize("kind", EVERY_KIND)
@settings(max_examples=25)
@given(data=st.data(), limit=st.integers(0, 3))
def test_minors_follow_definition_3(kind, data, limit):
    matroid, is_independent, elements = drawn(data, kind)
    taken = set(data.draw(st.sampled_from(list(filter(is_independent, subsets(elements, 2))))))
    ground = {e for e in elements if data.draw(st.integers(0, 4))}

    def thinned(subset):
        return taken.isdisjoint(subset) and is_independent([*taken, *subset])

    assert_is(matroid.thin(taken), thinned, elements)
    assert_is(
        matroid.thin(taken).restrict(ground).truncate(limit),
        lambda subset: thinned(subset) and set(subset) <= ground and len(subset) <= limit,
        elements,
    )


@given(matchings(max_elements=6), st.data())
def test_thinning_a_matching_lowers_capacities(document, data):
    matching, model = budgeted.from_document(document).problem.constraint, Model(document)
    edges = range(len(model.ids))
    taken = data.draw(st.sampled_from(list(filter(model.is_feasible, subsets(edges)))))
    for subset in subsets([e for e in edges if e not in taken]):
        assert matching.thin(taken).is_feasible(subset) == model.is_feasible([*taken, *subset])


def test_an_oracle_finds_a_short_circuit_in_few_calls_and_remembers_them():
    oracle = Oracle(lambda chosen: not {300, 1024} <= chosen, range(1025))
    grown = oracle.holding(range(1024))
    assert grown.circuit(1024) == [300]
    calls = oracle.calls
    assert calls <= 21
    assert grown.circuit(1024) == [300] and oracle.calls == calls


def test_primality_is_exact():
    assert [n for n in range(200) if is_prime(n)] == [
        n for n in range(2, 200) if all(n % d for d in range(2, n))
    ]
    assert is_prime(2**61 - 1)
    assert not is_prime(3_215_031_751)  # passes Miller–Rabin for 2, 3, 5 and 7
