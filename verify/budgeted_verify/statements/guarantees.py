"""The promises of whole methods, held against proved optima."""

import math
from fractions import Fraction
from random import Random

from budgeted import Result
from budgeted.scheme.eptas import extended, literal_eptas, small_elements
from budgeted.scheme.speedups.default_mode import pruned_eptas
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
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import ALL, BOTH, EVERY_STRUCTURE, SMALL, draw, plant
from budgeted_verify.oracles import exhaustive

_SAFE_FOR_FLOATS = 10**6
"""Up to this sum of profits or of costs, rounding explains no miss of the MILP."""
_ROUNDING = Fraction(1, 10**4)
"""Beyond it, rounding explains a miss of at most this part of the profits involved."""
_STEPS_PER_GUESS = 20
"""What extending a guess costs, in steps of the search."""


def guarantee(examined: ExaminedInstance) -> bool:
    best, ratio = examined.best_beside_milp(), 1 - 8 * examined.epsilon
    work = pruned_eptas(examined.problem, examined.epsilon)
    examined.require_ratio(work.best.chosen, ratio, best)
    if examined.optimum and work.representatives is not None:
        omitted = examined.profitable.difference(work.representatives.elements)
        examined.measures["ratio"] = examined.profit(work.best.chosen) / examined.optimum
        examined.measures["omitted_profitable"] = len(omitted)
    return ratio * examined.optimum > examined.alpha


def within_gap(examined: ExaminedInstance, method: str = "eptas") -> bool:
    """Through `solve`, as a user gets it: the set, its stated profit, and the upper bound."""
    best, result = examined.best(), examined.solve(method, gap=examined.epsilon)
    chosen = examined.positions(result.selected)
    examined.require_ratio(chosen, 1 - examined.epsilon, best)
    require(
        examined.scaled(result.profit) == examined.profit(chosen),
        "the profit is misstated",
        chosen=chosen,
    )
    require(
        examined.scaled(result.upper_bound) >= examined.optimum,
        "the bound is below OPT",
        optimum=best,
    )
    return (1 - examined.epsilon) * examined.optimum > examined.alpha


def all_guesses(examined: ExaminedInstance, pool: list[int]) -> list[tuple[int, ...]]:
    """The sets F of Algorithm 2, by the judge's own enumeration."""
    largest, budget, found = math.floor(1 / examined.epsilon), examined.model.budget, []
    for guess in exhaustive.feasible_sets(examined.model, pool, largest, budget, examined.steps):
        examined.steps.spend(_STEPS_PER_GUESS + len(examined.usable))
        found.append(guess)
    return found


def literal_mode(examined: ExaminedInstance) -> bool:
    most = len(all_guesses(examined, [e for members in examined.classes.values() for e in members]))
    work = literal_eptas(examined.problem, examined.epsilon)
    kept = work.representatives
    assert kept is not None
    covers_all = examined.q_up_to(kept.size_bound) == kept.size_bound
    ratio = 1 - (3 if covers_all else 6) * examined.epsilon
    examined.require_ratio(work.best.chosen, ratio, examined.best())
    whole = len(kept.elements) == sum(map(len, examined.classes.values()))
    expected = most if whole else len(all_guesses(examined, kept.elements))
    visited = work.tally.visited
    require(visited == expected, f"{visited} of {expected} sets F were visited", R=kept.elements)
    return ratio * examined.optimum > examined.alpha


def pruning(examined: ExaminedInstance) -> bool:
    problem, work = examined.problem, pruned_eptas(examined.problem, examined.epsilon)
    assert work.representatives is not None
    small = small_elements(problem, examined.epsilon, examined.alpha)
    guesses = all_guesses(examined, work.representatives.elements)
    full = max((extended(problem, small, guess) for guess in guesses), key=examined.profit)
    needed = examined.judged(full, "an extended guess") - 2 * examined.epsilon * examined.alpha
    profit = examined.judged(work.best.chosen)
    require(
        profit >= needed,
        f"pruning gives {examined.shown(profit)}, over 2εα below the full enumeration's "
        f"{examined.shown(examined.profit(full))}",
        chosen=work.best.chosen,
        unpruned=full,
    )
    return work.tally.visited < len(guesses) and needed > examined.alpha


def parameterised(examined: ExaminedInstance) -> bool:
    best = examined.best_of_size(examined.q)
    result = examined.solve("fpt", gap=examined.epsilon, max_size=examined.q)
    chosen = examined.positions(result.selected)
    require(len(chosen) <= examined.q, f"the answer has over {examined.q} elements", chosen=chosen)
    examined.require_ratio(chosen, 1 - examined.epsilon, best)
    return (1 - examined.epsilon) * examined.profit(best) > examined.profit(
        _greedy(examined)[: examined.q]
    )


def _greedy(examined: ExaminedInstance) -> list[int]:
    """By profit per cost."""
    model = examined.model
    chosen: list[int] = []
    for e in sorted(examined.usable, key=lambda e: Fraction(model.cost[e], model.profit[e])):
        examined.steps.spend(len(chosen))
        if examined.is_solution([*chosen, e]):
            chosen.append(e)
    return chosen


def milp(examined: ExaminedInstance) -> bool:
    best = examined.best()
    require_milp_optimum(examined, examined.solve("milp"), best)
    return examined.profit(_greedy(examined)) < examined.optimum


def require_milp_optimum(examined: ExaminedInstance, result: Result, best: list[int]) -> None:
    """The answer must be HiGHS's own, and may miss the optimum only by rounding."""
    model, chosen = examined.model, examined.positions(result.selected)
    require(not result.notes, f"the MILP gave no answer of its own: {' '.join(result.notes)}")
    profit, optimum = examined.judged(chosen), examined.profit(best)
    bound = examined.scaled(result.upper_bound if model.sign > 0 else result.lower_bound)
    require(bound >= optimum, "the exact bound is below OPT", optimum=best)
    sizes = sum(abs(model.profit[e]) for e in examined.usable), examined.cost(examined.usable)
    rounding = _ROUNDING * sum(abs(model.profit[e]) for e in best)
    require(
        optimum - profit <= (rounding if max(sizes) > _SAFE_FOR_FLOATS else 0),
        f"the MILP gives {examined.shown(profit)}, and the optimum is {examined.shown(optimum)}",
        chosen=chosen,
        optimum=best,
    )
    if profit < optimum:
        examined.note_disagreement(profit, optimum)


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
        check=lambda examined: within_gap(examined, "ptas"),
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
