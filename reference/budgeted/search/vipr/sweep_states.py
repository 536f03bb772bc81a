"""The states of a sweep (docs/certificates.md), computed again from its rows and its order.

The budget and the target are rows a·x ≤ b like the tracked ones: the target's coefficients are the
negated profits. So a state is what the decided elements use of each row.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from budgeted.search.vipr.derivations import Combination, Inequality

BUDGET, TARGET = 0, 1
"""Positions among a sweep's rows. The tracked rows follow."""

Usage: TypeAlias = dict[int, int]
"""By the position of a row. A row that is missing has none."""
Point: TypeAlias = tuple[int, int]
"""The usage of the budget and of the target."""


class Unfit(NamedTuple):
    """Rule 1: the state breaks this row, whatever follows."""

    row: int


class Hopeless(NamedTuple):
    """Rule 2, at the price gain/cost for the budget: that of the knapsack's fractional element."""

    gain: int
    cost: int


class Stage:
    """The moment after the first `depth` elements have been decided, and the states left then."""

    def __init__(self, plan: "SweptRows", depth: int) -> None:
        self.plan, self.depth = plan, depth
        self.live = [r for r, last in enumerate(plan.last) if last >= depth and r > TARGET]
        self.open = [r for r in self.live if plan.first[r] < depth]
        touched = plan.rows_of[plan.order[depth - 1]] if depth else range(len(plan.rows))
        self.room = {r: plan.room(r, depth) for r in (BUDGET, *touched) if r != TARGET}
        self.reach = sum(plan.multipliers[r] * plan.rows[r].limit for r in (TARGET, *self.live))
        self.items = [item for place, item in plan.by_ratio if place >= depth]
        self.costs = [0, *accumulate(item.cost for item in self.items)]
        self.gains = [0, *accumulate(item.gain for item in self.items)]
        self.fronts: dict[tuple[int, ...], list[Point]] = {}
        """For each usage of the open rows, the states that no other dominates, cheapest first."""

    def flaw(self, usage: Usage) -> Unfit | Hopeless | None:
        """Why a state is dropped, other than for being dominated."""
        for r, room in self.room.items():
            if usage.get(r, 0) > room:
                return Unfit(r)
        left, y = self.room[BUDGET] - usage[BUDGET], self.plan.multipliers
        j = bisect_right(self.costs, left) - 1
        price = self.items[j] if j < len(self.items) else Hopeless(0, 1)
        value = self.reach + self.gains[j] - sum([y[r] * usage[r] for r in (TARGET, *self.open)])
        return price if value * price.cost + (left - self.costs[j]) * price.gain < 0 else None

    def key(self, usage: Usage) -> tuple[int, ...]:
        return tuple([usage[r] for r in self.open])

    def states(self) -> Iterator[Usage]:
        for key, front in self.fronts.items():
            for point in front:
                yield dict(zip((BUDGET, TARGET, *self.open), point + key, strict=True))

    def keep(self, candidates: Iterator[Usage]) -> int:
        """Apply the three rules, and return how many states are left."""
        points: defaultdict[tuple[int, ...], list[Point]] = defaultdict(list)
        for usage in candidates:
            if self.flaw(usage) is None:
                points[self.key(usage)].append((usage[BUDGET], usage[TARGET]))
        for key, group in points.items():
            front = self.fronts[key] = []
            for point in sorted(group):
                if not front or point[TARGET] < front[-1][TARGET]:
                    front.append(point)
        return sum(map(len, self.fronts.values()))

    def dominating(self, usage: Usage) -> Usage:
        """The state that stands for one without a flaw."""
        front = self.fronts[self.key(usage)]
        cost, loss = front[bisect_right(front, (usage[BUDGET], usage[TARGET])) - 1]
        return {BUDGET: cost, TARGET: loss, **{r: usage[r] for r in self.open}}


class SweptRows:
    """`rows` hold only the elements of `order`. The budget's multiplier is 0."""

    def __init__(
        self, rows: Sequence[Inequality], multipliers: Sequence[int], order: Sequence[int]
    ) -> None:
        self.rows, self.multipliers, self.order = rows, multipliers, order
        place = {e: i for i, e in enumerate(order)}
        self.places = [sorted(map(place.__getitem__, row.terms)) for row in rows]
        """Where each row's elements stand in the order."""
        self.first = [min(places, default=len(order)) for places in self.places]
        self.last = [max(places, default=-1) for places in self.places]
        self.rows_of: dict[int, dict[int, int]] = {e: {} for e in order}
        for r, row in enumerate(rows):
            for e, a in row.terms.items():
                self.rows_of[e][r] = a
        loss, cost = Combination(zip(rows, multipliers, strict=True)).terms, rows[BUDGET].terms
        items = [(place[e], Hopeless(-a, cost.get(e, 0))) for e, a in loss.items() if a < 0]
        self.by_ratio = sorted(items, key=lambda pair: Fraction(pair[1].cost, pair[1].gain))

    def room(self, r: int, depth: int) -> int:
        """The most that the decided elements may use of a row."""
        terms = self.rows[r].terms
        undecided = (terms[self.order[i]] for i in self.places[r] if i >= depth)
        return self.rows[r].limit - sum(a for a in undecided if a < 0)

    def after(self, usage: Usage, element: int, is_taken: bool) -> Usage:
        changes = self.rows_of[element].items()
        return usage | {r: usage.get(r, 0) + a * is_taken for r, a in changes}

    def stages(self) -> Iterator[tuple[Stage, int]]:
        """Each stage with its number of states, up to the first that has none."""
        stage = Stage(self, 0)
        count = stage.keep(iter([{BUDGET: 0, TARGET: 0}]))
        yield stage, count
        while count:
            if stage.depth == len(self.order):
                raise RuntimeError("a sweep of the certificate does not hold; this is a bug")
            e, states = self.order[stage.depth], stage.states()
            stage = Stage(self, stage.depth + 1)
            count = stage.keep(self.after(s, e, taken) for s in states for taken in (False, True))
            yield stage, count
