"""What `solve` returns: each method's result, whole or stopped, holds no false statement."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import Any

from budgeted import InputError, Result, solve
from budgeted.runtime.stopping import Clock, checkpoint, current_clock
from budgeted_verify.code_claims import cases
from budgeted_verify.code_claims.tools import dice, solutions
from budgeted_verify.generators import planted
from budgeted_verify.harness import recipes
from budgeted_verify.harness.claim import Claim, any_constraint, the_papers_problems
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import ALL, draw, plant
from budgeted_verify.harness.replacing import Stage, replaced
from budgeted_verify.statements.guarantees import require_milp_optimum

_LITERAL_UP_TO = 7
"""Elements. The literal mode extends every solution among them."""
_STOPPED_METHODS = 3
"""For each case. Each is run whole, and stopped at once, twice at random, and at its very end."""


@dataclass(frozen=True)
class Call:
    method: str
    options: dict[str, Any]
    ratio: Fraction | None
    """What a finished run promises against the best solution of at most `most` elements."""

    @property
    def most(self) -> float:
        return self.options.get("max_size", math.inf)  # type: ignore[no-any-return]


def _calls(examined: ExaminedInstance, rng: Random) -> Iterator[Call]:
    epsilon = examined.epsilon
    if the_papers_problems(examined):
        yield Call("lagrangian", {}, Fraction(1, 2))
        yield Call("ptas", {"gap": epsilon}, 1 - epsilon)
        yield Call("eptas", {"gap": epsilon}, 1 - epsilon)
        literal = len(examined.usable) <= _LITERAL_UP_TO and rng.random() < 0.5
        yield Call(
            "eptas", {"epsilon": epsilon, "literal": literal}, max(Fraction(0), 1 - 8 * epsilon)
        )
    least = len(examined.model.demands)  # a required element counts
    sized = rng.choice(({}, {"max_size": least + rng.randint(0, 2)}))
    yield Call("fpt", {"gap": epsilon, **sized}, 1 - epsilon)


def _run(examined: ExaminedInstance, call: Call, best: tuple[int, ...]) -> Result:
    """Solve, and check what holds of any run: of its answer, and of each report on the way."""
    name, optimum = call.method, examined.profit(best)

    def progress(profit: Fraction, bound: Fraction) -> None:
        holds = examined.scaled(profit) <= optimum <= examined.scaled(bound)
        require(holds, f"{name} reports a false profit or bound on its way", optimum=best)

    seconds = current_clock().seconds_left()
    result = solve(examined.instance, name, progress=progress, time_limit=seconds, **call.options)
    checkpoint()
    if result.selected is None and result.status == "stopped" and examined.model.demands:
        require(examined.scaled(result.upper_bound) >= optimum, f"{name}'s bound is below OPT")
        return result
    chosen, bound = examined.positions(result.selected), examined.scaled(result.upper_bound)
    profit, cost = examined.judged(chosen, f"{name}'s answer"), Fraction(examined.cost(chosen))
    stated = examined.scaled(result.profit), result.cost
    for holds, fault in (
        (
            stated == (Fraction(profit), cost / examined.model.cost_scale),
            "misstates its profit or cost",
        ),
        (bound >= optimum, "gives a bound below OPT"),
        (len(chosen) <= call.most, f"chooses over {call.most} elements"),
        ((result.status == "optimal") == (profit == bound), f"calls its answer {result.status}"),
        (profit >= (result.guarantee or 0) * optimum, "misses the guarantee that it states"),
    ):
        require(holds, f"{name} {fault}", chosen=chosen, optimum=best)
    return result


def _require_promise(
    examined: ExaminedInstance, call: Call, result: Result, best: tuple[int, ...]
) -> None:
    """`best` is the best solution that is small enough to count."""
    name, chosen, details = call.method, examined.positions(result.selected), result.details
    assert call.ratio is not None
    examined.require_ratio(chosen, call.ratio, best)
    is_limited = result.guarantee is None and any("at most" in note for note in result.notes)
    holds = result.guarantee == call.ratio or (is_limited and call.most < len(examined.usable))
    require(
        holds and result.status != "stopped", f"{name} states a guarantee of {result.guarantee}"
    )
    is_empty = any("guarantee is empty" in note for note in result.notes)
    require(is_empty == (call.ratio == 0), f"{name} does not say rightly if its guarantee is empty")
    if name != "fpt":
        star = examined.scaled(details["lagrangian_bound"])
        holds = examined.profit(best) <= star and examined.scaled(result.upper_bound) <= star
        require(holds, f"{name} shows a z* below OPT, or a bound above it", optimum=best)
    if name in ("eptas", "ptas"):
        alpha = examined.scaled(details["alpha"])
        require(
            alpha <= examined.profit(best) <= 2 * alpha, f"{name} shows a false α", optimum=best
        )
    if name in ("eptas", "fpt"):
        classed = details["classed_elements"]
        holds = details["representatives"] <= sum(details["class_sizes"]) == classed
        require(holds and details["q"] <= len(examined.usable), f"{name} misstates q or R")
    if name == "lagrangian":
        near = examined.profit(chosen) >= star - examined.most_profit(examined.usable)
        require(near, "lagrangian is over p_max below z*", chosen=chosen)


def _is_the_papers(examined: ExaminedInstance) -> bool:
    """Whether it plainly is: each demand requires one gainful element, and one budget binds."""
    model, everything = examined.model, set(range(len(examined.model.ids)))
    required = [e for demand in model.demands for e in demand.weights]
    binding = sum(limit.limit > 0 for limit in model.limits)
    binding += examined.cost(everything) > model.budget
    is_single = len(required) == len(model.demands) and examined.profit(required) >= 0
    return model.sign > 0 and binding <= 1 and is_single and examined.is_solution(required)


def whole_runs(examined: ExaminedInstance) -> bool:
    every = solutions(examined)
    for call in _calls(examined, dice(examined)):
        try:
            result = _run(examined, call, max(every, key=examined.profit, default=()))
        except InputError:
            if _is_the_papers(examined):
                raise
            return False
        best = max((s for s in every if len(s) <= call.most), key=examined.profit)
        _require_promise(examined, call, result, best)
    return len(every) > 1


@dataclass
class _Stopper:
    """Stands in for `checkpoint`. The run's own time is up just after so many of them."""

    after: float
    outer: Clock = field(default_factory=current_clock)
    passed: int = 0
    has_stopped: bool = False

    def __call__(self, real: Stage) -> None:
        if (clock := current_clock()) is not self.outer:
            self.has_stopped |= self.passed >= self.after
            if self.has_stopped:
                clock.deadline = -math.inf
        real()
        if clock is not self.outer:
            self.passed += 1
            if self.passed >= self.after:  # for HiGHS, which reads the clock itself
                clock.deadline = -math.inf


