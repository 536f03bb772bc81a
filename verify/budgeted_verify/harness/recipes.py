"""How the claims make their cases from the generators."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random
from typing import TypeAlias

from budgeted_verify.generators import planted
from budgeted_verify.generators.graphs import GRAPHS
from budgeted_verify.generators.matroids import MATROIDS
from budgeted_verify.generators.numbers import NUMBERS
from budgeted_verify.generators.planted import Plan
from budgeted_verify.generators.random_instances import random_instance
from budgeted_verify.harness.claim import Recipe
from budgeted_verify.harness.examined import ClaimCase

Blocking: TypeAlias = Callable[[Random, int], Plan]
"""A plan for exchange sets, given q."""

BOTH = ("matching", "matroids")
ALL = (*BOTH, "b-matching")
MATCHINGS = tuple(GRAPHS)
INTERSECTIONS = ("two-matroids", "assignment", "two-matroids", "one-matroid", "knapsack")
EVERY_STRUCTURE = (
    *(structure for pair in zip(MATCHINGS, INTERSECTIONS, strict=False) for structure in pair),
    "b-matching",
    "knapsack",
)
MANY_MATROIDS = ("three-matroids", "three-dimensional")

SMALL = ("1/200", "1/100", "1/50", "1/25", "1/16", "1/12", "1/10", "0.12")
ANY = ("1/50", "1/10", "1/5", "0.24", "1/3", "0.4", "0.49")
_MOST_NEAR_TIES = 14
"""With more such elements, one MILP can take longer than all the other cases together."""


def plant(
    plan: Callable[[Random], Plan],
    problems: Sequence[str] = BOTH,
    epsilons: Sequence[str] = ("1/10",),
    q: int | None = None,
) -> list[Recipe]:
    """A recipe for each problem."""

    def make(problem: str, rng: Random) -> ClaimCase:
        return ClaimCase(
            planted.realise(rng, plan(rng), problem), Fraction(rng.choice(epsilons)), q
        )

    return [partial(make, problem) for problem in problems]


def blocking(plan: Blocking, qs: Sequence[int], problems: Sequence[str]) -> list[Recipe]:
    """A recipe for each q and each problem."""

    def at(q: int) -> list[Recipe]:
        return plant(lambda rng: plan(rng, q), problems, q=q)

    return [recipe for q in qs for recipe in at(q)]


def draw(
    structures: Sequence[str],
    sizes: tuple[int, int],
    epsilons: Sequence[str] = ("1/10",),
    qs: Sequence[int | None] = (None,),
    numbers: str | None = None,
    budget: str | None = None,
) -> list[Recipe]:
    """A recipe for each random structure. The numbers and the budget are drawn unless given."""

    def make(structure: str, rng: Random) -> ClaimCase:
        size, family = rng.randint(*sizes), numbers or rng.choice(list(NUMBERS))
        if family == "near-ties":
            size = min(size, _MOST_NEAR_TIES)
        document = random_instance(rng, structure, size, numbers=family, budget=budget)
        return ClaimCase(document, Fraction(rng.choice(epsilons)), rng.choice(qs))

    return [partial(make, structure) for structure in structures]


def one_class(count: int, sizes: tuple[int, int], qs: Sequence[int]) -> list[Recipe]:
    """`count` random matroids over one class: a recipe for each kind that the first can have."""

    def make(kind: str, rng: Random) -> ClaimCase:
        q, kinds = rng.choice(qs), [kind, *rng.choices(list(MATROIDS), k=count - 1)]
        return ClaimCase(planted.one_class(rng, q, rng.randint(*sizes), kinds), Fraction(1, 10), q)

    return [partial(make, kind) for kind in MATROIDS]


def with_flat_profits(recipes: Sequence[Recipe]) -> list[Recipe]:
    """Give most elements one profit and the rest half of it, so that the classes are large."""

    def make(recipe: Recipe, rng: Random) -> ClaimCase:
        case = recipe(rng)
        elements = [{**e, "profit": rng.choice((2, 2, 2, 1))} for e in case.document["elements"]]
        return replace(case, document={**case.document, "elements": elements})

    return [partial(make, recipe) for recipe in recipes]


def traps(problems: Sequence[str], two: Sequence[str], three: Sequence[str]) -> list[Recipe]:
    """α is below 0.56·OPT with two stars and below 0.71·OPT with three, and R omits edges."""
    return [
        *plant(lambda rng: planted.trap(rng, rng.randint(13, 24)), problems, two),
        *plant(lambda rng: planted.trap(rng, 19, stars=3), problems, three),
    ]


def cycles(pairs: tuple[int, int], problems: Sequence[str] = ALL) -> list[Recipe]:
    return plant(lambda rng: planted.alternating_cycle(rng, rng.randint(*pairs)), problems)
