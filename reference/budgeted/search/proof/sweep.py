"""A sweep: dynamic programming over the free elements, by the rules of docs/certificates.md.

The checker recomputes the states and counts them, so each rule here must drop exactly those that
the manual says. Arrays hold int64 where `Setting.fits` shows that nothing overflows, and Python's
integers otherwise.
"""

from collections import Counter
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from budgeted.constraints.polytopes.rows import Ints
from budgeted.relaxation.columns import INT64_SAFE, Exact
from budgeted.runtime.stopping import checkpoint
from budgeted.search.proof.fractional import FractionalKnapsack
from budgeted.search.proof.usages import Entries, Usages, firsts

MOST_STATES = 8_000_000
"""The checker takes about a second for each million, and the trail five bytes a state."""
MOST_AT_ONCE = 400_000
"""One element then takes under 0.1 s and 100 MB."""
MOST_GROUPS = 600_000
"""Summed over the elements, like the states. The checker takes a dozen times as long for each."""
SLOW_INTEGERS = 8
"""So many times slower and larger is a state in Python's integers."""
_STEPS_PER_ELEMENT = 3000
"""NumPy's overhead for one element, in the time that it takes for one state."""


@dataclass(frozen=True)
class Setting:
    """The free elements in their order. All sums count from the elements that are in."""

    cost: Sequence[int]
    profit: Sequence[int]
    entries: Sequence[Entries]
    rooms: Sequence[int]
    """What each tracked row has left."""
    multipliers: Sequence[int]
    denominator: int
    budget: int
    target: int

    @cached_property
    def gains(self) -> list[int]:
        """q, times the denominator."""
        y = self.multipliers
        return [
            self.denominator * profit - sum(y[i] * a for i, a in entries)
            for profit, entries in zip(self.profit, self.entries, strict=True)
        ]

    @cached_property
    def fits(self) -> bool:
        """Whether every cost, profit and bound of a state fits in 64 bits."""
        reach = Counter(dict(enumerate(map(abs, self.rooms))))
        for entries in self.entries:
            for i, a in entries:
                reach[i] += abs(a)
        values = self.denominator * (2 * sum(map(abs, self.profit)) + abs(self.target) + 1)
        values += 2 * sum(y * (reach[i] + 1) for i, y in enumerate(self.multipliers))
        return max(values, sum(self.cost) + abs(self.budget), *reach.values()) < INT64_SAFE


class Swept(NamedTuple):
    states: int | None
    """None if a limit was passed, so that the sweep proves nothing."""
    survivors: list[list[int]]
    """The best few, as places in the order."""


class _States(NamedTuple):
    """Sorted by group, and then by cost."""

    group: Ints
    cost: Exact
    profit: Exact


def sweep(setting: Setting, beam: int | None = None, best: int = 8) -> Generator[int, None, Swept]:
    """Yield the steps of work as they are done. A `beam` keeps only so many states, by bound."""
    kind = np.int64 if setting.fits else object
    weight = 1 if setting.fits else SLOW_INTEGERS
    usages = Usages(setting.entries, setting.rooms, setting.multipliers, kind)
    rest = FractionalKnapsack(setting.cost, setting.gains, kind)
    states = _States(np.zeros(1, np.int64), np.zeros(1, kind), np.zeros(1, kind))
    if not usages.fit_at_first() or setting.budget < 0:
        return Swept(0, [])
    count, is_whole, trail = 0, True, list[tuple[Ints, int]]()
    for place in range(len(setting.cost)):
        checkpoint()
        rest.remove(place)
        before = len(states.cost)
        states, origin, slack = _decided(setting, place, states, usages, rest)
        is_whole &= usages.groups <= MOST_GROUPS
        if usages.is_beyond_the_checker or not (is_whole or beam):
            return Swept(None, [])
        if beam is not None and len(origin) > beam:
            kept, is_whole = _best_bounds(slack // setting.denominator, beam), False
            states, origin = _States(*(part[kept] for part in states)), origin[kept]
        if not len(origin):
            return Swept(count if is_whole else None, [])
        count += len(origin)
        if len(origin) * weight > MOST_AT_ONCE or count > MOST_STATES:
            return Swept(None, [])
        states = states._replace(group=usages.keep(states.group))
        trail.append((origin.astype(np.int32), before))
        yield _STEPS_PER_ELEMENT + weight * (2 * before + len(setting.cost) // 8) + usages.steps
    ends = np.argsort(-states.profit, kind="stable")[:best].tolist()
    reached = [_traced(trail, end) for end in ends if states.profit[end] >= setting.target]
    return Swept(count if is_whole else None, reached)


def _decided(
    setting: Setting, place: int, states: _States, usages: Usages, rest: FractionalKnapsack
) -> tuple[_States, Ints, Exact]:
    """The next states; where each came from; and how far its bound is above the target.

    An origin counts the old states without the element, and then again with it.
    """
    without, within = usages.decide(place)
    group = np.concatenate([without[states.group], within[states.group]])
    cost = np.concatenate([states.cost, states.cost + setting.cost[place]])
    profit = np.concatenate([states.profit, states.profit + setting.profit[place]])
    origin = ((group >= 0) & (cost <= setting.budget)).nonzero()[0]  # rule 1
    slack = setting.denominator * (profit[origin] - setting.target) + usages.credit[group[origin]]
    slack += rest.at(setting.budget - cost[origin])
    hopeful = slack >= 0  # rule 2
    origin, slack = origin[hopeful], slack[hopeful]
    kept = _undominated(group[origin], cost[origin], profit[origin])  # rule 3
    origin = origin[kept]
    return _States(group[origin], cost[origin], profit[origin]), origin, slack[kept]


def _undominated(group: Ints, cost: Exact, profit: Exact) -> Ints:
    """The states that no other of their group dominates, by group and then by cost."""
    if not len(group):
        return np.zeros(0, np.int64)
    if group.any():
        cost, profit = _by_group(group, cost), _by_group(group, profit)
    order = cost.argsort(kind="stable")
    order = order[firsts(np.maximum.accumulate(profit[order]))]
    is_last = firsts(-cost[order[::-1]])[::-1]  # of equal costs, the last earns most
    return np.asarray(order[is_last])


def _by_group(group: Ints, values: Exact) -> Exact:
    """Values that keep their order within a group, and lie above those of all earlier groups."""
    values = values - values.min()
    span = int(values.max()) + 1
    if span * (int(group.max()) + 1) < INT64_SAFE:
        return np.asarray(group * span + values.astype(np.int64, copy=False))
    ranks = np.unique(values, return_inverse=True)[1]
    return group * len(values) + ranks


def _best_bounds(slack: Exact, count: int) -> Ints:
    """Ties are thinned evenly, since it takes a spread of costs to fill the budget."""
    least = np.sort(slack)[-count]
    is_kept, ties = slack > least, (slack == least).nonzero()[0]
    wanted = count - int(is_kept.sum())
    is_kept[ties[np.arange(wanted) * len(ties) // wanted]] = True
    return np.asarray(is_kept.nonzero()[0])


def _traced(trail: Sequence[tuple[Ints, int]], state: int) -> list[int]:
    places = []
    for place in reversed(range(len(trail))):
        origin, before = trail[place]
        is_taken, state = divmod(int(origin[state]), before)
        places += [place] * is_taken
    return places
