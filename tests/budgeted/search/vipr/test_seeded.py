"""viprchk accepts each proof with the range of exhaustive search, and no tighter one.

VIPR_SEEDS=1000 runs so many instances in place of the quick share.
"""

import os

import pytest

import budgeted
from budgeted_verify.oracles.exhaustive import optimum
from tests.vipr_support import compared, needs_viprchk, seeded_document, tightened, viprchk_verdict

SEEDS = range(int(os.environ.get("VIPR_SEEDS", 120)))


@pytest.fixture(scope="module")
def proofs(tmp_path_factory):
    folder, written = tmp_path_factory.mktemp("proofs"), []
    for seed in SEEDS:
        document, path = seeded_document(seed), folder / f"{seed}.vipr"
        budgeted.solve(budgeted.from_document(document)).write_certificate(path)
        written.append((document, optimum(document).profit, path))
    return written


def test_the_model_is_the_instance_and_the_range_is_its_optimum(proofs):
    for document, best, path in proofs:
        assert compared(document, path).claim[1:] == (best, best), path.name


@needs_viprchk
def test_viprchk_accepts_the_optimum_and_nothing_past_it(proofs):
    for _, best, path in proofs:
        expected = "infeasibility" if best is None else f"[{best}, {best}]"
        assert viprchk_verdict(path) == expected, path.name
        if best is not None:
            (false := path.with_suffix(".false")).write_text(tightened(path.read_text()))
            assert viprchk_verdict(false) is None, path.name
    assert 0.03 < sum(best is None for _, best, _ in proofs) / len(proofs) < 0.3
