"""The checker as a lone file under a bare Python, and as `budgeted-verify certificate`."""

import ast
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import budgeted
from budgeted_verify import checker
from tests.audit_support import ROOT, verify

RELEASED = sorted(Path(__file__).with_name("version-1").glob("*.certificate.json"))


def bare(*arguments):
    """No installed packages, and no `assert` statements."""
    command = [sys.executable, "-I", "-S", "-O", shutil.copy(checker.__file__, "."), *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def installed(*arguments):
    return verify("certificate", *arguments)


@pytest.fixture(autouse=True)
def proof(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "examples/instance.json", ".")
    budgeted.solve(budgeted.read("instance.json")).write_certificate("proof.json")
    return Path("proof.json")


@pytest.mark.parametrize("run", [bare, installed])
def test_exit_codes(run, proof):
    honest = proof.read_text()
    lowered = {**json.loads(honest), "selected": [], "profit": 0, "upper_bound": 15}
    for text, options, code, words in [
        (honest, [], 0, "16"),
        (honest, ["--budget", "1000"], 1, "not 1000"),
        (json.dumps(lowered), [], 1, "step"),
        (honest[: len(honest) // 2], [], 2, "proof.json"),
        (honest.replace('"version": 1', '"version": 3'), [], 2, "version 2"),
        (honest.replace('"version": 1', '"version": 1, "version": 1'), [], 2, "proof.json"),
        ("[" * 100_000, [], 2, "proof.json"),
        ("[]", [], 2, "expected dict"),
    ]:
        proof.write_text(text)
        done = run("instance.json", "proof.json", *options)
        assert done.returncode == code, done
        assert words in done.stdout + done.stderr and "Traceback" not in done.stderr, done
    assert run("instance.json", "missing.json").returncode == 2


def test_the_verdict_as_json():
    verdict = json.loads(installed("instance.json", "proof.json", "--json").stdout)
    assert (verdict["accepted"], verdict["profit"], verdict["upper_bound"]) == (True, 16, 16)
    other = json.loads(installed("instance.json", "proof.json", "--json", "--budget", "1").stdout)
    assert other["accepted"] is False


def test_it_imports_only_the_standard_library_and_never_asserts():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text("utf-8"))))
    modules = {alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names}
    modules |= {n.module for n in nodes if isinstance(n, ast.ImportFrom)}
    assert {name.split(".")[0] for name in modules} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in nodes)


def test_version_1_certificates_stay_valid():
    """These files are never regenerated. Between them they have every kind of row and step."""
    seen = set()
    for path in RELEASED:
        instance = checker.load(str(path).replace(".certificate", ""))
        certificate = checker.load(str(path))
        assert checker.check(instance, certificate).upper_bound == certificate["upper_bound"]
        seen |= {step["step"] + " greedy" * ("greedy" in step) for step in certificate["tree"]}
        seen |= {f"{row[0]} {len(row)}" for row in certificate["rows"]}
    steps = {"bound", "bound greedy", "empty", "fix", "branch", "split"}
    assert seen == steps | {"budget 1", "degree 2", "odd-set 3", "rank 4", "count 3", "count 4"}
