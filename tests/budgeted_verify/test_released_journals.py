"""Release 0.1.0 wrote the journals in `release-0.1.0/`, and these digests. Never remake them."""

import hashlib
import json
import resource
import shutil
import signal
from pathlib import Path

import pytest

from budgeted import InputError
from budgeted.model.exact import to_json
from budgeted_verify import Domain, audit_solver
from budgeted_verify.audit import suites
from budgeted_verify.campaign import Campaign
from tests.audit_support import verify

FROZEN = Path(__file__).parent / "release-0.1.0"
NOTHING = r"echo {\"selected\":[],\"from\":\"{instance}\"}"
NARROW = Domain(integers=True, positive=True, simple=True, max_number=1000)


@pytest.mark.parametrize(
    ("domain", "seed", "count", "digest"),
    [
        (Domain("matching"), 0, 400, "c1cc3568f9b2b114"),
        (Domain("bipartite"), 0, 400, "4e9d84b53bb92684"),
        (Domain("b-matching"), 0, 400, "12818c03a54001e8"),
        (Domain("knapsack"), 0, 400, "329e10a02a937ebf"),
        (Domain("matroids"), 0, 400, "b48bcc38c64063d4"),
        (NARROW, 7, 100, "0591c4e3f5e2a92d"),
        (
            Domain("matroids", 3, 16, matroids=3, kinds=("graphic", "linear")),
            1,
            100,
            "be3d3853e1086133",
        ),
    ],
)
def test_the_standard_suite_is_the_same_case_for_case(domain, seed, count, digest):
    documents = list(map(suites.generated(domain, seed, None).source, range(count)))
    assert hashlib.sha256(to_json(documents).encode()).hexdigest().startswith(digest)


def test_an_audit_resumes(tmp_path):
    journal = Path(shutil.copy(FROZEN / "audit.jsonl", tmp_path))
    words = "solver", "--command", NOTHING, "--count=12", "--shrink-time=0", "--journal", journal
    report = json.loads(verify(*words, "--json", cwd=tmp_path).stdout)
    assert report["verdicts"] == {"below-ratio": 7, "pass": 5}
    assert journal.read_text().startswith((FROZEN / "audit.jsonl").read_text())
    assert journal.read_text().count("\n") == 1 + 12


@pytest.mark.parametrize(
    "option", [{"deep": True}, {"tolerance": 0.1}, {"answer": "bits"}, {"no_budget": True}], ids=str
)
def test_a_new_option_makes_it_another_run(tmp_path, option):
    journal = shutil.copy(FROZEN / "audit.jsonl", tmp_path)
    with pytest.raises(InputError, match=f"audit.jsonl .* differed in: {min(option)}"):
        audit_solver(NOTHING, journal=journal, out=None, **option)


def test_a_check_of_the_paper_resumes(tmp_path):
    journal = Path(shutil.copy(FROZEN / "paper.jsonl", tmp_path))
    words = "paper", "--claim=greedy-matching", "--claim=shifts", "--count=3", "--journal", journal
    assert verify(*words, cwd=tmp_path).returncode == 0
    assert journal.read_text().startswith((FROZEN / "paper.jsonl").read_text())
    assert journal.read_text().count("\n") == 1 + 6


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_journal_that_cannot_grow_is_named_and_costs_no_report(tmp_path, jobs):
    def small_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (900, 900))

    words = (
        "solver",
        "--command=echo 0",
        "--answer=value",
        "--max-elements=0",
        "--journal=run.jsonl",
        "--count=30",
        "--json",
    )
    done = verify(*words, f"--jobs={jobs}", cwd=tmp_path, preexec_fn=small_files)
    assert done.returncode == 2
    assert done.stderr.count("warning: cannot write the journal run.jsonl") == 1
    assert "error: cannot write the journal run.jsonl" in done.stderr
    assert json.loads(done.stdout)["cases"] == 30
    resumed = verify(*words, cwd=tmp_path)
    assert (resumed.returncode, resumed.stdout) == (0, done.stdout)


def test_a_journal_of_an_unknown_release_is_refused(tmp_path):
    def run(release):
        return list(Campaign(journal=tmp_path / "j").run(str, 1, {"budgeted_version": release}))

    run("0.2.0")
    with pytest.raises(InputError, match="budgeted_version"):
        run("0.3.0")
