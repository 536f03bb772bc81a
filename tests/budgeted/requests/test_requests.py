"""Requests as flags and as options: their forms, their errors, and copies."""

import networkx
import pandas as pd
import pytest

import budgeted
from budgeted import InputError, InputWarning
from budgeted.errors import nearest
from budgeted.requests.copies import split
from tests.reading import EXAMPLES, read, saved

pytestmark = pytest.mark.filterwarnings("error::budgeted.InputWarning")

SQUAD = "id,position,profit,cost\ng1,GK,9,5\ng2,GK,8,5\nd1,DEF,5,5\nd2,DEF,4,5\n"
PARTS = "item,value,weight,quantity\nbolt,2,1,10\nbeam,9,6,2\n"
PATH = "u,v,profit,cost\na,b,5,1\nb,c,6,1\nc,d,-1,1\n"
QUOTAS = {"position:GK": 1, "position:DEF": 2}


@pytest.mark.parametrize(
    ("table", "options", "optimum"),
    [
        ("u,v,profit\na,x,3\nb,x,5\n", {}, 5),
        (
            "group,profit,cost\nA,10,9\nA,3,4\nB,4,5\n",
            {"exactly_per": {"group": 1}, "budget": 9},
            7,
        ),
        (SQUAD, {"exactly_per": QUOTAS, "budget": 15}, 18),
        (SQUAD, {"exactly_per": {"position": {"GK": 1, "DEF": 2}}, "budget": 15}, 18),
        (
            SQUAD,
            {"at_least_per": {"position": 1}, "at_most_per": {"Position:GK": 0}, "budget": 15},
            9,
        ),
        (SQUAD, {"objective": "cost", "minimize": True, "exactly": 3}, 15),
        ("a:b,profit\nx,1\nx,2\ny:z,4\n", {"at_most_per": {"a:b": 1, "a:b:y:z": 0}}, 2),
        ("star,profit\n,1\nyes,2\nyes,4\n", {"at_most_per": {"star:yes": 1}}, 5),
        (PARTS, {"knapsack": True, "copies": "quantity", "budget": 10}, 20),
        (PATH, {"perfect": True, "budget": 2}, 4),
        (PATH, {"capacity": 1, "at_most": 2, "budget": 2}, 6),
    ],
)
def test_small_tables(tmp_path, table, options, optimum):
    assert budgeted.solve(budgeted.read(saved(tmp_path, table), **options)).profit == optimum


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"at_least": 3, "at_most": 2}, "--at-least 3 and --at-most 2 contradict"),
        ({"exactly": 3, "at_least": 4}, "--at-least 4 and --exactly 3 contradict"),
        ({"exactly": 1.5}, "--exactly is 1.5; give a whole number"),
        (
            {"exactly_per": {"position": 2}, "at_most_per": {"Position": 1}},
            "=2 and .*=1 contradict",
        ),
        ({"exactly_per": {"position": 2, "Position": 1}}, "=2 and .*=1 contradict"),
        ({"exactly_per": {"postion": 1}}, 'no column "postion".*did you mean "position"'),
        ({"exactly_per": {"position:gk": 1}}, 'no row has position "gk" .did you mean "GK"'),
        ({"exactly_per": "position=1"}, "give a mapping"),
        ({"knapsack": True, "require": "g3"}, '--require "g3": no row .*did you mean "g[12]"'),
        (
            {"knapsack": True, "require": "g1", "forbid": ["g1"]},
            '"g1" and --forbid "g1" contradict',
        ),
        ({"knapsack": True, "limit": {"costs": 1}}, 'did you mean "cost"'),
        ({"knapsack": True, "limit": {"profit": -1}}, "give a budget of 0 or more"),
        ({"knapsack": True, "copies": "position"}, "line 2: position is"),
        ({"no_budget": True}, "--budget and --no-budget contradict"),
        ({"perfect": True, "spanning_tree": True}, "--perfect and --spanning-tree contradict"),
        ({"cover": "id", "knapsack": True}, "--cover and --knapsack contradict"),
        ({"spanning_tree": True, "capacity": 2}, "--capacity needs a matching"),
        ({"u": "id", "v": "position", "cover": "cost"}, 'no column of vertices; give "id" or'),
        ({"profit": "profit", "objective": "cost"}, "another name for --profit"),
        ({"minimise": True}, 'did you mean "minimize"'),
    ],
)
def test_bad_requests(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, SQUAD, **options)


def test_a_name_is_pointed_to_the_flag_for_ids(tmp_path):
    with pytest.raises(InputError, match='"bolt" is under "item"; give --id item'):
        read(tmp_path, PARTS, knapsack=True, require="bolt")
    with pytest.raises(InputError, match="a number from 1 to 2"):
        read(tmp_path, PARTS, knapsack=True, require=3)


def test_the_nearest_of_very_many_names():
    names = [f"player {i}" for i in range(30_000)] + ["Salah"]
    assert nearest("salha", names) == ' (did you mean "Salah"?)'
    assert nearest("zzz", ["cost"]) == ""


