"""An infeasible request is told its cause, in its own words."""

import networkx
import pytest

import budgeted
from budgeted.requests.conflicts import conflict
from budgeted.runtime.stopping import checkpoint, limited
from tests.reading import saved

pytestmark = pytest.mark.filterwarnings("ignore:.*read as one vertex")

SQUARE = "id,u,v,profit,cost,hours\nab,a,b,1,100,1\nbc,b,c,1,150,4\ncd,c,d,1,112,9\nda,d,a,1,90,4\n"
TRIANGLE = "id,u,v,profit\nab,a,b,1\nbc,b,c,1\nca,c,a,1\n"
STAR = "u,v,profit\na,b,1\nc,a,1\na,d,1\n"
BIDS = "u,v,profit\nann,x,1\nbob,x,1\ncy,x,1\ncy,y,1\ncy,z,1\n"
SQUAD = (
    "id,position,club,profit,cost,stock\n"
    "g1,GK,north,9,5,1\ng2,GK,south,8,6.5,0\nd1,DEF,north,5,5,3\nd2,DEF,north,4,5,3\n"
)
CASES = [
    (
        SQUARE,
        {"perfect": True, "budget": 200},
        "the cheapest perfect matching costs 212, and the budget is 200",
    ),
    (
        SQUARE,
        {"spanning_tree": True, "budget": 301},
        "the cheapest spanning tree costs 302, and the budget is 301",
    ),
    (
        SQUARE,
        {"perfect": True, "budget": 220, "limit": {"hours": 9}},
        "the cheapest perfect matching with a total hours of at most 9 costs 240, and the "
        "budget is 220",
    ),
    (
        SQUARE,
        {"perfect": True, "budget": 999, "limit": {"hours": 7.5}},
        "the total hours is at least 8 in every perfect matching, and the limit is 7.5",
    ),
    (
        SQUARE,
        {"require": ["ab", "bc"], "budget": 999},
        '"b" can take 1 row, and it is in the required rows "ab" and "bc"',
    ),
    (
        SQUARE,
        {"require": ["ab", "cd"], "budget": 9},
        'the cost of the required rows "ab" and "cd" is 212, and the budget is 9',
    ),
    (
        SQUARE,
        {"require": "cd", "no_budget": True, "limit": {"hours": 8}},
        'the total hours of the required row "cd" is 9, and the limit is 8',
    ),
    (
        SQUARE,
        {"perfect": True, "forbid": ["ab", "bc"], "no_budget": True},
        '"b" needs 1 row, and none can be chosen there',
    ),
    (
        SQUARE,
        {"perfect": True, "exactly": 1, "no_budget": True},
        "a perfect matching needs 2 rows in all, and the count of rows allows at most 1",
    ),
    (
        SQUARE,
        {"perfect": True, "require": "ab", "forbid": "cd", "budget": 999},
        'there is no perfect matching with the row "ab" and the row "cd" left out',
    ),
    (
        SQUARE,
        {"spanning_tree": True, "forbid": ["bc", "da"], "budget": 999},
        'the graph is not connected: no path of allowed rows joins "a" to "c"',
    ),
    (TRIANGLE, {"perfect": True}, "the number of vertices is 3, which is odd"),
    (
        TRIANGLE,
        {"perfect": True, "capacity_of": {"a": 2, "b": 2}},
        "the capacities sum to 5, which is odd, and each row takes two",
    ),
    (
        TRIANGLE,
        {"no_cycles": True, "require": ["ab", "bc", "ca"]},
        'the required rows "ab", "bc" and "ca" form a cycle',
    ),
    (
        TRIANGLE + "aa,a,a,1",
        {"no_cycles": True, "require": "aa"},
        'the required row "aa" joins "a" to itself',
    ),
    (STAR, {"perfect": True}, "a perfect matching needs 2 rows, and no matching has more than 1"),
    (
        STAR,
        {"capacity": 1, "at_least": 2},
        "there is no matching with at least 2 rows; none has more than 1 row",
    ),
    (
        BIDS,
        {"cover": "u"},
        'it takes 2 rows to fill "ann" and "bob", and those can only go to "x", with room for 1',
    ),
    (
        BIDS + "di,z,1",
        {"perfect": True},
        'it takes 4 rows to fill "ann", "bob", "cy" and "di", and those can only go to "x", '
        '"y" and "z", with room for 3; --cover fills one side only',
    ),
    (
        SQUAD,
        {"exactly_per": {"position": 3}, "budget": 99},
        'the request needs 3 rows with position "GK", and only 2 can be chosen',
    ),
    (
        SQUAD,
        {"exactly_per": {"position": 2}, "at_most": 3, "budget": 99},
        "the rule on position needs 4 rows in all, and the count of rows allows at most 3",
    ),
    (
        SQUAD,
        {"exactly_per": {"position": 2}, "budget": 21},
        "the cheapest selection with exactly 2 rows for each position costs 21.5, and the "
        "budget is 21",
    ),
    (
        SQUAD,
        {"at_most_per": {"club": 1}, "require": ["g1", "d2"], "budget": 99},
        'at most 1 row with club "north" may be chosen, and that is too few for the required '
        'rows "g1" and "d2"',
    ),
    (
        SQUAD,
        {
            "exactly_per": {"position:DEF": 2},
            "at_most_per": {"club": 1},
            "forbid": "g1",
            "budget": 99,
        },
        "there is no selection with at most 1 row for each club and exactly 2 rows with "
        'position "DEF"',
    ),
    (
        SQUAD,
        {"copies": "stock", "exactly": 7, "budget": 34},
        "the cheapest selection with exactly 7 rows costs 35, and the budget is 34",
    ),
    (
        SQUAD,
        {"copies": "stock", "knapsack": True, "require": "g2", "budget": 34},
        'the required row "g2" has no copies',
    ),
]


@pytest.mark.parametrize(("table", "options", "reason"), CASES, ids=map(str, range(len(CASES))))
def test_the_reason(tmp_path, table, options, reason):
    result = budgeted.solve(budgeted.read(saved(tmp_path, table), **options))
    assert (result.status, result.notes[0]) == ("infeasible", reason)


def test_the_reason_follows_a_new_budget_and_any_method(tmp_path):
    instance = budgeted.read(saved(tmp_path, SQUARE), perfect=True, budget=999)
    reason = budgeted.solve(instance, "milp", budget=7).notes[0]
    assert reason == "the cheapest perfect matching costs 212, and the budget is 7"


def test_an_instance_file_gets_a_reason_from_its_demands(tmp_path):
    posed = budgeted.read(saved(tmp_path, SQUARE), perfect=True, budget=200)
    reason = budgeted.solve(budgeted.from_document(budgeted.to_document(posed))).notes[0]
    assert reason == "the cheapest matching with at least 2 in all costs 212, and the budget is 200"


@pytest.mark.parametrize(
    ("request_", "words"), [("perfect", '"far" needs 1 row'), ("spanning_tree", 'to "far"')]
)
def test_a_vertex_without_edges_cannot_be_reached(request_, words):
    graph = networkx.Graph([("a", "b", {"profit": 1})])
    assert budgeted.solve(budgeted.from_networkx(graph, **{request_: True})).profit == 1
    graph.add_nodes_from(["far", "farther"])
    assert words in budgeted.solve(budgeted.from_networkx(graph, **{request_: True})).notes[0]


def test_a_search_that_never_ends_is_given_up(tmp_path):
    def endless(_):
        while True:
            checkpoint()

    instance = budgeted.read(saved(tmp_path, SQUARE), perfect=True, budget=200)
    with limited(None):
        assert conflict(instance, endless) is None
        checkpoint()
