"""Judging a reply by its value. Feasibility and profit come from the checker's model."""

import bisect
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from budgeted.errors import InputError, quoted
from budgeted.model.exact import number_text, to_fraction
from budgeted_verify.audit.replies import Answer, Fault, Reply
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
    "misreported-profit",
    "below-ratio",
    "false-bound",
)
"""An answer gets the first of these that applies, or else "inconclusive" or "pass"."""


@dataclass(frozen=True)
class Judgement:
    verdict: str
    message: str
    profit: Fraction | None = None
    """The answer's true profit, if it is a solution."""
    optimum: Known | None = None
    details: str = ""
    cause: str = ""

    @property
    def failed(self) -> bool:
        return self.verdict not in ("pass", "inconclusive")

    @property
    def ratio(self) -> Fraction | None:
        """Profit over OPT: at least this much, where OPT is known only as an interval."""
        if self.profit is None or self.optimum is None:
            return None
        bound = self.optimum.upper_bound
        return self.profit / bound if bound else Fraction(self.profit == 0)


def read_ratio(value: object) -> Fraction:
    ratio = to_fraction(value, "the ratio")
    if not 0 <= ratio <= 1:
        raise InputError(f"the ratio is {number_text(ratio)}; give a number from 0 to 1")
    return ratio


def judge(model: Model, reply: Reply, ratio: Fraction, optimum: Callable[[], Known]) -> Judgement:
    """`optimum` is called only if the verdict depends on it."""
    if isinstance(reply, Fault):
        return Judgement(reply.verdict, reply.message, details=reply.details, cause=reply.cause)
    verdict, message = _why_no_solution(model, reply.selected)
    if verdict:
        return Judgement(verdict, message, details=_shown(reply))
    total = sum(model.profit[model.position[id_]] for id_ in reply.selected)
    profit = Fraction(total, model.profit_scale)
    if reply.profit not in (None, profit):
        assert reply.profit is not None
        message = f"it reports profit {number_text(reply.profit)}, not {number_text(profit)}"
        return Judgement("misreported-profit", message, profit, details=_shown(reply))
    known = optimum()
    if profit > known.upper_bound:
        raise RuntimeError(f"a solution beats the proved bound {known.upper_bound}: {reply}")
    if profit > known.profit:  # the answer itself narrows the interval
        known = known._replace(selected=reply.selected, profit=profit)
    verdict, message = _against(known, profit, ratio, reply)
    return Judgement(verdict, message, profit, known, "" if verdict == "pass" else _shown(reply))


def _why_no_solution(model: Model, selected: list[str]) -> tuple[str, str]:
    for id_ in selected:
        if id_ not in model.position:
            return "unknown-element", f"the instance has no element {quoted(id_)}"
    if len(set(selected)) < len(selected):
        id_, times = Counter(selected).most_common(1)[0]
        return "repeated-element", f"{quoted(id_)} is selected {times} times"
    chosen = [model.position[id_] for id_ in selected]
    if not model.is_feasible(chosen):
        return "infeasible", _conflict(model, chosen)
    cost = Fraction(sum(model.cost[e] for e in chosen), model.cost_scale)
    if cost > model.exact_budget:
        budget = number_text(model.exact_budget)
        return "over-budget", f"the cost {number_text(cost)} is over the budget {budget}"
    return "", ""


def _conflict(model: Model, chosen: list[int]) -> str:
    """Name the first element that does not fit, and what stops it."""
    end = bisect.bisect(range(len(chosen)), False, key=lambda i: not model.is_feasible(chosen[:i]))
    prefix = chosen[:end]
    name = quoted(model.ids[prefix[-1]])
    if model.ends is None:
        which = next(
            i for i, start in enumerate(model.matroids, 1) if not all(map(start(), prefix))
        )
        return f"{name} makes the selection dependent in matroid {which}"
    u, v = model.ends[prefix[-1]]
    if u == v:
        return f"{name} is a loop, which no matching holds"
    full = u if sum(u in model.ends[e] for e in prefix) > model.capacity[u] else v
    return f"{name} takes vertex {quoted(full)} past its capacity of {model.capacity[full]}"


def _against(known: Known, profit: Fraction, ratio: Fraction, answer: Answer) -> tuple[str, str]:
    low, high = known.profit, known.upper_bound
    optimum = f"the optimum {number_text(low)}"
    if low < high:
        optimum = f"the optimum, which is between {number_text(low)} and {number_text(high)}"
    target = optimum if ratio == 1 else f"{number_text(ratio)} of {optimum}"
    has = f"the profit {number_text(profit)}"
    bounds = [] if answer.upper_bound is None else [("the upper bound", answer.upper_bound)]
    bounds += [('the profit called "optimal"', profit)] * answer.claims_optimal
    if profit < ratio * low:
        return "below-ratio", f"{has} is below {target}"
    for what, bound in bounds:
        if bound < low:
            return "false-bound", f"{what}, {number_text(bound)}, is below {optimum}"
    if profit < ratio * high:
        return "inconclusive", f"{has} may be below {target}"
    for what, bound in bounds:
        if bound < high:
            return "inconclusive", f"{what}, {number_text(bound)}, may be below {optimum}"
    return "pass", f"{has} reaches {target}"


def _shown(answer: Answer) -> str:
    return f"selected: {listing(answer.selected)}"


def listing(ids: list[str], most: int = 40) -> str:
    more = f" and {len(ids) - most} more" if len(ids) > most else ""
    return ", ".join(map(quoted, ids[:most])) + more if ids else "nothing"
