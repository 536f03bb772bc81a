"""From groups of failed cases to the failures of a report, each explained and saved."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from budgeted.errors import InputError
from budgeted.model.exact import to_json
from budgeted_verify import optima
from budgeted_verify.audit import corpus
from budgeted_verify.audit.calling import inputs
from budgeted_verify.audit.calling.programs import INSTANCE
from budgeted_verify.audit.calling.replies import advice
from budgeted_verify.audit.descent import Specimen
from budgeted_verify.audit.features import features_of
from budgeted_verify.audit.findings import AuditFindings, Failure
from budgeted_verify.audit.grouping import Group, Groups
from budgeted_verify.audit.investigation import Investigation
from budgeted_verify.audit.replay_lines import replay_line
from budgeted_verify.audit.suites import Suite
from budgeted_verify.audit.trials import Trial
from budgeted_verify.domain import COVERING

HURRIED_PROOF_SECONDS = 1.0
"""After Ctrl-C, a saved failure may do with an interval."""
_REPEAT_NOTES = {
    "no": "it did not fail this way when run again: the solver is not deterministic",
    "after-earlier-calls": "it passes in a new process, and fails after {calls}: state leaks",
}
_MORE_BUDGETS = "each limit adds a number to every line, so the solver must read a multi-knapsack"


def add_to(
    findings: AuditFindings,
    trial: Trial,
    suite: Suite,
    groups: Groups,
    out: corpus.FilePath | None,
    shrink_time: float,
) -> None:
    for parts in groups.parts():
        investigations = [Investigation(trial, suite, part) for part in parts]
        try:
            for investigation in () if findings.interrupted else investigations:
                investigation.run(shrink_time)
        except KeyboardInterrupt:
            findings.interrupt()
        specimens = [investigation.specimen for investigation in investigations]
        if len(parts) == 2 and not parts[1].blamed & features_of(specimens[1].document):
            parts[0].counts.update(parts.pop().counts)  # its features were not the cause after all
        for part, specimen in zip(parts, specimens, strict=False):
            hint = _misuse(findings, trial, part)
            if suite.domain is not None:
                hint = hint or groups.pattern(part, features_of(specimen.document))
            elif trial.solver.convention.input == "knapsack" and specimen.document.get("limits"):
                hint = hint or _MORE_BUDGETS
            failure = _failure(specimen, part, hint, _expected(findings, trial, specimen))
            findings.failures.append(_saved(failure, findings, trial, out))


def _misuse(findings: AuditFindings, trial: Trial, group: Group) -> str:
    """A failure on a large share of the cases is more often a missing option than a fault."""
    share, verdict = group.counts.total() / findings.cases, group.starts[0].ruling.verdict
    settings, program = findings.settings, trial.solver.program
    if verdict == "crash" and share == 1 and program and INSTANCE not in trial.solver.name:
        return f"the command has no {INSTANCE}, so each case came on stdin"
    problem = settings.get("problem")
    if problem is None or share < 1 / 4:
        return ""
    if verdict in ("over-budget", "above-optimum") and "no_budget" not in settings:
        return "if the solver knows no budget, add --no-budget" * ("knapsack" not in problem)
    if verdict == "below-ratio" and problem in COVERING and "minimize" not in settings:
        return "if the solver minimises, add --minimize"
    return ""


def _expected(findings: AuditFindings, trial: Trial, specimen: Specimen) -> optima.Known:
    if not findings.interrupted:
        with suppress(KeyboardInterrupt):
            return optima.certified(specimen.document, time_limit=trial.proof_time)
        findings.interrupt()
    return optima.certified(specimen.document, time_limit=HURRIED_PROOF_SECONDS)


def _failure(specimen: Specimen, group: Group, hint: str, expected: optima.Known) -> Failure:
    ruling, count = specimen.ruling, len(specimen.earlier)
    calls = f"{count:,} earlier call{'s' * (count != 1)}"
    notes = specimen.note, _REPEAT_NOTES.get(specimen.repeats, "").format(calls=calls)
    return Failure(
        verdict=ruling.verdict,
        # On a tiny instance many forms fit by chance, so the advice is that of the whole group.
        message=ruling.message.removesuffix(advice(ruling.fits)) + advice(group.fits or ()),
        details=ruling.details,
        document=specimen.document,
        expected=expected,
        instance=None,
        replay=None,
        case=specimen.origin.case,
        count=group.counts.total(),
        original_elements=specimen.origin.ruling.elements,
        note="; ".join(filter(None, notes)),
        hint=hint,
        repeats=specimen.repeats,
        earlier=specimen.earlier,
    )


def _saved(
    failure: Failure, findings: AuditFindings, trial: Trial, out: corpus.FilePath | None
) -> Failure:
    """Save it as a case of the corpus `out`. If that cannot be done, the findings say why."""
    if out is None:
        return failure
    label = failure.verdict + "-after-calls" * bool(failure.earlier)
    folder = Path(out, corpus.case_name(label, failure.document))
    line = replay_line(trial, folder, failure)
    saved = replace(failure, instance=folder / corpus.INSTANCE, replay=line)
    files = {}
    if (form := trial.solver.convention.input) != "json":
        saved = replace(saved, input=folder / inputs.file_name(form))
        files[inputs.file_name(form)] = inputs.text_of(failure.document, form)
    record: Mapping[str, Any] = {
        "format": "budgeted-failure",
        "version": 1,
        "solver": trial.solver.name,
        "settings": findings.settings,
    }
    files["failure.json"] = to_json({**record, **saved.as_data()}) + "\n"
    try:
        corpus.save_case(folder, failure.document, failure.expected, failure.earlier, files)
    except InputError as error:
        findings.notes.append(f"A failure was not saved: {error}.")
        return failure
    return saved
