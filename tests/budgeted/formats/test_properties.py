"""What is written can be read back, and no damage to a file gets past `InputError`."""

import copy
import csv
import io
import zipfile
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import budgeted
from budgeted import InputError
from budgeted.formats.documents.json_files import load_json
from budgeted.formats.names import FORMATS
from budgeted.formats.tables import cells, numbering
from budgeted.formats.tables.table import Table
from budgeted.model.exact import to_fraction
from budgeted_verify.generators.strategies import instances
from tests.budgeted.formats.test_cases import CASES
from tests.budgeted.formats.test_graph_files import YED
from tests.budgeted.formats.test_instance_files import FROZEN
from tests.budgeted.formats.test_other_formats import GRAPHML, HEADER, workbook
from tests.budgeted.formats.test_published_formats import CITY, MKNAP, MKNAP2, WMD
from tests.reading import EXAMPLES, edges, read

pytestmark = pytest.mark.filterwarnings("ignore::budgeted.InputWarning")

# No run of these letters is valid both as Windows-1252 and as UTF-8.
labels = st.text("ab07éß ,;|\"'<&=#", min_size=1, max_size=4).map(str.strip).filter(bool)
costs = st.floats(0, 1e30) | st.integers(0, 10**15).map(float)
rows = st.lists(st.tuples(labels, labels, costs | costs.map(lambda x: -x), costs), max_size=5)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


def exactly(table):
    return [(u, v, Fraction(str(profit)), Fraction(str(cost))) for u, v, profit, cost in table]


@given(instances(matroids=range(4)))
def test_an_instance_file_round_trips(folder, document):
    instance = budgeted.from_document(document)
    budgeted.write(instance, folder / "copy.json")
    copied = budgeted.read(folder / "copy.json")
    assert budgeted.to_document(copied) == budgeted.to_document(instance)
    assert list(copied.profits.values()) == [e["profit"] for e in document["elements"]]


@given(
    rows,
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_a_csv_file_round_trips(folder, table, delimiter, quoting, encoding, line_end):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=line_end)
    writer.writerows([HEADER, *table])
    assert edges(read(folder, text.getvalue().encode(encoding), decimal="point")) == exactly(table)


@settings(max_examples=25)
@given(rows)
def test_a_workbook_round_trips(folder, table):
    # openpyxl writes 16 digits, and takes a leading = for a formula.
    table = [(f"x{u}", f"x{v}", float(f"{p:.15g}"), float(f"{c:.15g}")) for u, v, p, c in table]
    assert edges(read(folder, workbook(A=[HEADER, *table]))) == exactly(table)


@given(rows, st.sampled_from([nx.generate_graphml, nx.generate_gml]))
def test_a_graph_round_trips(folder, table, generate):
    graph = nx.MultiDiGraph([(u, v, {"profit": p, "cost": c}) for u, v, p, c in table])
    assert sorted(edges(read(folder, "\n".join(generate(graph))))) == sorted(exactly(table))


@given(
    st.lists(st.decimals(-(10**7), 10**7, places=3).map(Decimal.normalize), min_size=1, max_size=3),
    st.sampled_from([".,", ".", ". ", ".'", ",.", ",", ",\xa0"]),
    st.sampled_from(["{}", "${}", "{} €", "EUR {}"]),
)
def test_a_regional_number_is_read_right_or_called_ambiguous(folder, numbers, marks, layout):
    regional = {ord("."): marks[0], ord(","): marks[1:]}
    lines = [f"a;b;{layout.format(f'{n:,f}'.translate(regional))};1" for n in numbers]
    text = "\n".join([";".join(HEADER), *lines])
    assert list(read(folder, text, decimal=marks[0]).profits.values()) == numbers
    try:
        assert list(read(folder, text).profits.values()) == numbers
    except InputError as error:
        assert "--decimal comma; give one" in str(error)


@settings(max_examples=300)
@given(
    st.lists(st.from_regex(r"-?[01]{0,4}([.,][01]{0,4}){0,2}(e1)?", fullmatch=True), max_size=2),
    st.sampled_from([None, ".", ","]),
    st.booleans(),
)
def test_the_quick_reading_of_numbers_agrees_with_the_careful_one(column, mark, regional):
    table = Table("t", ["cost"], [column], str, regional=regional)

    def outcome():
        with suppress(InputError):
            texts = cells.plain_numbers(table, [0], mark)[0]
            return [to_fraction(text, "x") for text in texts]

    quick = outcome()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cells, "_quickly", lambda *_: None)
        assert outcome() == quick


@given(st.lists(st.text("ab é\ud800", min_size=1, max_size=12), min_size=1), st.integers(1, 3))
def test_sorting_numbers_labels_as_the_dictionary_does(distinct, copies):
    listed = distinct * copies
    assert numbering.by_sorting(listed) == numbering.numbered(listed)


