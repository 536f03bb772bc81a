"""The verdicts, and judging a reply by its value. The numbers come from the checker's model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from budgeted.errors import InputError, quoted
from budgeted.model.exact import number_text, to_fraction
from budgeted_verify.audit.calling.replies import Fault, Reply, SolverAnswer, advice
from budgeted_verify.audit.feasibility import why_no_solution
from budgeted_verify.checker import Model
from budgeted_verify.optima import Known

FAULTS = (
    "crash",
    "timeout",
    "malformed",
    "unknown-element",
    "repeated-element",
    "infeasible",
    "over-budget",
    "over-limit",
    "missed-demand",
    "misreported-profit",
    "false-infeasible",
    "above-optimum",
    "below-ratio",
    "false-bound",
)
"""An answer gets the first of these that applies, or else one of `NO_FAULTS`."""
NO_FAULTS = ("pass", "within-tolerance", "inconclusive", "skipped", "too-slow")
NEED_OPTIMUM = FAULTS[FAULTS.index("false-infeasible") :]


@dataclass(frozen=True)
class Judgement:
    verdict: str
    message: str
    profit: Fraction | None = None
    """The answer's true objective if it is a solution, or else the bare value that it gives."""
    optimum: Known | None = None
    details: str = ""
    cause: str = ""

    @property
    def failed(self) -> bool:
        return self.verdict not in NO_FAULTS

    @property
    def ratio(self) -> Fraction | None:
        """The `Promise.ratio` that it reaches, at least, where OPT is known only as an interval."""
        known = self.optimum
        if self.profit is None or known is None or known.bound is None:
            return None
        sign = -1 if known.upper_bound is None else 1
        profit, bound = sign * self.profit, sign * known.bound
        if profit >= bound:
            return None if self.verdict == "above-optimum" else Fraction(1)
        return profit / bound if bound > 0 else bound / profit


class Promise(NamedTuple):
    """What a solver is held to."""

    ratio: Fraction = Fraction(1)
    """A gain is at least this share of the greatest, and a loss at most the least over it."""
    tolerance: Fraction = Fraction(0)

    @classmethod
    def of(cls, ratio: object = 1, tolerance: object = 0) -> "Promise":
        promise = cls(to_fraction(ratio, "the ratio"), to_fraction(tolerance, "the tolerance"))
        for name, value in promise._asdict().items():
            if not 0 <= value <= 1:
                hint = " (1/2 allows twice the least cost)" * (name == "ratio" and value > 1)
                shown = number_text(value)
                raise InputError(f"the {name} is {shown}; give a number from 0 to 1{hint}")
        return promise

    def is_kept(self, profit: Fraction, optimum: Fraction) -> bool:
        """Both are to be maximised. The larger the optimum, the harder it is to keep."""
        profit += self.tolerance * abs(optimum)
        return profit >= self.ratio * optimum if optimum >= 0 else profit * self.ratio >= optimum

    def is_beyond(self, value: Fraction, bound: Fraction) -> bool:
        return value > bound + self.tolerance * abs(bound)


def judge(
    model: Model,
    reply: Reply,
    promise: Promise,
    optimum: Callable[[], Known],
    demand_names: Sequence[str] = (),
) -> Judgement:
    """`optimum` is called only if the verdict depends on it, and then perhaps twice."""
    if isinstance(reply, Fault):
        message = reply.message + advice(reply.fits)
        return Judgement(reply.verdict, message, details=reply.details, cause=reply.cause)
    strict = _judge(model, reply, Promise(promise.ratio), optimum, demand_names)
    if not promise.tolerance or strict.verdict == "pass":
        return strict
    loose = _judge(model, reply, promise, optimum, demand_names)
    if loose.verdict == "pass" and strict.failed:
        return replace(strict, verdict="within-tolerance")
    return loose


def _judge(
    model: Model,
    answer: SolverAnswer,
    promise: Promise,
    optimum: Callable[[], Known],
    demand_names: Sequence[str],
) -> Judgement:
    if answer.selected is None:
        if answer.profit is None:
            return _without_solution(model, answer, optimum)
        return _bare_value(model, answer, answer.profit, promise, optimum())
    verdict, message = why_no_solution(model, answer.selected, promise.tolerance, demand_names)
    if verdict:
        return Judgement(verdict, message, details=_shown(answer))
    chosen = [model.position[id_] for id_ in answer.selected]
    profit = Fraction(model.sign * sum(model.profit[e] for e in chosen), model.profit_scale)
    if answer.profit is not None and abs(answer.profit - profit) > promise.tolerance * abs(profit):
        reported = f"{_objective(model)} {number_text(answer.profit)}"
        message = f"it reports {reported}, not {number_text(profit)}"
        return Judgement("misreported-profit", message, profit, details=_shown(answer))
    known = optimum()
    if not promise.tolerance or model.is_solution(chosen):
        known = _narrowed(model, known, answer.selected, profit)
    verdict, message = _against(model, known, profit, promise, answer)
    return Judgement(verdict, message, profit, known, "" if verdict == "pass" else _shown(answer))


