"""Totals and notes are left out aloud; items stay. A row that starts with ! must be left out."""

import random

import pytest

from budgeted import InputError
from tests.reading import numbers, read_with_warnings

ITEMS = "item,profit,cost|roof,10,4|door,7,3|path,6,3|lamp,2,2"
GROUPS = "group,item,profit,cost"

LEFT_OUT = [
    *(
        f"{ITEMS}|!{label},25,12"
        for label in (
            *("TOTAL:", "Grand Total", "Sub-total", "Total (EUR)", "Sum of cost", "Summe", "Σ"),
            *(
                "Total renovation",
                "Project total",
                "Итого",
                "合计",
                "Total général",
                "",
                "Ｔｏｔａｌ",
            ),
        )
    ),
    f"{ITEMS}|!Subtotal,25,12|!Total,50,24",
    "item,profit,cost|!,-,$|a,1,2",
    "item,profit,cost|a,6,2|b,9,3|c,5,9|Mean Girls,7,5|!Subtotal,27,19",
    "item,profit,cost|a,1,2|b,3,4|Max,3,4|!Subtotal,7,10",
    "item,profit,cost|a,1,2|b,3,4|Lump sum,4,6|c,1,1|!Subtotal,9,13",
    f"{ITEMS}|!Total,25,",
    f"{ITEMS}|!Total,,13",
    f"{ITEMS}|!Total,,",
    f"{ITEMS}|!,Total:,12",
    f"{ITEMS}|!Total,6.25,12",
    f"{ITEMS}||!Total,25,12|!Average,6.3,3|!Median,6.5,3|!Min,2,2|!Max,10,4|!Count,4,4",
    f"{ITEMS}|!Average,6,3",
    f"{ITEMS}|!Min,2,2|!Max,10,4",
    f"{ITEMS}|!Std dev,3.30,0.82",
    "item,profit,cost|!Total,17,7|roof,10,4|door,7,3",
    "item,profit,cost|!Total,25,12|!Subtotal,17,7|a,10,4|b,7,3|!Subtotal,8,5|c,6,3|d,2,2",
    "item,profit,cost|a,10,4|b,7,3|!Total kitchen,17,7|c,6,3|d,2,2|!Total garden,8,5",
    "item,profit,cost|a,10,4|b,7,3|!Total kitchen,17,7|c,6,3|!Total,23,10",
    "item,profit,cost|a,10,4|b,7,3|!Kitchen total,17,7|c,6,3|!Garden total,6,3",
    "item,profit,cost|a,10,4|b,7,3|!,17,7|c,6,3|d,2,2|!,8,5|e,1,1",
    "item,profit,cost|a,1,1|b,2,2|!Subtotal,3,3|c,4,4|!Subtotal,4,4|!Total,7,7|d,8,8|!Total,15,15",
    "item,profit,cost|a,10,4|Total recall,9,9|b,7,3|!Subtotal,26,16|c,1,1|!Total,27,17",
    "item,profit,cost|!Kitchen,,|a,10,4|b,7,3||!Garden,,|c,6,3",
    "item,profit,cost|!Kitchen,,|a,10,4|b,7,3|!Subtotal,17,7",
    f"{GROUPS}|K,a,10,4|K,b,7,3|!K Total,,17,7|G,c,6,3|!G Total,,6,3|!Grand Total,,23,10",
    f"{GROUPS}|K,a,10,4|K,b,7,3|!K,Total,17,7|G,c,6,3|G,d,1,1|!G,Total,7,4",
    f"{GROUPS}|K,a,10,4|G,c,6,3|K,b,7,3|G,d,1,1||!Total K,,17,7|!Total G,,7,4",
    f"{GROUPS}|K,a,10,4|K,b,7,3|!K Average,,8.5,3.5|G,c,6,3",
    "item,profit,cost,hours|a,10,4,1|b,7,3,2|!,17,7,3",
    ",item,profit,cost|0,a,10,4|1,b,7,3|!2,Total spend,17,7",
    "u,v,profit,cost|a,x,10,4|a,y,7,3|!a,Subtotal,17,7|b,x,1,1|!Total,Total,18,8",
    f"{ITEMS}||!Prices exclude delivery,,",
    f"{ITEMS}|!Source: the survey of 2024",
    f"{ITEMS}|!* estimated|!Prepared by,Ann",
    f"{ITEMS}|!All of these were checked twice",
    f"{ITEMS}||!Rounded, checked, signed, and filed",
    f'{ITEMS}||!"Profit" is a score',
    f"{ITEMS}|!Budget,,20|!Remaining,,8",
    f"{ITEMS}|!Total,25,12|!VAT 20%,,2.4",
    "item,profit,cost|!,points,EUR|a,10,4|!---,---,---|b,7,3|!item,profit,cost|!# later|c,6,3",
]
KEPT = [
    f"{ITEMS}|Total recall,9,5",
    f"{ITEMS}|Total,3,1",
    f"{ITEMS}|Summer camp,25,12",
    f"{ITEMS}|shed,25,12",
    f"{ITEMS}|Average Joe,6,3|shed,1,1",
    f"{ITEMS}|Max,10,4|shed,1,1",
    "item,profit,cost|Total recall,9,5|Total eclipse,3,3|Sum 41,4,4",
    "item,genre,profit,cost|Up,family,10,4|It,horror,7,3|Total Recall,action,17,7",
    "item,year,profit,cost|Up,2009,10,4|It,2017,7,3|Total Recall,1990,17,7",
    "item,note,profit,cost|a,new,10,4|b,old,7,3|roof,total rebuild,17,7",
    "item,grade,profit,cost|a,good,10,4|b,poor,2,2|c,average,6,3|d,good,1,1",
    "grade,profit,cost|good,10,4|poor,2,2|average,6,3|average,9,9|average,1,5",
    "item,note,profit,cost|a,,10,4|b,old,7,3|c,,17,7",
]
DOUBTFUL = [
    "u,v,profit,cost|a,x,10,4|b,y,7,3|Total,z,17,7",
    f"{ITEMS}|Total,23,10",
    f"{ITEMS}|Subtotal,5,1|shed,1,1",
    f"{ITEMS}|Total,9,12",
    "item,profit,cost|a,10,4|b,7,3|Total recall,17,7|c,6,3",
]


