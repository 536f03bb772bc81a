"""The instance document: the content of a version 1 instance file, as Python dicts and lists."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.exact import Number
from budgeted.formats.collector import no_collection
from budgeted.formats.constraints import read_constraint, write_constraint
from budgeted.formats.fields import items, label, mapping, record
from budgeted.instance import Instance, assemble, require_distinct

FORMAT = "budgeted-instance"
VERSION = 1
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
    if type(version) is not int or version != VERSION:
        raise InputError(f'"version" is {quoted(version)}; give {VERSION}')
    record(document, "the instance", ["format", "version", "elements", "constraint"], ["budget"])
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
    return assemble(ids, profits, costs, budget, read_constraint(document["constraint"], ids))


@no_collection()
def to_document(instance: Instance) -> dict[str, Any]:
    """The inverse of `from_document`. Ids become text; numbers are `int` or `Fraction`."""
    problem, budget = instance.problem, instance.budget
    profits = _unscaled(problem.profit, instance.profit_scale)
    costs = _unscaled(problem.cost, instance.cost_scale)
    return {
        "format": FORMAT,
        "version": VERSION,
        "budget": budget.numerator if budget.denominator == 1 else budget,
        "elements": [
            {"id": name, "profit": profit, "cost": cost}
            for name, profit, cost in zip(instance.names, profits, costs, strict=True)
        ],
        "constraint": write_constraint(problem.constraint, instance.names),
    }


def _unscaled(integers: Sequence[int], scale: int) -> list[int | Fraction]:
    return [Fraction(n, scale) if n % scale else n // scale for n in integers]
