"""The odd sets that prove a matching the heaviest, for profits as the LP's prices reduce them.

Separation finds nested blossoms one in a round, and there may be hundreds.
"""

import numpy as np

from budgeted.constraints.blossoms import heaviest_with_multipliers
from budgeted.constraints.polytopes.odd_sets import inside_rows
from budgeted.constraints.polytopes.rows import Floats
from budgeted.relaxation.bounds import rounded_bound
from budgeted.relaxation.core import Box, Core

_MOST_COLUMNS = 30_000
"""The blossom algorithm takes about a third of a second on so many, which is many LP rounds."""


def add_blossom_cuts(core: Core, price: float, multipliers: Floats) -> bool:
    """Say whether there were any. Only degree rows and odd sets lose their multipliers."""
    pool, odd_sets = core.pool, core.pool.odd_sets
    if odd_sets is None or not odd_sets.plain or len(core.columns) > _MOST_COLUMNS:
        return False
    is_side = (core.numbers >= pool.explicit_count) & (core.numbers < pool.stated_count)
    others = multipliers * (is_side | np.isin(core.numbers, pool.assumed))
    weight = rounded_bound(core, Box.whole(len(core.columns)), price, others).reduced
    ends = odd_sets.ends[:, core.columns]
    weight[np.isin(ends, odd_sets.ends[:, core.taken]).any(axis=0)] = 0
    tails, heads = ends.tolist()
    best = heaviest_with_multipliers(len(odd_sets.capacity), tails, heads, weight.tolist())
    sets = [inside for inside, _ in best.blossoms]
    return bool(sets) and core.add([inside_rows(odd_sets.incidence, sets)])
