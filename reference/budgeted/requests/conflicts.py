"""Why a request has no solution, in the user's words.

Every sentence rests on counting or on a proved bound for an easier request, never on a guess.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from budgeted.constraints.matching import Matching
from budgeted.errors import printable
from budgeted.model.exact import number_text
from budgeted.model.instance import Instance
from budgeted.model.outcome import Outcome
from budgeted.model.problem import Problem
from budgeted.model.requirements import Limit
from budgeted.requests.conditions import MOST_APART, conditions, described, without_limits
from budgeted.requests.counting import crowding, evident_conflicts
from budgeted.requests.posing import incident_rows, is_two_sided, pose
from budgeted.requests.request import Request, has_budget, request_of, without_budget
from budgeted.requests.wording import counted
from budgeted.runtime.stopping import Stopped, checkpoint, current_clock, within_steps

Prover: TypeAlias = Callable[[Problem], Outcome]
"""The certified method at gap 0."""

_STEPS = 3000
"""Checkpoints for one search, beyond twice those of the proof. Easy requests need far fewer."""
_SEARCHES = 5
"""All searches together get the steps of so many."""
_MOST_SAID = 2
"""A sentence on a budget spells out at most so many other conditions."""


def conflict(instance: Instance, search: Prover) -> str | None:
    """The cause, for an instance that is proved infeasible. None if the run stops first."""
    request = request_of(instance)
    steps = _STEPS + 2 * current_clock().steps

    def best(asked: Request, gains: Sequence[int]) -> Outcome:
        """The most that a solution gains. Its elements are rows unless there are copies."""
        checkpoint()
        rows = replace(asked.rows, problem=replace(asked.rows.problem, profit=gains))
        with within_steps(steps):
            return search(pose(replace(asked, rows=rows)).problem)

    with suppress(Stopped), within_steps(_SEARCHES * steps):
        return next(evident_conflicts(request), None) or _by_searching(request, best)
    return None


_Best: TypeAlias = Callable[[Request, Sequence[int]], Outcome]


def _by_searching(request: Request, best: _Best) -> str | None:
    """First whether one budget is to blame, and else which conditions are enough for it."""
    rows = request.rows
    if has_budget(rows):
        relaxed = replace(request, rows=without_budget(rows))
        outcome = best(relaxed, [-cost for cost in rows.problem.cost])
        if outcome.bound is None:
            request = relaxed
        elif words := _over_budget(relaxed, outcome, rows):
            return words
    for limit in rows.problem.limits if len(rows.problem.limits) <= MOST_APART else ():
        relaxed = without_limits([limit], request)
        outcome = best(relaxed, [-limit.cost.get(row, 0) for row in range(len(rows.ids))])
        if outcome.bound is None:
            request = relaxed
        elif words := _over_limit(relaxed, outcome, limit):
            return words
    request = _smallest(request, best)
    rules = conditions(request)
    if not rules and (words := next(_short_matching(request, best), None)):
        return words
    return f"there is no {described(request, rules)}{_reach(request, best)}"


def _subject(request: Request) -> str:
    rules = conditions(request)
    if len(rules) > _MOST_SAID:
        return f"{request.kind} that meets the other conditions"
    return described(request, rules)


def _over_budget(relaxed: Request, outcome: Outcome, rows: Instance) -> str | None:
    if outcome.bound is None or (outcome.chosen is None and -outcome.bound <= rows.problem.budget):
        return None
    least = number_text(Fraction(-outcome.bound, rows.cost_scale))
    budget = number_text(rows.budget)
    if not outcome.stopped:
        return f"the cheapest {_subject(relaxed)} costs {least}, and the budget is {budget}"
    if -outcome.bound > rows.problem.budget:
        return f"every {_subject(relaxed)} costs at least {least}, and the budget is {budget}"
    return f"every {_subject(relaxed)} costs more than the budget, {budget}"


def _over_limit(relaxed: Request, outcome: Outcome, limit: Limit) -> str | None:
    if outcome.bound is None or -outcome.bound <= limit.budget:
        return None
    least = number_text(Fraction(-outcome.bound, limit.scale))
    return (
        f"the total {printable(limit.name)} is at least {least} in every {_subject(relaxed)}, "
        f"and the limit is {number_text(limit.stated)}"
    )


def _smallest(request: Request, best: _Best) -> Request:
    """Drop each condition without which the request is still proved infeasible."""
    nothing = [0] * len(request.rows.ids)
    drops = [rule.drop for rule in conditions(request)]
    if drops and (request.filling or request.spanning):
        drops.append(lambda given: replace(given, filling=None, spanning=False))
    with suppress(Stopped):
        for drop in drops:
            if best(relaxed := drop(request), nothing).bound is None:
                request = relaxed
    return request


def _reach(request: Request, best: _Best) -> str:
    """How near one can get, if all that is asked for is a number of rows."""
    asking = [(x, quota) for x in request.counts for quota in x.quotas if quota.least]
    if len(asking) != 1 or len(conditions(request)) != 1:
        return ""
    counts, quota = asking[0]
    inside = set(quota.rows)
    with suppress(Stopped):
        gains = [int(row in inside) for row in range(len(request.rows.ids))]
        outcome = best(replace(request, counts=()), gains)
        if outcome.bound is not None and outcome.bound < quota.least:
            return f"; none has more than {counted(outcome.bound)}{counts.group(quota)}"
    return ""


def _short_matching(request: Request, best: _Best) -> Iterator[str]:
    """Vertices that compete for too few partners, or else how far the largest matching gets."""
    matching, filling = request.rows.problem.constraint, request.filling
    if filling is None or not isinstance(matching, Matching):
        return
    with suppress(Stopped):
        outcome = best(replace(request, filling=None), [1] * len(request.rows.ids))
        if outcome.chosen is not None and request.copies is None and is_two_sided(matching.graph):
            yield from _crowded(matching, filling.vertices, set(outcome.chosen))
        needed = sum(matching.capacity) // 2
        if filling.side is None and outcome.bound is not None and outcome.bound < needed:
            yield (
                f"a {request.kind} needs {counted(needed)}, and no {matching.describe()} has "
                f"more than {outcome.bound:,}"
            )


def _crowded(matching: Matching, filled: Sequence[int], chosen: set[int]) -> Iterator[str]:
    """Alternating paths from a vertex that a largest matching leaves short show Hall's set."""
    graph, capacity, degree = matching.graph, matching.capacity, matching.degrees(chosen)
    incident, pending = incident_rows(graph), [v for v in filled if degree[v] < capacity[v]][:1]
    needy, partners, must_fill = set(pending), set[int](), set(filled)
    while pending:
        vertex = pending.pop()
        for partner in {sum(graph.ends(row)) - vertex for row in incident[vertex]} - partners:
            partners.add(partner)
            rivals = {sum(graph.ends(row)) - partner for row in incident[partner] if row in chosen}
            pending += (rivals & must_fill) - needy
            needy |= rivals & must_fill
    needed, room = (sum(map(capacity.__getitem__, vertices)) for vertices in (needy, partners))
    if needed > room:
        yield crowding(graph, needy, needed, partners, room)
