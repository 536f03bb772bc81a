"""How a solver wants to be called, and the instances that can be put to it in that way."""

from dataclasses import dataclass, replace
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted_verify.domain import COVERING, Domain

INPUTS = ("json", "knapsack", "dimacs", "matrix", "csv", "lp", "mps")
ANSWERS = ("json", "value", "indices", "bits", "pairs", "solution")
MODELS = ("lp", "mps")
TIME_LIMIT = 10.0
MAX_OUTPUT = 10_000_000
SKIP_CODE = 77
"""The exit code with which test harnesses skip a test."""
INFEASIBLE_CODE = 4
"""`budgeted solve` exits with it when its answer is that there is no solution."""

_GRAPHS = ("matching", "bipartite", "b-matching", *COVERING)
_KNAPSACKS = ("knapsack", "multi-knapsack")
_PROBLEMS = {
    "knapsack": _KNAPSACKS,
    "dimacs": _GRAPHS,
    "matrix": ("assignment",),
    "csv": ("matching", "bipartite", *COVERING, *_KNAPSACKS),
}
"""What an input can say, if not everything. The first is meant if no problem is named."""
_IMPLIED: dict[str, dict[str, Any]] = {
    "knapsack": {"integers": True},
    "dimacs": {"integers": True, "no_budget": True},
    "matrix": {"no_budget": True},
}


@dataclass(frozen=True)
class Convention:
    input: str = "json"
    answer: str = "json"
    persistent: bool = False

    def __post_init__(self) -> None:
        for name, choices in (("input", INPUTS), ("answer", ANSWERS)):
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"the {name} is {quoted(value)}; give one of {', '.join(choices)}")

    @classmethod
    def of(cls, input: str | None, answer: str | None, persistent: bool = False) -> "Convention":
        """With defaults for what is not given: a solver of models answers with a solution file."""
        return cls(
            input or "json", answer or ("solution" if input in MODELS else "json"), persistent
        )

    def options(self) -> dict[str, Any]:
        """The arguments of `of` that differ from its defaults."""
        defaults = {**vars(Convention.of(self.input, None)), "input": "json"}
        return {name: value for name, value in vars(self).items() if value != defaults[name]}

    @property
    def problem(self) -> str:
        """The problem that is meant if none is named."""
        return _PROBLEMS.get(self.input, _GRAPHS)[0]

    def narrowed(self, domain: Domain) -> Domain:
        """The part of the domain that this input can state, and this answer can name."""
        if domain.problem not in (problems := _PROBLEMS.get(self.input, (domain.problem,))):
            raise InputError(
                f"--input {self.input} cannot state the problem {domain.problem}; "
                f"give another input, or one of the problems {', '.join(problems)}"
            )
        domain = replace(domain, **_IMPLIED.get(self.input, {}))
        if self.answer != "pairs":
            return domain
        if domain.problem not in _GRAPHS:
            raise InputError(f"--answer pairs needs a graph, and {domain.problem} has none")
        # Under a budget, no parallel edge is plainly the one that a pair means.
        return domain if domain.no_budget else replace(domain, simple=True)


def read_seconds(value: object, what: str) -> float:
    if not isinstance(value, int | float) or not 0 < value <= 10**6:
        raise InputError(f"{what} is {quoted(value)}; give seconds, above 0 and at most 1000000")
    return value
