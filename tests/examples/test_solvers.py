"""The command in each example's header works. An example whose library is absent is skipped."""

import importlib.util
import json
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from budgeted_verify import Domain, audit_solver
from tests.audit_support import ROOT, VERIFY, verify

SOLVERS = ROOT / "examples" / "solvers"
NEEDS = {
    "networkx_matching.py": "networkx",
    "rustworkx_matching.py": "rustworkx",
    "scipy_assignment.py": "scipy",
    "ortools_knapsack.py": "ortools",
    "pypi_knapsacks.py": "mknapsack",
    "pypi_assignments.py": "lap",
    "boost_matching.cpp": "boost/graph/maximum_weighted_matching.hpp",
    "lemon_matching.cpp": "lemon/matching.h",
    "knapsack.c": "stdio.h",
}
SOUND = ["networkx_matching.py", "rustworkx_matching.py", "scipy_assignment.py"]
SOUND += ["lemon_matching.cpp", "knapsack.c"]


def header_command(name, start):
    """The words of the header's command that starts so. It may continue on lines of options."""
    text = re.sub(r"\s*\\?\n(?://)? +(?=--)", " ", (SOLVERS / name).read_text())
    return shlex.split(re.search(rf"(?:{start}) .*", text)[0])


def prepared(name, folder):
    """The arguments of the header's audit, to be run in this folder."""
    shutil.copy(SOLVERS / name, folder)
    if name.endswith(".py"):
        if importlib.util.find_spec(NEEDS[name]) is None:
            pytest.skip(f"{NEEDS[name]} is not installed")
    else:
        build = header_command(name, r"g\+\+|cc")
        probe = [build[0], "-x", "c++" if name.endswith("pp") else "c", "-E", "-"]
        source = f"#if !__has_include(<{NEEDS[name]}>)\n#error\n#endif\n".encode()
        if not shutil.which(build[0]) or run(probe, input=source).returncode:
            pytest.skip(f"{build[0]} or {NEEDS[name]} is not installed")
        run([word.replace("-O2", "-O1") for word in build], cwd=folder, check=True)
    words = header_command(name, "budgeted-verify")[1:]
    return [re.sub("^python", lambda _: shlex.quote(sys.executable), word) for word in words]


def run(words, **options):
    return subprocess.run(words, capture_output=True, **options)


def audit(arguments, folder, *more):
    return json.loads(verify(*arguments, "--json", "--shrink-time", 0, *more, cwd=folder).stdout)


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_solver_raises_no_alarm(name, tmp_path):
    options = "--deep", "--count", 100, "--max-elements", 100, "--time-limit", 120
    report = audit(prepared(name, tmp_path), tmp_path, *options)
    assert (report["status"], report["verdicts"]) == ("passed", {"pass": 100})


@pytest.mark.parametrize(
    "name", ["ortools_knapsack.py", "pypi_knapsacks.py", "pypi_assignments.py"]
)
def test_the_other_adapters_are_understood(name, tmp_path):
    report = audit(prepared(name, tmp_path), tmp_path, "--count", 40, "--time-limit", 120)
    assert report["verdicts"]["pass"] >= 25 and "malformed" not in report["verdicts"]


def test_the_deep_suite_catches_boost_and_the_standard_one_does_not(tmp_path):
    arguments = prepared("boost_matching.cpp", tmp_path)
    source = b"#include <boost/version.hpp>\nBOOST_VERSION\n"
    if run(["g++", "-x", "c++", "-E", "-P", "-"], input=source).stdout.split()[-1] != b"107400":
        pytest.skip("only Boost 1.74 is known here to be faulty")
    standard = [word for word in arguments if word != "--deep"]
    assert audit(standard, tmp_path, "--count", 100)["status"] == "passed"
    report = audit(arguments, tmp_path, "--count", 400, "--max-elements", 600, "--time-limit", 3)
    assert {"crash", "below-ratio"} & report["verdicts"].keys()


@pytest.mark.parametrize(
    "command", ["glpsol --lp {instance} -o {answer}", "cbc {instance} solve solu {answer}"]
)
def test_a_milp_solver_needs_no_adapter(command):
    if not shutil.which(command.split()[0]):
        pytest.skip(f"{command.split()[0]} is not installed")
    domain = Domain("knapsack", max_number=100, textbook=True)
    report = audit_solver(command, domain, input="lp", count=20, out=None, time_limit=120)
    assert report.verdicts == {"pass": 20}


def test_the_workflow_runs_its_commands(tmp_path):
    """Its steps after the installation, with fewer cases."""
    text = (ROOT / "examples" / "audit-workflow.yml").read_text()
    settings = re.findall(r"(?m)^  (SOLVER|CALLING|DOMAIN): (.*)", text)
    steps = re.findall(r"(?m)run: \|\n((?: {10}.*\n)+)", text)
    prepared("knapsack.c", tmp_path)
    verify(
        "corpus",
        "build",
        "corpus",
        "--problem",
        "knapsack",
        "--textbook",
        "--count",
        3,
        cwd=tmp_path,
    )
    script = [f"{name}={shlex.quote(value)}" for name, value in [*settings, ("SEED", "0")]]
    script += [f'budgeted-verify() {{ {shlex.join(VERIFY)} "$@"; }}', *steps]
    script[-1] = script[-1].replace("--jobs 2", "--count 10")
    run(["bash", "-ec", "\n".join(script)], cwd=tmp_path, check=True)
    assert all(
        "<testsuite" in (tmp_path / name).read_text() for name in ("replay.xml", "audit.xml")
    )


def test_the_workflow_passes_actionlint():
    if not shutil.which("actionlint"):
        pytest.skip("actionlint is not installed")
    done = run(["actionlint", ROOT / "examples" / "audit-workflow.yml"], text=True)
    assert done.returncode == 0, done.stdout
