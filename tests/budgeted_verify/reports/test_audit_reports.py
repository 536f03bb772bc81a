"""Reports are well formed and self-contained, and a solver's text stays text."""

import json
import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from budgeted_verify import audit_solver
from budgeted_verify.audit.findings import Ratios
from budgeted_verify.reports import audits, charts
from tests import faulty_solvers

NASTY = "<script>alert(1)</script>\x1b[2J\x00]]>&\ud800"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    def solver(instance):
        if not instance["elements"]:
            raise ValueError(NASTY)
        return [NASTY] if len(instance["elements"]) == 1 else faulty_solvers.greedy(instance)

    solver.__name__ = NASTY
    return audit_solver(solver, count=60, out=tmp_path_factory.mktemp("out"))


def test_the_terminal_report_has_no_control_characters(report):
    assert all(line.isprintable() for line in str(report).split("\n"))
    assert "<script>" in str(report)


def test_json_and_junit_list_the_same_failures(report):
    data = json.loads(report.to_json().encode())
    suite = ElementTree.fromstring(report.to_junit().encode())
    failed = {case.get("name") for case in suite.iter("testcase") if len(case)}
    assert failed == {"crash", "unknown-element", "below-ratio"}
    assert failed == {failure["verdict"] for failure in data["failures"]}
    assert suite.get("failures") == "3"
    assert sum(data["verdicts"].values()) == data["cases"] == 60
    assert (
        sum(data["ratios"]["bins"].values())
        == data["verdicts"]["pass"] + data["verdicts"]["below-ratio"]
    )


def test_the_page_is_escaped_and_self_contained(report):
    page = report.to_html().encode().decode()
    assert "&lt;script&gt;" in page
    assert not re.search(r"<script|<link|src=|href=|url\(|\x1b", page)
    chart = ElementTree.fromstring(re.search(r"<svg.*</svg>", page, re.S)[0])
    assert len(chart.findall("rect")) == sum(count > 0 for count in report.ratios.counts) > 1


def test_only_an_optimal_answer_counts_as_1():
    ratios = Ratios()
    for ratio in (1, 1 - Fraction(1, 10**30), Fraction(1, 2), -(10**400)):
        ratios.add(Fraction(ratio))
    assert [label for label, count in ratios.bins() if count] == ["< 0.5", "< 0.7", "< 1", "1"]
    assert audits.ratio_text(1 - Fraction(1, 10**30)) == "0.999999"


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("values", [[], [5], [0, 0], [0.001, 0.0017], [1, 10**40], [0.5, 300]])
def test_points_lie_inside_the_axes(values, log):
    series = {"<b>": [(value, value) for value in values]}
    svg = charts.line_chart(series, title="t", x_label="x", y_label="y", log_x=log, log_y=log)
    figure = ElementTree.fromstring(svg)
    points = [(float(c.get("cx")), float(c.get("cy"))) for c in figure.iter("circle")]
    assert len(set(points)) == len(set(values))
    assert all(charts.LEFT <= x <= charts.RIGHT for x, _ in points)
    assert all(charts.TOP <= y <= charts.BOTTOM for _, y in points)


def test_a_line_can_run_through_a_scatter():
    series = {"found": [(1, 2), (2, 3), (3, 3)], "promised": [(1, 1), (3, 2)]}
    svg = charts.line_chart(series, title="t", x_label="x", y_label="y", joined=["promised"])
    assert (svg.count("<circle"), svg.count("<polyline")) == (3, 1)
