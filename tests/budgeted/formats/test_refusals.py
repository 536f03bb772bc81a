"""One refusal names all that is missing, and offers flags that work."""

import shlex

import pytest

from budgeted import InputError
from tests.reading import numbers, read, read_with_warnings, run, saved

REVIEWS = ",Reviewer,Paper,Hours needed,Score\n0,1,1,2,0.9\n1,1,2,3,0.5\n2,2,1,1,0.7\n"


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (REVIEWS, "--u Reviewer --v Paper --profit Score --cost 'Hours needed' --budget B --bip"),
        ("Bids, May\nwho;what;fit;hours\na;x;1,5;2\nb;y;2,5;1", "--u who --v what --profit fit"),
        ("Judge,Paper,Topic,Score,Hours\n1,1,a,8,3\n1,2,b,7,2", "--u Judge --v Paper --profit Sc"),
        ("name,position,price,points\na,GK,5,9\nb,GK,4,8", "--profit points --cost price --knap"),
    ],
)
def test_the_second_try_works(tmp_path, text, flags):
    path = saved(tmp_path, text)
    offered = run("convert", path).stderr.partition("try adding ")[2]
    assert offered.startswith(flags)
    second = run("convert", path, *shlex.split(offered.replace(" B", " 5")))
    assert (second.returncode, second.stderr) == (0, "")


def test_every_fault_is_in_one_message(tmp_path):
    text = "worker,task,profit,cost\na,x,1,?\nb,x,2,3\nc,y,4,n/a\n"
    with pytest.raises(InputError) as refusal:
        read(tmp_path, text, budget=None, u="wroker", limit={"profits": 3})
    for part in (
        '"wroker" (did you mean "worker"?)',
        '"profits" (did you mean "profit"?)',
        "--v COLUMN",
        "states no budget",
        'line 2: cost is "?"',
        "line 4",
    ):
        assert part in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("u,v,profit\na,b,3", {}, (3, 0)),
        ("u,v,weight\na,b,3", {}, (3, 0)),
        ("u,v\na,b", {}, (1, 0)),
        ("u,v,cost\na,b,3", {"minimize": True}, (3, 0)),
        ("u,v,profit,cost\na,b,3,4", {"no_budget": True}, (3, 0)),
        ("u,v,profit,cost\na,b,3,4", {"limit": {"cost": 9}}, (3, 0)),
    ],
)
def test_without_a_budget_no_cost_is_needed(tmp_path, text, options, expected):
    instance, _ = read_with_warnings(tmp_path, text, **options)
    assert (numbers(instance), instance.budget) == ([expected], 0)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("u,v,value,weight\na,b,3,4", {"budget": None}, "--budget, or give --no-budget"),
        ("u,v,score\na,b,3", {"budget": None}, "try adding --profit score"),
        ("u,v,profit\na,b,3", {}, "no column for cost"),
        (",t1,t2\nw1,1,2\nw2,3,4", {}, "--matrix"),
        ("1,2\n3,4", {"matrix": True}, "drop --budget, or give --cost-matrix"),
        ("u,v,profit,cost\na,b,3,4", {"pick": 2}, "no problem 2"),
        ("u,v,profit,cost\na,b,3,4", {"labels": "both"}, "give --matrix"),
    ],
)
def test_what_is_missing_is_named(tmp_path, text, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, **options)
