"""The vertex capacities of a b-matching, from flags, node attributes and a second table."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from budgeted.constraints.graph import Graph
from budgeted.errors import InputError, InputWarning, nearest, quoted
from budgeted.formats.options import Options
from budgeted.formats.source import decode, name_of, read_bytes
from budgeted.formats.tables.cells import plain_numbers
from budgeted.formats.tables.delimited import read_delimited
from budgeted.formats.tables.headers import plain, usual_column
from budgeted.formats.tables.spreadsheet import is_workbook, read_workbook
from budgeted.formats.tables.vertices import VertexColumn, named_side
from budgeted.model.exact import to_count
from budgeted.runtime.files import FilePath

_VERTEX = ("vertex", "node", "name", "label", "id")
_CAPACITY = ("capacity", "capacities", "b", "limit")


def vertex_capacities(
    graph: Graph,
    sides: Sequence[VertexColumn],
    options: Options,
    stated: Mapping[str, Any],
    file: str,
) -> list[int]:
    """Later sources win: --capacity, a column's, `file`'s own, a table's, one vertex's."""
    default = 1 if options.capacity is None else to_count(options.capacity, "--capacity")
    capacity = [default] * len(graph.vertices)
    if not (stated or options.capacity_of or options.capacities is not None):
        return capacity
    finder = _Finder(graph, sides)
    single: dict[int, int] = {}
    for name, value in options.capacity_of.items():
        where = f"--capacity-of {quoted(name)}"
        count = to_count(value, where)
        if side := named_side(sides, name):
            if not set(sides[0].vertices).isdisjoint(sides[1].vertices):
                raise InputError(f"{where}: some labels are in both columns; give --bipartite")
            for vertex in set(side.vertices):
                capacity[vertex] = count
        elif (found := finder.vertex(name, where)) is not None:
            single[found] = count
        else:
            close = nearest(name, [*(side.header for side in sides), *graph.vertices])
            raise InputError(
                f"{where} is no vertex or column of vertices{close}; check the spelling"
            )
    for label, value in stated.items():
        count = to_count(value, f"{file}: the capacity of vertex {quoted(label)}")
        if (found := finder.vertex(label.strip(), file)) is not None:
            capacity[found] = count
    listed = {} if options.capacities is None else dict(_listed(options.capacities, finder))
    for vertex, count in (listed | single).items():
        capacity[vertex] = count
    return capacity


class _Finder:
    def __init__(self, graph: Graph, sides: Sequence[VertexColumn]) -> None:
        self.sides = sides
        self.number = dict(zip(graph.vertices, range(len(graph.vertices)), strict=True))

    def vertex(self, label: str, where: str, side: VertexColumn | None = None) -> int | None:
        """The vertex with this label. It needs its prefix only if both sides have the label."""
        if side is not None:
            return self.number.get(side.prefix + label)
        if label in self.number:
            return self.number[label]
        found = [s.prefix + label for s in self.sides if s.prefix + label in self.number]
        if len(found) > 1:
            raise InputError(
                f"{where}: {quoted(label)} is on both sides; "
                f"write {quoted(found[0])} or {quoted(found[1])}"
            )
        return self.number[found[0]] if found else None


def _listed(path: FilePath, finder: _Finder) -> Iterator[tuple[int, int]]:
    """The vertices and capacities in a table, whose labels may sit under one side's header."""
    name, data = name_of(path), read_bytes(path)
    label_names = [*_VERTEX, *filter(None, (plain(side.header) for side in finder.sides))]
    expected = {*label_names, *_CAPACITY}
    if is_workbook(data):
        table = read_workbook(data, name, Options(), expected, _CAPACITY)
    else:
        table = read_delimited(decode(data, name), name, Options(), expected)
    labels, counts = usual_column(table, label_names), usual_column(table, _CAPACITY)
    if labels is None or counts is None or labels == counts:
        raise InputError(f"{name} is no table of capacities; give it the columns vertex, capacity")
    side = named_side(finder.sides, table.header[labels])
    first: dict[int, int] = {}
    unknown = []
    rows = zip(table.labels(labels), plain_numbers(table, [counts], None)[0], strict=True)
    for row, (label, value) in enumerate(rows):
        place = table.place(row)
        count = to_count(value, f"{place}: the capacity")
        if (vertex := finder.vertex(label, place, side)) is None:
            unknown.append(f"{place}: {quoted(label)} has a capacity but no edge; is it misspelt?")
        elif first.setdefault(vertex, row) != row:
            earlier = table.row_name(first[vertex])
            raise InputError(f"{place}: {quoted(label)} is also on {earlier}; keep one")
        else:
            yield vertex, count
    if unknown:
        more = f" ({len(unknown) - 1} more like it)" if unknown[1:] else ""
        warnings.warn(unknown[0] + more, InputWarning, stacklevel=2)
