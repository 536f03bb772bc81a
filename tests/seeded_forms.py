"""Seeded instances that minimise or have limits and demands, for exported models and proofs."""

from random import Random


def with_requirements(document, seed, largest=30):
    """The instance in version 2. Limits and weights are near ties of about `largest`."""
    rng = Random(seed)
    elements = [dict(element) for element in document["elements"]]
    for element in rng.sample(elements, rng.randint(0, len(elements) // 2)):
        element["profit"] *= rng.choice([-1, -1, 0])
    ids = [element["id"] for element in elements]

    def weighted():
        """Weights on some elements, and a sum that a few of them just meet or miss."""
        members = rng.sample(ids, rng.randint(len(ids) // 2, len(ids)))
        weight = {id_: rng.randint(1, 3) * (largest // 3) + rng.randint(0, 3) for id_ in members}
        some = rng.sample(members, min(len(members), rng.randint(1, 3)))
        return weight, max(0, sum(map(weight.get, some)) + rng.randint(-1, 1))

    limits = [
        {"name": f"limit {i}", "costs": costs, "budget": budget}
        for i, (costs, budget) in enumerate(weighted() for _ in range(rng.randint(0, 2)))
    ]
    if ids and rng.random() < 0.2:
        limits.append({"name": "forbidden", "costs": {rng.choice(ids): 1}, "budget": 0})
    demands = []
    for _ in range(rng.choice([0, 1, 1, 1, 2])):
        weight, total = weighted()
        demand = {"elements": list(weight), "at_least": rng.choice([0, 1, 1, 2, 2, 3])}
        if rng.random() < 0.3:
            demand.update(weights=list(weight.values()), at_least=total)
        demands.append(demand)
    sense = rng.choice(["max", "min"])
    extra = {"sense": sense, "limits": limits, "demands": demands}
    return {**document, "version": 2, "elements": elements, **extra}
