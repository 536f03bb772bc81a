"""The plugin runs a test over a corpus, and costs other test runs nothing."""

import os
import subprocess
import sys

import pytest

import budgeted_verify
from tests.audit_support import ROOT

TEST = """
import pytest
from budgeted_verify import assert_solves

@pytest.mark.budgeted_corpus({folder!r})
def test_solver(budgeted_case):
    assert_solves(lambda _: ["bc"], budgeted_case, ratio=0.8)
"""


@pytest.mark.parametrize(
    ("folder", "code", "words"),
    [
        (
            str(ROOT / "tests/budgeted_verify/version-1/corpus"),
            1,
            "5 is below 0.8 of the optimum 7",
        ),
        ("nowhere", 2, "cannot read the corpus"),
    ],
    ids=["corpus", "no corpus"],
)
def test_the_installed_plugin_runs_each_case(tmp_path, folder, code, words):
    (tmp_path / "test_mine.py").write_text(TEST.format(folder=folder))
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "--strict-markers", "-p", "budgeted"],
        cwd=tmp_path,
        env={**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == code, done.stdout + done.stderr
    assert words in done.stdout
    assert code == 2 or "test_solver[path-" in done.stdout


def test_loading_the_plugin_imports_nothing_else():
    code = (
        "import sys, pytest; before = set(sys.modules); import budgeted_verify.pytest_plugin; "
        "print(*sorted(set(sys.modules) - before))"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert loaded == ["budgeted_verify", "budgeted_verify.pytest_plugin"]


def test_the_plugin_loads_in_a_pytest_that_lacks_the_newer_names():
    """pytest 6 has no `Config` and no `Metafunc`."""
    code = "import pytest; del pytest.Config, pytest.Metafunc; import budgeted_verify.pytest_plugin"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_every_public_name_loads():
    assert [getattr(budgeted_verify, name).__name__ for name in budgeted_verify.__all__] == [
        "AuditReport",
        "Domain",
        "assert_solves",
        "audit_solver",
        "judge_answer",
    ]