def _stopped(
    examined: ExaminedInstance, call: Call, best: tuple[int, ...], after: float
) -> _Stopper:
    name, stopper = call.method, _Stopper(after)
    with replaced("runtime.stopping:checkpoint", stopper):
        result = _run(examined, call, best)
    if stopper.has_stopped:
        holds = result.status in ("stopped", "optimal") and result.guarantee is None
        require(holds, f"{name} passes off a stopped run as {result.status}")
        needs_one = name != "milp" and call.most and examined.usable
        require(result.selected or not needs_one, f"a stopped {name} has no element")
    elif name == "milp" and result.status != "stopped":
        require_milp_optimum(examined, result, list(best))
    return stopper


def stopped_runs(examined: ExaminedInstance) -> bool:
    rng, best, stopped = dice(examined), tuple(examined.best()), False
    calls = [*_calls(examined, rng), Call("milp", {}, None)]
    for call in rng.sample(calls, min(_STOPPED_METHODS, len(calls))):
        total = _stopped(examined, call, best, math.inf).passed
        for after in 0, rng.randint(0, total), rng.randint(total // 2, total), total - 1:
            stopped |= _stopped(examined, call, best, after).has_stopped
    return stopped and bool(examined.usable)


_EPSILONS = ("1/100", "1/20", "1/10", "0.124", "1/8", "0.3", "0.49")
_PLANTED = [
    *plant(lambda rng: planted.trap(rng, 2, stars=3), ALL, _EPSILONS),
    *plant(lambda rng: planted.giant(rng, 6), ALL, _EPSILONS),
    *plant(lambda rng: planted.crumbs(rng, 6), ALL, _EPSILONS),
]
_SMALL = draw(cases.STRUCTURES, (5, 9), _EPSILONS)

CLAIMS = (
    Claim(
        id="results",
        source="solve",
        statement="A result's profit, cost, bound, status and guarantee are true, at the borders "
        "of the budget, with numbers of any size, and with required and forbidden elements.",
        nontrivial_if="there are two solutions, and the methods take the instance",
        scope=any_constraint,
        planted=[
            *cases.edited(_PLANTED, cases.any_size),
            *cases.edited(_PLANTED[:3], cases.with_decided_rows),
            *cases.edited(_PLANTED[3:6], cases.with_a_full_limit),
        ],
        drawn=[
            *cases.edited(_SMALL, cases.at_the_border),
            *cases.edited(_SMALL[2:], cases.with_decided_rows),
            *cases.edited(_SMALL[:2], cases.nothing_usable),
            *cases.edited(_SMALL[:2], cases.with_requirements),
            *(r for edit in cases.BEYOND_THE_PAPER for r in cases.edited(_PLANTED[:1], edit)),
        ],
        check=whole_runs,
        takes_requirements=True,
    ),
    Claim(
        id="stopped-runs",
        source="solve",
        statement="Wherever a run is stopped, it returns a solution and a true bound, and states "
        "no guarantee.",
        nontrivial_if="a run is stopped",
        scope=any_constraint,
        planted=[*_PLANTED, *recipes.cycles((4, 4))],
        drawn=[*_SMALL, *cases.edited(_SMALL, cases.at_the_border, cases.any_size)],
        check=stopped_runs,
    ),
)
