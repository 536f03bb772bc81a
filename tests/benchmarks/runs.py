"""One timed and checked run, in a fresh process. Model building is timed; imports are not."""

import importlib
import multiprocessing
import re
import time
from fractions import Fraction
from functools import cache
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np

import budgeted
from budgeted_verify import checker
from tests.benchmarks import families, peers

LIMIT = 60
"""Seconds. A run that has not reached its gap by then counts at this time."""


class Run(NamedTuple):
    seconds: float
    finished: bool
    profit: float = 0.0
    bound: float = float("inf")
    size: int = 0
    megabytes: float = 0.0
    check_seconds: float = 0.0
    fault: str = ""

    def __str__(self):
        return (
            f"{self.seconds:.2f}{self.fault and ' †'}" if self.finished else f"> {self.seconds:g}"
        )


def peak_megabytes():
    """Of this process alone, on Linux. `getrusage` would count the process that started it too."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def timed(function, *arguments, **options):
    start = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - start


def ours(family, size, gap, limit=LIMIT, seed=0):
    """The time includes the certificate's text, which the checker must then accept."""
    importlib.import_module("budgeted.search.method")
    case = families.make(family, size, seed)
    start = time.perf_counter()
    instance = case.instance()
    result = budgeted.solve(instance, gap=gap, time_limit=limit)
    text = result.certificate()
    seconds, megabytes = time.perf_counter() - start, peak_megabytes()
    document = budgeted.to_document(instance)
    start = time.perf_counter()
    proved = checker.check(document, checker.parse(text))
    checking = time.perf_counter() - start
    finished = proved.profit >= (1 - Fraction(str(gap))) * proved.upper_bound
    numbers = float(proved.profit), float(proved.upper_bound), len(proved.selected)
    return Run(seconds if finished else limit, finished, *numbers, megabytes, checking)


def theirs(peer, family, size, gap, limit=LIMIT, seed=0):
    importlib.import_module(peers.LIBRARIES[peer])
    case = families.make(family, size, seed)
    start = time.perf_counter()
    chosen, bound, finished = peers.solve(peer, case, gap, limit)
    seconds = time.perf_counter() - start
    finished &= seconds <= limit
    numbers = float(case.profit[chosen].sum()), bound, len(chosen), peak_megabytes()
    return Run(
        min(seconds, limit) if finished else limit, finished, *numbers, 0.0, _fault(case, chosen)
    )


def _fault(case, chosen):
    keys = np.concatenate([chosen[:0], *(column[chosen] for column in case.limited_keys())])
    if np.bincount(keys).max(initial=0) > case.capacity:
        return "infeasible"
    if case.structure == "graphic" and len(peers.best_forest(case, chosen)) < len(chosen):
        return "infeasible"
    return "over budget" * (sum(map(Fraction, map(str, case.cost[chosen]))) > case.budget)


def isolated(function, *arguments, limit=LIMIT, patience=5):
    """`function(*arguments, limit)` in a new process, which is killed if it ignores the limit."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(function, (*arguments, limit)).get(limit + patience)
        except multiprocessing.TimeoutError:
            return Run(limit, False)


@cache
def peer_run(name, family, size, gap, limit):
    return isolated(theirs, name, family, size, gap, limit=limit, patience=2)


def compare(family, size, gap, names, limit=LIMIT):
    """Our run and the peers'. A peer's answer must be a solution, and fit our proved interval.

    Only the best peer counts, so each is stopped once it is well behind an earlier one.
    """
    own, others = isolated(ours, family, size, gap, limit=limit, patience=600), []
    for name in names:
        other = peer_run(name, family, size, gap, limit)
        if not other.fault and other.profit > own.bound * (1 + 1e-12):
            raise AssertionError(f"{name} beats the proved bound on {family}")
        if other.finished and other.profit < (1 - gap) * own.profit * (1 - 1e-12):
            other = other._replace(fault=other.fault or "misses the gap")
        others.append(other)
        limit = min(limit, int(1.2 * other.seconds) + 2)
    return own, others


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(title, *cells):
    print(f"\n## {title}\n")
    row(*cells)
    row(*["---"] * len(cells))


def summary(label, ratios):
    spread = f"least {min(ratios):.3g}, most {max(ratios):.3g}"
    print(f"\n{label}: geometric mean {geometric_mean(ratios):.3g}, {spread}")
