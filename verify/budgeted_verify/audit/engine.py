"""An audit: run the cases, then confirm, shrink and save one instance of each way of failing."""

import importlib.metadata
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any

from budgeted_verify.audit import corpus, failures
from budgeted_verify.audit.calling.conventions import read_seconds
from budgeted_verify.audit.features import features_of
from budgeted_verify.audit.findings import AuditFindings
from budgeted_verify.audit.grouping import Groups
from budgeted_verify.audit.suites import Ceilings, Suite
from budgeted_verify.audit.trials import Ruling, Trial
from budgeted_verify.campaign import Campaign

if TYPE_CHECKING:
    from budgeted_verify.generators.deep import Outline

SHRINK_SECONDS = 60.0
MOST_TIMEOUTS = 3
OUT = "audit-failures"
_LEFT_OUT = "left-out"


def run(
    trial: Trial,
    suite: Suite,
    campaign: Campaign,
    out: corpus.FilePath | None,
    total_time: float | None = None,
    shrink_time: float = SHRINK_SECONDS,
    tick: Callable[[], None] = lambda: None,
) -> AuditFindings:
    """After Ctrl-C the findings hold what was found so far, and every failure is still saved."""
    seconds = suite.total_time if total_time is None else read_seconds(total_time, "the total time")
    if shrink_time != 0:
        read_seconds(shrink_time, "the shrink time")
    if out is not None:
        corpus.require_folder(out)
    trial.solver.allows_for_size = suite.outline is not None and trial.solver.has_default_limit
    version = importlib.metadata.version("budgeted")
    settings = {**trial.settings(), **suite.settings, "budgeted_version": version}
    findings = AuditFindings(trial.solver.name, settings, suite.count)
    groups, ceilings = Groups(), Ceilings()
    results = campaign.run(partial(_case, trial, suite, ceilings), suite.count, settings)
    with closing(trial.solver):
        try:
            with closing(results):
                _tally(_rulings(results, suite, ceilings), suite, findings, groups, seconds, tick)
        except KeyboardInterrupt:
            findings.interrupt()
        failures.add_to(findings, trial, suite, groups, out, shrink_time)
    return findings


def _case(trial: Trial, suite: Suite, ceilings: Ceilings, index: int) -> Sequence[Any]:
    kind = suite.outline(index) if suite.outline else None
    if kind and ceilings.bar(index, kind):
        return Ruling(_LEFT_OUT, kind.size)
    ruling = trial.numbered(suite.source(index), index)
    if kind and ruling.verdict == "timeout":
        ceilings.excuse(index, kind)
    return ruling


def _rulings(
    results: Iterator[Any], suite: Suite, ceilings: Ceilings
) -> Iterator[tuple[Ruling, "Outline | None"]]:
    """Each case's ruling and kind, under the same ceilings as if one worker had run them all."""
    for index, result in enumerate(results):
        ruling = Ruling(*result)
        if suite.outline is None:
            yield ruling, None
            continue
        kind = suite.outline(index)
        if ceilings.bar(index, kind):
            ruling = Ruling(_LEFT_OUT, kind.size)
        elif ruling.verdict == "timeout" and ceilings.excuse(index, kind):
            ruling = ruling._replace(verdict="too-slow")
        yield ruling, kind


def _tally(
    rulings: Iterator[tuple[Ruling, "Outline | None"]],
    suite: Suite,
    findings: AuditFindings,
    groups: Groups,
    seconds: float,
    tick: Callable[[], None],
) -> None:
    deadline = time.monotonic() + seconds
    for index, (ruling, kind) in enumerate(rulings):
        if ruling.verdict == _LEFT_OUT:
            findings.leave_out()
        else:
            if ruling.features is None:
                ruling = ruling._replace(features=features_of(suite.source(index)))
            groups.add(index, ruling)
            findings.add(ruling, kind)
        tick()
        if index + 1 == suite.count:
            return
        timeouts = findings.verdicts["timeout"]
        if timeouts >= MOST_TIMEOUTS and timeouts * 1000 > index:  # rare ones end no long campaign
            remedy = "raise the time limit, or allow fewer elements"
            findings.notes.append(f"The run ended after {timeouts} timeouts; {remedy}.")
            return
        if time.monotonic() > deadline:
            remedy = "raise the total time, or use more jobs"
            findings.notes.append(f"The run ended after {seconds:g} s; {remedy}.")
            return
