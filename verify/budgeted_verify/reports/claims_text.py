"""What the claims and the mutants came to, for the terminal and as JSON."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from budgeted.errors import printable
from budgeted.model.exact import number_text, to_json
from budgeted_verify.checking.many_cases import Findings, Tally
from budgeted_verify.checking.one_case import Evidence
from budgeted_verify.mutation.catching import Fate, Fates
from budgeted_verify.reports.audits import counted
from budgeted_verify.reports.instances import instance_table

_MOST_NOTES, _MOST_IDS = 8, 20


def headline(findings: Findings) -> str:
    tallies = findings.tallies.values()
    statuses = [tally.status for tally in tallies]
    parts = ", ".join(f"{statuses.count(status)} {status}" for status in dict.fromkeys(statuses))
    cases = counted(sum(tally.outcomes.total() for tally in tallies), "case")
    nontrivial = sum(tally.nontrivial for tally in tallies)
    text = f"{counted(len(statuses), 'claim')}: {parts}; {cases}, {nontrivial:,} nontrivial"
    return f"stopped early; {text}" if findings.stopped else text


def mutant_headline(fates: Fates) -> str:
    caught, survivors = len(fates.fates) - len(fates.survivors), fates.survivors
    text = f"{caught} of {counted(len(fates.hunt.mutants), 'mutant')} caught"
    if survivors:
        text += f"; no claim catches {', '.join(survivors)}"
    return f"stopped early; {text}" if len(fates.fates) < len(fates.hunt.mutants) else text


def omitting(findings: Findings) -> int:
    """The cases that test the guarantee where it says something and R is not all of H."""
    tally = findings.tallies.get("guarantee")
    measures = tally.measures if tally else []
    return sum(m["epsilon"] < 1 / 8 and m["omitted_profitable"] > 0 for m in measures)


def notes(findings: Findings) -> list[str]:
    found = [f"{name}, {note}" for name, tally in findings.tallies.items() for note in tally.notes]
    for name, tally in findings.tallies.items():
        if (undecided := tally.outcomes["undecided"]) and tally.status != "undecided":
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


def _evidence_text(evidence: Evidence, saved: Mapping[str, str]) -> str:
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


def _remarks(findings: Findings) -> Iterator[str]:
    found = notes(findings)
    yield from (f"note: {printable(note)}" for note in found[:_MOST_NOTES])
    if len(found) > _MOST_NOTES:
        yield f"note: {len(found) - _MOST_NOTES:,} more notes are in the JSON and HTML reports"
    if findings.survey.given and any(t.outcomes["undecided"] for t in findings.tallies.values()):
        yield "undecided cases are too large for the exact check; --time-limit allows more work"
    if count := omitting(findings):
        yield f"guarantee: in {counted(count, 'case')} ε < 1/8 and R omits profitable elements"


def as_text(findings: Findings) -> str:
    rows: list[Sequence[object]] = [
        ("claim", "paper", "cases", "nontrivial", "violations", "result")
    ]
    blocks = []
    for name, tally in findings.tallies.items():
        counts = tally.outcomes.total(), tally.nontrivial, tally.outcomes["violated"]
        rows.append((name, tally.claim.source, *counts, tally.status))
        if tally.evidence is not None:
            blocks.append(_evidence_text(tally.evidence, tally.saved))
    ending = "\n".join([*_remarks(findings), headline(findings)])
    return "\n\n".join([*blocks, _columns(rows, "<<>>><"), ending])


def mutants_as_text(fates: Fates) -> str:
    rows = [
        (fate.mutant.id, ", ".join(catch.claim for catch in fate.catches) or "NOT CAUGHT")
        for fate in fates.fates
    ]
    return f"{_columns([('mutant', 'caught by'), *rows], '<<')}\n\n{mutant_headline(fates)}"


def _claim_record(tally: Tally) -> dict[str, Any]:
    claim, outcomes = tally.claim, tally.outcomes
    return {
        "id": claim.id,
        "source": claim.source,
        "statement": claim.statement,
        "nontrivial_if": claim.nontrivial_if,
        "status": tally.status,
        "cases": outcomes.total(),
        "nontrivial": tally.nontrivial,
        "nontrivial_by_problem": dict(sorted(tally.by_problem.items())),
        "violations": outcomes["violated"],
        "crashes": outcomes["crashed"],
        "undecided": outcomes["undecided"],
        "notes": tally.notes,
        "evidence": tally.evidence and {**tally.evidence.summary(), **tally.saved},
    }


def _mutant_record(fate: Fate) -> dict[str, Any]:
    return {
        "id": fate.mutant.id,
        "fault": fate.mutant.fault,
        "caught": bool(fate.catches),
        "caught_by": [catch.claim for catch in fate.catches],
        "catches": [catch._asdict() for catch in fate.catches],
        "evidence": fate.evidence and {**fate.evidence.summary(), **fate.saved},
    }


def as_json(findings: Findings, fates: Fates | None, status: str) -> str:
    survey = findings.survey
    given = {"files": list(survey.given.documents)} if survey.given else None
    return to_json(
        {
            "format": "budgeted-claims",
            "version": 1,
            "status": status,
            **(given or {"seed": survey.seed, "count": survey.count}),
            "mutant": survey.mutant,
            "guarantee_cases_omitting_profitable": omitting(findings),
            "claims": list(map(_claim_record, findings.tallies.values())),
            "mutants": fates and list(map(_mutant_record, fates.fates)),
        }
    )


def mutants_as_json(fates: Fates) -> str:
    header = {"format": "budgeted-mutants", "version": 1, "status": fates.status}
    options = {"seed": fates.hunt.seed, "count": fates.hunt.count}
    return to_json({**header, **options, "mutants": list(map(_mutant_record, fates.fates))})
