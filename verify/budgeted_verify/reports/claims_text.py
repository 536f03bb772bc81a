"""What the claims and the mutants came to, for the terminal and as JSON."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from budgeted.errors import printable
from budgeted.model.exact import number_text, to_json
from budgeted_verify.checking.many_cases import ClaimResult, PaperResults
from budgeted_verify.checking.one_case import Counterexample
from budgeted_verify.mutation.catching import MutantResult, MutantResults
from budgeted_verify.reports.audits import counted
from budgeted_verify.reports.instances import instance_table

_MOST_NOTES, _MOST_IDS = 8, 20
"""What fits a screen. The JSON report has them all."""


def headline(findings: PaperResults) -> str:
    by_claim = findings.by_claim.values()
    statuses = [result.status for result in by_claim]
    parts = ", ".join(f"{statuses.count(status)} {status}" for status in dict.fromkeys(statuses))
    cases = counted(sum(result.outcomes.total() for result in by_claim), "case")
    nontrivial = sum(result.nontrivial for result in by_claim)
    text = f"{counted(len(statuses), 'claim')}: {parts}; {cases}, {nontrivial:,} nontrivial"
    return f"stopped early; {text}" if findings.stopped else text


def mutant_headline(mutants: MutantResults) -> str:
    caught, survivors = len(mutants.by_mutant) - len(mutants.survivors), mutants.survivors
    text = f"{caught} of {counted(len(mutants.schedule.mutants), 'mutant')} caught"
    if survivors:
        text += f"; no claim catches {', '.join(survivors)}"
    return (
        f"stopped early; {text}" if len(mutants.by_mutant) < len(mutants.schedule.mutants) else text
    )


def omitting(findings: PaperResults) -> int:
    """The cases that test the guarantee where it says something and R is not all of H."""
    result = findings.by_claim.get("guarantee")
    measures = result.measures if result else []
    return sum(m["epsilon"] < 1 / 8 and m["omitted_profitable"] > 0 for m in measures)


def notes(findings: PaperResults) -> list[str]:
    found = [
        f"{name}, {note}" for name, result in findings.by_claim.items() for note in result.notes
    ]
    for name, result in findings.by_claim.items():
        if (undecided := result.outcomes["undecided"]) and result.status != "undecided":
            found.append(f"{name}: {counted(undecided, 'case')} undecided")
    return found


def listed(ids: Sequence[str]) -> str:
    more = f", and {len(ids) - _MOST_IDS:,} more" if len(ids) > _MOST_IDS else ""
    return "{" + ", ".join(map(printable, ids[:_MOST_IDS])) + more + "}"


def witness_name(name: str) -> str:
    return "Δ" if name == "delta" else name


def _columns(rows: Sequence[Sequence[object]], alignment: str) -> str:
    widths = [max(len(str(row[i])) for row in rows) for i in range(len(alignment))]
    cells = (zip(row, alignment, widths, strict=True) for row in rows)
    return "\n".join("  ".join(f"{c!s:{a}{w}}" for c, a, w in row).rstrip() for row in cells)


def _evidence_text(evidence: Counterexample, saved: Mapping[str, str]) -> str:
    size, q = len(evidence.document["elements"]), f", q = {evidence.q}" * bool(evidence.q)
    lines = [
        f"ε = {number_text(evidence.epsilon)}{q}; {counted(size, 'element')}, "
        f"from {evidence.original_elements:,}",
        instance_table(evidence.document),
        *(f"{witness_name(name)} = {listed(ids)}" for name, ids in evidence.witness.items()),
        *(f"{name}: {printable(text)}" for name, text in saved.items()),
    ]
    body = textwrap.indent("\n".join(lines), "  ")
    return f"{evidence.claim}: {printable(evidence.message)}\n{body}"


def _remarks(findings: PaperResults) -> Iterator[str]:
    found = notes(findings)
    yield from (f"note: {printable(note)}" for note in found[:_MOST_NOTES])
    if len(found) > _MOST_NOTES:
        yield f"note: {len(found) - _MOST_NOTES:,} more notes are in the JSON and HTML reports"
    if findings.schedule.given and any(t.outcomes["undecided"] for t in findings.by_claim.values()):
        yield "undecided cases are too large for the exact check; --time-limit allows more work"
    if count := omitting(findings):
        yield f"guarantee: in {counted(count, 'case')} ε < 1/8 and R omits profitable elements"


def as_text(findings: PaperResults) -> str:
    rows: list[Sequence[object]] = [
        ("claim", "paper", "cases", "nontrivial", "violations", "result")
    ]
    blocks = []
    for name, result in findings.by_claim.items():
        counts = result.outcomes.total(), result.nontrivial, result.outcomes["violated"]
        rows.append((name, result.claim.source, *counts, result.status))
        if result.evidence is not None:
            blocks.append(_evidence_text(result.evidence, result.saved))
    ending = "\n".join([*_remarks(findings), headline(findings)])
    return "\n\n".join([*blocks, _columns(rows, "<<>>><"), ending])


def mutants_as_text(mutants: MutantResults) -> str:
    rows = [
        (fate.mutant.id, ", ".join(catch.claim for catch in fate.catches) or "NOT CAUGHT")
        for fate in mutants.by_mutant
    ]
    return f"{_columns([('mutant', 'caught by'), *rows], '<<')}\n\n{mutant_headline(mutants)}"


def _claim_record(result: ClaimResult) -> dict[str, Any]:
    claim, outcomes = result.claim, result.outcomes
    return {
        "id": claim.id,
        "source": claim.source,
        "statement": claim.statement,
        "nontrivial_if": claim.nontrivial_if,
        "status": result.status,
        "cases": outcomes.total(),
        "nontrivial": result.nontrivial,
        "nontrivial_by_problem": dict(sorted(result.by_problem.items())),
        "violations": outcomes["violated"],
        "crashes": outcomes["crashed"],
        "undecided": outcomes["undecided"],
        "notes": result.notes,
        "evidence": result.evidence and {**result.evidence.summary(), **result.saved},
    }


def _mutant_record(fate: MutantResult) -> dict[str, Any]:
    return {
        "id": fate.mutant.id,
        "fault": fate.mutant.fault,
        "caught": bool(fate.catches),
        "caught_by": [catch.claim for catch in fate.catches],
        "catches": [catch._asdict() for catch in fate.catches],
        "evidence": fate.evidence and {**fate.evidence.summary(), **fate.saved},
    }


def as_json(findings: PaperResults, mutants: MutantResults | None, status: str) -> str:
    schedule = findings.schedule
    given = {"files": list(schedule.given.documents)} if schedule.given else None
    return to_json(
        {
            "format": "budgeted-claims",
            "version": 1,
            "status": status,
            **(given or {"seed": schedule.seed, "count": schedule.count}),
            "mutant": schedule.mutant and schedule.mutant.id,
            "guarantee_cases_omitting_profitable": omitting(findings),
            "claims": list(map(_claim_record, findings.by_claim.values())),
            "mutants": mutants and list(map(_mutant_record, mutants.by_mutant)),
        }
    )


def mutants_as_json(mutants: MutantResults) -> str:
    header = {"format": "budgeted-mutants", "version": 1, "status": mutants.status}
    options = {"seed": mutants.schedule.seed, "count": mutants.schedule.count}
    return to_json({**header, **options, "mutants": list(map(_mutant_record, mutants.by_mutant))})
