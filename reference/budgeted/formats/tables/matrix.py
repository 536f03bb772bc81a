"""Matrices: a cell for each pair of a row and a column, and the table of those pairs."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, compress, repeat

from budgeted.errors import InputError, nearest, quoted
from budgeted.formats.tables.table import Table, pair_ids

PAIR_HEADER = ("id", "row", "column", "profit", "cost")
_PAIR_ROLES = ("id", "u", "v", "profit", "cost")


@dataclass(frozen=True)
class Matrix:
    name: str
    cells: Sequence[Sequence[str]]
    """Rows of one length. An empty cell is no pair."""
    row_labels: Sequence[str] | None = None
    column_labels: Sequence[str] | None = None
    regional: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.cells), len(self.cells[0]) if self.cells else 0


def matrix_table(objective: Matrix, costs: Matrix | None = None) -> Table:
    """A row for each cell of the objective that is not empty. Without labels, both count from 1."""
    height, width = objective.shape
    rows = objective.row_labels or (costs and costs.row_labels) or counted(height)
    columns = objective.column_labels or (costs and costs.column_labels) or counted(width)
    cost_cells = None if costs is None else _aligned(costs, objective)
    filled = list(map(bool, chain.from_iterable(objective.cells)))
    tails = list(compress(chain.from_iterable(map(repeat, rows, repeat(width))), filled))
    heads = list(compress(chain.from_iterable(repeat(columns, height)), filled))
    numbers = [list(compress(chain.from_iterable(objective.cells), filled))]
    name, regional = objective.name, objective.regional
    if costs is not None and cost_cells is not None:
        numbers.append(list(compress(chain.from_iterable(cost_cells), filled)))
        if "" in numbers[1]:
            i = numbers[1].index("")
            raise InputError(
                f"{costs.name} has no cost in row {quoted(tails[i])}, column {quoted(heads[i])}, "
                f"where {name} has a pair; give a cost, or empty that cell in both"
            )
        name = name if costs.name == name else f"{name} with {costs.name}"
        regional = regional or costs.regional
    return pairs_table(name, tails, heads, numbers, (rows, columns), regional)


def pairs_table(
    name: str,
    tails: Sequence[str],
    heads: Sequence[str],
    numbers: Sequence[Sequence[str]],
    sides: tuple[Sequence[str], Sequence[str]],
    regional: bool = False,
) -> Table:
    """Pairs of a row and a column, with their profits and perhaps their costs."""
    width = 3 + len(numbers)
    return Table(
        name,
        PAIR_HEADER[:width],
        [pair_ids(tails, heads), tails, heads, *numbers],
        lambda i: f"row {quoted(tails[i])}, column {quoted(heads[i])}",
        regional=regional,
        roles={role: column for column, role in enumerate(_PAIR_ROLES[:width])},
        isolated={"u": untouched(sides[0], tails), "v": untouched(sides[1], heads)},
        is_bipartite=True,
    )


def counted(size: int) -> list[str]:
    return list(map(str, range(1, size + 1)))


def untouched(labels: Sequence[str], *ends: Sequence[str]) -> list[str]:
    touched = set().union(*ends)
    return [label for label in labels if label not in touched]


def _aligned(costs: Matrix, objective: Matrix) -> Sequence[Sequence[str]]:
    """The costs in the objective's order: by label where both have labels, or else by place."""
    if costs.shape != objective.shape:
        shapes = ["{} rows and {} columns".format(*m.shape) for m in (costs, objective)]
        raise InputError(
            f"{costs.name} has {shapes[0]}, and {objective.name} has {shapes[1]}; "
            "give two matrices of one shape"
        )
    cells = costs.cells
    if order := _order(costs.row_labels, objective.row_labels, "row", costs, objective):
        cells = [cells[i] for i in order]
    if order := _order(costs.column_labels, objective.column_labels, "column", costs, objective):
        cells = [[row[i] for i in order] for row in cells]
    return cells


def _order(
    own: Sequence[str] | None,
    wanted: Sequence[str] | None,
    side: str,
    costs: Matrix,
    objective: Matrix,
) -> list[int] | None:
    if own is None or wanted is None or own == wanted:
        return None
    position = {label: i for i, label in enumerate(own)}
    for label in wanted:
        if label not in position:
            raise InputError(
                f"{costs.name} has no {side} {quoted(label)}{nearest(label, own)}, which "
                f"{objective.name} has; give both the same labels"
            )
    return [position[label] for label in wanted]
