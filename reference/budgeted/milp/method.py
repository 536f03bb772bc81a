"""The `milp` method: solve, recheck exactly, cut off a wrong answer, and solve again."""

from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.polytopes.rank_cuts import RankCuts
from budgeted.errors import InputError
from budgeted.milp.weighted_rows import add_digit_rows
from budgeted.milp.formulations import Formulation, formulate
from budgeted.milp.highs import Answer, run_highs
from budgeted.model.outcome import Outcome, Progress
from budgeted.model.problem import Problem
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.lp import LinearProgram, solve_with_cuts
from budgeted.runtime import worker
from budgeted.runtime.stopping import Stopped, checkpoint, current_clock

_COVERS_BEFORE_DIGITS = 3
_LARGEST_IN_PROCESS = 2000
"""With more variables, HiGHS can go for seconds without looking at the clock."""
_CUT_ROUNDS = 50


@dataclass
class _Run:
    problem: Problem
    progress: Progress
    bound: int
    best: list[int] = field(default_factory=list)
    highs_bound: Fraction | None = None
    solves: int = 0
    over_budget: int = 0
    rank_cuts: int = 0

    def offer(self, chosen: list[int]) -> None:
        """Keep as much of an answer as is a solution, if that is the best so far."""
        problem = self.problem
        solution = problem.fill(sorted(chosen, key=lambda e: -problem.profit[e]))
        self.best = max(solution, self.best, key=problem.profit_of)
        self.progress(problem.profit_of(self.best), self.bound)


def run_milp(problem: Problem, progress: Progress) -> Outcome:
    run = _Run(problem, progress, problem.profit_of(problem.elements))
    stopped = False
    try:
        if problem.elements:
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
    by_ratio = np.argsort(core.cost.floats / (core.profit.floats + 1e-9), kind="stable")
    run.best = run.problem.fill(core.columns[by_ratio].tolist())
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
        run.offer(answer.chosen)
        if not answer.is_optimal:
            if current_clock().seconds_left() < 0.1:
                raise Stopped
            raise InputError("HiGHS cannot solve the MILP with these numbers; use certified")
        if problem.is_solution(answer.chosen):
            return
        checkpoint()
        if problem.cost_of(answer.chosen) > problem.budget:
            run.over_budget += 1
            _add_cover(problem, model, answer.chosen)
            if run.over_budget == _COVERS_BEFORE_DIGITS:
                add_digit_rows(model)
        if not problem.constraint.is_feasible(answer.chosen):
            run.rank_cuts += _add_rank_cuts(problem, model, answer.chosen)


def _ask(model: Formulation) -> Answer:
    if len(model.variables) <= _LARGEST_IN_PROCESS:
        return run_highs(model)
    return worker.call(run_highs, model, patience=1.0)


def _add_cover(problem: Problem, model: Formulation, chosen: list[int]) -> None:
    """These k elements are over the budget, and so are any k of them and the dearer ones."""
    cover = problem.by_cost(chosen)
    excess = problem.cost_of(cover) - problem.budget
    while problem.cost[cover[0]] < excess:
        excess -= problem.cost[cover.pop(0)]
    dearer = (e for e in problem.elements if problem.cost[e] >= problem.cost[cover[-1]])
    model.at_most(len(cover) - 1, sorted({*cover, *dearer}))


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
