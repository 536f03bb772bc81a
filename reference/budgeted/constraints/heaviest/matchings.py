"""Maximum-weight matchings and b-matchings in multigraphs."""

from collections import defaultdict
from collections.abc import Mapping

from budgeted.constraints.heaviest.blossom import CopyGraph
from budgeted.constraints.matching import Matching

MOST_LINKS = 10_000
"""Beyond this, copies of vertices take the blossom algorithm seconds, and the LP is quicker."""


def heaviest_matching(matching: Matching, weight: Mapping[int, int]) -> list[int]:
    """The heaviest b-matching among edges of positive weight, none of which is a loop.

    A vertex becomes one copy for each unit of capacity, unless that makes too many links.
    """
    edges = _best_of_bundles(matching, weight)
    degrees = matching.degrees(edges)
    crowded = {v: matching.capacity[v] for v in degrees if degrees[v] > matching.capacity[v]}
    if sum(degrees[v] * room for v, room in crowded.items() if room > 1) > MOST_LINKS:
        from budgeted.constraints.heaviest.large_capacities import heaviest_from_lp

        return heaviest_from_lp(matching, {e: weight[e] for e in edges})
    graph = CopyGraph()
    copies = {vertex: graph.copies(room) for vertex, room in crowded.items()}
    for edge in edges:
        # A vertex with room for all its edges gives each a private end.
        tails, heads = (copies.get(end) or graph.copies(1) for end in matching.graph.ends(edge))
        graph.add_edge(edge, tails, heads, weight[edge])
    return sorted(graph.uses())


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
