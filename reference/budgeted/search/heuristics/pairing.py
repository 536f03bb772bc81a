"""Meeting in the middle, where a bound is attained but only by filling the budget to the unit.

Take moves that can be made in any combination, list what the subsets of each half cost and earn,
and pair each subset of one half with the best that the other can afford. Two lists of 2ᵏ stand
for 4ᵏ solutions.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Floats, Ints
from budgeted.relaxation.columns import Exact
from budgeted.relaxation.core import Core
from budgeted.runtime.stopping import checkpoint
from budgeted.search.heuristics.offers import Offers

CANDIDATES = 200
"""So many columns nearest a tie may move: ample for the 42 moves that two lists hold."""
_TRIES = 6
"""Partners tried for a column. The nearest in cost mostly fits."""
_LONGEST_SWAP = 4
"""An edge evicts two others, and a count one more."""
_FAR_SHARE = 0.3
"""Small moves give the densest sums. This share is picked whatever its size, to reach far."""
_JITTER = 0.5, 1.0
"""Losses are shaken by a factor in this range, so that each run picks other moves."""
_TIE_BREAK = 1e-6
"""A difference in cost counts this much against one in loss."""


class _Move(NamedTuple):
    loss: float
    """What it gives up beside spending the budget at its price."""
    spent: float
    columns: list[int]


def pair_up(
    offers: Offers, core: Core, chosen: Flags, price: float, reduced: Floats, depth: int, seed: int
) -> Flags:
    """Return the best of 4^depth neighbours of `chosen` within the budget, and offer it."""
    rng = np.random.default_rng(seed)
    moves = _independent_moves(core, chosen, price, reduced, 2 * depth, rng)
    signs = np.where(chosen, -1, 1)
    halves = moves[::2], moves[1::2]
    (first_cost, first_gain), (second_cost, second_gain) = (
        [_subset_sums(column.exact * signs, half) for column in (core.cost, core.profit)]
        for half in halves
    )
    first, second = (np.argsort(cost) for cost in (first_cost, second_cost))
    checkpoint()
    left = min(core.budget - core.cost.total(chosen), core.cost.total(~chosen))
    affordable = np.searchsorted(second_cost[second], left - first_cost[first], "right")
    first, affordable = first[affordable > 0], affordable[affordable > 0]
    if not len(first):
        return chosen
    totals = first_gain[first] + np.maximum.accumulate(second_gain[second])[affordable - 1]
    best = int(np.argmax(totals))
    partner = second[np.argmax(second_gain[second[: affordable[best]]])]
    trial = chosen.copy()
    for half, subset in zip(halves, (int(first[best]), int(partner)), strict=True):
        for bit, move in enumerate(half):
            trial[move] ^= bool(subset >> bit & 1)
    if core.gained + core.profit.total(trial) > offers.profit and not offers.offer(core, trial):
        return chosen
    return trial


def _subset_sums(values: Exact, moves: Sequence[list[int]]) -> Exact:
    sums = np.zeros(1, values.dtype)
    for move in moves:
        checkpoint()
        sums = np.concatenate([sums, sums + values[move].sum()])
    return sums


def _independent_moves(
    core: Core, chosen: Flags, price: float, reduced: Floats, count: int, rng: np.random.Generator
) -> list[list[int]]:
    """Moves that share no column, and each reserve the room that they may need."""
    nearness = abs(reduced).round(9) * rng.uniform(*_JITTER, len(chosen))
    near = np.lexsort((rng.random(len(chosen)), nearness))
    near = np.concatenate([near[side[near]][: CANDIDATES // 2] for side in (chosen, ~chosen)])
    rows = _Rows(core, chosen)
    candidates = list(_moves(core, chosen, price, near, rows, rng))
    if not candidates:
        return []
    noise, size = rng.random(len(candidates)), np.abs([move.spent for move in candidates])
    size = np.where(noise < _FAR_SHARE, rng.choice(size, len(size)) * noise, size)
    loss = np.maximum([move.loss for move in candidates], 0).round(8)
    loss *= rng.uniform(*_JITTER, len(loss))
    used, found = set[int](), list[list[int]]()
    for k in np.lexsort((size, loss)).tolist():
        columns = candidates[k].columns
        if len(found) < count and used.isdisjoint(columns) and rows.reserve(columns):
            used.update(columns)
            found.append(columns)
    return found


class _Rows:
    def __init__(self, core: Core, chosen: Flags) -> None:
        self.core, self.chosen, self.room = core, chosen, core.room(chosen)
        self.by_column = core.transposed.tocsr()

    def of(self, column: int) -> Iterator[tuple[int, float]]:
        """The rows of a column, and how much more of each it uses if it moves."""
        part = slice(*self.by_column.indptr[column : column + 2])
        entries = self.by_column.data[part] * (-1 if self.chosen[column] else 1)
        return zip(self.by_column.indices[part].tolist(), entries.tolist(), strict=True)

    def needs(self, columns: list[int]) -> dict[int, float]:
        needed: dict[int, float] = {}
        for column in columns:
            for row, amount in self.of(column):
                needed[row] = needed.get(row, 0) + amount
        return {row: amount for row, amount in needed.items() if amount > 0}

    def broken(self, columns: list[int]) -> list[int]:
        return [row for row, amount in self.needs(columns).items() if amount > self.room[row]]

    def reserve(self, columns: list[int]) -> bool:
        if self.broken(columns):
            return False
        for row, amount in self.needs(columns).items():
            self.room[row] -= amount
        return True

    def holders(self, row: int) -> Ints:
        matrix = self.core.matrix
        members: Ints = matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]]
        return members[self.chosen[members]]


def _moves(
    core: Core, chosen: Flags, price: float, near: Ints, rows: _Rows, rng: np.random.Generator
) -> Iterator[_Move]:
    """Each near column alone, and each one outside in place of chosen ones of a similar cost."""
    signs = np.where(chosen, -1.0, 1.0)
    spent, loss = signs * core.cost.floats, signs * (price * core.cost.floats - core.profit.floats)
    inside = near[chosen[near]]
    for column in near.tolist():
        options = [[column]]
        if not chosen[column] and len(inside):
            options.append(swap := [column])
            while len(swap) < _LONGEST_SWAP and ((broken := rows.broken(swap)) or len(swap) == 1):
                pool = rows.holders(broken[0]) if broken else inside
                pool = pool[(pool[:, None] != swap).all(axis=1)]
                if not len(pool):
                    break
                mismatch = np.maximum(loss[pool] + loss[column], 0)
                mismatch += _TIE_BREAK * abs(spent[pool] + spent[column])
                best = pool[np.argsort(mismatch)[:_TRIES]]
                swap.append(int(best[int(rng.random() ** 2 * len(best))]))
        for columns in options:
            if not rows.broken(columns):
                yield _Move(float(loss[columns].sum()), float(spent[columns].sum()), columns)
