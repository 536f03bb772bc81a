"""The exact maximum-weight oracle: the heaviest feasible set, with no budget."""

from collections.abc import Mapping, Sequence

from budgeted.constraints.graph import Graph
from budgeted.constraints.heaviest.intersections import heaviest_common_set
from budgeted.constraints.heaviest.matchings import heaviest_matching
from budgeted.constraints.intersection import Intersection
from budgeted.constraints.laminar import NO_BLOCK, Laminar
from budgeted.constraints.matching import Matching
from budgeted.constraints.matroid import Matroid, Minor


def has_oracle(constraint: Matching | Intersection) -> bool:
    """From three matroids on, the problem is NP-hard even without a budget."""
    return isinstance(constraint, Matching) or len(constraint.matroids) <= 2


def heaviest(constraint: Matching | Intersection, weight: Mapping[int, int]) -> list[int]:
    """A feasible set of the greatest weight among the keys of `weight`, ascending."""
    usable = constraint.without_loops(e for e, value in weight.items() if value > 0)
    weight = {e: int(weight[e]) for e in usable}
    if isinstance(constraint, Matching):
        return heaviest_matching(constraint, weight)
    if not constraint.matroids:
        return sorted(weight)
    if len(constraint.matroids) == 1:
        order = sorted(weight, key=lambda e: (-weight[e], e))
        return sorted(constraint.matroids[0].basis(order))
    first, second = constraint.matroids
    left, right = _exclusive_blocks(first, usable), _exclusive_blocks(second, usable)
    if left is None or right is None:
        return heaviest_common_set(first, second, weight)
    graph = Graph.of([2 * block for block in left], [2 * block + 1 for block in right])
    bipartite = Matching(graph, [1] * len(graph.vertices))
    return sorted(usable[i] for i in heaviest_matching(bipartite, dict(enumerate(weight.values()))))


def _exclusive_blocks(matroid: Matroid, elements: Sequence[int]) -> list[int] | None:
    """Each element's block, if the matroid only says "at most one from each block".

    None of the elements is a loop, so thinning has not touched their blocks.
    """
    while isinstance(matroid, Minor) and matroid.size_limit is None:
        matroid = matroid.whole
    if not isinstance(matroid, Laminar):
        return None
    homes = [matroid.home[e] for e in elements]
    for block in set(homes) - {NO_BLOCK}:
        if matroid.capacity[block] != 1 or matroid.parent[block] != NO_BLOCK:
            return None
    return [-1 - i if block == NO_BLOCK else block for i, block in enumerate(homes)]
