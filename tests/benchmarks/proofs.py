"""Proved optima on families that the search was not tuned on, as whole commands.

Ours runs from the file to the saved certificate, which `budgeted-verify certificate` must accept.
"""

import argparse
import json
import os
import tempfile
from itertools import product
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple

import budgeted
from budgeted.milp.export import lp_text
from budgeted.runtime.files import write_atomically
from tests.benchmarks import commands, families, held_out
from tests.benchmarks.runs import header, row, summary

PARTS = "published", "pisinger", "large-knapsacks", "choice", "structured", "edges", "memory"


class Measured(NamedTuple):
    solve: commands.Timed
    check: commands.Timed
    profit: int
    bound: int


class Bench:
    def __init__(self, folder, limit, peer_limit):
        self.limit, self.peer_limit = limit, peer_limit
        self.file, self.proof, self.model = (Path(folder, n) for n in ("i.json", "p.json", "m.lp"))

    def ours(self, instance, limit=None, check=True):
        limit = limit or self.limit
        budgeted.write(instance, self.file)
        options = "--json", "--certificate", self.proof, "--time-limit", limit
        solve = commands.timed([*commands.SOLVE, "solve", self.file, *options], 2 * limit + 60)
        result, checked = json.loads(solve.output), None
        if check:
            checked = commands.timed([*commands.VERIFY, "certificate", self.file, self.proof], 600)
            if checked.code:
                raise AssertionError(f"the proof is refused: {checked.output}")
        return Measured(solve, checked, result["profit"], result["upper_bound"])

    def peer(self, name, own):
        """The same instance as the last of ours. † marks an optimum outside our proved interval."""
        if name == "exact SCIP" and not commands.scip_program():
            return None, "absent"
        if name == "OR-Tools":
            run = commands.or_tools(self.file, self.peer_limit)
        else:
            write_atomically(self.model, lp_text(budgeted.read(self.file)))
            program = commands.highs if name == "HiGHS" else commands.exact_scip
            run = program(self.model, self.peer_limit)
        is_wrong = run.value is not None and not own.profit <= run.value <= own.bound
        return run, f"{run}{' †' * is_wrong}"


def published(bench):
    if not (data := os.environ.get("BUDGETED_DATA")):
        print("\nBUDGETED_DATA is not set, so the published knapsacks are skipped.")
        return
    peers = "OR-Tools", "exact SCIP"
    header("Published knapsacks", "instance", "budgeted", "check", *peers)
    for path in [
        *sorted(Path(data).glob("kp-hard/*")),
        *sorted(Path(data).glob("kp-jooken/*/test.in")),
    ]:
        own = bench.ours(budgeted.read(path), 60)
        name = path.parent.name.partition("_f_")[0] if path.name == "test.in" else path.name
        row(name, own.solve, own.check, *(bench.peer(peer, own)[1] for peer in peers))


def pisinger(bench, shapes, seeds, peers):
    """`shapes` are pairs of a size and a largest cost. Peers get the last instance of a class."""
    title = "Pisinger's classes: " + "; ".join(f"{n:,} items to {top:,}" for n, top in shapes)
    header(title, "class", "proved", "median", "slowest", "slowest check", "last", *peers)
    for name, make in held_out.PISINGER.items():
        runs = [bench.ours(make(n, top, seed)) for (n, top), seed in product(shapes, seeds)]
        seconds = [run.solve.seconds for run in runs]
        proved = f"{sum(run.profit == run.bound for run in runs)} of {len(runs)}"
        times = median(seconds), max(seconds), max(run.check.seconds for run in runs)
        others = (bench.peer(peer, runs[-1])[1] for peer in peers)
        row(name, proved, *(f"{t:.1f}" for t in times), runs[-1].solve, *others)


def choice(bench, shapes, seed):
    header("Multiple-choice knapsacks", "groups", "profits", "budgeted", "check", "HiGHS")
    for (groups, size), correlation in product(shapes, held_out.CORRELATIONS):
        own = bench.ours(held_out.multiple_choice(groups, size, correlation, seed))
        row(f"{groups:,} of {size}", correlation, own.solve, own.check, bench.peer("HiGHS", own)[1])


def structured(bench, sizes, seed, names):
    """Exact SCIP gets the smallest size alone: it is far slower than HiGHS."""
    titles = "elements", "family", "budgeted", "check", "HiGHS", "ratio", "exact SCIP"
    header("Matchings and laminar matroids with structure", *titles)
    ratios = {size: [] for size in sizes}
    for size, name in product(sizes, names):
        own = bench.ours(held_out.STRUCTURED[name](size, seed))
        highs, shown = bench.peer("HiGHS", own)
        ratios[size].append(own.solve.seconds / highs.seconds)
        exact = bench.peer("exact SCIP", own)[1] if size == sizes[0] else ""
        row(f"{size:,}", name, own.solve, own.check, shown, f"{ratios[size][-1]:.2f}", exact)
    summary("Our time over HiGHS's", [ratio for part in ratios.values() for ratio in part])
    print(", ".join(f"{geometric_mean(part):.2f} at {size:,}" for size, part in ratios.items()))


def edges(bench, size, seed):
    header(f"{size:,} edges with a loose budget", "family", "budgeted", "check", "peak MB")
    for structure, profits in product(("general", "bipartite"), ("uncorrelated", "weak")):
        family = families.Family(structure, profits, "loose")
        own = bench.ours(families.make(family, size, seed).instance(), 2 * bench.limit)
        row(family, own.solve, own.check, f"{own.solve.megabytes:.0f}")


def memory(bench, seconds):
    """Strong correlation with costs of 15 digits: nothing here can fill its budget to the unit."""
    header("A run that stays open", "seconds", "peak MB", "MB of proof")
    own = bench.ours(held_out.PISINGER["strongly-correlated"](300, 10**15, 1), seconds, False)
    row(own.solve, f"{own.solve.megabytes:.0f}", f"{bench.proof.stat().st_size / 2**20:.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small sizes and short limits")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--families", nargs="+", default=list(held_out.STRUCTURED))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, help="seconds for a run of ours")
    parser.add_argument("--peer-limit", type=float, help="seconds for a peer's")
    given = parser.parse_args()
    quick, seed = given.quick, given.seed
    limit = given.limit or (2 if quick else 30)
    if not commands.scip_program():
        print("Exact SCIP is skipped: no `scip` is on the path, and EXACT_SCIP is not set.")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(folder, limit, given.peer_limit or limit)
        shapes = [(200, 1000)] if quick else [(200, 1000), (2000, 1000)]
        parts = {
            "published": lambda: quick or published(bench),
            "pisinger": lambda: pisinger(
                bench, shapes, [seed, seed + 1], ["OR-Tools", "exact SCIP"]
            ),
            "large-knapsacks": lambda: (
                quick
                or [
                    pisinger(bench, [shape], [seed], [])
                    for shape in ((10_000, 1000), (2000, 10**7))
                ]
            ),
            "choice": lambda: choice(bench, [(1000, 3), (2000, 10)][: 2 - quick], seed),
            "structured": lambda: structured(
                bench, [500] if quick else [2000, 20_000], seed, given.families
            ),
            "edges": lambda: edges(bench, 5000 if quick else 100_000, seed),
            "memory": lambda: memory(bench, 5 if quick else 600),
        }
        for name in given.only:
            parts[name]()


if __name__ == "__main__":
    main()
