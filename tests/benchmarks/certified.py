"""Proved optima against HiGHS's unproved ones at gap 0, and against the published optima."""

import argparse
import os
from itertools import product

import budgeted
from budgeted_verify import checker
from tests import published
from tests.benchmarks import runs
from tests.benchmarks.families import Family
from tests.benchmarks.runs import header, row, summary, timed

PROFITS = ("uncorrelated", "weak", "strong", "subset-sum")
SHAPES = (("general", "loose"), ("bipartite", "loose"), ("general", "tight"))


def against_highs(sizes, limit):
    header("Gap 0", "edges", "family", "budgeted", "HiGHS", "ratio", "check", "peak MB")
    pairs = []
    for size, profits, (structure, budget) in product(sizes, PROFITS, SHAPES):
        family = Family(structure, profits, budget)
        own, (highs,) = runs.compare(family, size, 0.0, ["HiGHS"], limit)
        pairs.append((own, highs))
        ratio, checking = own.seconds / highs.seconds, f"{own.check_seconds:.3f}"
        row(size, family, own, highs, f"{ratio:.2f}", checking, f"{own.megabytes:.0f}")
    summary("Our time over HiGHS's", [own.seconds / highs.seconds for own, highs in pairs])
    summary("Checking over solving", [own.check_seconds / own.seconds for own, _ in pairs])
    closed = [sum(run.finished for run in side) for side in zip(*pairs, strict=True)]
    print(f"\nClosed, of {len(pairs)}: budgeted {closed[0]}, HiGHS {closed[1]}")


def against_published(points, limit):
    header("Published optima", "set", "cases", "proved", "slowest", "widest open gap")
    sets = {
        "Pisinger's knapsacks": published.pisinger(),
        "DIMACS matchings": published.dimacs(),
        "assignments": published.assignments(100, points),
        "trees": published.trees(50, points),
        "Jooken's knapsacks": published.jooken(),
    }
    for name, cases in sets.items():
        seconds, gaps = zip(*(_prove(case, limit) for case in cases), strict=True)
        row(name, len(gaps), gaps.count(0), f"{max(seconds):.1f}", f"{float(max(gaps)):.2g}")


def other_methods():
    """The MILP must equal each published optimum, and the scheme must meet its guarantee."""
    titles = "cases", "MILP, slowest", "EPTAS at ε = 0.01, slowest", "its least share of OPT"
    header("Published optima, other methods", "set", *titles)
    sets = {
        "Pisinger's knapsacks": published.pisinger(2000),
        "assignments": published.assignments(30, 1),
        "trees": published.trees(25, 1),
    }
    for name, cases in sets.items():
        milp, eptas, shares = zip(*map(_approach, cases), strict=True)
        row(name, len(shares), f"{max(milp):.1f}", f"{max(eptas):.1f}", f"{float(min(shares)):.1%}")


def _approach(case):
    exact, milp_seconds = timed(budgeted.solve, case.instance, "milp")
    near, eptas_seconds = timed(budgeted.solve, case.instance, epsilon=0.01)
    if exact.profit != case.optimum or not near.guarantee <= near.profit / case.optimum <= 1:
        raise AssertionError(f"{case.name}: {exact.profit} and {near.profit}, not {case.optimum}")
    return milp_seconds, eptas_seconds, near.profit / case.optimum


def _prove(case, limit):
    result, seconds = timed(budgeted.solve, case.instance, time_limit=limit)
    proved = checker.check(budgeted.to_document(case.instance), checker.parse(result.certificate()))
    if not proved.profit <= case.optimum <= proved.upper_bound:
        raise AssertionError(f"{case.name}: the published optimum is outside the proved interval")
    return seconds, 1 - proved.profit / proved.upper_bound


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small sizes and a short limit")
    quick = parser.parse_args().quick
    against_highs([200] if quick else [200, 1000, 5000], 2 if quick else runs.LIMIT)
    if os.environ.get("BUDGETED_DATA"):
        against_published(1 if quick else 3, 2 if quick else runs.LIMIT)
        if not quick:
            other_methods()
    else:
        print("\nBUDGETED_DATA is not set, so the published optima are skipped.")


if __name__ == "__main__":
    main()
