"""What is unusual about an instance, and the option of an audit that keeps such instances away."""

from collections.abc import Iterable
from enum import IntFlag, auto

from budgeted_verify import shapes
from budgeted_verify.documents import Document, columns_of, edges_of


class Feature(IntFlag):
    """Journals keep these numbers, so a new one goes last."""

    EMPTY = auto()
    SINGLE = auto()
    NEGATIVE_PROFIT = auto()
    ZERO_PROFIT = auto()
    ZERO_COST = auto()
    ZERO_BUDGET = auto()
    FRACTION = auto()
    LOOP = auto()
    PARALLEL = auto()
    TOO_COSTLY = auto()
    ALL_FIT = auto()
    SUM_31 = auto()
    SUM_53 = auto()
    SUM_63 = auto()


_SUMS = {Feature.SUM_31: (31, "2³¹"), Feature.SUM_53: (53, "2⁵³"), Feature.SUM_63: (63, "2⁶³")}
_WORDS = {
    Feature.EMPTY: ("no element", "--min-elements 1"),
    Feature.SINGLE: ("a single element", "--min-elements 2"),
    Feature.NEGATIVE_PROFIT: ("a negative profit", "--positive"),
    Feature.ZERO_PROFIT: ("a zero profit", "--positive"),
    Feature.ZERO_COST: ("a zero cost", "--positive"),
    Feature.ZERO_BUDGET: ("a zero budget", "--positive"),
    Feature.FRACTION: ("a number that is not whole", "--integers"),
    Feature.LOOP: ("a loop", "--simple"),
    Feature.PARALLEL: ("parallel edges", "--simple"),
    Feature.TOO_COSTLY: ("an element that costs more than the budget", "--textbook"),
    Feature.ALL_FIT: ("a budget in which everything fits", "--textbook"),
    **{f: (f"a sum of {text} or more", f"--max-sum {2**n - 1}") for f, (n, text) in _SUMS.items()},
}


def features_of(document: Document) -> int:
    profits, budgets = columns_of(document)
    edges = edges_of(document) or {}
    proper = {id_: (u, v) for id_, (u, v) in edges.items() if u != v}
    sums = [
        sum(max(p, -p) for p in profits),
        *(max(budget, sum(costs)) for budget, costs in budgets),
    ]
    budgets = [(budget, costs) for budget, costs in budgets if budget or any(costs)]
    numbers = [*profits, *(n for budget, costs in budgets for n in (budget, *costs))]
    found = {
        Feature.EMPTY: not profits,
        Feature.SINGLE: len(profits) == 1,
        Feature.NEGATIVE_PROFIT: min(profits, default=0) < 0,
        Feature.ZERO_PROFIT: 0 in profits,
        Feature.ZERO_COST: 0 in (element["cost"] for element in document["elements"])
        or any(0 in costs for _, costs in budgets),
        Feature.ZERO_BUDGET: not document["budget"] or any(not b for b, _ in budgets),
        Feature.FRACTION: any(n.denominator != 1 for n in numbers),
        Feature.LOOP: len(proper) < len(edges),
        Feature.PARALLEL: not shapes.is_simple(proper),
        Feature.TOO_COSTLY: any(max(costs, default=0) > budget for budget, costs in budgets),
        Feature.ALL_FIT: not budgets or any(sum(costs) <= budget for budget, costs in budgets),
        **{feature: max(sums) >= 1 << bits for feature, (bits, _) in _SUMS.items()},
    }
    return sum(feature for feature, holds in found.items() if holds)


def described(features: Iterable[Feature], joined_by: str) -> str:
    """As in "a loop or a zero cost, which --simple --positive would exclude"."""
    listed = sorted(features)
    phrases = [_WORDS[feature][0] for feature in listed]
    options = list(dict.fromkeys(_WORDS[feature][1] for feature in listed))
    if len(options) > 1 and ("--textbook" in options or len(options) > 2):
        options = ["--textbook"]
    elif options[:2] == ["--min-elements 1", "--min-elements 2"]:
        del options[0]
    last = f" {joined_by} ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))
    return f"{last}, which {' '.join(options)} would exclude"
