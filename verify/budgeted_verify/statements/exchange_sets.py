"""Exchange sets (Definition 8): each construction, decided over every Δ, with its size bound."""

from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from random import Random

from budgeted.constraints.matching import Matching
from budgeted.runtime.stopping import current_clock
from budgeted.scheme.matching_exchange import greedy_matching
from budgeted.scheme.representatives import ExchangeSet, literal_rep_set
from budgeted.scheme.speedups.exchange_sets import quick_exchange_set
from budgeted_verify.generators import planted
from budgeted_verify.harness import recipes
from budgeted_verify.harness.claim import Claim, Recipe, graphs, matroids, the_papers_problems
from budgeted_verify.harness.examined import ExaminedInstance, TimedSteps, Violation, require
from budgeted_verify.harness.recipes import blocking, draw, one_class, plant, with_flat_profits
from budgeted_verify.oracles import exchange
from budgeted_verify.oracles.exhaustive import TooLarge

_STEPS_BESIDE_MILP = 60_000
"""The search repeats the MILP's decision where that takes well under a second."""


def is_exchange_set(
    examined: ExaminedInstance, members: Collection[int], kept: Collection[int], q: int
) -> bool:
    """Matchings go to the MILP, and where they are small enough to the search as well."""
    model = examined.model
    require(set(kept) <= set(members), "X is not a subset of its class", X=kept, K=members)
    if model.ends is None:
        blocked = exchange.by_search(model, members, kept, q, examined.steps)
    else:
        blocked = exchange.by_milp(model, members, kept, q, current_clock().seconds_left())
        with suppress(TooLarge):
            searched = exchange.by_search(model, members, kept, q, TimedSteps(_STEPS_BESIDE_MILP))
            if searched and not blocked:
                examined.notes.append("HiGHS finds no blocked element; exhaustive search does")
            blocked = blocked or searched
    if blocked:
        raise Violation(
            f"at q = {q}, no element of X that costs at most as much can replace a in Δ",
            a=[blocked.element],
            delta=blocked.delta,
            X=kept,
        )
    return bool(exchange.omitted(model, members, kept))


def size_limit(examined: ExaminedInstance, members: Collection[int], q: int) -> int:
    """The most that each construction may keep. Exponents stop where no class is that large."""
    model, count, deepest = examined.model, len(examined.model.matroids), len(members).bit_length()
    if model.ends is not None:
        bundles = Counter(frozenset(model.ends[e]) for e in members)
        thickness = max(min(n, q, *(model.capacity[v] for v in b)) for b, n in bundles.items())
        return 18 * q * q * thickness
    if count < 2:
        return q
    if count == 2:
        return sum(q ** (depth + 1) for depth in range(min(q, deepest) + 1))
    return sum(count**depth for depth in range(min(count * (q - 1), deepest) + 1))


def _check(examined: ExaminedInstance, members: list[int], found: ExchangeSet, q: int) -> bool:
    kept, limit = found.elements, size_limit(examined, members, q)
    small = found.fell_back or len(kept) <= limit
    require(small, f"at q = {q}, X has {len(kept)} elements and may have {limit}", X=kept)
    return is_exchange_set(examined, members, kept, q)


def constructions(examined: ExaminedInstance) -> bool:
    problem, q = examined.problem, examined.q
    omits = [
        _check(examined, members, quick_exchange_set(problem, members, q), q)
        for members in examined.classes.values()
    ]
    return any(omits)


def at_the_papers_q(examined: ExaminedInstance) -> bool:
    q = examined.q_up_to(len(examined.usable))
    if q == len(examined.usable):
        return False
    built = literal_rep_set(examined.problem, examined.epsilon, examined.alpha)
    omits = [_check(examined, built.classes[r], x, q) for r, x in built.exchange_sets.items()]
    return any(omits)


def greedy(examined: ExaminedInstance) -> bool:
    constraint, ends, cost = examined.problem.constraint, examined.model.ends, examined.model.cost
    assert isinstance(constraint, Matching) and ends is not None
    chosen = greedy_matching(
        constraint.graph, examined.problem.by_cost(examined.usable), examined.q
    )
    holder = {v: b for b in chosen for v in ends[b]}
    valid = len(holder) == 2 * len(chosen) and len(chosen) <= examined.q
    require(valid, f"M is not a matching of at most {examined.q} edges", M=chosen)
    dearest = max((cost[b] for b in chosen), default=0)
    for a in sorted(set(examined.usable).difference(chosen)):
        touching = [cost[holder[v]] for v in ends[a] if v in holder]
        holds = min(touching, default=dearest) <= cost[a] and (
            touching or len(chosen) == examined.q
        )
        require(holds, "no edge of M explains why a was left out", a=[a], M=chosen)
    return 0 < len(chosen) < len(examined.usable)


def _three_fit(plan: planted.Plan) -> planted.Plan:
    """Near ε = 1/2 only profits above α/4 have a class. Δ need not fit the budget."""
    return replace(plan, budget=3 * max(edge.cost for edge in plan.edges))


def _mirrored_chain(rng: Random, q: int) -> planted.Plan:
    return planted.mirrored(planted.chain(rng, q))


