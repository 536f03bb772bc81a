"""The paper's q(ε), and ν: a bound on the size of a solution, to which q may be lowered."""

from fractions import Fraction

from budgeted.constraints.matching import Matching
from budgeted.lagrangian.weights import maximal, overflow
from budgeted.model.problem import Problem
from budgeted.scheme.powers import reaches_self_power


def capped_q(epsilon: Fraction, cap: int) -> int:
    """The smaller of q(ε) = ⌈ε^(−1/ε)⌉ and `cap`. Nothing larger than `cap` is computed."""
    if not reaches_self_power(cap, 1 / epsilon):
        return cap
    low, high = 0, cap
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if reaches_self_power(middle, 1 / epsilon) else (middle, high)
    return high


def size_bound(problem: Problem) -> int:
    """ν: no solution has more elements.

    It is the least of how many of the cheapest fit the budget, and of the ranks or two bounds on
    the matching number: half of what the vertices can hold, and twice any maximal matching.
    """
    order = problem.by_cost(problem.elements)
    fitting = overflow(problem, order)
    bound = len(order) if fitting is None else fitting
    constraint = problem.constraint
    if isinstance(constraint, Matching):
        held = sum(min(d, constraint.capacity[v]) for v, d in constraint.degrees(order).items())
        return min(bound, held // 2, 2 * len(maximal(problem, order)))
    for matroid in constraint.matroids:
        bound = len(matroid.basis(order, bound))
    return bound