def test_the_papers_methods_take_what_reduces_to_their_problem(tmp_path):
    instance = read(tmp_path, SQUAD, at_most_per={"position:GK": 1}, forbid="g1", require="d2")
    assert budgeted.solve(instance, epsilon=0.01).selected == ["g2", "d1", "d2"]
    assert budgeted.to_document(read(tmp_path, SQUAD, at_most_per=QUOTAS))["version"] == 1


def test_an_instance_file_takes_the_flags_that_name_no_column(tmp_path):
    budgeted.write(read(tmp_path, PATH), path := tmp_path / "path.json")
    for options in ({"perfect": True}, {"minimize": True, "no_budget": True}, {"forbid": 2}):
        table = budgeted.read(saved(tmp_path, PATH), **options, **_budget_unless(options))
        assert budgeted.to_document(budgeted.read(path, **options)) == budgeted.to_document(table)
    assert budgeted.solve(budgeted.read(path, exactly=2)).selected == ["1", "3"]
    with pytest.raises(InputError, match="drop --exactly-per"):
        budgeted.read(path, exactly_per={"u": 1})
    with pytest.raises(InputError, match="needs an instance with one graphic matroid"):
        budgeted.read(EXAMPLES / "instance.json", spanning_tree=True)


def _budget_unless(options):
    return {} if "no_budget" in options else {"budget": 100}


def test_pieces_give_every_number_of_copies_and_no_more():
    for count in range(70):
        sums = {0}
        for amount in split(count):
            sums |= {total + amount for total in sums}
        assert sums == set(range(count + 1))


def test_a_million_copies_are_twenty_elements():
    instance = budgeted.from_columns(
        ids=["nut"], profit=[0.5], cost=[3], copies=[10**6], matroids=[], budget=2_000_000
    )
    assert len(instance.ids) == 20 and instance.ids[:3] == ["nut", "nut#2-3", "nut#4-7"]
    result = budgeted.solve(instance)
    assert (result.selected, result.copies, result.profit) == (["nut"], {"nut": 666_666}, 333_333)


def test_a_piece_never_takes_the_id_of_a_row():
    ids = ["a", "a#2", "a##2"]
    instance = budgeted.from_columns(ids=ids, profit=[1, 1, 1], copies=[2, 1, 1], matroids=[])
    assert instance.ids == ["a", "a####2", "a#2", "a##2"]


def test_copies_count_in_a_users_own_blocks_and_are_refused_elsewhere():
    columns = {"profit": [3, 2], "copies": [4, 9]}
    instance = budgeted.from_columns(**columns, matroids=[{"type": "uniform", "rank": 7}])
    assert budgeted.solve(instance).copies == {0: 4, 1: 3}
    with pytest.raises(InputError, match="copies can be counted only in"):
        budgeted.from_columns(**columns, matroids=[lambda chosen: True])


def test_a_data_frame_keeps_its_own_ids_and_values():
    frame = pd.DataFrame({"tier": [1, 1, 2], "price": [4, 5, 6]}, index=[10, 20, 30])
    options = {"objective": "price", "minimize": True, "exactly_per": {"tier": {1: 1, 2: 1}}}
    result = budgeted.solve(budgeted.from_columns(frame, forbid=10, **options))
    assert (result.selected, result.lower_bound) == ([20, 30], 11)
    with pytest.raises(InputError, match=r'no column "tiers" \(did you mean "tier"'):
        budgeted.from_columns(frame, objective="price", exactly_per={"tiers": 1})
    with pytest.raises(InputError, match="costs but no budget"):
        budgeted.from_columns(frame, objective="tier", cost="price", knapsack=True)


def test_a_lone_cost_is_what_is_minimised():
    graph = networkx.Graph([("a", "b", {"cost": 3})])
    for make, data in ((budgeted.from_networkx, graph), (budgeted.from_columns, {"cost": [3, 4]})):
        assert budgeted.solve(make(data, minimize=True, knapsack=True, exactly=1)).profit == 3


def test_the_sides_of_columns_have_their_capacities():
    table = {"worker": [1, 1, 2], "task": [1, 2, 2], "profit": [1, 2, 9]}
    options = {"u": "worker", "v": "task", "bipartite": True, "cover": "task"}
    instance = budgeted.from_columns(table, capacities={"worker": 2, "worker:2": 0}, **options)
    assert budgeted.solve(instance).selected == [0, 1]


def test_a_graph_takes_requests_on_its_edge_attributes():
    graph = networkx.cycle_graph(4)
    for (u, v), km in zip(graph.edges, (1, 2, 4, 8), strict=True):
        graph.edges[u, v].update(km=km, toll=9 - km, kind="long" if km > 2 else "short")

    def least(**options):
        instance = budgeted.from_networkx(graph, objective="km", minimize=True, **options)
        return budgeted.solve(instance).profit

    assert least(spanning_tree=True) == 7
    assert least(spanning_tree=True, require=[(3, 2)]) == 11
    assert least(spanning_tree=True, forbid=(0, 1)) == 14
    assert least(spanning_tree=True, limit={"toll": 14}) == 13
    assert least(spanning_tree=True, at_most_per={"kind:short": 1}) == 13
    assert (least(perfect=True), least(cover=[2]), least(exactly=2, capacity=1)) == (6, 4, 6)
    with pytest.warns(InputWarning, match="replaces the matching"):
        assert least(exactly=2) == 3