@pytest.mark.parametrize("listed", [["a", "a\0"], ["x" * 65]])
def test_sorting_leaves_awkward_labels_to_the_dictionary(listed):
    assert numbering.by_sorting(listed) is None


def test_a_hash_collision_is_noticed(monkeypatch):
    monkeypatch.setattr(numbering, "_MIXER", 0)
    monkeypatch.setattr(numbering, "_MANY", 0)
    assert numbering.numbered(["a", "b", "a"]) == ([0, 1, 0], ["a", "b"])


FRAME = pd.read_csv(EXAMPLES / "projects.csv").head(2)
GRAPH = nx.from_pandas_edgelist(FRAME, "u", "v", True)
OTHER_FORMATS = ("graph.mtx", "items.json", "pisinger-original.csv", "subtotals.csv")
SAMPLES = [
    *(path.read_bytes() for path in sorted(FROZEN.iterdir())),
    'sep=;\nid;u;v;profit;cost\n"a";b;c;1.234,5 €;(2)\n'.encode("utf-16"),
    FRAME.to_csv().encode(),
    *(FRAME.to_json(orient=orient).encode() for orient in ("split", "columns", "records")),
    str(nx.node_link_data(GRAPH, edges="edges")).replace("'", '"').lower().encode(),
    GRAPHML.encode("latin-1"),
    "\n".join(nx.generate_gml(GRAPH)).encode(),
    "\n".join(nx.generate_edgelist(GRAPH)).encode(),
    workbook(A=[HEADER, ["a", "b", 1, 2]]),
    b"2 10\n3 4\n5 6\n0 1\n",
    b"2\n0 3 4\n1 5 6\n10\n",
    *((CASES / name).read_bytes() for name in OTHER_FORMATS),
    *(text.encode() for text in (CITY, MKNAP, MKNAP2, WMD, YED)),
    b"c x\np edge 3 2\ne 1 2 5 1\ne 2 3 5 1\n",
]
scraps = st.binary(max_size=3) | st.sampled_from(
    [
        *(bytes([c]) for c in b"\n\r\t \"',;-.[]{}<>0\0"),
        b"[]",
        b"{}",
        b"null",
        b"1e99999",
        b"\\ud800",
    ]
)
damages = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 2, 9, 10**6]), scraps), max_size=3
)


def damaged(data, changes):
    for where, length, scrap in changes:
        at = int(where * len(data))
        data = data[:at] + scrap + data[at + length :]
    return data


def read_or_refuse(folder, data, **options):
    try:
        instance = read(folder, data, **options)
    except InputError as error:
        assert "data.csv" in str(error)
        assert str(error).isprintable()
    else:
        assert len(instance.ids) == len(instance.problem.cost) == len(instance.problem.profit)


@pytest.mark.parametrize("which", range(len(SAMPLES)))
@given(changes=damages)
def test_a_damaged_file_is_read_or_refused(folder, which, changes):
    read_or_refuse(folder, damaged(SAMPLES[which], changes))


@pytest.mark.parametrize("name", ["matrix.csv", "orlib-assign.txt", "graph.mtx"])
@given(changes=damages)
def test_a_damaged_matrix_is_read_or_refused(folder, name, changes):
    read_or_refuse(folder, damaged((CASES / name).read_bytes(), changes), matrix=True, budget=None)


@pytest.mark.parametrize("kind", FORMATS)
def test_any_file_under_any_format_is_read_or_refused(folder, kind):
    for data in [b"", b" ", b"[]", b"{}", b"c", b"0", *SAMPLES]:
        read_or_refuse(folder, data, format=kind)


@settings(max_examples=40)
@given(damages)
def test_a_damaged_sheet_is_read_or_refused(folder, changes):
    whole = zipfile.ZipFile(io.BytesIO(workbook(A=[HEADER, ["a", "b", 1, 2]])))
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as book:
        for name in whole.namelist():
            book.writestr(name, damaged(whole.read(name), changes if "sheet1" in name else []))
    read_or_refuse(folder, stream.getvalue())


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*path, key))


@pytest.mark.parametrize("name", ["b-matching.json", "matroids.json"])
def test_any_value_anywhere_in_a_document_is_read_or_refused(name):
    whole, refused = load_json(FROZEN / name), 0
    for *parents, key in list(paths(whole))[1:]:
        for value in (None, True, -1, Decimal("0.5"), 10**600, "", "a", [], [[]], {}, {"a": []}):
            document = node = copy.deepcopy(whole)
            for parent in parents:
                node = node[parent]
            node[key] = value
            try:
                budgeted.from_document(document)
            except InputError:
                refused += 1
    assert refused > 300
