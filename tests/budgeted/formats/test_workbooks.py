"""What spreadsheets do to a table: formulas, merged cells, and styles on empty cells."""

import io
from fractions import Fraction

import openpyxl
import pytest
from openpyxl.utils import get_column_letter

from tests.budgeted.formats.test_limits import edited_workbook
from tests.budgeted.formats.test_other_formats import HEADER, workbook
from tests.reading import edges, read, read_with_warnings


def with_cost(cell):
    old = b'<c r="D2" t="n"><v>2</v></c>'
    return edited_workbook(lambda sheet: [sheet.replace(old, b'<c r="D2"%b</c>' % cell)])


@pytest.mark.parametrize(
    ("cell", "cost"),
    [
        (b"><f>100*1.1</f><v>110.00000000000001</v>", 110),
        (b"><f>1/3</f><v>0.33333333333333331</v>", "0.333333333333333"),
        (b"><v>0.30000000000000004</v>", "0.3"),
        (b"><v>0.1234567890123456</v>", "0.1234567890123456"),
        (b"><v>12345678901234567</v>", 12345678901234567),
        (b' t="inlineStr"><is><r><t>1</t></r><r><t>2</t></r><rPh><t>9</t></rPh></is>', 12),
    ],
)
def test_noise_goes_and_digits_that_are_meant_stay(tmp_path, cell, cost):
    assert edges(read(tmp_path, with_cost(cell)))[0][3] == Fraction(cost)


def merged(rows, *ranges):
    book = openpyxl.load_workbook(io.BytesIO(workbook(A=rows)))
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_merged_titles_headers_labels_and_tall_rows(tmp_path):
    rows = [["Plan"], ["u", "v", "Money"], [None, None, "profit", "cost"]]
    rows += [["a", "x", 1, 2], [None, "y", 3, 4], ["b", "x", 5, 6], [], ["Total", None, 9, 12]]
    tall = [f"{column}6:{column}7" for column in "ABCD"]
    data = merged(rows, "A1:D1", "A2:A3", "B2:B3", "C2:D2", "A4:A5", *tall, "A8:B8")
    instance, warned = read_with_warnings(tmp_path, data, budget=9)
    assert edges(instance) == [("a", "x", 1, 2), ("a", "y", 3, 4), ("b", "x", 5, 6)]
    assert warned.count("\n") == 0 and "row 8 is left out" in warned


def test_a_merged_number_is_pointed_out(tmp_path):
    data = merged([HEADER, ["a", "x", 1, 2], ["b", "y", 3]], "D2:D3")
    instance, warned = read_with_warnings(tmp_path, data, budget=9)
    assert (list(instance.costs.values()), "rows 2 to 3" in warned) == ([2, 2], True)


@pytest.mark.parametrize(("rows", "columns"), [(4000, [16384]), (3, range(5, 16385))])
def test_empty_cells_out_to_the_last_column(tmp_path, rows, columns):
    def row(n):
        cells = [f'<c r="{letter}{n}"><v>{n + i}</v></c>' for i, letter in enumerate("ABCD")]
        cells += [f'<c r="{get_column_letter(column)}{n}" s="0"/>' for column in columns]
        return f'<row r="{n}">{"".join(cells)}</row>'

    more = "".join(map(row, range(3, rows + 3))).encode() + b"</sheetData>"
    data = edited_workbook(lambda sheet: [sheet.replace(b"</sheetData>", more)])
    assert list(read(tmp_path, data).costs.values()) == [2, *range(6, rows + 6)]
