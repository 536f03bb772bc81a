"""All the rows of one problem, numbered once, and the means to find more."""

from bisect import bisect_right

import numpy as np

from budgeted.constraints.matching import Matching
from budgeted.constraints.polytopes.odd_sets import OddSets
from budgeted.constraints.polytopes.rank_cuts import RankCuts
from budgeted.constraints.polytopes.rows import Effort, Floats, Ints, Reason, Rows, explicit_rows
from budgeted.model.problem import Problem
from budgeted.relaxation.guess import Guess


class Pool:
    def __init__(self, problem: Problem) -> None:
        constraint, self.size = problem.constraint, len(problem.profit)
        self.explicit = explicit_rows(constraint, self.size)
        self.odd_sets: OddSets | None = None
        self.rank_cuts: list[RankCuts] = []
        if isinstance(constraint, Matching):
            self.odd_sets = OddSets(constraint, self.explicit[0])
        else:
            every = (RankCuts(m, which, self.size) for which, m in enumerate(constraint.matroids))
            self.rank_cuts = [cuts for cuts in every if cuts.is_needed]
        self.explicit_count = sum(len(rows.limit) for rows in self.explicit)
        """The degree rows and block rows come first."""
        self.stated_count = self.explicit_count
        """Then come the limits and the demands. All later rows are cuts or assumptions."""
        self.demands = len(problem.demands)
        self._batches: list[Rows] = []
        self._starts = [0]
        self.assumed: list[int] = []
        """The rows that are one side of a split."""
        self.guess: Guess | None = None
        """The latest multipliers of a large core, from which the next large LP starts."""

    @property
    def count(self) -> int:
        return self._starts[-1]

    def register(self, rows: Rows) -> Ints:
        """Give these rows their numbers."""
        self._batches.append(rows)
        self._starts.append(self._starts[-1] + len(rows.limit))
        return np.arange(self._starts[-2], self._starts[-1])

    def reason(self, row: int) -> Reason:
        batch = bisect_right(self._starts, row) - 1
        return self._batches[batch].reason(row - self._starts[batch])

    def cuts(self, support: Ints, x: Floats, alive: Ints, effort: Effort) -> list[Rows]:
        """Valid rows that the point with values `x` on `support` breaks."""
        if self.odd_sets is not None:
            return self.odd_sets.cuts(support, x, effort)
        return [rows for matroid in self.rank_cuts for rows in matroid.cuts(support, x, alive)]
