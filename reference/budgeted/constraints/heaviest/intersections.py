"""Weighted matroid intersection by Frank's weight splitting. It needs only independence tests.

X grows by one element at a time, and the weight is kept split as w = w₁ + w₂ so that, among the
sets of its size, X is the heaviest of the first matroid under w₁ and of the second under w₂.
So it is the heaviest common set of its size, and no arc of the exchange graph is negative:

    x → y  of length w₁(x) − w₁(y)  if X − x + y ∈ I₁,
    y → x  of length w₂(x) − w₂(y)  if X − x + y ∈ I₂.

A path starts at length −w₁(y) from a y with X + y ∈ I₁, and ends at a y with X + y ∈ I₂, where
w₂ is always 0. Its length is the weight lost by swapping it into X. The shortest path with the
fewest arcs keeps X independent in both matroids.
"""

from collections import defaultdict
from collections.abc import Mapping
from heapq import heapify, heappop, heappush
from typing import TypeAlias

from budgeted.constraints.matroid import Matroid
from budgeted.runtime.stopping import checkpoint

_Entry: TypeAlias = tuple[int, int, int, int]
"""A path in the queue: its length, its arcs, its last element and the one before."""
_START = -1


class _KnownCircuits:
    """One matroid's circuits with X. A circuit is kept for as long as it stays inside X."""

    def __init__(self, matroid: Matroid) -> None:
        self.matroid, self.grown = matroid, matroid.grow()
        self.known: dict[int, list[int]] = {}
        self.spanned: set[int] = set()  # the span of X only grows

    def of(self, element: int) -> list[int] | None:
        """The members that the element can replace, or None if it can simply be added."""
        circuit = self.known.get(element)
        if circuit is None:
            if element not in self.spanned and self.grown.can_add(element):
                return None
            self.spanned.add(element)
            circuit = self.known[element] = self.grown.circuit(element)
        return circuit

    def follow(self, path: list[int], members: set[int]) -> None:
        """X has been changed along the path, and now is `members`."""
        if len(path) == 1:
            self.grown.add(path[0])
            return
        left = set(path[1::2])
        self.spanned |= left
        self.known = {y: circuit for y, circuit in self.known.items() if left.isdisjoint(circuit)}
        self.grown = self.matroid.holding(sorted(members))


def heaviest_common_set(first: Matroid, second: Matroid, weight: Mapping[int, int]) -> list[int]:
    """The heaviest set that is independent in both matroids, ascending."""
    members: set[int] = set()
    circuits = _KnownCircuits(first), _KnownCircuits(second)
    split = dict(weight), dict.fromkeys(weight, 0)
    while found := _shortest_path(members, circuits, split):
        path, distance = found
        for element, length in distance.items():
            shift = distance[path[0]] - length
            split[0][element] -= shift
            split[1][element] += shift
        members.symmetric_difference_update(path)
        for side in circuits:
            side.follow(path, members)
    return sorted(members)


def _shortest_path(
    members: set[int],
    circuits: tuple[_KnownCircuits, _KnownCircuits],
    split: tuple[dict[int, int], dict[int, int]],
) -> tuple[list[int], dict[int, int]] | None:
    """Dijkstra on (length, arcs). Gives a negative path, end first, and the settled distances.

    No path reaches y before −w₁(y), so the arcs into y are looked up only then.
    """
    checkpoint()
    first, second = split
    queue: list[_Entry] = [(-w, 0, y, _START) for y, w in first.items() if y not in members]
    heapify(queue)
    settled: dict[int, _Entry] = {}
    waiting: defaultdict[int, list[int]] = defaultdict(list)
    while queue and queue[0][0] < 0:
        length, arcs, element, before = entry = heappop(queue)
        if element in settled:
            continue
        if before == _START and (circuit := circuits[0].of(element)) is not None:
            for x in circuit:
                if x in settled:
                    reach, steps = settled[x][:2]
                    heappush(queue, (reach + first[x] - first[element], steps + 1, element, x))
                else:
                    waiting[x].append(element)
            continue
        settled[element] = entry
        if element in members:
            onward = waiting[element]
            reached = [(length + first[element] - first[y], arcs + 1, y, element) for y in onward]
        elif (circuit := circuits[1].of(element)) is not None:
            reached = [
                (length + second[x] - second[element], arcs + 1, x, element) for x in circuit
            ]
        else:
            return _path_to(element, settled), {e: entry[0] for e, entry in settled.items()}
        for entry in reached:
            if entry[0] < 0 and entry[2] not in settled:
                heappush(queue, entry)
    return None


def _path_to(element: int, settled: Mapping[int, _Entry]) -> list[int]:
    path = []
    while element != _START:
        path.append(element)
        element = settled[element][3]
    return path
