"""Random alternating paths and cycles, where each column is an edge between two rows.

When nearly every vertex is matched, no exchange of one or two edges is possible, and these are
the only moves. Thousands of walks advance together. They are proposals: some are infeasible.
"""

import numpy as np
from scipy.sparse import csr_array

from budgeted.constraints.polytopes.rows import Flags, Ints
from budgeted.relaxation.core import Core

_WALKS_PER_COLUMN, _MOST_WALKS = 8, 12_000
"""Enough that each short walk is likely to be drawn, and no more than take some 20 ms."""
_LENGTH = 7
"""Edges added in one walk. Each loses some reduced profit, so longer walks seldom gain."""


def alternating_chains(core: Core, chosen: Flags, rng: np.random.Generator) -> csr_array:
    """Moves that drop a chosen edge, add one at its end, drop the edge in its way, and so on."""
    ends, room = _as_graph(core, chosen)
    size, outside = len(chosen), len(room) - 1
    if ends is None or chosen.all() or not chosen.any():
        return csr_array((0, size))
    spare, held = _Stars(ends, ~chosen, len(room)), _Stars(ends, chosen, len(room))
    first = rng.choice(np.flatnonzero(chosen), min(_WALKS_PER_COLUMN * size, _MOST_WALKS))
    side = rng.integers(0, 2, len(first))
    walks, start, at = first[:, None], ends[side, first], ends[1 - side, first]
    found: list[Ints] = []
    for _ in range(_LENGTH):
        closing = spare.between(at, start)
        found.append(np.column_stack([walks, closing])[closing >= 0])
        added, at = spare.step(at, rng)
        walks, alive = np.column_stack([walks, added]), added >= 0
        found.append(walks[alive & (room[at] > 0)])
        alive &= room[at] <= 0
        dropped, at = held.step(at, rng)
        alive &= (dropped >= 0) & (walks != dropped[:, None]).all(axis=1)
        walks, start, at = np.column_stack([walks, dropped])[alive], start[alive], at[alive]
        found.append(walks[at == outside])
        walks, start, at = walks[at != outside], start[at != outside], at[at != outside]
    columns = np.concatenate([part.ravel() for part in found])
    lengths = np.concatenate([[0], *(np.full(*part.shape) for part in found)])
    signs = np.where(chosen[columns], -1.0, 1.0)
    moves = csr_array((signs, columns, np.cumsum(lengths)), (len(lengths) - 1, size))
    return moves[np.unique((moves @ rng.random(size)).round(10), return_index=True)[1]]


def _as_graph(core: Core, chosen: Flags) -> tuple[Ints | None, Ints]:
    """Each column's two stated rows, and their room. A last row, never full, fills in."""
    stated = core.numbers < core.pool.explicit_count
    by_column, room = core.matrix[stated].tocsc(), np.append(core.room(chosen)[stated], 1)
    count = np.diff(by_column.indptr)
    if count.max(initial=0) != 2:
        return None, room
    ends = np.full((2, len(chosen)), len(room) - 1)
    for side in (0, 1):
        ends[side, count > side] = by_column.indices[by_column.indptr[:-1][count > side] + side]
    return ends, room


class _Stars:
    """Some of the edges, by vertex."""

    def __init__(self, ends: Ints, which: Flags, vertices: int) -> None:
        edges = np.flatnonzero(which)
        keys = (ends[:, edges] * vertices + ends[::-1, edges]).ravel()
        order = np.argsort(keys, kind="stable")
        self.keys, self.edges, self.vertices = keys[order], np.tile(edges, 2)[order], vertices
        self.starts = np.searchsorted(self.keys, np.arange(vertices + 1) * vertices)

    def step(self, at: Ints, rng: np.random.Generator) -> tuple[Ints, Ints]:
        """A random edge at each vertex, or −1, and its other end."""
        degree = self.starts[at + 1] - self.starts[at]
        place = np.where(
            degree > 0, self.starts[at] + (rng.random(len(at)) * degree).astype(int), 0
        )
        return np.where(degree > 0, self.edges[place], -1), self.keys[place] % self.vertices

    def between(self, tails: Ints, heads: Ints) -> Ints:
        """An edge that joins each pair, or −1."""
        wanted = tails * self.vertices + heads
        place = np.searchsorted(self.keys, wanted) % len(self.keys)
        return np.where(self.keys[place] == wanted, self.edges[place], -1)
