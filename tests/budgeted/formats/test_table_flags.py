"""Flags turn a table into a bipartite matching, a b-matching or matroids."""

import pandas as pd
import pytest

from budgeted import InputError, InputWarning
from tests.reading import EXAMPLES, constraint, read, saved

pytestmark = pytest.mark.filterwarnings("error::budgeted.InputWarning")

JOBS = "worker,task,team,profit,cost\n1,1,red,5,1\n1,2,red,4,1\n2,1,blue,3,1\n"
ENDS = {"u": "worker", "v": "task"}
SIDES = {**ENDS, "bipartite": True}


def partition(*blocks):
    listed = [{"elements": list(elements), "capacity": k} for elements, k in blocks]
    return {"type": "partition", "blocks": listed}


def test_bipartite_keeps_worker_1_and_task_1_apart(tmp_path):
    assert constraint(read(tmp_path, JOBS, **SIDES))["edges"] == {
        "1": ["worker:1", "task:1"],
        "2": ["worker:1", "task:2"],
        "3": ["worker:2", "task:1"],
    }


@pytest.mark.parametrize(
    ("ends", "pairs", "warns"),
    [
        ("u,v", "1,1 1,2", True),
        ("u,v", "1,2 2,1", True),
        ("worker,task", "1,2 2,3", True),
        ("worker,task", "a,1 b,2", False),
        ("u,v", "1,2 2,3 3,1", False),
        ("Player 1,Player 2", "1,2 2,3", False),
    ],
)
def test_a_table_that_looks_two_sided_gets_a_warning(tmp_path, ends, pairs, warns):
    text = f"{ends},profit,cost\n" + "".join(f"{pair},1,1\n" for pair in pairs.split())
    flags = dict(zip("uv", ends.split(","), strict=True))
    if warns:
        with pytest.warns(InputWarning, match="--bipartite"):
            read(tmp_path, text, **flags)
    else:
        assert len(read(tmp_path, text, **flags).ids) == len(pairs.split())


@pytest.mark.parametrize(
    ("flags", "matroids"),
    [
        ({"knapsack": True}, []),
        ({"at_most": 2}, [{"type": "uniform", "rank": 2}]),
        ({"at_most": 0}, [{"type": "uniform", "rank": 0}]),
        ({"at_most_per": {"Team": 1}}, [partition(("12", 1), ("3", 1))]),
        (
            {**SIDES, "capacity_of": {"worker": 2}, "at_most": 2},
            [
                partition(("12", 2), ("3", 2)),
                partition(("13", 1), ("2", 1)),
                {"type": "uniform", "rank": 2},
            ],
        ),
    ],
)
def test_matroids_from_flags(tmp_path, flags, matroids):
    assert constraint(read(tmp_path, JOBS, **flags)) == {"type": "matroids", "matroids": matroids}


def test_no_cycles_is_a_graphic_matroid(tmp_path):
    instance = read(tmp_path, "u,v,profit,cost\na,b,1,1\nb,c,1,1\nc,a,1,1", no_cycles=True)
    feasible = instance.problem.constraint.is_feasible
    assert feasible([0, 1]) and not feasible([0, 1, 2])


def test_dropping_the_matching_is_pointed_out(tmp_path):
    with pytest.warns(InputWarning, match="may share a vertex"):
        read(tmp_path, JOBS, **ENDS, at_most=2)


def test_the_more_particular_capacity_wins(tmp_path):
    table = saved(tmp_path, "Loads\nWorker;Capacity\n1;4\n2;5,0\n", "loads.csv")
    flags = {"capacity": 2, "capacity_of": {"worker:2": 0, "worker": 3}, "capacities": table}
    assert constraint(read(tmp_path, JOBS, **SIDES, **flags))["capacities"] == {
        "worker:1": 4,
        "worker:2": 0,
        "task:1": 2,
        "task:2": 2,
    }


def test_capacities_from_a_workbook_with_a_misspelt_vertex(tmp_path):
    book = tmp_path / "loads.xlsx"
    pd.DataFrame({"vertex": ["Ada", "Adda"], "capacity": [2, 3]}).to_excel(book)
    text = (EXAMPLES / "projects.csv").read_text()
    with pytest.warns(InputWarning, match='row 3: "Adda" has a capacity but no edge'):
        assert constraint(read(tmp_path, text, capacities=book))["capacities"] == {"Ada": 2}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"capacity": -1}, "--capacity is -1"),
        ({"capacity_of": {"worker": "1.5"}}, "whole number"),
        ({"capacity_of": {"boss": 2}}, "no vertex or column"),
        ({"capacity_of": {"1": 2}}, 'write "worker:1" or "task:1"'),
        ({"capacities": "worker,capacity\n1,0.5"}, "line 2: the capacity is 0.5"),
        ({"capacities": "worker,capacity\n1,2\n1,3"}, "line 3: .* also on line 2"),
        ({"capacities": "a,b,c\n1,2,3"}, "columns vertex, capacity"),
        ({"capacity": 2, "no_cycles": True}, "--capacity needs a matching"),
        ({"at_most_per": {"colour": 1}}, 'no column "colour"'),
        ({"v": "worker"}, "same column"),
        ({"delimiter": "::"}, "give a character"),
        ({"decimal": "x"}, "point or comma"),
        ({"encoding": "klingon"}, "not an encoding"),
        ({"format": "yaml"}, "give one of json"),
    ],
)
def test_bad_flags(tmp_path, flags, message):
    if "capacities" in flags:
        flags = {"capacities": saved(tmp_path, flags["capacities"], "loads.csv")}
    with pytest.raises(InputError, match=message):
        read(tmp_path, JOBS, **{**SIDES, **flags})


def test_an_instance_file_takes_no_table_flags(tmp_path):
    with pytest.raises(InputError, match="drop --capacity"):
        read(tmp_path, (EXAMPLES / "instance.json").read_text(), capacity=2)
