"""The multiplier λ* that minimises z(λ) = λβ + max w(S), where w = p − λc and S is feasible."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from budgeted.constraints.heaviest.oracle import heaviest
from budgeted.lagrangian.weights import by_density, density, maximal, overflow, value_at, weights
from budgeted.model.incumbent import Incumbent
from budgeted.model.problem import Problem
from budgeted.relaxation.estimates import Relaxation
from budgeted.runtime.stopping import checkpoint

LP_FROM = 30
"""With fewer elements, the oracle calls that the LP saves take less time than the LP."""
_PROBES = (Fraction(4097, 4096), Fraction(4095, 4096), Fraction(31, 32))
"""Just above and below a good estimate, which brackets λ* at once, then well below a poor one."""
_PROBE_BITS = 20
"""Enough to keep those probes apart, and few enough to keep the weights short."""


@dataclass(frozen=True)
class Bracket:
    """Two heaviest sets at λ*, with c(X) ≤ β < c(Y)."""

    multiplier: Fraction
    """λ*."""
    bound: Fraction
    """z* = z(λ*), the optimum of the LP over the constraint's polytope and the budget row."""
    within: list[int]
    """X."""
    beyond: list[int] | None
    """Y, or None if p(X) = z* already."""


def estimate_multiplier(problem: Problem) -> Fraction | None:
    """The dual of the budget row in HiGHS's LP. It only saves oracle calls, and may be wrong."""
    if len(problem.elements) < LP_FROM or problem.cost_of(problem.elements) <= problem.budget:
        return None
    return Relaxation(problem).solve(cut_rounds=0).multiplier


def optimal_multiplier(
    problem: Problem, estimate: Fraction | None = None, best: Incumbent | None = None
) -> Bracket:
    """Lower λ until a heaviest set breaks the budget, then take secant steps.

    Each set S is a line λ ↦ λβ + w(S) below z. A secant step goes to where the lines of X and Y
    cross. If no set is heavier there, a rising and a falling line touch z, so that is its minimum.
    """
    best = best or Incumbent(problem)
    probes = _falling_probes(problem, estimate if problem.elements else None)
    within: list[int] = []
    beyond: list[int] | None = None
    while True:
        checkpoint()
        multiplier = next(probes) if beyond is None else _crossing(problem, within, beyond)
        found = heaviest(problem.constraint, weights(problem, multiplier))
        bound = value_at(problem, found, multiplier)
        best.tighten(bound)
        if beyond is not None and bound <= value_at(problem, within, multiplier):
            return Bracket(multiplier, bound, within, beyond)
        if problem.cost_of(found) > problem.budget:
            beyond = found
            continue
        within = found
        best.offer(found)
        if problem.profit_of(found) == bound:
            return Bracket(multiplier, bound, within, None)
        if not found:
            beyond = _densest_beyond(problem)


def _densest_beyond(problem: Problem) -> list[int] | None:
    """A feasible set beyond the budget whose elements all have the top profit per cost, or None.

    It ties with ∅ at λ*. Where profit equals cost, any lower λ would give the oracle everything.
    """
    densities = {e: density(problem, e) for e in problem.elements}
    top = max(densities.values())
    chosen = maximal(problem, (e for e, value in densities.items() if value == top))
    return chosen if problem.cost_of(chosen) > problem.budget else None


def _crossing(problem: Problem, within: list[int], beyond: list[int]) -> Fraction:
    """The λ at which X and Y weigh the same. It is not negative: Y is heaviest at some λ ≥ 0."""
    return Fraction(
        problem.profit_of(beyond) - problem.profit_of(within),
        problem.cost_of(beyond) - problem.cost_of(within),
    )


def _falling_probes(problem: Problem, estimate: Fraction | None) -> Iterator[Fraction]:
    """Multipliers on either side of the estimate, and then on down to 0.

    On the way down, each step doubles the elements of positive weight, which are all that the
    oracle looks at. So a tight budget never has it solve the whole instance.
    """
    last = estimate
    if estimate:
        for factor in _PROBES:
            yield (last := _shortened(estimate * factor))
    if last != 0:
        order = by_density(problem)
        position = overflow(problem, order)
        while position is not None and (position := 2 * position + 1) < len(order):
            if last is None or density(problem, order[position]) < last:
                yield (last := density(problem, order[position]))
    yield Fraction(0)


def _shortened(value: Fraction) -> Fraction:
    """About the same number, in few bits: the weights grow with its denominator."""
    size = value.numerator.bit_length() - value.denominator.bit_length()
    unit = Fraction(2) ** (size - _PROBE_BITS)
    return round(value / unit) * unit
