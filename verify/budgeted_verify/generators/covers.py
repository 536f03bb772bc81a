"""Small changes that give any graph a perfect matching or a spanning tree.

Each function returns as many edges as it got, in the same order, and the positions of one solution.
A simple graph stays simple.
"""

from itertools import count
from random import Random

from budgeted_verify.checker import graphic
from budgeted_verify.generators.graphs import Edges


def with_perfect_matching(rng: Random, edges: Edges) -> tuple[Edges, list[int]]:
    """Match greedily, then pair the vertices left over by turning one edge of each pair.

    No edge joins two of those, so the turned edges are new. A complete square is left as it is.
    """
    matched: set[str] = set()
    solution = []
    for e in rng.sample(range(len(edges)), len(edges)):
        if edges[e][0] != edges[e][1] and matched.isdisjoint(edges[e]):
            matched.update(edges[e])
            solution.append(e)
    edge_at = {v: e for e, edge in enumerate(edges) for v in edge if v not in matched}
    extra = next(v for i in count() if (v := f"v{i}") not in matched and v not in edge_at)
    left_over, edges = [*edge_at, extra], list(edges)
    for u, v in zip(left_over[::2], left_over[1::2], strict=False):
        edges[edge_at[u]] = u, v
        solution.append(edge_at[u])
    return edges, solution


def with_spanning_tree(rng: Random, edges: Edges) -> tuple[Edges, list[int]]:
    """Glue each component to the earlier ones at one vertex."""
    glued: dict[str, str] = {}
    earlier: list[str] = []
    for first, *rest in _components(edges):
        glued[first] = rng.choice(earlier) if earlier else first
        earlier += [glued[first], *rest]
    edges = [(glued.get(u, u), glued.get(v, v)) for u, v in edges]
    take = graphic(edges)()
    return edges, [e for e in rng.sample(range(len(edges)), len(edges)) if take(e)]


def _components(edges: Edges) -> list[list[str]]:
    import networkx  # slow to import, and only spanning trees get here

    parts = networkx.connected_components(networkx.Graph(edges))
    return sorted(sorted(part) for part in parts)
