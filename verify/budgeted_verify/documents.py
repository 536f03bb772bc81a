"""Reading and editing instance documents. An edit returns a new document."""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from budgeted_verify.checker import number

Document: TypeAlias = dict[str, Any]
Exact: TypeAlias = int | Fraction


def copied(value: Any) -> Any:
    """A copy that a solver may change. Several times quicker than `copy.deepcopy`."""
    if type(value) is dict:
        return {key: copied(item) for key, item in value.items()}
    return list(map(copied, value)) if type(value) is list else value


def numbers_of(document: Mapping[str, Any]) -> list[Exact]:
    """The budget, then the profit and the cost of each element in turn."""
    pairs = (element[key] for element in document["elements"] for key in ("profit", "cost"))
    return [number(document["budget"]), *map(number, pairs)]


def with_numbers(document: Mapping[str, Any], numbers: Iterable[Exact]) -> Document:
    """The inverse of `numbers_of`. Whole numbers become `int`."""
    budget, *rest = (n.numerator if n.denominator == 1 else n for n in numbers)
    elements = [
        {"id": element["id"], "profit": profit, "cost": cost}
        for element, profit, cost in zip(document["elements"], rest[::2], rest[1::2], strict=True)
    ]
    return {**document, "budget": budget, "elements": elements}


def without(document: Mapping[str, Any], ids: Collection[str]) -> Document:
    """Delete these elements. The feasible sets among the others stay as they were."""
    gone = set(ids)
    constraint = dict(document["constraint"])
    if constraint["type"] == "matroids":
        constraint["matroids"] = [_matroid_without(m, gone) for m in constraint["matroids"]]
    else:
        constraint["edges"] = _rest(constraint["edges"], gone)
        if "capacities" in constraint:
            left = {str(v) for ends in constraint["edges"].values() for v in ends}
            given = constraint["capacities"].items()
            constraint["capacities"] = {v: b for v, b in given if str(v) in left}
    elements = [element for element in document["elements"] if str(element["id"]) not in gone]
    return {**document, "elements": elements, "constraint": constraint}


def _rest(table: Mapping[str, Any], gone: set[str]) -> dict[str, Any]:
    return {id_: value for id_, value in table.items() if str(id_) not in gone}


def _matroid_without(matroid: Any, gone: set[str]) -> Any:
    def kept(ids: Iterable[str]) -> list[str]:
        return [id_ for id_ in ids if str(id_) not in gone]

    match matroid:
        case {"blocks": blocks}:
            cut = [{**block, "elements": kept(block["elements"])} for block in blocks]
            return {**matroid, "blocks": [block for block in cut if block["elements"]]}
        case {"bases": bases}:
            traces = {frozenset(kept(basis)): kept(basis) for basis in bases}
            rank = max(map(len, traces))
            return {**matroid, "bases": [basis for basis in traces.values() if len(basis) == rank]}
        case {"edges": _} | {"neighbors": _} | {"vectors": _}:
            (key,) = matroid.keys() - {"type", "field"}
            return {**matroid, key: _rest(matroid[key], gone)}
    return matroid  # a uniform matroid or a function names no element
