"""Matroids with no short list of rows, plain matchings, and the root of large instances.

Times are CPU seconds of the whole command, from a file to the saved certificate.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from budgeted.model.incumbent import Incumbent
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.lp import LinearProgram, solve_with_cuts
from budgeted.search.heuristics.offers import Offers
from budgeted.search.opening import Opening
from budgeted.search.proof.tree import Node
from tests.benchmarks.families import Family, make
from tests.benchmarks.runs import header, row

LARGEST = 1000


class Shape(NamedTuple):
    kind: str
    """"graphic", "transversal", or a linear matroid: "binary", "ternary" or "rational"."""
    size: int
    rank: int
    """The number of vertices, slots or coordinates."""
    degree: int | None
    """The most slots or entries of an element, or None for dense vectors."""
    blocks: int
    """The blocks of a partition, or 0. Between them they hold a little more than the rank."""
    profits: str
    share: float
    """The budget, over the average cost of a basis."""

    def __str__(self):
        degree = "dense" if self.degree is None else f"degree {self.degree}"
        partition = f", {self.blocks:,} blocks" if self.blocks else ""
        name = f"{self.kind}, {self.size:,} of rank {self.rank:,}, {degree}{partition}"
        return f"{name}, {self.profits}, budget {self.share:g}"


ONE_PERCENT = [
    Shape("transversal", 20_000, 5000, 3, 0, "uncorrelated", 0.5),
    Shape("transversal", 20_000, 10_000, 4, 0, "strong", 0.8),
    Shape("transversal", 20_000, 4000, 3, 5000, "weak", 0.5),
    Shape("transversal", 20_000, 500, 8, 100, "uncorrelated", 0.2),
    Shape("binary", 5000, 100, None, 0, "uncorrelated", 0.3),
    Shape("binary", 5000, 300, 4, 0, "weak", 0.5),
    Shape("binary", 5000, 200, None, 250, "weak", 0.5),
    Shape("binary", 5000, 400, 3, 400, "uncorrelated", 0.2),
    Shape("ternary", 5000, 150, 4, 150, "uncorrelated", 0.3),
]
OPTIMUM = [
    Shape("graphic", 2000, 400, 2, 0, "strong", 0.5),
    Shape("graphic", 2000, 1000, 2, 0, "strong", 0.3),
    Shape("graphic", 2000, 100, 2, 0, "strong", 0.03),
    Shape("graphic", 2000, 500, 2, 600, "strong", 0.25),
    Shape("transversal", 1000, 250, 3, 250, "uncorrelated", 0.5),
    Shape("transversal", 1000, 400, 4, 100, "weak", 0.5),
    Shape("transversal", 1000, 200, 2, 200, "strong", 0.4),
    Shape("binary", 1000, 60, None, 70, "weak", 0.5),
    Shape("binary", 1000, 200, 3, 200, "uncorrelated", 0.4),
    Shape("binary", 1000, 100, 4, 100, "strong", 0.3),
    Shape("binary", 1000, 300, 5, 100, "weak", 0.5),
    Shape("transversal", 1000, 60, 3, 60, "weak", 0.5),
    Shape("binary", 1000, 60, 3, 60, "weak", 0.8),
    Shape("rational", 1000, 60, 3, 60, "weak", 0.5),
]


def document_of(shape, seed=0):
    rng = np.random.default_rng([seed, *map(ord, str(shape))])
    cost = rng.integers(1, LARGEST, shape.size)
    profit = {
        "uncorrelated": rng.integers(1, LARGEST, shape.size),
        "weak": abs(cost + rng.integers(-LARGEST // 10, LARGEST // 10, shape.size)) + 1,
        "strong": cost + LARGEST // 10,
    }[shape.profits]
    matroids = [_matroid(rng, shape)]
    if shape.blocks:
        group, capacity = rng.integers(0, shape.blocks, shape.size), -(-shape.rank // shape.blocks)
        members = (np.flatnonzero(group == block).tolist() for block in range(shape.blocks))
        blocks = [{"elements": block, "capacity": capacity} for block in members]
        matroids.append({"type": "partition", "blocks": blocks})
    constraint = {"type": "matroids", "matroids": matroids}
    budget = int(shape.share * shape.rank * LARGEST / 2)
    return _document(profit.tolist(), cost.tolist(), budget, constraint)


def _document(profit, cost, budget, constraint):
    pairs = enumerate(zip(profit, cost, strict=True))
    elements = [{"id": e, "profit": p, "cost": c} for e, (p, c) in pairs]
    head = {"format": "budgeted-instance", "version": 1, "budget": budget}
    return {**head, "elements": elements, "constraint": constraint}


def _by_id(values):
    return {str(e): value for e, value in enumerate(values)}


def _matroid(rng, shape):
    kind, size, rank, degree, *_ = shape
    if kind == "graphic":
        return {"type": kind, "edges": _by_id(_random_edges(rng, rank, size))}
    picks = (rng.integers(0, rank, rng.integers(1, (degree or 1) + 1)) for _ in range(size))
    if kind == "transversal":
        return {"type": kind, "neighbors": _by_id(sorted(set(p.tolist())) for p in picks)}
    field, values = {"binary": (2, 2), "ternary": (3, 3), "rational": ("rational", 4)}[kind]
    vectors = (
        rng.integers(0, values, (size, rank)) if degree is None else np.zeros((size, rank), int)
    )
    for vector, places in zip(vectors, picks, strict=True):
        vector[places] = rng.integers(1, values, len(places))
    return {"type": "linear", "field": field, "vectors": _by_id(vectors.tolist())}


def _random_edges(rng, vertices, size):
    tails = rng.integers(0, vertices, size)
    return np.transpose([tails, (tails + rng.integers(1, vertices, size)) % vertices]).tolist()


GRAPHS = ("sparse", "dense", "triangles", "nested")
WEIGHTS = ("random", "few", "huge", "vertex sums")


def plain_matching(graph, weights, size, seed=0):
    """No budget binds. A nested graph has a blossom inside a blossom for every three edges."""
    rng = np.random.default_rng([seed, size, *map(ord, graph + weights)])
    vertices = int((2 * size) ** 0.5) + 1 if graph == "dense" else size // 3 + 2
    edges = _random_edges(rng, vertices, size)
    if graph == "triangles":
        edges = [[u, u // 5 * 5 + (u + 1 + v % 4) % 5 if v % 10 else v] for u, v in edges]
    spread = {"random": 10**6, "few": 3, "huge": 1000, "vertex sums": 3}[weights]
    profit = rng.integers(1, spread + 1, size).tolist()
    if graph == "nested":
        rings = ((v, v + 1, v, max(v - 2, 0), v + 1, v - 1) for v in range(1, size, 2))
        edges = [list(ring[i : i + 2]) for ring in rings for i in (0, 2, 4)][:size]
        profit = [10**6 - e // 3 for e in range(size)]
    if weights == "huge":
        profit = [10**40 + p for p in profit]
    if weights == "vertex sums":
        worth = rng.integers(1, 1000, size + 5).tolist()
        profit = [p + worth[u] + worth[v] for p, (u, v) in zip(profit, edges, strict=True)]
    return _document(profit, [1] * size, size, {"type": "matching", "edges": _by_id(edges)})


def _cpu_seconds(program, *arguments):
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before, command = used(), [Path(sys.executable).parent / program, *map(str, arguments)]
    output = subprocess.run([*command, "--json"], capture_output=True, check=False).stdout
    return json.loads(output), used() - before


def whole_command(document, *flags):
    """The cells: seconds to solve, the gap that the checker confirms, and its seconds."""
    with tempfile.TemporaryDirectory() as folder:
        instance, proof = Path(folder, "instance.json"), Path(folder, "proof.json")
        instance.write_text(json.dumps(document))
        seconds = _cpu_seconds("budgeted", "solve", instance, "--certificate", proof, *flags)[1]
        verdict, checking = _cpu_seconds("budgeted-verify", "certificate", instance, proof)
    if not verdict["accepted"]:
        raise AssertionError(verdict["reason"])
    gap = 1 - int(verdict["profit"]) / int(verdict["upper_bound"])
    return f"{seconds:.2f}", f"{gap:.2g}", f"{checking:.2f}"


def _lagrangian_seconds(document):
    with tempfile.TemporaryDirectory() as folder:
        instance = Path(folder, "instance.json")
        instance.write_text(json.dumps(document))
        return _cpu_seconds("budgeted", "solve", instance, "--method", "lagrangian")[1]


def root_seconds(family, size, guesses=True):
    """CPU seconds from the problem to the LP's optimum with cuts, and its bound."""
    problem, start = make(family, size).instance().problem, time.process_time()
    incumbent, core = Incumbent(problem), Core.of(problem.usable())
    promise = Opening(Offers(incumbent), Node(None, incumbent.bound), lambda *_: None).run(core)
    if not guesses:
        core.pool.guess = None
    box = Box.whole(len(core.columns))
    point = solve_with_cuts(LinearProgram(core, promise), box, 300, effort="thorough")
    return f"{time.process_time() - start:.2f}", point.bound(core, box).value


