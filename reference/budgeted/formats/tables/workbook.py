"""The cells of an xlsx workbook, read as a stream.

openpyxl's reader pads every row to its last empty cell, hides merged cells when it streams, and
keeps to no limit on rows or nesting. It still tells dates from numbers here.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from budgeted.errors import InputError
from budgeted.formats.size_limits import MAX_BYTES, MAX_COLUMNS, MAX_SHEET_ROWS, require_at_most
from budgeted.formats.tables.table import Typed
from budgeted.formats.xml_events import XmlReader

SHOWN_DIGITS = 15
"""A spreadsheet shows so many digits. Those beyond are the noise of binary arithmetic."""

_CHUNK = 2**16
_EMPTY_CELLS = re.compile(rb'(?:<c r="[A-Z]+\d+"(?: [st]="\w+")*+ ?(?:/>|></c>)(?=<c r=|</row>))++')
"""Cells that have a style and nothing else. A sheet may have thousands in each row."""
_SHORTEST_ROW = len("<row/>")


class Sheet(NamedTuple):
    title: str
    is_visible: bool
    part: str


class Merge(NamedTuple):
    """Rows count from 1, and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Cells(NamedTuple):
    rows: dict[int, dict[int, str]]
    """Only cells that hold something, by row number and column."""
    merges: list[Merge]


class Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self.name, self._archive = name, zipfile.ZipFile(io.BytesIO(data))
        parts = self._archive.namelist()
        if "[Content_Types].xml" not in parts:
            raise InputError(f"{name} is a zip archive but no xlsx; unpack it, or save it as xlsx")
        unpacked = sum(part.file_size for part in self._archive.infolist())
        require_at_most(MAX_BYTES, unpacked, "bytes when unpacked", name)
        (main,) = (part for kind, part in self._links("").values() if kind == "officeDocument")
        links = self._links(main)
        self.sheets = []
        for _, sheet in self._elements(main, ["sheet"]):
            kind, part = links[next(sheet[key] for key in sheet if key.endswith(":id"))]
            if kind == "worksheet" and part in parts:
                is_visible = sheet.get("state", "visible") == "visible"
                self.sheets.append(Sheet(sheet["name"], is_visible, part))
        shared = {kind: part for kind, part in links.values() if part in parts}
        self._strings = _Strings(name)
        if "sharedStrings" in shared:
            self._strings.read(self._chunks(shared["sharedStrings"]))
        self._dates = self._date_styles(shared["styles"]) if "styles" in shared else set()

    def cells(self, sheet: Sheet, enough_rows: int | None = None) -> Cells:
        """All the cells, or else those of at least so many rows, without the merges."""
        if enough_rows is None:
            self._require_few_rows(sheet)
        reader = _SheetReader(self.name, self._strings.found, self._dates)
        for _ in reader.reading(_EMPTY_CELLS.sub(b"", c) for c in self._chunks(sheet.part)):
            if enough_rows is not None and reader.row_count > enough_rows:
                break
        return reader.cells

    def _require_few_rows(self, sheet: Sheet) -> None:
        """A count of the tags refuses an endless sheet before its cells fill the memory."""
        if self._archive.getinfo(sheet.part).file_size > _SHORTEST_ROW * MAX_SHEET_ROWS:
            tag = re.compile(rb"<(?:\w+:)?row[ />]")
            rows = sum(len(tag.findall(chunk)) for chunk in self._chunks(sheet.part))
            require_at_most(MAX_SHEET_ROWS, rows, "rows", self.name)

    def _chunks(self, part: str) -> Iterator[bytes]:
        with self._archive.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                yield chunk

    def _elements(self, part: str, tags: Collection[str]) -> list[tuple[str, dict[str, str]]]:
        reader = _Elements(self.name, tags)
        reader.read(self._chunks(part))
        return reader.found

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The parts that a part refers to, by id, each with its kind."""
        folder, file = posixpath.split(part)
        listed = self._elements(posixpath.join(folder, "_rels", file + ".rels"), ["Relationship"])
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for _, link in listed
        }

    def _date_styles(self, part: str) -> set[str]:
        listed = self._elements(part, ["numFmt", "xf"])
        styles = [style.get("numFmtId", "0") for parent, style in listed if parent == "cellXfs"]
        if not set(styles) - {"0"}:
            return set()
        from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

        codes = {str(id_): code for id_, code in BUILTIN_FORMATS.items()}
        codes |= {f["numFmtId"]: f["formatCode"] for parent, f in listed if parent == "numFmts"}
        dates = {id_ for id_ in set(styles) if is_date_format(codes.get(id_, ""))}
        return {str(i) for i, id_ in enumerate(styles) if id_ in dates}


class _Elements(XmlReader):
    """The attributes of the elements with some tags, each with its parent's tag."""

    def __init__(self, name: str, tags: Collection[str]) -> None:
        super().__init__(name)
        self.tags = tags
        self.found: list[tuple[str, dict[str, str]]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in self.tags:
            self.found.append((self.path[-1], attributes))
            require_at_most(MAX_SHEET_ROWS, len(self.found), "styles or parts", self.name)


class _Strings(XmlReader):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.found: list[str] = []
        self._text = ""

    def end(self, tag: str, text: str) -> None:
        if tag == "t" and self.path[-1] != "rPh":  # rPh is a guide to the pronunciation
            self._text += text
        elif tag == "si":
            self.found.append(self._text.replace("x005F_", ""))
            self._text = ""


class _SheetReader(XmlReader):
    def __init__(self, name: str, strings: Sequence[str], dates: Collection[str]) -> None:
        super().__init__(name)
        self.cells = Cells({}, [])
        self.row_count = 0
        self._strings, self._dates = strings, dates
        self._number, self._column = 0, -1
        self._cell: dict[str, str] = {}
        self._text, self._is_formula = "", False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self._cell, self._text, self._is_formula = attributes, "", False
            place = attributes.get("r")
            self._column = _column(place.rstrip("0123456789")) if place else self._column + 1
        elif tag == "row":
            self._number = int(float(attributes["r"])) if "r" in attributes else self._number + 1
            self._column, self.row_count = -1, self.row_count + 1
            require_at_most(MAX_SHEET_ROWS, max(self._number, self.row_count), "rows", self.name)
        elif tag == "mergeCell" and ":" in attributes["ref"]:
            left, top, right, bottom = re.findall(r"[A-Z]+|\d+", attributes["ref"])
            self.cells.merges.append(Merge(int(top), _column(left), int(bottom), _column(right)))

    def end(self, tag: str, text: str) -> None:
        if tag == "v":
            self._text = text
        elif tag == "c":
            if self._text and (value := self._value()):
                require_at_most(MAX_COLUMNS, self._column + 1, "columns", self.name)
                self.cells.rows.setdefault(self._number, {})[self._column] = value
        elif tag == "f":
            self._is_formula = True
        elif tag == "t" and self.path[-1] != "rPh":
            self._text += text

    def _value(self) -> str:
        kind, text = self._cell.get("t", "n"), self._text
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return str(bool(int(text)))
        if kind != "n":
            return text.replace("T", " ") if kind == "d" else text
        if self._cell.get("s", "0") in self._dates:
            return _date(float(text))
        if "." not in text and "e" not in text and "E" not in text:
            return Typed(int(text))
        number = float(text)
        return Typed(as_shown(number) if self._is_formula else number)


def as_shown(number: float) -> float:
    return float(f"{number:.{SHOWN_DIGITS}g}")


@lru_cache(maxsize=MAX_COLUMNS)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,7}", letters):
        raise ValueError(f"{letters[:20]!r} is no column")
    return sum((ord(c) - 64) * 26**i for i, c in enumerate(reversed(letters.upper()))) - 1


def _date(serial: float) -> str:
    from openpyxl.utils.datetime import from_excel

    try:
        return str(from_excel(serial))
    except (OverflowError, ValueError):
        return "#VALUE!"
