"""Calls to a user's independence functions, against the textbook way of making them.

    python -m tests.benchmarks.oracle_calls [--quick]

The baseline is the same method with three parts swapped: the intersection algorithm rebuilds the
whole exchange graph for each augmentation, a circuit is found by trying each member, and no answer
is remembered.
"""

import argparse
from contextlib import ExitStack
from fractions import Fraction
from statistics import geometric_mean
from unittest.mock import patch

import budgeted
from budgeted.constraints.heaviest import oracle
from budgeted.constraints.matroid import Oracle, QueriedSet
from budgeted_verify.generators import generate

METHODS = {"lagrangian": {}, "eptas": {"epsilon": Fraction(1, 100)}}
FAMILIES = [("assignment", None), ("two-matroids", "graphic"), ("two-matroids", "transversal")]


def circuit_by_members(grown, element):
    members = grown.members
    return [x for x in members if grown.is_independent([*set(members) - {x}, element])]


def textbook_intersection(first, second, weight):
    """Augment along the cheapest path with the fewest arcs, found by Bellman–Ford."""
    members = set()
    while True:
        outside = [y for y in weight if y not in members]
        swaps = [(x, y, members - {x} | {y}) for x in sorted(members) for y in outside]
        arcs = [(x, y) for x, y, swapped in swaps if first.is_independent(swapped)]
        arcs += [(y, x) for x, y, swapped in swaps if second.is_independent(swapped)]
        best = {y: (-weight[y], 1, [y]) for y in outside if first.is_independent(members | {y})}
        while relax(arcs, best, {e: w if e in members else -w for e, w in weight.items()}):
            pass
        ends = [best[y] for y in outside if y in best and second.is_independent(members | {y})]
        if not ends or min(ends)[0] >= 0:
            return sorted(members)
        members ^= set(min(ends)[2])


def relax(arcs, best, loss):
    changed = False
    for tail, head in arcs:
        if tail in best:
            length, count, path = best[tail]
            if head not in best or (length + loss[head], count + 1) < best[head][:2]:
                best[head], changed = (length + loss[head], count + 1, [*path, head]), True
    return changed


def behind_functions(document):
    """The same instance, with each matroid known only by a function."""
    instance = budgeted.from_document(document)
    position = {id_: e for e, id_ in enumerate(instance.ids)}
    functions = [
        lambda chosen, matroid=matroid: matroid.is_independent([position[id_] for id_ in chosen])
        for matroid in instance.problem.constraint.matroids
    ]
    constraint = {"type": "matroids", "matroids": functions}
    return budgeted.from_document({**document, "constraint": constraint})


def run(document, method, naive):
    with ExitStack() as stack:
        if naive:
            stack.enter_context(patch.object(oracle, "heaviest_common_set", textbook_intersection))
            stack.enter_context(patch.object(QueriedSet, "circuit", circuit_by_members))
            stack.enter_context(patch.object(Oracle, "MEMORY", -1))
        return budgeted.solve(behind_functions(document), method=method, **METHODS[method])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true")
    size = 50 if parser.parse_args().quick else 120
    print(f"| {size} elements | budget | method | calls | textbook | times fewer |")
    print("|---|---|---|--:|--:|--:|")
    ratios = []
    for structure, kind in FAMILIES:
        for budget in "tight", "loose":
            document = generate(
                structure, size, 1, numbers="uncorrelated", budget=budget, kind=kind
            )
            for method in METHODS:
                ours, naive = (run(document, method, naive) for naive in (False, True))
                assert ours.details["lagrangian_bound"] == naive.details["lagrangian_bound"]
                calls, baseline = (result.details["oracle_calls"] for result in (ours, naive))
                ratios.append(baseline / calls)
                row = kind or "partition", budget, method, f"{calls:,}", f"{baseline:,}"
                print("|", " | ".join(row), f"| {ratios[-1]:.1f} |", flush=True)
    print(f"\nGeometric mean: {geometric_mean(ratios):.1f} times fewer calls.")


if __name__ == "__main__":
    main()
