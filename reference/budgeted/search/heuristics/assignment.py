"""A dense bipartite matching by SciPy, and then its multipliers. `blossoms` is the plain code."""

import numpy as np

from budgeted.constraints.blossoms import PricedMatching
from budgeted.constraints.polytopes.components import components
from budgeted.constraints.polytopes.rows import Ints
from budgeted.relaxation.columns import Exact
from budgeted.runtime.stopping import checkpoint

LEAST_EDGES = 30_000
"""With fewer, the blossom algorithm is done before SciPy's is imported."""
_MOST_CELLS_PER_EDGE = 10
"""Beyond this, the matrix takes more memory than lists of the edges."""
_LARGEST_WEIGHT = 2**50
"""SciPy works in doubles, and its sums stay within a few times the largest weight."""


def heaviest_assignment(vertices: int, ends: Ints, weight: Exact) -> PricedMatching | None:
    """None unless the graph is large, dense and bipartite, with weights that doubles can hold."""
    if len(weight) < LEAST_EDGES or abs(weight).max() > _LARGEST_WEIGHT:
        return None
    # In the double cover of a bipartite graph, the two copies of a vertex are not connected.
    shift = np.array([[0], [vertices]])
    label = components(np.hstack([ends + shift, ends + shift[::-1]]), 2 * vertices)
    is_left, is_right = label[:vertices] < label[vertices:], label[:vertices] > label[vertices:]
    left, right = np.flatnonzero(is_left), np.flatnonzero(is_right)
    if len(left) + len(right) < vertices or len(left) * len(right) > _MOST_CELLS_PER_EDGE * len(
        weight
    ):
        return None
    place = np.where(is_left, np.cumsum(is_left), np.cumsum(is_right)) - 1
    row, column = place[np.where(is_left[ends[0]], ends, ends[::-1])]
    weight, matrix = weight.astype(np.int64), np.zeros((len(left), len(right)), np.int64)
    np.maximum.at(matrix, (row, column), weight)
    partner, y = np.full(len(left), -1), np.zeros(vertices, np.int64)
    rows, columns = _assign(matrix)
    partner[rows] = columns
    y[left], y[right] = _multipliers(matrix, partner)
    edges = np.flatnonzero((partner[row] == column) & (weight == matrix[row, column]))
    return PricedMatching(edges[np.unique(row[edges], True)[1]].tolist(), (2 * y).tolist(), [])


def _assign(matrix: Ints) -> tuple[Ints, Ints]:
    from scipy.optimize import linear_sum_assignment  # slow to import

    checkpoint()
    return linear_sum_assignment(matrix, maximize=True)  # type: ignore[no-any-return]


def _multipliers(matrix: Ints, partner: Ints) -> tuple[Ints, Ints]:
    """Raise the columns' prices until no row prefers another's column (Bellman and Ford)."""
    rows, is_matched = np.arange(len(partner)), partner >= 0
    held = matrix[rows, partner] * is_matched
    surplus, price = held, np.zeros(matrix.shape[1], np.int64)
    for _ in range(len(partner) + 1):
        checkpoint()
        price = np.maximum(price, (matrix[rows] - surplus[rows, None]).max(axis=0, initial=0))
        before, surplus = surplus, held - price[partner] * is_matched
        if not len(rows := np.flatnonzero(surplus < before)):
            break
    return np.maximum(surplus, 0), price
