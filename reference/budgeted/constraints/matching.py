"""The matching constraint. Vertex capacities other than 1 make it a b-matching."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from budgeted.constraints.graph import Graph
from budgeted.constraints.matroid import Growing


@dataclass(frozen=True, eq=False)
class Matching:
    """Vertex v meets at most `capacity[v]` chosen edges. A loop is never feasible."""

    graph: Graph
    capacity: Sequence[int]

    def describe(self) -> str:
        return "matching" if set(self.capacity) <= {1} else "b-matching"

    def degrees(self, edges: Collection[int]) -> Counter[int]:
        degree = Counter(map(self.graph.tails.__getitem__, edges))
        degree.update(map(self.graph.heads.__getitem__, edges))
        return degree

    def is_feasible(self, edges: Collection[int]) -> bool:
        tails, heads = self.graph.tails, self.graph.heads
        return all(tails[e] != heads[e] for e in edges) and all(
            degree <= self.capacity[vertex] for vertex, degree in self.degrees(edges).items()
        )

    def without_loops(self, edges: Iterable[int]) -> list[int]:
        """The edges that are feasible on their own."""
        tails, heads, capacity = self.graph.tails, self.graph.heads, self.capacity
        proper = [e for e in edges if tails[e] != heads[e]]
        if 0 not in capacity:
            return proper
        return [e for e in proper if capacity[tails[e]] and capacity[heads[e]]]

    def thin(self, edges: Collection[int]) -> "Matching":
        """C / F: each vertex keeps the capacity that the feasible set F leaves it."""
        capacity = list(self.capacity)
        for vertex, degree in self.degrees(edges).items():
            capacity[vertex] -= degree
        return Matching(self.graph, capacity)

    def grow(self) -> Growing:
        return _Room(self)


class _Room:
    def __init__(self, matching: Matching) -> None:
        self.tails, self.heads = matching.graph.tails, matching.graph.heads
        self.room = list(matching.capacity)

    def can_add(self, element: int) -> bool:
        u, v = self.tails[element], self.heads[element]
        return u != v and self.room[u] > 0 and self.room[v] > 0

    def add(self, element: int) -> None:
        self.room[self.tails[element]] -= 1
        self.room[self.heads[element]] -= 1
