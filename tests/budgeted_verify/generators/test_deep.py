"""The deep suite meets every kind of case early, and its families set the traps that they name."""

import struct
from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import budgeted
from budgeted_verify import Domain, optima, shapes
from budgeted_verify.generators.deep import DEEP_COUNT, deep_case, outline
from budgeted_verify.generators.deep.building import instance_of
from budgeted_verify.generators.deep.families import GRAPH_FAMILIES, KNAPSACK_FAMILIES
from budgeted_verify.generators.deep.sequels import sequel, sequels_of

MATCHING = Domain("matching", no_budget=True).deepened()
KNAPSACK = Domain("knapsack").deepened()


def samples(name, size, count=12):
    is_graph = any(family.name == name for family in GRAPH_FAMILIES)
    (family,) = [f for f in (*GRAPH_FAMILIES, *KNAPSACK_FAMILIES) if f.name == name]
    domain = MATCHING if is_graph else KNAPSACK
    return [instance_of(Random(seed), family, size, domain) for seed in range(count)]


def best(document):
    return set(budgeted.solve(budgeted.from_document(document)).selected)


def worth(document, ids):
    return sum(element["profit"] for element in document["elements"] if element["id"] in ids)


def loses(document, rounded):
    """Whether an exact solver that sees these profits in place of the true ones goes wrong."""
    elements = [{**e, "profit": rounded(e["profit"])} for e in document["elements"]]
    return worth(document, best({**document, "elements": elements})) < worth(
        document, best(document)
    )


def by_ratio(document):
    return sorted(document["elements"], key=lambda e: -Fraction(e["profit"], e["cost"]))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("domain", "families"), [(MATCHING, GRAPH_FAMILIES), (KNAPSACK, KNAPSACK_FAMILIES)]
)
def test_cheap_and_varied_cases_come_first(domain, families, seed):
    outlines = [outline(seed, index, domain) for index in range(DEEP_COUNT)]
    assert {o.family for o in outlines[:40]} == {"standard", *(f.name for f in families)}
    assert max(o.size for o in outlines[:30]) <= 16 and any(o.size == 0 for o in outlines[:40])
    assert {o.sequel for o in outlines[:150]} == {None, *sequels_of(domain)}
    assert max(o.size for o in outlines[:250]) > 1100
    sizes = Counter(o.size for o in outlines)
    assert max(sizes) == 5000
    assert all(sizes[n + d] for n in (32, 64, 100, 128, 256) for d in (-1, 0, 1))
    for family in families:
        reached = max(o.size for o in outlines[:800] if o.family == family.name)
        assert reached > min(family.largest / 4, 1100)


def test_a_case_depends_on_its_seed_and_number_alone():
    forwards = [deep_case(1, index, KNAPSACK) for index in range(60)]
    assert forwards[::-1] == [deep_case(1, index, KNAPSACK) for index in reversed(range(60))]
    assert sum(case != deep_case(2, i, KNAPSACK) for i, case in enumerate(forwards)) > 55


def test_only_problems_with_a_polynomial_algorithm_say_so():
    assert outline(0, 0, MATCHING).is_polynomial
    hard = (KNAPSACK, Domain("matching"), Domain("matroids", matroids=3, no_budget=True))
    assert not any(outline(0, 0, domain).is_polynomial for domain in hard)


@pytest.mark.parametrize("problem", ["b-matching", "matroids", "spanning-tree", "multi-knapsack"])
def test_a_permuted_or_relabelled_instance_has_the_same_optimum(problem):
    domain = Domain(problem, 9, 9)
    for index in range(0, 50, 5):
        document = deep_case(0, index, domain).document
        for name in ("permuted", "relabelled"):
            again = sequel(Random(index), name, document, domain)
            assert again != document
            assert optima.optimum(again).profit == optima.optimum(document).profit


@pytest.mark.parametrize(
    "name", ["scaled", "other-budget", "one-profit", "traded-profits", "traded-costs", "rewired"]
)
def test_a_cached_answer_is_often_wrong_for_a_sequel(name):
    domain, changed = Domain("matching", 12, 12, 10**6), 0
    for index in range(0, 200, 5):
        document = deep_case(0, index, domain).document
        again = sequel(Random(index), name, document, domain)
        changed += optima.optimum(again).profit != optima.optimum(document).profit
    assert changed >= 5


def test_the_optimum_differs_from_greedy_far_from_where_it_stops():
    far = Counter()
    for document in samples("far-from-greedy", 100, 20):
        order, chosen = [e["id"] for e in by_ratio(document)], best(document)
        far.update(poor=order[-1] in chosen, good=order[0] not in chosen)
    assert far["poor"] >= 5 and far["good"] >= 5


def test_many_items_must_be_swapped():
    def left_out(document):
        chosen, order = best(document), by_ratio(document)
        return sum(e["id"] in chosen for e in order[len(order) // 2 :])

    assert max(map(left_out, samples("many-swaps", 200))) > 30


def test_the_heavier_edges_of_a_long_path_lose_by_one():
    margins = []
    for document in samples("alternating-path", 201):
        profits = sorted(element["profit"] for element in document["elements"])
        margins.append(worth(document, best(document)) - sum(profits[101:]))
    assert 1 in margins


@pytest.mark.parametrize(
    "name", ["near-ties", "photo-finish", "outliers", "twin-items", "close-ratios"]
)
def test_rounding_profits_loses_the_optimum(name):
    documents = samples(name, 24, 30)
    assert any(loses(d, lambda p: int(float(p))) for d in documents) or name == "outliers"
    assert any(loses(d, lambda p: int(*struct.unpack("f", struct.pack("f", p)))) for d in documents)


@pytest.mark.parametrize("bits", [31, 53, 63])
@pytest.mark.parametrize("name", ["word-sums", "large-profits"])
def test_an_optimum_overflows_a_word_that_holds_each_profit(name, bits):
    near = [d for d in samples(name, 30, 200) if max(e["profit"] for e in d["elements"]) < 2**bits]
    near = [d for d in near if sum(e["profit"] for e in d["elements"]) >> bits in range(1, 16)]
    assert any(worth(d, best(d)) >> bits == 1 for d in near)


def test_graphs_pass_the_sizes_of_fixed_buffers():
    graphs = [d["constraint"]["edges"] for d in samples("hubs", 4300, 8)]
    assert max(len(shapes.vertices(edges)) for edges in graphs) > 2048
    assert max(Counter(v for ends in graphs[0].values() for v in ends).values()) > 128
