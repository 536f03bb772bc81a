"""Before any LP: bounds and solutions that take only passes over the arrays."""

import numpy as np

from budgeted.constraints.rows import Floats
from budgeted.outcome import Progress
from budgeted.relaxation.bounds import rounded_bound
from budgeted.relaxation.core import Box, Core
from budgeted.search.incumbent import Incumbent
from budgeted.search.tree import Node


def open_search(core: Core, root: Node, incumbent: Incumbent, progress: Progress) -> Floats | None:
    """Tighten the root and the incumbent. Return a guess at the LP's reduced profits."""
    profit, cost = core.profit.floats, core.cost.floats
    ratio = profit / (cost + 1e-12)
    order = np.argsort(-ratio)
    fitting = int(np.searchsorted(np.cumsum(cost[order]), core.cost.as_float(core.budget), "right"))
    price = float(ratio[order[fitting]]) if fitting < len(order) else 0.0
    bound = rounded_bound(core, Box.whole(len(order)), price, np.zeros(len(core.limit)))
    if bound.value <= root.value:
        root.dual, root.value = bound.dual, bound.value
    incumbent.fill(core, order)
    progress(incumbent.profit, root.value)
    return None
