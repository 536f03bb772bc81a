"""What the user calls the numbers of an instance."""

from collections.abc import Mapping, Sequence
from typing import Any

from budgeted.model.instance import Instance
from budgeted.model.result import Result
from budgeted.requests.posing import FORBIDDEN
from budgeted.requests.request import has_budget, request_of

_NO_NAME = ("", "profit", "profits")


def objective_name(instance: Instance) -> str:
    """Nobody minimises a profit: under that heading, or none, it is a cost, if nothing else is."""
    if not instance.minimize:
        return "profit"
    request = request_of(instance)
    if request.objective.casefold() not in _NO_NAME:
        return request.objective
    return "objective" if has_budget(instance) or request.resource else "cost"


def cost_name(instance: Instance) -> str:
    """When minimising, "cost" could be taken for the objective, so the column's name is used."""
    return (instance.minimize and request_of(instance).resource) or "cost"


def further_budgets(instance: Instance, result: Result) -> Sequence[Mapping[str, Any]]:
    """The user's own limits, without those that stand for caps and forbidden rows."""
    stated = result.limits[: len(request_of(instance).rows.problem.limits)]
    return [limit for limit in stated if limit["name"] != FORBIDDEN]
