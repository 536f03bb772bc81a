"""Seeded instances that the solver was not tuned on.

Every generator returns an instance document of format version 1, and equal arguments give equal
documents. Profits and costs are positive integers.

The knapsacks follow D. Pisinger, "Where are the hard knapsack problems?", Computers & Operations
Research 32 (2005). They come from his definitions, so they differ from his published files.
"""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

Document = dict[str, Any]
Item = tuple[int, int]  # profit, cost
Edge = tuple[str, str]
Draw = Callable[[random.Random, int], Item]
Knapsack = Callable[[int, int, int], Document]

MAX_COST = 10_000
CORRELATIONS = ("uncorrelated", "weak", "strong")


def _random(*key: object) -> random.Random:
    """Return a stream of its own for each family and choice of arguments."""
    return random.Random("/".join(map(str, key)))


def _document(items: Sequence[Item], budget: int, constraint: Document) -> Document:
    return {
        "format": "budgeted-instance",
        "version": 1,
        "budget": budget,
        "elements": [
            {"id": f"e{i}", "profit": profit, "cost": cost}
            for i, (profit, cost) in enumerate(items)
        ],
        "constraint": constraint,
    }


def _matroids(*matroids: Document) -> Document:
    return {"type": "matroids", "matroids": list(matroids)}


def _blocks(labels: Iterable[Hashable], capacity: Callable[[int], int]) -> list[Document]:
    """Make a block of the elements with each label; `capacity` is given the block's size."""
    groups: dict[Hashable, list[str]] = defaultdict(list)
    for i, label in enumerate(labels):
        groups[label].append(f"e{i}")
    return [{"elements": ids, "capacity": capacity(len(ids))} for ids in groups.values()]


def _partition(labels: Iterable[Hashable], capacity: Callable[[int], int]) -> Document:
    return {"type": "partition", "blocks": _blocks(labels, capacity)}


# Knapsacks. Each draw gives one item for the data range R.


def _uncorrelated(rng: random.Random, R: int) -> Item:
    return rng.randint(1, R), rng.randint(1, R)


