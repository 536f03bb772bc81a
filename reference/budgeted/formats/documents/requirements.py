"""The keys `limits` and `demands` of a version 2 instance document, read and written."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.documents.fields import Elements, items, label, mapping, record
from budgeted.model.exact import to_count
from budgeted.model.instance import assemble_limit
from budgeted.model.requirements import Demand, Limit


def read_limits(value: object, ids: Sequence[Hashable]) -> list[Limit]:
    """An element that a limit does not name costs it nothing."""
    elements, limits = Elements(ids), []
    for i, entry in enumerate(items(value, "limits"), 1):
        fields = record(entry, f"limit {i}", ["budget", "costs"], ["name"])
        name = label(fields.get("name", f"limit {i}"), f"limit {i}: name")
        given = mapping(fields["costs"], f"limit {i}: costs")
        costs = dict(zip(elements.subset(list(given), f"limit {i}"), given.values(), strict=True))
        limits.append(
            assemble_limit(name, costs, fields["budget"], lambda e: f"element {quoted(ids[e])}")
        )
    return limits


def read_demands(value: object, ids: Sequence[Hashable]) -> list[Demand]:
    elements, demands = Elements(ids), []
    for i, entry in enumerate(items(value, "demands"), 1):
        where = f"demand {i}"
        fields = record(entry, where, ["elements", "at_least"], ["weights"])
        members = elements.subset(fields["elements"], where)
        weights = [1] * len(members)
        if "weights" in fields:
            given = items(fields["weights"], f"{where}: weights")
            weights = [to_count(weight, f"{where}: a weight") for weight in given]
            if len(weights) != len(members) or 0 in weights:
                raise InputError(f"{where} needs one weight of 1 or more for each of its elements")
        at_least = to_count(fields["at_least"], f"{where}: at_least")
        demands.append(Demand(dict(zip(members, weights, strict=True)), at_least))
    return demands


def write_limit(limit: Limit, names: Sequence[str]) -> dict[str, Any]:
    costs = {names[e]: _plain(Fraction(cost, limit.scale)) for e, cost in limit.cost.items()}
    return {"name": limit.name, "budget": _plain(limit.stated), "costs": costs}


def write_demand(demand: Demand, names: Sequence[str]) -> dict[str, Any]:
    weights = list(demand.weight.values())
    written = {"elements": [names[e] for e in demand.weight], "at_least": demand.at_least}
    return written if set(weights) <= {1} else {**written, "weights": weights}


def _plain(number: Fraction) -> int | Fraction:
    return number.numerator if number.denominator == 1 else number
