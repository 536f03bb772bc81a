"""`solve`: checks the options, runs one method, and checks and unscales its answer."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matroid import Matroid, NotAMatroid, Oracle
from budgeted.errors import InputError, quoted
from budgeted.exact import Number, number_text, to_count, to_fraction
from budgeted.instance import Instance
from budgeted.outcome import PROFIT_DETAILS, Outcome, Progress
from budgeted.problem import Problem
from budgeted.result import Result, Status
from budgeted.stopping import Stopped, limited

_OPTIONS = {
    "certified": {"gap"},
    "eptas": {"epsilon", "gap", "literal"},
    "ptas": {"epsilon", "gap"},
    "lagrangian": set(),
    "milp": set(),
    "fpt": {"gap", "max_size"},
}
METHODS = tuple(_OPTIONS)
_AT_MOST_TWO_MATROIDS = ("eptas", "ptas", "lagrangian")
_LONGEST_LIMIT = 10**9


class _Plan(NamedTuple):
    method: str
    accuracy: Fraction
    """ε for the EPTAS, and the gap for the others."""
    literal: bool
    max_size: int | None


def solve(
    instance: Instance,
    method: str | None = None,
    *,
    epsilon: Number | None = None,
    gap: Number | None = None,
    literal: bool = False,
    max_size: int | None = None,
    budget: Number | None = None,
    time_limit: Number | None = None,
    progress: Callable[[Fraction, Fraction], None] | None = None,
) -> Result:
    """Choose elements within the constraint and the budget, and bound the optimum.

    The default method is "certified", or "eptas" if `epsilon` or `literal` is given. At
    `time_limit` seconds or Ctrl-C the result has the best solution and bound so far.
    `progress(profit, upper_bound)` is called as they improve.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve takes an Instance, not {type(instance).__name__}; see `read`")
    plan = _plan(method, epsilon, gap, literal, max_size)
    if budget is not None:
        instance = instance.with_budget(budget)
    matroids = _matroids(instance.problem)
    if len(matroids) > 2 and plan.method in _AT_MOST_TWO_MATROIDS:
        raise InputError(
            f"the {plan.method} method takes at most two matroids and this instance has "
            f"{len(matroids)}; use certified, milp or fpt"
        )
    oracles = [matroid for matroid in matroids if isinstance(matroid, Oracle)]
    calls_before = sum(oracle.calls for oracle in oracles)
    scale = instance.profit_scale

    def report(profit: int, bound: int) -> None:
        if progress is not None:
            progress(Fraction(profit, scale), Fraction(bound, scale))

    with limited(_seconds(time_limit)):
        outcome = _run(plan, instance.problem, report)
    calls = sum(oracle.calls for oracle in oracles) - calls_before
    return _result(instance, plan.method, outcome, calls if oracles else None)


def _matroids(problem: Problem) -> tuple[Matroid, ...]:
    return problem.constraint.matroids if isinstance(problem.constraint, Intersection) else ()


def _plan(
    method: str | None,
    epsilon: Number | None,
    gap: Number | None,
    literal: bool,
    max_size: int | None,
) -> _Plan:
    if method is None:
        method = "eptas" if epsilon is not None or literal else "certified"
    if method not in METHODS:
        raise InputError(f"the method is {quoted(method)}; give one of {', '.join(METHODS)}")
    given = {"epsilon": epsilon, "gap": gap, "literal": literal or None, "max_size": max_size}
    for name, value in given.items():
        if value is not None and name not in _OPTIONS[method]:
            takers = " or ".join(m for m in METHODS if name in _OPTIONS[m])
            flag = name.replace("_", "-")
            raise InputError(f"the {method} method takes no --{flag}; drop it, or use {takers}")
    size = None if max_size is None else to_count(max_size, "--max-size")
    return _Plan(method, _accuracy(method, epsilon, gap), bool(literal), size)


def _accuracy(method: str, epsilon: Number | None, gap: Number | None) -> Fraction:
    if epsilon is not None and gap is not None:
        raise InputError("give --epsilon or --gap, not both")
    if epsilon is None and gap is None:
        if method in ("eptas", "ptas", "fpt"):
            raise InputError(f"the {method} method needs an accuracy, such as --gap 0.1")
        return Fraction(0)
    name, given = ("--gap", gap) if epsilon is None else ("--epsilon", epsilon)
    value = to_fraction(given, name)
    top = Fraction(1, 2) if (method, name) == ("eptas", "--epsilon") else Fraction(1)
    if not (0 < value < top or (value == 0 and method == "certified")):
        least = "at least 0" if method == "certified" else "above 0"
        raise InputError(
            f"{name} is {number_text(value)}; the {method} method needs it {least} and "
            f"below {number_text(top)} (0.01 is 1%)"
        )
    return value / 8 if (method, name) == ("eptas", "--gap") else value


def _seconds(time_limit: Number | None) -> float | None:
    if time_limit is None or time_limit == float("inf"):
        return None
    seconds = to_fraction(time_limit, "--time-limit")
    if seconds < 0:
        raise InputError(f"--time-limit is {number_text(seconds)}; give 0 seconds or more")
    return float(min(seconds, Fraction(_LONGEST_LIMIT)))


def _run(plan: _Plan, problem: Problem, progress: Progress) -> Outcome:
    """Each solver is imported only here, so that starting the package stays quick."""
    if plan.method == "certified":
        from budgeted.search.method import run_certified

        return run_certified(problem, plan.accuracy, progress)
    try:
        problem = problem.usable()
    except Stopped:
        return Outcome([], sum(p for p in problem.profit if p > 0), stopped=True)
    if plan.method == "milp":
        from budgeted.milp.method import run_milp

        return run_milp(problem, progress)
    if plan.method == "lagrangian":
        from budgeted.lagrangian.method import run

        return run(problem, progress)
    from budgeted.scheme.methods import run_eptas, run_fpt, run_ptas

    if plan.method == "eptas":
        return run_eptas(problem, plan.accuracy, plan.literal, progress)
    if plan.method == "ptas":
        return run_ptas(problem, plan.accuracy, progress)
    return run_fpt(problem, plan.accuracy, plan.max_size, progress)


def _result(instance: Instance, method: str, outcome: Outcome, calls: int | None) -> Result:
    problem, scale = instance.problem, instance.profit_scale
    chosen = sorted(outcome.chosen)
    profit = problem.profit_of(chosen)
    if len(set(chosen)) < len(chosen) or not problem.is_solution(chosen) or profit > outcome.bound:
        if calls is not None:
            raise NotAMatroid
        raise RuntimeError(f"the {method} method's answer fails the exact recheck; this is a bug")
    status: Status = "unproved" if method == "milp" else "approximate"
    if outcome.stopped:
        status = "stopped"
    if profit == outcome.bound:
        status = "optimal"
    details = dict(outcome.details)
    for key in PROFIT_DETAILS:
        if details.get(key) is not None:
            details[key] = Fraction(details[key]) / scale
    if calls is not None:
        details["oracle_calls"] = calls
    return Result(
        selected=[instance.ids[e] for e in chosen],
        profit=Fraction(profit, scale),
        cost=Fraction(problem.cost_of(chosen), instance.cost_scale),
        budget=instance.budget,
        upper_bound=Fraction(outcome.bound, scale),
        status=status,
        method=method,
        guarantee=None if outcome.stopped else outcome.guarantee,
        notes=list(outcome.notes),
        details=details,
        _names=list(map(instance.names.__getitem__, chosen)),
        _proof=None if outcome.proof is None else partial(outcome.proof, instance),
    )
