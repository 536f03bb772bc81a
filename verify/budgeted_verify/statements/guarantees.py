"""The promises of whole methods, held against proved optima."""

import math
from fractions import Fraction
from random import Random

from budgeted.scheme.eptas import eptas, extended, small_elements
from budgeted_verify.generators import planted
from budgeted_verify.harness import recipes
from budgeted_verify.harness.claim import (
    Claim,
    Recipe,
    any_constraint,
    graphs,
    matroids,
    the_papers_problems,
)
from budgeted_verify.harness.examined import Subject, require
from budgeted_verify.harness.recipes import ALL, BOTH, EVERY_STRUCTURE, SMALL, draw, plant
from budgeted_verify.oracles import exhaustive

_SAFE_FOR_FLOATS = 10**6
_STEPS_PER_GUESS = 20


def guarantee(subject: Subject) -> bool:
    best, ratio = subject.best_beside_milp(), 1 - 8 * subject.epsilon
    work = eptas(subject.problem, subject.epsilon)
    subject.require_ratio(work.best.chosen, ratio, best)
    if subject.optimum and work.representatives is not None:
        omitted = subject.profitable.difference(work.representatives.elements)
        subject.measures["ratio"] = subject.profit(work.best.chosen) / subject.optimum
        subject.measures["omitted_profitable"] = len(omitted)
    return ratio * subject.optimum > subject.alpha


def within_gap(subject: Subject, method: str = "eptas") -> bool:
    """Through `solve`, as a user gets it: the set, its stated profit, and the upper bound."""
    best, result = subject.best(), subject.solve(method, gap=subject.epsilon)
    chosen, scale = subject.positions(result.selected), subject.model.profit_scale
    subject.require_ratio(chosen, 1 - subject.epsilon, best)
    require(
        result.profit * scale == subject.profit(chosen), "the profit is misstated", chosen=chosen
    )
    require(result.upper_bound * scale >= subject.optimum, "the bound is below OPT", optimum=best)
    return (1 - subject.epsilon) * subject.optimum > subject.alpha


def all_guesses(subject: Subject, pool: list[int]) -> list[tuple[int, ...]]:
    """The sets F of Algorithm 2, by the judge's own enumeration."""
    largest, budget, found = math.floor(1 / subject.epsilon), subject.model.budget, []
    for guess in exhaustive.feasible_sets(subject.model, pool, largest, budget, subject.steps):
        subject.steps.spend(_STEPS_PER_GUESS + len(subject.usable))
        found.append(guess)
    return found


def literal_mode(subject: Subject) -> bool:
    most = len(all_guesses(subject, [e for members in subject.classes.values() for e in members]))
    work = eptas(subject.problem, subject.epsilon, literal=True)
    kept = work.representatives
    assert kept is not None
    covers_all = subject.q_up_to(kept.size_bound) == kept.size_bound
    ratio = 1 - (3 if covers_all else 6) * subject.epsilon
    subject.require_ratio(work.best.chosen, ratio, subject.best())
    whole = len(kept.elements) == sum(map(len, subject.classes.values()))
    expected = most if whole else len(all_guesses(subject, kept.elements))
    visited = work.tally.visited
    require(visited == expected, f"{visited} of {expected} sets F were visited", R=kept.elements)
    return ratio * subject.optimum > subject.alpha


def pruning(subject: Subject) -> bool:
    problem, work = subject.problem, eptas(subject.problem, subject.epsilon)
    assert work.representatives is not None
    small = small_elements(problem, subject.epsilon, subject.alpha)
    guesses = all_guesses(subject, work.representatives.elements)
    full = max((extended(problem, small, guess) for guess in guesses), key=subject.profit)
    needed = subject.judged(full, "an extended guess") - 2 * subject.epsilon * subject.alpha
    profit = subject.judged(work.best.chosen)
    require(
        profit >= needed,
        f"pruning gives {subject.shown(profit)}, over 2εα below the full enumeration's "
        f"{subject.shown(subject.profit(full))}",
        chosen=work.best.chosen,
        unpruned=full,
    )
    return work.tally.visited < len(guesses) and needed > subject.alpha


def parameterised(subject: Subject) -> bool:
    best = subject.best_of_size(subject.q)
    result = subject.solve("fpt", gap=subject.epsilon, max_size=subject.q)
    chosen = subject.positions(result.selected)
    require(len(chosen) <= subject.q, f"the answer has over {subject.q} elements", chosen=chosen)
    subject.require_ratio(chosen, 1 - subject.epsilon, best)
    return (1 - subject.epsilon) * subject.profit(best) > subject.profit(
        _greedy(subject)[: subject.q]
    )


def _greedy(subject: Subject) -> list[int]:
    """By profit per cost."""
    model = subject.model
    chosen: list[int] = []
    for e in sorted(subject.usable, key=lambda e: Fraction(model.cost[e], model.profit[e])):
        subject.steps.spend(len(chosen))
        if subject.is_solution([*chosen, e]):
            chosen.append(e)
    return chosen


def milp(subject: Subject) -> bool:
    """A miss is HiGHS's if the numbers strain its tolerances, and otherwise the formulation's."""
    best, result = subject.best(), subject.solve("milp")
    chosen = subject.positions(result.selected)
    bound = result.upper_bound * subject.model.profit_scale
    require(bound >= subject.optimum, "the exact bound is below OPT", optimum=best)
    if max(subject.profit(subject.usable), subject.cost(subject.usable)) <= _SAFE_FOR_FLOATS:
        subject.require_ratio(chosen, Fraction(1), best)
    elif subject.judged(chosen) < subject.optimum:
        subject.note_disagreement(subject.profit(chosen), subject.optimum)
    return subject.profit(_greedy(subject)) < subject.optimum


