"""Shrinking an instance that shows a fault: fewer elements first, then smaller numbers."""

import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

from budgeted_verify.documents import Document, Exact, numbers_of, with_numbers, without

_MOST_ELEMENTS_FOR_PAIRS = 12


class Shrunk(NamedTuple):
    document: Document
    calls: int
    finished: bool
    """No step is left to try. False if a limit came first."""


def shrink(
    document: Mapping[str, Any],
    still_fails: Callable[[Document], bool],
    *,
    allowed: Callable[[Document], bool] = lambda _: True,
    max_calls: int = 2000,
    max_seconds: float = math.inf,
) -> Shrunk:
    """The smallest document found for which `still_fails` holds, as it must for `document`.

    Every candidate is a valid instance, and only those that are `allowed` are tried.
    """
    search = _Search(document, still_fails, allowed, max_calls, time.monotonic() + max_seconds)
    try:
        while True:
            before = search.best
            for steps in (_fewer_elements, _plainer_constraints, _shorter_columns):
                while any(map(search.accepts, steps(search.best))):
                    pass
            for position in range(1 + 2 * len(search.best["elements"])):
                while any(map(search.accepts, _smaller_number(search.best, position))):
                    pass
            if search.best is before:
                return Shrunk(search.best, search.calls, True)
    except _Spent:
        return Shrunk(search.best, search.calls, False)


def complexity(document: Mapping[str, Any]) -> tuple[int, ...]:
    """The order that shrinking descends. It has no infinite descending chain."""
    numbers = numbers_of(document)
    return (
        len(document["elements"]),
        _parts(document["constraint"]),
        sum(n.denominator != 1 for n in numbers),
        sum(abs(n.numerator) + n.denominator + (n < 0) for n in numbers),
    )


def _parts(value: object) -> int:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return 1 + sum(map(_parts, inner))


class _Spent(Exception):
    """The calls or the time allowed are used up."""


class _Search:
    def __init__(
        self,
        document: Mapping[str, Any],
        still_fails: Callable[[Document], bool],
        allowed: Callable[[Document], bool],
        max_calls: int,
        deadline: float,
    ) -> None:
        self.best = with_numbers(document, numbers_of(document))
        self.still_fails, self.allowed = still_fails, allowed
        self.max_calls, self.deadline = max_calls, deadline
        self.calls = 0
        self.tried: set[int] = set()

    def accepts(self, candidate: Document) -> bool:
        if time.monotonic() >= self.deadline:
            raise _Spent
        if min(numbers_of(candidate)[::2]) < 0 or complexity(candidate) >= complexity(self.best):
            return False
        key = hash(repr(candidate))
        if key in self.tried or not self.allowed(candidate):
            return False
        if self.calls >= self.max_calls:
            raise _Spent
        self.tried.add(key)
        self.calls += 1
        if self.still_fails(candidate):
            self.best = candidate
        return self.best is candidate


def _fewer_elements(document: Document) -> Iterator[Document]:
    """Delete runs of halving length, then pairs: as if never chosen, and as if already paid for."""
    elements = document["elements"]
    lengths = [len(elements) >> k for k in range(len(elements).bit_length())]
    groups = [elements[i : i + n] for n in lengths for i in range(0, len(elements), n)]
    if len(elements) <= _MOST_ELEMENTS_FOR_PAIRS:
        groups.extend(combinations(elements, 2))
    for group in groups:
        smaller = without(document, [str(element["id"]) for element in group])
        yield smaller
        if len(group) <= 2:
            budget, *rest = numbers_of(smaller)
            yield with_numbers(smaller, [budget - sum(e["cost"] for e in group), *rest])


def _plainer_constraints(document: Document) -> Iterator[Document]:
    """Drop a capacity, a matroid or a block, or make a matroid uniform."""
    constraint = document["constraint"]

    def changed(key: str, value: object) -> Document:
        return {**document, "constraint": {**constraint, key: value}}

    for vertex in (capacities := constraint.get("capacities", {})):
        yield changed("capacities", {v: b for v, b in capacities.items() if v != vertex})
    for i, matroid in enumerate(matroids := constraint.get("matroids", [])):
        blocks = [] if callable(matroid) else matroid.get("blocks", [])
        plainer = [{"type": "uniform", "rank": rank} for rank in (len(document["elements"]), 1, 2)]
        plainer += [{**matroid, "blocks": blocks[:b] + blocks[b + 1 :]} for b in range(len(blocks))]
        for replacement in [[], *([m] for m in plainer)]:
            yield changed("matroids", matroids[:i] + replacement + matroids[i + 1 :])


def _shorter_columns(document: Document) -> Iterator[Document]:
    """Change all profits, or all costs with the budget, in one way. This keeps near ties alive."""
    numbers = numbers_of(document)
    everything = range(len(numbers))
    for positions in (everything, everything[::2], everything[1::2]):
        for column in _shorter([numbers[i] for i in positions]):
            changed = dict(zip(positions, column, strict=True))
            yield with_numbers(document, (changed.get(i, n) for i, n in enumerate(numbers)))


def _shorter(column: Sequence[Exact]) -> Iterator[Sequence[Exact]]:
    yield from ([0] * len(column), [1] * len(column))
    rank = {n: i for i, n in enumerate(sorted({0, *column}))}
    yield [rank[n] - rank[0] for n in column]
    scale = math.lcm(*(n.denominator for n in column))
    whole = [int(n * scale) for n in column]
    common = math.gcd(*whole) or 1
    yield [n // common for n in whole]
    if scale > 1:
        yield list(map(round, column))
        return
    digits = len(str(max(map(abs, whole), default=0)))
    for width in (digits >> k for k in range(1, digits.bit_length())):
        for start in range(0, digits - width, width):  # cut these digits out of every number
            low, high = 10**start, 10 ** (start + width)
            yield [n // high * low + n % low if n > 0 else n for n in whole]
    yield [n // 2 for n in whole]


def _smaller_number(document: Document, position: int) -> Iterator[Document]:
    """Lower one number. A cost may take the budget down with it."""
    numbers = numbers_of(document)
    for value in _below(numbers[position]):
        changed = [*numbers[:position], value, *numbers[position + 1 :]]
        yield with_numbers(document, changed)
        if position and position % 2 == 0:
            yield with_numbers(document, [numbers[0] - numbers[position] + value, *changed[1:]])


def _below(value: Exact) -> Iterator[Exact]:
    """Round values first. Long numbers are not walked down in small steps, which would not end."""
    yield from (0, 1)
    if value.denominator != 1:
        yield from (math.floor(value), math.ceil(value), Fraction(round(value * 10), 10))
        return
    sign, size = (1 if value > 0 else -1), abs(value.numerator)
    digits = len(str(size))
    smaller = [size // 10 ** (digits // 2), size // 10, size // 2]
    smaller += [size - size % 10**k for k in (digits - 1, digits // 2, 2, 1)]
    if size <= 100:
        smaller += [size - 2, size - 1]
    yield from (sign * n for n in smaller if n > 0)
