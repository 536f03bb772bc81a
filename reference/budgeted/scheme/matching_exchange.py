"""Exchange sets for matchings (Section 4), and for b-matchings."""

from collections import Counter
from collections.abc import Iterable, Sequence

from budgeted.constraints.graph import Graph
from budgeted.constraints.matching import Matching
from budgeted.runtime.stopping import checkpoint
from budgeted.scheme.released import released_names


def round_count(q: int, thickness: int) -> int:
    """k = 6q, times the most parallel edges between two vertices."""
    return 6 * q * thickness


def round_size(q: int) -> int:
    """N = 3q."""
    return 3 * q


def greedy_matching(graph: Graph, edges_by_cost: Iterable[int], size_limit: int) -> list[int]:
    """GreedyMatching (Algorithm 3): the cheapest edge that still fits, up to `size_limit` times.

    An edge that is left out touches a chosen one that costs no more, or else the matching is
    full of edges that cost no more (Lemma 17). Linear time.
    """
    tails, heads = graph.tails, graph.heads
    matching: list[int] = []
    covered: set[int] = set()
    for edge in edges_by_cost:
        if tails[edge] not in covered and heads[edge] not in covered:
            matching.append(edge)
            covered.update(graph.ends(edge))
            if len(matching) == size_limit:
                break
    return matching


def merge_parallel(matching: Matching, edges_by_cost: Iterable[int], q: int) -> list[int]:
    """Of parallel edges, keep only as many of the cheapest as one feasible set of q can hold.

    Claim 18 needs this: it counts on a vertex's edges leading to different neighbours.
    """
    seen: Counter[tuple[int, int]] = Counter()
    kept = []
    for edge in edges_by_cost:
        u, v = bundle = matching.graph.bundle(edge)
        seen[bundle] += 1
        if seen[bundle] <= min(matching.capacity[u], matching.capacity[v], q):
            kept.append(edge)
    return kept


def bundle_width(graph: Graph, edges: Iterable[int]) -> int:
    """The most parallel edges between two vertices."""
    return max(Counter(map(graph.bundle, edges)).values(), default=1)


def exset_matching(matching: Matching, class_by_cost: Sequence[int], q: int) -> list[list[int]]:
    """ExSet-Matching (Algorithm 4): greedy matchings M₁, M₂, …, whose union is an exchange set.

    On a simple graph that is at most 18q² edges.
    """
    remaining = merge_parallel(matching, class_by_cost, q)
    count = round_count(q, bundle_width(matching.graph, remaining))
    rounds: list[list[int]] = []
    while remaining and len(rounds) < count:
        checkpoint()
        rounds.append(greedy_matching(matching.graph, remaining, round_size(q)))
        taken = set(rounds[-1])
        remaining = [edge for edge in remaining if edge not in taken]
    return rounds


__getattr__ = released_names(__name__)
