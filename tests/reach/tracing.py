"""The cases of a default `paper`, run under coverage.py."""

import multiprocessing
import time
from pathlib import Path

import coverage

SOURCE = Path(__file__).parents[2] / "reference" / "budgeted"
SCHEME_AND_ORACLES = (
    "scheme/**/*.py",
    "lagrangian/*.py",
    "constraints/heaviest/*.py",
    "milp/formulations.py",
    "milp/weighted_rows.py",
    "milp/highs.py",
    "milp/method.py",
)
BENEATH_THEM = (
    "constraints/*.py",
    "constraints/polytopes/*.py",
    "relaxation/*.py",
    "model/incumbent.py",
    "model/problem.py",
    "model/reduction.py",
)
OLD_PATHS = ("scheme/released.py", "scheme/first_fit.py", "scheme/shortcuts.py")
JUDGE = "certified"
"""The context of what the certified method runs when a claim asks it for an optimum."""


def files(patterns):
    found = {path for pattern in patterns for path in SOURCE.glob(pattern)}
    return sorted(found - {SOURCE / name for name in OLD_PATHS})


def trace(folder, jobs, by_case=False):
    """Returns the coverage, and for each case its claim, number, CPU seconds and optima.

    With `by_case`, each case is a context of its own, named by its step.
    """
    shares = [(str(folder), job, jobs, by_case) for job in range(jobs)]
    with multiprocessing.get_context("spawn").Pool(jobs) as pool:
        cases = dict(item for share in pool.starmap(_trace_share, shares) for item in share)
    measured = coverage.Coverage(Path(folder) / "all", branch=True, config_file=False)
    measured.combine([str(Path(folder) / f"share{job}") for job in range(jobs)])
    return measured, cases


def _trace_share(folder, job, jobs, by_case):
    include = list(map(str, files(SCHEME_AND_ORACLES + BENEATH_THEM)))
    data = Path(folder) / f"share{job}"
    measured = coverage.Coverage(data, branch=True, include=include, config_file=False)
    measured.set_option("run:core", "ctrace")  # the other cores have no contexts
    measured.start()
    from budgeted_verify.checking.many_cases import CaseSchedule
    from budgeted_verify.harness.replacing import replaced

    def as_judge(real, *arguments, **options):
        measured.switch_context(JUDGE)
        try:
            return real(*arguments, **options)
        finally:
            measured.switch_context(context)

    schedule, cases = CaseSchedule(), []
    with replaced("search.method:run_certified", as_judge):
        for step, (claim, number) in enumerate(schedule.steps):
            if (step + number) % jobs == job:
                measured.switch_context(context := str(step) if by_case else "claims")
                start, case = time.process_time(), schedule.case(claim, number)
                found = schedule.runner(claim).attempt(case)
                if found.outcome not in ("passed", "not exercised"):
                    raise AssertionError(f"{claim}, case {number}: {found.verdict.message}")
                cases.append((step, (claim, number, time.process_time() - start, case.optima)))
    measured.stop()
    measured.save()
    return cases
