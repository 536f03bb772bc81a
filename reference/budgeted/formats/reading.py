"""Reading an instance from a file in any format."""

import os
from typing import Any, NamedTuple

from budgeted.errors import InputError
from budgeted.formats.collector import no_collection
from budgeted.formats.detection import reader_of
from budgeted.formats.documents.document import from_document
from budgeted.formats.input_file import InputFile
from budgeted.formats.options import Options
from budgeted.formats.source import name_of
from budgeted.formats.tables.cells import plain_budget
from budgeted.formats.tables.requesting import WITHOUT_COLUMNS, amended
from budgeted.formats.tables.table import Table
from budgeted.formats.tables.table_instance import table_instance
from budgeted.model.exact import Number
from budgeted.model.instance import Instance
from budgeted.runtime.files import FilePath


class Loaded(NamedTuple):
    instance: Instance
    table: Table | None
    """The file's own rows, in the instance's order. An instance file has none."""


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
        content = _content(InputFile.at(path, options))
        if isinstance(content, Table):
            return Loaded(table_instance(content, options), content)
        return Loaded(_stated(content, name, options), None)


def _stated(document: Any, name: str, options: Options) -> Instance:
    """An instance file, under the few flags that can add to it."""
    taken = options.flags("format", "encoding", *WITHOUT_COLUMNS)
    if extra := [flag for flag in options.flags() if flag not in taken]:
        raise InputError(
            f"{name} is an instance file, with no columns and its own rules; drop {extra[0]}"
        )
    budget = 0 if options.no_budget else options.budget
    if isinstance(budget, str):
        budget = plain_budget(budget, Table(name, [], [], str), [], None)
    try:
        return amended(from_document(document, budget), options)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _content(file: InputFile) -> Any:
    """A `Table`, or else the JSON value that should be an instance document."""
    options = file.options
    if options.matrix or options.cost_matrix is not None:
        from budgeted.formats.matrices import read_matrices

        content: Any = read_matrices(file)
    elif options.labels is not None:
        raise InputError("--labels is about a matrix; give --matrix too")
    else:
        content = reader_of(file).read(file)
    if options.pick is not None and not file.holds_problems:
        file.picked(1)
    return content
