"""Seeded small instances that mix minimising, limits and demands, and a brute force for them."""

from fractions import Fraction
from random import Random

from budgeted_verify import checker
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES

DIGITS = (1, 1, 2, 3, 4, 7, 9, 12, 16, 17, 18, 19, 20, 25, 40)
NUMBERS = ("near-ties", "uncorrelated", "near-ties", "strongly-correlated", "subset-sum")


def plain(seed, most=12):
    """The paper's problem, with near ties and with numbers on both sides of 2⁶³."""
    rng = Random(f"plain {seed}")
    structure, size = rng.choice(STRUCTURES), rng.randint(3, most)
    largest = 10 ** rng.choice(DIGITS)
    return generate(structure, size, seed, numbers=rng.choice(NUMBERS), largest=largest)


def mixed(seed, most=10):
    """Limits and demands lie at, just inside or just outside what one feasible set uses."""
    rng, document = Random(f"mixed {seed}"), plain(seed, most)
    elements, model = document["elements"], checker.Model(document)
    ids, planted = model.ids, []
    for e in rng.sample(range(len(ids)), rng.randint(1, len(ids))):
        planted += [e] * model.is_feasible([*planted, e])
    if rng.random() < 0.7:
        spent = sum(checker.number(elements[e]["cost"]) for e in planted)
        document["budget"] = max(0, spent + rng.choice([-1, 0, 0, 1, spent // 3]))
    negative = rng.choice([0, 0, 0.3, 1])
    for element in elements:
        element["profit"] *= -1 if rng.random() < negative else rng.random() > 0.1
    planted = {ids[e] for e in planted}
    return {
        **document,
        "version": 2,
        "sense": rng.choice(["max", "min"]),
        "limits": [_limit(rng, ids, planted) for _ in range(rng.choice([0, 0, 1, 2]))],
        "demands": [_demand(rng, ids, planted) for _ in range(rng.choice([0, 1, 1, 2, 4]))],
    }


def _amounts(rng, ids):
    unit = 10 ** rng.choice([0, 0, 0, *DIGITS])
    members = rng.sample(ids, rng.randint(0 if rng.random() < 0.1 else 1, len(ids)))
    return {id_: unit * rng.randint(1, 3) + rng.randint(0, 2) for id_ in members}


def _limit(rng, ids, planted):
    costs, scale = _amounts(rng, ids), rng.choice([1, 1, 3, 10])
    budget = max(0, sum(costs[id_] for id_ in planted & costs.keys()) + rng.choice([-1, 0, 0, 2]))
    costs = {id_: Fraction(cost, scale) for id_, cost in costs.items()}
    return {
        "name": "hours",
        "budget": Fraction(2 * budget + rng.randint(0, 1), 2 * scale),
        "costs": costs,
    }


def _demand(rng, ids, planted):
    weights, is_weighted = _amounts(rng, ids), rng.random() < 0.25
    met = sum(weights[id_] if is_weighted else 1 for id_ in planted & weights.keys())
    demand = {"elements": list(weights), "at_least": max(0, met + rng.choice([-1, 0, 0, 0, 1]))}
    return {**demand, "weights": list(weights.values())} if is_weighted else demand


def best_value(document):
    """The optimum over every feasible set, from the document's own numbers; None if infeasible."""
    model, elements, values = checker.Model(document), document["elements"], []
    stack = [[]]
    while stack:
        chosen = stack.pop()
        if sum(elements[e]["cost"] for e in chosen) > document["budget"]:
            continue
        if _keeps_sides(document, {model.ids[e] for e in chosen}):
            values.append(sum(elements[e]["profit"] for e in chosen))
        larger = ([*chosen, e] for e in range(chosen[-1] + 1 if chosen else 0, len(elements)))
        stack += filter(model.is_feasible, larger)
    return (min if document.get("sense") == "min" else max)(values, default=None)


def _keeps_sides(document, ids):
    for limit in document.get("limits", ()):
        if sum(limit["costs"].get(id_, 0) for id_ in ids) > limit["budget"]:
            return False
    for demand in document.get("demands", ()):
        weights = zip(demand["elements"], demand.get("weights") or iter(lambda: 1, 0), strict=False)
        if sum(weight for id_, weight in weights if id_ in ids) < demand["at_least"]:
            return False
    return True
