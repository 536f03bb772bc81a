"""Instances built so that one step of the scheme is needed. Random ones hardly ever need it.

Each function returns a `Plan`: edges with their numbers. `realise` writes it as a matching, a
b-matching or an intersection of matroids. In the plans for exchange sets, the edges of profit
CLASS_PROFIT form one profit class, and *blockers* of lower profit take their ends away.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from random import Random
from typing import NamedTuple

from budgeted_verify.generators.matroids import MATROIDS
from budgeted_verify.generators.random_instances import (
    Document,
    document_of,
    element_ids,
    matching_of,
    matroids_of,
)

CLASS_PROFIT, BLOCKER_PROFIT = 1000, 400
PROBLEMS = ("matching", "b-matching", "matroids")
_GROUP_KINDS = ("partition", "laminar", "transversal", "graphic", "linear")
_MOST_FOR_ANY_KIND = 40
"""Beyond this, the last two kinds only make the file long and the MILP slow."""


class Edge(NamedTuple):
    ends: tuple[str, ...]
    profit: int
    cost: int


@dataclass(frozen=True)
class Plan:
    edges: Sequence[Edge]
    budget: int
    capacities: dict[str, int] = field(default_factory=dict)


def realise(rng: Random, plan: Plan, problem: str, shuffle: bool = True) -> Document:
    """Shuffle the edges and write them down. For matroids, `ends[i]` is the group in matroid i.

    A plan without capacities becomes a b-matching by raising those that it never uses.
    """
    edges = rng.sample(plan.edges, len(plan.edges)) if shuffle else plan.edges
    ends = [edge.ends for edge in edges]
    if problem == "matroids":
        kinds = _GROUP_KINDS if len(edges) <= _MOST_FOR_ANY_KIND else _GROUP_KINDS[:-2]
        constraint = matroids_of(ends, rng.choices(kinds, k=len(ends[0])))
    else:
        constraint = matching_of(ends)
    if problem == "b-matching":
        degree = Counter(v for pair in ends for v in pair)
        constraint["capacities"] = plan.capacities or {v: 2 for v in degree if degree[v] == 1}
    return document_of([(edge.profit, edge.cost) for edge in edges], constraint, plan.budget)


def _blocking_plan(
    rng: Random, q: int, by_cost: Sequence[tuple[str, ...]], blockers: Sequence[tuple[str, ...]]
) -> Plan:
    """A class, cheapest first and with a few ties, under a budget that admits exactly q edges."""
    base = cost = 4 * (q + 1) * len(by_cost)
    edges = [Edge(ends, BLOCKER_PROFIT, base) for ends in blockers]
    blocked = sum(map(len, blockers))  # no tie may put a free edge before a blocked one
    for position, ends in enumerate(by_cost):
        cost += rng.randint(1 if position <= blocked else 0, 4)
        edges.append(Edge(ends, CLASS_PROFIT, cost))
    return Plan(edges, q * cost)


def _pairs(vertices: Sequence[str]) -> list[tuple[str, ...]]:
    return list(zip(vertices[::2], vertices[1::2], strict=False))


def star(rng: Random, q: int) -> Plan:
    """More spokes than greedy rounds. Δ can block the 2(q−1) cheapest, two with each edge."""
    tips = [f"t{i}" for i in range(6 * q + rng.randint(1, 5))]
    return _blocking_plan(rng, q, [("hub", tip) for tip in tips], _pairs(tips[: 2 * q - 2]))


def hubs(rng: Random, q: int) -> Plan:
    """Δ can block 2(q−1) cheap stars that outlast the rounds, so rounds must be large."""
    centres = [f"h{i}" for i in range(2 * q - 2)]
    spokes = [(hub, f"{hub}t{i}") for i in range(6 * q + 1) for hub in centres]
    return _blocking_plan(rng, q, [*spokes, ("u", "v"), ("u", "w")], _pairs(centres))


def crowd(rng: Random, q: int) -> Plan:
    """A dense random class of over 18q² edges, so that ExSet-Matching must omit some."""
    side = range(5 * q)
    pairs = rng.sample(list(product(side, side)), 18 * q * q + rng.randint(1, 2 * q))
    return _blocking_plan(rng, q, [(f"l{i}", f"r{j}") for i, j in pairs], [])


def bundle(rng: Random, q: int) -> Plan:
    """Parallel edges that would fill every round, and all fall to one blocker."""
    parallel = [("x", "v")] * (6 * q + rng.randint(0, 3))
    return _blocking_plan(rng, q, [*parallel, ("x", "y")], [("w", "v")])


def thick_star(rng: Random, q: int) -> Plan:
    """A b-matching that may take several edges of one bundle, among more than it may take."""
    width = rng.randint(2, max(2, min(q, 3)))
    tips = [f"t{i}" for i in range(rng.choice((1, 2, 6 * q + 1)))]
    spokes = [("hub", tip) for tip in tips for _ in range(width + 1)]
    plan = _blocking_plan(rng, q, spokes, _pairs(tips[:2]) * width)
    return Plan(plan.edges, plan.budget, dict.fromkeys(["hub", *tips], width))


def chain(rng: Random, q: int, sides: int = 2) -> Plan:
    """A star that is one group in the last matroid. Δ can block q−1 spokes in each of the others.

    ExtendChain gains one spoke a level, so it needs every level but the last two.
    """
    count = (sides - 1) * (q - 1) + 2 + rng.randint(1, 4)
    spokes = [(*(f"s{side}t{i}" for side in range(sides - 1)), "hub") for i in range(count)]
    blockers = [
        (*(f"s{side}t{i * (sides - 1) + side}" for side in range(sides - 1)), f"b{i}")
        for i in range(q - 1)
    ]
    return _blocking_plan(rng, q, spokes, blockers)


def clusters(rng: Random, q: int) -> Plan:
    """For one matroid: more than q groups of parallel elements, the cheapest q in one group."""
    groups = [0] * q + [i // 2 + 1 for i in range(2 * q + rng.randint(0, 2))]
    return _blocking_plan(rng, q, [(f"g{group}",) for group in groups], [])


def mirrored(plan: Plan) -> Plan:
    """The same plan with its matroids in the opposite order."""
    return Plan([edge._replace(ends=edge.ends[::-1]) for edge in plan.edges], plan.budget)


def sided(plan: Plan, sides: int) -> Plan:
    """The same plan for this many matroids: without its first sides, or with free ones in front."""
    edges = [
        edge._replace(ends=(*[f"own{i}"] * sides, *edge.ends)[-sides:])
        for i, edge in enumerate(plan.edges)
    ]
    return Plan(edges, plan.budget)


def trap(rng: Random, copies: int = 16, stars: int = 2) -> Plan:
    """OPT takes one edge of each star, and the densest edge, the lure, displaces two of them.

    So α is about (1 − 0.9/stars)·OPT. Only `stars` edges fit, and R omits the dearest edges of a
    star if it has over six times as many.
    """
    unit = rng.randint(1000, 3000) + 20 * copies
    edges = [Edge(("lure", "bait"), unit * 11 // 10, unit + copies + 1)]
    for hub in (f"h{i}" for i in range(stars)):
        profit = unit - rng.randint(0, 9)
        costs = [unit, *(unit + rng.randint(0, copies // 2) for _ in range(copies - 1))]
        edges += [Edge((f"{hub}t{i}", hub), profit, cost) for i, cost in enumerate(costs)]
    return Plan(edges, stars * unit + copies)


def giant(rng: Random, size: int) -> Plan:
    """One edge fills the budget exactly. The others are denser, and together worth under half."""
    budget = rng.randint(100, 200) * size
    costs = [rng.randint(1, 15) for _ in range(size - 1)]
    edges = [Edge((f"l{i}", f"r{i // 2}"), 3 * cost, cost) for i, cost in enumerate(costs)]
    return Plan([*edges, Edge(("big", "end"), budget, budget)], budget)


def crumbs(rng: Random, count: int) -> Plan:
    """Two large edges that leave room for two or three small ones, of a path between them.

    As a b-matching, the first large edge leaves room at the vertex where the path starts.
    """
    path = [(f"l{(i + 1) // 2}", f"r{i // 2}") for i in range(count)]
    edges = [Edge(ends, rng.randint(100, 150), rng.randint(100, 150)) for ends in path]
    edges += [Edge(ends, 1000, 1000) for ends in (("l0", "far"), ("away", path[-1][1]))]
    return Plan(edges, 2000 + rng.randint(300, 399), {"l0": 2})


def dust(rng: Random, count: int) -> Plan:
    """One large edge, and disjoint pairs of small ones that matter only in their sum."""
    small = [
        Edge((f"l{i}", f"r{i // 2}"), rng.randint(78, 80), rng.randint(50, 55))
        for i in range(2 * count)
    ]
    return Plan([*small, Edge(("big", "end"), 1000, 50)], 55 * (count + 1))


def odd_cycles(rng: Random, count: int) -> Plan:
    """Disjoint triangles, under a budget that admits all but half an edge of a largest matching.

    The first triangle is the densest, so an LP without odd-set rows takes half of each of its
    edges. As a b-matching, one of its vertices takes two.
    """
    edges = [
        Edge((f"t{t}v{i}", f"t{t}v{(i + 1) % 3}"), rng.randint(90, 99) * (2 if t == 0 else 1), 100)
        for t in range(count)
        for i in range(3)
    ]
    return Plan(edges, 100 * count - rng.randint(30, 70), {"t0v0": 2})


def alternating_cycle(rng: Random, pairs: int) -> Plan:
    """One long cycle, or path, whose two perfect matchings tie at λ* and straddle the budget.

    At λ* = 1 the light edges all weigh the same, and the heavy ones as much on average: more in
    one half of the cycle and less in the other, so that only some starting points keep the loss
    small. The light matching alone falls short by more than p_max, and the budget ends just
    short of a heavy edge, so that the loss is nearly p_max from any start.
    """
    half, weight = pairs // 2, 1000
    swing = (weight - 1) // half
    gains = [swing] * half + [-swing] * half
    turn = rng.randrange(len(gains))
    edges = []
    for i, gain in enumerate(gains[turn:] + gains[:turn]):
        light, heavy = rng.randint(0, 3), rng.randint(2000, 2005)
        edges.append(Edge((f"l{i}", f"r{i}"), weight + light, light))
        edges.append(Edge((f"l{(i + 1) % len(gains)}", f"r{i}"), weight + gain + heavy, heavy))
    light_cost = sum(edge.cost for edge in edges[::2])
    return Plan(edges, light_cost + 2000 * rng.randint(3, len(gains) - 1) - 100)


def class_borders(rng: Random, size: int, epsilon: Fraction) -> Plan:
    """Profits on, just above and just below the borders 2α(1−ε)^r and 2εα.

    One edge fills the budget and none is denser, so α = OPT is its profit.
    """
    borders = [2 * epsilon, *(2 * (1 - epsilon) ** r for r in range(1, 40))]
    alpha = 10 * epsilon.denominator**40
    profits = [int(alpha * border) for border in borders if epsilon / 2 < border < 1]
    near = [profit + offset for profit in profits for offset in (0, 1, -1)]
    chosen = [alpha, profits[0], profits[1], *rng.sample(near, min(size - 3, len(near)))]
    ends = [(f"l{i // 2}", f"r{rng.randrange(size)}") for i in range(len(chosen))]
    return Plan([Edge(pair, p, p) for pair, p in zip(ends, chosen, strict=True)], alpha)


def one_class(rng: Random, q: int, size: int, kinds: Sequence[str]) -> Document:
    """Random matroids of these kinds over one class, with few distinct costs."""
    pairs = [(CLASS_PROFIT, 100 + rng.randrange(size)) for _ in range(size)]
    matroids = [MATROIDS[kind](rng, element_ids(size)) for kind in kinds]
    return document_of(pairs, {"type": "matroids", "matroids": matroids}, q * (100 + size))
