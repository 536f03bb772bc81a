"""Reading and editing instance documents. An edit returns a new document."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, cast

from budgeted_verify.checker import number

Document: TypeAlias = dict[str, Any]
Exact: TypeAlias = int | Fraction


def copied(value: Any) -> Any:
    """A copy that a solver may change. Several times quicker than `copy.deepcopy`."""
    if type(value) is dict:
        return {key: copied(item) for key, item in value.items()}
    return list(map(copied, value)) if type(value) is list else value


def numbers_of(document: Mapping[str, Any]) -> list[Exact]:
    """The budget, the profit and the cost of each element, then each limit's budget and costs."""
    pairs = (element[key] for element in document["elements"] for key in ("profit", "cost"))
    limits = (n for x in document.get("limits", ()) for n in (x["budget"], *x["costs"].values()))
    return [number(document["budget"]), *map(number, pairs), *map(number, limits)]


def with_numbers(document: Mapping[str, Any], numbers: Iterable[Exact]) -> Document:
    """The inverse of `numbers_of`. Whole numbers become `int`."""
    take = (n.numerator if n.denominator == 1 else n for n in numbers).__next__
    changed = {**document, "budget": take()}
    changed["elements"] = [
        {"id": element["id"], "profit": take(), "cost": take()} for element in document["elements"]
    ]
    if "limits" in document:
        changed["limits"] = [
            {**limit, "budget": take(), "costs": {id_: take() for id_ in limit["costs"]}}
            for limit in document["limits"]
        ]
    return changed


def columns_of(document: Mapping[str, Any]) -> tuple[list[Exact], list[tuple[Exact, list[Exact]]]]:
    """The profits, and each budget with its costs: the main one first, then the limits."""
    profits, costs = ([number(e[key]) for e in document["elements"]] for key in ("profit", "cost"))
    limits = [
        (number(limit["budget"]), list(map(number, limit["costs"].values())))
        for limit in document.get("limits", ())
    ]
    return profits, [(number(document["budget"]), costs), *limits]


def edges_of(document: Mapping[str, Any]) -> Mapping[str, Sequence[str]] | None:
    """Each id's ends, if the constraint is a matching or a single graphic matroid."""
    match document["constraint"]:
        case {"edges": edges} | {"matroids": [{"type": "graphic", "edges": edges}]}:
            return cast(Mapping[str, Sequence[str]], edges)
    return None


def without(document: Mapping[str, Any], ids: Collection[str]) -> Document:
    """Delete these elements. The solutions among the others stay as they were."""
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
    smaller = {**document, "elements": elements, "constraint": constraint}
    if "limits" in document:
        smaller["limits"] = [{**x, "costs": _rest(x["costs"], gone)} for x in document["limits"]]
    if "demands" in document:
        smaller["demands"] = [_demand_without(demand, gone) for demand in document["demands"]]
    return smaller


def _demand_without(demand: Mapping[str, Any], gone: set[str]) -> Document:
    kept = [i for i, id_ in enumerate(demand["elements"]) if str(id_) not in gone]
    lists = demand.keys() & {"elements", "weights"}
    return {
        key: [value[i] for i in kept] if key in lists else value for key, value in demand.items()
    }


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
