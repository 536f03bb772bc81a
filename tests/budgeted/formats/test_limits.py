"""Input past the limits is refused by a process that has little memory and processor time."""

import gzip
import io
import json
import resource
import sys
import zipfile

import pytest

from tests.budgeted.formats.test_other_formats import HEADER, workbook
from tests.reading import EXAMPLES, run, saved

INSTANCE = (EXAMPLES / "instance.json").read_text()
TABLE = "u,v,profit,cost\n"
ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))


def edited_workbook(edit):
    whole = zipfile.ZipFile(io.BytesIO(workbook(A=[HEADER, ["a", "b", 1, 2]])))
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name in whole.namelist():
            with book.open(name, "w") as part:
                part.writelines(edit(whole.read(name)) if "sheet1" in name else [whole.read(name)])
    return stream.getvalue()


def in_sheet(more):
    return edited_workbook(lambda sheet: [sheet.replace(b"</sheetData>", more + b"</sheetData>")])


def one_huge_basis():
    ids = list(map(str, range(30_000)))
    document = json.loads(INSTANCE)
    document["elements"] = [{"id": id_, "profit": 1, "cost": 1} for id_ in ids]
    document["constraint"] = {"type": "matroids", "matroids": [{"type": "bases", "bases": [ids]}]}
    return json.dumps(document)


CASES = {
    "exponent in a table": (lambda: TABLE + "a,b,1e999999999,1", "500 digits"),
    "exponent in JSON": (lambda: INSTANCE.replace("2.5", "1e-999999999"), "500 digits"),
    "exponent past Decimal": (lambda: INSTANCE.replace("2.5", "1e" + "9" * 30), "500 digits"),
    "long integer": (lambda: INSTANCE.replace("2.5", "9" * 10**7), "500 digits"),
    "long cell": (lambda: TABLE + "a,b,1," + "9" * 10**7, "500 digits"),
    "endless gzip": (lambda: gzip.compress(b"0" * 2**24) * 1000, "bytes when unpacked"),
    "endless lines": (lambda: gzip.compress(b"1\n" * 2**22) * 3, "10,000,000 lines"),
    "endless columns": (lambda: TABLE.strip() + "," * 10**7, "columns"),
    "endless values": (lambda: gzip.compress(b"[" + b"[]," * 2**20) * 31, "values"),
    "deep JSON": (lambda: "[" * 10**6, "100 levels"),
    "fairly deep JSON": (lambda: "[" * 101 + "]" * 101, "100 levels"),
    "deep GML": (lambda: "graph [ " + "a [ " * 10**6, "100 levels"),
    "deep GraphML": (lambda: "<graphml>" + "<a>" * 10**6, "100 levels"),
    "entities": (
        lambda: f'<!DOCTYPE g [<!ENTITY e0 "ha">{ENTITIES}]><graphml>&e10;</graphml>',
        "entities",
    ),
    "endless workbook": (
        lambda: edited_workbook(lambda sheet: [sheet, *[b" " * 2**20] * 513]),
        "bytes when unpacked",
    ),
    "distant row": (
        lambda: edited_workbook(lambda sheet: [sheet.replace(b'r="2"', b'r="999999999999"')]),
        "rows",
    ),
    "endless rows": (lambda: in_sheet(b"<row><c><v>1</v></c></row>" * 2**21), "1,048,576 rows"),
    "deep sheet": (lambda: in_sheet(b"<a>" * 10**7), "100 levels"),
    "distant column": (lambda: in_sheet(b'<row><c r="ZZZZ3"><v>1</v></c></row>'), "columns"),
    "endless GML": (
        lambda: gzip.compress(b"graph [ ") + gzip.compress(b"a 1 " * 2**20) * 58,
        "60,000,000 values",
    ),
    "endless numbers": (
        lambda: gzip.compress(b"9999\n") + gzip.compress(b"1 " * 2**20) * 58,
        "60,000,000 values",
    ),
    "endless keys": (lambda: json.dumps([dict.fromkeys(range(20_000), 1)]), "columns"),
    "deep edge list": (lambda: "a b {'x': " + "[" * 150 + "]" * 150 + "}", "100 levels"),
    "announced matrix": (
        lambda: "%%MatrixMarket matrix array real general\n99999999999 99999999999\n1\n",
        "truncated",
    ),
    "announced edges": (lambda: "p edge 99999999999 99999999999\ne 1 2 3\n", "truncated"),
    "huge basis": (one_huge_basis, "too large to check"),
}


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    resource.setrlimit(resource.RLIMIT_DATA, (500 * 2**20, 500 * 2**20))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the memory cap")
@pytest.mark.parametrize("case", CASES)
def test_refusal_fits_under_the_caps(tmp_path, monkeypatch, case):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each of its threads reserves memory
    content, cause = CASES[case]
    done = run("convert", saved(tmp_path, content()), "--budget", 1, preexec_fn=cap)
    assert done.returncode == 2
    assert done.stderr.startswith("error: ")
    assert cause in done.stderr
