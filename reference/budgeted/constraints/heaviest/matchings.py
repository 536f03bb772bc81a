"""Maximum-weight matchings and b-matchings in multigraphs, by a library's blossom algorithm."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import TypeAlias

import rustworkx

from budgeted.constraints.matching import Matching
from budgeted.runtime import worker
from budgeted.runtime.stopping import checkpoint

Link: TypeAlias = tuple[int, int, int]
"""Two vertices and a positive weight."""

RUSTWORKX_WEIGHTS = 2**120
"""rustworkx is silently wrong from 2¹²⁶ on; networkx takes over well before."""
LONG_RUN = 20_000_000
"""Above this product of vertices and edges, rustworkx runs in a process that can be stopped."""
_NETWORKX_SLOWDOWN = 50


def heaviest_matching(matching: Matching, weight: Mapping[int, int]) -> list[int]:
    """The heaviest b-matching among edges of positive weight, none of which is a loop.

    A vertex becomes one copy for each unit of capacity. That alone could use an edge twice if
    both its ends have several copies, so such an edge becomes Tutte's gadget: a path
    u – u' – v' – v with its weight on all three links. The path earns the weight once in any
    case, and twice if it takes a copy of each end, which stands for choosing the edge.
    """
    edges = _best_of_bundles(matching, weight)
    fresh = count()
    copies = {
        vertex: [next(fresh) for _ in range(matching.capacity[vertex])]
        for vertex, degree in matching.degrees(edges).items()
        if degree > matching.capacity[vertex]
    }
    links: list[Link] = []
    outer: dict[int, list[range]] = {}
    for edge in edges:
        checkpoint()
        # A vertex with room for all its edges gives each a private end.
        tails, heads = (copies.get(end) or [next(fresh)] for end in matching.graph.ends(edge))
        sides = [(tails, heads)]
        if len(tails) > 1 and len(heads) > 1:
            near, far = next(fresh), next(fresh)
            links.append((near, far, weight[edge]))
            sides = [(tails, [near]), ([far], heads)]
        outer[edge] = []
        for us, vs in sides:
            outer[edge].append(range(len(links), len(links) + len(us) * len(vs)))
            links += [(u, v, weight[edge]) for u in us for v in vs]
    matched = set(_match_components(next(fresh), links))
    return sorted(e for e in edges if not any(map(matched.isdisjoint, outer[e])))


def _best_of_bundles(matching: Matching, weight: Mapping[int, int]) -> list[int]:
    """Of parallel edges, as many of the heaviest as their ends have room for."""
    bundles: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for edge in weight:
        bundles[matching.graph.bundle(edge)].append(edge)
    kept: list[int] = []
    for (u, v), bundle in bundles.items():
        if len(bundle) > 1:
            bundle.sort(key=lambda e: (-weight[e], e))
            del bundle[min(matching.capacity[u], matching.capacity[v]) :]
        kept += bundle
    return kept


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
