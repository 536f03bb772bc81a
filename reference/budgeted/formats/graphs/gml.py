"""GML, as igraph, Gephi, yEd and networkx write it.

networkx's own reader takes `2e-05` for 2, and refuses parallel edges that are not announced.
"""

import re
from html.entities import name2codepoint
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.graphs.graph_table import Edge, by_first_end, graph_table, typed_number
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.size_limits import MAX_DEPTH, MAX_VALUES, count_words, require_at_most
from budgeted.formats.tables.table import Table, Typed

_Record = dict[str, Any]
"""The plain values in one pair of brackets. A graph has lists under "node" and "edge" too."""

_BLANK = r"(?:\s++|#.*+)*+"
_ENTRY = re.compile(
    rf'{_BLANK}(?:(?P<key>[^\W\d][\w.:-]*+){_BLANK}(?P<value>\[|"[^"]*+"|[^\s\[\]"#]++)'
    r"|(?P<other>.|\Z))"
)
_ENTITY = re.compile(r"&(?:(\w+)|#([0-9]{1,7})|#x([0-9A-Fa-f]{1,6}));")
_WORDS = ("nan", "inf", "infinity", "true", "false")
_NAMING = ("id", "label", "source", "target")
"""The keys whose value may be a word without quotes."""


def likeness(file: InputFile) -> Likeness:
    return file.likeness(r"(\s*+(#|Creator|Version).*\n)*+\s*graph\s*\[", "gml")


def read(file: InputFile) -> Table:
    name = file.name
    if file.size > 2 * MAX_VALUES:  # a value is a key and a word, or a key and a list
        values = max(count_words(file.data) + file.data.count(b"["), file.data.count(b'"')) // 2
        require_at_most(MAX_VALUES, values, "values", name)
    graphs = _graphs(file.text, name)
    if not graphs:
        raise InputError(f'{name} cannot be read as GML (it has no "graph [ ... ]"); add one')
    graph = graphs[file.picked(len(graphs))]
    nodes = _nodes(graph.pop("node"), name)
    labels = {id_: str(node["label"]) for id_, node in nodes.items() if "label" in node}
    if len(set(labels.values())) < len(nodes):
        labels = {id_: id_ for id_ in nodes}
    for edge in graph["edge"] if _is_set(graph, "multigraph") else ():
        edge.pop("key", None)
    edges = [_edge(edge, i, nodes, name) for i, edge in enumerate(graph.pop("edge"), 1)]
    ordered = by_first_end(edges, nodes, _is_set(graph, "directed"))
    return graph_table(
        name,
        [(labels[u], labels[v], attributes) for u, v, attributes in ordered],
        [(labels[id_], node) for id_, node in nodes.items() if not _is_set(node, "isGroup")],
        graph,
    )


def _is_set(record: _Record, key: str) -> bool:
    return str(record.get(key, "0")).lower() not in ("0", "0.0", "", "false")


def _nodes(listed: list[_Record], name: str) -> dict[str, _Record]:
    nodes: dict[str, _Record] = {}
    for i, node in enumerate(listed, 1):
        if "id" not in node:
            raise InputError(f"{name}: node {i} has no id; give it one")
        if nodes.setdefault(id_ := str(node["id"]), node) is not node:
            raise InputError(f"{name}: two nodes have the id {quoted(id_)}; give each its own")
    return nodes


def _edge(edge: _Record, number: int, nodes: dict[str, _Record], name: str) -> Edge:
    ends = []
    for end in ("source", "target"):
        id_ = str(edge.pop(end)) if end in edge else None
        if id_ not in nodes:
            raise InputError(f"{name}, edge {number}: the {end} is {quoted(id_)}; give a node's id")
        ends.append(id_)
    edge.pop("directed", None)
    return ends[0], ends[1], edge


def _graphs(text: str, name: str) -> list[_Record]:
    """Only graphs, nodes and edges are kept. Other lists say how to draw them."""
    graphs: list[_Record] = []
    opened: list[_Record | None] = [None]
    for entry in _ENTRY.finditer(text):
        key, value, other = entry.groups()
        record = opened[-1]
        if value == "[":
            require_at_most(MAX_DEPTH, len(opened), "levels of nesting", name)
            child: _Record | None = None
            if len(opened) == 1 and key == "graph":
                graphs.append(child := {"node": [], "edge": []})
            elif len(opened) == 2 and record is not None and key in ("node", "edge"):
                record[key].append(child := {})
            opened.append(child)
        elif key is not None:
            if record is not None:
                found = _value(key, value)
                if found is None or (len(opened) == 2 and key in ("node", "edge")):
                    raise _fault(text, entry.start("key"), name)
                # A repeated key is a list, which is no number.
                record[key] = f"{record[key]}; {found}"[:200] if key in record else found
        elif other == "]" and len(opened) > 1:
            opened.pop()
        elif other or len(opened) > 1:
            raise _fault(text, entry.start("other"), name)
    return graphs


def _value(key: str, word: str) -> str | None:
    if word[0] == '"':
        text = word[1:-1]
        if "\n" in text:
            text = " ".join(line.strip() for line in text.split("\n"))
        return _ENTITY.sub(_character, text) if "&" in text else text
    if word[0] in "0123456789+-.":
        return typed_number(word)
    if key in _NAMING:
        return word
    return Typed(word) if word.lower() in _WORDS else None


def _character(entity: re.Match[str]) -> str:
    named, decimal, hexadecimal = entity.groups()
    code = (
        name2codepoint.get(named) if named else int(decimal or hexadecimal, 10 if decimal else 16)
    )
    return entity[0] if code is None or code > 0x10FFFF else chr(code)


def _fault(text: str, at: int, name: str) -> InputError:
    line = text.count("\n", 0, at) + 1
    if re.compile(r'\w*\s*("[^"]*)?\Z').match(text, at):
        cause, remedy = "it ends before its last ]", "it may be truncated, so get a whole copy"
    else:
        cause = f"line {line} has {quoted(text[at : at + 30].partition(chr(10))[0])}"
        remedy = "give a key, and then a number, text in quotes or a list in brackets"
    return InputError(f"{name} cannot be read as GML ({cause}); {remedy}")
