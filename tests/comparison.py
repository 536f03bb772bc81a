"""The certified method against exhaustive search, with every proof checked.

    python -m tests.comparison plain 50000
    python -m tests.comparison mixed 20000

The tests run the first seeds of each. Sweeps are forced on for every plain instance, and for
every other mixed one.
"""

import argparse
from collections import Counter
from contextlib import contextmanager, nullcontext
from unittest.mock import patch

import budgeted
from budgeted.search import tuning
from budgeted.search.proof import bounding
from budgeted_verify import checker
from tests import mixed_forms


@contextmanager
def sweeps_first(seen=None):
    """Sweep before any branching. `seen` counts the sweeps by the kind of their integers."""
    real = bounding.sweep

    def counted(setting, beam):
        if seen is not None:
            seen["64-bit sweeps" if setting.fits else "wide sweeps"] += 1
        return real(setting, beam)

    shares = {"SWEEP_SHARE": 10**9, "SHARE_BESIDE_SPLITS": 10**9, "FEW_CHOSEN": 0}
    with (
        patch.multiple(tuning, NODES_BEFORE_SWEEPS=0, NODES_OF_A_SPLIT=0, **shares),
        patch.object(bounding, "sweep", counted),
    ):
        yield


def checked(document, **options):
    """The result and its certificate, once the checker has agreed with all that it says."""
    result = budgeted.solve(budgeted.from_document(document), **options)
    certificate = checker.parse(result.certificate())
    bound = result.lower_bound if result.sense == "min" else result.upper_bound
    assert checker.check(document, certificate) == (result.selected, result.profit, bound)
    return result, certificate


def compare(kind, seeds):
    seen = Counter()
    for seed in seeds:
        document = getattr(mixed_forms, kind)(seed)
        with sweeps_first(seen) if kind == "plain" or seed % 2 else nullcontext():
            result, certificate = checked(document)
        best = mixed_forms.best_value(document)
        status = "infeasible" if best is None else "optimal"
        assert (result.status, result.profit) == (status, best), f"{kind} instance {seed}"
        seen[status] += 1
        seen["proofs with a sweep"] += any(step["step"] == "sweep" for step in certificate["tree"])
    return seen


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["plain", "mixed"])
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    given = parser.parse_args()
    print(dict(compare(given.kind, range(given.first, given.first + given.count))))
