"""The matroid axioms and the exchange lemmas, over every subset, on the solver's own oracles."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import TypeAlias

from budgeted.constraints.matroid import Matroid
from budgeted.scheme.matroid_exchange import minimum_basis
from budgeted_verify.generators import planted
from budgeted_verify.harness import recipes
from budgeted_verify.harness.claim import Claim, matroids, the_papers_problems
from budgeted_verify.harness.examined import ExaminedInstance, Violation, require
from budgeted_verify.harness.recipes import EVERY_STRUCTURE, blocking, cycles, draw, one_class
from budgeted_verify.oracles import axioms, exchange
from budgeted_verify.oracles.exhaustive import feasible_sets

Test: TypeAlias = Callable[[list[int]], object]
Family: TypeAlias = dict[frozenset[int], None]
"""A set of sets, in a fixed order."""

_AXIOMS = {
    "empty": "the empty set is dependent",
    "hereditary": "A is independent, and its subset B is not",
    "exchange": "A and B are independent and A is larger, but no element of A extends B",
}


def _everything(examined: ExaminedInstance) -> range:
    return range(len(examined.model.ids))


def _family(examined: ExaminedInstance, test: Test) -> Family:
    """The subsets that pass the test, smallest first."""
    count = len(examined.model.ids)
    examined.steps.spend(count << min(count, 64))
    subsets = (s for size in range(count + 1) for s in combinations(range(count), size))
    return dict.fromkeys(frozenset(s) for s in subsets if test(list(s)))


def _each_matroid(
    check: Callable[[ExaminedInstance, int, Matroid], bool], examined: ExaminedInstance
) -> bool:
    exercised = [check(examined, which, m) for which, m in enumerate(examined.matroids)]
    return any(exercised)


def _require_same(found: Family, right: Collection[frozenset[int]], what: str) -> None:
    for chosen in sorted(found.keys() ^ right, key=lambda s: (len(s), sorted(s)))[:1]:
        verdict = "independent" if chosen in found else "dependent"
        raise Violation(f"{what} wrongly calls A {verdict}", A=chosen)


def require_axioms(examined: ExaminedInstance, test: Test) -> None:
    if broken := axioms.broken_axiom(test, _everything(examined), examined.steps):
        raise Violation(_AXIOMS[broken.axiom], A=broken.larger, B=broken.smaller)


def is_matroid(examined: ExaminedInstance, which: int, matroid: Matroid) -> bool:
    require_axioms(examined, matroid.is_independent)
    found = _family(examined, matroid.is_independent)
    right = _family(examined, examined.only_matroid(which).is_feasible)
    _require_same(found, right, f"matroid {which + 1}")
    return max(map(len, found)) > 1 and len(found) < 2 ** len(examined.model.ids)


def operations(examined: ExaminedInstance, which: int, matroid: Matroid) -> bool:
    """F is each prefix of one basis, and the restriction drops every third element."""
    sets = _family(examined, examined.only_matroid(which).is_feasible)
    basis, ground = sorted(list(sets)[-1]), {e for e in _everything(examined) if e % 3}
    restricted = _family(examined, matroid.restrict(ground).is_independent)
    _require_same(restricted, {s for s in sets if s <= ground}, "the restriction")
    for size in range(1, len(basis) + 1):
        taken = frozenset(basis[:size])
        thinned = _family(examined, matroid.thin(taken).is_independent)
        _require_same(thinned, {s - taken for s in sets if s >= taken}, "the thinning")
        truncated = _family(examined, matroid.truncate(size).is_independent)
        _require_same(truncated, {s for s in sets if len(s) <= size}, "the truncation")
    return 1 < len(basis) < len(examined.model.ids)


def cheaper_elements_span(examined: ExaminedInstance, which: int, matroid: Matroid) -> bool:
    model, cost = examined.only_matroid(which), examined.model.cost
    basis = matroid.basis(examined.problem.by_cost(_everything(examined)))
    require(model.is_feasible(basis), "the basis B is dependent", B=basis)
    outside = exchange.omitted(model, _everything(examined), basis)
    for a in outside:
        examined.steps.spend(len(basis))
        spanned = not model.is_feasible([*(e for e in basis if cost[e] <= cost[a]), a])
        require(spanned, "a is independent of the elements of B that cost no more", a=[a], B=basis)
    return bool(outside)


def _blocked(sets: Family, elements: Sequence[int]) -> Iterator[tuple[frozenset[int], int]]:
    return ((s, a) for s in sets for a in elements if a not in s and s | {a} not in sets)


def circuit_exchange(examined: ExaminedInstance, _: int, matroid: Matroid) -> bool:
    """The solver's circuit of a in B must be right, and must hold the b of the lemma."""
    sets, exercised = _family(examined, matroid.is_independent), False
    rests = {a: [s - {a} for s in sets if a in s] for a in _everything(examined)}
    for other, a in _blocked(sets, _everything(examined)):
        circuit = set(matroid.holding(sorted(other)).circuit(a))
        right = {b for b in other if other - {b} | {a} in sets}
        require(circuit == right, "the circuit of a in B is wrong", a=[a], B=other, circuit=circuit)
        examined.steps.spend(len(rests[a]))
        for rest in rests[a]:
            exercised = exercised or bool(rest)
            if not any(rest | {b} in sets for b in circuit - rest):
                raise Violation("no element of B can replace a in A", a=[a], A=rest | {a}, B=other)
    return exercised


