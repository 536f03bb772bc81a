"""`solve`: checks the options, runs one method, and checks and unscales its answer."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matroid import Matroid, NotAMatroid, Oracle
from budgeted.errors import InputError, quoted
from budgeted.model.exact import Number, number_text, to_count, to_fraction
from budgeted.model.instance import Instance
from budgeted.model.outcome import PROFIT_DETAILS, Outcome, Progress
from budgeted.model.problem import Problem
from budgeted.model.reduction import to_papers_problem
from budgeted.model.result import Result
from budgeted.model.unscaling import result_of
from budgeted.runtime.stopping import Stopped, limited

_OPTIONS = {
    "certified": {"gap", "certificate_version"},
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
    certificate_version: int | None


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
    certificate_version: int | None = None,
) -> Result:
    """Choose elements within the constraint and the budget, and bound the optimum.

    The default method is "certified", or "eptas" if `epsilon` or `literal` is given. At
    `time_limit` seconds or Ctrl-C the result has the best solution and bound so far.
    `progress(profit, bound)` is called as they improve. `certificate_version=1` searches without
    sweeps, for an older copy of the checker.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve takes an Instance, not {type(instance).__name__}; see `read`")
    plan = _plan(method, epsilon, gap, literal, max_size, certificate_version)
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

    def report(profit: int, bound: int) -> None:
        if progress is not None:
            progress(instance.objective(profit), instance.objective(bound))

    with limited(_seconds(time_limit)):
        outcome = _run(plan, instance, report)
        if outcome.bound is None:
            outcome = _with_reason(instance, outcome)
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
    certificate_version: int | None,
) -> _Plan:
    if method is None:
        method = "eptas" if epsilon is not None or literal else "certified"
    if method not in METHODS:
        raise InputError(f"the method is {quoted(method)}; give one of {', '.join(METHODS)}")
    given = {"epsilon": epsilon, "gap": gap, "literal": literal or None, "max_size": max_size}
    given["certificate_version"] = certificate_version
    for name, value in given.items():
        if value is not None and name not in _OPTIONS[method]:
            takers = " or ".join(m for m in METHODS if name in _OPTIONS[m])
            flag = name.replace("_", "-")
            raise InputError(f"the {method} method takes no --{flag}; drop it, or use {takers}")
    size = None if max_size is None else to_count(max_size, "--max-size")
    if certificate_version not in (None, 1, 2):
        raise InputError(f"--certificate-version is {quoted(certificate_version)}; give 1 or 2")
    return _Plan(method, _accuracy(method, epsilon, gap), bool(literal), size, certificate_version)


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


def _run(plan: _Plan, instance: Instance, progress: Progress) -> Outcome:
    """Each solver is imported only here, so that starting the package stays quick."""
    problem = instance.problem
    if plan.method == "certified":
        from budgeted.search.method import run_certified

        if plan.certificate_version == 1 and instance.needs_version_2:
            raise InputError(
                "a version 1 certificate cannot speak of minimising, limits or demands; "
                "drop --certificate-version"
            )
        return run_certified(problem, plan.accuracy, progress, plan.certificate_version != 1)
    try:
        if plan.method == "milp":
            return _run_milp(problem.usable(), progress)
        rest, required = to_papers_problem(instance, f"the {plan.method} method")
    except Stopped:
        nothing: list[int] | None = [] if problem.meets_demands(()) else None
        return Outcome(nothing, sum(p for p in problem.profit if p > 0), stopped=True)
    if plan.max_size is not None:
        if instance.copies is not None or plan.max_size < len(required):
            raise InputError("--max-size cannot count copies, or be below the required rows")
        plan = plan._replace(max_size=plan.max_size - len(required))
    gained = problem.profit_of(required)
    outcome = _run_scheme(
        plan, rest, lambda profit, bound: progress(profit + gained, bound + gained)
    )
    assert outcome.chosen is not None and outcome.bound is not None
    details = {k: v + gained if k in PROFIT_DETAILS else v for k, v in outcome.details.items()}
    chosen = [*required, *outcome.chosen]
    return replace(outcome, chosen=chosen, bound=outcome.bound + gained, details=details)


def _with_reason(instance: Instance, outcome: Outcome) -> Outcome:
    """Say what conflicts, where a simple cause exists."""
    from budgeted.requests.conflicts import conflict
    from budgeted.search.method import run_certified

    reason = conflict(instance, lambda easier: run_certified(easier, Fraction(0), lambda *_: None))
    return replace(outcome, notes=[reason, *outcome.notes]) if reason else outcome


def _run_milp(problem: Problem, progress: Progress) -> Outcome:
    """HiGHS's "infeasible" is a guess in floats, so it stands only once it is proved."""
    from budgeted.milp.method import run_milp

    outcome = run_milp(problem, progress)
    if outcome.chosen is not None or outcome.bound is None or outcome.stopped:
        return outcome
    from budgeted.search.method import run_certified

    exact = run_certified(problem, Fraction(0), progress)
    if exact.bound is None:
        note = "HiGHS found no solution, and the certified method proved that there is none"
    else:
        note = "HiGHS calls this instance infeasible; the answer is that of the certified method"
    return replace(
        exact, notes=[note, *exact.notes], details=outcome.details, guarantee=None, proof=None
    )


def _run_scheme(plan: _Plan, problem: Problem, progress: Progress) -> Outcome:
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
    problem, chosen, bound = instance.problem, outcome.chosen, outcome.bound
    if chosen is not None and (
        len(set(chosen)) < len(chosen)
        or not problem.is_solution(chosen)
        or bound is None
        or problem.profit_of(chosen) > bound
    ):
        if calls is not None:
            raise NotAMatroid
        raise RuntimeError(f"the {method} method's answer fails the exact recheck; this is a bug")
    if calls is not None:
        outcome = replace(outcome, details={**outcome.details, "oracle_calls": calls})
    if outcome.proof is None:
        return result_of(instance, method, outcome, None)
    from budgeted.search.saved_proof import SavedProof

    return result_of(instance, method, outcome, SavedProof(instance, outcome.proof))
