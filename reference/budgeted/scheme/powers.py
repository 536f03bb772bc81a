"""Exact answers about powers that may be far too large to compute.

Floats get q(1/3) wrong and misplace profits on the borders of classes. Here logarithms are
intervals, narrowed until they decide; a tie, which no interval can decide, is found with integers.
"""

from collections.abc import Iterator
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from functools import lru_cache

from budgeted.runtime.stopping import checkpoint

_FIRST_PLACES = 12
"""Decimal places that decide nearly every comparison at the first try."""


@lru_cache(maxsize=64)
def _log_interval(value: Fraction, places: int) -> tuple[int, int]:
    """Integers below and above ln(value)·10^places."""
    above, below = value.as_integer_ratio()
    whole_digits = len(str(max(above, below).bit_length()))
    # Both operations are correctly rounded, so together they err by less than one unit.
    context = Context(prec=places + whole_digits + 2, Emin=MIN_EMIN, Emax=MAX_EMAX)
    scaled = int(context.scaleb(context.ln(context.divide(above, below)), places))
    return scaled - 2, scaled + 2


def _precisions() -> Iterator[int]:
    places = _FIRST_PLACES
    while True:
        checkpoint()
        yield places
        places *= 2


def _is_power(base: Fraction, exponent: int, value: Fraction) -> bool:
    """Whether base^exponent = value, for a base above 1. The power is made only if it is short."""
    too_long = exponent * (base.numerator.bit_length() - 1) > value.numerator.bit_length()
    return not too_long and base**exponent == value


def floor_log(value: Fraction, base: Fraction) -> int:
    """The greatest n with baseⁿ ≤ value, for a value of at least 1 and a base above 1."""
    precisions = _precisions()
    while True:
        places = next(precisions)
        low, high = _log_interval(value, places)
        base_low, base_high = _log_interval(base, places)
        if base_low > 0:
            least, most = max(0, low) // base_high, high // base_low
            if least == most or _is_power(base, most, value):
                return most


def reaches_self_power(number: int, value: Fraction) -> bool:
    """Whether number ≥ value^value, for a value of at least 2."""
    if value >= number.bit_length():
        return False
    above, below = value.as_integer_ratio()
    if below == 1:
        return bool(number >= above**above)
    precisions = _precisions()
    while True:  # the power is not an integer, so there is no tie
        places = next(precisions)
        low, high = _log_interval(Fraction(number), places)
        value_low, value_high = _log_interval(value, places)
        if low * below >= value_high * above or high * below < value_low * above:
            return low * below >= value_high * above
