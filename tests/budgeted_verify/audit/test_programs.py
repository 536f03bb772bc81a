"""A command runs without a shell, within its limits, and leaves nothing behind."""

import json
import signal
import subprocess
import sys
from contextlib import closing

import pytest

from budgeted_verify.audit.calling.replies import SolverAnswer
from budgeted_verify.audit.calling.solvers import Solver
from tests.audit_support import (
    VERIFY,
    is_running,
    path_of_three,
    python_command,
    verify,
    wait_until,
)

EMPTY = "print('{\"selected\": []}', flush=True)"


def reply_of(code, *arguments, **limits):
    with closing(Solver(python_command("-c", code, *arguments), **limits)) as solver:
        return solver.ask(path_of_three())


def test_arguments_reach_the_program_as_written():
    code = "import sys, json; print(json.dumps({'selected': sys.argv[1:-1]}))"
    assert reply_of(code, "$HOME", "a b", "*", "`x`").selected == ["$HOME", "a b", "*", "`x`"]


@pytest.mark.parametrize(
    ("code", "verdict", "words"),
    [
        (f"{EMPTY}; raise SystemExit(4)", "crash", "code 4"),
        ("import os; os.kill(os.getpid(), 9)", "crash", "signal 9"),
        ("{}['v3']", "crash", "KeyError"),
        ("while True: print('x' * 9999)", "malformed", "more than 100,000 bytes"),
        ("input()", "crash", "EOFError"),
    ],
)
def test_faults(code, verdict, words):
    fault = reply_of(code, max_output=100_000)
    assert fault.verdict == verdict
    assert words in fault.message


@pytest.mark.parametrize(
    "code",
    [
        "import sys\nwhile True: print('x' * 9999, file=sys.stderr)",
        "import os, time; os.close(1); os.close(2); time.sleep(99)",
    ],
)
def test_timeouts(code):
    fault = reply_of(code, time_limit=0.3)
    assert fault.verdict == "timeout"
    assert len(fault.details) <= 2000


def test_a_long_log_does_not_block_the_answer():
    assert reply_of(f"import sys; sys.stderr.write('x' * 10**6); {EMPTY}") == SolverAnswer([])


def with_children(path, then):
    """It starts one child in its own group and, on Linux, one that leaves the session."""
    return f"""
import os, subprocess, sys, time
sleep = [sys.executable, "-S", "-c", "import time; time.sleep(120)"]
pids = [subprocess.Popen(sleep, start_new_session=s).pid for s in (False, sys.platform == "linux")]
with open({str(path)!r}, "a") as file:
    print(os.getpid(), *pids, sys.argv[1], file=file)
{then}
"""


@pytest.mark.parametrize(("then", "limit"), [(EMPTY, 30), ("time.sleep(120)", 1.5)])
def test_no_child_outlives_its_case(tmp_path, then, limit):
    command = python_command("-c", with_children(tmp_path / "pids", then))
    with closing(Solver(command, time_limit=limit)) as solver:
        assert isinstance(solver.ask(path_of_three()), SolverAnswer) == (then == EMPTY)
        *pids, _ = (tmp_path / "pids").read_text().split()
        assert len(pids) == 3
        wait_until(lambda: not any(is_running(int(pid)) for pid in pids), 5)


@pytest.mark.parametrize(
    ("how", "jobs"),
    [(signal.SIGINT, 2), (signal.SIGTERM, 1), (signal.SIGKILL, 1), (signal.SIGKILL, 2)],
)
def test_no_child_or_file_outlives_the_audit(tmp_path, how, jobs):
    log, journal = tmp_path / "pids", tmp_path / "journal"
    command = python_command("-c", with_children(log, "time.sleep(120)"))
    words = [*VERIFY, "solver", "--command", command, f"--jobs={jobs}", "--json", "--time-limit=99"]
    with subprocess.Popen(
        [*words, "--journal", journal],
        stdout=subprocess.PIPE,
        cwd=tmp_path,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as audit:
        wait_until(lambda: log.exists() and log.read_text().count("\n") == jobs)
        audit.send_signal(how)
        output = audit.communicate()[0]
    for *pids, instance in map(str.split, log.read_text().splitlines()):
        wait_until(lambda pids=pids: not any(is_running(int(pid)) for pid in pids), 10)
        assert not (tmp_path / instance).parent.exists()
    assert journal.read_text().count("\n") == 1, "a solver that the audit ended did not crash"
    if how != signal.SIGKILL:
        assert (audit.returncode, json.loads(output)["status"]) == (3, "stopped")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("./no-such-solver {instance}", "No such file"),
        ("./plain {instance}", "executable"),
        (python_command("no_such_script.py"), "no_such_script.py"),
        (python_command("-c", "import no_such_module"), "no_such_module"),
        ("./plain < {instance}", "without a shell"),
        ("./plain '{instance}", "quotes"),
    ],
    ids=range(6),
)
def test_a_solver_that_cannot_start_is_one_usage_error(tmp_path, command, words):
    (tmp_path / "plain").write_text(f"#!{sys.executable}\n")
    done = verify("solver", "--command", command, "--jobs", 2, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert words in done.stderr
    assert not (tmp_path / "audit-failures").exists()
