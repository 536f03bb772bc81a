"""Linear matroids over the rationals or a prime field, in integer arithmetic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from budgeted.constraints.matroid import Independent, Matroid
from budgeted.runtime.stopping import checkpoint

MAX_FIELD = 2**64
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

    @cached_property
    def integer_vectors(self) -> list[list[int]]:
        scales = [math.lcm(*(entry.denominator for entry in vector)) for vector in self.vectors]
        return [
            self.normalised([int(entry * scale) for entry in vector])
            for vector, scale in zip(self.vectors, scales, strict=True)
        ]

    def normalised(self, vector: list[int]) -> list[int]:
        """The same direction, with small entries."""
        if self.prime is not None:
            return [entry % self.prime for entry in vector]
        common = math.gcd(*vector)
        return [entry // common for entry in vector] if common > 1 else vector

    def grow(self) -> Independent:
        return _Echelon(self)


class _Echelon:
    """Each row is a reduced vector followed by its coefficients over the members."""

    def __init__(self, matroid: Linear) -> None:
        self.matroid = matroid
        self.dimension = len(matroid.vectors[0]) if matroid.vectors else 0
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
