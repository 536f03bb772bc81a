"""However a table was saved, it gives the clean file's instance or a message with the cause."""

import gzip
from fractions import Fraction

import pandas as pd
import pytest

from budgeted import InputError, InputWarning
from tests.reading import edges, read

pytestmark = pytest.mark.filterwarnings("error::budgeted.InputWarning")

CLEAN = "u,v,profit,cost\nZoë,007,1200.5,3\nNA,7,-2,0.25\n"
ROWS = [("Zoë", "007", Fraction("1200.5"), 3), ("NA", "7", -2, Fraction(1, 4))]
FRAME = pd.DataFrame([(u, v, float(p), float(c)) for u, v, p, c in ROWS])
FRAME.columns = ["u", "v", "profit", "cost"]

SAVINGS = {
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "gzip": gzip.compress(CLEAN.encode("utf-16"), mtime=0),
    "windows line ends": CLEAN.replace("\n", "\r\n") + "\x1a",
    "mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", "   "),
    "numpy": "# " + CLEAN.replace(",", " "),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "german": "u;v;profit;cost\nZoë;007;1.200,50 €;3 €\nNA;7;-2,00 €;0,25 €\n",
    "french": "u;v;profit;cost\nZoë;007;1\u202f200,5;3\nNA;7;−2;2,5E-01\n",
    "swiss": "u;v;profit;cost\nZoë;007;CHF 1'200.50;3\nNA;7;CHF -2;.25\n",
    "accounting": 'u,v,profit,cost\nZoë,007," $1,200.50 ",$3\nNA,7,($2.00),$0.25\n',
    "exponents": "u,v,profit,cost\nZoë,007,1.2005E+03,+3\nNA,7,-2e0,1/4\n",
    "full width": CLEAN.replace("1200.5", "１２００．５"),
    "headers": CLEAN.replace("u,v,profit,cost", " Source , TARGET,Value,Cost (EUR)"),
    "from and to": CLEAN.replace("u,v,profit", "from,to,weight"),
    "weight as cost": CLEAN.replace("cost", "weight"),
    "two-line header": CLEAN.replace("cost", '"Cost\n[$]"'),
    "title and gaps": "Profit, cost and more\n\n# to do\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "padded quotes": CLEAN.replace("Zoë,", ' "Zoë" , '),
    "other columns": 'note,cost,v,u,profit,,\n"a, ""b""\nc",3,007,Zoë,1200.5\n,0.25,7,NA,-2,,,\n',
    "pandas": FRAME.to_csv(),
    "pandas quoted": FRAME.to_csv(quoting=1, sep=";", decimal=","),
    **{o: FRAME.to_json(orient=o) for o in ("columns", "records", "split", "table")},
    "json lines": FRAME.to_json(orient="records", lines=True),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_saving_reads_like_the_clean_file(tmp_path, saving):
    instance = read(tmp_path, SAVINGS[saving])
    assert edges(instance) == ROWS
    assert instance.ids == ["1", "2"]


def test_a_code_page_is_assumed_aloud_or_named(tmp_path):
    with pytest.warns(InputWarning, match="Windows-1252; --encoding"):
        assert edges(read(tmp_path, CLEAN.encode("cp1252"))) == ROWS
    assert edges(read(tmp_path, CLEAN.encode("mac-roman"), encoding="mac-roman")) == ROWS


def test_flags_name_columns_and_supply_a_header(tmp_path):
    text = CLEAN.replace("u,v,profit,cost", "Left end,Right end,cost,profit")
    flags = {"u": "left_end", "v": "Right end", "profit": "cost", "cost": "profit"}
    assert edges(read(tmp_path, text, **flags, bipartite=True))[0][2:] == ROWS[0][2:]
    assert edges(read(tmp_path, CLEAN.partition("\n")[2], header=list(FRAME.columns))) == ROWS


