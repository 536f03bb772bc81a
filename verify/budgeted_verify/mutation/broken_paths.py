"""Mutants of the fast paths, the fallbacks and the results: one for each claim about the code."""

from dataclasses import replace
from heapq import heappush
from typing import Any

from budgeted.milp.formulations import Formulation, Row
from budgeted.model.problem import Problem
from budgeted.scheme.representatives import ExchangeSet
from budgeted.scheme.speedups.default_mode import quick_rep_set
from budgeted_verify.harness.replacing import Stage, replaced, thresholds
from budgeted_verify.mutation.mutant import Mutant


def _part_so_far(real: Stage, *arguments: Any) -> ExchangeSet:
    parts: list[ExchangeSet] = []

    def remember(union: Stage, *branches: Any) -> ExchangeSet:
        parts.append(union(*branches))
        return parts[-1]

    with replaced("scheme.representatives:union", remember):
        found: ExchangeSet = real(*arguments)
    return replace(found, elements=parts[-1].elements) if found.fell_back else found


def _arcs_uncounted(real: Stage, *arguments: Any) -> Any:
    def push(queue: list[Any], entry: tuple[int, ...]) -> None:
        heappush(queue, (entry[0], 0, *entry[2:]))

    with thresholds({"constraints.heaviest.intersections:heappush": push}):
        return real(*arguments)


def _wide_cover(real: Stage, row: Row, *rest: Any) -> Row:
    cut: Row = real(row, *rest)
    return cut._replace(
        terms=list(({i: 1 for i, a in row.terms if a > 0} | dict(cut.terms)).items())
    )


def _largest_first(real: Stage, vertices: int, links: Any) -> Any:
    bonus = sum(weight for _, _, weight in links)
    return real(vertices, [(u, v, weight + bonus) for u, v, weight in links])


def _strict(problem: Problem) -> Problem:
    return replace(problem, budget=max(0, problem.budget - 1))


def _short_flow(real: Stage, model: Formulation, matroid: object) -> None:
    real(model, matroid)
    for r, row in enumerate(model.rows):
        model.rows[r] = row._replace(terms=[(i, a + (a < -1)) for i, a in row.terms])


def _one_less(estimate: Any) -> Any:
    return estimate._replace(bound=estimate.bound - 1)


