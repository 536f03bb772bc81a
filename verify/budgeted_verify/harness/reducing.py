"""An instance with limits and demands, as the paper's problem that it reduces to."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction

from budgeted import from_document
from budgeted.model.reduction import to_papers_problem
from budgeted_verify.checker import Matroid, Model
from budgeted_verify.documents import Document, with_numbers, without

_NEWER_KEYS = ("sense", "limits", "demands")


def papers_problem(document: Document) -> Document:
    """What the paper's methods work on. Raises `InputError`, with the reason, if they refuse it.

    Required elements are taken, and forbidden ones deleted. The others keep their ids.
    """
    if not any(key in document for key in _NEWER_KEYS):
        return document
    instance, model = from_document(document), Model(document)
    rest, required = to_papers_problem(instance, "the paper's checks")
    plain = {key: value for key, value in document.items() if key not in _NEWER_KEYS}
    plain |= {"version": 1, "constraint": _thinned(document["constraint"], model, required)}
    numbers = [Fraction(rest.budget, instance.cost_scale)]
    for profit, cost in zip(rest.profit, rest.cost, strict=True):
        numbers += Fraction(profit, instance.profit_scale), Fraction(cost, instance.cost_scale)
    gone = set(range(len(model.ids))).difference(rest.elements)
    return without(with_numbers(plain, numbers), [model.ids[e] for e in gone])


def _thinned(constraint: Document, model: Model, taken: list[int]) -> Document:
    """C / F. A transversal matroid need not stay one, so matroids become functions."""
    if not taken:
        return constraint
    if model.ends is not None:
        used = Counter(vertex for e in taken for vertex in model.ends[e])
        vertices = dict.fromkeys(vertex for ends in model.ends for vertex in ends)
        return {**constraint, "capacities": {v: model.capacity[v] - used[v] for v in vertices}}

    def beside_taken(start: Matroid) -> Callable[[frozenset[str]], bool]:
        return lambda ids: all(
            map(start(), [*taken, *sorted(map(model.position.__getitem__, ids))])
        )

    return {**constraint, "matroids": list(map(beside_taken, model.matroids))}
