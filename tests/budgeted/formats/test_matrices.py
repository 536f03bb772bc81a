"""However a matrix was saved, it gives the same pairs."""

import io
import json

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import budgeted
from budgeted import InputError
from tests.budgeted.formats.test_other_formats import workbook
from tests.reading import edges, read_with_warnings, saved

ROWS = [[4, 1, 3], [2, 0, 5.5]]
FRAME = pd.DataFrame(ROWS, index=["Ann", "Bob"], columns=["t1", "t2", "t3"])
NAMED = (["Ann", "Bob"], ["t1", "t2", "t3"])
COUNTED = (["1", "2"], ["1", "2", "3"])


def written(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def read(folder, content, **options):
    return read_with_warnings(folder, content, matrix=True, **options)


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        (FRAME.to_csv(), NAMED),
        (FRAME.to_csv(sep=";", decimal=",", index_label="who"), NAMED),
        (FRAME.to_csv(sep="\t", index_label=False), NAMED),
        (FRAME.to_string(), NAMED),
        (FRAME.to_json(orient="index"), NAMED),
        (FRAME.to_json(orient="split"), NAMED),
        (written(FRAME.to_excel), NAMED),
        ("Scores of 2024\n\n" + FRAME.to_csv().replace("\n", ",\n"), NAMED),
        ("Our scores here\n" + FRAME.to_string(), NAMED),
        (workbook(A=[["Scores"], [], *([None, *r] for r in FRAME.reset_index().values)]), None),
        (FRAME.to_csv(header=False), (NAMED[0], COUNTED[1])),
        (FRAME.to_csv(index=False), (COUNTED[0], NAMED[1])),
        (pd.DataFrame(ROWS).to_csv(), (["0", "1"], ["0", "1", "2"])),
        (",7,9,8\nAnn,4,1,3\nBob,2,0,5.5", (NAMED[0], ["7", "9", "8"])),
        (written(lambda stream: np.savetxt(stream, ROWS, header="scores")), COUNTED),
        ("4, 1, 3\n2, 0, 5.5", COUNTED),
        ("4 1 3\n2 0 5,5", COUNTED),
        ("2 3\n4 1 3\n2 0 5.5", COUNTED),
        (json.dumps(ROWS), COUNTED),
        (workbook(A=ROWS), COUNTED),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_saving_gives_the_same_pairs(tmp_path, content, labels):
    rows, columns = labels or (NAMED[0], COUNTED[1])
    instance, warned = read(tmp_path, content)
    assert edges(instance) == [
        (f"row:{u}", f"column:{v}", ROWS[i][j], 0)
        for i, u in enumerate(rows)
        for j, v in enumerate(columns)
    ]
    assert (instance.ids[0], warned) == (f"{rows[0]}--{columns[0]}", "")


@pytest.mark.parametrize(
    ("text", "options", "pairs", "warning"),
    [
        (",a,b\nx,1,\ny,-,0", {}, {"x--a": 1, "y--b": 0}, ""),
        ("1 inf\nNA 2", {"minimize": True}, {"1--1": 1, "2--2": 2}, ""),
        (",5\n6,7", {"labels": "none"}, {"1--2": 5, "2--1": 6, "2--2": 7}, ""),
        (",5\n6,7", {"labels": "both"}, {"6--5": 7}, ""),
        (",5\n6,", {}, {"1--2": 5, "2--1": 6}, "--labels both"),
        ("who,1,2\nx,5,\ny,,6", {}, {"x--1": 5, "y--2": 6}, "--labels rows"),
        ("who,17,9\nw1,5,\nw2,,6", {}, {"w1--17": 5, "w2--9": 6}, "--labels rows"),
        ("w0,1,2\nw1,5,", {}, {"w0--1": 1, "w0--2": 2, "w1--1": 5}, ""),
        (",a,b,Total\nx,1,2,3\ny,4,,4\nTotal,5,2,7", {}, {"x--a": 1, "x--b": 2, "y--a": 4}, "tot"),
        (",a,b\nBP,1,\nTotal,7,2", {}, {"BP--a": 1, "Total--a": 7, "Total--b": 2}, ""),
        (",a,b\nx,1,2\n\nSource: us", {}, {"x--a": 1, "x--b": 2}, "line 4"),
        ("5\n1 2 7\n5 4 8", {}, {"1--2": 7, "5--4": 8}, ""),
    ],
)
def test_gaps_labels_and_margins(tmp_path, text, options, pairs, warning):
    instance, warned = read(tmp_path, text, **options)
    assert instance.profits == pairs
    assert warning in warned if warning else not warned


@pytest.mark.parametrize("text", [",a,b\nx,1,2\ny,,", ",a,b\ny,,\nx,1,2", "1,2\n,\n3,4"])
def test_a_row_without_pairs_cannot_be_covered(tmp_path, text):
    instance, _ = read(tmp_path, text, cover="row")
    assert budgeted.solve(instance, method="milp").selected is None


@pytest.mark.parametrize(
    "costs",
    [
        "1,2,3\n4,5,6",
        ",t3,t1,t2\nBob,6,4,5\nAnn,3,1,2",
        workbook(A=[[1, 2, 3], [4, 5, 6]]),
    ],
    ids=["by place", "by label", "workbook"],
)
def test_a_second_matrix_has_the_costs(tmp_path, costs):
    path = saved(tmp_path, costs, "costs")
    instance, _ = read_with_warnings(tmp_path, FRAME.to_csv(), cost_matrix=path, budget=9)
    assert list(instance.costs.values()) == [1, 2, 3, 4, 5, 6]


def test_both_matrices_in_one_workbook_or_one_file_or_sparse(tmp_path):
    book = workbook(Gain=[[1, 2], [3, 4]], Price=[[5, 6], [7, 8]])
    sparse = [
        written(lambda stream, rows=rows: scipy.io.mmwrite(stream, scipy.sparse.coo_array(rows)))
        for rows in ([[1, 2], [3, 4]], [[5, 6], [7, 8]])
    ]
    for content, options in (
        (book, {"sheet": "Gain", "cost_matrix": f"{tmp_path}/data.csv:Price"}),
        ("2\n1 2\n3 4\n5 6 7\n8", {}),
        (sparse[0], {"cost_matrix": saved(tmp_path, sparse[1], "costs")}),
    ):
        instance, _ = read(tmp_path, content, budget=9, **options)
        assert [edge[2:] for edge in edges(instance)] == [(1, 5), (2, 6), (3, 7), (4, 8)]


@pytest.mark.parametrize(
    ("text", "costs", "message"),
    [
        ("1 2 3\n4 5\n6 7 8", None, "line 2 has 2 cells"),
        ("1,2,3\n4,5,6\n7,8,oops", None, 'row "3", column "3": profit is "oops"'),
        ("1,2,3\n4,5,6\n7,8,9\noops,8,9", None, 'profit is "oops"'),
        (",a,a\nx,1,2", None, 'two columns have the label "a"'),
        ("3\n1 2 3 4 5\n6 7", None, "9 numbers, and has 7; it may be truncated"),
        ("1,2\n3,4", "1,2,3\n4,5,6", "of one shape"),
        ("1,2\n3,4", "1,2\n3,", 'no cost in row "2", column "2"'),
        (",a,b\nAnn,1,2", ",a,b\nAnne,1,2", 'no row "Ann" .did you mean "Anne"'),
    ],
)
def test_a_fault_is_named(tmp_path, text, costs, message):
    more = {"cost_matrix": saved(tmp_path, costs, "costs"), "budget": 1} if costs else {}
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, **more)
