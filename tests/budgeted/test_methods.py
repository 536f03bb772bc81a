"""The options of `solve`."""

import pytest

import budgeted
from budgeted.methods import METHODS
from budgeted_verify.generators import generate
from budgeted_verify.oracles.exhaustive import optimum

DOCUMENT = generate("general", 14, numbers="strongly-correlated", budget="tight")
INSTANCE = budgeted.from_document(DOCUMENT)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "greedy"}, "give one of certified, eptas"),
        ({"method": "eptas"}, "needs an accuracy"),
        ({"method": "milp", "gap": 0.1}, "takes no --gap"),
        ({"method": "certified", "epsilon": 0.1}, "use eptas or ptas"),
        ({"epsilon": 0.1, "gap": 0.1}, "not both"),
        ({"epsilon": 0.5}, "below 0.5"),
        ({"epsilon": 0}, "above 0"),
        ({"gap": 1}, "below 1"),
        ({"gap": -0.1}, "at least 0"),
        ({"gap": float("nan")}, "--gap"),
        ({"method": "fpt", "gap": 0.1, "max_size": 1.5}, "--max-size"),
        ({"time_limit": -1}, "0 seconds or more"),
        ({"budget": -1}, "budget"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(budgeted.InputError, match=message):
        budgeted.solve(INSTANCE, **options)


@pytest.mark.parametrize("options", [{"epsilon": 0.1}, {"method": "lagrangian"}])
def test_three_matroids_are_refused_with_the_methods_that_work(options):
    instance = budgeted.from_document(generate("three-dimensional", 9))
    with pytest.raises(budgeted.InputError, match="has 3; use certified, milp or fpt"):
        budgeted.solve(instance, **options)


@pytest.mark.parametrize("method", METHODS)
def test_no_time_at_all_still_gives_a_valid_bound(method):
    gap = None if method in ("milp", "lagrangian") else 0.001
    result = budgeted.solve(INSTANCE, method, gap=gap, time_limit=0)
    assert (result.status, result.guarantee) == ("stopped", None)
    assert result.profit <= optimum(DOCUMENT).profit <= result.upper_bound


def test_only_the_certified_method_has_a_certificate():
    with pytest.raises(budgeted.InputError, match="use certified"):
        budgeted.solve(INSTANCE, "lagrangian").certificate()