def read(folder, rows, **options):
    text = rows.replace("!", "").replace("|", "\n")
    return read_with_warnings(folder, text, budget=9, knapsack=True, **options)


@pytest.mark.parametrize("rows", LEFT_OUT + KEPT)
def test_exactly_the_marked_rows_are_left_out_and_named(tmp_path, rows):
    lines = rows.split("|")
    clean = "|".join(line for line in lines if line and line[0] != "!")
    instance, warned = read(tmp_path, rows)
    expected, _ = read(tmp_path, clean, all_rows=True)
    assert (instance.ids, numbers(instance)) == (expected.ids, numbers(expected))
    named = [n for n in range(1, len(lines) + 1) if f"line {n} " in warned]
    assert named == [n for n, line in enumerate(lines, 1) if line.startswith("!")]


@pytest.mark.parametrize("rows", DOUBTFUL)
def test_a_row_in_doubt_stays_with_a_warning(tmp_path, rows):
    instance, warned = read(tmp_path, rows)
    assert len(instance.ids) == rows.count("|")
    assert "may be a total" in warned
    assert read(tmp_path, rows, all_rows=True)[1] == ""


@pytest.mark.parametrize(
    "rows",
    [
        f"{ITEMS}|shed,,",
        f"{ITEMS}|garden shed,5,",
        f"{ITEMS}||shed,TBD,TBD",
        f"{ITEMS}||shed,5,",
        f"{ITEMS}|shed,,|gate,1,1",
        f"{ITEMS}|shed,1,2,3",
        "item,profit,cost|shed,,|gate,1,1|roof,2,2",
        "item,grade,profit,cost|a,good,1,1|b,poor,2,2|c,average,5,",
    ],
)
def test_an_item_that_lacks_a_number_is_no_note(tmp_path, rows):
    with pytest.raises(InputError, match=r"line \d"):
        read(tmp_path, rows)


@pytest.mark.parametrize(
    "text",
    [
        "item;profit;cost\na;1,5;1.400,00 €\nb;2;300,50 €\nTotal;3,5;1.700,50 €",
        'item,profit,cost\na,1.5,"$1,400"\nb,2,$300.50\nTotal cost,3.5,"$1,700.50"',
        '[{"item": "a", "profit": 1.5, "cost": 1400}, {"item": "b", "profit": 2, "cost": 300.5},'
        '{"item": "Total", "profit": 3.5, "cost": 1700.5}]',
    ],
)
def test_totals_are_found_however_numbers_are_written(tmp_path, text):
    assert numbers(read(tmp_path, text)[0]) == [(1.5, 1400), (2, 300.5)]


def test_a_later_fault_still_names_its_own_line(tmp_path):
    with pytest.raises(InputError, match="line 5: cost is -1"):
        read(tmp_path, "item,profit,cost|a,1,1|b,2,2|Subtotal,3,3|c,1,-1")


def test_many_subtotals_among_items_with_such_words(tmp_path):
    rng, lines, items = random.Random(1), ["item,profit,cost"], []
    names = ["Total recall", "Max", "Mean streets", "Count Basie", "Summer", "roof", "door"]
    for _ in range(300):
        block = [(rng.randint(1, 999), rng.randint(1, 999)) for _ in range(rng.randint(2, 6))]
        lines += [f"{rng.choice(names)},{profit},{cost}" for profit, cost in block]
        lines.append("Subtotal,{},{}".format(*map(sum, zip(*block, strict=True))))
        items += block
    lines.append("Total,{},{}".format(*map(sum, zip(*items, strict=True))))
    instance, warned = read(tmp_path, "|".join(lines))
    assert numbers(instance) == items
    assert "and 281 more" in warned
