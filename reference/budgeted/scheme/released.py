"""The names that version 0.1 had in these modules, each loaded from its home on first use."""

import pkgutil
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from budgeted.model.problem import Problem

_HOMES = {
    "eptas": {
        "Work": "eptas:SchemeRun",
        "eptas": "released:eptas",
        "guesses": "released:guesses",
        "slack": "speedups.default_mode:slack",
    },
    "guesses": {
        "CUT_ROUNDS": "speedups.pruning:CUT_ROUNDS",
        "KNAPSACK_AFTER": "speedups.pruning:KNAPSACK_AFTER",
        "Pruning": "speedups.pruning:Pruning",
        "Region": "speedups.pruning:GuessFamily",
        "Tally": "guesses:GuessCounts",
    },
    "matching_exchange": {"LARGE_CLASS": "speedups.exchange_sets:LARGE_CLASS"},
    "representatives": {
        "BRANCH_LIMIT": "speedups.exchange_sets:BRANCH_LIMIT",
        "rep_set": "released:rep_set",
    },
}


def released_names(module: str) -> Callable[[str], Any]:
    """A `__getattr__` for one of the scheme's modules."""
    homes = _HOMES[module.rpartition(".")[2]]

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return _load(homes[name])

    return find


def _load(home: str) -> Any:
    return pkgutil.resolve_name(f"budgeted.scheme.{home}")


def eptas(problem: Problem, epsilon: Fraction, literal: bool = False, work: Any = None) -> Any:
    home = "eptas:literal_eptas" if literal else "speedups.default_mode:pruned_eptas"
    return _load(home)(problem, epsilon, work)


def rep_set(problem: Problem, epsilon: Fraction, alpha: int, literal: bool = False) -> Any:
    home = "representatives:literal_rep_set" if literal else "speedups.default_mode:quick_rep_set"
    return _load(home)(problem, epsilon, alpha)


def guesses(problem: Problem, epsilon: Fraction, small: Any, literal: bool, work: Any) -> Any:
    if not literal:
        return _load("speedups.default_mode:promising_guesses")(problem, epsilon, small, work)
    largest = _load("eptas:largest_guess")(epsilon)
    return _load("guesses:every_guess")(problem, work.representatives.elements, largest)
