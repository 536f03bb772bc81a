"""The scheme's small parts: its parameters, the profit classes, and the residual instances."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random

from budgeted.model.problem import Problem
from budgeted.scheme.classes import class_count
from budgeted.scheme.eptas import extended, residual, small_elements
from budgeted.scheme.parameters import capped_q, size_bound
from budgeted_verify.documents import numbers_of, with_numbers
from budgeted_verify.generators import planted
from budgeted_verify.harness.claim import Claim, Recipe, any_constraint, the_papers_problems
from budgeted_verify.harness.examined import ClaimCase, ExaminedInstance, require
from budgeted_verify.harness.recipes import ALL, ANY, BOTH, EVERY_STRUCTURE, SMALL, draw, plant
from budgeted_verify.oracles import exhaustive, powers

_LARGEST_Q = 2**62
"""The judge bisects a `range`, which can be no longer."""


def parameter_q(examined: ExaminedInstance) -> bool:
    found, right = capped_q(examined.epsilon, _LARGEST_Q), examined.q_up_to(_LARGEST_Q)
    require(found == right, f"q(ε) comes out as {found}, and is {right}")
    return bool(examined.usable) and right < _LARGEST_Q


def largest_solution(examined: ExaminedInstance) -> bool:
    numbers, usable = numbers_of(examined.case.document), set(examined.usable)
    numbers[1::2] = [int(e in usable) for e in range(len(examined.model.ids))]
    counting = ClaimCase(with_numbers(examined.case.document, numbers), examined.epsilon)
    largest, bound = ExaminedInstance(counting, 0).best(), size_bound(examined.problem)
    require(len(largest) <= bound, f"ν is {bound}, and a solution is larger", solution=largest)
    return bound < len(usable)


def classes(examined: ExaminedInstance) -> bool:
    """Since α ≤ OPT, the elements above εα include H."""
    epsilon, alpha, profit = examined.epsilon, examined.alpha, examined.model.profit
    for r, members in examined.classes.items():
        for e in (pick(members, key=profit.__getitem__) for pick in (min, max)):
            inside = powers.in_class(Fraction(profit[e], 2 * alpha), r, epsilon, examined.steps)
            require(inside, f"class {r} holds an element whose profit is not in its range", a=[e])
    classed = [e for members in examined.classes.values() for e in members]
    heavy = {e for e in examined.usable if profit[e] > epsilon * alpha}
    require(len(set(classed)) == len(classed), "a class holds an element twice")
    require(heavy.issubset(classed), "a profit above εα has no class", a=heavy.difference(classed))
    return len({profit[e] for e in heavy}) > 1


def few_classes(examined: ExaminedInstance) -> bool:
    epsilon, count = examined.epsilon, class_count(examined.epsilon)
    right = powers.in_class(epsilon / 2, count, epsilon, examined.steps)
    require(right, f"the number of classes comes out as {count}, which is not ⌊log(ε/2) + 1⌋")
    # The logarithm itself is below the count, so this bounds it without rounding.
    require(count + 1 <= 3 / epsilon**2, f"there are {count} classes, too many for 3/ε²")
    return bool(examined.usable)


def _small_and_guesses(examined: ExaminedInstance) -> tuple[list[int], Iterator[tuple[int, ...]]]:
    """E(α), and every solution F of at most 1/ε elements above εα."""
    epsilon, alpha, model = examined.epsilon, examined.alpha, examined.model
    right = [e for e in examined.usable if model.profit[e] <= 2 * epsilon * alpha]
    found = small_elements(examined.problem, epsilon, alpha)
    require(found == right, "E(α) is not the elements of profit ≤ 2εα", a=set(found) ^ set(right))
    pool = [e for e in examined.usable if model.profit[e] > epsilon * alpha]
    return right, exhaustive.feasible_sets(model, pool, 1 // epsilon, model.budget, examined.steps)


def _tried_sets(
    examined: ExaminedInstance, rest: Problem, pool: list[int]
) -> Iterator[tuple[list[int], bool]]:
    """Each solution of `rest` within the pool, and each set that is one element beyond one."""
    stack: list[tuple[list[int], int]] = [([], 0)]
    elements = set(rest.elements)
    while stack:
        chosen, start = stack.pop()
        for i, e in enumerate(pool[start:], start + 1):
            examined.steps.spend(2 + len(chosen))
            fits = e in elements and rest.is_solution([*chosen, e])
            yield [*chosen, e], fits
            if fits:
                stack.append(([*chosen, e], i))


def residual_instances(examined: ExaminedInstance) -> bool:
    (small, guesses), exercised = _small_and_guesses(examined), False
    for guess in guesses:
        rest, pool = residual(examined.problem, small, guess), [e for e in small if e not in guess]
        require(set(rest.elements) <= set(pool), "the residual instance leaves E(α) ∖ F", F=guess)
        for extra, fits in _tried_sets(examined, rest, pool):
            fault = "solves" if fits else "does not solve"
            message = f"T {fault} the residual instance of F, and F ∪ T says otherwise"
            require(fits == examined.is_solution([*guess, *extra]), message, F=guess, T=extra)
            exercised = exercised or (not fits and examined.is_solution(extra))
    return exercised


def residual_solutions(examined: ExaminedInstance) -> bool:
    (small, guesses), exercised = _small_and_guesses(examined), False
    for guess in guesses:
        examined.steps.spend(20 + 5 * len(small))
        found = extended(examined.problem, small, guess)
        best = exhaustive.best_solution(examined.model, small, given=guess, steps=examined.steps)
        loss = examined.most_profit(e for e in small if examined.is_solution([*guess, e]))
        needed = examined.profit(best) - loss
        require(
            examined.judged(found, "F ∪ T") >= needed and set(guess) <= set(found),
            "the extension of F is more than one small element's profit below the best one",
            F=guess,
            chosen=found,
            optimum=best,
        )
        exercised |= bool(guess) and needed > examined.profit(guess)
    return exercised


def _borders(epsilon: str, problem: str) -> Recipe:
    def make(rng: Random) -> ClaimCase:
        plan = planted.class_borders(rng, 90, Fraction(epsilon))
        return ClaimCase(planted.realise(rng, plan, problem), Fraction(epsilon))

    return make


def _any_epsilon(rng: Random) -> ClaimCase:
    below = rng.randint(3, 400)
    epsilon = Fraction(rng.randint(1 + below // 15, (below - 1) // 2), below)
    return ClaimCase(planted.realise(rng, planted.giant(rng, 2), "matching"), epsilon)


def _fan(rng: Random) -> planted.Plan:
    """One vertex that takes several edges, so that a plain matching is far smaller."""
    width = rng.randint(3, 6)
    spokes = [planted.Edge(("hub", f"t{i}"), 1, rng.randint(1, 9)) for i in range(width + 3)]
    return planted.Plan(spokes, 9 * len(spokes), {"hub": width})


_WHOLE_INVERSES = [
    recipe
    for k in range(3, 16)
    for recipe in plant(lambda r: planted.giant(r, 2), ["matching"], [f"1/{k}"])
]
_CRUMBS = plant(lambda rng: planted.crumbs(rng, rng.randint(9, 10)), ALL, ("1/10", "1/8"))
_TWO_SCALES = draw(EVERY_STRUCTURE, (8, 11), ("1/20", "1/10", "1/5"), numbers="two-scales")

CLAIMS = (
    Claim(
        id="q",
        source="Section 3",
        statement="q(ε) = ⌈ε^(−1/ε)⌉ is computed exactly.",
        nontrivial_if="q(ε) is below 2⁶²",
        scope=any_constraint,
        planted=_WHOLE_INVERSES,
        drawn=[_any_epsilon],
        check=parameter_q,
    ),
    Claim(
        id="size-bound",
        source="Claim 28",
        statement="No solution has more than ν elements, so q may be lowered to ν.",
        nontrivial_if="ν is below the number of elements",
        scope=any_constraint,
        planted=[
            *plant(lambda rng: planted.trap(rng, 4, stars=3)),
            *plant(_fan, ["b-matching"]),
            *plant(lambda rng: planted.giant(rng, 9), ALL),
        ],
        drawn=draw((*EVERY_STRUCTURE, "three-matroids"), (8, 14)),
        check=largest_solution,
        uses_epsilon=False,
    ),
    Claim(
        id="profit-classes",
        source="Claim 34",
        statement="Every profitable element lies in exactly one class, and each class holds only "
        "profits in its range.",
        nontrivial_if="two different profits exceed εα",
        scope=any_constraint,
        planted=[_borders(e, problem) for e in ("1/10", "1/3", "1/4", "0.15") for problem in BOTH],
        drawn=draw(EVERY_STRUCTURE, (10, 40), (*SMALL, *ANY)),
        check=classes,
    ),
    Claim(
        id="class-count",
        source="Claim 35",
        statement="There are ⌊log(ε/2) + 1⌋ classes, in base 1−ε, and that is at most 3/ε².",
        nontrivial_if="the instance has a usable element",
        scope=any_constraint,
        planted=_WHOLE_INVERSES,
        drawn=[_any_epsilon],
        check=few_classes,
    ),
    Claim(
        id="residual-instance",
        source="Observation 15",
        statement="T solves the residual instance of F exactly when T ⊆ E(α) ∖ F and F ∪ T is a "
        "solution.",
        nontrivial_if="some F rules out a set of small elements that is a solution without it",
        scope=the_papers_problems,
        planted=_CRUMBS,
        drawn=_TWO_SCALES,
        check=residual_instances,
    ),
    Claim(
        id="residual-solutions",
        source="Lemma 36",
        statement="For every F, the extension T is within one element's profit of the optimum of "
        "its own residual instance.",
        nontrivial_if="for some F other than ∅, the empty extension would fail",
        scope=the_papers_problems,
        planted=_CRUMBS,
        drawn=_TWO_SCALES,
        check=residual_solutions,
    ),
)
