"""Valid inequalities x(A) ≤ limit, in batches, and those that a constraint states outright."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.laminar import Laminar
from budgeted.constraints.matching import Matching
from budgeted.constraints.matroid import Matroid, Minor

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Cut: TypeAlias = tuple[list[int], int]
"""Elements, and a number that their rank does not exceed."""
Reason: TypeAlias = tuple[Any, ...]
"""Why a row is valid: a row of the certificate format, with numbers in place of labels."""

Effort: TypeAlias = Literal["rough", "quick", "thorough"]
"""How hard to look for cuts. A rough point is noisy, and gets only small, clearly broken rows."""

VIOLATION = 1e-3
"""A cut is worth adding if a point breaks it by this much."""


@dataclass(frozen=True)
class Rows:
    """matrix · x ≤ limit, with a column for every element of the input."""

    matrix: csr_array
    limit: Ints
    reason: Callable[[int], Reason]

    @classmethod
    def of(
        cls,
        size: int,
        members: Sequence[Collection[int]],
        limit: Sequence[int],
        reason: Callable[[int], Reason],
    ) -> "Rows":
        starts = np.cumsum([0, *map(len, members)])
        columns = np.fromiter(chain.from_iterable(members), np.int64, starts[-1])
        matrix = csr_array((np.ones(len(columns)), columns, starts), (len(members), size))
        return cls(matrix, capped(limit, size), reason)

    def given(self, taken: Collection[int]) -> "Rows":
        """The rows that remain once these elements are chosen."""
        used = self.matrix[:, sorted(taken)].sum(axis=1).astype(np.int64)
        return replace(self, limit=self.limit - used)


def capped(limits: Sequence[int], size: int) -> Ints:
    """Limits as an array. One that `size` elements cannot come near is lowered to fit."""
    top = size + 2
    if max(limits, default=0) > top:
        limits = [min(limit, top) for limit in limits]
    return np.array(limits, np.int64)


def explicit_rows(constraint: Matching | Intersection, size: int) -> list[Rows]:
    """Degree rows and block rows. Odd sets and the other matroids' ranks come as cuts."""
    if isinstance(constraint, Matching):
        return [degree_rows(constraint, size)]
    matroids = enumerate(constraint.matroids)
    return [rows for which, matroid in matroids for rows in _block_rows(matroid, which, size)]


def degree_rows(matching: Matching, size: int) -> Rows:
    graph = matching.graph
    ends = np.array([graph.tails, graph.heads], np.int64).T.ravel()
    by_edge = csr_array(
        (np.ones(2 * size), ends, np.arange(0, 2 * size + 1, 2)), (size, len(graph.vertices))
    )
    return Rows(by_edge.T.tocsr(), capped(matching.capacity, size), lambda v: ("degree", v))


def _block_rows(matroid: Matroid, which: int, size: int) -> list[Rows]:
    if isinstance(matroid, Minor):
        found = [rows.given(matroid.taken) for rows in _block_rows(matroid.whole, which, size)]
        if matroid.size_limit is not None:
            found += _block_rows(Laminar.uniform(size, matroid.size_limit), which, size)
        return found
    if isinstance(matroid, Laminar):
        return [rank_rows(which, size, matroid.blocks, matroid.capacity)]
    return []


def rank_rows(
    which: int, size: int, members: Sequence[Collection[int]], rank: Sequence[int]
) -> Rows:
    return Rows.of(size, members, rank, lambda r: ("rank", which, members[r], rank[r]))


def count_row(size: int, members: Collection[int], limit: int) -> Rows:
    """x(members) ≤ limit, as an assumption: one side of a split, or a known size bound."""
    return Rows.of(size, [members], [limit], lambda _: ("count", members, limit))
