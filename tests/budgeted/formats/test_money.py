"""Money is read as its writer meant it, and a guess is never silent."""

from fractions import Fraction

import pytest

from budgeted import InputError
from tests.reading import read_with_warnings


def read(folder, cells, delimiter=",", header="cost", budget=1, **options):
    rows = [f'1{delimiter}"{cell}"' for cell in cells]
    text = "\n".join([f"profit{delimiter}{header}", *rows])
    return read_with_warnings(folder, text, knapsack=True, budget=budget, **options)


@pytest.mark.parametrize(
    ("cells", "more", "first", "warns"),
    [
        (["$1,400", "$300"], {}, 1400, False),
        (["£1,400"], {"delimiter": "\t"}, 1400, False),
        (["USD 1,400"], {"delimiter": ";"}, 1400, False),
        (["1,400", "$300"], {}, 1400, False),
        (["1,400"], {"header": "Cost ($)"}, 1400, False),
        (["€1,400"], {}, 1400, True),
        (["€ 1.400", "€ 300"], {}, "1.4", True),
        (["$3.459"], {}, "3.459", True),
        (["1.400"], {"header": "Cost (EUR)"}, "1.4", True),
        (["1.400", "12.300", "300"], {}, "1.4", True),
        (["1.400", "300.000"], {}, "1.4", False),
        (["€ 1.400", "€ 2.50"], {}, "1.4", False),
        (["€ 1.400", "€ 2,50"], {}, 1400, False),
        (["€ 1.400"], {"decimal": "point"}, "1.4", False),
        (["€ 1.400,-"], {}, 1400, False),
        (["Fr. 1'400.–"], {}, 1400, False),
    ],
)
def test_an_amount(tmp_path, cells, more, first, warns):
    instance, warned = read(tmp_path, cells, **more)
    assert instance.costs["1"] == Fraction(first)
    assert ("--decimal" in warned) == warns


@pytest.mark.parametrize("cell", ["1,400 €", "R$ 1,400", "€ 1.400"])
def test_an_amount_in_a_regional_file_needs_the_flag(tmp_path, cell):
    with pytest.raises(InputError, match="--decimal comma; give one"):
        read(tmp_path, [cell], ";")


@pytest.mark.parametrize(
    ("cells", "budget", "expected", "warns"),
    [
        (["3"], "$1,400", 1400, False),
        (["$1,200"], "1,400", 1400, False),
        (["1,200.50"], "1,400", 1400, False),
        (["3"], "€1.400", "1.4", True),
    ],
)
def test_a_budget(tmp_path, cells, budget, expected, warns):
    instance, warned = read(tmp_path, cells, budget=budget)
    assert instance.budget == Fraction(expected)
    assert ("--budget" in warned) == warns


@pytest.mark.parametrize("budget", ["1.400", "1,400", "$1,400"])
def test_a_budget_beside_decimal_commas_needs_the_flag(tmp_path, budget):
    with pytest.raises(InputError, match="--budget is"):
        read(tmp_path, ["2,5"], budget=budget)
