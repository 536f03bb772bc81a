"""Algorithms 3 to 5 and their generalisations, with the paper's figures."""

import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgeted.constraints.laminar import Laminar
from budgeted.scheme import matching_exchange
from budgeted.scheme.matching_exchange import exset_matching, greedy_matching
from budgeted.scheme.matroid_exchange import extend_chain
from budgeted.scheme.representatives import exchange_set
from budgeted.scheme.speedups import exchange_sets
from budgeted.scheme.speedups.exchange_sets import quick_exchange_set
from budgeted.scheme.speedups.first_fit import first_fit_rounds
from budgeted_verify.checker import Model
from budgeted_verify.generators import generate
from budgeted_verify.oracles.exhaustive import feasible_sets
from tests.strategies import graph_document, problem_of, seeded, subsets


def is_exchange_set(document, members, kept, q):
    """Definition 8, by trying every Δ."""
    model = Model(document)
    return all(
        any(
            b not in delta
            and model.cost[b] <= model.cost[a]
            and model.is_feasible([b, *(e for e in delta if e != a)])
            for b in kept
        )
        for delta in feasible_sets(model, model.usable(), q)
        for a in set(delta).intersection(members).difference(kept)
    )


def priced(edges, costs, **options):
    return graph_document(edges, [(1, cost) for cost in costs], sum(costs), **options)


@pytest.mark.parametrize("as_matroids", [False, True])
def test_figure_1_needs_both_edges_of_its_class(as_matroids):
    a, b = 0, 1
    document = priced(["01", "03", "43", "41"], [1] * 4, as_matroids=as_matroids)
    problem = problem_of(document)
    assert [x for x in subsets([a, b]) if is_exchange_set(document, [a, b], x, 2)] == [(a, b)]
    assert not problem.constraint.is_feasible([a, b])
    assert exchange_set(problem, [a, b], 2).elements == [a, b]


def test_figure_2_round_by_round(monkeypatch):
    blue = {"03": 1, "14": 1, "56": 2}
    red = {"13": 1, "24": 1}
    green = {"01": 1, "46": 2, "25": 3}
    costs = {**blue, **red, **green, "15": 3, "34": 4, "26": 4, "12": 5}
    problem, edges = problem_of(priced(list(costs), list(costs.values()))), list(costs)
    monkeypatch.setattr(matching_exchange, "round_count", lambda *_: 3)
    rounds = exset_matching(problem.constraint, problem.by_cost(problem.elements), q=1)
    assert [[edges[e] for e in found] for found in rounds] == [[*blue], [*red], [*green]]
    by_cost = problem.by_cost(problem.elements)
    assert first_fit_rounds(problem.constraint.graph, by_cost, 3, 3) == rounds


def test_extend_chain_has_a_branch_for_each_element_of_a_basis():
    a, b, c, d, e, f = range(6)
    first = Laminar.of("partition", 6, [[a, e, f], [b, c, d]], [1, 1])
    branches = dict(extend_chain(first, Laminar.uniform(6, 6), range(6), q=2))
    assert branches[frozenset()] == [a, b]
    assert branches[frozenset([a])] == [b, c]
    assert branches[frozenset([b])] == [a, e]
    assert set(map(frozenset, [[a, b], [a, c], [b, e]])) == {s for s in branches if len(s) == 2}


def test_greedy_matching_stops_at_its_limit():
    graph = problem_of(priced(["ab", "bc", "cd", "ef"], [1] * 4)).constraint.graph
    assert greedy_matching(graph, range(4), 2) == [0, 2]


@pytest.mark.parametrize(
    ("structure", "size"),
    [
        *[(name, 90) for name in ("general", "multigraph", "b-matching")],
        *[(name, 18) for name in ("knapsack", "one-matroid", "two-matroids", "three-matroids")],
        ("three-dimensional", 18),
    ],
)
def test_omitted_elements_can_be_exchanged(structure, size):
    omitted = 0
    for seed, q in enumerate([1, 2, 2, 2, 2] if size > 20 else [1, 2, 3] * 4):
        document = generate(structure, size, seed, numbers="uncorrelated", budget="loose")
        problem = problem_of(document)
        members = [e for e in problem.elements if e % 10]
        kept = exchange_set(problem, members, q).elements
        assert set(kept) <= set(members) and is_exchange_set(document, members, kept, q)
        omitted += len(members) - len(kept) if q > 1 else 0
    assert omitted


def test_parallel_edges_would_crowd_out_the_only_exchange():
    document = priced([*["xv"] * 30, "xy", "vw"], [*[1] * 30, 2, 1])
    problem, members = problem_of(document), range(31)
    assert exchange_set(problem, members, 5).elements == [0, 30]
    assert is_exchange_set(document, members, [0, 30], 5)
    graph, rounds = problem.constraint.graph, matching_exchange.round_count(5, 1)
    as_written = [e for i in range(rounds) for e in greedy_matching(graph, members[i:], 15)]
    assert not is_exchange_set(document, members, as_written, 5)


def test_a_bundle_keeps_as_many_edges_as_its_ends_can_hold():
    problem = problem_of(priced(["uv"] * 5, [5, 4, 3, 2, 1], capacities={"u": 3, "v": 4}))
    assert exchange_set(problem, range(5), 9).elements == [2, 3, 4]
    assert exchange_set(problem, range(5), 2).elements == [3, 4]


@given(seeded(["general", "multigraph", "triangles", "b-matching"], 0, 150), st.integers(1, 3))
def test_one_pass_gives_the_same_set(document, q):
    problem = problem_of(document)
    arguments = problem, problem.elements, q
    plain = exchange_set(*arguments)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exchange_sets, "LARGE_CLASS", 0)
        assert quick_exchange_set(*arguments) == plain


def test_a_chain_may_be_deeper_than_the_recursion_limit():
    size = sys.getrecursionlimit() + 10
    branches = extend_chain(
        Laminar.uniform(size, size), Laminar.uniform(size, 1), range(size), size
    )
    assert max(len(branch) for branch, _ in branches) == size


def test_past_the_branch_limit_the_whole_class_is_kept_and_that_is_recorded(monkeypatch):
    monkeypatch.setattr(exchange_sets, "BRANCH_LIMIT", 4)
    document = generate("assignment", 60, 1, numbers="uncorrelated", budget="loose")
    problem = problem_of(document)
    full, cut = (f(problem, problem.elements, 3) for f in (exchange_set, quick_exchange_set))
    assert not full.fell_back and len(full.elements) < len(problem.elements) and full.branches > 5
    assert cut.fell_back and cut.elements == list(problem.elements) and cut.branches == 5