def basis_exchange(examined: ExaminedInstance, which: int, matroid: Matroid) -> bool:
    """U is each tail of the list of elements."""
    model, exercised = examined.only_matroid(which), False
    for start in _everything(examined):
        universe = _everything(examined)[start:]
        basis = minimum_basis(matroid, examined.problem.by_cost(universe), examined.q)
        if blocked := exchange.by_search(model, universe, basis, examined.q, examined.steps):
            message = "no element of the basis B of U that costs at most as much can replace a in Δ"
            raise Violation(message, a=[blocked.element], delta=blocked.delta, B=basis, U=universe)
        exercised |= bool(exchange.omitted(model, universe, basis))
    return exercised


def weak_exchange(examined: ExaminedInstance) -> bool:
    listed = feasible_sets(examined.model, _everything(examined), steps=examined.steps)
    sets, exercised = sorted(listed, key=len, reverse=True), False
    is_feasible = examined.problem.constraint.is_feasible
    for small in map(frozenset, sets[:-1]):
        for large in sets:
            if (missing := len(large) - 2 * len(small)) <= 0:
                break
            examined.steps.spend(len(large))
            choices = combinations([e for e in large if e not in small], missing)
            holds = any(is_feasible(small.union(extra)) for extra in choices)
            require(holds, f"no {missing} elements of A extend B", A=large, B=small)
            exercised = exercised or not is_feasible(small.union(large))
    return exercised


_CLUSTERS = blocking(planted.clusters, (2,), ["matroids"])
_PLANTED = [*_CLUSTERS, *cycles((4, 4), ["matroids"])]
_EVERY_KIND = one_class(1, (8, 9), (1, 2, 3))
_NOT_FREE = "a matroid has rank 2 or more, and a dependent set"

CLAIMS = (
    Claim(
        id="weak-exchange",
        source="Lemma 27",
        statement="For feasible sets A and B, some |A| − 2|B| elements of A extend B.",
        nontrivial_if="some A is over twice as large as a B that it conflicts with",
        scope=the_papers_problems,
        planted=cycles((4, 6), recipes.ALL),
        drawn=draw(EVERY_STRUCTURE, (8, 10)),
        check=weak_exchange,
        uses_epsilon=False,
    ),
    Claim(
        id="minimum-basis",
        source="Lemma 39",
        statement="An element outside a minimum basis depends on the basis's elements that cost "
        "no more.",
        nontrivial_if="the basis omits an element that is no loop",
        scope=matroids(1),
        planted=_PLANTED,
        drawn=one_class(1, (8, 30), (2,)),
        check=partial(_each_matroid, cheaper_elements_span),
        uses_epsilon=False,
    ),
    Claim(
        id="circuit-exchange",
        source="Lemma 40",
        statement="If a ∈ A depends on B, an element of its circuit in B can replace it in A.",
        nontrivial_if="such an A has two or more elements",
        scope=matroids(1),
        planted=_PLANTED,
        drawn=_EVERY_KIND,
        check=partial(_each_matroid, circuit_exchange),
        uses_epsilon=False,
    ),
    Claim(
        id="basis-exchange",
        source="Lemma 41",
        statement="A minimum basis of U, cut to q, holds an element no dearer than a that can "
        "replace a ∈ U in any independent Δ of at most q elements.",
        nontrivial_if="the basis omits an element of U that is no loop",
        scope=matroids(1),
        planted=blocking(planted.clusters, (2, 3), ["matroids"]),
        drawn=_EVERY_KIND,
        check=partial(_each_matroid, basis_exchange),
    ),
    Claim(
        id="matroid-operations",
        source="Definition 3",
        statement="Restriction, thinning and truncation have the right independent sets.",
        nontrivial_if=_NOT_FREE,
        scope=matroids(1),
        planted=_PLANTED,
        drawn=_EVERY_KIND,
        check=partial(_each_matroid, operations),
        uses_epsilon=False,
    ),
    Claim(
        id="matroid-axioms",
        source="Section 2.1",
        statement="Each independence oracle is hereditary, has the exchange property, and agrees "
        "with the judge's own.",
        nontrivial_if=_NOT_FREE,
        scope=matroids(1),
        planted=_PLANTED,
        drawn=one_class(1, (9, 10), (2,)),
        check=partial(_each_matroid, is_matroid),
        uses_epsilon=False,
    ),
)