def _weak(rng: random.Random, R: int) -> Item:
    weight = rng.randint(1, R)
    return rng.randint(max(1, weight - R // 10), weight + R // 10), weight


def _strong(rng: random.Random, R: int) -> Item:
    weight = rng.randint(1, R)
    return weight + R // 10, weight


def _inverse_strong(rng: random.Random, R: int) -> Item:
    profit = rng.randint(1, R)
    return profit, profit + R // 10


def _almost_strong(rng: random.Random, R: int) -> Item:
    profit, weight = _strong(rng, R)
    return profit + rng.randint(-(R // 500), R // 500), weight


def _subset_sum(rng: random.Random, R: int) -> Item:
    weight = rng.randint(1, R)
    return weight, weight


def _similar_weights(rng: random.Random, R: int) -> Item:
    """The paper fixes both ranges of this class, so R has no part in them."""
    return rng.randint(1, 1000), rng.randint(100_000, 100_100)


def _multiple_strong(rng: random.Random, R: int) -> Item:
    """mstr(3R/10, 2R/10, 6): the larger bonus goes to weights that 6 divides."""
    weight = rng.randint(1, R)
    return weight + (3 * R // 10 if weight % 6 == 0 else 2 * R // 10), weight


def _profit_ceiling(rng: random.Random, R: int) -> Item:
    """pceil(3): the profit is the weight, rounded up to a multiple of 3."""
    weight = rng.randint(1, R)
    return 3 * ((weight + 2) // 3), weight


def _circle(rng: random.Random, R: int) -> Item:
    """circle(2/3): the profit is 2/3 of sqrt(4R^2 - (w - 2R)^2), rounded down."""
    weight = rng.randint(1, R)
    return math.isqrt(4 * (4 * R * R - (weight - 2 * R) ** 2)) // 3, weight


def _knapsack(rng: random.Random, items: Sequence[Item]) -> Document:
    """The capacity is h/101 of the total weight, rounded down, for a seeded h from 1 to 100."""
    total = sum(weight for _, weight in items)
    return _document(items, rng.randint(1, 100) * total // 101, _matroids())


def _independent(name: str, draw: Draw) -> Knapsack:
    def generate(n: int, R: int, seed: int) -> Document:
        rng = _random(name, n, R, seed)
        return _knapsack(rng, [draw(rng, R) for _ in range(n)])

    return generate


def _spanner(name: str, draw: Draw) -> Knapsack:
    """span(2, 10): every item is 1 to 10 times one of two, which are first scaled by 2/10."""

    def generate(n: int, R: int, seed: int) -> Document:
        rng = _random(name, n, R, seed)
        spanners = [((p + 4) // 5, (w + 4) // 5) for p, w in (draw(rng, R), draw(rng, R))]
        items = []
        for _ in range(n):
            profit, weight = rng.choice(spanners)
            multiplier = rng.randint(1, 10)
            items.append((multiplier * profit, multiplier * weight))
        return _knapsack(rng, items)

    return generate


PISINGER: dict[str, Knapsack] = {
    name: build(name, draw)
    for name, build, draw in (
        ("uncorrelated", _independent, _uncorrelated),
        ("weakly-correlated", _independent, _weak),
        ("strongly-correlated", _independent, _strong),
        ("inverse-strongly-correlated", _independent, _inverse_strong),
        ("almost-strongly-correlated", _independent, _almost_strong),
        ("subset-sum", _independent, _subset_sum),
        ("similar-weights", _independent, _similar_weights),
        ("spanner-uncorrelated", _spanner, _uncorrelated),
        ("spanner-weakly-correlated", _spanner, _weak),
        ("spanner-strongly-correlated", _spanner, _strong),
        ("multiple-strongly-correlated", _independent, _multiple_strong),
        ("profit-ceiling", _independent, _profit_ceiling),
        ("circle", _independent, _circle),
    )
}


def multiple_choice(groups: int, size: int, correlation: str, seed: int) -> Document:
    """Choose at most one of the `size` items in each group; `correlation` is in CORRELATIONS.

    Costs go up to 1,000. The budget lies halfway between the cost of every group's cheapest item
    and that of every group's dearest. With one item a group, it is half of the total.
    """
    if correlation not in CORRELATIONS:
        raise ValueError(f"correlation is {correlation!r}, but must be one of {CORRELATIONS}")
    draw = {"uncorrelated": _uncorrelated, "weak": _weak, "strong": _strong}[correlation]
    rng = _random("multiple-choice", groups, size, correlation, seed)
    items = [draw(rng, 1000) for _ in range(groups * size)]
    costs = [[cost for _, cost in items[g * size : (g + 1) * size]] for g in range(groups)]
    budget = sum(max(group) + (min(group) if size > 1 else 0) for group in costs) // 2
    choice = _partition((i // size for i in range(len(items))), lambda _: 1)
    return _document(items, budget, _matroids(choice))


# Structured families. Each has exactly `elements` elements. Its budget is a seeded share of what
# a greedy choice by profit would spend without one, so the budget matters at every size.


def _cost(value: float) -> int:
    return min(MAX_COST, max(1, round(value)))


def _item(profit: float, cost: int) -> Item:
    return max(1, round(profit)), cost


def _budget(
    rng: random.Random,
    items: Sequence[Item],
    limits: Iterable[tuple[Sequence[int], int]],
    percent: tuple[int, int],
) -> int:
    """Each limit is some elements, by position, and how many of them may be chosen."""
    room: list[int] = []
    uses: list[list[int]] = [[] for _ in items]
    for members, capacity in limits:
        for i in members:
            uses[i].append(len(room))
        room.append(capacity)
    spent = 0
    for i in sorted(range(len(items)), key=lambda i: -items[i][0]):
        if all(room[limit] > 0 for limit in uses[i]):
            spent += items[i][1]
            for limit in uses[i]:
                room[limit] -= 1
    return spent * rng.randint(*percent) // 100


def _matching(
    rng: random.Random,
    edges: Sequence[Edge],
    items: Sequence[Item],
    percent: tuple[int, int],
    capacity: Callable[[int], int] = lambda degree: 1,
) -> Document:
    incident: dict[str, list[int]] = defaultdict(list)
    for i, edge in enumerate(edges):
        for vertex in edge:
            incident[vertex].append(i)
    room = {vertex: capacity(len(members)) for vertex, members in incident.items()}
    constraint: Document = {
        "type": "matching",
        "edges": {f"e{i}": list(edge) for i, edge in enumerate(edges)},
    }
    if capacities := {vertex: count for vertex, count in room.items() if count != 1}:
        constraint["capacities"] = capacities
    limits = [(members, room[vertex]) for vertex, members in incident.items()]
    return _document(items, _budget(rng, items, limits, percent), constraint)


def _intersection(
    rng: random.Random,
    matroids: Sequence[Document],
    items: Sequence[Item],
    percent: tuple[int, int],
) -> Document:
    limits = [
        ([int(name[1:]) for name in block["elements"]], block["capacity"])
        for matroid in matroids
        for block in matroid["blocks"]
    ]
    return _document(items, _budget(rng, items, limits, percent), _matroids(*matroids))


def _lattice(elements: int, steps: Sequence[tuple[int, int]]) -> list[tuple[int, int, Edge]]:
    """Return the first edges of a near-square lattice, each with its row and column."""
    width = math.isqrt(elements // len(steps)) + 2
    found: list[tuple[int, int, Edge]] = []
    cell = 0
    while len(found) < elements:
        row, column = divmod(cell, width)
        for down, right in steps:
            if column + right < width:
                found.append((row, column, (f"v{cell}", f"v{cell + down * width + right}")))
        cell += 1
    return found[:elements]


def grid(elements: int, seed: int) -> Document:
    """A matching in a square grid, with weakly correlated profits."""
    rng = _random("grid", elements, seed)
    edges = [edge for _, _, edge in _lattice(elements, [(0, 1), (1, 0)])]
    return _matching(rng, edges, [_weak(rng, MAX_COST) for _ in edges], (30, 60))


def terrain(elements: int, seed: int) -> Document:
    """A matching in a triangular mesh, where costs and yields vary smoothly from place to place."""
    rng = _random("terrain", elements, seed)
    north, east = rng.uniform(0, math.tau), rng.uniform(0, math.tau)
    edges, items = [], []
    for row, column, edge in _lattice(elements, [(0, 1), (1, 0), (1, 1)]):
        height = math.sin(row / 5 + north) * math.cos(column / 7 + east)
        cost = _cost(5000 + 4000 * height + rng.gauss(0, 400))
        fertility = 1 + 0.3 * math.sin((row + column) / 11 + east)
        edges.append(edge)
        items.append(_item(cost * fertility + rng.gauss(500, 200), cost))
    return _matching(rng, edges, items, (50, 85))


def hubs(elements: int, seed: int) -> Document:
    """A b-matching of clients to a few hubs of unequal reach, with economies of scale."""
    rng = _random("hubs", elements, seed)
    count = max(4, elements // 100)
    popularity = [1 / (hub + 1) for hub in range(count)]
    edges: list[Edge] = []
    items: list[Item] = []
    while len(edges) < elements:
        client, demand = f"c{len(edges)}", rng.lognormvariate(7.3, 0.7)
        for hub in sorted(set(rng.choices(range(count), popularity, k=4))):
            edges.append((client, f"h{hub}"))
            items.append(_item(1.5 * demand, _cost(200 + demand * rng.uniform(0.7, 1.4))))
    return _matching(
        rng, edges[:elements], items[:elements], (35, 70), lambda degree: max(1, degree // 6)
    )


def band(elements: int, seed: int) -> Document:
    """A matching on a line, between points at most 5 apart, with almost strong correlation."""
    rng = _random("band", elements, seed)
    edges: list[Edge] = []
    point = 0
    while len(edges) < elements:
        edges += [(f"v{point}", f"v{point + gap}") for gap in rng.sample(range(1, 6), 3)]
        point += 1
    items = [_almost_strong(rng, MAX_COST) for _ in range(elements)]
    return _matching(rng, edges[:elements], items, (30, 60))


def geometric(elements: int, seed: int) -> Document:
    """A matching of nearby points in the plane; a pair costs its distance and earns its sizes."""
    rng = _random("geometric", elements, seed)
    side = math.sqrt(elements / 6) + 1
    cells: dict[tuple[int, int], list[int]] = defaultdict(list)
    points: list[tuple[float, float, int]] = []
    edges: list[Edge] = []
    items: list[Item] = []
    while len(edges) < elements:
        x, y, size = rng.uniform(0, side), rng.uniform(0, side), rng.randint(100, 3000)
        near = [(int(x) + dx, int(y) + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
        for other in [other for cell in near for other in cells[cell]]:
            other_x, other_y, other_size = points[other]
            distance = math.hypot(x - other_x, y - other_y)
            if distance < 1:
                edges.append((f"v{other}", f"v{len(points)}"))
                items.append((size + other_size, _cost(MAX_COST * distance)))
        cells[int(x), int(y)].append(len(points))
        points.append((x, y, size))
    return _matching(rng, edges[:elements], items[:elements], (15, 40))


def preferential(elements: int, seed: int) -> Document:
    """A b-matching in a preferential-attachment graph, with skewed costs and noisy returns."""
    rng = _random("preferential", elements, seed)
    edges: list[Edge] = []
    ends = ["v0"]
    while len(edges) < elements:
        vertex = f"v{len(ends)}"
        for other in sorted(set(rng.choices(ends, k=3))):
            edges.append((other, vertex))
            ends += [other, vertex]
    costs = [_cost(rng.lognormvariate(7, 0.9)) for _ in range(elements)]
    items = [_item(cost * rng.lognormvariate(0.2, 0.35), cost) for cost in costs]
    return _matching(rng, edges[:elements], items, (20, 50), math.isqrt)


def communities(elements: int, seed: int) -> Document:
    """A matching in odd cliques with a few links between them; costs and profits are unrelated."""
    rng = _random("communities", elements, seed)
    edges: list[Edge] = []
    first = 0
    while len(edges) < elements:
        last = first + rng.choice((3, 5, 7, 9))
        edges += [(f"v{u}", f"v{v}") for v in range(first, last) for u in range(first, v)]
        if first:
            links = zip(rng.sample(range(first), 2), rng.sample(range(first, last), 2), strict=True)
            edges += [(f"v{u}", f"v{v}") for u, v in links]
        first = last
    items = [_uncorrelated(rng, MAX_COST) for _ in range(elements)]
    return _matching(rng, edges[:elements], items, (40, 80))


def rota(elements: int, seed: int) -> Document:
    """A b-matching of staff to shifts, with few pay rates and ratings, and so with many ties."""
    rng = _random("rota", elements, seed)
    hours = [rng.choice((4, 6, 8, 12)) for _ in range(max(12, elements // 15))]
    edges: list[Edge] = []
    items: list[Item] = []
    while len(edges) < elements:
        person, grade = f"p{len(edges)}", rng.randrange(5)
        start = rng.randrange(len(hours))
        for offset in rng.sample(range(12), rng.randint(5, 11)):
            shift = (start + offset) % len(hours)
            edges.append((person, f"s{shift}"))
            rating = 10 * (grade + rng.randint(3, 6))
            items.append((hours[shift] * rating, hours[shift] * (310, 385, 470, 605, 790)[grade]))
    return _matching(
        rng, edges[:elements], items[:elements], (55, 85), lambda degree: max(1, degree // 4)
    )


def _hierarchy(rng: random.Random, order: Sequence[int], sizes: Sequence[int]) -> Document:
    """Cut `order` into nested runs of about the given sizes, with tighter limits further out."""
    blocks: list[Document] = []
    runs = [list(order)]
    for depth, size in enumerate(sizes):
        share = 0.2 * 1.4**depth
        parts = []
        for run in runs:
            start = 0
            while start < len(run):
                stop = start + rng.randint(size // 2, 3 * size // 2)
                parts.append(run[start:stop])
                start = stop
        for part in parts:
            capacity = max(1, round(len(part) * share * rng.uniform(0.7, 1.3)))
            blocks.append({"elements": [f"e{i}" for i in part], "capacity": capacity})
        runs = parts
    return {"type": "laminar", "blocks": blocks}


def nested_groups(elements: int, seed: int) -> Document:
    """One laminar matroid of divisions, departments and teams, with strong correlation."""
    rng = _random("nested-groups", elements, seed)
    groups = _hierarchy(rng, range(elements), (400, 50, 8))
    items = [_strong(rng, MAX_COST) for _ in range(elements)]
    return _intersection(rng, [groups], items, (30, 60))


def two_hierarchies(elements: int, seed: int) -> Document:
    """Laminar limits by region and by subject, with round prices and diminishing returns."""
    rng = _random("two-hierarchies", elements, seed)
    regions = _hierarchy(rng, range(elements), (300, 40, 6))
    subjects = _hierarchy(rng, rng.sample(range(elements), elements), (150, 12))
    costs = [50 * rng.randint(1, MAX_COST // 50) for _ in range(elements)]
    items = [_item(20 * cost**0.7 * rng.uniform(0.8, 1.2), cost) for cost in costs]
    return _intersection(rng, [regions, subjects], items, (30, 65))


def campaigns(elements: int, seed: int) -> Document:
    """Two partition matroids: one offer a customer, from ever dearer tiers, and product quotas."""
    rng = _random("campaigns", elements, seed)
    appeal = [rng.uniform(0.7, 1.3) for _ in range(max(3, elements // 60))]
    products: list[int] = []
    items: list[Item] = []
    while len(items) < elements:
        worth, price = rng.lognormvariate(7, 0.5), rng.randint(200, 1800)
        for tier in range(1, 6):
            products.append(rng.randrange(len(appeal)))
            cost = _cost(price * tier * rng.uniform(0.9, 1.1))
            items.append(_item(worth * appeal[products[-1]] * math.sqrt(tier), cost))
    customers = _partition((i // 5 for i in range(elements)), lambda _: 1)
    quotas = _partition(products[:elements], lambda size: max(1, size // 6))
    return _intersection(rng, [customers, quotas], items[:elements], (15, 45))


def bookings(elements: int, seed: int) -> Document:
    """Two partition matroids, by request and by nearby time slot, with inverse correlation."""
    rng = _random("bookings", elements, seed)
    slots = [i // 10 + rng.randint(-3, 3) for i in range(elements)]
    requests = _partition((i // 4 for i in range(elements)), lambda _: 1)
    rooms = _partition(slots, lambda _: rng.randint(1, 3))
    profits = [rng.randint(100, 9000) for _ in range(elements)]
    items = [(profit, profit + rng.randint(700, 1000)) for profit in profits]
    return _intersection(rng, [requests, rooms], items, (25, 60))


STRUCTURED: dict[str, Callable[[int, int], Document]] = {
    "grid": grid,
    "terrain": terrain,
    "hubs": hubs,
    "band": band,
    "geometric": geometric,
    "preferential": preferential,
    "communities": communities,
    "rota": rota,
    "nested-groups": nested_groups,
    "two-hierarchies": two_hierarchies,
    "campaigns": campaigns,
    "bookings": bookings,
}
