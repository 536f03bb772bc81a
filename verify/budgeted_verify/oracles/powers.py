"""q(ε) and the borders of the profit classes, by integer powers alone."""

from bisect import bisect_left
from fractions import Fraction

from budgeted_verify.oracles.exhaustive import Steps

_BITS_PER_STEP = 64
"""A power costs about a step for each machine word of its result."""


def power(base: Fraction, exponent: int, steps: Steps) -> Fraction:
    steps.spend(exponent * max(base.as_integer_ratio()).bit_length() // _BITS_PER_STEP)
    return base**exponent


def q_up_to(cap: int, epsilon: Fraction, steps: Steps) -> int:
    """The smaller of `cap` and q(ε). With ε = a/b, that is the least n with nᵃ ≥ (b/a)ᵇ."""
    if 1 / epsilon >= cap.bit_length():  # q(ε) ≥ 2^(1/ε)
        return cap
    a, b = epsilon.as_integer_ratio()
    target = power(1 / epsilon, b, steps)
    return bisect_left(range(cap), True, key=lambda n: power(Fraction(n), a, steps) >= target)


def in_class(share: Fraction, r: int, epsilon: Fraction, steps: Steps) -> bool:
    """Whether (1−ε)^r < share ≤ (1−ε)^(r−1)."""
    top = power(1 - epsilon, r - 1, steps)
    return r >= 1 and top * (1 - epsilon) < share <= top
