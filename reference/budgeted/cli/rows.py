"""The chosen elements as rows, and as a CSV file."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress, count

from budgeted.constraints.graph import Graph
from budgeted.constraints.graphic import Graphic
from budgeted.constraints.matching import Matching
from budgeted.formats.reading import Loaded
from budgeted.model.exact import number_text
from budgeted.model.instance import Instance
from budgeted.model.result import Result

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_SIGNED_NUMBER = re.compile(r"\s*[+-][$€£]?[\d.,/ ]+([eE][+-]?\d+)?\s?[$€£]?")


def chosen_positions(instance: Instance, result: Result) -> list[int]:
    return list(compress(count(), map(set(result.selected).__contains__, instance.ids)))


def graph_of(instance: Instance) -> Graph | None:
    """The graph whose edges are the elements, if there is one."""
    constraint = instance.problem.constraint
    if isinstance(constraint, Matching):
        return constraint.graph
    return next((m.graph for m in constraint.matroids if isinstance(m, Graphic)), None)


def rows(loaded: Loaded, elements: Sequence[int]) -> Iterator[list[str]]:
    """A header, then a row for each element: the file's own where it is a table."""
    instance, table = loaded
    if table is not None:
        yield list(table.header)
        yield from ([column[e] for column in table.columns] for e in elements)
        return
    graph, problem = graph_of(instance), instance.problem
    yield ["id", "u", "v", "profit", "cost"] if graph else ["id", "profit", "cost"]
    for e in elements:
        ends = [str(graph.vertices[vertex]) for vertex in graph.ends(e)] if graph else []
        profit = number_text(Fraction(problem.profit[e], instance.profit_scale))
        cost = number_text(Fraction(problem.cost[e], instance.cost_scale))
        yield [str(instance.ids[e]), *ends, profit, cost]


def chosen_csv(loaded: Loaded, result: Result, tabs: bool = False) -> str:
    """Semicolons and a byte-order mark carry over, so the same spreadsheet opens the copy."""
    table = loaded.table
    delimiter = "\t" if tabs else ";" if table is not None and table.delimiter == ";" else ","
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for row in rows(loaded, chosen_positions(loaded.instance, result)):
        writer.writerow(map(_inert, row))
    needs_mark = table is not None and table.marked and not text.getvalue().isascii()
    return "\ufeff" * needs_mark + text.getvalue()


def _inert(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    return "'" + cell if _FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell) else cell
