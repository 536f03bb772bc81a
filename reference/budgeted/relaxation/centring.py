"""Moving a vertex's multipliers into the middle of the LP's optimal face.

The simplex method leaves a reduced profit of 0 on as many columns as it can, and none of those can
be fixed. Other multipliers give the same bound, and fix far more.
"""

import numpy as np

from budgeted.constraints.polytopes.rows import Floats
from budgeted.relaxation.columns import TOP
from budgeted.relaxation.core import Core

_ROUNDS = 40
"""Room spreads by one row a round, and the basis's trees are seldom deeper."""
_WHOLE = 1e-7
"""HiGHS's values are good to about a hundredth of this."""


def centred(core: Core, x: Floats, price: float, multipliers: Floats) -> Floats:
    """Each full row's multiplier moves to the middle of the range in which x stays optimal.

    All rows move at once, so each may use only its share of a column's reduced profit.
    """
    full = np.flatnonzero(core.matrix @ x > core.limit - _WHOLE)
    matrix = core.matrix[full]
    matrix.eliminate_zeros()
    filled = np.diff(matrix.indptr) > 0
    if not filled.any():
        return multipliers
    full, matrix = full[filled], matrix[filled]
    columns, starts, size = matrix.indices, matrix.indptr[:-1], abs(matrix.data)
    side = (x > 1 - _WHOLE).astype(float) - (x < _WHOLE)
    share = side / np.maximum(np.bincount(columns, minlength=len(x)), 1)
    pull = side[columns] * np.sign(matrix.data)  # raising y uses up the room of those above 0
    up_free, down_free = np.where(pull < 0, np.inf, 0), np.where(pull > 0, np.inf, 0)
    y, transposed = np.maximum(multipliers[full], 0), matrix.T.tocsr()
    reduced = core.profit.floats - price * core.cost.floats - core.transposed @ multipliers
    is_boundless = np.isinf(np.minimum.reduceat(up_free, starts))  # such as a row with no room
    lift = is_boundless * TOP / np.maximum.reduceat(size, starts).clip(1)
    y, reduced = y + lift, reduced - transposed @ lift
    for _ in range(_ROUNDS):
        room = np.maximum(reduced * share, 0)[columns] / size
        up = np.minimum.reduceat(room + up_free, starts)
        down = np.minimum(np.minimum.reduceat(room + down_free, starts), y)
        step = np.where(is_boundless, 0, up - down) / 2
        y += step
        reduced -= transposed @ step
    moved = multipliers.copy()
    moved[full] = y
    return moved
