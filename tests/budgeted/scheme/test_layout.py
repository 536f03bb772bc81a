"""The literal mode is the paper alone, and the names of version 0.1 still work."""

import importlib
import subprocess
import sys
from fractions import Fraction

import pytest

import budgeted
from budgeted_verify.generators import generate
from tests.strategies import problem_of

RELEASED = {
    "classes": "class_index class_count profit_classes classes_below",
    "eptas": "Work eptas small_elements residual extended largest_guess slack guesses",
    "first_fit": "first_fit_rounds",
    "fpt": "kernel fpt",
    "guesses": "Guess CUT_ROUNDS KNAPSACK_AFTER every_guess Tally Region Pruning",
    "matching_exchange": "LARGE_CLASS round_count round_size greedy_matching merge_parallel "
    "exset_matching",
    "matroid_exchange": "Branch minimum_basis universe longest_chain extend_chain longest_blocker "
    "extend_tuples",
    "methods": "run_eptas run_ptas run_fpt",
    "parameters": "capped_q size_bound",
    "powers": "floor_log reaches_self_power",
    "ptas": "ptas",
    "representatives": "BRANCH_LIMIT ExchangeSet RepSet rep_set exchange_set",
    "shortcuts": "Polisher rounded_knapsack_bound",
}
SOLVE_A_LARGE_CLASS = """
import sys, budgeted
count = 5200
star = budgeted.from_columns(
    u=[0] * count, v=range(1, count + 1), profit=[1] * count, cost=[1] * count, budget=1
)
result = budgeted.solve(star, epsilon=0.49, literal=sys.argv[1] == "literal")
print(result.profit, any("speedups" in name for name in sys.modules))
"""


@pytest.mark.parametrize(("mode", "printed"), [("literal", "1 False"), ("default", "1 True")])
def test_only_the_default_mode_loads_the_speed_ups(mode, printed):
    line = [sys.executable, "-c", SOLVE_A_LARGE_CLASS, mode]
    assert subprocess.check_output(line, text=True).strip() == printed


@pytest.mark.parametrize("name", RELEASED)
def test_each_released_name_imports(name):
    module = importlib.import_module(f"budgeted.scheme.{name}")
    assert [n for n in RELEASED[name].split() if not hasattr(module, n)] == []
    assert not hasattr(module, "no_such_name")


@pytest.mark.parametrize("literal", [False, True])
def test_the_released_calls_choose_their_mode(literal):
    from budgeted.scheme.eptas import eptas, guesses
    from budgeted.scheme.representatives import rep_set

    document, epsilon = generate("trap", 8), Fraction(1, 10)
    problem = problem_of(document)
    shown = budgeted.solve(budgeted.from_document(document), epsilon=epsilon, literal=literal)
    work = eptas(problem, epsilon, literal=literal)
    assert (work.best.profit, work.tally.visited) == (shown.profit, shown.details["sets_visited"])
    assert rep_set(problem, epsilon, work.start.alpha, literal).q == shown.details["q"]
    assert (next(iter(guesses(problem, epsilon, [], literal, work))) == ()) == literal


def test_a_result_says_when_it_gave_up_the_bound_on_r():
    instance = budgeted.from_document(
        generate("assignment", 600, numbers="few-values", budget="tight")
    )
    result = budgeted.solve(instance.with_budget(3), epsilon=Fraction(1, 1000))
    assert result.details["classes_kept_whole"] and "Lemma 11" in result.notes[0]
    assert not budgeted.solve(budgeted.from_document(generate("chain", 8)), epsilon=0.1).notes