def _true_q(plan: recipes.Blocking, problem: str, q: int = 5) -> list[Recipe]:
    epsilon = {5: "0.49", 6: "0.45", 10: "0.4"}[q]
    return plant(lambda rng: _three_fit(plan(rng, q)), [problem], [epsilon])


_MATCHING, _B_MATCHING, _MATROIDS = ("matching",), ("b-matching",), ("matroids",)
CHAINS = [
    *blocking(planted.chain, (3, 2, 4, 5), _MATROIDS),
    *blocking(_mirrored_chain, (3,), _MATROIDS),
    *blocking(planted.bundle, (2,), _MATROIDS),
]
_OMITS = "X omits an element that lies in a feasible set"

CLAIMS = (
    Claim(
        id="exchange-matching",
        source="Lemma 10",
        statement="ExSet-Matching returns an exchange set of at most 18q² edges.",
        nontrivial_if=_OMITS,
        scope=lambda examined: examined.kind == "matching",
        planted=[
            *blocking(planted.star, (3, 2, 4), _MATCHING),
            *blocking(planted.hubs, (2, 3), _MATCHING),
            *blocking(planted.bundle, (2, 3), _MATCHING),
            *blocking(planted.crowd, (2,), _MATCHING),
        ],
        drawn=with_flat_profits(draw(recipes.MATCHINGS, (40, 110), qs=(1, 2, 2), budget="tight")),
        check=constructions,
    ),
    Claim(
        id="exchange-intersection",
        source="Lemma 11",
        statement="ExtendChain returns an exchange set of at most q + q² + … + q^(q+1) elements.",
        nontrivial_if=_OMITS,
        scope=matroids(2, 2),
        planted=CHAINS,
        drawn=one_class(2, (12, 20), (1, 2, 2, 3)),
        check=constructions,
    ),
    Claim(
        id="exchange-true-q",
        source="Lemmas 10, 11",
        statement="At the paper's own q(ε), the literal R holds an exchange set of each class.",
        nontrivial_if=_OMITS,
        scope=the_papers_problems,
        planted=[
            *_true_q(planted.star, "matching"),
            *_true_q(planted.chain, "matroids"),
            *_true_q(planted.hubs, "matching"),
            *_true_q(planted.chain, "matroids", 6),
            *_true_q(planted.star, "matching", 10),
            *_true_q(_mirrored_chain, "matroids"),
            *_true_q(planted.bundle, "matching"),
            *_true_q(planted.crowd, "matching"),
        ],
        drawn=with_flat_profits(
            draw(("multigraph", "two-matroids", "one-matroid"), (10, 14), ("0.49", "0.45"))
        ),
        check=at_the_papers_q,
    ),
    Claim(
        id="exchange-one-matroid",
        source="Section 4",
        statement="For one matroid or none, a minimum basis of the class, cut to q elements, is "
        "an exchange set.",
        nontrivial_if=_OMITS,
        scope=matroids(0, 1),
        planted=blocking(planted.clusters, (3, 2, 4), _MATROIDS),
        drawn=[*one_class(1, (8, 14), (1, 2, 3, 4)), *draw(["knapsack"], (12, 16), qs=(1, 2))],
        check=constructions,
    ),
    Claim(
        id="exchange-b-matching",
        source="Section 6",
        statement="With capacities, ExSet-Matching returns an exchange set of at most 18q²t "
        "edges, where a feasible set can hold t parallel ones.",
        nontrivial_if=_OMITS,
        scope=lambda examined: examined.kind == "b-matching",
        planted=[
            *blocking(planted.thick_star, (2, 3, 4), _B_MATCHING),
            *blocking(planted.star, (3,), _B_MATCHING),
            *blocking(planted.hubs, (2,), _B_MATCHING),
        ],
        drawn=with_flat_profits(draw(_B_MATCHING, (40, 90), qs=(1, 2, 3), budget="tight")),
        check=constructions,
    ),
    Claim(
        id="exchange-many-matroids",
        source="Section 6",
        statement="For ℓ ≥ 3 matroids, branching on tuples returns an exchange set whose size "
        "depends only on ℓ and q.",
        nontrivial_if=_OMITS,
        scope=matroids(3),
        planted=[
            *blocking(lambda rng, q: planted.chain(rng, q, 3), (3, 2, 4), _MATROIDS),
            *blocking(lambda rng, q: planted.mirrored(planted.chain(rng, q, 3)), (3,), _MATROIDS),
            *blocking(lambda rng, q: planted.chain(rng, q, 4), (2,), _MATROIDS),
        ],
        drawn=one_class(3, (12, 18), (1, 2, 2, 3)),
        check=constructions,
    ),
    Claim(
        id="greedy-matching",
        source="Lemma 17",
        statement="An edge that GreedyMatching leaves out touches a chosen edge that costs no "
        "more, or the matching is full of edges that cost no more.",
        nontrivial_if="an edge is left out",
        scope=graphs,
        planted=[
            *blocking(planted.crowd, (2,), _MATCHING),
            *blocking(planted.hubs, (2,), _MATCHING),
        ],
        drawn=draw(recipes.MATCHINGS, (10, 60), qs=(1, 3, 6, 30)),
        check=greedy,
    ),
)
