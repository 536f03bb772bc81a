"""`--matrix` and `--cost-matrix`: one or two files, in any format that can hold a matrix."""

import os
from dataclasses import replace

from budgeted.errors import InputError, quoted
from budgeted.formats.detection import refuse_foreign
from budgeted.formats.documents import json_tables
from budgeted.formats.input_file import InputFile
from budgeted.formats.options import Options
from budgeted.formats.published import assignment, matrix_market
from budgeted.formats.tables import delimited, spreadsheet
from budgeted.formats.tables.matrix import PAIR_HEADER, Matrix, matrix_table
from budgeted.formats.tables.matrix_labels import grid_matrix
from budgeted.formats.tables.table import Table


def read_matrices(file: InputFile) -> Table:
    options = file.options
    if clash := options.flags("u", "v", "id", "header"):
        raise InputError(f"{clash[0]} names columns of a table, and a matrix has none; drop it")
    objective = _content(file)
    if options.cost_matrix is None:
        return objective if isinstance(objective, Table) else matrix_table(objective)
    costs = _content(_cost_file(options))
    if isinstance(objective, Matrix) and isinstance(costs, Matrix):
        return matrix_table(objective, costs)
    return _joined(*(m if isinstance(m, Table) else matrix_table(m) for m in (objective, costs)))


def _cost_file(options: Options) -> InputFile:
    """FILE:SHEET names a sheet, so that one workbook can hold both matrices."""
    if not isinstance(options.cost_matrix, str | os.PathLike):
        raise InputError(f"cost_matrix is a {type(options.cost_matrix).__name__}; give a path")
    path, sheet = os.fspath(options.cost_matrix), None
    if not os.path.exists(path) and os.path.isfile(path.rpartition(":")[0]):
        path, _, sheet = path.rpartition(":")
    own = replace(options, format=None, sheet=sheet, minimize=True)  # an infinite cost is no pair
    return InputFile.at(path, own)


def _content(file: InputFile) -> Matrix | Table:
    """A whole matrix, or a table where the file lists pairs or holds the costs too."""
    kind = file.options.format or _detected(file)
    if kind in ("mtx", "mtx-graph"):
        return matrix_market.read(file)
    if kind == "assignment":
        found = assignment.matrices(file)
        return found[0] if len(found) == 1 else assignment.read(file)
    readers = {"xlsx": spreadsheet, "json": json_tables, "csv": delimited, "tsv": delimited}
    if kind not in readers:
        raise InputError(f"the format {quoted(kind)} holds no matrix; drop --matrix or --format")
    return grid_matrix(readers[kind].read_grid(file), file.options)


def _detected(file: InputFile) -> str:
    refuse_foreign(file)
    for kind, reader in (("xlsx", spreadsheet), ("json", json_tables), ("mtx", matrix_market)):
        if reader.likeness(file):
            return kind
    if file.options.delimiter is not None:
        return "csv"
    return "assignment" if assignment.has_size_line(file) or assignment.matrices(file) else "csv"


def _joined(objective: Table, costs: Table) -> Table:
    for table in (objective, costs):
        if "cost" in table.roles:
            raise InputError(f"{table.name} holds two matrices already; drop --cost-matrix")
    cost_of = dict(zip(costs.columns[0], costs.columns[3], strict=True))
    for row, id_ in enumerate(objective.columns[0]):
        if id_ not in cost_of:
            raise InputError(
                f"{costs.name} has no cost in {objective.row_name(row)}, where {objective.name} "
                "has a pair; give a cost, or remove the pair"
            )
    return replace(
        objective,
        name=f"{objective.name} with {costs.name}",
        header=PAIR_HEADER,
        columns=[*objective.columns, [cost_of[id_] for id_ in objective.columns[0]]],
        roles={**objective.roles, "cost": 4},
    )
