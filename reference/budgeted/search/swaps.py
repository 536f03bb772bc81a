"""Local search by pairs of swaps. It is what fills a budget to the last unit."""

import numpy as np
from scipy.sparse import csr_array

from budgeted.constraints.rows import Flags, Floats
from budgeted.relaxation.core import Core
from budgeted.search.incumbent import Incumbent
from budgeted.stopping import checkpoint

_ROUNDS = 20
_TRIES = 12


def improve(incumbent: Incumbent, core: Core, chosen: Flags, price: float) -> None:
    """Apply the best pair of moves that fits the budget, while there is one that gains."""
    profit, cost = core.profit.floats, core.cost.floats
    for _ in range(_ROUNDS):
        checkpoint()
        evicted = _evictions(core, chosen, profit - price * cost)
        # Move j flips column j, and removes what stands in its way. The last move does nothing.
        sign = np.where(chosen, -1.0, 1.0)
        gain = np.append(sign * profit - evicted @ profit, 0.0)
        spent = np.append(sign * cost - evicted @ cost, 0.0)
        left = core.cost.as_float(core.budget - core.cost.total(chosen))
        for pair in _best_pairs(gain, spent, left):
            trial = chosen.copy()
            for j in (j for j in pair if j < len(chosen)):
                trial[evicted.indices[evicted.indptr[j] : evicted.indptr[j + 1]]] = False
                trial[j] = not chosen[j]
            if core.profit.total(trial) > core.profit.total(chosen) and incumbent.offer(
                core, trial
            ):
                chosen = trial
                break
        else:
            return


def _evictions(core: Core, chosen: Flags, worth: Floats) -> csr_array:
    """For each column outside, the least worthy chosen column of each full row that it is in."""
    size = len(chosen)
    full = core.matrix[(core.room(chosen) <= 0) & ~np.isin(core.numbers, core.pool.assumed)]
    by_worth = np.flatnonzero(chosen)[np.argsort(worth[chosen], kind="stable")]
    members = full[:, by_worth]
    members.sort_indices()
    rows = np.flatnonzero(np.diff(members.indptr))
    victims = by_worth[members.indices[members.indptr[rows]]]
    victim_of = csr_array((np.ones(len(rows)), (rows, victims)), (full.shape[0], size))
    evicted = csr_array(full.T @ victim_of)
    evicted.data = np.repeat(~chosen, np.diff(evicted.indptr)).astype(float)
    evicted.eliminate_zeros()
    return evicted


def _best_pairs(gain: Floats, spent: Floats, left: float) -> list[tuple[int, int]]:
    """Pair each move with the best one that the rest of the budget affords."""
    order = np.argsort(spent)
    gain, spent = gain[order], spent[order]
    is_record = gain >= np.maximum.accumulate(gain)
    best_so_far = np.maximum.accumulate(np.where(is_record, np.arange(len(gain)), 0))
    affordable = np.searchsorted(spent, left - spent + 1e-10, "right")
    partner = best_so_far[affordable - 1]
    total = np.where(affordable > 0, gain + gain[partner], 0.0)
    good = np.flatnonzero((total > 1e-10) & (partner != np.arange(len(gain))))
    good = good[np.argsort(-total[good], kind="stable")[:_TRIES]]
    return list(zip(order[good].tolist(), order[partner[good]].tolist(), strict=True))
