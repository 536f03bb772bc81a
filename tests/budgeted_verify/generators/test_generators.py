"""Each family is valid, reproducible, and has the feature that it is named for."""

import json
import os
import subprocess
import sys
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from budgeted.errors import InputError
from budgeted.formats.documents.document import from_document
from budgeted_verify.checker import Model
from budgeted_verify.generators import FAMILIES, generate, planted
from budgeted_verify.generators.matroids import MATROIDS
from budgeted_verify.generators.numbers import NUMBERS
from budgeted_verify.generators.random_instances import STRUCTURES
from budgeted_verify.oracles import axioms, exchange, exhaustive, polytope


@pytest.mark.parametrize("family", FAMILIES)
def test_both_readers_accept_every_size(family):
    for size in (0, 1, 2, 3, 5, 8, 20, 90):
        document = json.loads(json.dumps(generate(family, size, size)))
        assert Model(document).ids == list(from_document(document).ids)
        assert family not in STRUCTURES or len(document["elements"]) == size


def test_instances_depend_on_the_seed_and_not_on_hashing():
    code = (
        "import json; from budgeted_verify.generators import *; "
        "print(json.dumps([generate(family, 30, 7) for family in FAMILIES]))"
    )
    here = [generate(family, 30, 7) for family in FAMILIES]
    environment = {**os.environ, "PYTHONHASHSEED": "12345"}
    there = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert json.loads(there) == here
    assert all(generate(family, 30, 7) != generate(family, 30, 8) for family in FAMILIES)


@pytest.mark.parametrize("numbers", NUMBERS)
@pytest.mark.parametrize("largest", [1, 7, 10**30])
def test_numbers_respect_the_largest(numbers, largest):
    model = Model(generate("knapsack", 40, numbers=numbers, largest=largest))
    assert min(model.profit + model.cost) >= 0
    assert max(model.profit + model.cost) <= largest


def test_profits_follow_costs_as_the_family_says():
    def differences(numbers):
        model = Model(generate("knapsack", 200, numbers=numbers))
        return {p - c for p, c in zip(model.profit, model.cost, strict=True)}

    assert differences("subset-sum") == {0}
    assert differences("strongly-correlated") == {100}
    assert 50 < max(map(abs, differences("weakly-correlated"))) <= 100
    assert max(differences("uncorrelated")) > 500
    costs = Model(generate("knapsack", 200, numbers="near-ties")).cost
    assert all(cost >= 10**11 and cost % 10**11 <= 30 for cost in costs)


def test_a_tight_budget_admits_few_of_the_elements_that_a_loose_one_does():
    for seed in range(5):
        tight, loose = (generate("knapsack", 60, seed, budget=b) for b in ("tight", "loose"))
        assert 0 < 10 * tight["budget"] < loose["budget"] < sum(Model(loose).cost)


def test_graphs_have_their_structure():
    def graph(family):
        return nx.MultiGraph(Model(generate(family, 90, 1)).ends)

    assert nx.is_bipartite(graph("bipartite")) and not nx.is_bipartite(graph("general"))
    assert nx.Graph(graph("general")).number_of_edges() == 90
    assert nx.Graph(graph("multigraph")).number_of_edges() < 80
    assert sum(nx.triangles(nx.Graph(graph("triangles"))).values()) >= 90
    assert set(generate("b-matching", 2000)["constraint"]["capacities"].values()) == {0, 1, 2, 3}


@pytest.mark.parametrize("kind", MATROIDS)
def test_every_kind_is_a_matroid(kind):
    for seed in range(6):
        model = Model(generate("one-matroid", 9, seed, kind=kind))
        assert axioms.broken_axiom(model.is_feasible, range(9)) is None


def test_some_matroids_break_ingletons_inequality_and_so_have_no_representation():
    def breaks(model):
        def rank(*pairs):
            return sum(map(model.matroids[0](), [e for pair in pairs for e in pair]))

        planes = [set(s) for s in combinations(range(8), 4) if rank(s) == 3]
        lines = {tuple(sorted(p & q)) for p, q in combinations(planes, 2) if len(p & q) == 2}
        return len(lines) == 4 and any(
            rank(a) + rank(b) + rank(a, b, c) + rank(a, b, d) + rank(c, d)
            > rank(a, b) + rank(a, c) + rank(a, d) + rank(b, c) + rank(b, d)
            for a, b in combinations(lines, 2)
            for c, d in [lines - {a, b}]
        )

    assert any(breaks(Model(generate("one-matroid", 8, s, kind="bases"))) for s in range(10))


@pytest.mark.parametrize(
    ("plan", "problem", "blocked"),
    [
        (lambda rng: planted.star(rng, 3), "matching", 4),
        (lambda rng: planted.hubs(rng, 2), "matching", 26),
        (lambda rng: planted.bundle(rng, 2), "matching", 12),
        (lambda rng: planted.chain(rng, 4), "matroids", 3),
        (lambda rng: planted.chain(rng, 3, sides=3), "matroids", 4),
    ],
)
def test_blockers_defeat_the_cheapest_elements_of_the_class(plan, problem, blocked):
    for seed in range(5):
        rng = Random(seed)
        made = plan(rng)
        model = Model(planted.realise(rng, made, problem, shuffle=False))
        members = [e for e, p in enumerate(model.profit) if p == planted.CLASS_PROFIT]
        q = model.budget // max(model.cost)
        assert exchange.by_search(model, members, members[:blocked], q) is not None


def test_the_alternating_cycle_has_a_fractional_lp_optimum_far_above_the_light_matching():
    for seed in range(5):
        model = Model(generate("alternating-cycle", 12, seed))
        bound = polytope.lp_optimum(model, range(12), polytope.degree_rows(model, range(12)))
        light = sum(p for p, c in zip(model.profit, model.cost, strict=True) if c < 100)
        assert bound == 6 * 1000 + model.budget
        assert bound - light > max(model.profit)


def test_class_borders_has_profits_exactly_on_borders():
    model = Model(generate("class-borders", 30))
    alpha = exhaustive.optimum(model).profit
    assert alpha == model.budget
    assert {p / (2 * alpha) for p in model.profit} & {Fraction(9, 10) ** r for r in range(40)}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"family": "wheel"}, 'family is "wheel"; give one of bipartite'),
        ({"family": "general", "size": -1}, "size of 0 or more"),
        ({"family": "general", "kind": "graphic"}, "draws no matroid"),
        ({"family": "general", "problem": "matroids"}, "already fixes the problem"),
        ({"family": "star", "numbers": "subset-sum"}, "plants its own numbers"),
        ({"family": "star", "problem": "matroids"}, "poses only these problems"),
    ],
)
def test_bad_arguments_are_explained(arguments, message):
    with pytest.raises(InputError, match=message):
        generate(**arguments)
