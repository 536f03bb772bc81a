"""Moves for local search in matroids that the core's rows do not describe.

They are swaps, and paths and cycles of the exchange graph: add y, drop an x of its circuit in the
second matroid, add a y′ whose circuit in the first holds x, and so on. They are proposals: a walk
with a shortcut may be dependent, and a third matroid is not asked.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matroid import Matroid
from budgeted.constraints.polytopes.rows import Flags, Floats, Ints
from budgeted.model.problem import Constraint
from budgeted.relaxation.core import Core

MOST_ARCS = 100_000
"""Circuits are found for the worthiest columns, up to this total: about a twentieth of a second."""
_MOST_OUTSIDE = 3000
"""Of the columns that are not chosen, only so many of the worthiest are asked about at all."""
_MOST_SWAPS = 20_000
"""Pairs of so many swaps can fill a budget to one part in 10⁸."""
_MOST_ADDED = 8
"""In one walk. Longer ones seldom gain what shorter ones cannot."""
_NOISE = 0.02
"""Of the mean profit: enough to break ties, so that each round finds other walks."""


class _Replacements(NamedTuple):
    """One matroid's view of the columns that are not chosen."""

    is_addable: Flags
    arcs: csr_array
    """Row y has the chosen columns that y can replace."""


def applies(core: Core) -> bool:
    """With only an independence function, the circuits would cost more than they gain."""
    unstated = core.pool.rank_cuts
    return bool(unstated) and all(cuts.has_quick_circuits for cuts in unstated)


def exchange_moves(
    constraint: Constraint, core: Core, chosen: Flags, worth: Floats, rng: np.random.Generator
) -> csr_array:
    """A row for each move, with +1 for a column that comes in, and −1 for one that goes."""
    assert isinstance(constraint, Intersection)
    size, which = len(chosen), core.pool.rank_cuts[0].which
    others = [m for number, m in enumerate(constraint.matroids) if number != which]
    outside = np.flatnonzero(~chosen)[np.argsort(-worth[~chosen], kind="stable")[:_MOST_OUTSIDE]]
    first = _circuits(constraint.matroids[which], core, chosen, outside)
    second = _Replacements(np.isin(np.arange(size), outside), csr_array((size, size)))
    if others:
        second = _circuits(others[0], core, chosen, outside)
    walks = [np.flatnonzero(chosen | (first.is_addable & second.is_addable))[:, None]]
    walks.append(_swaps(first, second, rng))
    if others:
        noise = _NOISE * abs(core.profit.floats).mean() * rng.standard_normal(size)
        walks += _best_walks(first, second, chosen, np.where(chosen, -worth, worth) + noise)
    columns = np.concatenate([part.ravel() for part in walks])
    lengths = np.concatenate([[0], *(np.full(*part.shape) for part in walks)])
    signs = np.where(chosen[columns], -1.0, 1.0)
    moves = csr_array((signs, columns, np.cumsum(lengths)), (len(lengths) - 1, size))
    return moves[_keep_demands(core, chosen, moves)]


def _circuits(matroid: Matroid, core: Core, chosen: Flags, outside: Ints) -> _Replacements:
    size = len(chosen)
    grown = matroid.holding([*core.taken.tolist(), *core.columns[chosen].tolist()])
    is_addable, lengths, members = np.zeros(size, bool), [], list[int]()
    for y, element in zip(outside.tolist(), core.columns[outside].tolist(), strict=True):
        is_addable[y] = grown.can_add(element)
        circuit = [] if is_addable[y] or len(members) > MOST_ARCS else grown.circuit(element)
        lengths.append(len(circuit))
        members += circuit
    column = np.full(core.pool.size, -1)
    column[core.columns] = np.arange(size)
    ys, xs = np.repeat(outside, lengths), column[members]
    arcs = csr_array((np.ones(np.count_nonzero(xs >= 0)), (ys[xs >= 0], xs[xs >= 0])), (size, size))
    return _Replacements(is_addable, arcs)


def _swaps(first: _Replacements, second: _Replacements, rng: np.random.Generator) -> Ints:
    valid = first.arcs.multiply(second.arcs) + first.arcs.multiply(second.is_addable[:, None])
    swaps = np.transpose((valid + second.arcs.multiply(first.is_addable[:, None])).nonzero())
    return swaps[rng.permutation(len(swaps))[:_MOST_SWAPS]]


def _best_walks(
    first: _Replacements, second: _Replacements, chosen: Flags, gain: Floats
) -> Iterator[Ints]:
    """For each length and last column, the walk that gains most, if it makes a move."""
    into_chosen = second.arcs.T.tocsr()
    for start in (first.is_addable, chosen):
        walks = np.flatnonzero(start)[:, None]
        while len(walks) and walks.shape[1] < 2 * _MOST_ADDED:
            if chosen[walks[0, -1]]:
                walks = _extended(walks, first.arcs, gain)
                last = walks[:, -1]
                is_cycle = second.arcs[last, walks[:, 0]] > 0 if len(walks) else False
                yield walks[second.is_addable[last] | is_cycle]
            else:
                walks = _extended(walks, into_chosen, gain)
                yield walks


def _extended(walks: Ints, before: csr_array, gain: Floats) -> Ints:
    """For each column, the best walk that it can follow, unless it is in that walk already."""
    best_first = walks[np.argsort(-gain[walks].sum(axis=1), kind="stable")]
    place = np.full(len(gain), len(walks))
    place[best_first[:, -1]] = np.arange(len(walks))
    reached = np.flatnonzero(np.diff(before.indptr))
    follows = np.minimum.reduceat(place[before.indices], before.indptr[reached])
    reached, start = reached[follows < len(walks)], best_first[follows[follows < len(walks)]]
    is_simple = (start != reached[:, None]).all(axis=1)
    return np.column_stack([start[is_simple], reached[is_simple]])


def _keep_demands(core: Core, chosen: Flags, moves: csr_array) -> Flags:
    """Which moves break no demand. The others would crowd out the pairs that can be used."""
    is_demand = core.is_demand
    excess = moves @ core.matrix[is_demand].T
    excess.data = (excess.data > core.room(chosen)[is_demand][excess.indices]).astype(float)
    return np.asarray(excess.sum(axis=1) == 0)
