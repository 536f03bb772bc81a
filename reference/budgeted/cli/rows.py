"""The chosen elements as rows, and as a CSV file."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress, count

from budgeted.cli.terms import cost_name, objective_name
from budgeted.formats.reading import Loaded
from budgeted.formats.tables.table import Table
from budgeted.model.exact import number_text
from budgeted.model.instance import Instance
from budgeted.model.result import Result
from budgeted.requests.request import has_budget, request_of

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_SIGNED_NUMBER = re.compile(r"\s*[+-][$€£]?[\d.,/ ]+([eE][+-]?\d+)?\s?[$€£]?")


def chosen_rows(instance: Instance, result: Result) -> list[int]:
    ids = request_of(instance).rows.ids
    return list(compress(count(), map(set(result.selected or ()).__contains__, ids)))


def cells(loaded: Loaded, result: Result, rows: Sequence[int]) -> list[list[str]]:
    """A header, then these rows: the file's own where it is a table. Copies come last."""
    instance, table = loaded
    header, *body = _own_cells(instance, rows) if table is None else _cells(instance, table, rows)
    if instance.copies is not None:
        taken = {name.strip().casefold() for name in header}
        header.append(next(name for i in count() if (name := "chosen" + "_" * i) not in taken))
        for row, line in zip(rows, body, strict=True):
            line.append(str((result.copies or {})[instance.copies.row_ids[row]]))
    return [header, *body]


def _cells(instance: Instance, table: Table, rows: Sequence[int]) -> Iterator[list[str]]:
    header = list(table.header)
    if "profit" in table.roles and header[table.roles["profit"]] == "profit":  # not the user's word
        name = objective_name(instance)
        header[table.roles["profit"]] = (
            "objective" if name in header and instance.minimize else name
        )
    yield header
    yield from ([column[row] for column in table.columns] for row in rows)


def _own_cells(instance: Instance, rows: Sequence[int]) -> Iterator[list[str]]:
    request = request_of(instance)
    given, graph, problem = request.rows, request.graph, request.rows.problem
    costs = [cost_name(instance)] if has_budget(instance) else []
    yield ["id", *(["u", "v"] if graph else []), objective_name(instance), *costs]
    for row in rows:
        ends = [str(graph.vertices[vertex]) for vertex in graph.ends(row)] if graph else []
        numbers = [given.objective(problem.profit[row])]
        numbers += [Fraction(problem.cost[row], given.cost_scale)] * len(costs)
        yield [str(given.ids[row]), *ends, *map(number_text, numbers)]


def chosen_csv(loaded: Loaded, result: Result, tabs: bool = False) -> str:
    """Semicolons and a byte-order mark carry over, so the same spreadsheet opens the copy."""
    table = loaded.table
    delimiter = "\t" if tabs else ";" if table is not None and table.delimiter == ";" else ","
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for row in cells(loaded, result, chosen_rows(loaded.instance, result)):
        writer.writerow(map(_inert, row))
    needs_mark = table is not None and table.marked and not text.getvalue().isascii()
    return "\ufeff" * needs_mark + text.getvalue()


def _inert(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    return "'" + cell if _FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell) else cell
