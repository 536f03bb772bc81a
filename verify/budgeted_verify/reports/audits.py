"""An audit's findings for the terminal, for a CI server and for a browser."""

import math
import textwrap
from fractions import Fraction
from typing import TYPE_CHECKING

from budgeted.model.exact import number_text
from budgeted_verify.audit.judging import FAULTS, listing
from budgeted_verify.reports import printable
from budgeted_verify.reports.instances import instance_table
from budgeted_verify.reports.junit import Check, junit_xml

if TYPE_CHECKING:
    from budgeted_verify.audit.findings import AuditReport, Failure

MOST_FAILURES_SHOWN = 15
_UNSHOWN_SETTINGS = ("solver", "solver_code", "files", "corpus")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def headline(report: "AuditReport") -> str:
    cases = counted(report.cases, "case")
    if report.status == "failed":
        return f"failed {sum(failure.count for failure in report.failures):,} of {cases}"
    if report.status == "stopped":
        return f"stopped after {report.cases:,} of {counted(report.planned, 'case')}; none failed"
    if report.status == "inconclusive":
        return f"inconclusive on {report.undecided:,} of {cases}; none failed"
    return f"passed {cases}"


def as_text(report: "AuditReport") -> str:
    blocks = [_failure_text(failure) for failure in report.failures[:MOST_FAILURES_SHOWN]]
    if (hidden := len(report.failures) - MOST_FAILURES_SHOWN) > 0:
        blocks.append(f"and {hidden:,} more, which the JSON, JUnit and HTML reports list")
    verdicts = ", ".join(f"{count:,} {verdict}" for verdict, count in report.verdicts.most_common())
    lines = [f"verdicts: {verdicts or 'none'}"]
    if report.ratios.worst is not None:
        lines.append(f"profit / optimum: {_ratio_summary(report)}")
    lines += [*report.notes, f"{report.solver}: {headline(report)}"]
    return printable("\n\n".join([*blocks, "\n".join(lines)]))


def _failure_text(failure: "Failure") -> str:
    parts = [_origin(failure), _evidence(failure)]
    if failure.instance is not None:
        parts += [f"saved: {failure.instance}", f"replay: {failure.replay}"]
    return f"{failure.verdict}: {failure.message}\n" + textwrap.indent("\n".join(parts), "  ")


def _origin(failure: "Failure") -> str:
    before, after = failure.original_elements, len(failure.document["elements"])
    text = f"case {failure.case}"
    if failure.count > 1:
        text += f", one of {failure.count:,} like it"
    if after < before:
        text += f", shrunk from {before:,} elements to {after:,}"
    return f"{text}; {failure.note}" if failure.note else text


def _evidence(failure: "Failure") -> str:
    best = failure.expected
    expected = f"best: {listing(best.selected)} with profit {number_text(best.profit)}"
    parts = (instance_table(failure.document), failure.details.rstrip(), expected)
    return "\n".join(filter(None, parts))


def ratio_text(ratio: Fraction) -> str:
    """Rounded down, so that only an optimal answer reads as 1."""
    return number_text(Fraction(math.floor(ratio * 10**6), 10**6))


def _ratio_summary(report: "AuditReport") -> str:
    ratios = report.ratios
    assert ratios.worst is not None and ratios.mean is not None
    mean = max(ratios.worst, Fraction(f"{min(ratios.mean, 1 - 1e-9):.9f}"))
    return f"worst {ratio_text(ratios.worst)}, mean {ratio_text(mean)}"


def as_junit(report: "AuditReport") -> str:
    checks = list(report.checks)
    for verdict in () if checks else FAULTS:
        found = [failure for failure in report.failures if failure.verdict == verdict]
        details = "\n\n".join(map(_failure_text, found))
        checks.append(
            Check(verdict, "failure", found[0].message, details) if found else Check(verdict)
        )
    if report.status in ("stopped", "inconclusive"):
        checks.append(Check("complete", "skipped", headline(report), "\n".join(report.notes)))
    return junit_xml(report.solver, checks)


def as_html(report: "AuditReport") -> str:
    from budgeted_verify.reports import charts, html  # Jinja2 is slow to import

    chart = charts.bar_chart(
        report.ratios.bins(),
        title="How close the answers come to the optimum",
        x_label="profit / optimum (each bar starts where the one before it ends)",
        y_label="cases",
    )
    settings = {
        name.replace("_", " "): _setting_text(value)
        for name, value in report.settings.items()
        if name not in _UNSHOWN_SETTINGS and value is not None
    }
    return html.render(
        "audit.html",
        report=report,
        headline=headline(report),
        chart=chart,
        ratios=report.ratios.worst is not None and _ratio_summary(report),
        failures=[(failure, _origin(failure), _evidence(failure)) for failure in report.failures],
        settings=settings,
    )


def _setting_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(value)
    return number_text(value) if isinstance(value, Fraction) else str(value).removesuffix(".0")
