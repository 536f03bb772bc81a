"""The rows that a VIPR file must state for an instance, with numbers as the file spells them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import quote

from budgeted_verify.checker import Model, count, label, number

Vector: TypeAlias = dict[int, bytes]
"""Coefficients by element, none of them 0."""


class StatedRow(NamedTuple):
    sense: bytes
    side: bytes
    vector: Vector


def named(prefix: str, text: str) -> bytes:
    return f"{prefix}_{quote(text, safe='', errors='surrogatepass')}".encode()


def spelled(integers: Iterable[tuple[int, int]], scale: int = 1) -> Vector:
    """Pairs of an element and its coefficient times `scale`."""
    return {e: str(n if scale == 1 else Fraction(n, scale)).encode() for e, n in integers if n}


def objective(model: Model) -> tuple[bytes, Vector]:
    vector = spelled(enumerate(model.profit), model.sign * model.profit_scale)
    return b"max" if model.sign > 0 else b"min", vector


def plain_rows(document: Mapping[str, Any], model: Model) -> Iterator[tuple[bytes, StatedRow]]:
    """Each row with its name. Only matroids that have no blocks are left unstated."""
    for e, id_ in enumerate(model.ids):
        yield named("lower", id_), StatedRow(b"G", b"0", {e: b"1"})
        yield named("upper", id_), _at_most([e], 1)
    costs = spelled(enumerate(model.cost), model.cost_scale)
    yield b"budget", StatedRow(b"L", str(model.exact_budget).encode(), costs)
    for i, limit in enumerate(model.limits):
        budget = str(number(document["limits"][i]["budget"])).encode()
        costs = spelled(limit.weights.items(), limit.scale)
        yield b"limit%d" % (i + 1), StatedRow(b"L", budget, costs)
    for i, demand in enumerate(model.demands, 1):
        weights = spelled((e, -weight) for e, weight in demand.weights.items())
        yield b"demand%d" % i, StatedRow(b"G", b"%d" % -demand.limit, weights)
    yield from _matching_rows(model)
    for m, matroid in enumerate(document["constraint"].get("matroids", ()), 1):
        for b, row in enumerate(_block_rows(matroid, model), 1):
            yield b"matroid%d_block%d" % (m, b), row


def _at_most(members: Iterable[int], limit: int) -> StatedRow:
    return StatedRow(b"L", b"%d" % limit, dict.fromkeys(members, b"1"))


def _matching_rows(model: Model) -> Iterator[tuple[bytes, StatedRow]]:
    edges_at: defaultdict[str, list[int]] = defaultdict(list)
    for e, ends in enumerate(model.ends or ()):
        if ends[0] == ends[1]:
            yield named("loop", model.ids[e]), _at_most([e], 0)
            continue
        for vertex in ends:
            edges_at[vertex].append(e)
    for vertex, edges in edges_at.items():
        yield named("vertex", vertex), _at_most(edges, model.capacity[vertex])


def _block_rows(matroid: Any, model: Model) -> Iterator[StatedRow]:
    match matroid:
        case {"type": "uniform", "rank": rank}:
            yield _at_most(range(len(model.ids)), count(rank))
        case {"blocks": blocks}:
            for block in blocks:
                members = (model.position[label(id_)] for id_ in block["elements"])
                yield _at_most(members, count(block["capacity"]))
