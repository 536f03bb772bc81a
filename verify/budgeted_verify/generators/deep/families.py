"""The deep suite's families, each with the sizes up to which its optima are quick to prove."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import TypeAlias

from budgeted_verify.domain import COVERING, Domain
from budgeted_verify.generators.deep import knapsacks, layouts, traps, weights
from budgeted_verify.generators.deep.layouts import Frame, Links
from budgeted_verify.generators.deep.traps import Weighted
from budgeted_verify.generators.posing import Sketch

Layout: TypeAlias = Callable[[Random, Frame], Links]
Weighting: TypeAlias = Callable[[Random, Links, int], list[int]]

ANY_SIZE = math.inf
SEARCHED = 16
"""Up to this size, exhaustive search proves an optimum quickly whatever the numbers."""


@dataclass(frozen=True)
class GraphFamily:
    name: str
    build: Callable[[Random, Frame, int], Weighted]
    largest: float = ANY_SIZE
    binding: int = SEARCHED
    """Above this size its budget, if there is one, admits every solution."""
    unfit_for: tuple[str, ...] = ()
    """Problems, or "simple", "integers" or "positive" for those limits of a domain."""
    divisors: tuple[int, ...] = (1,)
    """All its numbers are divided by one of these."""


@dataclass(frozen=True)
class KnapsackFamily:
    name: str
    build: Callable[[Random, int, int], Sketch]
    largest: float = ANY_SIZE
    binding: float = SEARCHED
    """The largest size under a further constraint: a graph, matroids or more budgets."""
    unfit_for: tuple[str, ...] = ()
    divisors: tuple[int, ...] = (1,)


Family: TypeAlias = GraphFamily | KnapsackFamily


def _mixed(
    shapes: Sequence[Layout], weightings: Sequence[Weighting]
) -> Callable[[Random, Frame, int], Weighted]:
    def build(rng: Random, frame: Frame, top: int) -> Weighted:
        links = (layouts.dense if frame.is_square else rng.choice(shapes))(rng, frame)
        return links, rng.choice(weightings)(rng, links, top)

    return build


RANDOM_LAYOUTS = (layouts.sparse, layouts.medium, layouts.medium, layouts.dense, layouts.odd_cycles)
_CROWDED = (layouts.medium, layouts.dense)
"""Few vertices, for the weights on which a blossom algorithm meets its cubic worst case."""
_PLAIN = (weights.uniform, weights.uniform, weights.narrow, weights.few)
_MATRIX, _TWO_SIDES = ("assignment",), ("assignment", "bipartite")
_DECIMALS = (10, 100, 1000, 10**6, 10**12)


def _shaped(name: str, layout: Layout, unfit_for: tuple[str, ...] = _MATRIX) -> GraphFamily:
    return GraphFamily(name, _mixed([layout], _PLAIN), binding=33, unfit_for=unfit_for)


def _weighted(name: str, weighting: Weighting, largest: float = ANY_SIZE) -> GraphFamily:
    return GraphFamily(name, _mixed(RANDOM_LAYOUTS, [weighting]), largest)


GRAPH_FAMILIES = (
    GraphFamily("random", _mixed([layouts.medium], [weights.uniform]), binding=300),
    GraphFamily(
        "sparse", _mixed([layouts.sparse], [weights.uniform]), binding=300, unfit_for=_MATRIX
    ),
    _shaped("dense", layouts.dense),
    _shaped("hubs", layouts.hubs),
    _shaped("grid", layouts.grid),
    replace(_shaped("tree", layouts.tree), largest=layouts.MOST_VERTICES),
    _shaped("components", layouts.components),
    _shaped("odd-cycles", layouts.odd_cycles, _TWO_SIDES),
    GraphFamily("nested-blossoms", traps.nested_blossoms, unfit_for=_TWO_SIDES),
    GraphFamily("alternating-path", traps.alternating_path),
    GraphFamily("geometric", traps.geometric),
    GraphFamily("parallel-edges", traps.parallel_edges, unfit_for=("assignment", "simple")),
    replace(_weighted("few-weights", weights.few), binding=130),
    _weighted("narrow-weights", weights.narrow),
    GraphFamily("vertex-sums", _mixed(_CROWDED, [weights.vertex_sums]), 2100),
    GraphFamily("vertex-products", _mixed(_CROWDED, [weights.vertex_products]), 2100),
    replace(_weighted("signed", weights.signed), binding=130, unfit_for=("positive",)),
    replace(_weighted("decimals", weights.uniform), unfit_for=("integers",), divisors=_DECIMALS),
    _weighted("blocked", weights.blocked),
    _weighted("large-weights", weights.large),
    _weighted("spread", weights.spread),
    _weighted("outliers", weights.outliers),
    _weighted("word-values", weights.word_values),
    _weighted("word-sums", weights.word_sums),
    _weighted("near-ties", weights.near_ties),
    GraphFamily("photo-finish", traps.photo_finish, unfit_for=_MATRIX),
)

KNAPSACK_FAMILIES = (
    KnapsackFamily("uncorrelated", knapsacks.uncorrelated, binding=70),
    KnapsackFamily("weakly-correlated", knapsacks.weakly_correlated, binding=33),
    KnapsackFamily("few-fit", knapsacks.few_fit, binding=ANY_SIZE, unfit_for=COVERING),
    KnapsackFamily("correlated", knapsacks.correlated, 2100),
    KnapsackFamily("inverse-correlated", knapsacks.inverse_correlated, 1100),
    KnapsackFamily("wide-correlated", knapsacks.wide_correlated, 65),
    KnapsackFamily("subset-sum", knapsacks.subset_sum),
    KnapsackFamily("curved", knapsacks.curved, 2100),
    KnapsackFamily("spanner", knapsacks.spanner, 1100),
    KnapsackFamily("equal-items", knapsacks.equal_items),
    KnapsackFamily("ties", knapsacks.ties),
    KnapsackFamily("far-from-greedy", knapsacks.far_from_greedy),
    KnapsackFamily("many-swaps", knapsacks.many_swaps, 1100),
    KnapsackFamily("giant", knapsacks.giant),
    KnapsackFamily("degenerate", knapsacks.degenerate, unfit_for=("positive",)),
    KnapsackFamily(
        "decimal-costs", knapsacks.weakly_correlated, unfit_for=("integers",), divisors=_DECIMALS
    ),
    KnapsackFamily("large-profits", knapsacks.large_profits),
    KnapsackFamily("profit-sums", knapsacks.profit_sums),
    KnapsackFamily("large-budget", knapsacks.large_budget),
    KnapsackFamily("word-costs", knapsacks.word_costs),
    KnapsackFamily("word-products", knapsacks.word_products),
    KnapsackFamily("spread-items", knapsacks.spread, 25),
    KnapsackFamily("outlier-items", knapsacks.outliers),
    KnapsackFamily("close-ratios", knapsacks.close_ratios, 70),
    KnapsackFamily("twin-items", knapsacks.twin_items),
    KnapsackFamily("many-states", knapsacks.many_states, 20),
)

FRAGILE = ("correlated", "inverse-correlated", "wide-correlated")
"""Their proofs rest on an exact relation of profit to cost, which a sequel must leave as it is."""
_LARGEST_OF_PROBLEM = {"matroids": 70, "b-matching": 520}
"""Their proofs come from cutting planes, whose time is hard to foresee past these sizes."""


def largest_size(family: Family, domain: Domain) -> float:
    is_constrained = isinstance(family, KnapsackFamily) and domain.problem != "knapsack"
    largest = family.binding if is_constrained else family.largest
    return min(largest, max(domain.min_elements, _LARGEST_OF_PROBLEM.get(domain.problem, ANY_SIZE)))


def families_of(domain: Domain) -> list[Family]:
    """Knapsack families need a budget, and graph families a constraint beside it."""
    found: list[Family] = []
    if "knapsack" not in domain.problem:
        found += GRAPH_FAMILIES
    if not domain.no_budget:
        found += KNAPSACK_FAMILIES
    traits = {name for name in ("simple", "integers", "positive") if getattr(domain, name)}
    traits.add(domain.problem)
    return [family for family in found if traits.isdisjoint(family.unfit_for)]
