"""Workbooks, graph files and benchmark files, as their own libraries write them."""

import datetime
import io
import json
import os
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pytest

import budgeted
from budgeted import InputError
from tests.reading import constraint, edges, read

HEADER = ["u", "v", "profit", "cost"]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_the_table_is_found_in_a_workbook(tmp_path):
    rows = [["Plan"], [], [None, *HEADER], [None, "007", 7, 1.234, "2,5", "note"], []]
    rows.append([None, "NA", "x", "1.234,5", 0.125])
    data = workbook(Notes=[["Read me"]], Pairs=rows, Loads=[["id", "capacity"], ["NA", 2]])
    assert edges(read(tmp_path, data)) == [
        ("007", "7", Fraction("1.234"), Fraction("2.5")),
        ("NA", "x", Fraction("1234.5"), Fraction("0.125")),
    ]


def test_typed_numbers_are_never_in_doubt(tmp_path):
    data = workbook(A=[HEADER, ["a", "b", 1.234, 2]])
    for decimal in (None, "comma"):
        assert edges(read(tmp_path, data, decimal=decimal))[0][2] == Fraction("1.234")


def test_two_tables_need_a_choice(tmp_path):
    data = workbook(Old=[HEADER, ["a", "b", 1, 2]], New=[HEADER, ["a", "b", 3, 4]])
    with pytest.raises(InputError, match='--sheet one of "Old", "New"'):
        read(tmp_path, data)
    assert edges(read(tmp_path, data, sheet="new")) == [("a", "b", 3, 4)]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (datetime.date(2024, 5, 1), 'cost is "2024-05-01'),
        (True, 'cost is "True"'),
        ("1.234", "--decimal"),
        ("=1+1", "formula"),
    ],
)
def test_a_bad_cell_names_its_row(tmp_path, cell, message):
    with pytest.raises(InputError, match=f"row 2: .*{message}"):
        read(tmp_path, workbook(A=[HEADER, ["a", "b", 1, cell]]))


def sample_graph(kind):
    graph = kind(budget=7.5)
    graph.add_node("Zoë <&>", capacity=2)
    graph.add_node("alone", capacity=3)
    graph.add_edge("Zoë <&>", "007", profit=0.1, cost=10**20 + 1)
    graph.add_edge("Zoë <&>", "b", profit=1e-7, cost=0)
    return graph


WRITERS = {
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_graph_keeps_numbers_capacities_and_budget(tmp_path, writer, kind, encoding):
    instance = read(tmp_path, WRITERS[writer](sample_graph(kind)).encode(encoding), budget=None)
    assert edges(instance) == [
        ("Zoë <&>", "007", Fraction(1, 10), 10**20 + 1),
        ("Zoë <&>", "b", Fraction(1, 10**7), 0),
    ]
    assert instance.ids == ["Zoë <&>--007", "Zoë <&>--b"]
    assert constraint(instance)["capacities"] == {"Zoë <&>": 2}
    assert instance.budget == Fraction("7.5")


@pytest.mark.parametrize("writer", WRITERS)
def test_parallel_edges_stay_apart(tmp_path, writer):
    graph = nx.MultiGraph()
    graph.add_edges_from([(1, 2, {"weight": 1}), (1, 2, {"weight": 2}), (2, 3, {"weight": 3})])
    nx.set_edge_attributes(graph, 1, "Cost")
    instance = read(tmp_path, WRITERS[writer](graph))
    assert instance.profits == {"1--2": 1, "1--2#2": 2, "2--3": 3}


GRAPHML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="p" for="edge" attr.name="profit" attr.type="int"/>
<key id="c" for="edge" attr.name="cost" attr.type="int"><default>4</default></key>
<key id="b" for="node" attr.name="capacity" attr.type="int"><default>2</default></key>
<graph edgedefault="undirected"><node id="é"/><node id="b"><data key="b">0</data></node>
<edge id="007" source="é" target="b"><data key="p">1</data></edge>
<edge id="7" source="é" target="b"><data key="p">2</data><data key="c">5</data></edge>
</graph></graphml>"""


def test_graphml_defaults_ids_and_declared_encoding(tmp_path):
    instance = read(tmp_path, GRAPHML.encode("latin-1"))
    assert instance.costs == {"007": 4, "7": 5}
    assert constraint(instance)["capacities"] == {"é": 2, "b": 0}


def test_a_graph_without_labels_and_an_edge_list(tmp_path):
    gml = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 3 cost 4 ] ]"
    assert edges(read(tmp_path, gml)) == [("1", "2", 3, 4)]
    graph = nx.Graph([(1, (2, 0), {"profit": np.int64(3), "cost": 4.0})])
    assert edges(read(tmp_path, "\n".join(nx.generate_edgelist(graph)))) == [("1", "(2, 0)", 3, 4)]


@pytest.mark.parametrize(
    "text", ["2 10\r\n3 4\r\n5.5 6\r\n", "2 10\n3 4\n5.5 6\n1 0\n", "2\n1 3 4\n2 5.5 6\n10"]
)
def test_knapsack_files(tmp_path, text):
    instance = read(tmp_path, text, budget=None)
    assert (instance.profits, instance.costs) == ({"1": 3, "2": 5.5}, {"1": 4, "2": 6})
    assert instance.budget == 10
    assert constraint(instance) == {"type": "matroids", "matroids": []}


@pytest.mark.parametrize(("rest", "numbers"), [("", (1, 0)), (" 5", (5, 0)), (" 5 6", (5, 6))])
def test_dimacs_defaults(tmp_path, rest, numbers):
    text = f"c a comment\np edge 3 1\ne 1 03{rest}\n"
    assert edges(read(tmp_path, text)) == [("1", "3", *numbers)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (workbook(A=[HEADER])[:-40], "not a whole xlsx"),
        (workbook(A=[HEADER]).replace(b"Content_Types", b"Other_Archive"), "zip archive"),
        ("a b {}\nc d e {}", "line 2 cannot be read as an edge list"),
        (GRAPHML[:-30], "cannot be read as GraphML .*line 8"),
        (GRAPHML.replace('<data key="p">1</data>', ""), 'edge "007": profit is empty'),
        (GRAPHML.replace(">0<", ">-1<"), 'capacity of vertex "b" is -1'),
        (GRAPHML.replace('"é"', '"b "'), 'nodes "b " and "b" read alike'),
        ("graph [ node [ id 1 ]", "cannot be read as GML"),
        ("3 10\n3 4\n5 6\n", "announces 3 items and has 2; it may be truncated"),
        ("2\n1 3 4\n2 5 6\n", "truncated"),
        ("p edge 3 2\ne 1 2 5\n", "announces 2 edges and has 1"),
        ("p edge 3 2\ne 1 2 5 1\ne 2 3 5\n", 'line 3 .* give "e u v profit cost"'),
        ("p edge 3 1\ne 1 4 5\n", "line 2: vertex 4"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_a_damaged_file_is_named(tmp_path, content, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        read(tmp_path, content.encode("latin-1") if isinstance(content, str) else content)


@pytest.mark.skipif("BUDGETED_DATA" not in os.environ, reason="BUDGETED_DATA is not set")
@pytest.mark.parametrize(
    ("pattern", "count_at"),
    [("kp-pisinger/*[el]/*", 0), ("kp-jooken/*/test.in", 0), ("matching-dimacs/*.edge", 3)],
)
def test_published_files_are_detected(pattern, count_at):
    paths = list(Path(os.environ["BUDGETED_DATA"]).glob(pattern))
    assert paths
    for path in paths:
        assert len(budgeted.read(path).ids) == int(path.read_text().split()[count_at])
