"""Random matroids of every kind, described as in an instance file."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from random import Random
from typing import Any, TypeAlias

from budgeted_verify.generators.graphs import multigraph

Description: TypeAlias = dict[str, Any]

MAX_RANK_OF_VECTORS = 12
MAX_POINTS = 10
"""A matroid given by its bases has this many non-loops at most, to keep the list short."""


def _rank(rng: Random, ids: Sequence[str]) -> int:
    return rng.randint(2, max(2, len(ids) // 2))


def uniform(rng: Random, ids: Sequence[str]) -> Description:
    return {"type": "uniform", "rank": _rank(rng, ids)}


def _groups(rng: Random, ids: Sequence[str], count: int) -> list[list[str]]:
    groups: list[list[str]] = [[] for _ in range(count)]
    for id_ in ids:
        rng.choice(groups).append(id_)
    return [group for group in groups if group]


def partition(rng: Random, ids: Sequence[str]) -> Description:
    groups = _groups(rng, [id_ for id_ in ids if rng.random() < 0.9], _rank(rng, ids))
    blocks = [{"elements": group, "capacity": rng.choice((1, 1, 2))} for group in groups]
    return {"type": "partition", "blocks": blocks}


def laminar(rng: Random, ids: Sequence[str]) -> Description:
    blocks, unsplit = [], [list(ids)]
    for block in unsplit:
        if len(block) > 1:
            capacity = rng.randint((len(block) + 3) // 4, (len(block) + 1) // 2)
            blocks.append({"elements": block, "capacity": capacity})
            unsplit.extend(part for part in _groups(rng, block, 3) if len(part) < len(block))
    return {"type": "laminar", "blocks": blocks}


def graphic(rng: Random, ids: Sequence[str]) -> Description:
    edges = map(list, multigraph(rng, len(ids)))
    return {"type": "graphic", "edges": dict(zip(ids, edges, strict=True))}


def transversal(rng: Random, ids: Sequence[str]) -> Description:
    slots = [f"s{i}" for i in range(_rank(rng, ids) + 1)]
    neighbors = {id_: rng.sample(slots, rng.randint(1, 2)) for id_ in ids}
    return {"type": "transversal", "neighbors": neighbors}


def linear(rng: Random, ids: Sequence[str]) -> Description:
    field = rng.choice((2, 3, 5, "rational"))
    entries = (0, 0, 1, -1, 2) if field == "rational" else (0, 0, 1, 1, 2)
    dimension = min(_rank(rng, ids) + 1, MAX_RANK_OF_VECTORS)
    vectors = {id_: rng.choices(entries, k=dimension) for id_ in ids}
    return {"type": "linear", "field": field, "vectors": vectors}


def _all_but(points: Sequence[str], rank: int, dependent: Sequence[str]) -> Description:
    """Every `rank` points are a basis, but for the sets whose positions `dependent` spells."""
    banned = {tuple(sorted(map(int, digits))) for digits in dependent}
    subsets = (s for s in combinations(range(len(points)), rank) if s not in banned)
    return {"type": "bases", "bases": [[points[i] for i in subset] for subset in subsets]}


def bases(rng: Random, ids: Sequence[str]) -> Description:
    """The Vámos or non-Pappus matroid, which no field represents, or a sparse paving matroid."""
    points = rng.sample(ids, min(len(ids), MAX_POINTS))
    pick = rng.randrange(3)
    if pick == 0 and len(points) >= 8:
        return _all_but(points[:8], 4, ["0123", "0145", "0167", "2345", "2367"])
    if pick == 1 and len(points) >= 9:
        return _all_but(points[:9], 3, ["012", "345", "046", "136", "057", "237", "158", "248"])
    rank = min(len(points) // 2, 4)
    dependent: list[str] = []
    for _ in range(len(points) if rank > 1 else 0):
        digits = "".join(map(str, rng.sample(range(len(points)), rank)))
        if all(len(set(digits) & set(other)) <= rank - 2 for other in dependent):
            dependent.append(digits)
    return _all_but(points, rank, dependent)


MATROIDS: dict[str, Callable[[Random, Sequence[str]], Description]] = {
    "uniform": uniform,
    "partition": partition,
    "laminar": laminar,
    "graphic": graphic,
    "transversal": transversal,
    "linear": linear,
    "bases": bases,
}


def one_per_group(group: Mapping[str, str], kind: str = "partition") -> Description:
    """The matroid that takes at most one element of each group, written as the given kind."""
    members: dict[str, list[str]] = {}
    for id_, name in group.items():
        members.setdefault(name, []).append(id_)
    if kind == "graphic":
        return {"type": kind, "edges": {id_: ["root", name] for id_, name in group.items()}}
    if kind == "transversal":
        return {"type": kind, "neighbors": {id_: [name] for id_, name in group.items()}}
    if kind == "linear":
        vectors = {id_: [int(name == axis) for axis in members] for id_, name in group.items()}
        return {"type": kind, "field": 2, "vectors": vectors}
    return {"type": kind, "blocks": [{"elements": m, "capacity": 1} for m in members.values()]}
