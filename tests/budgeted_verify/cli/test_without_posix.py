"""As on Windows: what needs no POSIX works, and the rest says what it needs."""

import subprocess
import sys

import pytest

from tests.audit_support import ROOT

HIDDEN = """
import os, select, signal, sys
for module in "fcntl resource pwd grp termios tty pty posix_ipc psutil".split():
    sys.modules[module] = None
for owner, names in [
    (os, "fork killpg setsid getpgid getuid geteuid WNOHANG register_at_fork sched_getaffinity"),
    (signal, "SIGKILL SIGALRM SIGHUP SIGPIPE SIGCHLD setitimer alarm pthread_sigmask ITIMER_REAL"),
]:
    if owner is os:  # this module reads some of the names when it is imported
        import subprocess
    for name in names.split():
        delattr(owner, name)
"""
COMMAND = "from budgeted_verify.cli import main; main()"
CORPUS = ROOT / "tests/budgeted_verify/version-1/corpus"
CASE = CORPUS / "path-c71237e4bf41"


def run(folder, code, *words):
    words = [sys.executable, "-c", HIDDEN + code, *map(str, words)]
    done = subprocess.run(words, capture_output=True, text=True, cwd=folder, timeout=300)
    assert "Traceback" not in done.stderr, done.stderr
    return done


@pytest.mark.parametrize(
    ("words", "code", "text"),
    [
        (["--help"], 0, "corpus"),
        (["certificate", CASE / "instance.json", CASE / "certificate.json"], 0, "7"),
        (["answer", CASE / "instance.json", CASE / "expected.json"], 0, "pass"),
        (["corpus", "check", CORPUS], 0, "2 of 2"),
        (["corpus", "build", "new", "--count=2"], 0, "added 2"),
        (["paper", "--claim=milp", "--claim=shifts", "--count=2", "--journal=j"], 0, "shifts"),
        (["corpus", "check", CORPUS, "--jobs=2"], 2, "needs a POSIX system"),
        (["solver", "--command=true"], 2, "needs a POSIX system"),
    ],
    ids=lambda value: " ".join(map(str, value[:1])) if isinstance(value, list) else "",
)
def test_commands(tmp_path, words, code, text):
    done = run(tmp_path, COMMAND, *words)
    assert done.returncode == code, done.stdout + done.stderr
    assert text in done.stdout + done.stderr


def test_a_function_can_be_audited_in_this_process(tmp_path):
    code = "from budgeted_verify import audit_solver\n"
    code += "print(audit_solver(lambda _: [], ratio=0, count=9, isolate=False))"
    assert "passed 9 cases" in run(tmp_path, code).stdout
