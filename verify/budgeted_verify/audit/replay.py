"""Replaying a solver on a corpus, and comparing each case with a saved baseline."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from budgeted.model.exact import to_json
from budgeted_verify.audit.baselines import HONEST, NO_BASELINE, Baseline, Score
from budgeted_verify.audit.corpus import INSTANCE, SavedCase
from budgeted_verify.audit.findings import AuditFindings, Check, Failure
from budgeted_verify.audit.replay_lines import replay_line
from budgeted_verify.audit.trials import Ruling, Trial
from budgeted_verify.campaign import Campaign


def replay(
    trial: Trial,
    cases: Sequence[SavedCase],
    campaign: Campaign,
    baseline: Baseline = NO_BASELINE,
    *,
    accept_all: bool = False,
    tick: Callable[[], None] = lambda: None,
) -> tuple[AuditFindings, dict[str, Score]]:
    """A case in the baseline fails if it got worse, and any other if its verdict is a fault.

    With `accept_all` each case is its own baseline. Also returns the scores of this run.
    """
    names = hashlib.sha256(to_json([case.name for case in cases]).encode()).hexdigest()[:16]
    settings = {**trial.settings(), "corpus": names}
    findings, scores = AuditFindings(trial.solver.name, settings, len(cases)), {}
    results = campaign.run(partial(_replay_case, trial, cases), len(cases), settings)
    accepted = 0
    with closing(trial.solver), closing(results):
        try:
            for case, result in zip(cases, results, strict=True):
                ruling = Ruling(*result)
                profit = None if ruling.profit is None else Fraction(ruling.profit)
                now = scores[case.name] = Score(ruling.verdict, profit)
                before = now if accept_all else baseline.scores.get(case.name)
                if worse := _record(findings, case, ruling, now, before):
                    findings.failures.append(_failure(trial, case, worse, baseline))
                accepted += ruling.failed and not worse
                tick()
        except KeyboardInterrupt:
            findings.interrupt()
    if accepted:
        findings.notes.append(
            f"Cases that fail, but are no worse than in the baseline: {accepted}."
        )
    if gone := baseline.scores.keys() - {case.name for case in cases}:
        findings.notes.append(f"Cases of the baseline that are not in the corpus: {len(gone)}.")
    return findings, scores


def _replay_case(trial: Trial, cases: Sequence[SavedCase], index: int) -> Sequence[Any]:
    case = SavedCase(cases[index].folder)  # a copy, so that what it reads is not kept
    expected = case.expected
    if case.earlier:
        trial.restart(case.earlier)
    return trial.run(case.instance, lambda: expected, first=index == 0)


def _record(
    findings: AuditFindings, case: SavedCase, ruling: Ruling, now: Score, before: Score | None
) -> Ruling | None:
    """Count one case, and return its ruling if that is a failure."""
    failed = ruling.failed
    if before is not None:
        failed = failed and now.verdict not in (*HONEST, before.verdict)
        if not failed and now != before:
            minimizes = SavedCase(case.folder).instance.get("sense") == "min"
            if loss := now.loss_since(before, minimizes):
                ruling, failed = ruling._replace(verdict="below-baseline", message=loss), True
    findings.add(ruling)
    if before is not None and ruling.verdict == "inconclusive":
        findings.undecided -= 1
    summary = f"{ruling.verdict}: {ruling.message}"
    if failed:
        findings.checks.append(Check(case.name, "failure", summary, ruling.details))
    elif ruling.verdict == "skipped" or (before is None and ruling.verdict == "inconclusive"):
        findings.checks.append(Check(case.name, "skipped", summary))
    else:
        findings.checks.append(Check(case.name))
    return ruling if failed else None


def _failure(trial: Trial, case: SavedCase, ruling: Ruling, baseline: Baseline) -> Failure:
    failure = Failure(
        verdict=ruling.verdict,
        message=ruling.message,
        details=ruling.details,
        document=case.instance,
        expected=case.expected,
        instance=case.folder / INSTANCE,
        replay=None,
        case=case.name,
        original_elements=ruling.elements,
        earlier=case.earlier,
    )
    return replace(failure, replay=replay_line(trial, case.folder, failure, baseline.path))
