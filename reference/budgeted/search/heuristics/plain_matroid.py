"""One matroid whose budget does not bind: greedy gives the solution, and is its own proof.

One demand for k of all the elements, as of a spanning tree, has as its multiplier what the k-th
element of the greedy basis loses.
"""

import numpy as np

from budgeted.constraints.intersection import Intersection
from budgeted.relaxation.bounds import Bound, exact_bound, greedy_bound
from budgeted.relaxation.core import Box, Core
from budgeted.search.heuristics.offers import Offers


def solve(offers: Offers, core: Core) -> Bound | None:
    """Offer the best independent set of a whole core and return its bound, unless it overspends."""
    constraint, size = offers.problem.constraint, len(core.columns)
    is_single = isinstance(constraint, Intersection) and len(constraint.matroids) == 1
    is_count = len(core.limit) == 1 and core.matrix.nnz == size and (core.matrix.data == -1).all()
    if not (is_single and core.pool.rank_cuts and (is_count or not len(core.limit))) or core.wide:
        return None
    cuts, profit = core.pool.rank_cuts[0], offers.problem.profit
    wanted = -int(core.limit.sum())
    grown, basis, left = cuts.matroid.grow(), list[int](), core.budget
    for element in core.columns[np.argsort(-core.profit.exact, kind="stable")].tolist():
        if len(basis) >= wanted and profit[element] <= 0:
            break
        if grown.can_add(element):
            grown.add(element)
            basis.append(element)
            if (left := left - offers.problem.cost[element]) < 0:
                return None
    if len(basis) < wanted:  # enough to bring the bound below every set's profit
        multiplier = 2 * size * core.profit.largest + 1
    else:
        offers.offer(core, np.isin(core.columns, basis))
        multiplier = max(0, -profit[basis[wanted - 1]]) if wanted else 0
    multipliers = np.full(len(core.limit), multiplier, object)
    bound = greedy_bound(core, exact_bound(core, Box.whole(size), 1, 0, multipliers), cuts)
    return bound._replace(value=max(bound.value, core.nothing))
