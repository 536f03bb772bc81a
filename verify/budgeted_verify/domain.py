"""The instances that a solver claims to handle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted_verify.documents import numbers_of

PROBLEMS = ("matching", "bipartite", "b-matching", "knapsack", "matroids")
KINDS = ("uniform", "partition", "laminar", "graphic", "transversal", "linear", "bases")
ORACLE = "oracle"
"""The kind of a matroid that is given as a function, and so cannot be saved in a file."""


@dataclass(frozen=True)
class Domain:
    """Generated instances stay within these limits, and so does shrinking."""

    problem: str = "matching"
    min_elements: int = 0
    max_elements: int = 30
    max_number: int = 10**18
    """No profit, cost or budget is larger in absolute value."""
    integers: bool = False
    positive: bool = False
    """No profit, cost or budget is zero or negative."""
    simple: bool = False
    """A matching's graph has no loops and no parallel edges."""
    matroids: int = 2
    """How many matroids the problem "matroids" has."""
    kinds: Sequence[str] = KINDS

    def __post_init__(self) -> None:
        kinds = (self.kinds,) if isinstance(self.kinds, str) else tuple(self.kinds)
        object.__setattr__(self, "kinds", kinds)
        if self.problem not in PROBLEMS:
            listed = ", ".join(PROBLEMS)
            raise InputError(f"the problem is {quoted(self.problem)}; give one of {listed}")
        for kind in kinds or [""]:
            if kind not in (*KINDS, ORACLE):
                raise InputError(f"a kind is {quoted(kind)}; give one of {', '.join(KINDS)}")
        least = {"min_elements": 0, "max_elements": self.min_elements, "max_number": 1}
        for name, bound in {**least, "matroids": 0}.items():
            require_whole(getattr(self, name), name.replace("_", " "), bound)
        if self.max_number > 10**400:
            raise InputError("max number has more than 400 digits; give a smaller one")

    def contains(self, document: Mapping[str, Any]) -> bool:
        numbers = numbers_of(document)
        return (
            self.min_elements <= len(document["elements"]) <= self.max_elements
            and all(-self.max_number <= n <= self.max_number for n in numbers)
            and not (self.integers and any(n.denominator != 1 for n in numbers))
            and not (self.positive and min(numbers) <= 0)
            and self._contains_constraint(document["constraint"])
        )

    def _contains_constraint(self, constraint: Mapping[str, Any]) -> bool:
        if self.problem in ("knapsack", "matroids"):
            count = self.matroids if self.problem == "matroids" else 0
            return (
                constraint["type"] == "matroids"
                and len(listed := constraint["matroids"]) == count
                and all((ORACLE if callable(m) else m["type"]) in self.kinds for m in listed)
            )
        if constraint["type"] != "matching":
            return False
        edges = list(constraint["edges"].values())
        if self.simple and len({frozenset(e) for e in edges if e[0] != e[1]}) < len(edges):
            return False
        if self.problem == "bipartite" and not _is_bipartite(edges):
            return False
        return self.problem == "b-matching" or not constraint.get("capacities")


def require_whole(value: object, what: str, least: int) -> None:
    if type(value) is not int or value < least:
        raise InputError(f"{what} is {quoted(value)}; give a whole number, {least} or more")


def _is_bipartite(edges: Sequence[Sequence[str]]) -> bool:
    import networkx  # slow to import, and only shrinking gets here

    return networkx.is_bipartite(networkx.Graph([(u, v) for u, v in edges]))
