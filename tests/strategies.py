"""What the solver's tests share: instances of every kind, and brute force by the judge's code."""

import json
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import strategies as st

import budgeted
from budgeted_verify.domain import KINDS, ORACLE
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import (
    STRUCTURES,
    document_of,
    matching_of,
    matroids_of,
)
from budgeted_verify.generators.strategies import instances

EVERY_KIND = (*KINDS, ORACLE)
TRACTABLE = tuple(name for name in STRUCTURES if not name.startswith("three"))


def seeded(structures, fewest, most, **options):
    """Random instances, which bind their budgets more often than Hypothesis's own do."""
    sizes, seeds = st.integers(fewest, most), st.integers(0, 10**6)
    return st.builds(
        lambda *drawn: generate(*drawn, **options), st.sampled_from(structures), sizes, seeds
    )


def matchings(**limits):
    return instances(["matching", "bipartite", "b-matching"], **limits)


def intersections(counts=(0, 1, 2, 2, 2), **limits):
    return instances("matroids", matroids=counts, kinds=EVERY_KIND, **limits)


def tractable():
    """Instances that have a maximum-weight oracle."""
    return matchings() | intersections() | seeded(TRACTABLE, 6, 12)


def binary_matroids(rng, count, size, dimension, ones):
    """Sparse vectors over GF(2): two ways to pair up an exchange cancel, and leave it dependent."""
    matroids = []
    for _ in range(count):
        places = [rng.sample(range(dimension), rng.randint(1, ones)) for _ in range(size)]
        vectors = {f"e{e}": [int(i in at) for i in range(dimension)] for e, at in enumerate(places)}
        matroids.append({"type": "linear", "field": 2, "vectors": vectors})
    return {"type": "matroids", "matroids": matroids}


def hard_cases():
    """Small instances that HiGHS gets wrong, each with its optimum."""
    folder = Path(__file__).with_name("hard-cases")
    return [
        pytest.param(json.loads((folder / name).read_text()), best, id=name)
        for name, best in json.loads((folder / "optima.json").read_text()).items()
    ]


def problem_of(document):
    return budgeted.from_document(document).problem.usable()


def subsets(elements, largest=None):
    top = len(elements) if largest is None else largest
    return [s for size in range(top + 1) for s in combinations(elements, size)]


def graph_document(edges, pairs, budget, *, as_matroids=False, capacities=None):
    """Edges such as "ab", with a profit and a cost each; `as_matroids` needs them left to right."""
    constraint = matroids_of(edges, ["partition"] * 2) if as_matroids else matching_of(edges)
    if capacities:
        constraint["capacities"] = capacities
    return document_of(pairs, constraint, budget)
