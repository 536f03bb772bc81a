"""The `milp` method: solve, recheck exactly, cut off a wrong answer, and solve again."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.polytopes.rank_cuts import RankCuts
from budgeted.milp.formulations import Formulation, Variable, formulate
from budgeted.milp.highs import LARGEST_PROFIT, Answer, run_highs
from budgeted.milp.weighted_rows import add_digit_rows, cover_row
from budgeted.model.outcome import Outcome, Progress
from budgeted.model.problem import Problem
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.lp import LinearProgram, solve_with_cuts
from budgeted.runtime import worker
from budgeted.runtime.stopping import Stopped, checkpoint, current_clock

_COVERS_BEFORE_DIGITS = 3
"""A cover is cheap and mostly enough, but near ties can need any number of them."""
_LARGEST_IN_PROCESS = 2000
"""With more variables, HiGHS can go for seconds without looking at the clock."""
_CUT_ROUNDS = 50
"""For the exact bound. Later rounds seldom lower it."""
_DWARFED = 1000
"""An answer is sought again if the largest profit is so many times each of its own."""
_LAST_MOMENT = 0.1
"""Seconds. HiGHS has its own clock, which may run out so much before ours."""


@dataclass
class _Run:
    problem: Problem
    progress: Progress
    bound: int
    best: list[int] | None = None
    highs_bound: Fraction | None = None
    solves: int = 0
    over_budget: int = 0
    rank_cuts: int = 0
    covers: Counter[int] = field(default_factory=Counter)
    """How many each weighted row has had."""

    def offer(self, order: list[int]) -> None:
        """Take what fits of these elements, and keep that if it is the best solution so far."""
        problem = self.problem
        chosen = problem.fill(order)
        if problem.keeps_limits(chosen) and problem.meets_demands(chosen):
            rival = chosen if self.best is None else self.best
            self.best = max(chosen, rival, key=problem.profit_of)
            self.progress(problem.profit_of(self.best), self.bound)


def run_milp(problem: Problem, progress: Progress) -> Outcome:
    """If HiGHS finds no solution, `chosen` is None beside a true bound: that proves nothing."""
    run = _Run(problem, progress, sum(max(0, problem.profit[e]) for e in problem.elements))
    stopped = False
    run.offer([])
    try:
        if problem.elements and problem.meets_demands(problem.elements):
            model = formulate(problem)
            _relax(run, model)
            _solve(run, model)
    except Stopped:
        stopped = True
    details = {
        "highs_bound": run.highs_bound,
        "solves": run.solves,
        "answers_over_budget": run.over_budget,
        "rank_cuts": run.rank_cuts,
    }
    return Outcome(run.best, run.bound, stopped=stopped, details=details)


def _relax(run: _Run, model: Formulation) -> None:
    """Take the exact bound from the LP, and the LP's tight rank cuts into the model."""
    core = Core.of(run.problem)
    ratio = core.cost.floats / (core.profit.floats.clip(0) + 1e-9)
    run.offer(core.columns[np.argsort(ratio, kind="stable")].tolist())
    box, explicit = Box.whole(len(core.columns)), len(core.limit)
    point = solve_with_cuts(LinearProgram(core), box, _CUT_ROUNDS)
    if point is not None and point.x is not None:
        run.bound = min(run.bound, point.bound(core, box).value)
        tight = explicit + np.flatnonzero((core.matrix @ point.x > core.limit - 1e-6)[explicit:])
        for row in core.numbers[tight].tolist():
            match core.pool.reason(row):
                case "rank", _, members, rank:
                    model.at_most(rank, members)
                    run.rank_cuts += 1
    run.offer([])


def _solve(run: _Run, model: Formulation) -> None:
    problem = run.problem
    while True:
        answer = _ask(model)
        run.solves += 1
        run.highs_bound = answer.bound
        run.offer(sorted(answer.chosen, key=lambda e: -problem.profit[e]))
        if not answer.is_optimal:
            if current_clock().seconds_left() < _LAST_MOMENT:
                raise Stopped
            run.best = None
            return
        if not problem.is_solution(answer.chosen):
            _cut_off(run, model, answer.chosen)
        elif not _drop_giants(model, answer.chosen):
            return
        checkpoint()


def _ask(model: Formulation) -> Answer:
    if len(model.variables) <= _LARGEST_IN_PROCESS:
        return run_highs(model)
    return worker.call(run_highs, model, patience=1.0)


def _cut_off(run: _Run, model: Formulation, chosen: list[int]) -> None:
    """Add rows that every solution keeps and this answer breaks."""
    ones = {model.variable_of[e] for e in chosen}
    broken = [r for r, row in enumerate(model.weighted) if row.value_at(ones) > row.limit]
    run.over_budget += bool(broken)
    for r in broken:
        model.rows.append(cover_row(model.weighted[r], ones))
        run.covers[r] += 1
        if run.covers[r] == _COVERS_BEFORE_DIGITS:
            add_digit_rows(model, model.weighted[r])
    if not run.problem.constraint.is_feasible(chosen):
        run.rank_cuts += _add_rank_cuts(run.problem, model, chosen)


def _drop_giants(model: Formulation, chosen: list[int]) -> bool:
    """Drop the elements of huge profit or loss if HiGHS took none, and say whether it was so.

    Beside a penalty of 10³⁰ all other profits round to 0, and any solution without it looks best.
    """
    largest = max(map(abs, model.profit))
    giants = {i for i, profit in enumerate(model.profit) if abs(profit) * _DWARFED > largest}
    if largest <= LARGEST_PROFIT or any(model.variable_of[e] in giants for e in chosen):
        return False
    for i in giants:
        model.profit[i], model.variables[i] = 0, Variable(0, is_integer=True)
    return True


def _add_rank_cuts(problem: Problem, model: Formulation, chosen: list[int]) -> int:
    before = len(model.rows)
    matroids = problem.constraint.matroids if isinstance(problem.constraint, Intersection) else ()
    point = np.array(chosen), np.ones(len(chosen))
    for which, matroid in enumerate(matroids):
        for rows in RankCuts(matroid, which, len(problem.cost)).cuts(
            *point, np.array(model.elements)
        ):
            for r, rank in enumerate(rows.limit.tolist()):
                model.at_most(rank, rows.reason(r)[2])
    if len(model.rows) == before:  # no circuit was found, but this set at least is infeasible
        model.at_most(len(chosen) - 1, chosen)
    return len(model.rows) - before
