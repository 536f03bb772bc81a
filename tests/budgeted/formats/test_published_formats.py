"""The formats of benchmarks and data sets are told apart, and called truncated only if they are."""

import io
import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import budgeted
from budgeted import InputError
from tests.reading import constraint, edges, numbers, read_with_warnings

ITEMS = [
    {"name": n, "value": p, "weight": c} for n, p, c in [("a", 6, 4), ("b", 5, 5), ("c", 9, 7)]
]
PISINGER = "knapPI_1\nn 3\nc 10\nz 11\ntime 0.00\n1,6,4,1\n2,5,5,1\n3,9,7,0\n-----\n\n"
CITY = (
    "META\nkey;value\nnum_projects;3\nnum_votes;2\nbudget;10,5\nvote_type;cumulative\n"
    'PROJECTS\nproject_id;cost;name\n1;4;"a; b"\n2;5;c\n7;7;d\n'
    "VOTES\nvoter_id;vote;points\n1;1,2;3,1\n2;1;4\n"
)
MKNAP = "4 2 0\n6 5\n9 1 4 5 7 1\n1 2 3 4\n10 6\n"
MKNAP2 = "2 4\n6 5 9 1\n10 6\n4 5 7 1\n1 2 3 4\n\n11\n"
WMD = "# DATA TYPE: wmd\n# NUMBER EDGES: 3\n# ALTERNATIVE NAME 4: Pair 4\n1,2,1.5\n2, 1, 2\n2,3,4\n"


def read(folder, content, **options):
    return read_with_warnings(folder, content, **options)[0]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("10 3\n6 4\n5 5\n9 7", {}),
        ("3\n10\n\n6 4\n5 5\n9 7\n", {}),
        ("10\n3\n6 4\n5 5\n9 7\n", {}),
        ("3\n6 4\n5 5\n9 7\n10\n", {}),
        ("3\n6 4\n5 5\n9 7\n", {"budget": 10}),
        ("3\n1 6 4\n2 5 5\n3 9 7\n10\n", {}),
        (PISINGER.replace("\n", "\r\n"), {}),
        (PISINGER.replace("c 10", "c 99") + PISINGER + PISINGER.replace("6,4", "1,1"), {"pick": 2}),
        (json.dumps({"max_weight": 10, "n": 3, "items": ITEMS}), {}),
        (json.dumps({"version": 2, "budget": "$10", "projects": ITEMS}), {}),
        (json.dumps({"knapsack": {"capacity": 10}, "items": ITEMS}), {}),
        (json.dumps({"problem": {"capacity": 10, "items": ITEMS}}), {}),
        (json.dumps({"capacity": 10, "items": {item["name"]: item for item in ITEMS}}), {}),
        (json.dumps([{"capacity": k, "items": ITEMS} for k in (9, 10)]), {"pick": 2}),
        ('{"values": [6, 5, 9], "weights": [[4, 5, 7]], "capacities": [10]}', {}),
        ('{"capacity": 10, "items": [["value", "weight"], [6, 4], [5, 5], [9, 7]]}', {}),
        (pd.DataFrame(ITEMS).to_json(orient="index"), {"budget": 10, "knapsack": True}),
    ],
)
def test_one_knapsack_in_many_layouts(tmp_path, content, options):
    instance, warned = read_with_warnings(tmp_path, content, **options)
    assert (numbers(instance), instance.budget, warned) == ([(6, 4), (5, 5), (9, 7)], 10, "")
    assert constraint(instance) == {"type": "matroids", "matroids": []}


def test_json_says_what_it_ignores_and_keeps_pairs_a_matching(tmp_path):
    pairs = [{"worker": 1, "task": 2, "profit": 3, "cost": 4}]
    content = json.dumps({"budget": 5, "max_items": 1, "pairs": pairs})
    instance, warned = read_with_warnings(tmp_path, content, u="worker", v="task")
    assert (edges(instance), instance.budget) == ([("1", "2", 3, 4)], 5)
    assert '"max_items" is ignored' in warned
    with pytest.raises(InputError, match="--u COLUMN"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("text", "pick"),
    [
        (MKNAP, None),
        ("1\n" + MKNAP, None),
        ("2\n\n2 1 0\n1 2\n3 4\n5\n" + MKNAP, 2),
        (MKNAP2, None),
        (f"Some words.\n+++\n problem A.DAT\n +++++\n1 1\n1\n1\n1\n1\n+++\nproblem B\n{MKNAP2}", 2),
    ],
)
def test_further_budgets_become_limits(tmp_path, text, pick):
    instance = read(tmp_path, text, pick=pick)
    assert (numbers(instance), instance.budget) == ([(6, 4), (5, 5), (9, 7), (1, 1)], 10)
    costs = {"1": 1, "2": 2, "3": 3, "4": 4}
    limits = budgeted.to_document(instance)["limits"]
    assert limits == [{"name": "cost2", "budget": 6, "costs": costs}]


def test_pabulib_counts_ballots_or_points(tmp_path):
    instance, warned = read_with_warnings(tmp_path, CITY)
    assert (instance.profits, instance.budget) == ({"1": 2, "2": 1, "7": 0}, 10.5)
    assert "--profit score" in warned
    assert read(tmp_path, CITY, profit="score").profits == {"1": 7, "2": 1, "7": 0}


