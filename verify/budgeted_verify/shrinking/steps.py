"""The small steps of shrinking. Each yields candidates, the boldest first."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from budgeted_verify.documents import Document, Exact, numbers_of, with_numbers, without
from budgeted_verify.shrinking.cuts import taking

_MOST_ELEMENTS_FOR_PAIRS = 12


def fewer_elements(document: Document) -> Iterator[Document]:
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
    if document.get("demands") or document.get("limits"):
        yield from (taking(document, [element["id"]]) for element in elements)


def plainer_constraints(document: Document) -> Iterator[Document]:
    """Drop a limit, a demand, a capacity, a matroid or a block, or make a matroid uniform."""
    for key in ("limits", "demands"):
        for i in range(len(listed := document.get(key, []))):
            yield {**document, key: listed[:i] + listed[i + 1 :]}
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


def shorter_columns(document: Document) -> Iterator[Document]:
    """Change all profits, or all costs with the budget, in one way. This keeps near ties alive."""
    numbers = numbers_of(document)
    everything = range(len(numbers))
    end = 1 + 2 * len(document["elements"])
    columns = [everything, everything[:end:2], everything[1:end:2]]
    if not any(numbers[:end:2]):  # an instance without a budget must not get one
        del columns[0]
    for limit in document.get("limits", ()):
        columns.append(everything[end : (end := end + 1 + len(limit["costs"]))])
    for positions in columns:
        for column in _shorter([numbers[i] for i in positions]):
            changed = dict(zip(positions, column, strict=True))
            yield with_numbers(document, (changed.get(i, n) for i, n in enumerate(numbers)))


def _shorter(column: Sequence[Exact]) -> Iterator[Sequence[Exact]]:
    if not any(column):
        return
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


def smaller_number(document: Document, position: int) -> Iterator[Document]:
    """Lower one number. A cost may take the budget down with it."""
    numbers = numbers_of(document)
    for value in _below(numbers[position]):
        changed = [*numbers[:position], value, *numbers[position + 1 :]]
        yield with_numbers(document, changed)
        if 0 < position <= 2 * len(document["elements"]) and position % 2 == 0:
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
