"""VIPR proofs: the time to write one against the time to solve, their sizes, and checking them.

Times are CPU seconds. The derivations are checked if VIPRCHK names viprchk.
"""

import argparse
import importlib
import os
import tempfile
import time
from itertools import product
from pathlib import Path

import budgeted
from budgeted_verify.vipr.comparison import compare
from budgeted_verify.vipr.viprchk import run_viprchk
from tests.benchmarks import families
from tests.benchmarks.families import Family
from tests.benchmarks.runs import header, row, summary

FAMILIES = [
    Family("knapsack", "uncorrelated", "loose"),
    Family("knapsack", "strong", "loose"),
    Family("bipartite", "uncorrelated", "loose"),
    Family("general", "weak", "loose", "floats"),
    Family("general", "strong", "tight"),
    Family("triangles", "uncorrelated", "loose"),
    Family("b-matching", "weak", "loose"),
    Family("partitions", "weak", "loose"),
    Family("graphic", "uncorrelated", "loose"),
]
LIMIT = 10
"""Seconds of solving. A stopped run has a proof too, for the bound that it reached."""


def cpu_seconds(function, *arguments, **options):
    def now():
        times = os.times()
        return time.process_time() + times.children_user + times.children_system

    start = now()
    return function(*arguments, **options), now() - start


def checking_cells(instance, result, path):
    document = budgeted.to_document(instance)
    with path.open("rb") as stream:
        compared, comparing = cpu_seconds(compare, document, stream)
    if compared.claim[1:] != (result.profit, result.upper_bound):
        raise AssertionError(f"the file claims {compared.range}, which the result does not")
    if "VIPRCHK" not in os.environ:
        return compared.rank_rows, f"{comparing:.2f}", "not run"
    _, deriving = cpu_seconds(run_viprchk, str(path), compared.range)
    return compared.rank_rows, f"{comparing:.2f}", f"{deriving:.2f}"


def table(title, sizes, path, **options):
    columns = "solve", "write", "ratio", "MB", "rank rows", "model check", "viprchk"
    header(title, "elements", "family", "status", *columns)
    ratios = []
    for size, family in product(sizes, FAMILIES):
        instance = families.make(family, size).instance()
        result, solving = cpu_seconds(budgeted.solve, instance, time_limit=LIMIT, **options)
        try:
            _, writing = cpu_seconds(result.write_certificate, path)
        except budgeted.InputError:
            row(size, family, result.status, f"{solving:.2f}", "too large", *[""] * 5)
            continue
        ratios.append(writing / solving)
        figures = (f"{x:.2f}" for x in (solving, writing, ratios[-1], path.stat().st_size / 1e6))
        row(size, family, result.status, *figures, *checking_cells(instance, result, path))
    summary("Writing over solving", ratios)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="the smaller size only")
    sizes = [1000] if parser.parse_args().quick else [1000, 10_000]
    for module in "method", "vipr.choice":
        importlib.import_module(f"budgeted.search.{module}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.vipr")
        table("Gap 0, without sweeps", sizes, path, certificate_version=1)
        table("Gap 1%", sizes, path, gap=0.01)
        table("Gap 0, with sweeps", sizes[:1], path)


if __name__ == "__main__":
    main()