def _gap_traps(problems: tuple[str, ...]) -> list[Recipe]:
    """With five stars α is below 0.83·OPT, and any ε much above G/8 would settle for it."""
    return [
        *recipes.traps(problems, ("0.1", "0.25", "0.4"), ("0.05", "0.25")),
        *plant(lambda rng: planted.trap(rng, 3, stars=5), problems, ("0.15",)),
    ]


def _trap_and_gifts(rng: Random) -> planted.Plan:
    """Elements that cost nothing, so that only the limit on its size keeps a solution small."""
    plan = planted.trap(rng, 4)
    gifts = [planted.Edge((f"l{i}", f"r{i}"), rng.randint(200, 300), 0) for i in range(4)]
    return planted.sided(planted.Plan([*plan.edges, *gifts], plan.budget), 3)


_GAPS = ("0.005", "0.01", "0.02", "0.05")
_SMALL_TRAPS = [
    *plant(lambda rng: planted.trap(rng, 13), ALL, ("1/20", "1/10")),
    *plant(lambda rng: planted.trap(rng, 3, stars=3), BOTH, ("1/50", "1/20")),
]
_BEYOND_ALPHA = "the bound exceeds α, so the 2-approximation would fail"

CLAIMS = (
    Claim(
        id="guarantee",
        source="Lemma 16",
        statement="The EPTAS returns a solution with a profit of at least (1−8ε)·OPT.",
        nontrivial_if=_BEYOND_ALPHA,
        scope=the_papers_problems,
        planted=recipes.traps(ALL, ("1/100", "1/50", "1/25", "1/20"), ("1/100", "1/30")),
        drawn=draw(EVERY_STRUCTURE, (12, 40), SMALL),
        check=guarantee,
    ),
    Claim(
        id="eptas-matching",
        source="Theorem 1",
        statement="With --gap G the EPTAS finds a matching with a profit of at least (1−G)·OPT.",
        nontrivial_if=_BEYOND_ALPHA,
        scope=graphs,
        planted=_gap_traps(("matching", "b-matching")),
        drawn=draw((*recipes.MATCHINGS, "b-matching"), (12, 30), _GAPS),
        check=within_gap,
    ),
    Claim(
        id="eptas-intersection",
        source="Theorem 2",
        statement="With --gap G the EPTAS finds a common independent set with a profit of at "
        "least (1−G)·OPT.",
        nontrivial_if=_BEYOND_ALPHA,
        scope=matroids(0, 2),
        planted=_gap_traps(("matroids",)),
        drawn=draw(recipes.INTERSECTIONS, (10, 20), _GAPS),
        check=within_gap,
    ),
    Claim(
        id="full-enumeration",
        source="Algorithm 2",
        statement="The literal mode visits every F. It reaches (1−6ε)·OPT, and (1−3ε)·OPT if no "
        "solution has more than q(ε) elements.",
        nontrivial_if=_BEYOND_ALPHA,
        scope=the_papers_problems,
        planted=_SMALL_TRAPS,
        drawn=draw(EVERY_STRUCTURE, (7, 11), (*SMALL, "1/4")),
        check=literal_mode,
    ),
    Claim(
        id="pruning",
        source="Algorithm 2",
        statement="The default mode is at most 2εα below the full enumeration over the same R.",
        nontrivial_if="sets F are skipped, and the bound exceeds α",
        scope=the_papers_problems,
        planted=_SMALL_TRAPS,
        drawn=draw(EVERY_STRUCTURE, (8, 11), SMALL),
        check=pruning,
    ),
    Claim(
        id="ptas",
        source="Section 1.2",
        statement="The PTAS of Berger et al. reaches (1−G)·OPT.",
        nontrivial_if=_BEYOND_ALPHA,
        scope=the_papers_problems,
        planted=_gap_traps(BOTH),
        drawn=draw(EVERY_STRUCTURE, (10, 20), _GAPS),
        check=lambda subject: within_gap(subject, "ptas"),
    ),
    Claim(
        id="fpt",
        source="Section 6",
        statement="For any number of matroids, fpt is within 1−G of the best solution of at most "
        "q elements, and has no more itself.",
        nontrivial_if="greedy by profit per cost misses the bound",
        scope=any_constraint,
        planted=[
            *plant(lambda r: planted.sided(planted.trap(r, 8), 3), ["matroids"], ["0.1", "0.4"]),
            *plant(lambda r: planted.sided(planted.trap(r, 4, 3), 4), ["matroids"], ["0.2"]),
            *plant(_trap_and_gifts, ["matroids"], ["0.1"], q=2),
        ],
        drawn=draw(recipes.MANY_MATROIDS, (10, 16), _GAPS, (2, 3, None)),
        check=parameterised,
    ),
    Claim(
        id="milp",
        source="Equation 1",
        statement="The MILP's answer is a solution, and equals the optimum of exhaustive search.",
        nontrivial_if="greedy by profit per cost misses the optimum",
        scope=any_constraint,
        planted=[
            *plant(lambda rng: planted.trap(rng, 4, stars=3), ALL),
            *plant(lambda rng: planted.giant(rng, 10)),
        ],
        drawn=draw((*EVERY_STRUCTURE, *recipes.MANY_MATROIDS), (10, 16)),
        check=milp,
        uses_epsilon=False,
    ),
)
