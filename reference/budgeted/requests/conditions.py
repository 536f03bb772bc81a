"""The conditions of a request one by one: how each is said, and the request without it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from budgeted.errors import printable
from budgeted.model.exact import number_text
from budgeted.model.requirements import Demand, Limit
from budgeted.requests.request import Quota, Request, has_budget, without_budget
from budgeted.requests.wording import counted, joined, named_rows

MOST_APART = 6
"""More conditions of one kind than this are taken as one, since each costs a search."""


class Condition(NamedTuple):
    words: str
    """They follow "a selection with"."""
    drop: Callable[[Request], Request]


def conditions(request: Request) -> list[Condition]:
    """All but the matching, forest or matroids, and what `Request.kind` says of them."""
    return [*_quota_conditions(request), *_row_conditions(request), *_budget_conditions(request)]


def described(request: Request, rules: Sequence[Condition]) -> str:
    """Such as `perfect matching with at most 2 rows for each team`."""
    if not rules:
        return request.kind
    return f"{request.kind} with {joined([rule.words for rule in rules])}"


def without_limits(limits: Sequence[Limit], request: Request) -> Request:
    dropped = set(limits)
    return _with(request, limits=[x for x in request.rows.problem.limits if x not in dropped])


def _without_demands(demands: Sequence[Demand], request: Request) -> Request:
    dropped = set(demands)
    return _with(request, demands=[x for x in request.rows.problem.demands if x not in dropped])


def _with(request: Request, **parts: Any) -> Request:
    rows = request.rows
    return replace(request, rows=replace(rows, problem=replace(rows.problem, **parts)))


def _budget_conditions(request: Request) -> Iterator[Condition]:
    limits = request.rows.problem.limits
    if len(limits) > MOST_APART:
        yield Condition(f"all {len(limits):,} limits kept", partial(without_limits, limits))
    for limit in limits if len(limits) <= MOST_APART else ():
        words = f"a total {printable(limit.name)} of at most {number_text(limit.stated)}"
        yield Condition(words, partial(without_limits, [limit]))
    if has_budget(request.rows):
        words = f"a cost of at most {number_text(request.rows.budget)}"
        yield Condition(words, lambda given: replace(given, rows=without_budget(given.rows)))


def _row_conditions(request: Request) -> Iterator[Condition]:
    if request.required:
        words = f"the {named_rows(request, request.required)}"
        yield Condition(words, partial(replace, required=()))
    if request.forbidden:
        words = f"the {named_rows(request, request.forbidden)} left out"
        yield Condition(words, partial(replace, forbidden=()))
    demands = request.rows.problem.demands
    if len(demands) > MOST_APART:
        yield Condition(f"all {len(demands):,} demands met", partial(_without_demands, demands))
    for demand in demands if len(demands) <= MOST_APART else ():
        among = f" of the {named_rows(request, list(demand.weight))}"
        if len(demand.weight) in (0, len(request.rows.ids)):
            among = " in all" if demand.weight else " of no rows"
        yield Condition(f"at least {demand.at_least:,}{among}", partial(_without_demands, [demand]))


def _quota_conditions(request: Request) -> Iterator[Condition]:
    for counts in request.counts:
        quotas = [quota for quota in counts.quotas if quota.least or quota.most is not None]
        is_even = len({(quota.least, quota.most) for quota in quotas}) == 1
        is_whole = sum(len(quota.rows) for quota in quotas) == len(request.rows.ids)
        if len(quotas) > 1 and is_even and is_whole:
            words = f"{_amount(quotas[0])} for each {counts.column}"
            yield Condition(words, partial(_without_quotas, quotas))
        elif len(quotas) > MOST_APART:
            words = f"the counts asked for each {counts.column}"
            yield Condition(words, partial(_without_quotas, quotas))
        else:
            for quota in quotas:
                words = _amount(quota) + counts.group(quota)
                yield Condition(words, partial(_without_quotas, [quota]))


def _amount(quota: Quota) -> str:
    if quota.most is None:
        return f"at least {counted(quota.least)}"
    if quota.least == quota.most:
        return f"exactly {counted(quota.most)}"
    return f"{f'{quota.least:,} to' if quota.least else 'at most'} {counted(quota.most)}"


def _without_quotas(quotas: Sequence[Quota], request: Request) -> Request:
    dropped = set(map(id, quotas))
    kept = [
        x._replace(quotas=[quota for quota in x.quotas if id(quota) not in dropped])
        for x in request.counts
    ]
    return replace(request, counts=kept)
