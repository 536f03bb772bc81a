"""A matching whose budget does not bind: the blossom algorithm gives solution and multipliers.

A demand gets a multiplier above all profits together. That is exact where no matching can exceed
the demand, as with a perfect matching, and a weak bound otherwise.
"""

import numpy as np

from budgeted.constraints.blossoms import heaviest_with_multipliers
from budgeted.constraints.polytopes.odd_sets import OddSets
from budgeted.relaxation.bounds import Bound, exact_bound
from budgeted.relaxation.core import Box, Core
from budgeted.search.heuristics.offers import Offers

MOST_EDGES = 200_000
"""Beyond this, lists of Python integers lose to the LP, which reads only the promising edges."""


def applies(core: Core) -> bool:
    odd_sets = core.pool._odd_sets
    has_limits = core.pool.stated_count - core.pool.demands > core.pool.explicit_count
    is_plain = odd_sets is not None and odd_sets.plain and not has_limits and not core.wide
    return is_plain and 0 < len(core.columns) <= MOST_EDGES


def cannot_overspend(core: Core) -> bool:
    """Whether every vertex could pay half of its dearest edge."""
    ends = _odd_sets(core).ends[:, core.columns]
    dearest = np.zeros(ends.max() + 1)
    np.maximum.at(dearest, ends.ravel(), np.tile(core.cost.floats, 2))
    return bool(dearest.sum() / 2 <= core.cost.as_float(core.budget))


def solve(offers: Offers, core: Core) -> Bound | None:
    """Offer the heaviest matching of a whole core. Return its bound, unless it overspends."""
    odd_sets, pool, is_demand = _odd_sets(core), core.pool, core.is_demand
    weight, bonus = core.profit.exact.astype(object), sum(map(abs, core.profit.exact.tolist())) + 1
    if is_demand.any():
        served = -(core.transposed @ is_demand.astype(float)).astype(np.int64)
        weight += served.astype(object) * bonus
    tails, heads = odd_sets.ends[:, core.columns].tolist()
    best = heaviest_with_multipliers(len(odd_sets.capacity), tails, heads, weight.tolist())
    chosen = np.zeros(len(weight), bool)
    chosen[best.edges] = True
    if core.cost.total(chosen) > core.budget:
        return None
    offers.offer(core, chosen)
    by_number = np.zeros(pool.count + len(best.blossoms), object)
    by_number[: pool.explicit_count] = best.vertex_multipliers
    by_number[core.numbers[is_demand]] = 2 * bonus
    if best.blossoms:
        by_number[pool.count :] = [z for _, z in best.blossoms]
        core.add([odd_sets.inside_rows([vertices for vertices, _ in best.blossoms])])
    return exact_bound(core, Box.whole(len(weight)), 2, 0, by_number[core.numbers])


def _odd_sets(core: Core) -> OddSets:
    assert core.pool._odd_sets is not None
    return core.pool._odd_sets
