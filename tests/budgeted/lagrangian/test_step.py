"""The multiplier, patching and the gasoline lemma, each held to its own statement."""

from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import budgeted
from budgeted.constraints.heaviest.oracle import heaviest
from budgeted.lagrangian import multiplier
from budgeted.lagrangian.gasoline import gasoline, gasoline_start
from budgeted.lagrangian.multiplier import estimate_multiplier, optimal_multiplier
from budgeted.lagrangian.patching import make_adjacent
from budgeted.lagrangian.step import non_profitable_solver, two_approximation
from budgeted.lagrangian.weights import weights
from budgeted.relaxation.lp import LinearProgram
from budgeted_verify.checker import Model
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import document_of
from tests.strategies import (
    TRACTABLE,
    binary_matroids,
    graph_document,
    problem_of,
    subsets,
    tractable,
)

ESTIMATES = st.none() | st.sampled_from([0, Fraction(1, 10**50), 1, Fraction(7, 3), 10**50])


def polytope_optimum(problem, model):
    """With one extra row, the LP's optimum mixes at most two feasible sets."""
    feasible = filter(model.is_feasible, subsets(problem.elements))
    best = {}
    for subset in feasible:
        cost = problem.cost_of(subset)
        best[cost] = max(best.get(cost, 0), problem.profit_of(subset))
    within = [(c, p) for c, p in best.items() if c <= problem.budget]
    beyond = [(c, p) for c, p in best.items() if c > problem.budget]
    mixes = (
        p + Fraction((q - p) * (problem.budget - c), d - c)
        for (c, p), (d, q) in product(within, beyond)
    )
    return max([*(p for _, p in within), *mixes])


@given(tractable().filter(lambda document: len(document["elements"]) <= 9), ESTIMATES)
def test_the_bound_is_the_lp_optimum_whatever_the_estimate(document, estimate):
    problem = problem_of(document)
    bracket = optimal_multiplier(problem, None if estimate is None else Fraction(estimate))
    assert bracket.bound == polytope_optimum(problem, Model(document))
    assert problem.is_solution(bracket.within)
    assert bracket.beyond is None or problem.cost_of(bracket.beyond) > problem.budget


