"""Profit classes: K_r holds the elements with p/2α in ((1−ε)^r, (1−ε)^(r−1)]."""

from bisect import bisect_right
from fractions import Fraction
from functools import cache

from budgeted.model.problem import Problem
from budgeted.scheme.powers import floor_log


def class_index(share: Fraction, epsilon: Fraction) -> int:
    """The r with (1−ε)^r < share ≤ (1−ε)^(r−1), for a share in (0, 1]."""
    return floor_log(1 / share, 1 / (1 - epsilon)) + 1


def class_count(epsilon: Fraction) -> int:
    """⌊log_{1−ε}(ε/2) + 1⌋."""
    return class_index(epsilon / 2, epsilon)


def profit_classes(problem: Problem, epsilon: Fraction, alpha: int) -> dict[int, list[int]]:
    """The classes K_r(α) that are not empty, by r. With α = 0 there are no usable elements."""
    return classes_below(problem, epsilon, 2 * alpha, class_count(epsilon))


def classes_below(problem: Problem, epsilon: Fraction, top: int, last: int) -> dict[int, list[int]]:
    """Classes 1 to `last` of the profits up to `top`. Empty classes are never walked."""
    profit = problem.profit
    order = sorted((e for e in problem.elements if 0 < profit[e] <= top), key=lambda e: -profit[e])

    @cache
    def index(value: int) -> int:
        return class_index(Fraction(value, top), epsilon)

    classes = {}
    start = 0
    while start < len(order) and (r := index(profit[order[start]])) <= last:
        width = 1
        while start + width < len(order) and index(profit[order[start + width]]) == r:
            width *= 2
        limits = start + width // 2 + 1, min(start + width, len(order))
        stop = bisect_right(order, r, *limits, key=lambda e: index(profit[e]))
        classes[r] = sorted(order[start:stop])
        start = stop
    return classes
