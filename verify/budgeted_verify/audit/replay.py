"""Replaying a solver on a corpus, and comparing each case with a saved baseline."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from budgeted.errors import InputError
from budgeted.formats.documents.json_files import load_json
from budgeted.model.exact import number_text, to_json
from budgeted.runtime.files import write_atomically
from budgeted_verify import checker
from budgeted_verify.audit import corpus
from budgeted_verify.audit.failures import replay_line
from budgeted_verify.audit.findings import AuditReport, Failure
from budgeted_verify.audit.judging import FAULTS
from budgeted_verify.audit.trials import Outcome, Trial
from budgeted_verify.campaign import Campaign
from budgeted_verify.reports.junit import Check

FORMAT = "budgeted-baseline"
_HONEST = ("pass", "inconclusive", "below-ratio")
"""The verdicts of a solution that claims nothing false."""


class Score(NamedTuple):
    verdict: str
    profit: Fraction | int | None


class Baseline(NamedTuple):
    path: str | None
    scores: Mapping[str, Score]


NO_BASELINE = Baseline(None, {})


def replay(
    trial: Trial,
    cases: Sequence[corpus.Case],
    campaign: Campaign,
    baseline: Baseline = NO_BASELINE,
    *,
    accept_all: bool = False,
    tick: Callable[[], None] = lambda: None,
) -> tuple[AuditReport, dict[str, Score]]:
    """A case in the baseline fails if it got worse, and any other if its verdict is a fault.

    With `accept_all` each case is its own baseline. Also returns the scores of this run.
    """
    names = hashlib.sha256(to_json([case.name for case in cases]).encode()).hexdigest()[:16]
    settings = {**trial.settings(), "corpus": names}
    report, scores = AuditReport(trial.solver.name, settings, len(cases)), {}
    results = campaign.run(partial(_replay_case, trial, cases), len(cases), settings)
    with closing(trial.solver), closing(results):
        try:
            for case, result in zip(cases, results, strict=True):
                outcome = Outcome(*result)
                profit = None if outcome.profit is None else Fraction(outcome.profit)
                now = scores[case.name] = Score(outcome.verdict, profit)
                before = now if accept_all else baseline.scores.get(case.name)
                if worse := _record(report, case.name, outcome, now, before):
                    line = replay_line(trial, case.folder, baseline.path)
                    report.failures.append(_failure(case, worse, line))
                tick()
        except KeyboardInterrupt:
            report.notes.append("The run was interrupted.")
    if known := report.cases - report.verdicts["pass"] - len(report.failures) - report.undecided:
        report.notes.append(f"Cases that fail, but are no worse than in the baseline: {known}.")
    if gone := baseline.scores.keys() - {case.name for case in cases}:
        report.notes.append(f"Cases of the baseline that are not in the corpus: {len(gone)}.")
    return report, scores


def _replay_case(trial: Trial, cases: Sequence[corpus.Case], index: int) -> Sequence[Any]:
    case = corpus.Case(cases[index].folder)  # a copy, so that what it reads is not kept
    return trial.run(case.instance, case.expected, first=index == 0)


def _record(
    report: AuditReport, name: str, outcome: Outcome, now: Score, before: Score | None
) -> Outcome | None:
    """Count one case, and return its outcome if that is a failure."""
    failed = outcome.failed
    if before is not None:
        failed = now.verdict not in (*_HONEST, before.verdict)
        if not failed and (loss := _loss(now, before)):
            outcome, failed = outcome._replace(verdict="below-baseline", message=loss), True
    report.add(outcome)
    if before is not None and outcome.verdict == "inconclusive":
        report.undecided -= 1
    summary = f"{outcome.verdict}: {outcome.message}"
    if failed:
        report.checks.append(Check(name, "failure", summary, outcome.details))
    elif before is None and outcome.verdict == "inconclusive":
        report.checks.append(Check(name, "skipped", summary))
    else:
        report.checks.append(Check(name))
    return outcome if failed else None


def _loss(now: Score, before: Score) -> str:
    if now.profit is None or before.profit is None or now.profit >= before.profit:
        return ""
    return (
        f"the profit {number_text(now.profit)} is below the baseline {number_text(before.profit)}"
    )


def _failure(case: corpus.Case, outcome: Outcome, line: str) -> Failure:
    return Failure(
        verdict=outcome.verdict,
        message=outcome.message,
        details=outcome.details,
        document=case.instance,
        expected=case.expected,
        instance=case.folder / corpus.INSTANCE,
        replay=line,
        case=case.name,
        original_elements=outcome.elements,
    )


def read_baseline(path: str) -> Baseline:
    saved = load_json(path)
    try:
        with checker.reading(path):
            checker.header(saved, FORMAT, {"cases"})
            cases = checker.typed(saved["cases"], dict)
            scores = {name: _score(**checker.typed(entry, dict)) for name, entry in cases.items()}
    except checker.Malformed as error:
        raise InputError(f"{error}; give a file written by --save-baseline") from None
    return Baseline(path, scores)


def _score(verdict: str, profit: object) -> Score:
    if verdict not in (*FAULTS, *_HONEST) or (profit is None and verdict in _HONEST):
        raise checker.Malformed(f"a case has the verdict {verdict!r:.60} and the profit {profit}")
    return Score(verdict, None if profit is None else checker.number(profit))


def write_baseline(path: corpus.FilePath, scores: Mapping[str, Score]) -> None:
    """One case a line, so that a change shows well in version control."""
    lines = (f" {to_json(name)}: {to_json(score._asdict())}" for name, score in scores.items())
    header = f'{{"format": "{FORMAT}", "version": 1, "cases": {{\n'
    write_atomically(path, header + ",\n".join(lines) + "\n}}\n")
