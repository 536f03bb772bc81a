"""Which format a file has."""

from importlib import import_module
from typing import Any, Protocol, cast

from budgeted.errors import InputError, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.names import FORMATS, MODULES
from budgeted.formats.tables.spreadsheet import is_workbook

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


class Reader(Protocol):
    """What each module of the registry has."""

    def likeness(self, file: InputFile) -> Likeness: ...

    def read(self, file: InputFile) -> Any:
        """A `Table`, or else the JSON value that should be an instance document."""


def reader_of(file: InputFile) -> Reader:
    options = file.options
    if options.format is not None:
        return _reader("csv" if options.format == "tsv" else options.format)
    if is_workbook(file.data):
        return _reader("xlsx")
    refuse_foreign(file)
    if (options.header is not None and file.ending != "json") or options.delimiter is not None:
        return _reader("csv")
    if file.ending in _UNREAD:
        kind = _UNREAD[file.ending]
        raise InputError(f"{file.name} is {kind}; give a table, GraphML or an instance file")
    possible = []
    for reader in map(_reader, FORMATS):
        if (likeness := reader.likeness(file)) == Likeness.SURE:
            return reader
        possible += [reader] * likeness
    return possible[0] if possible else _reader("csv")


def refuse_foreign(file: InputFile) -> None:
    for start, kind in _FOREIGN.items():
        if file.data.startswith(start):
            raise InputError(f"{file.name} is {kind}; give CSV, xlsx or JSON, plain or gzipped")


def _reader(kind: str) -> Reader:
    if kind not in FORMATS:
        raise InputError(f"the format is {quoted(kind)}; give one of {', '.join(FORMATS)}")
    return cast(Reader, import_module(f"budgeted.formats.{MODULES[kind]}"))
