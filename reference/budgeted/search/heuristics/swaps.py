"""Local search by pairs of moves. It is what fills a budget to the last unit.

A move is a row of a sparse matrix: +1 for a column that comes in, and −1 for one that goes.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from budgeted.constraints.polytopes.rows import Flags, Floats
from budgeted.relaxation.core import Core
from budgeted.runtime.stopping import checkpoint
from budgeted.search.heuristics import exchanges
from budgeted.search.heuristics.chains import alternating_chains
from budgeted.search.heuristics.offers import Offers

_ROUNDS = 20
"""A budget is mostly full after five. The cap is for large cores, where something always gains."""
_CANDIDATES = 300
"""The best pairs that are tested against the rows. Most break one, as their moves meet."""
_OFFERS = 8
"""Of those that pass, so many may fail against the constraint, which reads the whole set."""
_PAIRS = 16
"""A round makes so many where its moves come from circuits, which cost as much as many offers."""
_ROUNDING = 1e-10
"""Sums of a few floats near TOP differ by less when the integers are equal."""


def improve(
    offers: Offers,
    core: Core,
    chosen: Flags,
    price: float,
    bound: int,
    seed: int | None = None,
) -> None:
    """Apply the best pair of moves that fits the budget, while one gains and `bound` is not met.

    With a seed, random alternating paths and cycles are moves too.
    """
    is_real = ~np.isin(core.numbers, core.pool.assumed)
    matrix, limit = core.matrix[is_real], core.limit[is_real]
    worth = core.profit.floats - price * core.cost.floats
    rng = np.random.default_rng(seed or 0)
    for _ in range(_ROUNDS):
        if bound <= offers.cutoff:
            return
        checkpoint()
        room = limit - matrix @ chosen.astype(float)
        moves = [
            _exchanges(matrix[(room <= 0) & ~core.is_demand[is_real]], chosen, worth),
            csr_array((1, len(chosen))),
        ]
        if exchanges.applies(core):
            moves[0] = exchanges.exchange_moves(offers.problem.constraint, core, chosen, worth, rng)
        elif seed is not None:
            moves.append(alternating_chains(core, chosen, rng))
        trials = _best_pairs(core, chosen, vstack(moves, "csr"))
        excess = trials @ matrix.T
        excess.data = (excess.data > room[excess.indices]).astype(float)
        trials = trials[excess.sum(axis=1) == 0]
        better = _apply(offers, core, chosen, trials, _PAIRS if exchanges.applies(core) else 1)
        if better is chosen:
            return
        chosen = better


def _apply(offers: Offers, core: Core, chosen: Flags, pairs: csr_array, most: int) -> Flags:
    """Make the first pairs that gain, give a solution, and share no column with an earlier one."""
    start, failures = chosen, 0
    for columns in np.split(pairs.indices, pairs.indptr[1:-1]):
        if failures == _OFFERS or not most:
            break
        if (chosen[columns] == start[columns]).all():
            trial = chosen.copy()
            trial[columns] ^= True
            if chosen is not start and core.cost.total(trial) > core.budget:
                continue
            if core.profit.total(trial) > core.profit.total(chosen) and offers.offer(core, trial):
                chosen, most = trial, most - 1
            else:
                failures += 1
    return chosen


def _exchanges(full: csr_array, chosen: Flags, worth: Floats) -> csr_array:
    """Drop a column, or add one and drop the least worthy column of each full row that it is in."""
    by_worth = np.flatnonzero(chosen)[np.argsort(worth[chosen], kind="stable")]
    members = full[:, by_worth]
    members.sort_indices()
    rows = np.flatnonzero(np.diff(members.indptr))
    victims = by_worth[members.indices[members.indptr[rows]]]
    evicted = csr_array(full.T @ csr_array((np.ones(len(rows)), (rows, victims)), full.shape))
    evicted.data = np.repeat(~chosen, np.diff(evicted.indptr)).astype(float)
    return diags_array(np.where(chosen, -1.0, 1.0), format="csr") - evicted


def _best_pairs(core: Core, chosen: Flags, moves: csr_array) -> csr_array:
    """Join each move to the best one that the rest of the budget affords. Best first."""
    left = core.cost.as_float(core.budget - core.cost.total(chosen))
    gain, spent = moves @ core.profit.floats, moves @ core.cost.floats
    order = np.argsort(spent)
    gain, spent = gain[order], spent[order]
    is_record = gain >= np.maximum.accumulate(gain)
    best_so_far = np.maximum.accumulate(np.where(is_record, np.arange(len(gain)), 0))
    affordable = np.searchsorted(spent, left - spent + _ROUNDING, "right")
    partner = best_so_far[affordable - 1]
    total = np.where(affordable > 0, gain + gain[partner], 0.0)
    good = np.flatnonzero(total > _ROUNDING)
    good = good[np.argsort(-total[good], kind="stable")[:_CANDIDATES]]
    pairs = moves[order[good]] + moves[order[partner[good]]]
    return pairs[abs(pairs).sum(axis=1) == pairs.power(2).sum(axis=1)]  # no column twice
