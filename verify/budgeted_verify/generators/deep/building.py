"""The instance that an outline describes."""

from dataclasses import replace
from random import Random
from typing import NamedTuple

from budgeted_verify.documents import Document
from budgeted_verify.domain import Domain
from budgeted_verify.generators import problems
from budgeted_verify.generators.deep import layouts, magnitudes
from budgeted_verify.generators.deep.families import ANY_SIZE, RANDOM_LAYOUTS, Family, GraphFamily
from budgeted_verify.generators.deep.layouts import Frame, Links
from budgeted_verify.generators.deep.schedule import outline, turns_of
from budgeted_verify.generators.deep.sequels import sequel
from budgeted_verify.generators.graphs import Edges
from budgeted_verify.generators.posing import Sketch, largest_number, pose

_WITHOUT_GRAPH = ("knapsack", "multi-knapsack", "matroids")


class DeepCase(NamedTuple):
    """An instance, and the fields of its `Outline`."""

    document: Document
    family: str
    size: int
    is_polynomial: bool
    sequel: str | None = None


def deep_case(seed: int, index: int, domain: Domain) -> DeepCase:
    """The case with this number. It does not depend on how many others there are."""
    planned, rng = outline(seed, index, domain), Random(f"deep {seed} {index}")
    if planned.sequel:
        earlier = deep_case(seed, index - 1, domain).document
        return DeepCase(sequel(rng, planned.sequel, earlier, domain), *planned)
    family = next((f for f in turns_of(domain) if f and f.name == planned.family), None)
    if family is None or planned.size == 0:
        return DeepCase(problems.of_size(rng, planned.size, domain), *planned)
    return DeepCase(instance_of(rng, family, planned.size, domain), *planned)


def instance_of(rng: Random, family: Family, size: int, domain: Domain) -> Document:
    top = max(1, largest_number(domain, size))
    frame = Frame(
        size, domain.problem in ("bipartite", "assignment"), domain.problem == "assignment"
    )
    if isinstance(family, GraphFamily):
        links, profits = family.build(rng, frame, top)
        most = magnitudes.ordinary(rng, top)
        costs = [rng.randint(1, most) for _ in links]
        draft = Sketch(profits, costs, is_slack=size > family.binding)
    else:
        draft = family.build(rng, size, top)
        links = []
        if domain.problem not in _WITHOUT_GRAPH:
            layout = rng.choice((*RANDOM_LAYOUTS, layouts.components))
            links = (layouts.dense if frame.is_square else layout)(rng, frame)
        # A drafted budget takes no account of the constraint, and binds under it only if small.
        if "knapsack" not in domain.problem and family.binding < ANY_SIZE:
            draft = replace(draft, budget=None)
    if domain.problem not in _WITHOUT_GRAPH:
        draft = replace(draft, edges=_named(rng, links, frame))
    draft = replace(draft, divisor=rng.choice(family.divisors))
    return pose(rng, _ordered(rng, draft, links, frame), domain)


def _named(rng: Random, links: Links, frame: Frame) -> Edges:
    """A bipartite edge is [left, right]. Any other may point either way."""
    if frame.is_bipartite:
        sided = ((v, u) if u % 2 else (u, v) for u, v in links)
        return [(f"l{u // 2}", f"r{v // 2}") for u, v in sided]
    turned = rng.choice((0, 0.5, 0.5))
    return [(f"v{v}", f"v{u}") if rng.random() < turned else (f"v{u}", f"v{v}") for u, v in links]


def _ordered(rng: Random, draft: Sketch, links: Links, frame: Frame) -> Sketch:
    """Mostly shuffled. Sorted input is the worst for some sorts, heaps and first-found rules."""
    order, style = list(range(frame.size)), rng.random()
    if frame.is_square and draft.edges:
        order.sort(key=lambda e: sorted(links[e], key=lambda v: v % 2))
    elif style < 0.7:
        rng.shuffle(order)
    elif style < 0.85:
        key = rng.choice((draft.profits, draft.profits, draft.costs))
        order.sort(key=key.__getitem__, reverse=rng.random() < 0.5)
    return replace(
        draft,
        profits=[draft.profits[e] for e in order],
        costs=[draft.costs[e] for e in order],
        edges=draft.edges and [draft.edges[e] for e in order],
    )
