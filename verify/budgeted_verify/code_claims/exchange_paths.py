"""The exchange sets of both modes, against the paper's steps written a second time."""

from collections.abc import Iterable
from contextlib import ExitStack
from fractions import Fraction
from functools import partial
from random import Random

from budgeted.constraints.matching import Matching
from budgeted.scheme.eptas import extended, small_elements
from budgeted.scheme.representatives import ExchangeSet, RepSet, exchange_set, literal_rep_set
from budgeted.scheme.speedups.default_mode import quick_rep_set
from budgeted.scheme.speedups.exchange_sets import LARGE_CLASS, quick_exchange_set
from budgeted.scheme.speedups.first_fit import first_fit_rounds
from budgeted_verify.code_claims import cases
from budgeted_verify.code_claims.tools import dice
from budgeted_verify.generators import planted
from budgeted_verify.generators.random_instances import Document, document_of, matching_of
from budgeted_verify.harness import recipes
from budgeted_verify.harness.claim import (
    Claim,
    any_constraint,
    graphs,
    matroids,
    the_papers_problems,
)
from budgeted_verify.harness.examined import ExaminedInstance, Violation, require
from budgeted_verify.harness.recipes import EVERY_STRUCTURE, blocking, draw, one_class, plant
from budgeted_verify.harness.replacing import replaced, thresholds
from budgeted_verify.oracles import transcription
from budgeted_verify.statements.exchange_sets import CHAINS
from budgeted_verify.statements.guarantees import all_guesses

_LARGE_CLASS = "scheme.speedups.exchange_sets:LARGE_CLASS"
_BRANCH_LIMIT = "scheme.speedups.exchange_sets:BRANCH_LIMIT"
_SPEED_UPS = (
    "default_mode:pruned_eptas",
    "exchange_sets:quick_exchange_set",
    "first_fit:first_fit_rounds",
    "pruning:Pruning.guesses",
)


def require_papers_set(
    examined: ExaminedInstance, members: Iterable[int], q: int, found: ExchangeSet
) -> bool:
    """X is the paper's, or the whole class if it says so. Returns whether it omits an element."""
    members = sorted(members)
    model, steps = examined.model, examined.steps
    right = members if found.fell_back else transcription.exchange_set(model, members, q, steps)
    what = "the whole class" if found.fell_back else "the set of the paper's steps"
    require(found.elements == right, f"at q = {q}, X is not {what}", X=found.elements, right=right)
    return len(right) < len(members)


def _require_rep_set(examined: ExaminedInstance, built: RepSet, q: int) -> None:
    require(built.q == q, f"R is built for q = {built.q}, and not for {q}")
    require(built.classes == examined.classes, "R is built from other classes")
    require(built.exchange_sets.keys() == built.classes.keys(), "a class has no exchange set")
    for r, members in built.classes.items():
        require_papers_set(examined, members, q, built.exchange_sets[r])
    union = sorted(e for found in built.exchange_sets.values() for e in found.elements)
    require(built.elements == union, "R is not the union of the exchange sets", R=built.elements)


def steps_of_the_paper(examined: ExaminedInstance) -> bool:
    problem, q = examined.problem, examined.q
    omits = [
        require_papers_set(examined, members, q, exchange_set(problem, members, q))
        for members in examined.classes.values()
    ]
    built = quick_rep_set(problem, examined.epsilon, examined.alpha)
    if built.q <= q:  # the trees of a larger q may be too large to write again
        _require_rep_set(examined, built, examined.q_up_to(built.size_bound))
    return any(omits)


def first_fit(examined: ExaminedInstance) -> bool:
    problem, rng, cut_short = examined.problem, dice(examined), False
    assert isinstance(problem.constraint, Matching)
    order = problem.by_cost(examined.usable)
    for size in [*range(1, 13), *rng.sample(range(13, 400), 2)]:
        count = rng.randint(1, 9)
        found = first_fit_rounds(problem.constraint.graph, order, count, size)
        right = transcription.greedy_rounds(examined.model, order, count, size, examined.steps)
        message = f"first fit differs from {count} greedy rounds of {size} edges"
        require(found == right, message, X=sum(found, []), right=sum(right, []))  # noqa: RUF017
        cut_short |= sum(map(len, right)) < len(order)
    for members in [*examined.classes.values(), order]:
        with thresholds({_LARGE_CLASS: 0} if len(members) < LARGE_CLASS else {}):
            kept = quick_exchange_set(problem, members, examined.q)
        require_papers_set(examined, members, examined.q, kept)
    return cut_short


