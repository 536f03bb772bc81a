"""Audit speed on 12-element cases: python -m tests.benchmarks.audit [--quick]

An audit's time covers generating each case, calling the solver, proving the optimum and judging.
The peer's time covers only building and solving a plain PuLP and HiGHS model of the same cases.
"""

import argparse
import runpy
import shlex
import statistics
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from budgeted_verify import Domain, audit_solver
from budgeted_verify.generators import standard
from tests.benchmarks.runs import header, row
from tests.faulty_solvers import correct, greedy

ROOT = Path(__file__).parents[2]
# HiGHS refuses larger numbers.
DOMAIN = Domain(min_elements=12, max_elements=12, max_number=10**12)


def audit_seconds(count, solver=greedy, **options):
    """The heuristic claims no ratio, so nothing fails, but every optimum is still proved."""
    started = time.perf_counter()
    report = audit_solver(solver, DOMAIN, ratio=int(solver is correct), count=count, **options)
    assert report.passed and sum(report.ratios.counts) == count, report
    return time.perf_counter() - started


def peer_seconds(count):
    solve = runpy.run_path(str(ROOT / "examples/solvers/pulp_model.py"))["solve"]
    documents = [standard.case(DOMAIN, 0, index) for index in range(count)]
    started = time.perf_counter()
    for document in documents:
        solve(document)
    return time.perf_counter() - started


def judging(count):
    header(
        "Judging",
        f"{count:,} cases, one job",
        "ms a case",
        "times faster than PuLP + HiGHS (target 5)",
    )
    peer = peer_seconds(count)
    row("PuLP + HiGHS, optimum only", f"{1000 * peer / count:.2f}", "1")
    for name, options in [
        ("audit of a greedy function", {}),
        ("the same with isolate=False", {"isolate": False}),
        ("audit of an exact function, its own search included", {"solver": correct}),
    ]:
        seconds = statistics.median(audit_seconds(count, **options) for _ in range(3))
        row(name, f"{1000 * seconds / count:.2f}", f"{peer / seconds:.1f}")


def scaling(count):
    header("Two cores", f"{count:,} cases", "1 job, s", "2 jobs, s", "speed-up (target 1.7)")
    for name, isolate in [("default", True), ("isolate=False", False)]:
        runs = [[audit_seconds(count, jobs=j, isolate=isolate) for j in (1, 2)] for _ in range(3)]
        one, two = map(statistics.median, zip(*runs, strict=True))
        row(name, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}")


def commands(count):
    """The same Python solver in each row, so that only the way of calling it differs."""
    header("Calling", f"{count:,} cases", "s", "times the function (target 2 if persistent)")
    script = [sys.executable, "-S", str(ROOT / "tests/faulty_solvers.py"), "greedy"]
    base = None
    for name, solver, persistent in [
        ("a function", greedy, False),
        ("a command with --persistent", shlex.join(script), True),
        ("a command", shlex.join([*script, "{instance}"]), False),
    ]:
        runs = (audit_seconds(count, solver, persistent=persistent) for _ in range(3))
        seconds = statistics.median(runs)
        base = base or seconds
        row(name, f"{seconds:.2f}", f"{seconds / base:.1f}")


def peak_megabytes(count):
    """The sum of the peak resident memory of an audit's processes, in a new interpreter."""
    code = f"from tests.benchmarks.audit import audit_seconds; audit_seconds({count}, jobs=2)"
    peaks = {}
    with psutil.Popen([sys.executable, "-c", code], cwd=ROOT) as audit:
        while audit.poll() is None:
            with suppress(psutil.NoSuchProcess):
                for process in (audit, *audit.children(recursive=True)):
                    peaks[process.pid] = max(peaks.get(process.pid, 0), process.memory_info().rss)
            time.sleep(0.1)
    assert audit.returncode == 0
    return peaks[audit.pid] / 1e6, sum(peaks.values()) / 1e6


def memory(count):
    header("Memory", "cases, two jobs", "main process, MB", "all five processes, MB")
    for cases_run in (count // 10, count):
        row(f"{cases_run:,}", *(f"{size:.0f}" for size in peak_megabytes(cases_run)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a tenth of the cases")
    scale = 1 if parser.parse_args().quick else 10
    judging(200 * scale)
    commands(40 * scale)
    scaling(2000 * scale)
    memory(10_000 * scale)


if __name__ == "__main__":
    main()
