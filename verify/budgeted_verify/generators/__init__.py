"""Seeded instance families. The same arguments give the same instance on any machine.

`generate` gives the named families. An audit's cases come from `standard`, from `problems` for the
newer domains, and from `deep`. All may import the domain, the documents, the optima and the
oracles, but never `audit`.

>>> len(generate("triangles", size=9, seed=1)["elements"])
9
"""

from collections.abc import Callable
from fractions import Fraction
from random import Random

from budgeted.errors import InputError, quoted
from budgeted_verify.generators import planted
from budgeted_verify.generators.matroids import MATROIDS
from budgeted_verify.generators.numbers import BUDGETS, NUMBERS
from budgeted_verify.generators.random_instances import STRUCTURES, Document, random_instance

__all__ = ["FAMILIES", "generate"]

# Each planted family: the problems that it can pose, and its plan of about the given size.
_ANY, _GRAPH = planted.PROBLEMS, planted.PROBLEMS[:2]
_PLANTED: dict[str, tuple[tuple[str, ...], Callable[[Random, int], planted.Plan]]] = {
    "alternating-cycle": (_ANY, lambda rng, n: planted.alternating_cycle(rng, max(4, n // 2))),
    "class-borders": (_ANY, lambda rng, n: planted.class_borders(rng, max(3, n), Fraction(1, 10))),
    "trap": (_ANY, lambda rng, n: planted.trap(rng, max(1, n // 2))),
    "giant": (_ANY, lambda rng, n: planted.giant(rng, max(2, n))),
    "crumbs": (_ANY, lambda rng, n: planted.crumbs(rng, max(6, n - 2))),
    "dust": (_ANY, lambda rng, n: planted.dust(rng, max(1, n // 2))),
    "odd-cycles": (_GRAPH, lambda rng, n: planted.odd_cycles(rng, max(2, n // 3))),
    "clusters": (("matroids",), lambda rng, n: planted.clusters(rng, max(2, n // 3))),
    "star": (_GRAPH, lambda rng, n: planted.star(rng, max(2, n // 7))),
    "hubs": (_GRAPH, lambda rng, n: planted.hubs(rng, max(2, round((n / 12) ** 0.5)))),
    "crowd": (_ANY, lambda rng, n: planted.crowd(rng, max(1, round((n / 18) ** 0.5)))),
    "bundle": (_ANY, lambda rng, n: planted.bundle(rng, max(2, n // 6))),
    "thick-star": (("b-matching",), lambda rng, n: planted.thick_star(rng, max(2, n // 18))),
    "chain": (("matroids", *_GRAPH), lambda rng, n: planted.chain(rng, max(2, n // 2 - 1))),
    "triple-chain": (("matroids",), lambda rng, n: planted.chain(rng, max(2, n // 3), sides=3)),
}

FAMILIES = (*STRUCTURES, *_PLANTED)
"""The random structures, then the planted families."""


def generate(
    family: str,
    size: int = 20,
    seed: int | str = 0,
    *,
    numbers: str | None = None,
    budget: str | None = None,
    largest: int | None = None,
    kind: str | None = None,
    problem: str | None = None,
) -> Document:
    """One instance of a family, as the content of an instance file.

    A random structure has exactly `size` elements and takes `numbers` (their family), `budget`
    (its kind), `largest` (number) and `kind` (of matroid). A planted family has about `size`
    elements and numbers of its own, and takes `problem`. What is not given is drawn.
    """
    for name, value, choices in (
        ("family", family, FAMILIES),
        ("numbers", numbers, NUMBERS),
        ("budget", budget, BUDGETS),
        ("kind", kind, MATROIDS),
    ):
        if value is not None and value not in choices:
            raise InputError(f"{name} is {quoted(value)}; give one of {', '.join(choices)}")
    if size < 0 or (largest is not None and largest < 1):
        raise InputError("give a size of 0 or more, and a largest number of 1 or more")
    rng = Random(f"{family} {seed}")
    if family not in _PLANTED:
        if problem is not None:
            raise InputError(f"the family {family} already fixes the problem; leave that out")
        if kind is not None and "matroid" not in family:
            raise InputError(f"the family {family} draws no matroid; leave out the kind")
        kinds = [kind] if kind else list(MATROIDS)
        return random_instance(
            rng, family, size, numbers=numbers, budget=budget, largest=largest, kinds=kinds
        )
    if (numbers, budget, largest, kind) != (None,) * 4:
        raise InputError(f"the family {family} plants its own numbers; give only size and problem")
    problems, plan = _PLANTED[family]
    if problem not in (None, *problems):
        raise InputError(f"the family {family} poses only these problems: {', '.join(problems)}")
    return planted.realise(rng, plan(rng, size), problem or problems[0])
