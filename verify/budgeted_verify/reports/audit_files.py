"""An audit's findings for a program, for a CI server and for a browser."""

from dataclasses import asdict
from fractions import Fraction

from budgeted.model.exact import number_text, to_json
from budgeted_verify.audit.findings import SIZE_BORDERS, AuditFindings, Check
from budgeted_verify.audit.judging import FAULTS
from budgeted_verify.reports import audits
from budgeted_verify.reports.junit import junit_xml

_UNSHOWN_SETTINGS = ("solver", "solver_code", "files", "corpus")


def as_json(findings: AuditFindings) -> str:
    ratios = findings.ratios
    coverage = {
        "size_borders": SIZE_BORDERS,
        **asdict(findings.overall),
        "families": {name: asdict(family) for name, family in sorted(findings.coverage.items())},
        "sequels": dict(sorted(findings.sequels.items())),
        "left_out": findings.left_out,
    }
    return to_json(
        {
            "format": "budgeted-audit",
            "version": 1,
            "solver": findings.solver,
            "settings": findings.settings,
            "status": findings.status,
            "cases": findings.cases,
            "planned": findings.planned,
            "verdicts": dict(sorted(findings.verdicts.items())),
            "ratios": {"worst": ratios.worst, "mean": ratios.mean, "bins": dict(ratios.bins())},
            "coverage": coverage,
            "skips": dict(findings.skips.most_common()),
            "failures": [failure.as_data() for failure in findings.failures],
            "notes": findings.notes,
        }
    )


def as_junit(findings: AuditFindings) -> str:
    checks = list(findings.checks)
    for verdict in () if checks else FAULTS:
        found = [failure for failure in findings.failures if failure.verdict == verdict]
        details = "\n\n".join(map(audits.failure_text, found))
        checks.append(
            Check(verdict, "failure", found[0].message, details) if found else Check(verdict)
        )
    if findings.status in ("stopped", "inconclusive"):
        checks.append(
            Check(
                "complete",
                "skipped",
                audits.headline(findings),
                "\n".join(audits.remarks(findings)),
            )
        )
    return junit_xml(findings.solver, checks)


def as_html(findings: AuditFindings) -> str:
    from budgeted_verify.reports import charts, html  # Jinja2 is slow to import

    chart = charts.bar_chart(
        findings.ratios.bins(),
        title="How close the answers come to the optimum",
        x_label=f"{audits.ratio_name(findings)} (each bar starts where the one before it ends)",
        y_label="cases",
    )
    settings = {
        name.replace("_", " "): _setting_text(value)
        for name, value in findings.settings.items()
        if name not in _UNSHOWN_SETTINGS and value is not None
    }
    return html.render(
        "audit.html",
        report=findings,
        headline=audits.headline(findings),
        chart=chart,
        ratios=findings.ratios.worst is not None and audits.ratio_summary(findings),
        failures=[
            (failure, audits.origin(failure), audits.evidence(failure))
            for failure in findings.failures
        ],
        settings=settings,
        remarks=list(audits.remarks(findings)),
        ratio_name=audits.ratio_name(findings),
        coverage=audits.coverage_rows(findings) if findings.coverage else [],
    )


def _setting_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(value)
    return number_text(value) if isinstance(value, Fraction) else str(value).removesuffix(".0")
