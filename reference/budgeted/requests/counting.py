"""Reasons, found by counting alone, why a request has no solution. Each is true on its own."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

from budgeted.constraints.graph import Graph
from budgeted.constraints.graphic import Graphic
from budgeted.constraints.matching import Matching
from budgeted.errors import printable, quoted
from budgeted.model.exact import number_text
from budgeted.requests.posing import incident_rows, is_two_sided
from budgeted.requests.request import Filling, Request
from budgeted.requests.wording import counted, listed, named_rows


def evident_conflicts(request: Request) -> Iterator[str]:
    available = _available(request)
    yield from _required_rows(request, available)
    constraint, graph = request.rows.problem.constraint, request.graph
    if request.filling is not None and isinstance(constraint, Matching):
        yield from _unfillable(constraint, request.filling, available)
    if request.spanning and graph is not None:
        yield from _disconnected(graph, available)
    yield from _too_few_rows(request, available)
    yield from _totals(request, available)


def _available(request: Request) -> list[int]:
    """How often each row may be chosen."""
    available = [1] * len(request.rows.ids) if request.copies is None else list(request.copies)
    for row in request.forbidden:
        available[row] = 0
    return available


def _required_rows(request: Request, available: Sequence[int]) -> Iterator[str]:
    rows, required, taken = request.rows, request.required, set(request.required)
    if not required:
        return
    for row in required:
        if not available[row]:
            yield f"the required {named_rows(request, [row])} has no copies"
    yield from _required_edges(request)
    for counts in request.counts:
        for quota in counts.quotas:
            inside = sorted(taken.intersection(quota.rows))
            if quota.most is not None and len(inside) > quota.most:
                yield (
                    f"at most {counted(quota.most)}{counts.group(quota)} may be chosen, and that "
                    f"is too few for the required {named_rows(request, inside)}"
                )
    named = f"the required {named_rows(request, required)}"
    if (cost := rows.problem.cost_of(required)) > rows.problem.budget:
        spent = number_text(Fraction(cost, rows.cost_scale))
        yield f"the cost of {named} is {spent}, and the budget is {number_text(rows.budget)}"
    for limit in rows.problem.limits:
        if (used := limit.used_by(required)) > limit.budget:
            yield (
                f"the total {printable(limit.name)} of {named} is "
                f"{number_text(Fraction(used, limit.scale))}, and the limit is "
                f"{number_text(limit.stated)}"
            )


def _required_edges(request: Request) -> Iterator[str]:
    constraint, graph = request.rows.problem.constraint, request.graph
    if graph is None:
        return
    for row in request.required:
        if graph.tails[row] == graph.heads[row]:
            vertex = quoted(graph.vertices[graph.tails[row]])
            yield f"the required {named_rows(request, [row])} joins {vertex} to itself"
    if isinstance(constraint, Matching):
        for end, degree in constraint.degrees(request.required).items():
            if degree > constraint.capacity[end]:
                meeting = [row for row in request.required if end in graph.ends(row)]
                yield (
                    f"{quoted(graph.vertices[end])} can take {counted(constraint.capacity[end])}, "
                    f"and it is in the required {named_rows(request, meeting)}"
                )
        return
    forest = Graphic(graph).grow()
    for row in request.required:
        if not forest.can_add(row):
            cycle = sorted({row, *forest.circuit(row)})
            yield f"the required {named_rows(request, cycle)} form a cycle"
            return
        forest.add(row)


def _unfillable(matching: Matching, filling: Filling, available: Sequence[int]) -> Iterator[str]:
    graph, capacity, incident = matching.graph, matching.capacity, incident_rows(matching.graph)
    for vertex in filling.vertices:
        supply = sum(map(available.__getitem__, incident[vertex]))
        if supply < capacity[vertex]:
            yield (
                f"{quoted(graph.vertices[vertex])} needs {counted(capacity[vertex])}, and "
                f"{_only(supply)} can be chosen there"
            )
    filled = set(filling.vertices)
    if is_two_sided(graph):
        sides = set(graph.tails), set(graph.heads)
        for side, other in (sides, sides[::-1]):
            needed = sum(map(capacity.__getitem__, side & filled))
            if needed > (room := sum(map(capacity.__getitem__, other))):
                remedy = "; --cover fills one side only" * (filling.side is None)
                yield crowding(graph, side & filled, needed, other, room) + remedy
    if len(filled) == len(capacity) and sum(capacity) % 2:
        if set(capacity) == {1}:
            yield f"the number of vertices is {len(capacity):,}, which is odd"
        else:
            yield f"the capacities sum to {sum(capacity):,}, which is odd, and each row takes two"


def crowding(
    graph: Graph, needy: Collection[int], needed: int, partners: Collection[int], room: int
) -> str:
    """Hall's condition fails: every row at a needy vertex ends at one of the partners."""
    first, second = (
        listed([graph.vertices[vertex] for vertex in sorted(vertices)])
        for vertices in (needy, partners)
    )
    return (
        f"it takes {counted(needed)} to fill {first}, and those can only go to {second}, "
        f"with room for {room:,}"
    )


def _disconnected(graph: Graph, available: Sequence[int]) -> Iterator[str]:
    incident, reached, pending = incident_rows(graph), {0}, [0] if graph.vertices else []
    while pending:
        for row in filter(available.__getitem__, incident[pending.pop()]):
            pending += set(graph.ends(row)) - reached
            reached.update(graph.ends(row))
    apart = next((v for v in range(len(graph.vertices)) if v not in reached), None)
    if apart is not None:
        rows = "rows" if all(available) else "allowed rows"
        yield (
            f"the graph is not connected: no path of {rows} joins {quoted(graph.vertices[0])} "
            f"to {quoted(graph.vertices[apart])}"
        )


def _too_few_rows(request: Request, available: Sequence[int]) -> Iterator[str]:
    for counts in request.counts:
        for quota in counts.quotas:
            if (supply := sum(map(available.__getitem__, quota.rows))) < quota.least:
                yield (
                    f"the request needs {counted(quota.least)}{counts.group(quota)}, and "
                    f"{_only(supply)} can be chosen"
                )


def _totals(request: Request, available: Sequence[int]) -> Iterator[str]:
    """Each part of the request puts the number of chosen rows in a range, and they must meet."""
    least: Counter[str] = Counter()
    most: dict[str, int] = {}
    for counts in request.counts:
        name = "the count of rows" if counts.column is None else f"the rule on {counts.column}"
        least[name] = sum(quota.least for quota in counts.quotas)
        most[name] = sum(available)
        for quota in counts.quotas:
            if quota.most is not None:
                most[name] -= max(0, sum(map(available.__getitem__, quota.rows)) - quota.most)
    constraint, graph, kind = request.rows.problem.constraint, request.graph, f"a {request.kind}"
    if request.spanning and graph is not None:
        least[kind] = most[kind] = max(len(graph.vertices) - 1, 0)
    elif isinstance(constraint, Matching):
        most[kind] = sum(constraint.capacity) // 2
        if request.filling is not None and request.filling.side is None:
            least[kind] = most[kind]
    for needing, needed in least.most_common(1):
        allowing = min(most, key=most.__getitem__)
        if needed > most[allowing]:
            yield (
                f"{needing} needs {counted(needed)} in all, and {allowing} allows at most "
                f"{most[allowing]:,}"
            )


def _only(count: int) -> str:
    return f"only {count:,}" if count else "none"
