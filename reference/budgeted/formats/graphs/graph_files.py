"""Graph files, through networkx: GraphML, GML and its own edge lists."""

import io
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from budgeted.errors import InputError, quoted
from budgeted.formats.size_limits import MAX_DEPTH, MAX_VALUES, require_at_most
from budgeted.formats.source import decode, marked_encoding
from budgeted.formats.tables.delimited import split_lines
from budgeted.formats.tables.headers import plain
from budgeted.formats.tables.table import Table, cell_text, from_records

Edge: TypeAlias = tuple[Any, Any, Mapping[Any, Any]]

_EDGE_LINE = re.compile(r"(\([^()]*\)|\S+) (\([^()]*\)|\S+) (\{.*)")
_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


def read_graphml(data: bytes, name: str, encoding: str | None) -> Table:
    import networkx

    declared = _DECLARED.match(data[:200])
    if not encoding and not marked_encoding(data) and declared:
        # A declaration that can be read as ASCII is wrong if it says UTF-16.
        encoding = None if declared[1].lower().startswith(b"utf") else declared[1].decode()
    text = decode(data, name, encoding)
    if declaration := _DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    with _as_input_errors(name, "GraphML"):
        edge_count = _count_edges(text, name)
        graph: Any = networkx.parse_graphml(text, edge_key_type=str, force_multigraph=True)
        if graph.number_of_edges() != edge_count:
            raise InputError(
                f"{name}: only {graph.number_of_edges()} of its {edge_count} edges can be read; "
                "save one flat graph whose parallel edges have distinct ids"
            )
        edge_default, node_default = graph.graph["edge_default"], graph.graph["node_default"]
        edges = [
            (u, v, {"id": key if isinstance(key, str) else None, **edge_default, **attributes})
            for u, v, key, attributes in graph.edges(keys=True, data=True)
        ]
        nodes = [(v, {**node_default, **attributes}) for v, attributes in graph.nodes(data=True)]
        return graph_table(name, edges, nodes, graph.graph)


def _count_edges(text: str, name: str) -> int:
    """A first pass, which refuses entities and deep nesting before networkx meets them."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    require_at_most(MAX_VALUES, text.count("<"), "tags", name)
    depth = edges = 0
    try:
        for event, element in iterparse(io.StringIO(text), ("start", "end")):
            depth += 1 if event == "start" else -1
            require_at_most(MAX_DEPTH, depth, "levels of nesting", name)
            if event == "end":
                edges += element.tag.rpartition("}")[2] == "edge"
                element.clear()
    except DefusedXmlException:
        raise InputError(f"{name} defines XML entities; save it without them") from None
    return edges


def read_gml(text: str, name: str) -> Table:
    import networkx

    require_at_most(MAX_VALUES, text.count("["), "values", name)
    depth = 0
    for token in re.finditer(r'"[^"]*"?|#.*|[\[\]]', text):
        depth += {"[": 1, "]": -1}.get(token[0], 0)
        require_at_most(MAX_DEPTH, depth, "levels of nesting", name)
    with _as_input_errors(name, "GML"):
        graph: Any = networkx.parse_gml(text.split("\n"), label="id")
        labels = {v: str(label) for v, label in graph.nodes(data="label") if label is not None}
        if len(set(labels.values())) < len(graph):
            labels = {v: str(v) for v in graph}
        edges = [(labels[u], labels[v], attributes) for u, v, attributes in graph.edges(data=True)]
        nodes = [(labels[v], attributes) for v, attributes in graph.nodes(data=True)]
        return graph_table(name, edges, nodes, graph.graph)


def read_edge_list(text: str, name: str) -> Table:
    """Lines like `a b {'profit': 3, 'cost': 2}`, as `networkx.write_edgelist` writes them."""
    import ast

    edges = []
    for number, line in enumerate(split_lines(text, name), 1):
        if line.strip() and not line.startswith("#"):
            with _as_input_errors(f"{name}, line {number}", "an edge list"):
                if not (parts := _EDGE_LINE.fullmatch(line[:100_000])):
                    raise ValueError("give two nodes without spaces, then their attributes")
                u, v, attributes = parts.groups()
                # NumPy scalars are written as calls: np.int64(3).
                literal = re.sub(r"\bnp\.\w+\(", "(", attributes)
                edges.append((u, v, dict(ast.literal_eval(literal))))
    return graph_table(name, edges, [], {})


@contextmanager
def _as_input_errors(name: str, kind: str) -> Iterator[None]:
    """The parsers meet a damaged file with any exception."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="networkx|<unknown>")
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"{name} cannot be read as {kind} ({quoted(error, 150)}); "
            "correct that, or get a whole copy if the file is truncated"
        ) from None


def graph_table(
    name: str,
    edges: Sequence[Edge],
    nodes: Iterable[tuple[Any, Mapping[Any, Any]]],
    attributes: Mapping[Any, Any],
) -> Table:
    """A row per edge. Ids are the edges' own if those are distinct, and otherwise like a--b."""
    _require_distinct_vertices(name, edges)
    ids = [cell_text(data.get("id")).strip() for _, _, data in edges]
    if not all(ids) or len(set(ids)) < len(ids):
        seen: Counter[str] = Counter()
        ids = [f"{u}--{v}" for u, v, _ in edges]
        for i, id_ in enumerate(ids):
            seen[id_] += 1
            ids[i] = id_ if seen[id_] == 1 else f"{id_}#{seen[id_]}"
    keys = {key for _, _, data in edges for key in data}
    renamed = {k: f"edge {k}" if plain(str(k)) in ("id", "u", "v") else k for k in keys}
    records = [
        {"id": id_, "u": u, "v": v} | {renamed[k]: x for k, x in data.items() if k != "id"}
        for id_, (u, v, data) in zip(ids, edges, strict=True)
    ]
    given = ((cell_text(v), _attribute(data, "capacity")) for v, data in nodes)
    return from_records(
        name,
        records,
        lambda i: f"edge {quoted(ids[i])}",
        budget=_attribute(attributes, "budget"),
        capacities={vertex: capacity for vertex, capacity in given if capacity is not None},
        is_graph=True,
    )


def _require_distinct_vertices(name: str, edges: Sequence[Edge]) -> None:
    """A table trims its labels and has only text, which must not merge two of a graph's nodes."""
    first: dict[str, Any] = {}
    for u, v, _ in edges:
        for node in (u, v):
            other = first.setdefault(cell_text(node).strip(), node)
            if other is not node and other != node:
                raise InputError(
                    f"{name}: the nodes {quoted(other)} and {quoted(node)} read alike; rename one"
                )


def _attribute(attributes: Mapping[Any, Any], name: str) -> Any:
    return next((value for key, value in attributes.items() if plain(str(key)) == name), None)
