"""The heaviest b-matching, in memory that does not grow with the capacities.

Plain code: the copies of vertices in `matchings`. Both reach the same weight.

An LP proposes a set M and a price y ≥ 0 for each vertex. Whatever the prices are, with
r = w − y(u) − y(v), no b-matching weighs more than U = Σ b·y + Σ max(r, 0), and one that goes
against the sign of some r weighs at most U − |r|. So only the edges with |r| ≤ U − w(M) are in
doubt, and often there are none. Among those, M is improved until no alternating trail gains.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from budgeted.constraints.heaviest.blossom import CopyGraph
from budgeted.constraints.heaviest.degree_lp import propose
from budgeted.constraints.matching import Matching

_VISITS = 2
"""A trail that passes a vertex twice in one direction splits in two, one of which gains. So a
shortest gaining trail adds at most this many edges at any vertex, and removes at most as many."""


def heaviest_from_lp(matching: Matching, weight: Mapping[int, int]) -> list[int]:
    """The heaviest b-matching among edges of positive weight, none of which is a loop."""
    common = math.gcd(*weight.values())
    weight = {e: value // common for e, value in weight.items()}
    halves, prices = propose(matching, weight)
    ends, capacity = matching.graph.ends, matching.capacity
    reduced = {e: 2 * weight[e] - sum(prices.get(v, 0) for v in ends(e)) for e in weight}
    bound = sum(capacity[v] * y for v, y in prices.items())
    bound += sum(r for r in reduced.values() if r > 0)
    chosen = _filled(matching, sorted(weight, key=lambda e: (-halves.get(e, 0), -reduced[e], e)))
    used_once: set[int] = set()
    # The bound and the reduced weights are doubled, so a heavier set needs a gap of 2.
    while (gap := bound - 2 * sum(map(weight.__getitem__, chosen))) >= 2:
        doubtful = _best_at_each_place(matching, weight, chosen, reduced, gap)
        if not (uses := _best_change(matching, weight, chosen, doubtful, used_once)):
            break
        if twice := [e for e, times in uses.items() if times > 1]:
            used_once.update(twice)
        else:
            chosen.symmetric_difference_update(uses)
    return sorted(chosen)


def _filled(matching: Matching, order: Iterable[int]) -> set[int]:
    grown, chosen = matching.grow(), set()
    for edge in order:
        if grown.can_add(edge):
            grown.add(edge)
            chosen.add(edge)
    return chosen


def _best_at_each_place(
    matching: Matching,
    weight: Mapping[int, int],
    chosen: Collection[int],
    reduced: Mapping[int, int],
    gap: int,
) -> list[int]:
    """The edges in doubt. Of those that compete for the same vertices, a trail needs few."""
    degrees = matching.degrees(weight)
    places: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
    for edge in weight:
        if abs(reduced[edge]) <= gap:
            crowded = [v for v in matching.graph.bundle(edge) if degrees[v] > matching.capacity[v]]
            places[edge in chosen, *crowded].append(edge)
    return [
        edge
        for rivals in places.values()
        for edge in sorted(rivals, key=lambda e: weight[e] if e in chosen else -weight[e])[:_VISITS]
    ]


def _best_change(
    matching: Matching,
    weight: Mapping[int, int],
    chosen: Collection[int],
    edges: Collection[int],
    used_once: Collection[int],
) -> dict[int, int]:
    """The edges to add and remove that gain most, within `_VISITS`; nothing if no change gains.

    A vertex has *holders*, which stand for chosen edges, and *seats*. A bonus makes every holder
    take a seat, unless it takes the link that removes an edge. An added edge needs free seats.
    Gadgets on all edges would be too large, so an edge outside `used_once` may be used twice.
    """
    graph, load = CopyGraph(), matching.degrees(chosen)
    removable = matching.degrees([e for e in edges if e in chosen])
    scale = 4 * len(edges)  # each use costs 1 more, so that a change must gain to be made
    bonus = scale * (max(map(weight.__getitem__, edges), default=0) + 1)
    holders, seats = {}, {}
    for vertex in matching.degrees(edges):
        holders[vertex] = graph.copies(min(_VISITS, removable[vertex]))
        spare = min(_VISITS, matching.capacity[vertex] - load[vertex])
        seats[vertex] = graph.copies(len(holders[vertex]) + spare)
        graph.link(holders[vertex], seats[vertex], bonus)
    for edge in edges:
        (u, v), worth = matching.graph.ends(edge), scale * weight[edge]
        copies, gain = (holders, 2 * bonus - worth) if edge in chosen else (seats, worth)
        graph.add_edge(edge, copies[u], copies[v], gain - 1, once=edge in used_once)
    return graph.uses()
