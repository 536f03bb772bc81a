"""Linear matroids over the rationals or a prime field, in integer arithmetic.

`Echelon` is the plain elimination. `_Bits` and `elimination.Inverse` must agree with it.
"""

import math
import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import compress
from typing import TYPE_CHECKING

from budgeted.constraints.matroid import Independent, Matroid
from budgeted.runtime.stopping import checkpoint

if TYPE_CHECKING:
    from budgeted.constraints.elimination import VectorArray

MAX_FIELD = 2**64
LEAST_ARRAY_DIMENSION = 12
"""Shorter vectors are reduced faster in lists than in NumPy, where a call takes a microsecond."""
_DIGITS = bytes.maketrans(b"01", b"\0\1")
_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def is_prime(number: int) -> bool:
    """Miller–Rabin, with witnesses that make it exact below MAX_FIELD."""
    if number < 2 or any(number % witness == 0 for witness in _WITNESSES):
        return number in _WITNESSES
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    odd = (number - 1) >> twos
    return all(
        pow(witness, odd, number) == 1
        or any(pow(witness, odd << k, number) == number - 1 for k in range(twos))
        for witness in _WITNESSES
    )


@dataclass(frozen=True, eq=False)
class Linear(Matroid):
    prime: int | None
    """The size of the field, or None for the rationals."""
    vectors: Sequence[Sequence[Fraction | int]]

    @property
    def dimension(self) -> int:
        return len(self.vectors[0]) if self.vectors else 0

    @cached_property
    def integer_vectors(self) -> list[list[int]]:
        return [self.normalised(_whole(vector)) for vector in self.vectors]

    @cached_property
    def supports(self) -> list[list[int]]:
        """Where each vector is not 0."""
        places = list(range(self.dimension))
        return [list(compress(places, vector)) for vector in self.integer_vectors]

    @cached_property
    def _matrix(self) -> "VectorArray":
        from budgeted.constraints.elimination import VectorArray  # NumPy is slow to import

        return VectorArray(self.integer_vectors, self.prime)

    def normalised(self, vector: list[int]) -> list[int]:
        """The same direction, with small entries."""
        if self.prime is not None:
            return [entry % self.prime for entry in vector]
        common = math.gcd(*vector)
        return [entry // common for entry in vector] if common > 1 else vector

    def grow(self) -> Independent:
        if self.prime == 2:
            return _Bits(self)
        return Echelon(self) if self.dimension < LEAST_ARRAY_DIMENSION else self._matrix.grow()

    def without_loops(self, elements: Iterable[int]) -> list[int]:
        return [e for e in elements if any(self.integer_vectors[e])]


def _whole(vector: Sequence[Fraction | int]) -> list[int]:
    if set(map(type, vector)) <= {int}:
        return list(vector)  # type: ignore[arg-type]
    scale = math.lcm(*(entry.denominator for entry in vector))
    return [int(entry * scale) for entry in vector]


class Echelon:
    """Each row is a reduced vector followed by its coefficients over the members."""

    def __init__(self, matroid: Linear) -> None:
        self.matroid = matroid
        self.dimension = matroid.dimension
        self.members: list[int] = []
        self.rows: list[tuple[int, list[int]]] = []

    def _reduced(self, element: int) -> list[int]:
        checkpoint()
        vector = [*self.matroid.integer_vectors[element], *[0] * len(self.members), 1]
        for pivot, row in self.rows:
            if vector[pivot]:
                keep, drop = row[pivot], vector[pivot]
                head = [keep * a - drop * b for a, b in zip(vector, row, strict=False)]
                vector = self.matroid.normalised(head + [keep * a for a in vector[len(row) :]])
        return vector

    def can_add(self, element: int) -> bool:
        return len(self.rows) < self.dimension and any(self._reduced(element)[: self.dimension])

    def add(self, element: int) -> None:
        row = self._reduced(element)
        self.rows.append((next(i for i, entry in enumerate(row) if entry), row))
        self.members.append(element)

    def circuit(self, element: int) -> list[int]:
        coefficients = self._reduced(element)[self.dimension : -1]
        return [x for x, entry in zip(self.members, coefficients, strict=True) if entry]


class _Bits:
    """Over GF(2) a reduced vector and its coefficients are the low and high bits of one integer.

    Reducing is linear, so it is enough to keep the unit vectors reduced.
    """

    def __init__(self, matroid: Linear) -> None:
        self.supports, self.dimension = matroid.supports, matroid.dimension
        self.low = (1 << self.dimension) - 1
        self.units = [1 << place for place in range(self.dimension)]
        self.members: list[int] = []

    def _reduced(self, element: int) -> int:
        checkpoint()
        return reduce(operator.xor, map(self.units.__getitem__, self.supports[element]), 0)

    def can_add(self, element: int) -> bool:
        return len(self.members) < self.dimension and self._reduced(element) & self.low != 0

    def add(self, element: int) -> None:
        row = self._reduced(element) | 1 << (self.dimension + len(self.members))
        pivot = row & -row
        self.units = [unit ^ row if unit & pivot else unit for unit in self.units]
        self.members.append(element)

    def circuit(self, element: int) -> list[int]:
        lowest_first = bin(self._reduced(element) >> self.dimension)[:1:-1]
        return list(compress(self.members, lowest_first.encode().translate(_DIGITS)))
