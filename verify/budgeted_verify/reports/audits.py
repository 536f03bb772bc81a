"""An audit's findings for the terminal, and the pieces of text that its files share."""

import math
import textwrap
from collections.abc import Iterator
from fractions import Fraction

from budgeted.model.exact import number_text
from budgeted_verify.audit.findings import SIZE_BORDERS, AuditFindings, Failure
from budgeted_verify.audit.judging import Judgement, listing
from budgeted_verify.documents import Document
from budgeted_verify.domain import DEEP_ELEMENTS
from budgeted_verify.optima import Known
from budgeted_verify.reports import printable
from budgeted_verify.reports.instances import instance_table

MOST_FAILURES_SHOWN = 15
MOST_REASONS_SHOWN = 3


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def headline(findings: AuditFindings) -> str:
    cases, unanswered = counted(findings.cases, "case"), findings.unanswered
    if findings.status == "failed":
        return f"failed {sum(failure.count for failure in findings.failures):,} of {cases}"
    if findings.status == "stopped":
        planned = counted(findings.planned, "case")
        return f"stopped after {findings.cases:,} of {planned}; none failed"
    if findings.is_mostly_unanswered:
        return f"inconclusive, with no answer to {unanswered:,} of {cases}; none failed"
    if findings.status == "inconclusive":
        return f"inconclusive on {findings.undecided:,} of {cases}; none failed"
    if unanswered:
        answered = counted(findings.cases - unanswered, "case")
        return f"passed {answered}, with no answer to {unanswered:,} more"
    return f"passed {cases}"


def as_text(findings: AuditFindings) -> str:
    blocks = [failure_text(failure) for failure in findings.failures[:MOST_FAILURES_SHOWN]]
    if (hidden := len(findings.failures) - MOST_FAILURES_SHOWN) > 0:
        blocks.append(f"and {hidden:,} more, which the JSON, JUnit and HTML reports list")
    if findings.coverage:
        blocks.append(_aligned(coverage_rows(findings)))
    verdicts = ", ".join(f"{n:,} {verdict}" for verdict, n in findings.verdicts.most_common())
    lines = [f"verdicts: {verdicts or 'none'}"]
    if findings.ratios.worst is not None:
        lines.append(f"{ratio_name(findings)}: {ratio_summary(findings)}")
    lines += [*remarks(findings), f"{findings.solver}: {headline(findings)}"]
    return printable("\n\n".join([*blocks, "\n".join(lines)]))


def remarks(findings: AuditFindings) -> Iterator[str]:
    """How far the result reaches, then the run's own notes."""
    if findings.sequels:
        changes = ", ".join(f"{n:,} {change}" for change, n in findings.sequels.most_common())
        yield f"Cases that repeat the one before, changed: {changes}."
    if slow := findings.verdicts["too-slow"]:
        yield (
            f"It ran out of time on {counted(slow, 'large NP-hard case')}, which is no failure. "
            f"Left out, as no smaller in the same family: {findings.left_out:,}."
        )
    if findings.skips:
        reasons = findings.skips.most_common(MOST_REASONS_SHOWN)
        yield f"It skipped: {'; '.join(f'{reason} ({n:,})' for reason, n in reasons)}."
    if findings.status == "passed" and "seed" in findings.settings and not findings.coverage:
        yield (
            f"The cases had at most {counted(findings.overall.largest, 'element')}. Many faults "
            f"show only on larger ones: --deep goes up to {DEEP_ELEMENTS:,}."
        )
    yield from findings.notes


def coverage_rows(findings: AuditFindings) -> list[list[str]]:
    """A header, then for each family how many cases of each size were judged."""
    sizes = [*(f"to {border:,}" for border in SIZE_BORDERS), "more"]
    rows = [["family, by elements", *sizes, "largest", "failed", "too slow at"]]
    for family, covered in [*sorted(findings.coverage.items()), ("all", findings.overall)]:
        slow = covered.too_slow_at if family in findings.coverage else None
        numbers = [*covered.by_size, covered.largest, covered.failed, slow]
        rows.append([family, *(f"{n:,}" if n else "" for n in numbers)])
    used = [i for i in range(len(rows[0])) if any(row[i] for row in rows[1:])]
    return [[row[i] for i in used] for row in rows]


def _aligned(rows: list[list[str]]) -> str:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ([name.ljust(first), *map(str.rjust, cells, widths)] for name, *cells in rows)
    return "\n".join("  ".join(line).rstrip() for line in lines)


def failure_text(failure: Failure) -> str:
    parts = [origin(failure), failure.hint, evidence(failure)]
    parts += [f"saved: {failure.instance}"] * (failure.instance is not None)
    parts += [f"as the solver reads it: {failure.input}"] * (failure.input is not None)
    text = textwrap.indent("\n".join(filter(None, parts)), "  ")
    # A command of several lines is not indented, since that would change it.
    replay = f"\n  replay: {failure.replay}" if failure.replay else ""
    return f"{failure.verdict}: {failure.message}\n{text}{replay}"


def origin(failure: Failure) -> str:
    before, after = failure.original_elements, len(failure.document["elements"])
    text = f"case {failure.case}"
    if failure.count > 1:
        text += f", one of {failure.count:,} like it"
    if after < before:
        text += f", shrunk from {before:,} elements to {after:,}"
    return f"{text}; {failure.note}" if failure.note else text


def evidence(failure: Failure) -> str:
    best = _best(failure.expected)
    parts = (instance_table(failure.document), failure.details.rstrip(), best)
    return "\n".join(filter(None, parts))


def assertion_text(judgement: Judgement, document: Document, best: Known) -> str:
    verdict = f"{judgement.verdict}: {judgement.message}"
    lines = [verdict, judgement.details, _best(best), instance_table(document)]
    return printable("\n".join(filter(None, lines)))


def _best(known: Known) -> str:
    if known.selected is None or known.profit is None:
        return "best: there is no solution" if known.is_exact else "best: no solution is known"
    objective = "total" if known.upper_bound is None else "profit"
    return f"best: {listing(known.selected)} with {objective} {number_text(known.profit)}"


def ratio_name(findings: AuditFindings) -> str:
    return "optimum / total" if findings.settings.get("minimize") else "profit / optimum"


def ratio_text(ratio: Fraction) -> str:
    """Rounded down, so that only an optimal answer reads as 1."""
    return number_text(Fraction(math.floor(ratio * 10**6), 10**6))


def ratio_summary(findings: AuditFindings) -> str:
    ratios = findings.ratios
    assert ratios.worst is not None and ratios.mean is not None
    mean = max(ratios.worst, Fraction(f"{min(ratios.mean, 1 - 1e-9):.9f}"))
    return f"worst {ratio_text(ratios.worst)}, mean {ratio_text(mean)}"
