"""Numbers keep every digit on the way in and out, and the quick paths agree with Fraction."""

import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from budgeted import InputError
from budgeted.errors import quoted
from budgeted.model.exact import number_text, scale_column, to_count, to_fraction, to_json

floats = st.floats(allow_nan=False, allow_infinity=False)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0.1, Fraction(1, 10)),
        (np.float32(0.1), Fraction(1, 10)),
        (np.float64(1e22), 10**22),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (Decimal("1E+3"), 1000),
        (" -1/3 ", Fraction(-1, 3)),
        (5e-324, Fraction(5, 10**324)),
    ],
)
def test_a_number_is_read_as_written(value, expected):
    assert to_fraction(value, "x") == expected


@pytest.mark.parametrize(
    "value",
    [
        *(True, np.True_, None, [1], 1j, float("nan"), float("inf"), Decimal("sNaN")),
        *("", "1_000", "٣", "1/0", "1e999999999", "1e-999999999", "9" * 501, "1\n2"),
        pytest.param(10**5000, id="huge"),
    ],
)
def test_anything_else_is_refused_with_its_place(value):
    with pytest.raises(InputError, match=r"^cell 1 "):
        scale_column([1, value], lambda i: f"cell {i}")


@pytest.mark.parametrize("value", [-1, 1.5, "two"])
def test_a_count_is_whole_and_not_negative(value):
    with pytest.raises(InputError, match="rank"):
        to_count(value, "rank")


@given(st.lists(floats | st.integers() | st.decimals(-99, 99, places=3), max_size=6))
@example([0.5] * 1000 + [0.25, 0.1])
def test_a_column_is_scaled_exactly_and_no_further_than_needed(values):
    integers, scale = scale_column(values, str)
    exact = [Fraction(str(value)) for value in values]
    assert [Fraction(n, scale) for n in integers] == exact
    assert all(any(n % prime for n in integers) for prime in (2, 5) if scale % prime == 0)


@given(st.lists(st.text("015.-e+/ \n", max_size=4), min_size=1, max_size=3))
@example([".-5"])
@example(["1.2.3"])
@example(["1\n", "2e1"])
def test_the_quick_path_accepts_what_the_plain_one_does(texts):
    try:
        expected = [to_fraction(text, "x") for text in texts]
    except InputError:
        with pytest.raises(InputError):
            scale_column(texts, str)
    else:
        integers, scale = scale_column(texts, str)
        assert [Fraction(n, scale) for n in integers] == expected


def test_a_common_denominator_cannot_grow_without_end():
    with pytest.raises(InputError, match="common denominator"):
        scale_column([Fraction(1, n) for n in range(1, 10**4)], str)


@given(st.fractions() | floats.map(lambda x: Fraction(str(x))))
def test_text_and_json_keep_every_digit(number):
    assert Fraction(number_text(number)) == number
    assert Fraction(json.loads(to_json({"x": [number]}), parse_float=Fraction)["x"][0]) == number


def test_only_an_endless_decimal_becomes_a_string():
    assert to_json([Fraction(-1, 8), Fraction(1, 3), np.int64(2)]) == '[-0.125, "1/3", 2]'


def test_a_quoted_value_is_short_and_harmless():
    assert quoted("\x1b[2J\u202e") == r'"\x1b[2J\u202e"'
    assert len(quoted("x" * 10**6)) < 70
    assert quoted([10**5000]) == "a list too large to show"