def tied(structure, seed):
    """Profits near twice the costs make many sets heaviest at once, so that X and Y differ much."""
    rng = Random(seed)
    document = generate(structure, 28, seed, numbers="uncorrelated", largest=9, budget="loose")
    prices = {}
    edges = document["constraint"].get("edges", {})
    for element in document["elements"]:
        ends = edges.get(element["id"], ["any"])
        bonus = sum(prices.setdefault(end, rng.randint(1, 3)) for end in ends)
        element["profit"] = 2 * element["cost"] + bonus * (seed % 4 > 0) + (rng.random() < 0.1)
    problem = problem_of(document)
    either_side = (weights(problem, 2 + Fraction(step, 1000)) for step in (-1, 1))
    costs = [problem.cost_of(heaviest(problem.constraint, weight)) for weight in either_side]
    return {**document, "budget": sum(costs) // 2}


def checked_patching(document):
    """Hold patching and the gasoline step to their statements; give the length of the cycle."""
    problem, model = problem_of(document), Model(document)
    bracket = optimal_multiplier(problem)
    if bracket.beyond is None:
        return 0
    weight = weights(problem, bracket.multiplier)
    adjacent = make_adjacent(problem, bracket.within, bracket.beyond, weight)
    pairs = adjacent.pairs
    for start in range(len(pairs)):
        current = set(adjacent.within)
        for x, y in pairs[start:] + pairs[:start]:
            current.discard(x)
            assert model.is_feasible(sorted(current))
            current |= {y} - {None}
    assert model.is_feasible(sorted(current))
    assert problem.cost_of(adjacent.within) <= problem.budget < problem.cost_of(current)
    ends = bracket.within, adjacent.within, current
    assert len({sum(weight[e] for e in end) for end in ends}) == 1
    chosen = gasoline(problem, adjacent, weight)
    assert model.is_feasible(chosen) and problem.cost_of(chosen) <= problem.budget
    richest = max(problem.profit[y] for _, y in pairs if y is not None)
    assert problem.profit_of(chosen) >= bracket.bound - richest
    return len(pairs)


@pytest.mark.parametrize("structure", TRACTABLE)
def test_patching_ends_at_one_cycle_that_can_be_entered_anywhere(structure):
    longest = max(checked_patching(tied(structure, seed)) for seed in range(60))
    assert longest >= (1 if structure in ("knapsack", "one-matroid") else 2)


@pytest.mark.parametrize("count", [1, 2])
def test_patching_where_circuits_are_long_and_exchanges_cancel(count):
    """Cheap and dear elements tie at λ = 1, at two levels of weight."""
    patched = 0
    for seed in range(100):
        rng = Random(seed)
        costs = [rng.choice((0, 1)) for _ in range(30)]
        pairs = [(cost + rng.choice((5, 5, 6)), cost) for cost in costs]
        document = document_of(pairs, binary_matroids(rng, count, 30, 10, 4), 5)
        patched += checked_patching(document) > 0
    assert patched > 30


@given(st.lists(st.integers(-9, 9), max_size=9))
def test_no_partial_sum_is_negative_from_the_gasoline_start(gains):
    gains = [*gains, -sum(gains)]
    start = gasoline_start(gains)
    assert min(accumulate(gains[start:] + gains[:start])) == 0


@pytest.mark.parametrize("as_matroids", [False, True])
def test_a_long_cycle_is_cut_in_the_middle(as_matroids):
    """X earns 200 and Y breaks the budget; half of each comes within one edge of z* = 250."""
    edges = [(f"l{i}", f"r{(i + step) % 20}") for step in (0, 1) for i in range(20)]
    document = graph_document(edges, [(10, 0)] * 20 + [(15, 1)] * 20, 10, as_matroids=as_matroids)
    problem = problem_of(document)
    step = non_profitable_solver(problem)
    assert (step.bracket.multiplier, step.bracket.bound) == (5, 250)
    assert len(step.adjacent.pairs) == 20
    assert problem.profit_of(step.chosen) == 240


@pytest.mark.parametrize("turn", [0, 5, 10, 15])
def test_the_walk_starts_where_the_cycle_gains(turn):
    """Ten swaps in a row lose 3 each at λ* = 5, and the other ten gain 3 each."""
    edges = [(f"l{i}", f"r{(i + step) % 20}") for step in (0, 1) for i in range(20)]
    gains = [3 if (i + turn) % 20 < 10 else -3 for i in range(20)]
    document = graph_document(edges, [(100, 0)] * 20 + [(105 + g, 1) for g in gains], 10)
    problem, weight = problem_of(document), dict(enumerate([100] * 20 + [100 + g for g in gains]))
    adjacent = make_adjacent(problem, list(range(20)), list(range(20, 40)), weight)
    assert problem.profit_of(gasoline(problem, adjacent, weight)) == 2000 + 10 * 8 - 100


def test_the_two_approximation_needs_the_best_single_element():
    found = two_approximation(problem_of(graph_document(["ab", "cd"], [(2, 1), (100, 100)], 100)))
    assert (found.step.chosen, found.chosen, found.alpha) == ([0], [1], 100)


def test_the_lp_estimate_saves_oracle_calls(monkeypatch):
    problem = problem_of(generate("bipartite", 400, 1, numbers="uncorrelated", budget="tight"))
    calls, oracle = [], multiplier.heaviest
    monkeypatch.setattr(multiplier, "heaviest", lambda *a: calls.append(a) or oracle(*a))
    estimate = estimate_multiplier(problem)
    guided, guided_calls = optimal_multiplier(problem, estimate), len(calls)
    blind = optimal_multiplier(problem)
    assert estimate == pytest.approx(blind.multiplier) and guided.bound == blind.bound
    assert guided_calls == 3 < len(calls) - guided_calls


def test_profits_equal_to_costs_never_hand_the_oracle_the_whole_graph(monkeypatch):
    problem = problem_of(generate("general", 300, 1, numbers="subset-sum", budget="tight"))
    weighed, oracle = [], multiplier.heaviest
    monkeypatch.setattr(
        multiplier, "heaviest", lambda c, w: weighed.extend(w.values()) or oracle(c, w)
    )
    assert non_profitable_solver(problem).bracket.bound == problem.budget
    assert max(weighed) == 0


@pytest.mark.parametrize("options", [{"method": "lagrangian"}, {"epsilon": Fraction(1, 200)}])
@pytest.mark.parametrize("structure", ["triangles", "two-matroids"])
def test_a_failure_of_highs_changes_no_guarantee(monkeypatch, structure, options):
    kind = "graphic" if structure == "two-matroids" else None
    document = generate(structure, 50, 3, numbers="weakly-correlated", budget="loose", kind=kind)
    instance = budgeted.from_document(document)
    healthy, failures = budgeted.solve(instance, **options), []
    monkeypatch.setattr(LinearProgram, "solve", lambda *_: failures.append(1))
    result = budgeted.solve(instance, **options)
    assert failures and result.guarantee == healthy.guarantee
    assert result.upper_bound == healthy.upper_bound
    assert result.profit >= result.guarantee * healthy.profit


def test_functions_that_are_not_matroids_end_in_an_answer_or_an_input_error():
    """Never a hang, nor an exception from deep inside."""
    answered = 0
    for seed in range(150):
        rng = Random(seed)

        def arbitrary(chosen, seed=seed):
            return len(chosen) < 2 or Random(f"{seed} {sorted(chosen)}").random() < 0.6

        pairs = [(rng.randint(1, 5), rng.randint(1, 5)) for _ in range(8)]
        matroids = [arbitrary, lambda chosen, seed=seed: arbitrary(chosen, -seed)][seed % 3 // 2 :]
        document = document_of(pairs, {"type": "matroids", "matroids": matroids}, 9)
        with suppress(budgeted.InputError):
            result = budgeted.solve(budgeted.from_document(document), epsilon=0.05, time_limit=20)
            assert result.status != "stopped"
            assert all(matroid(frozenset(result.selected)) for matroid in matroids)
            answered += 1
    assert 0 < answered < 150
