"""Cases at the borders: ties, exact budgets, huge numbers, further limits and demands."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random
from typing import TypeAlias

from budgeted_verify.checker import Model
from budgeted_verify.documents import Document, numbers_of, with_numbers
from budgeted_verify.generators.matroids import MATROIDS
from budgeted_verify.generators.random_instances import document_of, element_ids, matching_of
from budgeted_verify.harness.claim import Recipe
from budgeted_verify.harness.examined import ClaimCase
from budgeted_verify.harness.recipes import EVERY_STRUCTURE

Edit: TypeAlias = Callable[[Random, Document], Document]
STRUCTURES = (*EVERY_STRUCTURE, "three-matroids")
TENTH = Fraction(1, 10)
_PRIMES: tuple[int | str, ...] = (2, 3, 7, 2**31 - 1, 2**61 - 1, 2**64 - 59)
"""The field of bits, small ones, and those where products leave 32 bits, 64 bits, and int64."""


def edited(recipes: Sequence[Recipe], *edits: Edit) -> list[Recipe]:
    def make(recipe: Recipe, rng: Random) -> ClaimCase:
        case = recipe(rng)
        document = case.document
        for edit in edits:
            document = edit(rng, document)
        return replace(case, document=document)

    return [partial(make, recipe) for recipe in recipes]


def made(build: Callable[[Random], Document], q: int | None = None) -> Recipe:
    return lambda rng: ClaimCase(build(rng), TENTH, q)


# ---- Numbers ----


def any_size(rng: Random, document: Document) -> Document:
    """Profits and costs in units of their own: fractions, or past int64, or past any float."""
    sizes = (1, Fraction(1, 8), Fraction(1, 3), 2**52, 2**61, 2**125, 10**400)
    (budget, *numbers), gain, price = numbers_of(document), rng.choice(sizes), rng.choice(sizes)
    numbers[::2] = [profit * gain + rng.randint(0, gain > 1) for profit in numbers[::2]]
    numbers[1::2] = [cost * price for cost in numbers[1::2]]
    return with_numbers(document, [budget * price, *numbers])


def at_the_border(rng: Random, document: Document) -> Document:
    """A budget that a feasible set fills exactly, and one element that costs as much or 1 more."""
    model, chosen = Model(document), list[int]()
    for e in rng.sample(range(len(model.ids)), len(model.ids))[: rng.randint(2, 6)]:
        if model.is_feasible([*chosen, e]):
            chosen.append(e)
    _, *numbers = numbers_of(document)
    budget = sum(numbers[2 * e + 1] for e in chosen)
    if others := [e for e in range(len(model.ids)) if e not in chosen]:
        e, profit = rng.choice(others), sum(numbers[2 * e] for e in chosen)
        numbers[2 * e : 2 * e + 2] = profit * rng.randint(1, 3), budget + rng.choice((0, 0, 1))
    return with_numbers(document, [budget, *numbers])


def tied(rng: Random, document: Document) -> Document:
    """Cheap and dear elements weigh nearly alike at λ = 1, so that many sets are heaviest."""
    costs = [rng.choice((0, 1, 1, 2)) for _ in document["elements"]]
    numbers = [n for cost in costs for n in (cost + rng.choice((5, 5, 6)), cost)]
    return with_numbers(document, [rng.randint(2, max(2, len(costs) // 4)), *numbers])


def no_budget(_: Random, document: Document) -> Document:
    return {**document, "budget": sum(numbers_of(document)[2::2])}


def nothing_usable(rng: Random, document: Document) -> Document:
    """Each element is over the budget, or earns nothing."""
    budget, *numbers = numbers_of(document)
    pairs = (rng.choice(((profit, budget + 1), (0, 0), (-1, 0))) for profit in numbers[::2])
    return with_numbers(document, [budget, *(n for pair in pairs for n in pair)])


# ---- Limits and demands ----


def with_decided_rows(rng: Random, document: Document) -> Document:
    """What still is the paper's problem: a forbidden row, a required one, one binding limit."""
    model = Model(document)
    if len(usable := sorted(model.usable())) < 3:
        return document
    out, needed = (model.ids[e] for e in rng.sample(usable, 2))
    limits = [{"name": "forbidden", "budget": 0, "costs": {out: 1}}]
    if rng.random() < 0.5:
        costs = {element["id"]: element["cost"] for element in document["elements"]}
        limits.append({"name": "the real budget", "budget": document["budget"], "costs": costs})
        document = no_budget(rng, document)
    demands = [{"elements": [needed], "at_least": 1}] * rng.choice((0, 1, 1))
    return {**document, "version": 2, "limits": limits, "demands": demands}


def with_a_full_limit(_: Random, document: Document) -> Document:
    """A limit that the most profitable element fills exactly. It excludes no solution."""
    richest = max(document["elements"], key=lambda element: element["profit"])
    limit = {"name": "full", "budget": 1, "costs": {richest["id"]: 1}}
    return {**document, "version": 2, "limits": [limit]}


def _beyond_the_paper(reason: str, rng: Random, document: Document) -> Document:
    """An instance with a required row that is not the paper's problem, for this reason."""
    elements = [dict(element) for element in document["elements"]]
    first, second = rng.sample(elements, 2)
    more, required = dict[str, object](), [first]
    match reason:
        case "clash":
            first["cost"], second["cost"] = document["budget"], 1
            required.append(second)
        case "loss":
            first["profit"], first["cost"] = -1 - sum(e["profit"] for e in elements) // 4, 0
        case "two budgets":
            first["cost"], ones = 0, {element["id"]: 1 for element in elements}
            more["limits"] = [{"name": "count", "budget": 2, "costs": ones}]
        case "minimum":
            more["sense"] = "min"
    demands = [{"elements": [element["id"]], "at_least": 1} for element in required]
    if reason == "choice":
        demands = [{"elements": [first["id"], second["id"]], "at_least": 1}]
    return {**document, "version": 2, "elements": elements, "demands": demands, **more}


