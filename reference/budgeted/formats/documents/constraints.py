"""Constraints from their description in an instance document, and back."""

import warnings
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from budgeted.constraints.bases import Bases
from budgeted.constraints.graph import Graph
from budgeted.constraints.graphic import Graphic
from budgeted.constraints.intersection import Intersection
from budgeted.constraints.laminar import CrossingBlocks, Laminar
from budgeted.constraints.linear import MAX_FIELD, Linear, is_prime
from budgeted.constraints.matching import Matching
from budgeted.constraints.matroid import Matroid, Oracle
from budgeted.constraints.transversal import Transversal
from budgeted.errors import InputError, InputWarning, quoted
from budgeted.formats.documents.fields import Elements, items, label, mapping, record
from budgeted.formats.size_limits import MAX_BASES, MAX_BASES_WORK
from budgeted.model.exact import scale_column, to_count
from budgeted.model.instance import as_text
from budgeted.model.problem import Constraint


def read_constraint(value: object, ids: Sequence[Hashable]) -> Constraint:
    kind = mapping(value, "constraint").get("type")
    if kind == "matroids":
        listed = record(value, "constraint", ["type", "matroids"])["matroids"]
        return read_matroids(listed, ids)
    if kind != "matching":
        raise InputError(f'constraint: type is {quoted(kind)}; give "matching" or "matroids"')
    fields = record(value, "constraint", ["type", "edges"], ["capacities"])
    graph = _graph(fields["edges"], Elements(ids), "constraint: edges")
    given = mapping(fields.get("capacities", {}), "constraint: capacities")
    return matching_on(graph, {label(v, "capacities: a vertex"): b for v, b in given.items()})


def matching_on(graph: Graph, capacities: Mapping[Any, Any], default: int = 1) -> Matching:
    """A matching in which each vertex has the capacity given for its label, or the default."""
    if not capacities:
        return Matching(graph, [default] * len(graph.vertices))
    given = {
        v: b if type(b) is int and b >= 0 else to_count(b, f"the capacity of vertex {quoted(v)}")
        for v, b in capacities.items()
    }
    capacity = [given.pop(vertex, default) for vertex in graph.vertices]
    if given:
        message = f"vertex {quoted(next(iter(given)))} has a capacity but no edge; is it misspelt?"
        warnings.warn(message, InputWarning, stacklevel=2)
    return Matching(graph, capacity)


def read_matroids(value: object, ids: Sequence[Hashable]) -> Intersection:
    """Each matroid is a description as in a file, or a function of a frozenset of ids."""
    elements = Elements(ids)
    listed = enumerate(items(value, "matroids"), 1)
    return Intersection(tuple(_matroid(item, elements, f"matroid {i}") for i, item in listed))


def _matroid(value: object, elements: Elements, where: str) -> Matroid:
    if callable(value):
        if not value(frozenset()):
            raise InputError(f"{where} calls the empty set dependent, so it is no matroid")
        return Oracle(value, elements.ids)
    kind = mapping(value, where).get("type")
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError(f"{where}: type is {quoted(kind)}; give one of {', '.join(_KINDS)}")
    keys, read = _KINDS[kind]
    where = f"{where} ({kind})"
    return read(record(value, where, ["type", *keys]), elements, where)


def _graph(value: object, elements: Elements, where: str) -> Graph:
    edges = elements.table(value, where)
    if set(map(type, edges)) <= {list, tuple} and set(map(len, edges)) <= {2}:
        tails, heads = [ends[0] for ends in edges], [ends[1] for ends in edges]
        kinds = {*map(type, tails), *map(type, heads)}
        if kinds <= {str}:
            return Graph.of(tails, heads)
        if kinds == {int}:
            graph = Graph.of(tails, heads)
            return replace(graph, vertices=[label(v, f"{where}: a vertex") for v in graph.vertices])
    tails, heads = [], []
    for id_, listed in zip(elements.ids, edges, strict=True):
        place = f"{where}: element {quoted(id_)}"
        ends = [label(end, f"{place}: a vertex") for end in items(listed, place)]
        if len(ends) != 2:
            raise InputError(f"{place} has {len(ends)} ends; give two vertices")
        tails.append(ends[0])
        heads.append(ends[1])
    return Graph.of(tails, heads)


def _uniform(fields: Mapping[str, Any], elements: Elements, where: str) -> Matroid:
    return Laminar.uniform(len(elements.ids), to_count(fields["rank"], f"{where}: rank"))


def _blocks(fields: Mapping[str, Any], elements: Elements, where: str) -> Matroid:
    blocks, capacity = [], []
    for i, value in enumerate(items(fields["blocks"], f"{where}: blocks"), 1):
        place = f"{where}: block {i}"
        block = record(value, place, ["elements", "capacity"])
        blocks.append(elements.subset(block["elements"], place))
        capacity.append(to_count(block["capacity"], f"{place}: capacity"))
    try:
        return Laminar.of(fields["type"], len(elements.ids), blocks, capacity)
    except CrossingBlocks as crossing:
        rule = (
            "the blocks of a partition must not overlap"
            if fields["type"] == "partition"
            else "neither contains the other, so the family is not laminar"
        )
        raise InputError(
            f"{where}: blocks {crossing.first + 1} and {crossing.second + 1} both hold "
            f"{quoted(elements.ids[crossing.element])}, but {rule}; put them in separate matroids"
        ) from None


def _graphic(fields: Mapping[str, Any], elements: Elements, where: str) -> Matroid:
    return Graphic(_graph(fields["edges"], elements, f"{where}: edges"))


