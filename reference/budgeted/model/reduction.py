"""Exact reductions of an instance with limits and demands to the paper's problem."""

from dataclasses import replace
from typing import NamedTuple

from budgeted.errors import InputError, quoted
from budgeted.model.instance import Instance
from budgeted.model.problem import Problem


class Reduced(NamedTuple):
    """The best solutions are `required` together with the best solutions of `problem`."""

    problem: Problem
    """It has no limits and no demands, and all its elements are usable."""
    required: list[int]


def to_papers_problem(instance: Instance, who: str) -> Reduced:
    """Raise `InputError`, which names `who`, unless a ratio on the rest holds for the whole."""

    def refuse(reason: str) -> InputError:
        return InputError(
            f"{who} cannot take this instance: {reason}; solve it by the method certified or milp"
        )

    if instance.minimize:
        raise refuse("it minimises, and the paper's guarantee is a share of the greatest profit")
    whole = instance.problem.usable()
    if not whole.limits and not whole.demands:
        return Reduced(whole, [])
    required = _required(whole)
    if not whole.meets_demands(required):
        raise refuse("it has a demand, and the paper needs every subset of a solution to be one")
    if not whole.is_solution(required):
        raise refuse("its required elements do not fit together")
    if whole.profit_of(required) < 0:
        raise refuse("its required elements make a loss, which can spoil any ratio")
    rest = replace(whole, limits=(), demands=()).given(required)
    rooms = [(limit, limit.budget - limit.used_by(required)) for limit in whole.limits]
    too_dear = {e for limit, room in rooms for e, cost in limit.cost.items() if cost > room}
    rest = rest.restrict(e for e in rest.elements if e not in too_dear)
    binding = [(limit, room) for limit, room in rooms if limit.used_by(rest.elements) > room]
    if len(binding) == 1 and rest.cost_of(rest.elements) <= rest.budget:
        limit, room = binding.pop()  # the only budget that binds plays the paper's
        rest = replace(
            rest, cost=[limit.cost.get(e, 0) for e in range(len(rest.cost))], budget=room
        )
    if binding:
        raise refuse(f"it also limits {quoted(binding[0][0].name)}, and the paper has one budget")
    return Reduced(rest, required)


def _required(problem: Problem) -> list[int]:
    """The elements without which some demand cannot be met."""
    usable, required = set(problem.elements), set[int]()
    for demand in problem.demands:
        members = demand.weight.keys() & usable
        spare = sum(map(demand.weight.__getitem__, members)) - demand.at_least
        required.update(e for e in members if demand.weight[e] > spare)
    return sorted(required)
