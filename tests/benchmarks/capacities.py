"""The paper's methods on b-matchings of 20,000 rows with capacity 300.

    python -m tests.benchmarks.capacities [--quick]

Targets: under 500 MB, and an end within two seconds of a time limit. The peer is `--method milp`.
"""

import argparse
import resource
from itertools import product
from random import Random

import budgeted
from tests.benchmarks.runs import header, isolated, peak_megabytes, row, timed

ROWS, CAPACITY = 20_000, 300
MEGABYTES, LATEST = 500, 2.0
LIMIT = 20
OPTIONS = {
    "lagrangian": {},
    "eptas": {"epsilon": 0.01},
    "ptas": {"gap": 0.01},
    "fpt": {"gap": 0.01},
}
SHAPES = {
    "bipartite, 40 by 500": lambda rng, i: (f"l{i % 40}", f"r{i // 40}"),
    "bipartite, 25 by 25": lambda rng, i: (f"l{rng.randrange(25)}", f"r{rng.randrange(25)}"),
    "general, 41 vertices": lambda rng, i: rng.sample(range(41), 2),
    "general, 25 hubs of 900": lambda rng, i: (i % 25, rng.randrange(i % 25 + 1, 900)),
}


def run(shape, method, seconds):
    """The time, the peak memory with that of any worker, and the result's status."""
    rng = Random(shape)
    tails, heads = zip(*(SHAPES[shape](rng, i) for i in range(ROWS)), strict=True)
    cost = [rng.randint(1, 1000) for _ in range(ROWS)]
    instance = budgeted.from_columns(
        u=tails,
        v=heads,
        profit=[c + rng.randint(1, 200) for c in cost],
        cost=cost,
        budget=sum(cost) // 4,
        capacities=dict.fromkeys({*tails, *heads}, CAPACITY),
    )
    options = OPTIONS.get(method, {})
    result, spent = timed(budgeted.solve, instance, method, time_limit=seconds, **options)
    workers = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    return spent, peak_megabytes() + workers, result.status


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true")
    shapes = list(SHAPES)[:: 2 if parser.parse_args().quick else 1]
    met = True
    header("Whole runs", "graph", "method", "s", "MB", "status")
    for shape, method in product(shapes, ("lagrangian", "eptas", "milp")):
        spent, megabytes, status = isolated(run, shape, method, limit=LIMIT)
        met &= method == "milp" or (megabytes < MEGABYTES and status != "stopped")
        row(shape, method, f"{spent:.1f}", round(megabytes), status)
    header("Stopped after 0.2 and 0.7 s", "graph", "method", "latest end after the limit, s")
    for shape, method in product(shapes, OPTIONS):
        late = max(isolated(run, shape, method, limit=s, patience=LIMIT)[0] - s for s in (0.2, 0.7))
        met &= late < LATEST
        row(shape, method, f"{max(0, late):.2f}")
    print(f"\nThe targets are {'met' if met else 'missed'}.")


if __name__ == "__main__":
    main()
