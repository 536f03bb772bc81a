"""The DER section of a VIPR file, and the sums of rows that its lines state.

Variable e is element e. Rows are numbered in one sequence: row e is x(e) ≥ 0, row n + e is
x(e) ≤ 1, the other rows of the model follow, and then the derived ones.
"""

import math
from collections.abc import Iterable, Mapping
from typing import IO, NamedTuple, TypeAlias

Terms: TypeAlias = Mapping[int, int]
"""Coefficients by variable, none of them 0."""

CONTRADICTION = "L -1 0"
"""0 ≤ −1."""


class TooLong(Exception):
    """The proof would take more bytes than it may."""


class Inequality(NamedTuple):
    """terms·x ≤ limit. It is row `number` of the file times `unit`, which is negative for ≥."""

    number: int
    terms: Terms
    limit: int
    unit: int = 1


def ratio_text(numerator: int, denominator: int) -> str:
    """In lowest terms, since viprchk compares fractions as they are written."""
    common = math.gcd(numerator, denominator)
    if common == denominator:
        return str(numerator // common)
    return f"{numerator // common}/{denominator // common}"


def vector_text(terms: Terms, denominator: int = 1) -> str:
    if denominator == 1:
        pairs = [f" {i} {a}" for i, a in terms.items()]
    else:
        pairs = [f" {i} {ratio_text(a, denominator)}" for i, a in terms.items()]
    return str(len(pairs)) + "".join(pairs)


def negated(terms: Terms) -> dict[int, int]:
    return {e: -a for e, a in terms.items()}


class Combination:
    """A sum of inequalities, each times a positive integer: terms·x ≤ limit."""

    def __init__(self, parts: Iterable[tuple[Inequality, int]] = ()) -> None:
        self.terms: dict[int, int] = {}
        self.limit = 0
        self.multipliers: dict[int, int] = {}
        """By row of the file."""
        self.add(parts)

    def add(self, parts: Iterable[tuple[Inequality, int]]) -> None:
        terms, multipliers = self.terms, self.multipliers
        for (number, row, limit, unit), y in parts:
            multipliers[number] = multipliers.get(number, 0) + y * unit
            self.limit += y * limit
            for e, a in row.items():
                terms[e] = terms[e] + y * a if e in terms else y * a

    def set_aside(self, kept: Terms, factor: int = 1) -> None:
        """Take factor·kept out of the terms: these are to stay when the rest is cancelled."""
        terms = self.terms
        for e, a in kept.items():
            terms[e] = terms.get(e, 0) - factor * a

    def cancel(self, size: int) -> None:
        """Remove every term by adding a bound of its variable, of which there are `size`."""
        terms = self.terms
        self.multipliers.update({e if a > 0 else size + e: -a for e, a in terms.items() if a})
        self.limit -= sum([a for a in terms.values() if a < 0])
        self.terms = {}


class Derivations:
    """Writes derived rows to a stream, and numbers them from `first`."""

    def __init__(self, stream: IO[str], size: int, first: int, most_bytes: int) -> None:
        self.stream, self.size, self.next_number = stream, size, first
        self.bytes_left = most_bytes

    def write(self, name: str, statement: str, reason: str) -> int:
        number = self.next_number
        self.next_number += 1
        self.bytes_left -= self.stream.write(f"{name}{number} {statement} {{ {reason} }} -1\n")
        if self.bytes_left < 0:
            raise TooLong
        return number

    def derive(self, name: str, total: Combination, terms: Terms, divisor: int = 1) -> Inequality:
        """Cancel all of the sum but divisor·terms, then divide it and round its limit down."""
        total.set_aside(terms, divisor)
        return self.conclude(name, total, terms, divisor)

    def conclude(self, name: str, rest: Combination, terms: Terms, divisor: int = 1) -> Inequality:
        """The same, for a sum from which divisor·terms has been set aside."""
        rest.cancel(self.size)
        limit = rest.limit // divisor
        reason = f"rnd {vector_text(rest.multipliers, divisor)}"
        return Inequality(self.write(name, f"L {limit} {vector_text(terms)}", reason), terms, limit)

    def contradiction(self, multipliers: Terms) -> int:
        """From a sum that has no terms and a negative limit."""
        return self.write("false", CONTRADICTION, f"lin {vector_text(multipliers)}")

    def state(self, name: str, terms: Terms, limit: int, multipliers: Terms) -> Inequality:
        """A row that the sum implies: it has these terms, or else is a contradiction."""
        reason = f"lin {vector_text(multipliers)}"
        return Inequality(self.write(name, f"L {limit} {vector_text(terms)}", reason), terms, limit)

    def assume(self, statement: str) -> int:
        return self.write("if", statement, "asm")

    def assume_either(self, terms: Terms, k: int) -> tuple[Inequality, Inequality]:
        """The assumptions terms·x ≤ k and terms·x ≥ k + 1, one of which holds."""
        vector = vector_text(terms)
        at_most = Inequality(self.assume(f"L {k} {vector}"), terms, k)
        return at_most, Inequality(self.assume(f"G {k + 1} {vector}"), negated(terms), -k - 1, -1)

    def either_way(self, first: int, if_first: int, second: int, if_second: int) -> int:
        """Two opposite assumptions each lead to a contradiction, so that holds without them."""
        return self.write("false", CONTRADICTION, f"uns {first} {if_first} {second} {if_second}")
