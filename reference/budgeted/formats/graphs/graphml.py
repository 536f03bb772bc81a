"""GraphML, as igraph, Gephi, yEd and networkx write it. Nested graphs are flattened.

networkx's own reader drops defaults for all, and refuses unnamed keys and mixed directions.
"""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.graphs.graph_table import Edge, by_first_end, graph_table, typed_number
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.size_limits import MAX_VALUES, require_at_most
from budgeted.formats.tables.table import Table
from budgeted.formats.xml_events import XmlError, XmlReader, ended_early

_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
_DECLARED = re.compile(r"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_NUMERIC = ("int", "integer", "long", "float", "double")
_CHUNK = 2**20
_LABEL = ""
"""The key under which the label of yEd's drawing is kept. No declared key is empty."""


@dataclass
class _Key:
    name: str
    is_numeric: bool = False
    domain: str = "all"
    default: str = ""


@dataclass
class _Graph:
    """Each dictionary of text has the `data` of one element, by key."""

    directed: bool
    data: dict[str, str] = field(default_factory=dict)
    nodes: dict[str, dict[str, str]] = field(default_factory=dict)
    edges: list[tuple[str, str, str | None, dict[str, str]]] = field(default_factory=list)
    groups: set[str] = field(default_factory=set)
    """The nodes that hold a graph."""


def likeness(file: InputFile) -> Likeness:
    return file.likeness(r"\s*<(\?xml|!--|!DOCTYPE|graphml)", "graphml")


def read(file: InputFile) -> Table:
    name = file.name
    require_at_most(MAX_VALUES, file.data.count(b"<"), "tags", name)
    text, reader = _text(file), _Reader(name)
    try:
        reader.read(text[at : at + _CHUNK] for at in range(0, len(text), _CHUNK))
    except XmlError as error:
        remedy = (
            "it may be truncated, so get a whole copy" if ended_early(error) else "correct that"
        )
        raise InputError(f"{name} cannot be read as GraphML ({error}); {remedy}") from None
    graphs = [graph for graph in reader.graphs if graph.edges] or reader.graphs[:1]
    if not graphs:
        raise InputError(f"{name} cannot be read as GraphML (it has no graph); give one")
    return _table(name, graphs[file.picked(len(graphs))], reader.keys)


def _text(file: InputFile) -> str:
    declared = _DECLARED.match(file.head)
    # A declaration that can be read as ASCII is wrong if it says UTF-16.
    if declared and not (file.options.encoding or file.marked or declared[1].lower()[:3] == "utf"):
        file.options = replace(file.options, encoding=declared[1])
    if declaration := _DECLARATION.match(text := file.text):
        return "\n" * declaration[0].count("\n") + text[declaration.end() :]
    return text


def _table(name: str, graph: _Graph, keys: dict[str, _Key]) -> Table:
    def values(data: dict[str, str], defaults: dict[str, Any]) -> dict[str, Any]:
        found = dict(defaults)
        for id_, text in data.items():
            key = keys.get(id_) or _Key(id_)
            if text.strip():
                found[key.name] = typed_number(text) if key.is_numeric else text
        return found

    for_graph, for_node, for_edge = (
        values({id_: key.default for id_, key in keys.items() if key.domain in (kind, "all")}, {})
        for kind in ("graph", "node", "edge")
    )
    edges: list[Edge] = []
    for u, v, id_, data in graph.edges:
        attributes = values(data, for_edge)
        # networkx's multigraphs may name an edge by an attribute.
        named = attributes.get("key") if type(attributes.get("key")) is str else None
        edges.append((u, v, {"id": id_ or named, **attributes}))
    touched = {end for u, v, _ in edges for end in (u, v)} if graph.groups else set()
    nodes = [
        (id_, values(data, for_node))
        for id_, data in graph.nodes.items()
        if id_ in touched or id_ not in graph.groups
    ]
    ordered = by_first_end(edges, graph.nodes, graph.directed)
    return graph_table(name, ordered, nodes, values(graph.data, for_graph))


class _Reader(XmlReader):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.keys = {_LABEL: _Key("label")}
        self.graphs: list[_Graph] = []
        self._key = _Key("")
        self._owners: list[dict[str, str]] = [{}]
        """The data of each open graph, node and edge."""
        self._pending: list[list[tuple[str, str, str | None, dict[str, str]]]] = []
        """The edges of each open graph. They may come before their nodes."""
        self._node = ""
        self._data_key: str | None = None
        self._data_depth = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._data_depth:
            self._data_key = None  # data with children is a drawing
            if self.path[-1] == "EdgeLabel":
                self._owners[-1].setdefault(_LABEL, self.text_so_far())
        elif tag == "data":
            self._data_depth = len(self.path)
            self._data_key = attributes.get("key") if self.path[-1:] != ["port"] else None
        elif not self.path and tag != "graphml":
            raise InputError(
                f"{self.name} is XML, but {quoted(tag)} and not GraphML; give a table or GraphML"
            )
        elif tag == "key":
            id_ = self._required(tag, "id", attributes)
            is_numeric = attributes.get("attr.type") in _NUMERIC
            domain = attributes.get("for", "all")
            self._key = self.keys[id_] = _Key(attributes.get("attr.name", id_), is_numeric, domain)
        elif tag == "graph":
            self._start_graph(attributes)
        elif tag in ("node", "edge") and self._pending:
            self._start_member(tag, attributes)
        elif tag in ("hyperedge", "locator"):
            raise InputError(f"{self.name} has a {tag}; give one file of edges with two ends each")

    def _start_graph(self, attributes: dict[str, str]) -> None:
        if self._pending:
            self.graphs[-1].groups.add(self._node)
        else:
            self.graphs.append(_Graph(attributes.get("edgedefault") == "directed"))
        self._owners.append({} if self._pending else self.graphs[-1].data)
        self._pending.append([])

    def _start_member(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "node":
            self._node = self._required(tag, "id", attributes)
            self._owners.append(self.graphs[-1].nodes.setdefault(self._node, {}))
        else:
            self._owners.append({})
            u = self._required(tag, "source", attributes)
            v = self._required(tag, "target", attributes)
            self._pending[-1].append((u, v, attributes.get("id"), self._owners[-1]))

    def end(self, tag: str, text: str) -> None:
        if self._data_depth:
            if len(self.path) == self._data_depth:
                self._data_depth = 0
                if self._data_key is not None:
                    self._owners[-1][self._data_key] = text
            elif tag == "EdgeLabel":
                self._owners[-1].setdefault(_LABEL, text)
        elif tag == "default" and self.path[-1] == "key":
            self._key.default = text
        elif tag == "graph":
            self._owners.pop()
            graph = self.graphs[-1]
            for edge in self._pending.pop():
                graph.nodes.setdefault(edge[0], {})
                graph.nodes.setdefault(edge[1], {})
                graph.edges.append(edge)
        elif tag in ("node", "edge") and self._pending:
            self._owners.pop()

    def _required(self, tag: str, name: str, attributes: dict[str, str]) -> str:
        if not attributes.get(name):
            raise InputError(f"{self.name} has an element <{tag}> without its {name}; add that")
        return attributes[name]