@pytest.mark.parametrize(
    ("row", "decimal", "profit"),
    [
        ('a,b,"1,234",2.5', None, 1234),
        ("a;b;1,234;2,5", None, Fraction("1.234")),
        ("a;b;1.234;2,5", None, 1234),
        ("a;b;1.234;2.5", None, Fraction("1.234")),
        ("a,b,1.234,2", None, Fraction("1.234")),
        ("a;b;0,234;2", None, Fraction("0.234")),
        ("a;b;1234,567;2", None, Fraction("1234.567")),
        ("a;b;1,234,567;2", None, 1234567),
        ("a;b;1.234.567;2", None, 1234567),
        ("a;b;12,34,567;2", None, 1234567),
        ("a;b;1,234;2", "point", 1234),
        ("a;b;1,234;2", "comma", Fraction("1.234")),
        ("a,b,1.234,2", "comma", 1234),
        ("a;b;$ -  ;2", None, 0),
        ("a;b;5-;2", None, -5),
    ],
)
def test_the_decimal_mark_comes_from_the_cells_or_the_flag(tmp_path, row, decimal, profit):
    header = row[1].join(FRAME.columns)
    assert edges(read(tmp_path, f"{header}\n{row}", decimal=decimal))[0][2] == profit


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('u,v,profit,cost\na,b,"1,234",2', 'line 2: profit is "1,234".*--decimal'),
        ("u;v;profit;cost\na;b;1.234;2", 'line 2: profit is "1.234".*--decimal'),
        ("u;v;profit;cost\na;b;1,5;2\nc;d;1.5;2", "line 3: .* but line 2 .* one decimal mark"),
        ("u;v;profit;cost\na;b;1;$2\nc;d;1;€2", "line 3: .* another currency"),
        ("u,v,weight\na,b,1", "--profit weight or --cost weight"),
        ("u,v,profit,price\na,b,1,2", 'no column for cost .*"price".*--cost COLUMN'),
        ("worker,task,profit,cost\na,b,1,2", "--u COLUMN --v COLUMN, or --knapsack"),
        ("a,b,1,2\nc,d,3,4", "--header"),
        ("u,v,profit,cost,cost\na,b,1,2,3", 'both "cost" and "cost"'),
        ("Title\n\nu,v,profit,cost\n\na,b,1,n/a", 'line 5: cost is "n/a"; give a number'),
        ('u,v,profit,cost\n"a\nb",c,1,2\nd,e,,2', "line 4: profit is empty"),
        ("u,v,profit,cost\na,b,1,2\nc,d,1", "line 3: cost is empty"),
        ("u,v,profit,cost\na,b,1,2\nc, ,1,2", 'line 3: "v" is empty'),
        ("u,v,profit,cost\na,b,1,-2", "line 2: cost is -2"),
        ("u,v,profit,cost\na,b,1,5,2", "line 2 has 5 cells and the header has 4"),
        ('u,v,profit,cost\na,b,1,"2', "line 2: a quoted cell does not end"),
        ('u,v,profit,cost\n"a,b,1,2\n"c,d,3,4', "line 2: a quoted cell does not end"),
        ("id,u,v,profit,cost\nx,a,b,1,2\nx,c,d,1,2", 'line 3: the id "x" is .* line 2'),
        ("u,v,profit,cost\na,b,1,1e999999999", "line 2: cost has more than 500 digits"),
        (CLEAN.encode() + b"\xff,b,1,2", "line 4: the text is not valid UTF-8"),
        (CLEAN + "a\0,b,1,2", "line 4 holds a zero byte"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "truncated"),
        (b"\xd0\xcf\x11\xe0", "xls"),
        ("\n", "is empty"),
        *(
            (f"u;v;profit;cost\na;b;{cell};2", "line 2: profit is")
            for cell in ("5%", "5k", "5²", "1 2", "1,2,3", "12.05.2024", "--5", "$", "-", "inf")
        ),
    ],
)
def test_a_fault_is_named_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        read(tmp_path, text)


def test_the_flag_settles_a_lone_weight(tmp_path):
    with pytest.warns(InputWarning, match="every cost is 0"):
        assert edges(read(tmp_path, "u,v,weight\na,b,5", profit="weight")) == [("a", "b", 5, 0)]
    with pytest.warns(InputWarning, match="every profit is 1"):
        assert edges(read(tmp_path, "u,v,weight\na,b,5", cost="weight")) == [("a", "b", 1, 5)]
    with pytest.raises(InputError, match="--cost COLUMN"):
        read(tmp_path, "u,v,weight,price\na,b,5,6", profit="weight")


