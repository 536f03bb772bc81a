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
from budgeted_verify.harness.examined import Case, Subject, require
from budgeted_verify.harness.recipes import ALL, ANY, BOTH, EVERY_STRUCTURE, SMALL, draw, plant
from budgeted_verify.oracles import exhaustive, powers

_LARGEST_Q = 2**62


def parameter_q(subject: Subject) -> bool:
    found, right = capped_q(subject.epsilon, _LARGEST_Q), subject.q_up_to(_LARGEST_Q)
    require(found == right, f"q(ε) comes out as {found}, and is {right}")
    return bool(subject.usable) and right < _LARGEST_Q


def largest_solution(subject: Subject) -> bool:
    numbers, usable = numbers_of(subject.case.document), set(subject.usable)
    numbers[1::2] = [int(e in usable) for e in range(len(subject.model.ids))]
    counting = Case(with_numbers(subject.case.document, numbers), subject.epsilon)
    largest, bound = Subject(counting, 0).best(), size_bound(subject.problem)
    require(len(largest) <= bound, f"ν is {bound}, and a solution is larger", solution=largest)
    return bound < len(usable)


def classes(subject: Subject) -> bool:
    """Since α ≤ OPT, the elements above εα include H."""
    epsilon, alpha, profit = subject.epsilon, subject.alpha, subject.model.profit
    for r, members in subject.classes.items():
        for e in (pick(members, key=profit.__getitem__) for pick in (min, max)):
            inside = powers.in_class(Fraction(profit[e], 2 * alpha), r, epsilon, subject.steps)
            require(inside, f"class {r} holds an element whose profit is not in its range", a=[e])
    classed = [e for members in subject.classes.values() for e in members]
    heavy = {e for e in subject.usable if profit[e] > epsilon * alpha}
    require(len(set(classed)) == len(classed), "a class holds an element twice")
    require(heavy.issubset(classed), "a profit above εα has no class", a=heavy.difference(classed))
    return len({profit[e] for e in heavy}) > 1


def few_classes(subject: Subject) -> bool:
    epsilon, count = subject.epsilon, class_count(subject.epsilon)
    right = powers.in_class(epsilon / 2, count, epsilon, subject.steps)
    require(right, f"the number of classes comes out as {count}, which is not ⌊log(ε/2) + 1⌋")
    # The logarithm itself is below the count, so this bounds it without rounding.
    require(count + 1 <= 3 / epsilon**2, f"there are {count} classes, too many for 3/ε²")
    return bool(subject.usable)


def _small_and_guesses(subject: Subject) -> tuple[list[int], Iterator[tuple[int, ...]]]:
    """E(α), and every solution F of at most 1/ε elements above εα."""
    epsilon, alpha, model = subject.epsilon, subject.alpha, subject.model
    right = [e for e in subject.usable if model.profit[e] <= 2 * epsilon * alpha]
    found = small_elements(subject.problem, epsilon, alpha)
    require(found == right, "E(α) is not the elements of profit ≤ 2εα", a=set(found) ^ set(right))
    pool = [e for e in subject.usable if model.profit[e] > epsilon * alpha]
    return right, exhaustive.feasible_sets(model, pool, 1 // epsilon, model.budget, subject.steps)


def _tried_sets(
    subject: Subject, rest: Problem, pool: list[int]
) -> Iterator[tuple[list[int], bool]]:
    """Each solution of `rest` within the pool, and each set that is one element beyond one."""
    stack: list[tuple[list[int], int]] = [([], 0)]
    elements = set(rest.elements)
    while stack:
        chosen, start = stack.pop()
        for i, e in enumerate(pool[start:], start + 1):
            subject.steps.spend(2 + len(chosen))
            fits = e in elements and rest.is_solution([*chosen, e])
            yield [*chosen, e], fits
            if fits:
                stack.append(([*chosen, e], i))


def residual_instances(subject: Subject) -> bool:
    (small, guesses), exercised = _small_and_guesses(subject), False
    for guess in guesses:
        rest, pool = residual(subject.problem, small, guess), [e for e in small if e not in guess]
        require(set(rest.elements) <= set(pool), "the residual instance leaves E(α) ∖ F", F=guess)
        for extra, fits in _tried_sets(subject, rest, pool):
            fault = "solves" if fits else "does not solve"
            message = f"T {fault} the residual instance of F, and F ∪ T says otherwise"
            require(fits == subject.is_solution([*guess, *extra]), message, F=guess, T=extra)
            exercised = exercised or (not fits and subject.is_solution(extra))
    return exercised


def residual_solutions(subject: Subject) -> bool:
    (small, guesses), exercised = _small_and_guesses(subject), False
    for guess in guesses:
        subject.steps.spend(20 + 5 * len(small))
        found = extended(subject.problem, small, guess)
        best = exhaustive.best_solution(subject.model, small, given=guess, steps=subject.steps)
        loss = subject.most_profit(e for e in small if subject.is_solution([*guess, e]))
        needed = subject.profit(best) - loss
        require(
            subject.judged(found, "F ∪ T") >= needed and set(guess) <= set(found),
            "the extension of F is more than one small element's profit below the best one",
            F=guess,
            chosen=found,
            optimum=best,
        )
        exercised |= bool(guess) and needed > subject.profit(guess)
    return exercised


def _borders(epsilon: str, problem: str) -> Recipe:
    def make(rng: Random) -> Case:
        plan = planted.class_borders(rng, 90, Fraction(epsilon))
        return Case(planted.realise(rng, plan, problem), Fraction(epsilon))

    return make


def _any_epsilon(rng: Random) -> Case:
    below = rng.randint(3, 400)
    epsilon = Fraction(rng.randint(1 + below // 15, (below - 1) // 2), below)
    return Case(planted.realise(rng, planted.giant(rng, 2), "matching"), epsilon)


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
