"""The summary, the saved rows and the drawing say what is true, and keep labels as text."""

import csv
import io
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

import budgeted
from budgeted.cli.plot import plot, require_drawable
from budgeted.cli.rows import chosen_csv
from budgeted.cli.summary import short, summary, verdict
from budgeted.formats.options import Options
from budgeted.formats.reading import Loaded, load
from budgeted_verify.generators.strategies import instances
from tests.reading import EXAMPLES, saved

HOSTILE = ["=1+1", "@x", "-2+3", "+A1", "<script>&", "\x1b[2J", "a\nb", "\ufffe"]


def solved(path, **options):
    loaded = load(path, Options(**options))
    return loaded, budgeted.solve(loaded.instance)


@pytest.fixture
def hostile(tmp_path):
    rows = "".join(f'"{label}",v{i},1,1,-1.5\n' for i, label in enumerate(HOSTILE))
    return solved(saved(tmp_path, "u,v,profit,cost,=x\n" + rows), budget=99)


def test_saved_rows_keep_their_columns_and_dialect(tmp_path):
    text = "Plan\nu;v;Profit;Cost;Note\n007;é;1.200,5 €;1;a, b\n007;c;2;1;\n"
    loaded, result = solved(saved(tmp_path, text.encode("utf-16")), budget=1)
    assert chosen_csv(loaded, result) == "\ufeffu;v;Profit;Cost;Note\r\n007;é;1.200,5 €;1;a, b\r\n"


def test_an_instance_file_gets_rows_too():
    rows = chosen_csv(*solved(EXAMPLES / "instance.json"), tabs=True).splitlines()
    assert rows[0] == "id\tu\tv\tprofit\tcost"
    assert "be\tb\te\t3\t1/3" in rows


def test_saved_rows_hold_no_formula(hostile):
    header, *rows = csv.reader(io.StringIO(chosen_csv(*hostile)))
    assert header[-1] == "'=x"
    assert [row[0] for row in rows] == ["'" + label for label in HOSTILE[:4]] + HOSTILE[4:]
    assert {row[-1] for row in rows} == {"-1.5"}


def test_the_summary_holds_no_control_character(hostile):
    text = summary(*hostile)
    assert text.replace("\n", "").isprintable()
    assert r"\x1b[2J" in text


def test_a_label_is_text_in_the_drawing(hostile):
    svg = ElementTree.fromstring(plot(hostile[0].instance, hostile[1]))
    assert "<script>&" in [element.text for element in svg]


def test_a_long_answer_has_a_short_summary():
    instance = budgeted.from_columns(profit=[1] * 500, cost=[0] * 500, matroids=[], budget=0)
    text = summary(Loaded(instance, None), budgeted.solve(instance))
    assert "480 more" in text
    assert len(text.splitlines()) < 35
    with pytest.raises(budgeted.InputError, match="at most 300"):
        require_drawable(instance)


@pytest.mark.parametrize(
    ("status", "guarantee", "words"),
    [
        ("approximate", Fraction(1, 2), "Approximate: the bound proves"),
        ("approximate", Fraction(9, 10), "Approximate: the method guarantees 90% "),
        ("unproved", None, "Unproved"),
        ("stopped", None, "Stopped"),
    ],
)
def test_the_verdict_rounds_down(hostile, status, guarantee, words):
    result = replace(hostile[1], status=status, guarantee=guarantee, upper_bound=Fraction(12))
    assert verdict(result).startswith(words)
    assert "at least 66.66% " in verdict(result)


def test_a_rounded_number_says_so():
    assert short(Fraction(10**30 + 1, 10)) == "100000000000000000000000000000.1"
    assert short(Fraction(10**5000, 3)) == "about 3.33333333333e+4999"


@settings(max_examples=60)
@given(instances())
def test_a_drawing_marks_the_chosen_elements_and_only_those(document):
    instance = budgeted.from_document(document)
    result = budgeted.solve(instance)
    svg = ElementTree.fromstring(plot(instance, result))
    shapes = {shape[0].text.rpartition(": profit")[0]: shape for shape in svg if len(shape)}
    assert shapes.keys() == set(instance.ids)
    blue = {id_ for id_, shape in shapes.items() if shape.get("stroke") == "#0b62c4"}
    assert blue == set(result.selected)


def test_a_spreadsheets_spaces_show_as_spaces(tmp_path):
    path = saved(tmp_path, "u;v;profit;cost\na;b;1;1\u202f400,50\u00a0€\n")
    assert "1 400,50 €" in summary(*solved(path, budget=2000))
