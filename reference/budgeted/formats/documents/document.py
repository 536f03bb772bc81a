"""The instance document: the content of an instance file, as Python dicts and lists."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.collector import no_collection
from budgeted.formats.documents.constraints import read_constraint, write_constraint
from budgeted.formats.documents.fields import items, label, mapping, record
from budgeted.formats.documents.requirements import (
    read_demands,
    read_limits,
    write_demand,
    write_limit,
)
from budgeted.model.exact import Number
from budgeted.model.instance import Instance, assemble, require_distinct

FORMAT = "budgeted-instance"
VERSION = 2
"""The newest. An instance that needs none of `_VERSION_2_KEYS` is written as version 1."""
_VERSION_2_KEYS = ("sense", "limits", "demands")
_ELEMENT_KEYS = {"id", "profit", "cost"}


@no_collection()
def from_document(document: Mapping[str, Any], budget: Number | None = None) -> Instance:
    """Make an instance from the content of an instance file. `budget` overrides its own.

    In place of a matroid's description there may be a function that takes a frozenset of ids
    and says whether it is independent.
    """
    found = mapping(document, "the instance").get("format")
    if found != FORMAT:
        raise InputError(f'"format" is {quoted(found)}; an instance has "format": "{FORMAT}"')
    version = document.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"format version {quoted(version)} is newer than this release reads ({VERSION}); "
            "upgrade budgeted"
        )
    if type(version) is not int or version < 1:
        raise InputError(f'"version" is {quoted(version)}; give 1 or {VERSION}')
    if version == 1 and (newer := [key for key in _VERSION_2_KEYS if key in document]):
        raise InputError(f'"{newer[0]}" is a key of format version 2; give "version": 2')
    optional = ["budget", *(_VERSION_2_KEYS if version > 1 else ())]
    record(document, "the instance", ["format", "version", "elements", "constraint"], optional)
    if (sense := document.get("sense", "max")) not in ("max", "min"):
        raise InputError(f'"sense" is {quoted(sense)}; give "max" or "min"')
    if budget is None:
        budget = document.get("budget")
    if budget is None:
        raise InputError('the instance has no "budget"; add one, or give --budget')
    elements = items(document["elements"], "elements")
    for i, element in enumerate(elements, 1):
        if type(element) is not dict or element.keys() != _ELEMENT_KEYS:
            named = isinstance(element, Mapping) and "id" in element
            where = f"element {quoted(element['id']) if named else i}"
            record(element, where, ["id", "profit", "cost"])
    ids = [element["id"] for element in elements]
    if set(map(type, ids)) != {str}:
        ids = [label(id_, f"element {i}: id") for i, id_ in enumerate(ids, 1)]
    require_distinct(ids, lambda i: f"element {i + 1}")
    profits = [element["profit"] for element in elements]
    costs = [element["cost"] for element in elements]
    return assemble(
        ids,
        profits,
        costs,
        budget,
        read_constraint(document["constraint"], ids),
        minimize=sense == "min",
        limits=read_limits(document.get("limits", []), ids),
        demands=read_demands(document.get("demands", []), ids),
    )


@no_collection()
def to_document(instance: Instance) -> dict[str, Any]:
    """The inverse of `from_document`. Ids become text; numbers are `int` or `Fraction`."""
    problem, budget = instance.problem, instance.budget
    profits = _unscaled(
        problem.profit, -instance.profit_scale if instance.minimize else instance.profit_scale
    )
    costs = _unscaled(problem.cost, instance.cost_scale)
    newer = {
        "sense": "min" if instance.minimize else None,
        "limits": [write_limit(limit, instance.names) for limit in problem.limits],
        "demands": [write_demand(demand, instance.names) for demand in problem.demands],
    }
    newer = {key: value for key, value in newer.items() if value}
    return {
        "format": FORMAT,
        "version": 2 if newer else 1,
        "budget": budget.numerator if budget.denominator == 1 else budget,
        "elements": [
            {"id": name, "profit": profit, "cost": cost}
            for name, profit, cost in zip(instance.names, profits, costs, strict=True)
        ],
        "constraint": write_constraint(problem.constraint, instance.names),
        **newer,
    }


def _unscaled(integers: Sequence[int], scale: int) -> list[int | Fraction]:
    return [Fraction(n, scale) if n % scale else n // scale for n in integers]