BEYOND_THE_PAPER = [
    partial(_beyond_the_paper, reason)
    for reason in ("clash", "loss", "two budgets", "minimum", "choice")
]


def with_requirements(rng: Random, document: Document) -> Document:
    """Either sense, losses, and limits and demands that a few elements just meet or miss."""
    elements = [
        {**e, "profit": e["profit"] * rng.choice((1, 1, 1, -1))} for e in document["elements"]
    ]
    ids, unit = [element["id"] for element in elements], rng.choice((1, 10, 10**9))

    def weighted() -> tuple[dict[str, int], int]:
        members = rng.sample(ids, rng.randint(len(ids) // 2, len(ids)))
        weight = {id_: rng.randint(1, 3) * unit + rng.randint(0, 3) for id_ in members}
        return weight, sum(rng.sample(list(weight.values()), 2)) + rng.randint(-1, 1)

    (costs, most), (weights, least) = weighted(), weighted()
    demand: Document = {"elements": list(weights), "at_least": rng.randint(1, 2)}
    if rng.random() < 0.5:
        demand |= {"weights": list(weights.values()), "at_least": least}
    return {
        **document,
        "version": 2,
        "elements": elements,
        "sense": rng.choice(("max", "min")),
        "limits": [{"name": "second", "budget": most, "costs": costs}] * rng.randint(0, 1),
        "demands": [demand] * rng.choice((0, 1, 1)),
    }


# ---- Structures ----


def over(rng: Random, matroids: Sequence[Document], size: int) -> Document:
    pairs = [(rng.randint(1, 9), rng.randint(1, 9)) for _ in range(size)]
    return document_of(pairs, {"type": "matroids", "matroids": list(matroids)}, 2 * size)


def each_kind(sizes: tuple[int, int]) -> list[Recipe]:
    def make(kind: str, rng: Random) -> Document:
        size = rng.randint(*sizes)
        return over(rng, [MATROIDS[kind](rng, element_ids(size))], size)

    return [made(partial(make, kind)) for kind in MATROIDS]


def binary(rng: Random, count: int, size: int, dimension: int) -> Document:
    """Sparse vectors over GF(2): long circuits, and exchanges that cancel each other."""

    def matroid() -> Document:
        ones = {id_: rng.sample(range(dimension), 3) for id_ in element_ids(size)}
        vectors = {id_: [int(i in ones[id_]) for i in range(dimension)] for id_ in ones}
        return {"type": "linear", "field": 2, "vectors": vectors}

    return over(rng, [matroid() for _ in range(count)], size)


def long_entries(rng: Random, field: int | str) -> Document:
    """Combinations of a few vectors with long entries, so that dependence rests on every digit."""
    dimension, largest = rng.choice((5, 13)), rng.choice((3, 2**9, 2**30, 2**70))
    vectors = [[rng.randint(-largest, largest) for _ in range(dimension)] for _ in range(5)]
    for _ in range(6):
        (u, v), (a, b) = rng.sample(vectors, 2), rng.choices(range(-2, 3), k=2)
        vectors.append([a * x + b * y for x, y in zip(u, v, strict=True)])
    rows: list[list[int | str]] = [list(vector) for vector in vectors]
    if field == "rational":
        rows[-1] = [f"{entry}/6" for entry in vectors[-1]]
    entries = dict(zip(element_ids(len(rows)), rows, strict=True))
    return over(rng, [{"type": "linear", "field": field, "vectors": entries}], len(rows))


FIELDS = [made(partial(long_entries, field=field)) for field in (*_PRIMES, *["rational"] * 3)]


def ring(rng: Random) -> Document:
    """One cycle and a chord. Its largest forests are paths through every vertex."""
    size = rng.randint(5, 8)
    edges = [[f"v{i}", f"v{(i + 1) % size}"] for i in range(size)] + [["v0", "v2"]]
    graphic = {"type": "graphic", "edges": dict(zip(element_ids(size + 1), edges, strict=True))}
    return no_budget(rng, over(rng, [graphic], size + 1))


def islands(rng: Random) -> Document:
    """A lone edge, and cycles of two and three: components of a graph that differ in rank."""
    parts = [["ab"], ["cd", "dc"], ["ef", "fg", "ge"], ["hi", "ij", "jh"]]
    edges = [list(edge) for part in rng.sample(parts, len(parts)) for edge in part]
    graphic = {"type": "graphic", "edges": dict(zip(element_ids(len(edges)), edges, strict=True))}
    return no_budget(rng, over(rng, [graphic], len(edges)))


def dense(rng: Random, vertices: int, size: int, most: int) -> Document:
    """A multigraph on few vertices, most of which have more edges than capacity."""
    edges = [[f"v{i}" for i in rng.sample(range(vertices), 2)] for _ in range(size)]
    capacities = {v: rng.randint(1, most) for edge in edges for v in edge} | {
        edges[0][0]: rng.choice((2, 10**30))
    }
    pairs = [(rng.randint(1, 9), rng.randint(1, 9)) for _ in edges]
    return document_of(pairs, {**matching_of(edges), "capacities": capacities}, 3 * size)
