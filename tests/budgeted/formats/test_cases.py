"""Small files that were once misread or refused, each with its optimum worked out apart."""

import warnings
from pathlib import Path

import pytest

import budgeted

CASES = Path(__file__).parents[2] / "cases"
ASSIGNMENT = {"matrix": True, "minimize": True, "perfect": True}


def knapsack(budget, **more):
    return {"knapsack": True, "budget": budget, **more}


@pytest.mark.parametrize(
    ("name", "options", "optimum", "warning"),
    [
        ("exponent.gml", {"budget": 1}, 12, ""),
        ("parallel.gml", {"budget": 2}, 7, ""),
        ("default-for-all.graphml", {"budget": 2}, 9, ""),
        ("subtotals.csv", knapsack(11), 23, '4 ("Subtotal"), line 7 ("Subtotal"), line 8 ("Total'),
        ("total-cost-label.csv", knapsack(20), 26, "line 6 is left out"),
        ("total-cost-only.csv", knapsack(6), 13, "line 6 is left out"),
        ("euro-dots.csv", knapsack(1700), 24, "1400 with --decimal comma"),
        ("euro-dots.csv", knapsack(1700, decimal="comma"), 17, ""),
        ("dollar-commas.csv", knapsack(1700), 17, ""),
        ("dollar-commas.csv", knapsack("$1,700"), 17, ""),
        ("formula-noise.xlsx", knapsack(200), 17, ""),
        ("merged.xlsx", {"budget": 6}, 11, ""),
        ("items.json", knapsack(7), 17, ""),
        ("items.json", {}, 17, ""),
        ("city.pb", {}, 4, ""),
        ("pisinger-original.csv", {}, 11, ""),
        ("capacity-first.txt", {}, 11, ""),
        ("graph.mtx", {}, 6, ""),
        ("no-cost.csv", {}, 5, ""),
        ("orlib-assign.txt", ASSIGNMENT, 5, ""),
        ("matrix.csv", ASSIGNMENT, 5, ""),
    ],
)
def test_a_case_has_its_optimum(name, options, optimum, warning):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = budgeted.read(CASES / name, **options)
    assert [warning in str(w.message) for w in caught] == [True] * bool(warning)
    assert budgeted.solve(instance).profit == optimum