def roots(sizes):
    header("The root", "family", "edges", "from annealed multipliers", "from none")
    for size, structure in product(sizes, ("general", "triangles")):
        family = Family(structure, "weak", "loose")
        (warm, bound), (cold, same) = (root_seconds(family, size, g) for g in (True, False))
        if abs(bound - same) > 1:  # cutting may end a fraction of a unit apart
            raise AssertionError(f"{family}: the two starts give the bounds {bound} and {same}")
        row(family, size, warm, cold)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a quarter of the instances")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    every, titles = 4 if options.quick else 1, ("solve", "gap", "check")
    for title, shapes, gap in (("1%", ONE_PERCENT, 0.01), ("Gap 0", OPTIMUM, 0)):
        header(title, "matroid", *titles)
        for shape in shapes[::every]:
            document = document_of(shape, options.seed)
            row(shape, *whole_command(document, "--gap", gap, "--time-limit", 60))
    header("Plain matchings", "graph", "weights", "edges", *titles, "--method lagrangian")
    cases = [(graph, weights, 5000) for graph in GRAPHS[:-1] for weights in WEIGHTS]
    for case in [("nested", "random", 900), *cases, ("nested", "random", 5000)][::every]:
        document = plain_matching(*case, options.seed)
        cells = whole_command(document, "--time-limit", 60)
        row(*case, *cells, f"{_lagrangian_seconds(document):.2f}")
    roots([20_000] if options.quick else [20_000, 100_000])


if __name__ == "__main__":
    main()