def test_preflib_arcs_are_edges_sides_or_swaps(tmp_path):
    instance, warned = read_with_warnings(tmp_path, WMD)
    assert instance.profits == {"1--2": 1.5, "2--1": 2, "2--3": 4}
    assert "directions are ignored" in warned
    assert edges(read(tmp_path, WMD, bipartite=True))[0] == ("source:1", "target:2", 1.5, 0)
    assert read(tmp_path, WMD, format="wmd-swaps").profits == {"1--2": 3.5}
    older = "2,1\n1,Pair 1\n2,Pair 2\n0,1,1\n"
    assert read(tmp_path, older, name="old.wmd").profits == {"0--1": 1}


def market(matrix, **how):
    scipy.io.mmwrite(stream := io.BytesIO(), matrix, **how)
    return stream.getvalue()


@pytest.mark.parametrize("store", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize(
    "rows", [[[1, 2, 3], [4, 5, 6.5]], [[1, 2], [2, 3]], [[0, 2, 1], [-2, 0, 3], [-1, -3, 0]]]
)
def test_matrix_market_as_scipy_writes_it(tmp_path, store, rows):
    profits = read(tmp_path, market(store(rows)), matrix=True).profits
    cells = {f"{i}--{j}": x for i, row in enumerate(rows, 1) for j, x in enumerate(row, 1) if x}
    assert profits == cells


def test_a_square_general_matrix_is_read_aloud(tmp_path):
    mirrored = market(scipy.sparse.coo_array([[0, 2], [2, 0]]), symmetry="general", field="pattern")
    instance, warned = read_with_warnings(tmp_path, mirrored)
    assert (edges(instance)[0], "read as a graph" in warned) == (("1", "2", 1, 0), True)
    other = market(scipy.sparse.coo_array([[0, 2], [3, 0]]))
    instance, warned = read_with_warnings(tmp_path, other)
    assert (edges(instance)[0][0], "two sides" in warned) == ("row:1", True)
    assert edges(read(tmp_path, other, format="mtx-graph"))[0][0] == "1"


def test_dimacs_nodes_arcs_and_edges_listed_twice(tmp_path):
    instance, warned = read_with_warnings(tmp_path, "p edge 2 1\nn 1 7\nn 2 3\ne 1 2 5\n")
    assert (edges(instance), "line 2: the values of nodes" in warned) == ([("1", "2", 5, 0)], True)
    assert edges(read(tmp_path, "p asn 2 1\nn 1\na 1 2 5\n")) == [("1", "2", 5, 0)]
    assert len(read(tmp_path, "p edge 2 1\ne 1 2\ne 2 1\n").ids) == 2
    halved = "p edge 60 100\n" + "".join(f"e 1 {v}\n" for v in range(2, 52))
    assert "twice its 50 edges" in read_with_warnings(tmp_path, halved)[1]


@pytest.mark.parametrize(
    "text",
    [
        "p edge 4 1\ne 1 2\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 1\n2 1\n",
        WMD.replace("2,3,4", "1,2,4"),
        "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] ]",
    ],
)
def test_a_vertex_without_edges_rules_out_a_perfect_matching(tmp_path, text):
    assert budgeted.solve(read(tmp_path, text, perfect=True), method="milp").selected is None


@pytest.mark.parametrize(
    ("text", "message", "is_truncated"),
    [
        (PISINGER * 2, "holds 2 problems; choose one with --pick N", False),
        (PISINGER[:-17], "announces 3 items and has 2", True),
        ("100 5\n6 4\n5 5\n", "announces 5 items and has 2", True),
        ("100 1\n6 4\n5 5\n", "correct the count", False),
        ("2\n1 2 5\n1 3 5\n2 3 5\n", "--matrix", False),
        ("3\n6 4\n5 5\n9 7\n", "give one with --budget", False),
        ("2\n" + "4 2 0\n6 5 9 1\n" * 2, "announces 2 problems", True),
        ("6\n1 2 3 4 5 6\n", "36 numbers, and has 6", True),
        (CITY[: CITY.index("7;7")], "ends among its projects", True),
        (CITY[:-6], "announces 2 votes and has 1", True),
        (CITY.replace("2;1;4", "2;9;4"), 'line 15 votes for "9"', False),
        (WMD[:-6], "announces 3 edges and has 2", True),
        ("%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 1\n", "announces 2", True),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n3 1 1\n", "line 3: vertex", False),
        ("%%MatrixMarket matrix coordinate complex general\n", '"complex"', False),
        ("p max 2 1\nn 1 s\na 1 2 5\n", "flow problem", False),
        ("graph [ node [ id 1 ] edge [ source", "ends before", True),
        ("graph [ node [ id 1 ] = ]", 'line 1 has "= ]"', False),
        ("<graphml><graph></graphml>", "mismatched tag", False),
        ('{"name": "x"}', "holds no table", False),
    ],
)
def test_only_a_truncated_file_is_called_so(tmp_path, text, message, is_truncated):
    with pytest.raises(InputError, match=message) as refusal:
        read(tmp_path, text)
    assert ("truncated" in str(refusal.value).replace(str(tmp_path), "")) == is_truncated


@pytest.mark.skipif("BUDGETED_DATA" not in os.environ, reason="BUDGETED_DATA is not set")
def test_or_library_files():
    folder = Path(os.environ["BUDGETED_DATA"], "or-library")
    profits = list(budgeted.read(folder / "assign100.txt").profits.values())
    assert profits == list(map(int, (folder / "assign100.txt").read_text().split()[1:]))
    problems = [budgeted.read(folder / "mknap1.txt", pick=k) for k in range(1, 8)]
    assert [len(problem.ids) for problem in problems] == [6, 10, 15, 20, 28, 39, 50]
    assert budgeted.solve(problems[0], method="milp").profit == 3800
