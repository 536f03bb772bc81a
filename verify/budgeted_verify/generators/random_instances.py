"""Random instances: a structure, a family of numbers, and a kind of budget."""

from collections.abc import Iterable, Sequence
from random import Random
from typing import Any, TypeAlias

from budgeted_verify.checker import Model
from budgeted_verify.generators.graphs import GRAPHS, bipartite, general, multigraph
from budgeted_verify.generators.matroids import MATROIDS, one_per_group
from budgeted_verify.generators.numbers import BUDGETS, NUMBERS, draw_budget

Document: TypeAlias = dict[str, Any]

_MATROID_COUNTS = {"knapsack": 0, "one-matroid": 1, "two-matroids": 2, "three-matroids": 3}
STRUCTURES = (*GRAPHS, "b-matching", *_MATROID_COUNTS, "assignment", "three-dimensional")


def element_ids(size: int) -> list[str]:
    return [f"e{i}" for i in range(size)]


def document_of(pairs: Sequence[tuple[int, int]], constraint: Document, budget: int) -> Document:
    """An instance whose elements, named by `element_ids`, have these profits and costs."""
    elements = [
        {"id": id_, "profit": profit, "cost": cost}
        for id_, (profit, cost) in zip(element_ids(len(pairs)), pairs, strict=True)
    ]
    header = {"format": "budgeted-instance", "version": 1}
    return {**header, "budget": budget, "elements": elements, "constraint": constraint}


def matching_of(edges: Sequence[Sequence[str]]) -> Document:
    pairs = zip(element_ids(len(edges)), map(list, edges), strict=True)
    return {"type": "matching", "edges": dict(pairs)}


def matroids_of(tuples: Sequence[Sequence[str]], kinds: Iterable[str]) -> Document:
    """Matching in a hypergraph with one side for each kind: a matroid for each side."""
    ids = element_ids(len(tuples))
    matroids = [
        one_per_group({id_: ends[side] for id_, ends in zip(ids, tuples, strict=True)}, kind)
        for side, kind in enumerate(kinds)
    ]
    return {"type": "matroids", "matroids": matroids}


def random_constraint(rng: Random, structure: str, size: int, kinds: Sequence[str]) -> Document:
    if structure in GRAPHS:
        return matching_of(GRAPHS[structure](rng, size))
    if structure == "b-matching":
        edges = rng.choice((general, multigraph))(rng, size)
        vertices = dict.fromkeys(end for edge in edges for end in edge)
        capacities = {v: rng.choices(range(4), (1, 6, 8, 3))[0] for v in vertices}
        return {**matching_of(edges), "capacities": capacities}
    if structure == "assignment":
        return matroids_of(bipartite(rng, size), ["partition"] * 2)
    if structure == "three-dimensional":
        side = max(2, size // 3)
        triples = [[f"{axis}{rng.randrange(side)}" for axis in "xyz"] for _ in range(size)]
        return matroids_of(triples, ["partition"] * 3)
    chosen = rng.choices(kinds, k=_MATROID_COUNTS[structure])
    matroids = [MATROIDS[kind](rng, element_ids(size)) for kind in chosen]
    return {"type": "matroids", "matroids": matroids}


def random_instance(
    rng: Random,
    structure: str,
    size: int,
    *,
    numbers: str | None = None,
    budget: str | None = None,
    largest: int | None = None,
    kinds: Sequence[str] = tuple(MATROIDS),
) -> Document:
    """`size` elements with integer numbers up to `largest`. What is not given is drawn."""
    draw = NUMBERS[numbers or rng.choice(list(NUMBERS))]
    pairs = draw(rng, size) if largest is None else draw(rng, size, largest)
    document = document_of(pairs, random_constraint(rng, structure, size, kinds), 0)
    costs = [pairs[e][1] for e in large_feasible_set(rng, document)]
    return {**document, "budget": draw_budget(rng, budget or rng.choice(BUDGETS), costs)}


def large_feasible_set(rng: Random, document: Document) -> list[int]:
    """A greedy set, in random order."""
    model = Model(document)
    order = rng.sample(range(len(model.ids)), len(model.ids))
    if model.ends is None:
        takers = [start() for start in model.matroids]
        return [e for e in order if all(take(e) for take in takers)]
    chosen, room = [], model.capacity
    for e in order:
        u, v = model.ends[e]
        if u != v and room[u] and room[v]:
            room[u], room[v] = room[u] - 1, room[v] - 1
            chosen.append(e)
    return chosen
