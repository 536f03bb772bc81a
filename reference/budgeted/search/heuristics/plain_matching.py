"""A matching whose budget does not bind: an exact algorithm gives the solution and multipliers.

A demand gets a multiplier above what any alternating path can lose. That is exact where no
matching can exceed the demand, as with a perfect matching, and a weak bound otherwise.
"""

from fractions import Fraction
from functools import partial

import numpy as np

from budgeted.constraints.blossoms import PricedMatching, heaviest_with_multipliers
from budgeted.constraints.laminar import NO_BLOCK, Laminar
from budgeted.constraints.matching import Matching
from budgeted.constraints.polytopes.odd_sets import inside_rows
from budgeted.constraints.polytopes.rows import Ints
from budgeted.model.problem import Constraint
from budgeted.relaxation.bounds import Bound, exact_bound
from budgeted.relaxation.columns import INT64_SAFE, TOP, Exact
from budgeted.relaxation.core import Box, Core
from budgeted.search.heuristics.assignment import heaviest_assignment
from budgeted.search.heuristics.offers import Offers
from budgeted.search.heuristics.smoothing import FIRST_TEMPERATURE, Smoothing

MOST_EDGES = 200_000
"""Beyond this, lists of Python integers lose to the LP, which reads only the promising edges."""
_STAGES, _SWEEPS = 10, 30
"""Halvings of the temperature, and sweeps at each: y is then right to about 10⁻³ of a profit."""
_NEARLY_FITS = Fraction(11, 10)
"""If greedy overspends by more than this, the heaviest matching will hardly fit the budget."""


def solve(offers: Offers, core: Core) -> Bound | None:
    """Offer the heaviest matching of a whole core and return its bound, if that is of any use."""
    if offers.problem.limits or core.wide or not len(core.columns):
        return None
    ends = _ends(offers.problem.constraint, core)
    if ends is None or not (_cannot_overspend(core, ends) or _greedy_nearly_fits(offers, core)):
        return None
    served = -(core.transposed @ core.is_demand.astype(float)).astype(np.int64)
    bonus = (int(ends.max()) + 1) * core.profit.largest + 1
    kind = np.int64 if bonus * (int(served.max()) + 1) < INT64_SAFE else object
    best = _heaviest(
        core, ends, core.profit.exact.astype(kind) + served.astype(kind) * bonus, bonus
    )
    if best is None:
        return None
    chosen = np.isin(np.arange(len(served)), best.edges)
    if offers.offer(core, chosen):
        return _bound(core, best, bonus)
    if served[chosen].sum() < -core.limit[core.is_demand].sum():
        fullest = _heaviest(core, ends, served)
        return fullest and _bound(core, fullest, 1, is_ray=True)
    return None


def _ends(constraint: Constraint, core: Core) -> Ints | None:
    """Each column's two rows in the pool, if they say "at most one". Larger numbers are no rows."""
    if any(rows.limit.max(initial=0) > 1 for rows in core.pool.explicit):
        return None
    if isinstance(constraint, Matching):
        return None if core.pool.odd_sets is None else core.pool.odd_sets.ends[:, core.columns]
    match constraint.matroids:
        case Laminar(kind="partition") as first, Laminar(kind="partition") as second:
            ends = np.array([first.home, second.home])[:, core.columns]
            is_loose = ends == NO_BLOCK
            ends[1] += len(first.blocks)
            ends[is_loose] = core.pool.explicit_count + np.arange(is_loose.sum())
            return ends
    return None


def _cannot_overspend(core: Core, ends: Ints) -> bool:
    """Whether every vertex could pay half of its dearest edge."""
    dearest = np.zeros(ends.max() + 1)
    for side in ends:
        np.maximum.at(dearest, side, core.cost.floats)
    return bool(dearest.sum() / 2 <= core.cost.as_float(core.budget))


def _greedy_nearly_fits(offers: Offers, core: Core) -> bool:
    if len(core.columns) > MOST_EDGES:
        return False
    problem = offers.problem
    grown, left = problem.constraint.grow(), int(_NEARLY_FITS * core.budget)
    for element in core.columns[np.argsort(-core.profit.floats)].tolist():
        if grown.can_add(element):
            grown.add(element)
            if (left := left - problem.cost[element]) < 0:
                return False
    return True


def _heaviest(
    core: Core, ends: Ints, weight: Exact, bonus: int | None = None
) -> PricedMatching | None:
    vertices = max(core.pool.explicit_count, int(ends.max()) + 1)
    best = heaviest_assignment(vertices, ends, weight)
    if best is not None or len(weight) > MOST_EDGES:
        return best
    guess, is_resolved = None, np.ptp(core.profit.floats) > FIRST_TEMPERATURE / 2**_STAGES
    if bonus is not None and is_resolved and core.is_demand.sum() <= 1:
        guess = partial(_smoothed, core, vertices, bonus)
    tails, heads = ends.tolist()
    return heaviest_with_multipliers(vertices, tails, heads, weight.tolist(), guess)


def _smoothed(core: Core, vertices: int, bonus: int) -> list[int]:
    """About each vertex's multiplier, doubled. A demand's is shared between an edge's ends."""
    smoothing = Smoothing(core, 0.0, None)
    for stage in range(_STAGES):
        smoothing.stage(smoothing.reduced(), FIRST_TEMPERATURE / 2**stage, _SWEEPS)
    guess, lift = [0] * vertices, 0
    for number, value in zip(core.numbers.tolist(), smoothing.multipliers.tolist(), strict=True):
        numerator, scale = (value / TOP).as_integer_ratio()
        whole = numerator * core.profit.largest // scale
        if number < core.pool.explicit_count:
            guess[number] = 2 * whole
        elif number < core.pool.stated_count:
            lift = bonus - whole
    return [y + lift for y in guess]


def _bound(core: Core, best: PricedMatching, bonus: int, is_ray: bool = False) -> Bound:
    """A row that the core has dropped is implied by x ≤ 1, and needs no multiplier."""
    pool = core.pool
    by_number = np.zeros(pool.count + len(best.blossoms), object)
    by_number[: pool.explicit_count] = best.vertex_multipliers[: pool.explicit_count]
    by_number[core.numbers[core.is_demand]] = 2 * bonus
    if best.blossoms:
        by_number[pool.count :] = [z for _, z in best.blossoms]
        core.add([inside_rows(pool.explicit[0].matrix, [inside for inside, _ in best.blossoms])])
    return exact_bound(core, Box.whole(len(core.columns)), 2, 0, by_number[core.numbers], is_ray)
