"""The right answers in docs/faults.md are right."""

import re

import pytest

from budgeted_verify import Domain
from budgeted_verify.generators.random_instances import document_of, matching_of
from budgeted_verify.oracles import exhaustive
from tests.audit_support import ROOT

ROWS = re.findall(r"\| `(\w+)` \| `([^`]+)` \| (\d+) \|", (ROOT / "docs/faults.md").read_text())


def instance(form, line):
    count, *numbers = (int(word) for word in line.split() if word.isdecimal())
    if form == "knapsack":
        pairs = list(zip(numbers[1::2], numbers[2::2], strict=True))
        assert len(pairs) == count
        return document_of(pairs, {"type": "matroids", "matroids": []}, numbers[0])
    if form == "dimacs":
        edges = list(zip(numbers[1::3], numbers[2::3], strict=True))
        return document_of([(weight, 0) for weight in numbers[3::3]], matching_of(edges), 0)
    cells = [(f"l{row}", f"r{column}") for row in range(count) for column in range(count)]
    document = document_of([(cost, 0) for cost in numbers], matching_of(cells), 0)
    return Domain("assignment", minimize=True).posed(document)


def test_every_row_is_read():
    assert len(ROWS) == 10


@pytest.mark.parametrize(("form", "line", "right"), ROWS)
def test_the_right_answer(form, line, right):
    assert exhaustive.optimum(instance(form, line)).profit == int(right)