MUTANTS = (
    Mutant(
        "bound-too-low",
        "Each upper bound of a run loses a tenth, but stays above the best profit.",
        "model.incumbent:Incumbent.tighten",
        lambda real, best, bound: real(best, min(bound, max(best.profit, bound * 9 // 10))),
        "results",
    ),
    Mutant(
        "stopped-bound-too-low",
        "A stopped run's knapsack bound is for half the budget.",
        "lagrangian.weights:knapsack_bound",
        lambda real, problem, order: real(replace(problem, budget=problem.budget // 2), order),
        "stopped-runs",
    ),
    Mutant(
        "five-q-rounds",
        "ExSet-Matching runs 5q rounds: enough, but not the paper's 6q.",
        "scheme.matching_exchange:round_count",
        lambda _, q, thickness: 5 * q * thickness,
        "paper-steps",
    ),
    Mutant(
        "literal-takes-shortcuts",
        "The literal mode builds R as the default mode does.",
        "scheme.representatives:literal_rep_set",
        lambda _, *arguments: quick_rep_set(*arguments),
        "literal-mode",
    ),
    Mutant(
        "first-fit-stops-early",
        "First fit fills one round too few.",
        "scheme.speedups.first_fit:first_fit_rounds",
        lambda real, graph, edges, count, size: real(graph, edges, max(1, count - 1), size),
        "first-fit",
    ),
    Mutant(
        "fallback-keeps-part",
        "Past the branch limit, X is the part built so far.",
        "scheme.speedups.exchange_sets:quick_exchange_set",
        _part_so_far,
        "branch-limit",
    ),
    Mutant(
        "half-the-families",
        "The pruned search never drops the element that it branches on.",
        "scheme.speedups.pruning:Pruning._split",
        lambda real, *arguments: real(*arguments)[1:],
        "skipped-families",
    ),
    Mutant(
        "slack-one-more",
        "Pruning gives away one unit more than 2εα.",
        "scheme.speedups.default_mode:slack",
        lambda real, *arguments: real(*arguments) + 1,
        "skipping-rules",
    ),
    Mutant(
        "knapsack-budget-strict",
        "The pruned search's knapsack bound may not fill the budget.",
        "scheme.speedups.shortcuts:rounded_knapsack_bound",
        lambda real, problem, *rest: real(_strict(problem), *rest),
        "shortcuts",
    ),
    Mutant(
        "lp-bound-one-less",
        "A relaxation's bound is one unit too low.",
        "relaxation.estimates:Relaxation.solve",
        lambda real, *arguments, **options: _one_less(real(*arguments, **options)),
        "lp-bounds",
    ),
    Mutant(
        "closure-too-wide",
        "A rank cut takes in elements that its set does not span.",
        "constraints.polytopes.rank_cuts:closure",
        lambda _, matroid, independent, among: sorted({*independent, *among}),
        "lp-rows",
    ),
    Mutant(
        "multiplier-budget-strict",
        "The search for λ* takes a budget that is filled exactly for a broken one.",
        "lagrangian.multiplier:optimal_multiplier",
        lambda real, problem, *rest: real(_strict(problem), *rest),
        "multiplier",
    ),
    Mutant(
        "walk-stops-early",
        "The gasoline walk stops at a swap that fills the budget exactly.",
        "lagrangian.gasoline:gasoline",
        lambda real, problem, *rest: real(_strict(problem), *rest),
        "patching-ties",
    ),
    Mutant(
        "largest-matching-first",
        "For huge weights the oracle finds the heaviest of the largest matchings.",
        "constraints.heaviest.blossom:_by_networkx",
        _largest_first,
        "heaviest-matching",
    ),
    Mutant(
        "no-fewest-arcs",
        "Weighted intersection takes any shortest path, whatever its arcs.",
        "constraints.heaviest.intersections:heaviest_common_set",
        _arcs_uncounted,
        "heaviest-intersection",
    ),
    Mutant(
        "int64-overflow",
        "Long vectors are always reduced in 64 bits.",
        "constraints.elimination:VectorArray.fits",
        lambda real, matrix, largest: matrix.reach < 2**62 or real(matrix, largest),
        "growing-sets",
    ),
    Mutant(
        "usable-strict",
        "An element that costs exactly the budget is not usable.",
        "model.problem:Problem.usable",
        lambda real, problem: replace(real(_strict(problem)), budget=problem.budget),
        "solutions",
    ),
    Mutant(
        "size-bound-strict",
        "ν leaves out the solutions that cost exactly the budget.",
        "scheme.parameters:size_bound",
        lambda real, problem: real(_strict(problem)),
        "size-borders",
    ),
    Mutant(
        "short-logarithms",
        "A profit is rounded to twenty digits before its class is found.",
        "scheme.classes:class_index",
        lambda real, share, epsilon: real(share.limit_denominator(10**20) or share, epsilon),
        "exact-powers",
    ),
    Mutant(
        "forest-flow-too-small",
        "The MILP's flow through a forest is one unit short of a spanning tree.",
        "milp.formulations:_forest",
        _short_flow,
        "milp-formulation",
    ),
    Mutant(
        "cover-too-wide",
        "The MILP's cover cut takes in the cheaper elements too.",
        "milp.weighted_rows:cover_row",
        _wide_cover,
        "milp-cuts milp-rounds",
    ),
    Mutant(
        "giants-kept",
        "The MILP does not solve again without a huge loss that it avoided.",
        "milp.method:_drop_giants",
        lambda *_: False,
        "milp-rounds",
    ),
)
