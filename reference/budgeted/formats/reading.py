"""Reading an instance from a file in any format."""

import os
import re
from typing import Any, NamedTuple

from budgeted.errors import InputError, quoted
from budgeted.formats.collector import no_collection
from budgeted.formats.documents.document import from_document
from budgeted.formats.documents.json_files import parse_json
from budgeted.formats.documents.json_tables import json_table
from budgeted.formats.graphs.graph_files import read_edge_list, read_gml, read_graphml
from budgeted.formats.names import FORMATS
from budgeted.formats.options import Options
from budgeted.formats.published.benchmark_files import read_dimacs, read_jooken, read_pisinger
from budgeted.formats.source import decode, marked_encoding, name_of, read_bytes
from budgeted.formats.tables.delimited import read_delimited
from budgeted.formats.tables.headers import NAMES, expected_names
from budgeted.formats.tables.requesting import WITHOUT_COLUMNS, amended
from budgeted.formats.tables.spreadsheet import is_workbook, read_workbook
from budgeted.formats.tables.table import Table
from budgeted.formats.tables.table_instance import table_instance
from budgeted.model.exact import Number
from budgeted.model.instance import Instance
from budgeted.runtime.files import FilePath

_SIGNS = {
    "json": r'\s*(\{\s*("|\}|\Z|[\'/]|\w+\s*:)|\[\s*([\[{\]]|\Z))',
    "graphml": r"\s*<(\?xml|!--|!DOCTYPE|graphml)",
    "gml": r"(\s*+(#|Creator|Version).*\n)*+\s*graph\s*\[",
    "dimacs": r"(\s*+c.*\n)*+\s*p[ \t]+\w+[ \t]+\d+[ \t]+\d+\s",
    "edgelist": r"(#.*\n)*+[^{\n]+ \{['}]",
    "pisinger": r"\s*\d+[ \t]+[\d.]+[ \t]*(\n\s*([\d.]+[ \t]+[\d.]+\s|\Z)|\Z)",
    "jooken": r"\s*\d+[ \t]*\n\s*\d+([ \t]+\d+[ \t]+\d+\s|\s*\Z)",
}
"""How each text format starts. Anything else goes by the ending of its name, or is a table."""

_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an xls or password-protected workbook",
    b"PAR1": "a Parquet file",
    b"%PDF": "a PDF file",
    b"BZh9": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
}
_UNREAD = {"lp": "an LP model", "mps": "an MPS model", "gexf": "a GEXF graph"}
"""Text formats that are known by the ending of their name, and are not read."""


class Loaded(NamedTuple):
    instance: Instance
    table: Table | None
    """The file's own rows, where element i is row i. An instance file has none."""


def read(path: FilePath, *, budget: Number | None = None, **options: Any) -> Instance:
    """Read an instance file, a table, a workbook, a graph or a benchmark file; "-" is stdin.

    The format is detected. The options are the flags of `budgeted solve`, with underscores:
    `read("pairs.csv", budget=100, u="worker", v="task", capacity_of={"worker": 2})`.
    """
    reading = Options.of({"budget": budget, **options}, "read")
    for name, value in ("the path", path), ("capacities", options.get("capacities") or "-"):
        if not isinstance(value, str | os.PathLike):
            remedy = "" if value is path else ", or use capacity_of"
            raise InputError(f"{name} is a {type(value).__name__}; give a file's path{remedy}")
    return load(path, reading).instance


def load(path: FilePath, options: Options) -> Loaded:
    name = name_of(path)
    with no_collection():
        content = _content(read_bytes(path), name, options)
        if isinstance(content, Table):
            return Loaded(table_instance(content, options), content)
        if extra := sorted(
            {*options.flags()} - {*options.flags("format", "encoding", *WITHOUT_COLUMNS)}
        ):
            raise InputError(
                f"{name} is an instance file, with no columns and its own rules; drop {extra[0]}"
            )
        try:
            stated = from_document(content, 0 if options.no_budget else options.budget)
            return Loaded(amended(stated, options), None)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None


def _content(data: bytes, name: str, options: Options) -> Any:
    """A `Table`, or else the JSON value that should be an instance document."""
    kind = "csv" if options.format == "tsv" else options.format or _detect(data, name, options)
    if kind not in FORMATS:
        raise InputError(f"the format is {quoted(kind)}; give one of {', '.join(FORMATS)}")
    expected = expected_names(options)
    if kind == "xlsx":
        telling = expected.difference(NAMES["u"], NAMES["v"], NAMES["id"])
        return read_workbook(data, name, options, expected, telling)
    if kind == "graphml":
        return read_graphml(data, name, options.encoding)
    text, marked = decode(data, name, options.encoding), marked_encoding(data) is not None
    del data
    if kind == "csv":
        return read_delimited(text, name, options, expected, marked)
    if kind == "json":
        value = parse_json(_as_one_value(text), name)
        table = json_table(value, name)
        return value if table is None else table
    readers = {
        "gml": read_gml,
        "edgelist": read_edge_list,
        "dimacs": read_dimacs,
        "pisinger": read_pisinger,
        "jooken": read_jooken,
    }
    return readers[kind](text, name)


def _detect(data: bytes, name: str, options: Options) -> str:
    if is_workbook(data):
        return "xlsx"
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise InputError(f"{name} is {kind}; give CSV, xlsx or JSON, plain or gzipped")
    if options.header is not None or options.delimiter is not None:
        return "csv"
    head = data[:65536].decode(marked_encoding(data) or "latin-1", "replace")
    head = head.lstrip("\ufeff").replace("\r", "\n") + "\n"
    ending = name.lower().removesuffix(".gz").rpartition(".")[2]
    if ending in _UNREAD:
        raise InputError(f"{name} is {_UNREAD[ending]}; give a table, GraphML or an instance file")
    fallback = ending if ending in ("json", "graphml", "gml") and head.strip() else "csv"
    return next((kind for kind, sign in _SIGNS.items() if re.match(sign, head)), fallback)


def _as_one_value(text: str) -> str:
    """JSON Lines, a flat record a line, as one list with the same line numbers."""
    if re.match(r"\{[^{}\n]+\}\n+\{", text):
        return "[" + re.sub(r"\}(?=\n+\{)", "},", text) + "]"
    return text
