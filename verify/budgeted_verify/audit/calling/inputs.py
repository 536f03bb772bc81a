"""An instance as the text that a solver reads. Elements keep their order in every format."""

import csv
import io
import json
import warnings
from collections.abc import Callable, Iterable, Iterator

from budgeted.errors import InputError, InputWarning
from budgeted.formats.documents.document import from_document
from budgeted.formats.documents.json_files import instance_text
from budgeted.model.exact import number_text, to_json
from budgeted_verify import shapes
from budgeted_verify.documents import Document, Exact, columns_of, edges_of

ON_ONE_LINE = ("json", "knapsack", "dimacs", "matrix")
"""The formats in which a line break means no more than a space."""


def text_of(document: Document, form: str) -> str:
    """Raises `InputError` if the format cannot state this instance."""
    return "".join(_WRITERS[form](document))


def line_of(document: Document, form: str) -> str:
    if form != "json":
        return " ".join(text_of(document, form).splitlines())
    try:
        return json.dumps(document)  # many times quicker, but it knows no Fraction
    except TypeError:
        return to_json(document)


def file_name(form: str) -> str:
    """Some solvers go by the ending."""
    return f"instance.{'txt' if form in ('knapsack', 'matrix') else form}"


def vertex_labels(edges: shapes.Edges, form: str) -> tuple[dict[str, str], dict[str, str]]:
    """What this format calls each vertex, as the first end of an edge and as the second."""
    firsts, seconds = (dict.fromkeys(ends[side] for ends in edges.values()) for side in (0, 1))
    if form == "matrix":
        rows, columns = ({v: str(i) for i, v in enumerate(side)} for side in (firsts, seconds))
        return rows, columns
    order = shapes.vertices(edges)
    if form != "dimacs":
        labels = {v: str(v) for v in order}
    else:
        two_sided = firsts.keys().isdisjoint(seconds)
        labels = {v: str(i) for i, v in enumerate([*firsts, *seconds] if two_sided else order, 1)}
    return labels, labels


def _line(numbers: Iterable[Exact]) -> str:
    return " ".join(map(number_text, numbers)) + "\n"


def _require(holds: object, form: str, what: str) -> None:
    if not holds:
        raise InputError(f"--input {form} can state only {what}; give another input, such as json")


def _is_knapsack(document: Document) -> bool:
    return document["constraint"].get("matroids") == [] and not document.get("demands")


def _budgets(document: Document) -> list[tuple[Exact, list[Exact]]]:
    """Each budget, with a cost for every element."""
    ids = [element["id"] for element in document["elements"]]
    limits = document.get("limits", ())
    more = [(x["budget"], [x["costs"].get(id_, 0) for id_ in ids]) for x in limits]
    return [columns_of(document)[1][0], *more]


def _knapsack(document: Document) -> Iterator[str]:
    _require(_is_knapsack(document), "knapsack", "a knapsack")
    profits = columns_of(document)[0]
    budgets, costs = zip(*_budgets(document), strict=True)
    yield _line([len(profits), *budgets])
    yield from map(_line, zip(profits, *costs, strict=True))


def _free_graph(document: Document, form: str) -> shapes.Edges:
    edges = edges_of(document)
    is_free = all(sum(costs) <= budget for budget, costs in columns_of(document)[1])
    _require(edges is not None and is_free, form, "a graph with no budget")
    return edges or {}


def _dimacs(document: Document) -> Iterator[str]:
    edges = _free_graph(document, "dimacs")
    label, _ = vertex_labels(edges, "dimacs")
    yield f"p edge {len(label)} {len(edges)}\n"
    for v, capacity in document["constraint"].get("capacities", {}).items():
        if v in label:
            yield f"n {label[v]} {capacity}\n"
    for element in document["elements"]:
        u, v = edges[element["id"]]
        yield f"e {label[u]} {label[v]} {number_text(element['profit'])}\n"


def cells_in_order(document: Document) -> list[Document]:
    """The elements of an assignment, row by row."""
    edges = edges_of(document) or {}
    row, column = vertex_labels(edges, "matrix")
    place = {id_: (int(row[u]), int(column[v])) for id_, (u, v) in edges.items()}
    return sorted(document["elements"], key=lambda element: place[element["id"]])


def _matrix(document: Document) -> Iterator[str]:
    edges = _free_graph(document, "matrix")
    _require(shapes.is_square(edges), "matrix", "a full square matrix")
    profits = [element["profit"] for element in cells_in_order(document)]
    side = len(shapes.vertices(edges)) // 2
    yield _line([side])
    yield from (_line(profits[row * side : (row + 1) * side]) for row in range(side))


def _csv(document: Document) -> Iterator[str]:
    edges, elements = edges_of(document), document["elements"]
    is_graph = edges is not None and not document["constraint"].get("capacities")
    _require(is_graph or _is_knapsack(document), "csv", "a knapsack, or a graph without capacities")
    columns = {"id": [element["id"] for element in elements]}
    if edges is not None:
        columns |= {name: [edges[id_][i] for id_ in columns["id"]] for i, name in enumerate("uv")}
    columns["profit"] = list(map(number_text, columns_of(document)[0]))
    for i, (budget, costs) in enumerate(_budgets(document), 1):
        suffix = str(i) * (i > 1)
        columns[f"cost{suffix}"] = list(map(number_text, costs))
        columns[f"budget{suffix}"] = [number_text(budget)] * len(elements)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([columns, *zip(*columns.values(), strict=True)])
    yield text.getvalue()


def _model(document: Document, form: str) -> list[str]:
    from budgeted.milp import export  # slow to import, and few audits need it

    with warnings.catch_warnings():  # large numbers are the point of an audit
        warnings.simplefilter("ignore", InputWarning)
        return list((export.lp_text if form == "lp" else export.mps_text)(from_document(document)))


_WRITERS: dict[str, Callable[[Document], Iterable[str]]] = {
    "json": instance_text,
    "knapsack": _knapsack,
    "dimacs": _dimacs,
    "matrix": _matrix,
    "csv": _csv,
    "lp": lambda document: _model(document, "lp"),
    "mps": lambda document: _model(document, "mps"),
}
