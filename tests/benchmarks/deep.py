"""What the deep suite catches and costs: python -m tests.benchmarks.deep [--quick]

Times are CPU seconds of the whole audit, the solver included. The C and C++ examples are built
here, and one whose library is absent is left out.
"""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import psutil

from tests.audit_support import ROOT, VERIFY
from tests.benchmarks.runs import header, row

SOLVERS = ROOT / "examples" / "solvers"
GRAPHS = "--input dimacs --no-budget --max-sum 1e18"
BOOST = f"{GRAPHS} --answer pairs --simple --positive"
STRIDE = 50
"""The search for a first failure extends its journal by this many cases at a time."""


def python(name):
    return shlex.join([sys.executable, str(SOLVERS / name)])


def built(name, folder, *libraries):
    compiler, program = "cc" if name.endswith(".c") else "g++", folder / Path(name).stem
    with suppress(OSError, subprocess.CalledProcessError):
        words = [compiler, "-O2", "-o", program, SOLVERS / name, *libraries]
        subprocess.run(words, check=True, capture_output=True)
        return str(program)
    return None


def audit(command, options, folder):
    """The report, the CPU seconds, and the sum of the processes' peak megabytes at any one time."""
    words = [*VERIFY, "solver", "--command", command, *options.split(), "--deep", "--json"]
    seconds, peak = {}, 0
    with tempfile.TemporaryFile() as output:
        process = psutil.Popen([*words, "--shrink-time", "0"], stdout=output, cwd=folder)
        before = os.times()
        while True:
            with suppress(psutil.TimeoutExpired):
                process.wait(0.1)
                break
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
                seconds.update((member.pid, sum(member.cpu_times()[:2])) for member in family)
        reaped = sum(os.times()[2:4]) - sum(before[2:4])
        output.seek(0)
        return json.load(output), max(reaped, sum(seconds.values())), peak / 1e6


def first_failure(command, options, folder, most_seconds):
    """The first failure's verdict and case, if one comes in time, and the CPU seconds spent."""
    journal, spent, count = Path(tempfile.mkdtemp(dir=folder)) / "journal.jsonl", 0.0, 0
    while spent < most_seconds:
        count += STRIDE
        report, seconds, _ = audit(
            command, f"{options} --count {count} --journal {journal}", folder
        )
        spent += seconds
        if report["failures"]:
            first = min(report["failures"], key=lambda failure: failure["case"])
            return first["verdict"], first["case"], spent
    return "missed", count, spent


def catching_boost(folder, seeds):
    if program := built("boost_matching.cpp", folder):
        header("Boost's maximum_weighted_matching", "seed", "verdict", "case", "s (target 120)")
        for seed in range(seeds):
            verdict, case, seconds = first_failure(program, f"{BOOST} --seed {seed}", folder, 120)
            row(seed, verdict, case, f"{seconds:.0f}")


def sound_solvers(folder, count):
    matrix = "--input matrix --answer pairs --minimize --integers --max-sum 9e15"
    pairs = "--input dimacs --answer pairs --simple"
    solvers = {
        "LEMON": (built("lemon_matching.cpp", folder, "-llemon"), f"{GRAPHS} --answer indices"),
        "rustworkx": (python("rustworkx_matching.py"), f"{pairs} --persistent"),
        "networkx": (python("networkx_matching.py"), "--no-budget --integers --persistent"),
        "SciPy": (python("scipy_assignment.py"), f"{matrix} --persistent"),
        "knapsack.c": (built("knapsack.c", folder), "--input knapsack --answer value --textbook"),
    }
    header("Sound solvers", "solver", "verdicts", "s (target 300)", "MB (target 1,000)")
    for name, (command, options) in solvers.items():
        if command:
            report, seconds, megabytes = audit(command, f"{options} {count}", folder)
            row(name, report["verdicts"], f"{seconds:.0f}", f"{megabytes:.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="two seeds, and a tenth of the cases")
    quick = parser.parse_args().quick
    with tempfile.TemporaryDirectory() as folder:
        catching_boost(Path(folder), 2 if quick else 10)
        sound_solvers(Path(folder), "--count 300" * quick)


if __name__ == "__main__":
    main()
