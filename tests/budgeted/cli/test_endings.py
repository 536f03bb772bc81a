"""However a run ends, and whichever output fails, the answer is not lost."""

import json
import os
import pty
import random
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.reading import COMMAND, EXAMPLES, run, saved

PROJECTS = [EXAMPLES / "projects.csv", "--budget", 100]
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


def endless(folder, size=60):
    """Even costs under an odd budget, with profit = cost: the bound is all but never met."""
    costs = [2 * random.Random(i).randrange(10**30) for i in range(size)]
    path = saved(folder, "profit,cost\n" + "".join(f"{cost},{cost}\n" for cost in costs))
    return ["solve", path, "--knapsack", "--budget", sum(costs) // 2 | 1, "--time-limit", 100]


def started(command, ctrl_c=signal.SIG_DFL, **more):
    more = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **more}
    return subprocess.Popen(
        list(map(str, command)), preexec_fn=lambda: signal.signal(signal.SIGINT, ctrl_c), **more
    )


@pytest.mark.parametrize("ctrl_c", [signal.SIG_DFL, signal.SIG_IGN], ids=["usual", "background"])
def test_sigterm_gives_the_best_so_far_however_often_it_comes(tmp_path, ctrl_c):
    screen, terminal = pty.openpty()
    files = ["--json", "--certificate", tmp_path / "proof.json"]
    with started([*COMMAND, *endless(tmp_path), *files], ctrl_c, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"gap" not in shown:
            shown += os.read(screen, 1000)
        for _ in range(3):
            process.terminate()
            time.sleep(0.002)
        result = json.loads(process.stdout.read())
    os.close(screen)
    assert (process.returncode, result["status"]) == (3, "stopped") and result["profit"] > 0
    assert json.loads((tmp_path / "proof.json").read_text())["selected"] == result["selected"]


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
@pytest.mark.parametrize("package", ["budgeted", "budgeted_verify"])
@pytest.mark.parametrize("module", ["click", "budgeted.model.instance"])
def test_a_signal_while_loading_gives_no_traceback(name, package, module):
    script = f"""
import signal, sys
sys.addaudithook(lambda event, more: event == "import" and more[0] == "{module}"
                 and signal.raise_signal(signal.{name}))
from {package}.cli import main
main()
"""
    command = {"budgeted": "solve", "budgeted_verify": "answer"}[package]
    with started([sys.executable, "-c", script, command, "--help"]) as process:
        assert process.communicate() == (b"", b"stopped\n")
    assert process.returncode == 3


def test_sigterm_while_reading_stops_quietly(tmp_path):
    os.mkfifo(pipe := tmp_path / "rows.csv")
    with started([*COMMAND, "solve", pipe]) as process, pipe.open("w"):
        process.terminate()
        assert process.communicate() == (b"", b"stopped\n")
    assert process.returncode == 3


def test_a_killed_milp_worker_leaves_the_best_so_far(tmp_path):
    with started([*COMMAND, *endless(tmp_path, 2500), "--method", "milp", "--json"]) as process:
        while not (workers := psutil.Process(process.pid).children()):
            assert process.poll() is None
            time.sleep(0.01)
        workers[0].kill()
        answer, messages = process.communicate()
    assert process.returncode == 3 and json.loads(answer)["profit"] > 0
    assert messages.startswith(b"warning: ") and b"killed by signal 9" in messages
    assert len(messages.splitlines()) == 1


@needs_full_device
def test_each_failed_output_is_reported_and_the_rest_is_written(tmp_path):
    table = saved(tmp_path, "id,profit\n" + "".join(f"row{i},1\n" for i in range(30)))
    for name in ("rows.csv", "plot.svg"):
        (tmp_path / name).symlink_to("/dev/full")
    files = "--output rows.csv --plot plot.svg --certificate proof.json"
    done = run("solve", table, "--knapsack", *files.split(), cwd=tmp_path)
    assert done.returncode == 2 and "row29" in done.stdout
    assert [line.split(":")[1] for line in done.stderr.splitlines()] == [
        " cannot write rows.csv",
        " cannot write plot.svg",
    ]
    assert len(json.loads((tmp_path / "proof.json").read_text())["selected"]) == 30


@needs_full_device
def test_files_are_written_though_standard_output_is_full(tmp_path):
    files = ["--output", "-", "--certificate", tmp_path / "proof.json"]
    with (
        open("/dev/full", "w") as full,
        started([*COMMAND, "solve", *PROJECTS, *files], stdout=full) as process,
    ):
        assert process.stderr.read() == b"error: No space left on device\n"
    assert process.returncode == 2 and (tmp_path / "proof.json").exists()


def test_printed_rows_are_utf_8_and_cannot_act_on_a_terminal(tmp_path):
    label = "Łódź \x1b[2J\x9b1m"
    flags = ["solve", saved(tmp_path, f"id,profit\n{label},1\n"), "--knapsack", "--output", "-"]
    piped = run(*flags, text=False, env={**os.environ, "PYTHONIOENCODING": "cp1252"})
    assert piped.stdout == f"id,profit\r\n{label},1\r\n".encode()
    screen, terminal = pty.openpty()
    run(*flags, capture_output=False, stdout=terminal, stderr=subprocess.DEVNULL)
    shown = os.read(screen, 1000).decode()
    os.close(screen), os.close(terminal)
    assert r"Łódź \x1b[2J\x9b1m,1" in shown


def test_the_command_needs_nothing_of_posix(tmp_path):
    script = """
import os, signal, subprocess, sys, tempfile
sys.modules.update(dict.fromkeys(["fcntl", "resource", "termios", "pty", "pwd", "grp"]))
for name in ("fork", "register_at_fork", "killpg", "setsid", "getpgid", "fchmod", "mkfifo"):
    import logging, random, threading, concurrent.futures.thread  # these ask the platform first
    delattr(os, name)
for name in ("SIGKILL", "SIGALRM", "SIGHUP", "SIGPIPE", "setitimer", "alarm", "pthread_sigmask"):
    delattr(signal, name)
from budgeted.cli import main
main()
"""
    files = "--output rows.csv --certificate proof.json --plot plot.svg"
    command = [sys.executable, "-c", script, "solve", *PROJECTS, *files.split()]
    with started(command, cwd=tmp_path) as process:
        answer, messages = process.communicate()
    assert (process.returncode, messages) == (0, b"") and b"Optimal" in answer
