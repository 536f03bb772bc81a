"""Ways to take many elements out of a document at once, for shrinking."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from budgeted_verify import shapes
from budgeted_verify.documents import Document, edges_of, without


@dataclass
class Solutions:
    """The best solution and the solver's, on the last instance that failed. Either may be empty."""

    best: Sequence[str] = ()
    given: Sequence[str] = ()


def taking(document: Document, ids: Collection[str]) -> Document:
    """What is left to decide once these elements, which must fit together, are chosen."""
    taken, edges = set(ids), edges_of(document)
    costs = (element["cost"] for element in document["elements"] if element["id"] in taken)
    paid = {**document, "budget": document["budget"] - sum(costs)}
    if "limits" in document:
        paid["limits"] = [
            {**x, "budget": x["budget"] - sum(x["costs"].get(id_, 0) for id_ in taken)}
            for x in document["limits"]
        ]
    if "demands" in document:
        lowered = (_lowered(demand, taken) for demand in document["demands"])
        paid["demands"] = [demand for demand in lowered if demand["at_least"]]
    if edges is not None and document["constraint"]["type"] == "matroids":
        return _contracted(paid, edges, taken)
    if edges is not None and not document["constraint"].get("capacities"):
        full = {v for id_ in taken for v in edges[id_]}
        taken.update(id_ for id_, ends in edges.items() if not full.isdisjoint(ends))
    return without(paid, taken)


def _lowered(demand: Document, taken: set[str]) -> Document:
    weights = demand.get("weights") or [1] * len(demand["elements"])
    met = sum(w for id_, w in zip(demand["elements"], weights, strict=True) if id_ in taken)
    return {**demand, "at_least": max(0, demand["at_least"] - met)}


def _contracted(document: Document, edges: shapes.Edges, taken: set[str]) -> Document:
    """Merge the ends of each taken edge. Of edges that become parallel, the best one stays."""
    link: dict[str, str] = {}

    def leader(v: str) -> str:
        while v in link:
            link[v] = link.get(link[v], link[v])
            v = link[v]
        return v

    for u, v in (map(leader, ends) for id_, ends in edges.items() if id_ in taken):
        if u != v:
            link[u] = v
    merged = {id_: list(map(leader, ends)) for id_, ends in edges.items()}
    worst_first = sorted(document["elements"], key=lambda e: _sign(document) * e["profit"])
    best = {frozenset(merged[e["id"]]): e["id"] for e in worst_first}
    kept = {id_ for ends, id_ in best.items() if len(ends) == 2}
    constraint = {"type": "matroids", "matroids": [{"type": "graphic", "edges": merged}]}
    return without({**document, "constraint": constraint}, edges.keys() - kept)


def _sign(document: Document) -> int:
    return -1 if document.get("sense") == "min" else 1


def spare_elements(document: Document, solutions: Solutions) -> list[list[str]]:
    """The elements in neither solution. The worst come first: a solver barely looks at those."""
    used, sign = {*solutions.best, *solutions.given}, _sign(document)
    spare = [element for element in document["elements"] if element["id"] not in used]
    spare.sort(key=lambda element: Fraction(sign * element["profit"]) / (element["cost"] or 1))
    return [[element["id"]] for element in spare]


def agreed_elements(document: Document, solutions: Solutions) -> list[list[str]]:
    """The best solution's elements, first those that the solver takes too. Neighbours adjoin."""
    present = {element["id"] for element in document["elements"]}
    given, chosen = set(solutions.given), set(solutions.best or solutions.given) & present
    order = dict.fromkeys(id_ for star in stars(document, solutions) for id_ in star)
    return [
        [id_] for id_ in sorted(filter(chosen.__contains__, order), key=lambda e: e not in given)
    ]


def stars(document: Document, solutions: Solutions) -> list[list[str]]:
    """The edges at each vertex, the furthest from where the solutions differ first."""
    edges = edges_of(document)
    if edges is None:
        return [[element["id"]] for element in document["elements"]]
    around = defaultdict(list)
    for id_, ends in edges.items():
        for v in ends:
            around[v].append(id_)
    disputed = set(solutions.best) ^ set(solutions.given)
    sources = [v for id_, ends in edges.items() if id_ in disputed for v in ends]
    seen: dict[str, None] = {}
    for roots in (sources, *([v] for v in around)):
        queue = [v for v in dict.fromkeys(roots) if v not in seen]
        seen.update(dict.fromkeys(queue))
        for u in queue:
            for v in (v for id_ in around[u] for v in edges[id_] if v not in seen):
                seen[v] = None
                queue.append(v)
    return [around[v] for v in reversed(seen)]


def single_elements(document: Document, _: Solutions) -> list[list[str]]:
    return [[element["id"]] for element in document["elements"]]


def runs(units: Sequence[Iterable[str]], parts: int) -> Iterator[list[str]]:
    """The ids of each of about `parts` runs of these units."""
    length = max(1, len(units) // parts)
    for start in range(0, len(units), length):
        yield [id_ for unit in units[start : start + length] for id_ in unit]
