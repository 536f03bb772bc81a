"""Graphic matroids: the independent sets are the forests."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from budgeted.constraints.graph import Graph
from budgeted.constraints.matroid import Independent, Matroid


@dataclass(frozen=True, eq=False)
class Graphic(Matroid):
    graph: Graph

    def grow(self) -> Independent:
        return _Forest(self.graph)

    def without_loops(self, elements: Iterable[int]) -> list[int]:
        tails, heads = self.graph.tails, self.graph.heads
        return [e for e in elements if tails[e] != heads[e]]


class _Forest:
    """Union-find answers `can_add`; the trees are rooted only when a circuit is asked for."""

    def __init__(self, graph: Graph) -> None:
        self.tails, self.heads = graph.tails, graph.heads
        self.edges: list[int] = []
        self.link: dict[int, int] = {}
        self.rooted: dict[int, tuple[int, int, int]] | None = None

    def _leader(self, vertex: int) -> int:
        link = self.link
        while vertex in link:
            above = link[vertex]
            link[vertex] = above = link.get(above, above)
            vertex = above
        return vertex

    def can_add(self, element: int) -> bool:
        return self._leader(self.tails[element]) != self._leader(self.heads[element])

    def add(self, element: int) -> None:
        self.link[self._leader(self.tails[element])] = self._leader(self.heads[element])
        self.edges.append(element)
        self.rooted = None

    def circuit(self, element: int) -> list[int]:
        if self.rooted is None:
            self.rooted = self._root()
        rooted, path = self.rooted, []
        u, v = self.tails[element], self.heads[element]
        while u != v:
            if rooted[u][0] < rooted[v][0]:
                u, v = v, u
            _, u, edge = rooted[u]
            path.append(edge)
        return path

    def _root(self) -> dict[int, tuple[int, int, int]]:
        """Each vertex's depth, its parent, and the edge to that parent."""
        around: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for edge in self.edges:
            around[self.tails[edge]].append((self.heads[edge], edge))
            around[self.heads[edge]].append((self.tails[edge], edge))
        rooted: dict[int, tuple[int, int, int]] = {}
        for root in around:
            if root in rooted:
                continue
            rooted[root] = (0, root, -1)
            queue = [root]
            for vertex in queue:
                for other, edge in around[vertex]:
                    if other not in rooted:
                        rooted[other] = (rooted[vertex][0] + 1, vertex, edge)
                        queue.append(other)
        return rooted
