"""An instance again, slightly changed. Asked right after it, that exposes stale state."""

from collections.abc import Callable
from random import Random
from typing import Any

from budgeted_verify.documents import Document, edges_of, numbers_of, with_numbers
from budgeted_verify.domain import COVERING, Domain


def repeated(rng: Random, document: Document, domain: Domain) -> Document:
    return document


def permuted(rng: Random, document: Document, domain: Domain) -> Document:
    elements = rng.sample(document["elements"], len(document["elements"]))
    constraint = document["constraint"]
    if "edges" in constraint:
        constraint = {
            **constraint,
            "edges": {e["id"]: constraint["edges"][e["id"]] for e in elements},
        }
    return {**document, "elements": elements, "constraint": constraint}


def relabelled(rng: Random, document: Document, domain: Domain) -> Document:
    """Other ids and vertices: the same ones in another order, bare numbers, or longer names."""
    ids = [element["id"] for element in document["elements"]]
    vertices = list(dict.fromkeys(v for ends in (edges_of(document) or {}).values() for v in ends))
    pattern = rng.choice(("", "{}", "name-{:07}"))
    names: dict[str, str] = {}
    for group in (ids, vertices):
        fresh = [pattern.format(i) for i in range(len(group))] if pattern else group
        names.update(zip(group, rng.sample(fresh, len(fresh)), strict=True))

    def renamed(value: Any) -> Any:
        if isinstance(value, dict):
            return {names.get(key, key): renamed(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(renamed, value))
        return names.get(value, value) if isinstance(value, str) else value

    return dict(renamed(document))


def scaled(rng: Random, document: Document, domain: Domain) -> Document:
    """Costs grow little, as a table over the budget grows with them. The budget may not divide."""
    factor = rng.choice((1, 2, 3, 10))
    wider = with_numbers(document, (factor * n for n in numbers_of(document)))
    if document["budget"] and isinstance(document["budget"], int) and _has_whole_costs(document):
        wider["budget"] += rng.randrange(factor)
    gain = rng.choice((2, 7, 1000, 1 << 16))
    return _with_profits(wider, [gain * element["profit"] for element in document["elements"]])


def _has_whole_costs(document: Document) -> bool:
    return all(isinstance(element["cost"], int) for element in document["elements"])


def other_budget(rng: Random, document: Document, domain: Domain) -> Document:
    """Only a knapsack's may shrink. Elsewhere that could leave no solution, or a long proof."""
    costs = [element["cost"] for element in document["elements"]]
    change = sum(rng.sample(costs, min(2, len(costs))))
    if domain.problem == "knapsack" and change <= document["budget"] and rng.random() < 0.5:
        change = -change
    return {**document, "budget": document["budget"] + change}


def one_profit(rng: Random, document: Document, domain: Domain) -> Document:
    """The worst element of the last few becomes the best of all, and nothing else changes."""
    profits = [element["profit"] for element in document["elements"]]
    worst, best = (max, min) if domain.minimize else (min, max)
    if profits:
        late = range(len(profits))[-rng.choice((1, 5, 1 + len(profits) // 2)) :]
        profits[worst(late, key=profits.__getitem__)] = best(profits)
    return _with_profits(document, profits)


def traded_profits(rng: Random, document: Document, domain: Domain) -> Document:
    """The same numbers, sums and structure, but a few elements have each other's profits."""
    profits = [element["profit"] for element in document["elements"]]
    return _with_profits(document, _traded(rng, profits))


def traded_costs(rng: Random, document: Document, domain: Domain) -> Document:
    elements = document["elements"]
    pairs = zip(elements, _traded(rng, [element["cost"] for element in elements]), strict=True)
    return {**document, "elements": [{**element, "cost": cost} for element, cost in pairs]}


def rewired(rng: Random, document: Document, domain: Domain) -> Document:
    """The same numbers in the same order, but a few edges have each other's ends."""
    edges = document["constraint"]["edges"]
    edges = dict(zip(edges, _traded(rng, list(edges.values())), strict=True))
    return {**document, "constraint": {**document["constraint"], "edges": edges}}


def _traded(rng: Random, values: list[Any]) -> list[Any]:
    places = rng.sample(range(len(values)), min(len(values), rng.choice((2, 6, 12))))
    for one, other in zip(places[::2], places[1::2], strict=False):
        values[one], values[other] = values[other], values[one]
    return values


def _with_profits(document: Document, profits: list[Any]) -> Document:
    pairs = zip(document["elements"], profits, strict=True)
    return {**document, "elements": [{**element, "profit": profit} for element, profit in pairs]}


SEQUELS: dict[str, Callable[[Random, Document, Domain], Document]] = {
    "permuted": permuted,
    "relabelled": relabelled,
    "scaled": scaled,
    "other-budget": other_budget,
    "one-profit": one_profit,
    "traded-profits": traded_profits,
    "traded-costs": traded_costs,
    "rewired": rewired,
    "repeated": repeated,
}


def sequels_of(domain: Domain) -> list[str]:
    unfit = {"other-budget", "traded-costs"} if domain.no_budget else set()
    if domain.problem in COVERING and domain.textbook:  # the only solutions could cost too much
        unfit |= {"rewired", "traded-costs"}
    if domain.problem in ("knapsack", "multi-knapsack", "matroids", "spanning-tree"):
        unfit.add("rewired")
    return [name for name in SEQUELS if name not in unfit]


def sequel(rng: Random, name: str, document: Document, domain: Domain) -> Document:
    """If the change would leave the domain, the instance is only permuted."""
    changed = domain.posed(SEQUELS[name](rng, document, domain))
    return changed if domain.contains(changed) else domain.posed(permuted(rng, document, domain))
