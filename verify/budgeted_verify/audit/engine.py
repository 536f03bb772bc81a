"""An audit: run the cases, then shrink and save one instance of each way of failing."""

import importlib.metadata
import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

from budgeted.model.exact import Number
from budgeted_verify import optima
from budgeted_verify.audit import corpus, failures
from budgeted_verify.audit.findings import AuditReport
from budgeted_verify.audit.judging import read_ratio
from budgeted_verify.audit.solvers import MAX_OUTPUT, TIME_LIMIT, Function, Solver, read_seconds
from budgeted_verify.audit.trials import Outcome, Trial
from budgeted_verify.campaign import Campaign
from budgeted_verify.documents import Document
from budgeted_verify.domain import Domain, require_whole
from budgeted_verify.generators import standard

COUNT = 400
TOTAL_SECONDS = 600.0
SHRINK_SECONDS = 60.0
MOST_TIMEOUTS = 3
OUT = "audit-failures"


def audit_solver(
    solver: Function | str,
    domain: Domain | str = "matching",
    *,
    ratio: Number = 1,
    count: int | None = None,
    seed: int = 0,
    out: corpus.FilePath | None = OUT,
    time_limit: float = TIME_LIMIT,
    max_output: int = MAX_OUTPUT,
    total_time: float | None = None,
    shrink_time: float = SHRINK_SECONDS,
    proof_time: float = optima.PROOF_SECONDS,
    jobs: int = 1,
    scheduler: str | None = None,
    journal: corpus.FilePath | None = None,
    isolate: bool = True,
) -> AuditReport:
    """Test a solver against proved optima. The options are those of `budgeted-verify solver`.

    A function gets the content of an instance file, with `int` and `Fraction` numbers, and
    returns ids or a mapping with "selected". It runs in a process of its own, so that a hang or
    a segmentation fault is a verdict; `isolate=False` runs it here. A string is a command.
    """
    runner = Solver(solver, time_limit, max_output, isolate)
    trial = Trial(runner, read_ratio(ratio), read_seconds(proof_time, "the proof time"))
    plan = generated(domain if isinstance(domain, Domain) else Domain(domain), seed, count)
    return run(trial, plan, Campaign(jobs, scheduler, journal), out, total_time, shrink_time)


@dataclass(frozen=True)
class Plan:
    """The cases of an audit. Without a domain they are a user's files."""

    source: Callable[[int], Document]
    count: int
    settings: dict[str, Any]
    domain: Domain | None = None
    total_time: float = math.inf


def generated(domain: Domain, seed: int, count: int | None) -> Plan:
    """Someone who chose no count did not ask for a long run, so theirs has a time limit."""
    require_whole(COUNT if count is None else count, "count", 1)
    limits = domain.settings()
    source, seconds = partial(cases.case, domain, seed), math.inf if count else TOTAL_SECONDS
    return Plan(source, count or COUNT, {"seed": seed, **limits}, domain, seconds)


def given(documents: Sequence[Document]) -> Plan:
    digests = corpus.digest({"elements": documents, "budget": None, "constraint": None})
    return Plan(documents.__getitem__, len(documents), {"files": digests})


def run(
    trial: Trial,
    plan: Plan,
    campaign: Campaign,
    out: corpus.FilePath | None,
    total_time: float | None = None,
    shrink_time: float = SHRINK_SECONDS,
    tick: Callable[[], None] = lambda: None,
) -> AuditReport:
    """After Ctrl-C the report holds what was found so far, and every failure is still saved."""
    seconds = plan.total_time if total_time is None else read_seconds(total_time, "the total time")
    if shrink_time != 0:
        read_seconds(shrink_time, "the shrink time")
    if out is not None:
        corpus.require_folder(out)
    version = importlib.metadata.version("budgeted")
    settings = {**trial.settings(), **plan.settings, "budgeted_version": version}
    report, groups = AuditReport(trial.solver.name, settings, plan.count), failures.Groups()
    smallest: dict[tuple[str, str], failures.Smallest] = {}
    results = campaign.run(partial(trial.numbered, plan.source), plan.count, settings)
    with closing(trial.solver):
        try:
            with closing(results):
                _tally(results, report, groups, seconds, tick)
            for key, group in groups.items() if shrink_time else ():
                starts = [(witness, plan.source(witness.case)) for witness in group.witnesses]
                smallest[key] = failures.Smallest(*starts[0])
                smallest[key].improve(trial, starts, plan.domain, shrink_time)
        except KeyboardInterrupt:
            report.notes.append("The run was interrupted.")
    for key, group in groups.items():
        first = group.witnesses[0]
        found = smallest.get(key) or failures.Smallest(first, plan.source(first.case))
        report.failures.append(failures.save(trial, found, group.count, out))
    return report


def _tally(
    results: Iterator[Any],
    report: AuditReport,
    groups: failures.Groups,
    seconds: float,
    tick: Callable[[], None],
) -> None:
    deadline = time.monotonic() + seconds
    for index, result in enumerate(results):
        outcome = Outcome(*result)
        if outcome.failed:
            groups.add(failures.Witness(index, outcome))
        report.add(outcome)
        tick()
        if index + 1 == report.planned:
            return
        timeouts = report.verdicts["timeout"]
        if timeouts >= MOST_TIMEOUTS and timeouts * 1000 > index:  # rare ones end no long campaign
            remedy = "raise the time limit, or allow fewer elements"
            report.notes.append(f"The run ended after {timeouts} timeouts; {remedy}.")
            return
        if time.monotonic() > deadline:
            remedy = "raise the total time, or use more jobs"
            report.notes.append(f"The run ended after {seconds:g} s; {remedy}.")
            return
