"""Hypothesis strategies for instances. `instances` is the public one."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random
from typing import Any

from budgeted.errors import InputError
from budgeted_verify.checker import Model
from budgeted_verify.documents import Document, Exact, with_numbers
from budgeted_verify.domain import KINDS, ORACLE, PROBLEMS, TEXTBOOK_NUMBER, Domain
from budgeted_verify.generators import matroids as seeded
from budgeted_verify.generators import problems
from budgeted_verify.generators.posing import nearest_size
from budgeted_verify.generators.random_instances import document_of, element_ids, matching_of

try:
    from hypothesis import strategies as st
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "the strategies need Hypothesis; install budgeted[testing]"
    ) from error

__all__ = ["instances"]

LARGEST_NUMBER = 10**40
"""By default. It is beyond 128 bits."""


def instances(
    problem: str | Sequence[str] = PROBLEMS,
    *,
    min_elements: int = 0,
    max_elements: int = 8,
    max_number: int = LARGEST_NUMBER,
    integers: bool = False,
    positive: bool = False,
    simple: bool = False,
    matroids: int | Sequence[int] = 2,
    kinds: Sequence[str] = KINDS,
    no_budget: bool = False,
    minimize: bool = False,
    textbook: bool = False,
    max_sum: int | None = None,
) -> st.SearchStrategy[Document]:
    """Instances as the content of an instance file, with `int` and `Fraction` numbers.

    The options are those of `Domain`, but `problem` and `matroids` may list several choices.
    Among `kinds`, "oracle" gives a matroid as a function of a frozenset of ids.
    """
    if textbook and max_number == LARGEST_NUMBER:
        max_number = TEXTBOOK_NUMBER
    limits = min_elements, max_elements, max_number, integers, positive, simple
    counts = [matroids] if isinstance(matroids, int) else matroids
    names = [problem] if isinstance(problem, str) else problem
    if problem is PROBLEMS and no_budget:
        names = [name for name in names if name != "knapsack"]
    domains = [
        Domain(name, *limits, count, kinds, no_budget, minimize, textbook, max_sum)
        for name in names
        for count in (counts if name == "matroids" else [0])
    ]
    if not domains:
        raise InputError("give at least one problem, and at least one number of matroids")
    return st.sampled_from(domains).flatmap(_instances)


@st.composite
def _instances(draw: st.DrawFn, domain: Domain) -> Document:
    sizes = st.integers(domain.min_elements, domain.max_elements)
    size = max(draw(sizes), draw(sizes))  # tiny instances are few, so draw them less often
    if not domain.is_plain:  # these shrink in size only
        rng = Random(draw(st.integers(0, 2**32)))
        return problems.of_size(rng, nearest_size(domain, size), domain)
    if domain.problem in ("knapsack", "matroids"):
        kinds = [draw(st.sampled_from(domain.kinds)) for _ in range(domain.matroids)]
        matroids = [_matroid(draw, kind, element_ids(size)) for kind in kinds]
        constraint = {"type": "matroids", "matroids": matroids}
    else:
        constraint = _matching(draw, domain, size)
    document = document_of([(0, 0)] * size, constraint, 0)
    return with_numbers(document, _numbers(draw, domain, size))


def _column(draw: st.DrawFn, domain: Domain, size: int) -> list[Exact]:
    """Numbers of one style: tied, small, nearly tied, huge or fractional."""
    top = domain.max_number
    unit = max(1, min(top // 10, 10 ** draw(st.sampled_from([3, 7, 12, 17, 39]))))
    styles: list[st.SearchStrategy[Exact]] = [
        st.integers(0, 20),
        st.integers(0, 3),
        st.integers(1, 1000),
        st.builds(lambda k, rest: k * unit + rest, st.integers(1, 9), st.integers(0, 9)),
        st.integers(0, top),
    ]
    if not domain.integers:
        styles.append(st.builds(Fraction, st.integers(0, 40), st.sampled_from([10, 3, 7, 4])))
    style = styles[draw(st.integers(0, len(styles) - 1))]
    return [draw(style) for _ in range(size)]


def _numbers(draw: st.DrawFn, domain: Domain, size: int) -> list[Exact]:
    """In the order of `numbers_of`. Budgets sit at, just below or near the cost of a subset."""
    costs = _column(draw, domain, size)
    profits = _column(draw, domain, size)
    style = draw(st.sampled_from(["free", "free", "correlated", "equal", "signed"]))
    if style == "correlated":
        profits = [cost + draw(st.integers(0, 3)) for cost in costs]
    elif style == "equal":
        profits = costs
    elif style == "signed":
        profits = [profit * draw(st.sampled_from([1, 1, -1])) for profit in profits]
    subset = sum(cost for cost in costs if not draw(st.booleans()))
    total = sum(costs)
    budget = draw(st.sampled_from([subset, max(0, subset - 1), total // 2, total // 3, total, 0]))
    numbers = [budget, *(n for pair in zip(profits, costs, strict=True) for n in pair)]
    top = domain.max_number
    return [1 if domain.positive and n <= 0 else max(-top, min(n, top)) for n in numbers]


def _matching(draw: st.DrawFn, domain: Domain, size: int) -> Document:
    count = draw(st.integers(2, size + 3))
    while len(pairs := _pairs(domain, count)) < size and domain.simple:
        count += 1
    edges = []
    for _ in range(size):
        index = draw(st.integers(0, len(pairs) - 1))
        edges.append(pairs.pop(index) if domain.simple else pairs[index])
    constraint = matching_of(edges)
    if domain.problem == "b-matching":
        vertices = dict.fromkeys(v for edge in edges for v in edge)
        constraint["capacities"] = {v: draw(st.sampled_from([1, 2, 2, 3, 0])) for v in vertices}
    return constraint


def _pairs(domain: Domain, count: int) -> list[tuple[str, str]]:
    """The edges that a graph on this many vertices may have."""
    if domain.problem == "bipartite":
        return [(f"l{u}", f"r{v}") for u in range(count // 2) for v in range((count + 1) // 2)]
    if domain.simple:
        return [(f"v{u}", f"v{v}") for v in range(count) for u in range(v)]
    distinct = [(f"v{u}", f"v{v}") for u in range(count) for v in range(count) if u != v]
    return [*distinct, ("v0", "v0")]


def _matroid(draw: st.DrawFn, kind: str, ids: list[str]) -> Any:
    if kind == ORACLE:
        return _as_function(_matroid(draw, draw(st.sampled_from(KINDS)), ids), ids)
    if kind == "bases":
        return seeded.bases(draw(st.randoms(use_true_random=True)), ids)
    width = draw(st.integers(1, max(2, len(ids) * 2 // 3)))
    if kind == "uniform":
        return {"type": kind, "rank": draw(st.sampled_from([width, width, len(ids), 0]))}
    if kind in ("partition", "laminar"):
        return {"type": kind, "blocks": _blocks(draw, ids, width, 1 if kind == "partition" else 3)}
    names = st.sampled_from([f"v{i}" for i in range(width + 2)])
    if kind == "graphic":
        return {"type": kind, "edges": {id_: [draw(names), draw(names)] for id_ in ids}}
    if kind == "transversal":
        slots = st.lists(names, max_size=3, unique=True)
        return {"type": kind, "neighbors": {id_: draw(slots) for id_ in ids}}
    field = draw(st.sampled_from([2, 3, 5, "rational"]))
    entries = st.sampled_from([1, 0, 0, -1, 2, *[Fraction(1, 2)] * (field == "rational")])
    vectors = {id_: [draw(entries) for _ in range(width)] for id_ in ids}
    return {"type": kind, "field": field, "vectors": vectors}


def _blocks(draw: st.DrawFn, ids: list[str], width: int, depth: int) -> list[Document]:
    """Each element walks down a tree, and the elements that pass a node are a block."""
    members: dict[tuple[int, ...], list[str]] = {}
    for id_ in ids:
        path: tuple[int, ...] = ()
        while len(path) < depth and (turn := draw(st.integers(0, 2 if path else width))):
            path = (*path, turn)
            members.setdefault(path, []).append(id_)
    capacities = st.sampled_from([1, 1, 2, 3, 0])
    return [{"elements": block, "capacity": draw(capacities)} for block in members.values()]


def _as_function(description: Document, ids: list[str]) -> Callable[[frozenset[str]], bool]:
    constraint = {"type": "matroids", "matroids": [description]}
    model = Model(document_of([(0, 0)] * len(ids), constraint, 0))

    def is_independent(chosen: frozenset[str]) -> bool:
        return model.is_feasible([model.position[id_] for id_ in chosen])

    return is_independent
