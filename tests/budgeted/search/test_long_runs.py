"""What keeps a long run's memory flat changes no answer and no proof."""

import pickle
import tempfile

import pytest

from budgeted.search import frontier, tuning
from budgeted.search.proof import spool
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES
from budgeted_verify.oracles.exhaustive import optimum
from tests.benchmarks import held_out
from tests.budgeted.search.test_certified import stop_after
from tests.comparison import checked

DOCUMENTS = [generate(STRUCTURES[seed % len(STRUCTURES)], 20, seed) for seed in range(24)]
OPEN = held_out.PISINGER["circle"](200, 1000, 100)
"""Branching alone takes long to close it."""


@pytest.fixture
def shelvings(monkeypatch):
    """Shelve after every plunge, and list the subtrees that are written."""
    written, real = [], spool.Spool._written
    monkeypatch.setattr(tuning, "BYTES_BEFORE_SHELVING", 0)
    monkeypatch.setattr(spool.Spool, "_written", lambda *a: written.append(a) or real(*a))
    return written


def test_a_shelved_proof_is_whole(shelvings):
    for document in DOCUMENTS:
        result, _ = checked(document)
        assert result.profit == result.upper_bound == optimum(document).profit
    assert shelvings


@pytest.mark.parametrize("is_full", [False, True])
def test_a_stopped_run_reads_its_shelved_proof_back(is_full, shelvings, monkeypatch):
    monkeypatch.setattr(frontier, "MOST_BYTES", 20_000 if is_full else 10**9)
    result, proof = checked(OPEN, certificate_version=1, **stop_after(monkeypatch, 900))
    assert result.status == "stopped" and len(proof["tree"]) > 200 and shelvings
    assert pickle.loads(pickle.dumps(result)).certificate() == result.certificate()


def test_without_a_disk_the_proof_stays_in_memory(shelvings, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "/no/such/folder")
    for document in DOCUMENTS[:10]:
        assert checked(document)[0].profit == optimum(document).profit
    assert shelvings


def test_a_full_frontier_stops_growing(monkeypatch):
    sizes, real = [], frontier.Frontier.add
    monkeypatch.setattr(frontier.Frontier, "add", lambda f, t: sizes.append(len(f)) or real(f, t))
    checked(OPEN, certificate_version=1, **stop_after(monkeypatch, 900))
    unlimited = max(sizes)
    sizes.clear()
    monkeypatch.setattr(frontier, "MOST_BYTES", 0)
    checked(OPEN, certificate_version=1, **stop_after(monkeypatch, 900))
    assert max(sizes) < 0.8 * unlimited


def test_depth_first_finds_the_same_optima(monkeypatch):
    monkeypatch.setattr(frontier, "MOST_BYTES", 0)
    monkeypatch.setattr(tuning, "MOST_ENTRIES", 0)
    for document in DOCUMENTS:
        assert checked(document)[0].profit == optimum(document).profit