def _narrowed(model: Model, known: Known, selected: list[str], profit: Fraction) -> Known:
    """A solution that is better than the best known one narrows the interval."""
    if known.bound is None or model.sign * profit > model.sign * known.bound:
        raise RuntimeError(f"a solution beats the proved bound {known.bound}: {selected}")
    if known.profit is None or model.sign * profit > model.sign * known.profit:
        return known._replace(selected=selected, profit=profit)
    return known


def _without_solution(
    model: Model, answer: SolverAnswer, optimum: Callable[[], Known]
) -> Judgement:
    if not model.demands and not answer.claims_infeasible:
        return Judgement("malformed", '"selected" is missing; give a list of ids, even if empty')
    known = optimum()
    if known.bound is None:
        return Judgement("pass", "there is no solution, as it says", None, known)
    if known.profit is None:
        return Judgement("inconclusive", "it finds no solution, and there may be one", None, known)
    best = f"{_objective(model)} {number_text(known.profit)}"
    return Judgement("false-infeasible", f"it finds no solution, but one has {best}", None, known)


def _bare_value(
    model: Model, answer: SolverAnswer, value: Fraction, promise: Promise, known: Known
) -> Judgement:
    """With no selection to check, a value that is too good is the only sign of a false one."""
    sign, has = model.sign, f"the value {number_text(value)}"
    if known.bound is None:
        return Judgement("above-optimum", f"it gives {has}, but there is no solution", None, known)
    better = f"{'above' if sign > 0 else 'below'} {_optimum_text(known)}"
    if promise.is_beyond(sign * value, sign * known.bound):
        return Judgement("above-optimum", f"{has} is {better}", value, known)
    verdict, message = _against(model, known, value, promise, answer)
    is_reached = known.profit is not None and not promise.is_beyond(
        sign * value, sign * known.profit
    )
    if verdict == "pass" and not is_reached:
        verdict, message = "inconclusive", f"{has} may be {better}"
    return Judgement(verdict, message, value, known)


def _against(
    model: Model, known: Known, profit: Fraction, promise: Promise, answer: SolverAnswer
) -> tuple[str, str]:
    """First against the best solution, which can prove a fault; then the bound, which can clear."""
    sign, optimum = model.sign, _optimum_text(known)
    worse = "below" if sign > 0 else "above"
    has = f"the {'value' if answer.selected is None else _objective(model)} {number_text(profit)}"
    ends = [(known.profit, "is", "below-ratio", "false-bound")]
    ends.append((known.bound, "may be", "inconclusive", "inconclusive"))
    for end, verb, short, untrue in ends:
        if end is None:
            continue
        if not promise.is_kept(sign * profit, sign * end):
            return short, f"{has} {verb} {worse} {_target(promise, sign * end, optimum)}"
        for what, bound in _claimed_bounds(model, answer, profit):
            if promise.is_beyond(-sign * bound, -sign * end):
                return untrue, f"{what}, {number_text(bound)}, {verb} {worse} {optimum}"
    return "pass", f"{has} reaches {_target(promise, sign * (known.bound or profit), optimum)}"


def _claimed_bounds(
    model: Model, answer: SolverAnswer, profit: Fraction
) -> list[tuple[str, Fraction]]:
    name, bound = ("upper", answer.upper_bound) if model.sign > 0 else ("lower", answer.lower_bound)
    bounds = [] if bound is None else [(f"the {name} bound", bound)]
    return bounds + [(f'the {_objective(model)} called "optimal"', profit)] * answer.claims_optimal


def _target(promise: Promise, gain: Fraction, optimum: str) -> str:
    if promise.ratio == 1:
        return optimum
    if gain < 0 and promise.ratio:
        return f"{number_text(1 / promise.ratio)} times {optimum}"
    return f"{number_text(promise.ratio)} of {optimum}"


def _optimum_text(known: Known) -> str:
    ends = sorted({end for end in (known.profit, known.bound) if end is not None})
    if known.is_exact:
        return f"the optimum {number_text(ends[0])}" if ends else "any solution"
    if len(ends) == 1:
        return f"the optimum, which is no better than {number_text(ends[0])}"
    return f"the optimum, which is between {number_text(ends[0])} and {number_text(ends[1])}"


def _objective(model: Model) -> str:
    return "profit" if model.sign > 0 else "total"


def _shown(answer: SolverAnswer) -> str:
    return f"selected: {listing(answer.selected or [])}"


def listing(ids: list[str], most: int = 40) -> str:
    more = f" and {len(ids) - most} more" if len(ids) > most else ""
    return ", ".join(map(quoted, ids[:most])) + more if ids else "nothing"
