"""A growing set that also keeps account of limits and demands."""

from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from budgeted.constraints.matroid import Growing
from budgeted.model.problem import Problem


class Memberships:
    """For each element, the limits and demands that it is in. The limits are numbered first."""

    def __init__(self, problem: Problem) -> None:
        self.rows: Sequence[Mapping[int, int]] = [
            *(limit.cost for limit in problem.limits),
            *(demand.weight for demand in problem.demands),
        ]
        members = np.fromiter(chain.from_iterable(self.rows), np.int64)
        order = np.argsort(members, kind="stable")
        self._row = np.repeat(np.arange(len(self.rows)), list(map(len, self.rows)))[order]
        self._start = np.searchsorted(members[order], np.arange(len(problem.profit) + 1))

    def of(self, element: int) -> list[int]:
        rows: list[int] = self._row[self._start[element] : self._start[element + 1]].tolist()
        return rows


class Ledger:
    """Refuses an element that breaks a limit, or that has no profit and serves no open demand."""

    def __init__(self, problem: Problem, memberships: Memberships, feasible: Growing) -> None:
        self.profit, self.memberships, self.feasible = problem.profit, memberships, feasible
        self.limits = len(problem.limits)
        self.left = [*(x.budget for x in problem.limits), *(x.at_least for x in problem.demands)]

    def can_add(self, element: int) -> bool:
        if not self.feasible.can_add(element):
            return False
        is_wanted = self.profit[element] > 0
        for i in self.memberships.of(element):
            if i >= self.limits:
                is_wanted |= self.left[i] > 0
            elif self.memberships.rows[i][element] > self.left[i]:
                return False
        return is_wanted

    def add(self, element: int) -> None:
        self.feasible.add(element)
        for i in self.memberships.of(element):
            self.left[i] -= self.memberships.rows[i][element]
