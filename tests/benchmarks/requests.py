"""The requests beyond the paper's problem: published optima, the offset form, and HiGHS at gap 0.

Times are CPU seconds, from the table to the certificate's text, which the checker must accept.
"""

import argparse
import importlib
import os
import tempfile
import time
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

import budgeted
from budgeted_verify import checker
from tests import published
from tests.benchmarks import request_forms, runs
from tests.benchmarks.runs import header, row, summary


class Proof(NamedTuple):
    seconds: float
    result: budgeted.Result
    megabytes: float

    @property
    def finished(self):
        return self.result.status != "stopped"

    def __str__(self):
        return f"{'' if self.finished else '> '}{self.seconds:.2f}"


def prove(make, limit):
    start = time.process_time()
    instance = make()
    result = budgeted.solve(instance, time_limit=limit)
    text = result.certificate()
    proof = Proof(time.process_time() - start, result, runs.peak_megabytes())
    proved = checker.check(budgeted.to_document(instance), checker.parse(text))
    bound = result.lower_bound if result.sense == "min" else result.upper_bound
    if (proved[1], proved[2]) != (result.profit, bound):
        raise AssertionError("the certificate does not prove the result")
    return proof


def prove_published(case, limit):
    proof = prove(lambda: case.instance, limit)
    if proof.finished and proof.result.profit != case.optimum:
        raise AssertionError(f"{case.name}: {proof.result.profit}, not {case.optimum}")
    return proof


def or_library(limit):
    header("OR-Library (target: 10 s each)", "problem", "optimum", "seconds")
    for case in published.or_library():
        row(case.name, float(case.optimum), prove_published(case, limit))


def fronts(largest, points, limit):
    titles = "edges", "direct", "offset form", "ratio", "infeasible, with its reason"
    header("Published fronts (target: no slower than the offset form)", "problem", *titles)
    ratios = []
    for problem in [*published.assignment_fronts(2 * largest), *published.tree_fronts(largest)]:
        *direct, below = (prove_published(c, limit) for c in published.directly([problem], points))
        offset = [prove_published(case, limit) for case in _offset_form(problem, points)]
        if below.finished and f"costs {problem.least_budget()}, and" not in below.result.notes[0]:
            print(f"{problem.name} is not told its least budget: {below.result.notes[0]}")
        if direct:
            ours, theirs = (sum(proof.seconds for proof in side) for side in (direct, offset))
            ratios.append(ours / theirs)
            shown = [", ".join(map(str, side)) for side in (direct, offset)]
            row(problem.name, len(problem.edges), *shown, f"{ratios[-1]:.2f}", below)
    summary("Direct over offset", ratios)


def _offset_form(problem, points):
    u, v, *_ = zip(*problem.edges, strict=True)
    if problem.request == "perfect":
        return problem.with_offset(points, "matching", u=u, v=v)
    return problem.with_offset(points, "tree", u=u, v=v, no_cycles=True)


def large_assignment(n, limit):
    """Read from a matrix file. It runs first, since the peak of memory is the process's."""
    header("An assignment with no budget (target at 1,000: 15 s, 1,500 MB)", "n", "seconds", "MB")
    costs = np.random.default_rng(n).integers(1, 10**6, (n, n))
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder, "costs.csv"), costs, "%d", ",")
        proof = prove(lambda: budgeted.read(path, matrix=True, minimize=True, perfect=True), limit)
    if proof.finished and proof.result.profit != costs[linear_sum_assignment(costs)].sum():
        raise AssertionError("SciPy finds another least cost")
    row(n, proof, f"{proof.megabytes:.0f}")


def squads(seeds, limit):
    header("A squad of 15 from 700 (target: 3 s)", "seed", "budgeted", "HiGHS")
    for seed in seeds:
        own, seconds, finished = beside_highs(request_forms.make("squad", 700, seed), limit)
        row(seed, own, f"{'' if finished else '> '}{seconds:.2f}")


def beside_highs(form, limit):
    own, start = prove(form.instance, limit), time.process_time()
    value, finished = request_forms.by_highs(form, float(limit))
    if own.finished and finished and value != own.result.profit:
        raise AssertionError(f"HiGHS finds {value}, and the proved optimum is {own.result.profit}")
    return own, time.process_time() - start, finished


def forms(names, sizes, seed, limit):
    header("Gap 0 (target: no slower than HiGHS)", "form", "elements", "budgeted", "HiGHS", "ratio")
    ratios = []
    for size, name in product(sizes, names):
        own, seconds, finished = beside_highs(request_forms.make(name, size, seed), limit)
        ratios.append(own.seconds / seconds)
        label = name + " (infeasible)" * (own.result.status == "infeasible")
        row(label, size, own, f"{'' if finished else '> '}{seconds:.2f}", f"{ratios[-1]:.2f}")
    summary("Our time over HiGHS's", ratios)


def main():
    parts = "assignment", "squad", "forms", "or-library", "fronts"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small sizes and a short limit")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--forms", nargs="+", choices=request_forms.FORMS)
    parser.add_argument("--sizes", nargs="+", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--limit", type=float, help="seconds for each run")
    given = parser.parse_args()
    quick, limit = given.quick, given.limit or (2 if given.quick else runs.LIMIT)
    for module in ("budgeted.search.method", "highspy"):
        importlib.import_module(module)
    if "assignment" in given.only:
        large_assignment(100 if quick else 1000, limit)
    if "squad" in given.only:
        squads(range(given.seed, given.seed + (1 if quick else 5)), limit)
    if "forms" in given.only:
        sizes = given.sizes or ([200] if quick else [200, 1000, 5000])
        forms(given.forms or request_forms.FORMS, sizes, given.seed, limit)
    if not os.environ.get("BUDGETED_DATA"):
        print("\nBUDGETED_DATA is not set, so the published optima are skipped.")
        return
    if "or-library" in given.only:
        or_library(limit)
    if "fronts" in given.only:
        fronts(*((10, 1) if quick else (50, 2)), limit)


if __name__ == "__main__":
    main()
