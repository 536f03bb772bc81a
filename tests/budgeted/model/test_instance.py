"""Instances from Python objects keep the user's own ids and exact numbers."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import budgeted
from budgeted import InputError, from_columns, from_networkx
from tests.reading import constraint

PATH = {"u": ["a", "b", "c"], "v": ["b", "c", "d"], "profit": [2, 3, 2], "cost": [0.1, 0.1, 0.2]}


def test_a_result_indexes_the_data_frame():
    frame = pd.DataFrame(PATH, index=[30, 20, 10])
    result = budgeted.solve(from_columns(frame, budget=0.3))
    assert list(frame.loc[result.selected, "u"]) == ["a", "c"]
    assert result.cost == Fraction(3, 10)  # in floats, 0.1 + 0.2 is over the budget


def test_a_result_indexes_the_multigraph():
    graph = nx.MultiGraph()
    graph.add_node((0, 0), capacity=2)
    graph.add_edge((0, 0), 1, key="cheap", profit=np.int64(1), cost=1)
    graph.add_edge((0, 0), 1, key="good", profit=5, cost=1)
    graph.add_edge((0, 0), "1", profit=2, cost=1)
    instance = from_networkx(graph, budget=2)
    assert budgeted.solve(instance).selected == [((0, 0), 1, "good"), ((0, 0), "1", 0)]
    assert len({v for ends in constraint(instance)["edges"].values() for v in ends}) == 3


@pytest.mark.parametrize("dtype", ["float32", "float64", "Float32", "object", "str"])
def test_each_type_of_column_means_its_shortest_decimal(dtype):
    instance = from_columns(pd.DataFrame(PATH).astype({"cost": dtype}), budget=1)
    assert list(instance.costs.values()) == [Fraction(1, 10), Fraction(1, 10), Fraction(1, 5)]


def test_arrays_do_not_overflow():
    big = np.array([2**62, 2**62, 2**62])
    result = budgeted.solve(from_columns(profit=big, cost=big, matroids=[], budget=2**63))
    assert result.profit == 2**63


@pytest.mark.parametrize("capacities", [{"b": 2}, pd.Series({"b": 2})])
def test_capacities_by_vertex(capacities):
    assert constraint(from_columns(PATH, budget=1, capacities=capacities))["capacities"] == {"b": 2}


def test_a_budget_between_costs_is_kept_as_given():
    instance = from_columns(PATH, budget=1).with_budget("0.29")
    assert (instance.budget, instance.problem.budget) == (Fraction(29, 100), 2)


def test_the_instance_does_not_follow_later_changes_to_its_lists():
    ids, profits = ["x", "y", "z"], [1, 2, 3]
    instance = from_columns(PATH, ids=ids, profit=profits, budget=1)
    ids[0], profits[0] = "changed", 9
    assert instance.profits == {"x": 1, "y": 2, "z": 3}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"u": ["a", float("nan"), "c"]}, "row 1: u is nan"),
        ({"v": ["a", "b", None]}, "row 2: v is missing"),
        ({"v": ["a", pd.NA, "c"]}, "row 1: v is <NA>"),
        ({"ids": [[1], [2], [3]]}, r"row 0: ids is \[1\]"),
        ({"ids": [1, 2, 1]}, "row 2: the id 1 is already used by row 0"),
        ({"cost": [1, -2, 3]}, "element 1: cost is -2"),
        ({"cost": [1, 2]}, "cost has 2 values and profit has 3"),
        ({"cost": np.ones((3, 1))}, "not one column"),
        ({"profit": [1, 2, float("inf")]}, "element 2: profit is inf"),
        ({"profit": "gain"}, 'no column "gain"'),
        ({"budget": -1}, "budget of 0 or more"),
        ({"capacities": {"b": 1.5}}, 'capacity of vertex "b" is 1.5'),
        ({"capacities": -1}, "whole number, 0 or more"),
        ({"matroids": [lambda chosen: False]}, "empty set"),
    ],
)
def test_bad_columns(change, message):
    with pytest.raises(InputError, match=message):
        from_columns(PATH, **{"budget": 1, **change})


def test_a_missing_attribute_names_the_edge():
    with pytest.raises(InputError, match=r'edge \(0, 1\) has no attribute "profit"'):
        from_networkx(nx.path_graph(2), budget=1)
