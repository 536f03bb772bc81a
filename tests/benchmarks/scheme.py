"""The EPTAS against HiGHS at gap 0, and against the PTAS as tight instances grow.

    python -m tests.benchmarks.scheme [--quick]

Target: at ε = 0.01, at most 10 times HiGHS's time (geometric mean) and under 1 GB. A HiGHS run
that is cut off counts at the limit, which is against the scheme.
"""

import argparse
import importlib
from fractions import Fraction
from itertools import product
from statistics import geometric_mean

import budgeted
from budgeted.lagrangian.step import two_approximation
from budgeted.scheme.speedups.default_mode import quick_rep_set
from tests.benchmarks.families import Family, make
from tests.benchmarks.runs import Run, header, isolated, peak_megabytes, row, summary, theirs, timed

EPSILON = Fraction(1, 100)
LIMIT = 10
SIZES = {"bipartite": 1000, "general": 1000, "triangles": 1000, "partitions": 300, "graphic": 300}
TIMES_HIGHS, MEGABYTES = 10, 1024


def eptas(family, size, limit):
    importlib.import_module("budgeted.scheme.methods")
    case = make(family, size)
    result, seconds = timed(
        lambda: budgeted.solve(case.instance(), epsilon=EPSILON, time_limit=limit)
    )
    numbers = float(result.profit), float(result.upper_bound), len(result.selected)
    return Run(seconds, result.status != "stopped", *numbers, peak_megabytes())


def against_highs(profit_kinds):
    """Print the table, and say whether the target holds."""
    title = f"The EPTAS at ε = {float(EPSILON)} against HiGHS at gap 0"
    header(title, "family", "elements", "chosen", "EPTAS s", "HiGHS s", "ratio", "of HiGHS", "MB")
    ratios, runs = {size: [] for size in SIZES.values()}, []
    for structure, profits, budget in product(SIZES, profit_kinds, ("tight", "loose")):
        family, size = Family(structure, profits, budget), SIZES[structure]
        own = isolated(eptas, family, size, limit=60)
        peer = isolated(theirs, "HiGHS", family, size, 0.0, limit=LIMIT)
        assert peer.fault or (1 - 8 * EPSILON) * peer.profit <= own.profit or not own.finished
        assert peer.fault or peer.profit <= own.bound
        ratio, share = own.seconds / peer.seconds, own.profit / max(1, peer.profit)
        ratios[size].append(ratio)
        runs.append(own)
        row(family, size, own.size, own, peer, f"{ratio:.2f}", f"{share:.1%}", round(own.megabytes))
    for size, label in (1000, "Matchings"), (300, "Intersections"):
        summary(f"{label}, time over HiGHS's", ratios[size])
    fast = all(geometric_mean(some) <= TIMES_HIGHS for some in ratios.values())
    return fast and all(run.finished and run.megabytes < MEGABYTES for run in runs)


def growing(sizes, profit_kinds):
    """The PTAS runs at G = 8ε, where the two promise the same."""
    columns = "RepSet s", "classed", "size of R", "EPTAS s", "PTAS s", "EPTAS / PTAS profit"
    header("General graphs under a tight budget", "profits", "ε", "edges", "q", *columns)
    importlib.import_module("budgeted.scheme.methods")
    for profits, epsilon, size in product(profit_kinds, (EPSILON, Fraction(1, 10)), sizes):
        instance = make(Family("general", profits, "tight"), size).instance()
        problem = instance.problem.usable()
        kept, building = timed(quick_rep_set, problem, epsilon, two_approximation(problem).alpha)
        (ours, seconds), (baseline, baseline_seconds) = (
            timed(budgeted.solve, instance, method=method, gap=8 * epsilon, time_limit=60)
            for method in ("eptas", "ptas")
        )
        assert max(ours.profit, baseline.profit) <= min(ours.upper_bound, baseline.upper_bound)
        counts = sum(map(len, kept.classes.values())), len(kept.elements)
        times = (
            Run(spent, result.status != "stopped")
            for spent, result in ((seconds, ours), (baseline_seconds, baseline))
        )
        share = f"{float(ours.profit / baseline.profit):.3f}"
        row(profits, float(epsilon), size, kept.q, f"{building:.3f}", *counts, *times, share)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true")
    quick = parser.parse_args().quick
    met = against_highs(["weak"] if quick else ["uncorrelated", "weak", "strong"])
    print(f"\nThe target is {'met' if met else 'missed'}.")
    sizes = [1000, 3000, 10_000] if quick else [1000, 3000, 10_000, 30_000, 100_000]
    growing(sizes, ["strong"] if quick else ["uncorrelated", "strong"])


if __name__ == "__main__":
    main()
