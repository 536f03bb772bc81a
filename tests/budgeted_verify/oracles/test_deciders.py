"""The deciders against the definitions, written out as loops over all subsets."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
from scipy.optimize import linprog

from budgeted_verify.checker import Model
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES, document_of, matching_of
from budgeted_verify.oracles import axioms, exchange, exhaustive, polytope, replacements


def subsets(elements, largest=99):
    elements = list(elements)
    sizes = range(min(largest, len(elements)) + 1)
    return [list(s) for size in sizes for s in combinations(elements, size)]


def is_exchange_set(model, members, kept, q):
    return all(
        any(
            model.cost[b] <= model.cost[a] and model.is_feasible([*set(delta) - {a}, b])
            for b in set(kept) - set(delta)
        )
        for delta in subsets(range(len(model.ids)), q)
        if model.is_feasible(delta)
        for a in set(delta) & set(members) - set(kept)
    )


@pytest.mark.parametrize("structure", STRUCTURES)
def test_exchange_deciders_agree_with_definition_8(structure):
    verdicts = set()
    for seed in range(30):
        rng = Random(seed)
        model = Model(generate(structure, 9, seed, numbers="few-values"))
        members = sorted(rng.sample(range(9), 7), key=model.cost.__getitem__)
        kept, q = members[: rng.randint(2, 6)], rng.randint(1, 4)
        expected = is_exchange_set(model, members, kept, q)
        verdicts.add(expected)
        for decide in [exchange.by_search] + [exchange.by_milp] * (model.ends is not None):
            blocked = decide(model, members, kept, q)
            assert (blocked is None) == expected
            assert blocked is None or exchange.is_witness(model, kept, q, blocked)
    assert verdicts == {True, False}


@pytest.mark.parametrize("decide", [exchange.by_search, exchange.by_milp])
def test_figure_1_has_no_exchange_set_that_is_a_matching(decide):
    a, b, c, d = range(4)
    model = Model(document_of([(1, 1)] * 4, matching_of(["01", "03", "34", "41"]), 2))
    assert decide(model, [a, b], [a], 2) == (b, [b, d])
    assert decide(model, [a, b], [b], 2) == (a, [a, c])
    assert decide(model, [a, b], [a, b], 2) is None


def test_a_set_that_does_not_block_is_no_witness():
    model = Model(document_of([(1, 1)] * 4, matching_of(["01", "03", "34", "41"]), 2))
    assert exchange.is_witness(model, [0], 2, exchange.Blocked(1, [1, 3]))
    for q, delta in [(1, [1, 3]), (2, [1]), (3, [1, 2, 3]), (2, [3])]:
        assert not exchange.is_witness(model, [0], q, exchange.Blocked(1, delta))


def has_replacement(model, chosen, pool, heavy, epsilon, q):
    light, replaced = set(chosen) - heavy, set(chosen) & heavy

    def total(column, elements):
        return sum(column[e] for e in elements)

    return any(
        len(union := light | set(z)) <= q
        and model.is_feasible(list(union))
        and total(model.cost, z) <= total(model.cost, replaced)
        and total(model.profit, union) >= (1 - epsilon) * total(model.profit, chosen)
        for z in subsets(pool, len(replaced))
    )


def test_strict_representative_sets_agree_with_definitions_5_and_6():
    verdicts = []
    for seed in range(150):
        rng = Random(seed)
        model = Model(generate(STRUCTURES[seed % len(STRUCTURES)], 7, seed, budget="loose"))
        epsilon, q, usable = Fraction(rng.randint(1, 9), 20), rng.randint(1, 3), model.usable()
        optimum = int(exhaustive.optimum(model).profit)
        heavy = replacements.profitable(model, epsilon, optimum)
        pool = rng.sample(sorted(usable), max(0, len(usable) - 2))
        bounded = [s for s in subsets(usable, q) if model.is_feasible(s)]
        failing = [s for s in bounded if not has_replacement(model, s, pool, heavy, epsilon, q)]
        found = replacements.irreplaceable(model, pool, heavy, epsilon, q)
        assert found in ([sorted(s) for s in failing] or [None])
        verdicts.append((found is None, heavy <= set(pool)))
    assert {(True, False), (False, False)} <= set(verdicts)


def lagrangian_bound(model):
    """min over λ of λβ + max w(S): the best mixture of two feasible sets that fits the budget."""
    sets = exhaustive.feasible_sets(model, sorted(model.usable()))
    points = {(sum(model.cost[e] for e in s), sum(model.profit[e] for e in s)) for s in sets}
    fit = [(c, p) for c, p in points if c <= model.budget]
    mixed = (
        p + Fraction((q - p) * (model.budget - c), d - c)
        for c, p in fit
        for d, q in points
        if d > model.budget
    )
    return max([*mixed, *(p for _, p in fit)])


@pytest.mark.parametrize("structure", [s for s in STRUCTURES if not s.startswith("three")])
def test_the_full_lp_describes_the_hull_of_the_feasible_sets(structure):
    for seed in range(20):
        model = Model(generate(structure, 7, seed))
        elements = sorted(model.usable())
        rows = polytope.full_rows(model, elements)
        assert polytope.lp_optimum(model, elements, rows) == lagrangian_bound(model)


def test_a_triangle_needs_its_odd_set_row():
    model = Model(document_of([(2, 1)] * 3, matching_of(["ab", "bc", "ac"]), 9))
    assert polytope.lp_optimum(model, [0, 1, 2], polytope.degree_rows(model, [0, 1, 2])) == 3
    assert polytope.lp_optimum(model, [0, 1, 2], polytope.full_rows(model, [0, 1, 2])) == 2


def test_the_rational_simplex_agrees_with_highs_on_fractional_polytopes():
    for seed in range(15):
        model = Model(generate("three-dimensional", 9, seed, numbers="uncorrelated"))
        rows = polytope.full_rows(model, range(9))
        matrix = [model.cost, *([int(e in members) for e in range(9)] for members in rows)]
        peer = linprog([-p for p in model.profit], matrix, [model.budget, *rows.values()])
        assert float(polytope.lp_optimum(model, range(9), rows)) == pytest.approx(-peer.fun)


def test_the_axioms_are_decided_for_every_set_system_on_four_elements():
    """There are 68 matroids on four labelled elements (OEIS A058673)."""
    matroids = 0
    for table in range(1 << 16):

        def independent(chosen, table=table):
            return table >> sum(1 << e for e in chosen) & 1

        broken = axioms.broken_axiom(independent, range(4))
        if broken is None:
            matroids += 1
        elif broken.axiom == "empty":
            assert not independent([])
        elif broken.axiom == "hereditary":
            assert set(broken.smaller) < set(broken.larger)
            assert independent(broken.larger) and not independent(broken.smaller)
        else:
            _, smaller, larger = broken
            assert independent(smaller) and independent(larger) and len(smaller) < len(larger)
            assert not any(independent([*smaller, e]) for e in set(larger) - set(smaller))
    assert matroids == 68


def test_deciders_give_up_instead_of_running_for_ever():
    model = Model(generate("two-matroids", 60, 0, kind="graphic"))
    with pytest.raises(exhaustive.TooLarge):
        polytope.full_rows(model, range(60), exhaustive.Steps(10**6))
    with pytest.raises(exhaustive.TooLarge):
        axioms.broken_axiom(model.is_feasible, range(60), exhaustive.Steps(10**6))
