"""From a request to an instance. A cap becomes a matroid where it is one, and else a limit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from budgeted.constraints.graph import Graph
from budgeted.constraints.intersection import Intersection
from budgeted.constraints.laminar import Laminar
from budgeted.constraints.matching import Matching
from budgeted.errors import quoted
from budgeted.model.instance import Instance
from budgeted.model.problem import Constraint, Problem
from budgeted.model.requirements import Demand, Limit
from budgeted.requests.copies import Pieces
from budgeted.requests.request import Filling, Posed, Quotas, Request
from budgeted.requests.wording import counted

FORBIDDEN = "forbidden rows"
"""The name of the limit of 0 that keeps them out."""


def pose(request: Request) -> Instance:
    """The instance whose solutions are exactly the selections that the request allows."""
    rows, pieces = request.rows, Pieces(request)
    given = rows.problem
    constraint, caps = _constraint(request, pieces)
    problem = Problem(
        range(len(pieces.ids)),
        constraint,
        pieces.scaled(given.cost),
        pieces.scaled(given.profit),
        given.budget,
        (*(_for_pieces(x, pieces) for x in given.limits), *caps, *_forbidding(request, pieces)),
        (*given.demands, *_demands(request, pieces)),
    )
    return Posed(
        pieces.ids,
        rows.budget,
        problem,
        rows.profit_scale,
        rows.cost_scale,
        rows.minimize,
        pieces.copies,
        request=request,
    )


def incident_rows(graph: Graph) -> list[list[int]]:
    """Each vertex's edges, without loops."""
    incident: list[list[int]] = [[] for _ in graph.vertices]
    for row, (u, v) in enumerate(zip(graph.tails, graph.heads, strict=True)):
        if u != v:
            incident[u].append(row)
            incident[v].append(row)
    return incident


def is_two_sided(graph: Graph) -> bool:
    return set(graph.tails).isdisjoint(graph.heads)


def _constraint(request: Request, pieces: Pieces) -> tuple[Constraint, list[Limit]]:
    """The constraint, and the caps that it cannot hold."""
    constraint, size = request.rows.problem.constraint, len(request.rows.ids)
    capped = [x for x in request.counts if any(quota.most is not None for quota in x.quotas)]
    if not pieces.are_rows:
        return Intersection(()), [*_counting_copies(constraint, pieces), *_caps(capped, pieces)]
    if isinstance(constraint, Intersection):
        matroids = constraint.matroids
    elif capped and is_two_sided(constraint.graph):
        sides = constraint.graph.tails, constraint.graph.heads
        matroids = tuple(_side(ends, constraint.capacity) for ends in sides)
    else:
        return _without_isolated(constraint), list(_caps(capped, pieces))
    return Intersection((*matroids, *(_matroid(quotas, size) for quotas in capped))), []


def _without_isolated(matching: Matching) -> Matching:
    """A file has no place for a vertex without edges. The demand counts them."""
    graph = matching.graph
    used = max(chain(graph.tails, graph.heads), default=-1) + 1
    return Matching(replace(graph, vertices=graph.vertices[:used]), matching.capacity[:used])


def _side(ends: Sequence[int], capacity: Sequence[int]) -> Laminar:
    blocks: dict[int, list[int]] = {}
    for row, vertex in enumerate(ends):
        blocks.setdefault(vertex, []).append(row)
    return Laminar.of("partition", len(ends), list(blocks.values()), [capacity[v] for v in blocks])


def _matroid(counts: Quotas, size: int) -> Laminar:
    blocks = [quota.rows for quota in counts.quotas if quota.most is not None]
    capacity = [quota.most for quota in counts.quotas if quota.most is not None]
    if counts.column is None:
        return Laminar.uniform(size, capacity[0])
    return Laminar.of("partition", size, blocks, capacity)


def _caps(capped: Sequence[Quotas], pieces: Pieces) -> Iterator[Limit]:
    for counts in capped:
        for quota in counts.quotas:
            if quota.most is not None:
                yield from _cap(f"rows{counts.group(quota)}", pieces.of(quota.rows), quota.most)


def _counting_copies(constraint: Constraint, pieces: Pieces) -> Iterator[Limit]:
    """A matching or laminar matroids as limits, in which an element counts for its copies."""
    if isinstance(constraint, Matching):
        graph = constraint.graph
        loops = [row for row, u in enumerate(graph.tails) if u == graph.heads[row]]
        yield from _cap("loops", pieces.of(loops), 0)
        at_vertices = zip(graph.vertices, incident_rows(graph), constraint.capacity, strict=True)
        for vertex, rows, capacity in at_vertices:
            yield from _cap(f"rows at {quoted(vertex)}", pieces.of(rows), capacity)
        return
    for i, matroid in enumerate(constraint.matroids, 1):
        assert isinstance(matroid, Laminar), "the other kinds leave one copy of each row"
        for j, (block, most) in enumerate(zip(matroid.blocks, matroid.capacity, strict=True), 1):
            yield from _cap(f"block {j} of matroid {i}", pieces.of(block), most)


def _cap(name: str, amounts: Mapping[int, int], most: int) -> Iterator[Limit]:
    """A limit, unless all of the elements keep it."""
    if sum(amounts.values()) > most:
        yield Limit(name, amounts, Fraction(most))


def _forbidding(request: Request, pieces: Pieces) -> Iterator[Limit]:
    without_copies = [row for row, count in enumerate(request.copies or ()) if not count]
    return _cap(FORBIDDEN, pieces.of(sorted({*request.forbidden, *without_copies})), 0)


def _for_pieces(limit: Limit, pieces: Pieces) -> Limit:
    if pieces.are_rows:
        return limit
    costs = {e: n * cost for row, cost in limit.cost.items() for e, n in pieces.of([row]).items()}
    return replace(limit, cost=costs)


def _demands(request: Request, pieces: Pieces) -> Iterator[Demand]:
    if request.filling is not None:
        yield from _filled(request, request.filling, pieces)
    graph = request.graph
    if request.spanning and graph is not None and len(graph.vertices) > 1:
        # A forest on n vertices is connected exactly if it has n - 1 edges.
        edges = pieces.of(range(len(graph.tails)))
        yield Demand(edges, len(graph.vertices) - 1, "a spanning tree")
    for counts in request.counts:
        for quota in counts.quotas:
            if quota.least:
                name = f"at least {counted(quota.least)}{counts.group(quota)}"
                yield Demand(pieces.of(quota.rows), quota.least, name)
    for row in request.required:
        yield Demand.of([pieces.first[row]], 1, f"the row {quoted(request.rows.ids[row])}")


def _filled(request: Request, filling: Filling, pieces: Pieces) -> Iterator[Demand]:
    """No vertex exceeds its capacity, so all are full if their degrees have the full sum."""
    matching = request.rows.problem.constraint
    assert isinstance(matching, Matching)
    graph, filled = matching.graph, set(filling.vertices)
    total = sum(map(matching.capacity.__getitem__, filled))
    ends = zip(
        map(filled.__contains__, graph.tails), map(filled.__contains__, graph.heads), strict=True
    )
    shares = {u + v for u, v in set(ends)}
    if total and shares in ({1}, {2}):  # each edge adds the same to that sum
        edges = pieces.of(range(len(graph.tails)))
        yield Demand(edges, -(-total // shares.pop()), f"a {request.kind}")
        return
    incident = incident_rows(graph)
    for vertex in filling.vertices:
        if capacity := matching.capacity[vertex]:
            name = f"{counted(capacity)} at {quoted(graph.vertices[vertex])}"
            yield Demand(pieces.of(incident[vertex]), capacity, name)
