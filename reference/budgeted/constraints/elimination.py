"""Exact elimination in NumPy, for long vectors. It must agree with `linear.Echelon`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from budgeted.runtime.stopping import checkpoint

_INT64 = 2**63


class VectorArray:
    """Integer vectors, reduced modulo `prime` if there is one."""

    def __init__(self, vectors: Sequence[Sequence[int]], prime: int | None) -> None:
        self.prime = prime
        self.reach = max(1, *(sum(map(abs, vector)) for vector in vectors))
        """A vector's image has no entry above this many times the largest in the table."""
        self.vectors = np.array(vectors, np.int64 if self.fits(prime or 1) else object)

    def fits(self, largest: int) -> bool:
        """Whether int64 holds an image and a pivot step, given the table's largest entry."""
        if self.prime is None:
            return 2 * self.reach * largest**2 < _INT64
        return (self.reach + largest) * largest < _INT64

    def grow(self) -> "Inverse":
        return Inverse(self)


class Inverse:
    """Coordinates in a basis made of the members and of the unit vectors that none has replaced.

    Member i has replaced unit vector `pivots[i]`, whose coordinates are `table[i] / scale`. Over
    the rationals `scale` is the basis's determinant, which makes every division exact (Bareiss).
    """

    def __init__(self, matrix: VectorArray) -> None:
        self.matrix, self.scale = matrix, 1
        self.members: list[int] = []
        self.pivots = np.zeros(0, np.int64)
        self.is_free = np.ones(matrix.vectors.shape[1], bool)
        self.table = matrix.vectors[:0]

    def _image(self, element: int) -> NDArray[Any]:
        checkpoint()
        vector = self.matrix.vectors[element].astype(self.table.dtype, copy=False)
        replaced = vector[self.pivots]
        used = replaced.nonzero()[0]
        image: NDArray[Any] = vector * self.is_free * self.scale + replaced[used] @ self.table[used]
        return image if self.matrix.prime is None else image % self.matrix.prime

    def can_add(self, element: int) -> bool:
        has_room = len(self.members) < len(self.is_free)
        return has_room and bool(np.count_nonzero(self._image(element)[self.is_free]))

    def add(self, element: int) -> None:
        image, prime = self._image(element), self.matrix.prime
        pivot = int(np.argmax((image != 0) & self.is_free))
        table = np.vstack([self.table, np.zeros_like(image)])
        table[-1, pivot] = self.scale
        lead, column = int(image[pivot]), table[:, pivot].copy()
        if prime is None:
            table = (table * lead - np.outer(column, image)) // self.scale
            self.scale = lead
        else:
            column = column * pow(lead, -1, prime) % prime
            met = column.nonzero()[0]
            table[met] = (table[met] - np.outer(column[met], image)) % prime
        table[:, pivot] = column
        may_overflow = prime is None and table.dtype != object
        if may_overflow and not self.matrix.fits(max(abs(lead), int(abs(table).max()))):
            table = table.astype(object)
        self.table, self.pivots = table, np.append(self.pivots, pivot)
        self.is_free[pivot] = False
        self.members.append(element)

    def circuit(self, element: int) -> list[int]:
        used = self._image(element)[self.pivots].nonzero()[0]
        return list(map(self.members.__getitem__, used.tolist()))
