"""What the tests of audits and campaigns share."""

import shlex
import subprocess
import sys
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).parent.parent
VERIFY = [sys.executable, "-c", "from budgeted_verify.cli import main; main()"]


def verify(*arguments, **options):
    """Run `budgeted-verify` as a user would. No run may end in a traceback."""
    words = [*VERIFY, *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, text=True, timeout=300, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def python_command(*words):
    return shlex.join([sys.executable, "-S", *map(str, words), "{instance}"])


def faulty(name):
    return python_command(ROOT / "tests" / "faulty_solvers.py", name)


def matching(budget, *edges):
    """Each edge is its id, whose two letters are its ends, then its profit and its cost."""
    return {
        "format": "budgeted-instance",
        "version": 1,
        "budget": budget,
        "elements": [{"id": id_, "profit": p, "cost": c} for id_, p, c in edges],
        "constraint": {"type": "matching", "edges": {id_: list(id_) for id_, _, _ in edges}},
    }


def path_of_three():
    """The optimum is 7, from the outer edges. The middle edge alone gives 5."""
    return matching(6, ("ab", 3, 2), ("bc", 5, 3), ("cd", 4, 4), ("ef", 1, 5), ("gg", 9, 0))


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
