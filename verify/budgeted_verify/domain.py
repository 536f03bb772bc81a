"""The instances that a solver claims to handle."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted_verify import shapes
from budgeted_verify.documents import Document, columns_of, edges_of, numbers_of, without

PROBLEMS = ("matching", "bipartite", "b-matching", "knapsack", "matroids")
"""The forms of the paper's problem."""
COVERING = ("assignment", "perfect-matching", "spanning-tree")
"""The problems whose solutions must reach every vertex."""
ALL_PROBLEMS = (*PROBLEMS, *COVERING, "multi-knapsack")
KINDS = ("uniform", "partition", "laminar", "graphic", "transversal", "linear", "bases")
ORACLE = "oracle"
"""The kind of a matroid that is given as a function, and so cannot be saved in a file."""
DEEP_ELEMENTS = 5000
TEXTBOOK_NUMBER = 10**5
"""A table over the budget stays small, and `DEEP_ELEMENTS` such numbers sum to less than 2³¹."""
_NEWER = ("no_budget", "minimize", "textbook", "max_sum")


class Unstated(int):
    """A size that the user left at its default, and that a deep audit may therefore raise."""


@dataclass(frozen=True)
class Domain:
    """Generated instances stay within these limits, and so does shrinking."""

    problem: str = "matching"
    min_elements: int = 0
    max_elements: int = Unstated(30)
    max_number: int = 10**18
    """No profit, cost or budget is larger in absolute value."""
    integers: bool = False
    positive: bool = False
    """No profit, cost or budget is zero or negative."""
    simple: bool = False
    """A graph has no loops and no parallel edges."""
    matroids: int = 2
    """How many matroids the problem "matroids" has."""
    kinds: Sequence[str] = KINDS
    no_budget: bool = False
    """Every cost and the budget are 0, whatever `positive` says."""
    minimize: bool = False
    textbook: bool = False
    """Moderate positive integers; two elements or more, of which each fits but not all."""
    max_sum: int | None = None
    """No budget is larger, and no sum of absolute profits or of costs."""

    def __post_init__(self) -> None:
        kinds = (self.kinds,) if isinstance(self.kinds, str) else tuple(self.kinds)
        object.__setattr__(self, "kinds", kinds)
        if self.problem not in ALL_PROBLEMS:
            listed = ", ".join(ALL_PROBLEMS)
            raise InputError(f"the problem is {quoted(self.problem)}; give one of {listed}")
        for kind in kinds or [""]:
            if kind not in (*KINDS, ORACLE):
                raise InputError(f"a kind is {quoted(kind)}; give one of {', '.join(KINDS)}")
        require_whole(self.min_elements, "min elements", 0)
        for name, value in self._implied().items():
            object.__setattr__(self, name, value)
        least = {"max_elements": self.min_elements, "max_number": 1, "matroids": 0}
        if self.max_sum is not None:
            least["max_sum"] = max(1, self.min_elements * self.positive)
        for name, bound in least.items():
            require_whole(getattr(self, name), name.replace("_", " "), bound)
        if self.max_number > 10**400:
            raise InputError("max number has more than 400 digits; give a smaller one")
        self._refuse_pointless()

    def _implied(self) -> dict[str, Any]:
        least = 2 if self.textbook else int(self.problem in COVERING)
        implied: dict[str, Any] = {"min_elements": max(self.min_elements, least)}
        if self.textbook:
            implied.update(integers=True, positive=True, simple=True)
            if self.max_number == Domain.max_number:
                implied["max_number"] = TEXTBOOK_NUMBER
        return implied

    def _refuse_pointless(self) -> None:
        if self.no_budget and "knapsack" in self.problem:
            raise InputError(f"a {self.problem} is nothing without its budget; drop --no-budget")
        if self.minimize and self.positive and self.problem not in COVERING:
            raise InputError(
                "with positive numbers, choosing nothing is least; "
                f"give --minimize with one of the problems {', '.join(COVERING)}"
            )
        if self.problem == "assignment" and not shapes.sides(self.min_elements, self.max_elements):
            raise InputError(
                "an assignment has n² elements; allow a square number with --max-elements"
            )

    @property
    def is_plain(self) -> bool:
        """Whether it poses the paper's problem, narrowed only by size, sign and simplicity."""
        return self.problem in PROBLEMS and not any(getattr(self, name) for name in _NEWER)

    @property
    def is_always_solvable(self) -> bool:
        """Only a budget may leave no solution. `contains` cannot see this, as it solves nothing."""
        return self.problem not in COVERING or self.no_budget or self.textbook

    def deepened(self) -> "Domain":
        """The domain of a deep audit: the same, with large instances unless a size was given."""
        unstated = isinstance(self.max_elements, Unstated)
        return replace(self, max_elements=DEEP_ELEMENTS) if unstated else self

    def settings(self) -> dict[str, Any]:
        """For reports and journals. Options that say nothing are left out."""
        unused = [name for name in _NEWER if not getattr(self, name)]
        unused += ["matroids", "kinds"] * (self.problem != "matroids")
        stated = {name: value for name, value in asdict(self).items() if name not in unused}
        return {**stated, "max_elements": int(self.max_elements)}

    def posed(self, document: Mapping[str, Any]) -> Document:
        """The document with this problem's sense and demands, and without costs if it has none."""
        posed = {k: v for k, v in document.items() if k not in ("sense", "demands")}
        if self.no_budget:
            posed.update(budget=0, elements=[{**e, "cost": 0} for e in posed["elements"]])
        if self.minimize:
            posed["sense"] = "min"
        if self.problem in COVERING:
            posed["demands"] = self._demands(edges_of(document) or {})
        is_newer = posed.keys() & {"sense", "limits", "demands"}
        return {**posed, "version": 2 if is_newer else 1}

    def restated(self, document: Document) -> Document:
        """A document that has lost elements or budget, brought back into the domain if possible."""
        if self.textbook and not self.no_budget:
            costly = [e["id"] for e in document["elements"] if e["cost"] > document["budget"]]
            for limit in document.get("limits", ()):
                costly += [id_ for id_, cost in limit["costs"].items() if cost > limit["budget"]]
            document = without(document, costly) if costly else document
        return self.posed(document) if self.problem in COVERING else document

    def _demands(self, edges: shapes.Edges) -> list[Document]:
        return shapes.spanning(edges) if self.problem == "spanning-tree" else shapes.perfect(edges)

    def contains(self, document: Mapping[str, Any]) -> bool:
        return (
            self.min_elements <= len(document["elements"]) <= self.max_elements
            and (document.get("sense") == "min") == self.minimize
            and bool(document.get("limits")) == (self.problem == "multi-knapsack")
            and self._contains_numbers(document)
            and self._contains_constraint(document["constraint"])
            and self._contains_demands(document)
        )

    def _contains_numbers(self, document: Mapping[str, Any]) -> bool:
        profits, budgets = columns_of(document)
        if self.no_budget and any(n for budget, costs in budgets for n in (budget, *costs)):
            return False
        budgets = [] if self.no_budget else budgets
        numbers = profits if self.no_budget else numbers_of(document)
        sums = [
            sum(max(p, -p) for p in profits),
            *(max(budget, sum(costs)) for budget, costs in budgets),
        ]
        return (
            all(-self.max_number <= n <= self.max_number for n in numbers)
            and not (self.integers and any(n.denominator != 1 for n in numbers))
            and not (self.positive and min(numbers, default=1) <= 0)
            and not (self.positive and any(len(costs) < len(profits) for _, costs in budgets))
            and (self.max_sum is None or max(sums) <= self.max_sum)
            and not (self.textbook and not all(max(c) <= b < sum(c) for b, c in budgets))
        )

    def _contains_constraint(self, constraint: Mapping[str, Any]) -> bool:
        if constraint["type"] == "matroids":
            kinds = [ORACLE if callable(m) else m["type"] for m in constraint["matroids"]]
            if self.problem == "matroids":
                return len(kinds) == self.matroids and all(kind in self.kinds for kind in kinds)
            if self.problem != "spanning-tree" or kinds != ["graphic"]:
                return "knapsack" in self.problem and not kinds
            edges = constraint["matroids"][0]["edges"]
            return shapes.is_connected(edges) and (not self.simple or shapes.is_simple(edges))
        edges = constraint["edges"]
        return (
            self.problem not in ("knapsack", "multi-knapsack", "matroids", "spanning-tree")
            and (not self.simple or shapes.is_simple(edges))
            and (self.problem != "bipartite" or shapes.is_bipartite(edges))
            and (self.problem != "assignment" or shapes.is_square(edges))
            and (self.problem == "b-matching" or not constraint.get("capacities"))
        )

    def _contains_demands(self, document: Mapping[str, Any]) -> bool:
        wanted = self._demands(edges_of(document) or {}) if self.problem in COVERING else []
        return bool(document.get("demands", []) == wanted)


def require_whole(value: object, what: str, least: int) -> None:
    if not (type(value) is int or type(value) is Unstated) or value < least:
        raise InputError(f"{what} is {quoted(value)}; give a whole number, {least} or more")
