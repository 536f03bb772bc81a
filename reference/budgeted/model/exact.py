"""Exact numbers: reading them, scaling a column to integers, and writing them in full."""

import json
import math
import numbers
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import repeat
from operator import mul
from typing import Any, TypeAlias

from budgeted.errors import InputError, quoted

Number: TypeAlias = int | float | Fraction | Decimal | str

MAX_DIGITS = 500
"""The most digits in a number's numerator or denominator. Every float fits."""
MAX_SCALE_DIGITS = 1000
"""The most digits in the common denominator of a column."""

_TOO_LARGE = 10**MAX_DIGITS
_SCALE_TOO_LARGE = 10**MAX_SCALE_DIGITS
_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE](?P<power>[+-]?\d+))?)", re.ASCII)
_UNUSUAL = re.compile(r"^[0-9.\-]*+.+", re.MULTILINE)
_PLAIN_LENGTH = 60
_encode = json.JSONEncoder(allow_nan=False).encode


def to_fraction(value: object, what: str) -> Fraction:
    """Read one number exactly. A float means its shortest decimal, so 0.1 is 1/10."""
    too_long = f"{what} has more than {MAX_DIGITS} digits; round it or change its unit"
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, str | Decimal | numbers.Real):
        text = str(value).strip()
        if len(text) > 4 * MAX_DIGITS:
            raise InputError(too_long)
        match = _NUMBER.fullmatch(text)
        if match is None:
            raise InputError(f"{what} is {quoted(value)}; give a finite number, such as 12.5")
        if abs(int(match["power"] or 0)) > 4 * MAX_DIGITS:
            raise InputError(too_long)
        try:
            number = Fraction(text)
        except ZeroDivisionError:
            raise InputError(f"{what} is {quoted(value)}, which divides by zero") from None
    else:
        raise InputError(f"{what} is {quoted(value)}; give a number")
    if abs(number.numerator) >= _TOO_LARGE or number.denominator > _TOO_LARGE:
        raise InputError(too_long)
    return number


def to_count(value: object, what: str) -> int:
    """Read a capacity, a rank or a size: a whole number that is not negative."""
    if type(value) is int and 0 <= value < _TOO_LARGE:
        return value
    number = to_fraction(value, what)
    if number < 0 or number.denominator != 1:
        raise InputError(f"{what} is {number_text(number)}; give a whole number, 0 or more")
    return number.numerator


def scale_column(values: Sequence[Any], what: Callable[[int], str]) -> tuple[list[int], int]:
    """Return integers and a scale such that values[i] = integers[i] / scale.

    `what(i)` names a value in an error.
    """
    kinds = set(map(type, values))
    if kinds <= {int} and max(map(abs, values), default=0) < _TOO_LARGE:
        return list(values), 1
    if all(issubclass(kind, float | str | Decimal) or kind is int for kind in kinds):
        # `str` refuses an integer of thousands of digits, and `int` a malformed number.
        with suppress(ValueError):
            return _scale_decimals(values if kinds == {str} else list(map(str, values)))
    fractions = [to_fraction(value, what(i)) for i, value in enumerate(values)]
    scale = 1
    for i, number in enumerate(fractions):
        scale = math.lcm(scale, number.denominator)
        if scale > _SCALE_TOO_LARGE:
            raise InputError(
                f"{what(i)} takes the common denominator past {MAX_SCALE_DIGITS} "
                "digits; round the fractions"
            )
    return [number.numerator * (scale // number.denominator) for number in fractions], scale


def _scale_decimals(texts: Sequence[str]) -> tuple[list[int], int]:
    """`scale_column` without a Fraction per value. Raises ValueError unless all are decimals."""
    joined = "\n".join(texts)
    if max(map(len, texts)) > _PLAIN_LENGTH or joined.count("\n") >= len(texts):
        raise ValueError("a value is long, or holds a line end")
    if not joined.isascii() or joined.encode().translate(None, b"0123456789.-\n"):
        joined = _UNUSUAL.sub(lambda text: number_text(to_fraction(text[0], "a value")), joined)
        texts = joined.split("\n")
    if "." not in joined:
        return list(map(int, texts)), 1
    if ".-" in joined:
        raise ValueError("a sign follows a point")
    points = list(map(str.find, texts, repeat(".")))
    places = [n - 1 - at if at >= 0 else 0 for n, at in zip(map(len, texts), points, strict=True)]
    most = max(places)
    factor = [10 ** (most - k) for k in range(most + 1)]
    digits = map(int, map(str.replace, texts, repeat("."), repeat(""), repeat(1)))
    integers = list(map(mul, digits, map(factor.__getitem__, places)))
    common = math.gcd(10**most, *integers[:1000])
    if common > 1 and (common := math.gcd(common, *integers)) > 1:
        integers = [n // common for n in integers]
    return integers, 10**most // common


def number_text(number: Fraction | int) -> str:
    """Write a number in full: as a decimal where it has a finite one, otherwise like 1/3."""
    denominator = number.denominator
    if denominator == 1:
        return str(number.numerator)
    places = _decimal_places(denominator)
    if places is None:
        return f"{number.numerator}/{denominator}"
    digits = str(abs(number.numerator) * 10**places // denominator).zfill(places + 1)
    return f"{'-' if number.numerator < 0 else ''}{digits[:-places]}.{digits[-places:]}"


@lru_cache(maxsize=1024)
def _decimal_places(denominator: int) -> int | None:
    twos = (denominator & -denominator).bit_length() - 1
    rest, fives = denominator >> twos, 0
    while rest % 5 == 0:
        rest, fives = rest // 5, fives + 1
    return max(twos, fives) if rest == 1 else None


def to_json(value: Any) -> str:
    """Like `json.dumps`, but a Fraction keeps every digit: 2.5 as a number, "1/3" as a string."""
    if type(value) is int or isinstance(value, Decimal):
        return str(value)
    if value is None or isinstance(value, (str, float, bool)):
        return _encode(value)
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(to_json, value)) + "]"
    if isinstance(value, Fraction):
        text = number_text(value)
        return f'"{text}"' if "/" in text else text
    if isinstance(value, Mapping):
        pairs = [f"{_encode(str(key))}: {to_json(item)}" for key, item in value.items()]
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, numbers.Real):  # a NumPy scalar
        return to_json(to_fraction(value, "a number"))
    return _encode(value)
