"""ExSet-Matching's rounds in a single pass, for large classes.

Plain code: `matching_exchange.exset_matching`. The rounds here are the same, edge for edge.
"""

from collections import defaultdict
from collections.abc import Iterable

from budgeted.constraints.graph import Graph
from budgeted.runtime.stopping import checkpoint


def first_fit_rounds(
    graph: Graph, edges_by_cost: Iterable[int], count: int, size_limit: int
) -> list[list[int]]:
    """The same matchings as `count` runs of GreedyMatching, each on what the others left.

    Whether a run takes an edge depends only on cheaper edges. So each edge in turn can go to the
    first round that has room and covers neither end, and no round scans the class again.
    """
    rounds: list[list[int]] = []
    busy: defaultdict[int, set[int]] = defaultdict(set)
    first_free: defaultdict[int, int] = defaultdict(int)
    first_open = 0
    for edge in edges_by_cost:
        checkpoint()
        u, v = graph.ends(edge)
        i = max(first_open, first_free[u], first_free[v])
        while i < len(rounds) and (i in busy[u] or i in busy[v] or len(rounds[i]) == size_limit):
            i += 1
        if i == count:
            continue
        if i == len(rounds):
            rounds.append([])
        rounds[i].append(edge)
        for end in u, v:
            busy[end].add(i)
            while first_free[end] in busy[end]:
                first_free[end] += 1
        while first_open < len(rounds) and len(rounds[first_open]) == size_limit:
            first_open += 1
        if first_open == count:
            break
    return rounds
