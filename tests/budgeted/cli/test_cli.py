"""The `budgeted` command, as a user's shell sees it."""

import gzip
import json
import os
import pty
import random
import signal
import subprocess
import sys

import pytest

from budgeted_verify import checker
from tests.reading import COMMAND, EXAMPLES, run, saved, solved

PROJECTS = [EXAMPLES / "projects.csv", "--budget", 100]
REVIEWS = [EXAMPLES / "reviews.csv", "--budget", "9.5", "--profit", "score", "--cost", "hours"]
SIDES = ["--u", "reviewer", "--v", "paper", "--bipartite"]


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["convert", *PROJECTS]])
def test_starting_imports_no_solver(arguments):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *map(str, arguments)]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    modules = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "budgeted.formats.reading" in modules
    heavy = {"numpy", "scipy", "networkx", "rustworkx", "highspy", "pulp", "openpyxl", "rich"}
    heavy |= {f"budgeted.{name}" for name in ("search", "milp", "scheme", "lagrangian")}
    assert not modules & heavy


@pytest.mark.parametrize(
    ("flags", "method", "least"),
    [
        ("", "certified", 142),
        ("--epsilon 0.01", "eptas", 131),
        ("--method eptas --gap 0.5 --literal", "eptas", 71),
        ("--method ptas --gap 0.05", "ptas", 135),
        ("--method lagrangian", "lagrangian", 82),
        ("--method milp --time-limit 100", "milp", 142),
        ("--method fpt --gap 0.1 --max-size 4", "fpt", 128),
    ],
)
def test_each_method(flags, method, least):
    result = solved(*PROJECTS, *flags.split())
    assert result["method"] == method
    assert least <= result["profit"] <= 142 <= result["upper_bound"]


def test_a_limit_exits_with_3_and_still_answers():
    done = run("solve", *PROJECTS, "--time-limit", 0)
    assert (done.returncode, done.stderr) == (3, "")
    assert "Stopped early" in done.stdout


def test_gzip_on_standard_input():
    data = gzip.compress(PROJECTS[0].read_bytes())
    assert solved("-", "--budget", 100, input=data, text=False)["profit"] == 142


@pytest.mark.parametrize(
    "flags",
    [
        [*SIDES, "--capacities", EXAMPLES / "loads.csv", "--capacity-of", "paper=2"],
        [*SIDES, "--no-cycles", "--at-most-per", "topic=2", "--at-most", 3],
    ],
)
def test_a_certificate_fits_the_converted_file(tmp_path, flags):
    proof, instance, copy = (tmp_path / f"{name}.json" for name in ("proof", "instance", "copy"))
    result = solved(*REVIEWS, *flags, "--certificate", proof, "--output", copy)
    assert json.loads(copy.read_text()) == result
    assert run("convert", *REVIEWS, *flags, instance).returncode == 0
    checked = subprocess.run(
        [sys.executable, checker.__file__, instance, proof], capture_output=True
    )
    assert checked.returncode == 0, checked.stderr
    assert solved(instance) == result


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve in.csv", "--budget"),
        ("solve in.csv --budget -1", "budget of 0 or more"),
        ("solve in.csv --budget 1,000", '"1,000"'),
        ("solve none.csv --budget 1", "cannot read none.csv"),
        ("solve . --budget 1", "cannot read ."),
        ("solve in.csv --budget 1 --gap 2", "--gap is 2"),
        ("solve in.csv --budget 1 --at-most-per u", "COLUMN=K"),
        ("solve in.csv --budget 1 --output in.csv", "also an input"),
        ("solve in.csv --budget 1 --certificate ./in.csv", "also an input"),
        ("solve in.csv --budget 1 --output a.json --certificate a.json", "another output"),
        ("solve in.csv --budget 1 --output no/a.csv", "folder does not exist"),
        ("solve in.csv --budget 1 --output a.xlsx", "end the name in .csv"),
        ("solve in.csv --budget 1 --plot a.png", ".svg"),
        ("solve in.csv --budget 1 --epsilon 0.1 --certificate a.json", "only the certified"),
        ("solve in.csv --budget 1 --output - --json", "both print"),
        ("convert in.csv in.csv --budget 1 --to json", "also an input"),
        ("convert in.csv out.txt --budget 1", "--to"),
    ],
)
def test_bad_usage_exits_with_2_and_changes_nothing(tmp_path, arguments, message):
    path = saved(tmp_path, PROJECTS[0].read_bytes(), "in.csv")
    done = run(*arguments.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == PROJECTS[0].read_bytes()


def test_a_certificate_replaces_no_file_of_another_kind(tmp_path):
    for name in ("projects.csv", "instance.json"):
        mine = saved(tmp_path, (EXAMPLES / name).read_bytes(), name)
        done = run("solve", *PROJECTS, "--certificate", mine)
        assert done.returncode == 2 and mine.read_bytes() == (EXAMPLES / name).read_bytes()
    for _ in range(2):
        assert run("solve", *PROJECTS, "--certificate", tmp_path / "proof").returncode == 0


def test_an_input_on_standard_input_is_not_overwritten(tmp_path):
    path = saved(tmp_path, PROJECTS[0].read_bytes())
    with path.open() as stream:
        done = run("solve", "-", "--budget", 100, "--output", path, stdin=stream)
    assert "also an input" in done.stderr
    assert path.read_bytes() == PROJECTS[0].read_bytes()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_does_not_lose_the_answer():
    done = run("solve", *PROJECTS, "--json", "--certificate", "/dev/full")
    assert done.returncode == 2
    assert json.loads(done.stdout)["profit"] == 142
    with open("/dev/full", "w") as full:
        done = run("convert", *PROJECTS, capture_output=False, stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (2, "error: No space left on device\n")


def test_a_reader_that_leaves_stops_the_command_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = run("solve", *PROJECTS, capture_output=False, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (3, "")


def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_answer(tmp_path):
    # Even costs under an odd budget, with profit = cost: the bound is all but impossible to meet.
    costs = [2 * random.Random(i).randrange(10**30) for i in range(60)]
    path = saved(tmp_path, "profit,cost\n" + "".join(f"{cost},{cost}\n" for cost in costs))
    arguments = ["solve", path, "--knapsack", "--budget", sum(costs) // 2 | 1, "--time-limit", 60]
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [*COMMAND, *map(str, arguments), "--json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"gap" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.stdout.read())
    os.close(screen)
    assert b"profit" in shown and b"bound" in shown
    assert (process.returncode, result["status"]) == (3, "stopped")
    assert 0 < result["profit"] < result["upper_bound"]
