"""The tuned eliminations and searches, on larger inputs, against plain code and the checker."""

from random import Random

import pytest

from budgeted.constraints.elimination import Inverse
from budgeted.constraints.linear import LEAST_ARRAY_DIMENSION, Echelon, Linear
from budgeted.constraints.matroid import QueriedSet
from budgeted.constraints.transversal import Transversal
from budgeted_verify import checker

DIMENSION = LEAST_ARRAY_DIMENSION + 2


def vectors_of(rng, largest, density):
    """Half of them are combinations of others, so that large entries meet in circuits too."""
    drawn = [
        [rng.randint(-largest, largest) * (rng.random() < density) for _ in range(DIMENSION)]
        for _ in range(DIMENSION + 4)
    ]
    pairs = (rng.sample(drawn, 2) for _ in drawn)
    vectors = drawn + [[3 * a - b for a, b in zip(*pair, strict=True)] for pair in pairs]
    return rng.sample(vectors, len(vectors))


def assert_agree(tuned, plain, take, size):
    for element in range(size):
        fits = plain.can_add(element)
        assert tuned.can_add(element) == fits == take(element)
        if fits:
            tuned.add(element)
            plain.add(element)
        else:
            assert sorted(tuned.circuit(element)) == sorted(plain.circuit(element))


@pytest.mark.parametrize("prime", [2, 3, 101, 2**28 - 57, 2**31 - 1, 2**61 - 1, None])
@pytest.mark.parametrize("largest", [1, 9, 10**4, 10**9, 10**30])
def test_elimination_agrees_with_the_plain_one(prime, largest):
    for seed, density in enumerate([0.1, 0.2, 0.4, 1]):
        vectors = vectors_of(Random(seed), largest, density)
        matroid = Linear(prime, vectors)
        take = checker.linear(prime or "rational", [(vector, 1) for vector in vectors])()
        assert not isinstance(matroid.grow(), Echelon)
        assert_agree(matroid.grow(), Echelon(matroid), take, len(vectors))


def test_rational_elimination_leaves_64_bits_before_they_overflow():
    matroid = Linear(None, vectors_of(Random(0), 100, 1))
    grown = matroid.grow()
    assert isinstance(grown, Inverse) and grown.table.dtype == "int64"
    assert matroid.holding(matroid.basis(range(20))).table.dtype == object


@pytest.mark.parametrize("seed", range(30))
def test_the_transversal_search_agrees_with_a_library(seed):
    import networkx

    rng = Random(seed)
    neighbors = [rng.sample(range(14), rng.randint(0, 3)) for _ in range(30)]

    def is_independent(elements):
        graph = networkx.Graph((~e, slot) for e in elements for slot in neighbors[e])
        top = [~e for e in elements if neighbors[e]]
        return len(networkx.bipartite.maximum_matching(graph, top)) == 2 * len(elements)

    take = checker.transversal([list(map(str, slots)) for slots in neighbors])()
    assert_agree(Transversal(neighbors, range(14)).grow(), QueriedSet(is_independent), take, 30)
