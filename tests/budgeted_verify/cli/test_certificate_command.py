"""`budgeted-verify certificate`: its words and reports, for JSON and for VIPR."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import budgeted
from budgeted.search.vipr.conversion import MOST_BYTES, to_vipr
from budgeted_verify.cli.certificate import command
from tests.audit_support import path_of_three, verify
from tests.vipr_support import needs_viprchk, tightened

EDGES = ["ab", "bc", "cd"]
LEAST = {"version": 2, "sense": "min", "demands": [{"elements": EDGES, "at_least": 1}]}
NONE = {"version": 2, "demands": [{"elements": EDGES, "at_least": 3}]}
TWO = {"version": 2, "demands": [{"elements": EDGES, "at_least": 2}]}
UNSHOWN = {"selected": None, "profit": None}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def prove(name, changes=(), weaker=()):
    """Save the instance and its optimum's proof, with some of the claims made weaker."""
    instance = budgeted.from_document({**path_of_three(), **dict(changes)})
    budgeted.write(instance, "instance.json")
    proof = {**json.loads(budgeted.solve(instance).certificate()), **dict(weaker)}
    pieces = [json.dumps(proof)] if name.endswith(".json") else to_vipr(instance, proof, MOST_BYTES)
    Path(name).write_text("".join(pieces))


def checked(name, *flags):
    done = CliRunner().invoke(command, ["instance.json", name, *flags], standalone_mode=False)
    assert done.exception is None
    return done.return_value, done.stdout


def reported(name):
    return json.loads(checked(name, "--json")[1])


@pytest.mark.parametrize("name", ["proof.json", pytest.param("proof.VIPR", marks=needs_viprchk)])
@pytest.mark.parametrize(
    ("changes", "weaker", "words", "version", "fields"),
    [
        ({}, {}, "the solution is optimal, with profit 7.", 1, {"profit": 7, "upper_bound": 7}),
        ({}, {"upper_bound": 8}, "the solution has profit 7, and none has more than 8.", 1, {}),
        (LEAST, {}, "the solution is optimal, with the least total 3.", 2, {"lower_bound": 3}),
        (LEAST, {"lower_bound": 2}, "the solution has total 3, and none has less than 2.", 2, {}),
        (LEAST, UNSHOWN, "no solution is shown, and none has a total of less than 3.", 2, UNSHOWN),
        (TWO, {}, "the solution is optimal, with profit 7.", 1, {"selected": ["ab", "cd"]}),
        (TWO, UNSHOWN, "no solution is shown, and none has a profit of more than 7.", 2, UNSHOWN),
        (NONE, {}, "no solution exists.", 2, {"selected": None, "upper_bound": None}),
    ],
)
def test_what_is_accepted(name, changes, weaker, words, version, fields):
    prove(name, changes, weaker)
    code, text = checked(name)
    assert code == 0 and text.startswith(f"Accepted: {words}")
    assert reported(name).items() >= {"version": version, "accepted": True, **fields}.items()


@pytest.mark.parametrize("program", [None, "missing", "silent", "killed"])
def test_half_a_check_is_never_accepted(program, monkeypatch):
    prove("proof.vipr")
    for name, body in ("silent", "exit 0"), ("killed", "kill -9 $$"):
        Path(name).write_text(f"#!/bin/sh\n{body}\n")
        Path(name).chmod(0o755)
    monkeypatch.setenv("PATH", "nowhere")
    monkeypatch.setenv("VIPRCHK", os.path.abspath(program) if program else "")
    code, text = checked("proof.vipr")
    assert code == 3 and "derivations were not checked" in text and "accepted" not in text.lower()
    assert reported("proof.vipr").items() >= {"accepted": False, "inconclusive": True}.items()


def test_another_model_is_rejected_without_viprchk(monkeypatch):
    prove("proof.vipr")
    monkeypatch.setenv("VIPRCHK", "missing")
    code, text = checked("proof.vipr", "--budget", "7")
    assert code == 1 and "the row 'budget' is not as the instance has it" in text


@needs_viprchk
def test_a_false_derivation_is_rejected_by_viprchk_on_the_path(monkeypatch):
    prove("proof.vipr")
    Path("viprchk").symlink_to(os.path.abspath(os.environ["VIPRCHK"]))
    monkeypatch.delenv("VIPRCHK")
    monkeypatch.setenv("PATH", os.getcwd())
    assert checked("proof.vipr")[0] == 0
    Path("proof.vipr").write_text(tightened(Path("proof.vipr").read_text()))
    code, text = checked("proof.vipr")
    assert code == 1 and "Rejected: viprchk ends with code 255: Failed to derive" in text


@pytest.mark.parametrize(("name", "words"), [("cut.vipr", "line 2"), ("absent.vipr", "No such")])
def test_an_unreadable_file(name, words):
    prove("proof.vipr")
    Path("cut.vipr").write_text("VER 1.0\nVAR 5 x_ab")
    done = verify("certificate", "instance.json", name)
    assert done.returncode == 2 and name in done.stderr and words in done.stderr


def test_it_needs_no_posix_module():
    prove("proof.json")
    hidden = "fcntl", "resource", "termios", "pwd", "grp", "pty", "tty"
    code = f"import sys; sys.modules.update(dict.fromkeys({hidden}))\n"
    code += "from budgeted_verify.cli import main; main()"
    words = [sys.executable, "-c", code, "certificate", "instance.json", "proof.json"]
    assert subprocess.run(words, capture_output=True, text=True).stdout.startswith("Accepted")
