"""The summary, the saved rows, the drawing and the exit code speak in the request's own terms."""

import itertools
import json
import random
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import budgeted
from budgeted.cli.plot import plot
from budgeted.cli.progress import _line
from budgeted.cli.rows import chosen_csv
from budgeted.cli.summary import summary, verdict
from budgeted.formats.reading import Loaded
from tests.budgeted.cli.test_output import solved
from tests.reading import run, saved

ROADS = "u,v,km,price,days\na,b,1,9,1\nb,c,2,1,1\nc,a,4,1,5\n"
TREE = {"profit": "km", "minimize": True, "spanning_tree": True}
PARTS = "item,value,weight,chosen\nbolt,2,1,10\nbeam,9,6,2\n"


def figures(text):
    return text.split("\n\n")[2].splitlines()


def test_a_least_total_shows_under_its_own_name(tmp_path):
    path = saved(tmp_path, ROADS)
    text = summary(*solved(path, **TREE))
    assert text.startswith("Chose 2 of 3 rows (spanning tree).")
    assert figures(text) == ["Total km     3", "Lower bound  3"]
    assert text.endswith("no solution has a lower total km.")
    text = summary(*solved(path, **TREE, cost="price", budget=5, limit={"days": 7}, forbid=["1"]))
    assert figures(text)[1:-1] == [
        "Price        2 of the budget 5",
        "Days         6 of the limit 7",
    ]


def test_a_minimised_instance_file_shows_costs_and_no_profits(tmp_path):
    budgeted.write(solved(saved(tmp_path, ROADS), **TREE)[0].instance, tmp_path / "roads.json")
    loaded, result = solved(tmp_path / "roads.json")
    assert chosen_csv(loaded, result) == "id,u,v,cost\r\n1,a,b,1\r\n2,b,c,2\r\n"
    for text in summary(loaded, result), plot(loaded.instance, result):
        assert "profit" not in text.lower() and "lower bound" in text.lower()


def test_minimising_without_a_demand_is_told_why_nothing_is_chosen(tmp_path):
    assert "no row is asked for" in summary(
        *solved(saved(tmp_path, ROADS), profit="km", minimize=True)
    )


def test_copies_show_how_many(tmp_path):
    loaded, result = solved(saved(tmp_path, PARTS), at_most=7, copies="chosen", budget=12)
    assert chosen_csv(loaded, result).split() == [
        "item,value,weight,chosen,chosen_",
        "bolt,2,1,10,6",
        "beam,9,6,2,1",
    ]
    assert summary(loaded, result).startswith("Chose 2 of 2 rows, 7 in all")
    assert "limit" not in summary(loaded, result)
    assert "6 × 1" in plot(loaded.instance, result)
    assert json.loads(result.to_json())["copies"] == {"1": 6, "2": 1}


@pytest.mark.parametrize(
    ("sense", "value", "bound", "words"),
    [
        ("min", 4, 3, "at most 33.34% above the optimum"),
        ("min", 4, 0, "within 4 of the optimum"),
        ("min", -3, -4, "within 1 of the optimum"),
        ("max", -4, -3, "within 1 of the optimum"),
        ("max", -4, 0, "within 4 of the optimum"),
        ("max", None, 5, "no solution was found"),
    ],
)
def test_the_verdict_and_the_progress_line_hold_at_any_sign(tmp_path, sense, value, bound, words):
    bounds = {"lower_bound" if sense == "min" else "upper_bound": Fraction(bound)}
    result = solved(saved(tmp_path, ROADS), **TREE)[1]
    profit = None if value is None else Fraction(value)
    assert words in verdict(replace(result, sense=sense, profit=profit, status="stopped", **bounds))
    if profit is not None:
        line = _line(1, "km", (profit, Fraction(bound)))
        assert f"km {value}  bound {bound}" in line and "gap -" not in line


def test_no_solution_exits_with_4_and_writes_every_file(tmp_path):
    saved(tmp_path, ROADS)
    flags = "data.csv --objective km --minimize --spanning-tree --cost price --budget 1"
    files = "--output rows.csv --certificate proof.json --plot roads.svg"
    done = run("solve", *flags.split(), *files.split(), cwd=tmp_path)
    assert (done.returncode, done.stderr) == (4, "")
    assert "Reason: the cheapest spanning tree costs 2, and the budget is 1." in done.stdout
    assert (tmp_path / "rows.csv").read_text() == "u,v,km,price,days\n"
    assert "No solution exists" in (tmp_path / "roads.svg").read_text()
    assert json.loads((tmp_path / "proof.json").read_text())["selected"] is None


def test_a_stop_before_any_solution_selects_nothing(tmp_path):
    # The two budgets leave only sets of 30 whose costs sum to one long number exactly.
    costs = [random.Random(i).randrange(10**30) for i in range(60)]
    path = saved(tmp_path, "profit,cost,rest\n" + "".join(f"1,{c},{10**30 - c}\n" for c in costs))
    budget = sum(costs[::2])
    flags = f"--exactly 30 --budget {budget} --limit rest={30 * 10**30 - budget} --time-limit 0"
    done = run("solve", path, *flags.split(), "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["status"], result["selected"]) == (3, "stopped", None)


def test_a_version_1_certificate_can_be_asked_for(tmp_path):
    flags = [
        "solve",
        saved(tmp_path, PARTS),
        "--knapsack",
        "--budget",
        6,
        "--certificate-version",
        1,
    ]
    assert run(*flags, "--certificate", tmp_path / "proof.json").returncode == 0
    assert json.loads((tmp_path / "proof.json").read_text())["version"] == 1
    assert "cannot speak of minimising" in run(*flags, "--minimize").stderr


def label_boxes(svg):
    """By the widths of DejaVu Sans, which is among the widest of the usual fonts."""
    for text in ElementTree.fromstring(svg).findall("{*}text[@text-anchor]"):
        size, x, y = (float(text.get(key)) for key in ("font-size", "x", "y"))
        width = size * sum(0.39 if letter in " ()" else 0.636 for letter in text.text)
        left = x - width * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
        yield left, y - 0.76 * size, left + width, y + 0.2 * size


@pytest.mark.parametrize(("vertices", "shift"), [(40, 0), (150, 0), (30, 1000), (100, 1000)])
def test_at_300_edges_each_label_is_there_and_none_overlaps(vertices, shift):
    rng = random.Random(vertices)
    u, v, profit, cost = ([rng.randrange(vertices) for _ in range(300)] for _ in range(4))
    v = [end + shift for end in v]
    instance = budgeted.from_columns(u=u, v=v, profit=profit, cost=cost, budget=10**6)
    result = budgeted.solve(instance, gap=0.1)
    boxes = list(label_boxes(plot(instance, result)))
    assert len(boxes) == len({*u, *v}) + len(result.selected)
    for a, b in itertools.combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_a_label_without_room_is_left_out_and_that_is_said():
    instance = budgeted.from_columns(profit=[5] * 30, cost=[1] * 30, matroids=[], budget=30)
    result = budgeted.solve(instance)
    assert "had no room" in plot(instance, result) and summary(Loaded(instance, None), result)


def test_a_least_total_does_not_take_the_name_of_another_column(tmp_path):
    options = {"minimize": True, "no_budget": True, "perfect": True}
    text = summary(*solved(saved(tmp_path, "u,v,profit,cost\na,b,4,1\n"), **options))
    assert figures(text)[0] == "Total objective  4"
    text = summary(*solved(saved(tmp_path, "u,v,profit\na,b,4\n"), **options))
    assert figures(text)[0] == "Total cost   4"
