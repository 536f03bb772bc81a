"""The graph that two columns of a table describe, and warnings on labels that may mislead."""

import unicodedata
import warnings
from collections.abc import Mapping, Sequence
from operator import eq
from typing import NamedTuple

from budgeted.constraints.graph import Graph
from budgeted.errors import InputError, InputWarning, printable, quoted
from budgeted.formats.options import Options
from budgeted.formats.tables.headers import NAMES, plain
from budgeted.formats.tables.numbering import numbered
from budgeted.formats.tables.table import Table
from budgeted.requests.request import Filling


class VertexColumn(NamedTuple):
    """One of a table's two columns of vertices."""

    header: str
    prefix: str
    """What --bipartite puts before this column's labels."""
    vertices: Sequence[int]


def table_graph(
    table: Table, roles: Mapping[str, int], options: Options
) -> tuple[Graph, list[VertexColumn]]:
    """Vertices without edges come last, and only where the request must reach every vertex."""
    names = [table.header[roles[role]].strip() for role in "uv"]
    tails, heads = table.labels(roles["u"]), table.labels(roles["v"])
    if table.is_bipartite or options.bipartite:
        if table.is_graph:
            raise InputError(f"{table.name} is a graph with its own vertices; drop --bipartite")
        graph, sides = two_sided(names, tails, heads)
    else:
        ends, vertices = numbered(tails + heads)
        graph = Graph(ends[: len(table)], ends[len(table) :], vertices)
        sides = [VertexColumn(names[0], "", graph.tails), VertexColumn(names[1], "", graph.heads)]
        if not table.is_graph and (vertex := _on_both_sides_by_accident(graph, names)) is not None:
            message = (
                f"{table.name}: {quoted(graph.vertices[vertex])} under {quoted(names[0])} and "
                f"under {quoted(names[1])} is read as one vertex; if they are two, give --bipartite"
            )
            warnings.warn(message, InputWarning, stacklevel=2)
    labels = list(map(str, graph.vertices))
    warn_of_lookalikes(table, labels)
    if not options.flags("perfect", "cover", "spanning_tree"):
        return graph, sides
    for i, role in enumerate("uv"):
        before = len(labels)
        labels += [sides[i].prefix + label for label in table.isolated.get(role, ())]
        if before < len(labels) and not table.is_graph:
            sides[i] = sides[i]._replace(vertices=[*sides[i].vertices, *range(before, len(labels))])
    return Graph(graph.tails, graph.heads, labels), sides


def two_sided(
    names: Sequence[str], tails: list[str], heads: list[str]
) -> tuple[Graph, list[VertexColumn]]:
    """Keep the labels of the two columns apart, by putting each column's name before them."""
    prefixes = [f"{plain(name)}:" for name in names]
    if prefixes[0] == prefixes[1] or ":" in prefixes:
        prefixes = ["u:", "v:"]
    (starts, left), (ends, right) = numbered(tails), numbered(heads)
    vertices = [prefixes[0] + label for label in left] + [prefixes[1] + label for label in right]
    graph = Graph(starts, list(map(len(left).__add__, ends)), vertices)
    return graph, list(map(VertexColumn, names, prefixes, (graph.tails, graph.heads)))


def named_side(sides: Sequence[VertexColumn], header: str) -> VertexColumn | None:
    alike = [side for side in sides if plain(side.header) == plain(header) != ""]
    return next((side for side in sides if side.header == header), alike[0] if alike else None)


def covered_sides(sides: Sequence[VertexColumn], names: Sequence[str]) -> Filling | None:
    """The vertices of the columns that --cover names."""
    covered = []
    for name in names:
        if (side := named_side(sides, name)) is None:
            raise InputError(
                f"--cover {quoted(name)} names no column of vertices; "
                f"give {quoted(sides[0].header)} or {quoted(sides[1].header)}"
            )
        covered.append(side)
    if not covered:
        return None
    words = " and ".join(dict.fromkeys(f"every {printable(side.header)}" for side in covered))
    return Filling(sorted({vertex for side in covered for vertex in side.vertices}), words)


def warn_of_lookalikes(table: Table, labels: Sequence[str]) -> None:
    if not table.is_graph and (pair := _lookalikes(labels)):
        message = (
            f"{table.name}: {quoted(pair[0])} and {quoted(pair[1])} are read as different "
            "labels; if they are one, spell them alike"
        )
        warnings.warn(message, InputWarning, stacklevel=2)


def _lookalikes(labels: Sequence[str]) -> tuple[str, str] | None:
    """Two labels that differ only in case, spacing, accent coding, or the .0 that pandas adds."""
    joined = "\0".join(labels) + "\0"
    folded = unicodedata.normalize("NFKC", joined).casefold()
    folded = " ".join(folded.split()).replace(".0\0", "\0")
    if folded == joined:
        return None
    first: dict[str, str] = {}
    for label, key in zip(labels, folded.split("\0"), strict=False):
        twin = first.setdefault(key, label)
        # Single letters are names like a and A, which differ on purpose.
        if twin != label and (sum(map(str.isalpha, key)) != 1 or len(twin) != len(label)):
            return twin, label
    return None


def _on_both_sides_by_accident(graph: Graph, names: Sequence[str]) -> int | None:
    """A vertex in both columns, if the table looks two-sided.

    It does if it has a loop, if the columns are named for different things (worker and task, not
    player 1 and player 2), or if most of its first pairs appear both ways round.
    """
    tails, heads = graph.tails, graph.heads
    if any(loops := list(map(eq, tails, heads))):
        return tails[loops.index(True)]
    first, second = map(plain, names)
    alike = first in NAMES["u"] or first[:-1] in (second[:-1], second) or first == second[:-1]
    pairs = set(zip(tails[:2000], heads[:2000], strict=True))
    if alike and 2 * sum((v, u) in pairs for u, v in pairs) <= len(pairs):
        return None
    return min(set(tails).intersection(heads), default=None)