def branch_limit(examined: ExaminedInstance) -> bool:
    problem, q, fell_back = examined.problem, examined.q, False
    for members in examined.classes.values():
        plain = exchange_set(problem, members, q)
        require_papers_set(examined, members, q, quick_exchange_set(problem, members, q))
        for limit in sorted({0, plain.branches // 2, max(0, plain.branches - 2), plain.branches}):
            with thresholds({_BRANCH_LIMIT: limit}):
                found = quick_exchange_set(problem, members, q)
            right = members if found.fell_back else plain.elements
            message = f"with a limit of {limit} branches, X is neither the paper's nor the class"
            require(found.elements == right, message, X=found.elements, K=members)
            keeps_limit = found.branches <= limit + 1 and (plain.branches > limit or found == plain)
            require(keeps_limit, f"the limit of {limit} branches is not where the tree ends")
            fell_back |= found.fell_back
    _require_note(examined)
    return fell_back


def _require_note(examined: ExaminedInstance) -> None:
    with thresholds({_BRANCH_LIMIT: dice(examined).choice((0, 200))}):
        result = examined.solve("fpt", gap=Fraction(9, 10), max_size=examined.q)
    says_so = any("Lemma 11" in note for note in result.notes)
    require(says_so == bool(result.details.get("classes_kept_whole")), "the notes hide a fallback")


def literal_mode(examined: ExaminedInstance) -> bool:
    problem, epsilon, q = examined.problem, examined.epsilon, examined.q_up_to(len(examined.usable))

    def refuse(name: str, *_: object, **__: object) -> None:
        raise Violation(f"the literal mode uses the speed-up {name}")

    classed = [e for members in examined.classes.values() for e in members]
    guesses = all_guesses(examined, classed)
    with ExitStack() as stack:
        for name in _SPEED_UPS:
            stack.enter_context(replaced(f"scheme.speedups.{name}", partial(refuse, name)))
        stack.enter_context(thresholds({_LARGE_CLASS: 0, _BRANCH_LIMIT: 0}))
        result = examined.solve("eptas", epsilon=epsilon, literal=True)
        built = literal_rep_set(problem, epsilon, examined.alpha)
    _require_rep_set(examined, built, q)
    small, kept = small_elements(problem, epsilon, examined.alpha), set(built.elements)
    tried = [extended(problem, small, guess) for guess in guesses if kept.issuperset(guess)]
    chosen, best = examined.positions(result.selected), max(tried, key=examined.profit)
    is_best = examined.judged(chosen) == examined.profit(best)
    require(is_best, "the answer is not the best F ∪ T", chosen=chosen, best=best)
    shown = [result.details[key] for key in ("q", "representatives", "sets_visited")]
    require(shown == [q, len(kept), len(tried)], f"q, |R| and the sets visited show as {shown}")
    is_capped = any("q(ε) is at least" in note for note in result.notes)
    require(is_capped == (q == len(examined.usable)), "the notes misstate whether q(ε) is shown")
    return len(tried) > 1


def _one_large_class(rng: Random) -> Document:
    """Past the real threshold. Hubs hold the cheap edges, so that the rounds fill slowly."""
    size = LARGE_CLASS + rng.randint(0, 50)
    edges = [(f"h{rng.randrange(3 + i // 10)}", f"t{i}") for i in range(size)]
    return document_of([(1, size + i) for i in range(size)], matching_of(edges), 3 * size)


_MATCHING, _B_MATCHING, _MATROIDS = ("matching",), ("b-matching",), ("matroids",)
_GRAPH_CLASSES = [
    *blocking(planted.star, (2,), _MATCHING),
    *blocking(planted.hubs, (2,), _MATCHING),
    *blocking(planted.crowd, (2,), _MATCHING),
    *blocking(planted.bundle, (2,), _MATCHING),
    *blocking(planted.thick_star, (2, 3), _B_MATCHING),
]
_RANDOM_GRAPHS = recipes.with_flat_profits(
    draw((*recipes.MATCHINGS, "b-matching"), (40, 110), qs=(1, 2, 2), budget="tight")
)
_TRIPLES = blocking(lambda rng, q: planted.chain(rng, q, 3), (2, 3), _MATROIDS)
_RANDOM_TREES = [*one_class(2, (10, 16), (1, 2, 3)), *one_class(3, (10, 14), (1, 2, 3))]

CLAIMS = (
    Claim(
        id="paper-steps",
        source="Algorithms 1, 3–5",
        statement="Each exchange set is exactly the one that the paper's steps and constants give.",
        nontrivial_if="X omits an element",
        scope=any_constraint,
        planted=[*_GRAPH_CLASSES, *CHAINS, *_TRIPLES, *blocking(planted.clusters, (3,), _MATROIDS)],
        drawn=[
            *_RANDOM_GRAPHS,
            *_RANDOM_TREES,
            *recipes.with_flat_profits(draw(("knapsack", "one-matroid"), (10, 14), qs=(2, 3))),
        ],
        check=steps_of_the_paper,
    ),
    Claim(
        id="literal-mode",
        source="Algorithm 2",
        statement="The literal mode uses q(ε) and no speed-up, and returns the best F ∪ T.",
        nontrivial_if="there is a guess other than ∅",
        scope=the_papers_problems,
        planted=[
            *plant(lambda rng: planted.crumbs(rng, 4), recipes.ALL, ("1/10", "1/4", "0.4")),
            *plant(lambda rng: planted.trap(rng, 3), recipes.ALL, ("1/10", "1/3", "0.49")),
        ],
        drawn=cases.edited(draw(EVERY_STRUCTURE, (5, 8), recipes.ANY), cases.at_the_border),
        check=literal_mode,
    ),
    Claim(
        id="first-fit",
        source="default mode",
        statement="First fit gives the rounds of ExSet-Matching, edge for edge.",
        nontrivial_if="the rounds leave an edge out",
        scope=graphs,
        planted=[*_GRAPH_CLASSES * 3, cases.made(_one_large_class, q=2)],
        drawn=_RANDOM_GRAPHS,
        check=first_fit,
    ),
    Claim(
        id="branch-limit",
        source="default mode",
        statement="At any limit on the branches, X is the paper's set or the whole class, and a "
        "result's notes say which.",
        nontrivial_if="a limit is passed",
        scope=matroids(2),
        planted=[*CHAINS[:3], *_TRIPLES],
        drawn=_RANDOM_TREES,
        check=branch_limit,
    ),
)
