"""The oracles against a loop over all subsets, and against the published hard cases."""

import json
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

from budgeted_verify.checker import Model
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES
from budgeted_verify.oracles import exhaustive, knapsack

HARD = Path(__file__).parents[2] / "hard-cases"


def all_solutions(model):
    elements = range(len(model.ids))
    subsets = (s for size in range(len(elements) + 1) for s in combinations(elements, size))
    return [
        s for s in subsets if sum(model.cost[e] for e in s) <= model.budget and model.is_feasible(s)
    ]


@pytest.mark.parametrize("structure", STRUCTURES)
def test_search_agrees_with_a_loop_over_all_subsets(structure):
    for seed in range(25):
        model = Model(generate(structure, seed % 10, seed))
        solutions = all_solutions(model)
        listed = exhaustive.feasible_sets(model, range(len(model.ids)), budget=model.budget)
        assert sorted(listed) == sorted(solutions)

        def profit(chosen, model=model):
            return sum(model.profit[e] for e in chosen)

        found = exhaustive.best_solution(model)
        assert tuple(found) in solutions
        assert profit(found) == max(map(profit, solutions))
        small = [s for s in solutions if len(s) <= 2]
        assert exhaustive.optimum(model, max_size=2).profit == max(map(profit, small))
        given = small[-1]
        extended = exhaustive.best_solution(model, given=given)
        assert profit(extended) == max(profit(s) for s in solutions if set(given) <= set(s))


@pytest.mark.parametrize(("name", "value"), json.loads((HARD / "optima.json").read_text()).items())
def test_hard_cases(name, value):
    assert exhaustive.optimum(json.loads((HARD / name).read_text())).profit == value


def test_dynamic_programming_agrees_with_search():
    for seed in range(60):
        document = generate("knapsack", seed % 16, seed)
        profit, selected = knapsack.optimum(document)
        assert profit == exhaustive.optimum(document).profit
        chosen = [e for e in document["elements"] if e["id"] in selected]
        assert sum(e["profit"] for e in chosen) == profit
        assert sum(e["cost"] for e in chosen) <= document["budget"]


def test_fractions_and_densities_that_floats_cannot_order():
    big = 10**40
    pairs = [(big + 1, big), (big + 2, big + 1), (Fraction(1, 3), 1)]
    elements = [{"id": str(i), "profit": p, "cost": c} for i, (p, c) in enumerate(pairs)]
    document = {**generate("knapsack", 0), "elements": elements, "budget": big + 1}
    assert exhaustive.optimum(document) == knapsack.optimum(document) == (big + 2, ["1"])


def test_oracles_give_up_at_their_limit_and_refuse_other_problems():
    document = generate("knapsack", 40, numbers="strongly-correlated", budget="loose")
    for oracle in (exhaustive, knapsack):
        with pytest.raises(exhaustive.TooLarge):
            oracle.optimum(document, step_limit=50)
    with pytest.raises(ValueError, match="plain knapsack"):
        knapsack.optimum(generate("general", 3))
