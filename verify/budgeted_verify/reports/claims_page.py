"""The claims, the charts, the mutants and the witnesses as one self-contained HTML page."""

from markupsafe import Markup

from budgeted_verify.checking.many_cases import PaperResults
from budgeted_verify.mutation.catching import MutantResults
from budgeted_verify.reports import claims_text
from budgeted_verify.reports.charts import line_chart
from budgeted_verify.reports.html import render
from budgeted_verify.reports.instances import instance_table
from budgeted_verify.reports.witness_drawing import drawing

_MOST_POINTS = 1500
"""More would only make the page large: the points already cover each other."""
_TONES = {"passed": "good", "violated": "bad", "crashed": "bad", "failed": "bad"}


def _measures(findings: PaperResults, claim: str) -> list[dict[str, float]]:
    return findings.by_claim[claim].measures if claim in findings.by_claim else []


def _ratio_chart(findings: PaperResults) -> Markup | None:
    """Beyond the limit on points, the worst ratios are the ones to keep."""
    points = {(m["epsilon"], round(m["ratio"], 3)) for m in _measures(findings, "guarantee")}
    if not points:
        return None
    worst = sorted(points, key=lambda point: point[::-1])[:_MOST_POINTS]
    promised = [(0.0, 1.0), (1 / 8, 0.0), (max(1 / 8, *(epsilon for epsilon, _ in points)), 0.0)]
    return line_chart(
        {"a case": worst, "the guarantee, 1 − 8ε": promised},
        title="The EPTAS's profit as a share of the proved optimum",
        x_label="ε",
        y_label="profit / OPT",
        joined=["the guarantee, 1 − 8ε"],
    )


def _size_chart(findings: PaperResults) -> Markup | None:
    points = sorted({(m["elements"], m["kept"]) for m in _measures(findings, "representative-set")})
    if not points:
        return None
    top = max(1, *(kept for _, kept in points))
    return line_chart(
        {"a case": points[-_MOST_POINTS:], "R = E": [(0, 0), (top, top)]},
        title="The size of the representative set",
        x_label="elements of the instance",
        y_label="|R|",
        joined=["R = E"],
    )


def as_html(findings: PaperResults | None, mutants: MutantResults | None) -> str:
    charts = [] if findings is None else [_ratio_chart(findings), _size_chart(findings)]
    return render(
        "paper.html",
        findings=findings,
        mutants=mutants,
        charts=[chart for chart in charts if chart],
        summaries=claims_text,
        tones=_TONES,
        drawing=drawing,
        instance_table=instance_table,
    )