def _transversal(fields: Mapping[str, Any], elements: Elements, where: str) -> Matroid:
    number: dict[str, int] = {}
    neighbors = []
    table = elements.table(fields["neighbors"], f"{where}: neighbors")
    for id_, value in zip(elements.ids, table, strict=True):
        place = f"{where}: element {quoted(id_)}"
        slots = dict.fromkeys(label(slot, f"{place}: a slot") for slot in items(value, place))
        neighbors.append([number.setdefault(slot, len(number)) for slot in slots])
    return Transversal(neighbors, list(number))


def _linear(fields: Mapping[str, Any], elements: Elements, where: str) -> Matroid:
    field = fields["field"]
    prime = None if field == "rational" else field
    if field != "rational" and not (type(prime) is int and prime < MAX_FIELD and is_prime(prime)):
        raise InputError(
            f'{where}: field is {quoted(field)}; give a prime below 2^64 or "rational"'
        )
    vectors: list[list[Any]] = []
    table = elements.table(fields["vectors"], f"{where}: vectors")
    for id_, value in zip(elements.ids, table, strict=True):
        place = f"{where}: the vector of {quoted(id_)}"
        vector, scale = _scaled_vector(value, place)
        if vectors and len(vector) != len(vectors[0]):
            raise InputError(
                f"{place} has {len(vector)} entries and the first has {len(vectors[0])}; "
                "give vectors of one length"
            )
        if prime is not None and scale != 1:
            raise InputError(f"{place} has a fraction; over a prime field give integers")
        vectors.append([Fraction(n, scale) if n % scale else n // scale for n in vector])
    return Linear(prime, vectors)


def _scaled_vector(value: object, place: str) -> tuple[list[int], int]:
    return scale_column(items(value, place), lambda _: f"{place}: an entry")


def _bases(fields: Mapping[str, Any], elements: Elements, where: str) -> Matroid:
    listed = enumerate(items(fields["bases"], f"{where}: bases"), 1)
    bases = [elements.subset(basis, f"{where}: basis {i}") for i, basis in listed]
    if not bases:
        raise InputError(f"{where} lists no basis; a matroid of rank 0 is written [[]]")
    for i, basis in enumerate(bases, 1):
        if len(basis) != len(bases[0]):
            raise InputError(
                f"{where}: bases 1 and {i} differ in size, so this is no matroid; "
                "list only the largest independent sets"
            )
    if len(bases) > MAX_BASES or len(bases) * len(bases[0]) ** 2 > MAX_BASES_WORK:
        raise InputError(
            f"{where} is too large to check: the limits are {MAX_BASES:,} bases, and "
            f"{MAX_BASES_WORK:,} for their number times their size squared; use another type"
        )
    matroid = Bases(bases)
    if failure := matroid.failed_exchange():
        first, second, element = failure
        raise InputError(
            f"{where}: no element of basis {second + 1} can replace "
            f"{quoted(elements.ids[element])} in basis {first + 1}, so this is no matroid; "
            "add the missing bases"
        )
    return matroid


_KINDS: dict[str, tuple[list[str], Callable[[Mapping[str, Any], Elements, str], Matroid]]] = {
    "uniform": (["rank"], _uniform),
    "partition": (["blocks"], _blocks),
    "laminar": (["blocks"], _blocks),
    "graphic": (["edges"], _graphic),
    "transversal": (["neighbors"], _transversal),
    "linear": (["field", "vectors"], _linear),
    "bases": (["bases"], _bases),
}


def write_constraint(constraint: Constraint, names: Sequence[str]) -> dict[str, Any]:
    if isinstance(constraint, Intersection):
        matroids = [_write_matroid(matroid, names) for matroid in constraint.matroids]
        return {"type": "matroids", "matroids": matroids}
    written: dict[str, Any] = {"type": "matching", "edges": _write_edges(constraint.graph, names)}
    pairs = zip(as_text(constraint.graph.vertices), constraint.capacity, strict=True)
    if capacities := {vertex: capacity for vertex, capacity in pairs if capacity != 1}:
        written["capacities"] = capacities
    return written


def _write_edges(graph: Graph, names: Sequence[str]) -> dict[str, list[str]]:
    vertex = as_text(graph.vertices)
    edges = zip(names, graph.tails, graph.heads, strict=True)
    return {name: [vertex[u], vertex[v]] for name, u, v in edges}


def _write_matroid(matroid: Matroid, names: Sequence[str]) -> Any:
    match matroid:
        case Laminar(kind="uniform"):
            return {"type": "uniform", "rank": matroid.capacity[0]}
        case Laminar():
            blocks = [
                {"elements": [names[e] for e in block], "capacity": capacity}
                for block, capacity in zip(matroid.blocks, matroid.capacity, strict=True)
            ]
            return {"type": matroid.kind, "blocks": blocks}
        case Graphic():
            return {"type": "graphic", "edges": _write_edges(matroid.graph, names)}
        case Transversal():
            slots = as_text(matroid.slots)
            neighbors = ([slots[slot] for slot in listed] for listed in matroid.neighbors)
            return {"type": "transversal", "neighbors": dict(zip(names, neighbors, strict=True))}
        case Linear():
            vectors = dict(zip(names, map(list, matroid.vectors), strict=True))
            return {"type": "linear", "field": matroid.prime or "rational", "vectors": vectors}
        case Bases():
            return {"type": "bases", "bases": [[names[e] for e in b] for b in matroid.bases]}
        case Oracle():
            own_id = dict(zip(names, matroid.ids, strict=True))
            return lambda chosen: matroid.test(frozenset(own_id[name] for name in chosen))
    raise TypeError(f"{type(matroid).__name__} has no description")
