"""Seeded benchmark instances as arrays, which budgeted and its peers each build a model from."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import budgeted

LARGEST = 10_000
EDGES_PER_VERTEX = 5
MATCHINGS = ("bipartite", "general", "triangles", "assignment", "b-matching")


class Family(NamedTuple):
    structure: str
    """One of MATCHINGS, or "partitions", "graphic" (with a partition) or "knapsack"."""
    profits: str
    """"uncorrelated", "weak", "strong" or "subset-sum"."""
    budget: str
    """"loose" admits thousands of 100,000 elements, and "tight" about six."""
    numbers: str = "integers"

    def __str__(self):
        return ", ".join(self if self.numbers == "floats" else self[:3])


FAMILIES = [
    Family("bipartite", "uncorrelated", "loose"),
    Family("bipartite", "strong", "loose"),
    Family("bipartite", "weak", "tight", "floats"),
    Family("general", "uncorrelated", "loose"),
    Family("general", "weak", "loose", "floats"),
    Family("general", "strong", "loose"),
    Family("general", "uncorrelated", "tight"),
    Family("triangles", "uncorrelated", "loose"),
    Family("triangles", "strong", "tight"),
    Family("assignment", "uncorrelated", "loose"),
    Family("partitions", "weak", "loose"),
    Family("partitions", "strong", "tight"),
    Family("graphic", "uncorrelated", "loose"),
    Family("graphic", "weak", "tight"),
    Family("knapsack", "strong", "loose"),
    Family("knapsack", "uncorrelated", "loose", "floats"),
]


@dataclass
class Case:
    """Element e meets the vertices or blocks `u[e]` and `v[e]`, which have `capacity`.

    Under "graphic", u and v are the graph, and `group` is the partition.
    """

    structure: str
    profit: np.ndarray
    cost: np.ndarray
    budget: int
    u: np.ndarray
    v: np.ndarray
    group: np.ndarray
    capacity: int

    def instance(self):
        columns = {"profit": self.profit, "cost": self.cost, "budget": self.budget}
        if self.structure in MATCHINGS:
            return budgeted.from_columns(u=self.u, v=self.v, capacities=self.capacity, **columns)
        matroids = [self._partition(keys) for keys in self.limited_keys()]
        if self.structure == "graphic":
            edges = dict(enumerate(zip(self.u.tolist(), self.v.tolist(), strict=True)))
            matroids.insert(0, {"type": "graphic", "edges": edges})
        return budgeted.from_columns(matroids=matroids, **columns)

    def limited_keys(self):
        """The columns in which a value may be chosen at most `capacity` times in all."""
        return {"knapsack": [], "graphic": [self.group]}.get(self.structure, [self.u, self.v])

    def _partition(self, keys):
        order = np.argsort(keys, kind="stable").tolist()
        stops = np.cumsum(np.bincount(keys)).tolist()
        blocks = (order[a:b] for a, b in zip([0, *stops], stops, strict=False) if a < b)
        listed = [{"elements": block, "capacity": self.capacity} for block in blocks]
        return {"type": "partition", "blocks": listed}


def make(family, size, seed=0):
    rng = np.random.default_rng([seed, size, *map(ord, str(family))])
    vertices = max(6, size // EDGES_PER_VERTEX)
    u, v = _ends(rng, family.structure, size, vertices)
    capacity = 3 if family.structure == "b-matching" else 1
    least = LARGEST // 2 if family.budget == "tight" else 1
    draw = rng.uniform if family.numbers == "floats" else rng.integers
    cost = draw(least, LARGEST, size)
    profit = {
        "uncorrelated": draw(1, LARGEST, size),
        "weak": abs(cost + draw(-LARGEST // 10, LARGEST // 10, size)) + 1,
        "strong": cost + LARGEST // 10,
        "subset-sum": cost,
    }[family.profits]
    largest_set = {
        "assignment": math.isqrt(size),
        "graphic": vertices,
        "knapsack": size // 10,
    }.get(family.structure, vertices * capacity // 2)
    # Loose: half of what a largest feasible set costs on average.
    budget = int(6.6 * least) if family.budget == "tight" else largest_set * LARGEST // 4
    group = rng.integers(0, 2 * vertices, size)
    return Case(family.structure, profit, cost, budget, u, v, group, capacity)


def _ends(rng, structure, size, vertices):
    if structure == "assignment":
        side = math.isqrt(size - 1) + 1
        return np.arange(size) // side, side + np.arange(size) % side
    if structure in ("bipartite", "partitions"):
        return rng.integers(0, vertices // 2, size), rng.integers(vertices // 2, vertices, size)
    u = rng.integers(0, vertices, size)
    v = (u + rng.integers(1, vertices, size)) % vertices
    if structure == "triangles":  # nine edges in ten stay within a group of five vertices
        near = u // 5 * 5 + (u + rng.integers(1, 5, size)) % 5
        v = np.where(rng.random(size) < 0.9, near, v)
    return u, v