def test_a_row_of_totals_is_not_an_item(tmp_path):
    with pytest.warns(InputWarning, match="line 4 is left out"):
        instance = read(tmp_path, "item,value,weight\na,1,2\nb,3,4\nTotal,4,6", knapsack=True)
    assert list(instance.profits.values()) == [1, 3]


def test_a_bare_row_of_sums_is_not_an_item_either(tmp_path):
    table = "item,value,weight\na,1,2\nb,3,4\n"
    with pytest.warns(InputWarning, match="line 4 is left out"):
        assert len(read(tmp_path, table + ",4,6", knapsack=True).ids) == 2
    summed_in_floats = f"item,value,weight\na,0.1,2\nb,0.2,4\n,{0.1 + 0.2},6"
    with pytest.warns(InputWarning, match="line 4 is left out"):
        assert len(read(tmp_path, summed_in_floats, knapsack=True).ids) == 2
    near_tie = f"item,value,weight\na,{10**12},2\nb,3,4\n,{10**12 + 4},6"
    for kept in (near_tie, table + ",4,5", table + "c,4,6", "value,weight\n1,2\n3,4\n4,6"):
        assert len(read(tmp_path, kept, knapsack=True).ids) == 3


def test_an_item_named_total_is_kept_if_it_is_no_sum(tmp_path):
    instance = read(tmp_path, "item,value,weight\nShell,1,2\nBP,3,4\nTotal,9,1", knapsack=True)
    assert list(instance.profits.values()) == [1, 3, 9]


@pytest.mark.parametrize("twin", ["zoë", "Zoe\u0308"])
def test_labels_that_look_alike_stay_apart_with_a_warning(tmp_path, twin):
    with pytest.warns(InputWarning, match="different labels"):
        assert edges(read(tmp_path, f"{CLEAN}{twin},x,1,1"))[2][0] == twin


@pytest.mark.parametrize("bipartite", [False, True])
def test_a_number_that_pandas_made_a_float_gets_a_warning(tmp_path, bipartite):
    with pytest.warns(InputWarning, match='2.0" and ".*2" are read as different'):
        read(tmp_path, "u,v,profit,cost\n2.0,1,9,1\n2,3,5,1\n", bipartite=bipartite)


EUROPEAN = "u;v;profit;cost\na;b;10;1.200,00\n"


@pytest.mark.parametrize(
    ("table", "budget", "decimal", "expected"),
    [
        (EUROPEAN, "1.500", "comma", 1500),
        (EUROPEAN, "1,500", "comma", Fraction("1.5")),
        (EUROPEAN, "0,6", None, Fraction("0.6")),
        (EUROPEAN, "9.5", None, Fraction("9.5")),
        (CLEAN, "1.500", None, Fraction("1.5")),
        (CLEAN, "$1,500.00", None, 1500),
        (CLEAN, "1/3", None, Fraction(1, 3)),
    ],
)
def test_a_budget_may_be_written_like_a_cell(tmp_path, table, budget, decimal, expected):
    assert read(tmp_path, table, budget=budget, decimal=decimal).budget == expected


@pytest.mark.parametrize(("table", "budget"), [(EUROPEAN, "1.500"), (CLEAN, "1,500")])
def test_a_budget_in_doubt_is_refused(tmp_path, table, budget):
    with pytest.raises(InputError, match=r"--budget is .* with --decimal comma"):
        read(tmp_path, table, budget=budget)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bipartit": True}, 'no option "bipartit"'),
        ({"capacities": {"a": 2}}, "use capacity_of"),
        ({"name": "model.lp"}, "is an LP model"),
    ],
)
def test_a_mistaken_call_is_explained(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, CLEAN, **options)


def test_a_table_needs_a_budget(tmp_path):
    with pytest.raises(InputError, match="--budget"):
        read(tmp_path, CLEAN, budget=None)
