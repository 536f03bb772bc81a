"""Maximum-weight matching by a library's blossom algorithm, on a graph of copies of vertices."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import TypeAlias

import rustworkx

from budgeted.runtime import worker
from budgeted.runtime.stopping import checkpoint

Link: TypeAlias = tuple[int, int, int]
"""Two vertices and a positive weight."""

RUSTWORKX_WEIGHTS = 2**120
"""rustworkx is silently wrong from 2¹²⁶ on; networkx takes over well before."""
LONG_RUN = 20_000_000
"""Above this product of vertices and edges, rustworkx runs in a process that can be stopped."""
_NETWORKX_SLOWDOWN = 50
"""About how many times longer networkx takes."""


class CopyGraph:
    """Each edge links all the copies of one end to all the copies of the other."""

    def __init__(self) -> None:
        self.size = 0
        self.links: list[Link] = []
        self.sides: defaultdict[int, list[range]] = defaultdict(list)

    def copies(self, number: int) -> range:
        self.size += number
        return range(self.size - number, self.size)

    def link(self, us: Sequence[int], vs: Sequence[int], weight: int) -> range:
        """Link every pair, and return the positions of those links."""
        start = len(self.links)
        self.links += [(u, v, weight) for u in us for v in vs]
        return range(start, len(self.links))

    def add_edge(
        self, edge: int, us: Sequence[int], vs: Sequence[int], weight: int, once: bool = True
    ) -> None:
        """Links alone could use an edge twice, if both its ends have several copies.

        To be used only `once`, such an edge becomes Tutte's gadget: a path u – u' – v' – v with
        its weight on all three links. The path earns the weight once in any case, and twice if
        it takes a copy of each end, which stands for choosing the edge.
        """
        checkpoint()
        sides = [(us, vs)]
        if once and len(us) > 1 and len(vs) > 1:
            near, far = self.copies(1), self.copies(1)
            self.link(near, far, weight)
            sides = [(us, near), (far, vs)]
        self.sides[edge] = [self.link(tails, heads, weight) for tails, heads in sides]

    def uses(self) -> dict[int, int]:
        """The edges that a heaviest matching uses, and how often."""
        matched = set(_match_components(self.size, self.links))
        times = {
            edge: min(len(matched.intersection(side)) for side in sides)
            for edge, sides in self.sides.items()
        }
        return {edge: number for edge, number in times.items() if number}


def _match_components(vertices: int, links: Sequence[Link]) -> Iterator[int]:
    """The positions of a heaviest matching. The libraries are cubic, so components go singly."""
    graph: rustworkx.PyGraph[int, None] = rustworkx.PyGraph()
    graph.add_nodes_from(range(vertices))
    graph.add_edges_from_no_data([(u, v) for u, v, _ in links])
    parts = rustworkx.connected_components(graph)
    part_of = {vertex: i for i, part in enumerate(parts) for vertex in part}
    positions: defaultdict[int, list[int]] = defaultdict(list)
    for position, link in enumerate(links):
        positions[part_of[link[0]]].append(position)
    for part, inside in positions.items():
        checkpoint()
        if len(parts[part]) <= 3:
            yield max(inside, key=lambda position: links[position][2])
        else:
            yield from (inside[i] for i in _match([links[position] for position in inside]))


def _match(links: Sequence[Link]) -> list[int]:
    """The positions of a heaviest matching. Of parallel links, the heaviest stands for all."""
    number: defaultdict[int, int] = defaultdict(count().__next__)
    best: dict[frozenset[int], int] = {}
    for position, (u, v, weight) in enumerate(links):
        pair = frozenset((number[u], number[v]))
        if pair not in best or weight > links[best[pair]][2]:
            best[pair] = position
    simple = [(min(pair), max(pair), links[position][2]) for pair, position in best.items()]
    library, work = _by_rustworkx, len(number) * len(simple)
    if max(weight for _, _, weight in simple) >= RUSTWORKX_WEIGHTS:
        library, work = _by_networkx, work * _NETWORKX_SLOWDOWN
    arguments = len(number), simple
    pairs = worker.call(library, *arguments) if work > LONG_RUN else library(*arguments)
    return [best[frozenset(pair)] for pair in pairs]


def _by_rustworkx(vertices: int, links: Sequence[Link]) -> set[tuple[int, int]]:
    graph: rustworkx.PyGraph[int, int] = rustworkx.PyGraph()
    graph.add_nodes_from(range(vertices))
    graph.add_edges_from(links)
    return rustworkx.max_weight_matching(graph, weight_fn=int)


def _by_networkx(vertices: int, links: Sequence[Link]) -> set[tuple[int, int]]:
    """Exact at any size, provided that the weights are plain `int`."""
    import networkx  # slow to import, and seldom needed

    graph: networkx.Graph[int] = networkx.empty_graph(vertices)
    graph.add_weighted_edges_from(links)
    return set(networkx.max_weight_matching(graph))
