"""The pruned search: it skips only what a true bound rules out, and by the right rule."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from fractions import Fraction
from functools import partial
from typing import Any

from budgeted.scheme.eptas import SchemeRun, extended
from budgeted.scheme.fpt import fpt
from budgeted.scheme.guesses import Guess, GuessCounts
from budgeted.scheme.parameters import size_bound
from budgeted.scheme.ptas import ptas
from budgeted.scheme.speedups.default_mode import pruned_eptas, quickly_extended
from budgeted.scheme.speedups.pruning import GuessFamily, Pruning
from budgeted.scheme.speedups.shortcuts import Polisher, rounded_knapsack_bound
from budgeted_verify.code_claims import cases
from budgeted_verify.code_claims.exchange_paths import require_papers_set
from budgeted_verify.code_claims.tools import dice, failing_lp, solutions
from budgeted_verify.generators import planted
from budgeted_verify.harness import recipes
from budgeted_verify.harness.claim import Claim, any_constraint, the_papers_problems
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import ALL, draw, plant
from budgeted_verify.harness.replacing import Stage, replaced, thresholds
from budgeted_verify.oracles import powers


def complete(examined: ExaminedInstance) -> bool:
    """The target is fixed, so no lucky early guess can hide a family that was wrongly skipped."""
    rng, every = dice(examined), solutions(examined)
    by_profit = sorted(examined.usable, key=examined.model.profit.__getitem__)
    small = sorted(by_profit[: rng.choice((0, len(by_profit) // 2))])
    pool = frozenset(by_profit[len(small) :]).difference(rng.sample(by_profit, len(by_profit) // 6))
    size = max(map(len, every)) if small else rng.randint(1, 4)
    inside = [s for s in every if len(s) <= size and pool.union(small).issuperset(s)]
    target = min(sorted(map(examined.profit, inside))[-rng.choice((1, 1, 2, 4, 8)) :])
    counts, top = GuessCounts(), examined.profit(examined.usable)
    search = Pruning(examined.problem, pool, small, size, lambda bound: bound < target, counts)

    def watch(real: Stage, search: Pruning, family: GuessFamily) -> Any:
        for s in inside:
            if examined.profit(s) > family.bound and set(family.taken) <= set(s):
                holds = not set(family.dropped).isdisjoint(s)
                require(
                    holds, "a family's bound is below one of its solutions", S=s, F=family.taken
                )
        return real(search, family)

    with (
        replaced("scheme.speedups.pruning:Pruning._open", watch),
        thresholds({"scheme.speedups.pruning:KNAPSACK_AFTER": rng.choice((0, 2, 3, 4, 6))}),
        failing_lp() if rng.random() < 0.25 else nullcontext(),
    ):
        guesses = list(search.guesses(rng.sample(by_profit, len(by_profit)), top))
    for guess in guesses:
        examined.judged(guess, "a guess")
        require(len(guess) <= size and pool.issuperset(guess), "a guess leaves its pool", F=guess)
    tried = set(map(frozenset, guesses))
    require(len(tried) == len(guesses), "a guess is made twice")
    for chosen in inside:
        reached = examined.profit(chosen) < target or pool.intersection(chosen) in tried
        require(reached, "a solution that no bound rules out was skipped", S=chosen, pool=pool)
    return len(inside) > 1


def shortcuts(examined: ExaminedInstance) -> bool:
    problem, rng, every = examined.problem, dice(examined), solutions(examined)
    for size in range(1, 1 + max(map(len, every))):
        best = max((s for s in every if len(s) <= size), key=examined.profit)
        for levels, bits in (1000, 60), (1, 60), (rng.randint(2, 9), 3):
            given = examined.profit(best) * rng.choice((1, 1, 2)) + rng.choice((0, 0, 1))
            moved = {"_LEVELS_PER_ELEMENT": levels, "_COST_BITS": bits} if levels < 1000 else {}
            if size == 1 and levels == 1:
                moved["_MOST_CELLS"] = rng.choice((0, 10**6))
            with thresholds({f"scheme.speedups.shortcuts:{k}": v for k, v in moved.items()}):
                bound = rounded_knapsack_bound(problem, size, given)
            holds = examined.profit(best) <= bound <= given
            require(holds, f"the knapsack bound is {examined.shown(bound)}", solution=best)
        polish = Polisher(problem, examined.usable, size)
        for guess in rng.choices([s for s in every if len(s) <= size], k=4):
            polished = polish(guess)
            better = examined.judged(polished, "a polished guess") >= examined.profit(guess)
            require(better and len(polished) <= size, "polishing spoils F", F=guess, to=polished)
    return len(every) > 1


def _watched(
    examined: ExaminedInstance, scheme: Callable[[], SchemeRun], most_size: float = math.inf
) -> tuple[SchemeRun, Pruning]:
    """Run a scheme, and hold what it tells its search against the best solution within reach."""
    searches: list[tuple[Pruning, int]] = []
    guesses: list[Guess] = []

    def watch(real: Stage, search: Pruning, hint: Sequence[int], bound: int) -> Iterator[Guess]:
        searches.append((search, bound))
        for guess in real(search, hint, bound):
            guesses.append(guess)
            yield guess

    with replaced("scheme.speedups.pruning:Pruning.guesses", watch):
        run = scheme()
    search, bound = searches[0]
    reach = search.pool.union(search.small)
    inside = [s for s in solutions(examined) if reach.issuperset(s) and len(s) <= most_size]
    best, largest = max(inside, key=examined.profit), max(inside, key=len)
    require(bound >= examined.profit(best), "the search starts from a false bound", S=best)
    require(search.size_limit >= len(largest), "the search is for too few elements", S=largest)
    extend = partial(extended, examined.problem, search.small)
    found = max(
        (extend(guess) if search.small else list(guess) for guess in guesses), key=examined.profit
    )
    is_best = examined.judged(run.best.chosen) >= examined.profit(found)
    require(is_best, "an extended guess beats the answer", chosen=run.best.chosen, extended=found)
    require(run.tally.visited == len(guesses), "the sets visited are miscounted")
    return run, search


def _require_rule(
    name: str, search: Pruning, last: Fraction, pool: set[int], small: set[int]
) -> None:
    """`last` is the highest bound that the method's proof lets it skip."""
    is_last = search.settled(math.floor(last)) and not search.settled(math.floor(last) + 1)
    require(is_last, f"{name} does not skip by the rule that its guarantee rests on")
    holds = search.pool == pool and set(search.small) == small
    require(holds, f"{name} guesses among the wrong elements", pool=search.pool, right=pool)


def _check_eptas_and_ptas(examined: ExaminedInstance) -> None:
    problem, epsilon, alpha = examined.problem, examined.epsilon, examined.alpha
    usable, profit = set(examined.usable), examined.model.profit
    run, search = _watched(examined, lambda: pruned_eptas(problem, epsilon))
    assert run.representatives is not None
    assert run.start is not None
    for few in examined.usable, examined.usable[1:]:
        for guess in (), tuple(examined.usable[:1]):
            quick, plain = (
                quickly_extended(problem, few, guess, run.start),
                extended(problem, few, guess),
            )
            require(
                quick == plain, "F is extended in another way", F=guess, chosen=quick, right=plain
            )
    small = {e for e in usable if profit[e] <= 2 * epsilon * alpha}
    pool = set(run.representatives.elements) - small
    _require_rule("eptas", search, run.best.profit + 2 * epsilon * alpha, pool, small)
    run, search = _watched(examined, lambda: ptas(problem, epsilon))
    small = {e for e in usable if profit[e] <= epsilon * alpha}
    _require_rule("ptas", search, run.best.profit / (1 - epsilon), usable - small, small)


def skipping_rules(examined: ExaminedInstance) -> bool:
    if the_papers_problems(examined):
        _check_eptas_and_ptas(examined)
    problem, gap, profit = examined.problem, examined.epsilon, examined.model.profit
    most = dice(examined).randint(0, 3)
    run, search = _watched(examined, lambda: fpt(problem, gap, most), most)
    kernel, k, top = (
        run.representatives,
        min(most, size_bound(problem)),
        examined.most_profit(examined.usable),
    )
    assert kernel is not None
    _require_rule("fpt", search, run.best.profit / (1 - gap / 2), set(kernel.elements), set())
    require(kernel.q == search.size_limit == k, f"the kernel is for {kernel.q} elements, not {k}")
    needed = {e for e in examined.usable if k and k * profit[e] >= gap / 4 * top}
    for r, members in kernel.classes.items():
        for e in members:
            inside = powers.in_class(Fraction(profit[e], top), r, gap / 4, examined.steps)
            require(inside, f"the kernel's class {r} holds a profit outside its range", a=[e])
        require_papers_set(examined, members, k, kernel.exchange_sets[r])
        needed.difference_update(members)
    require(not needed, "a profit of at least ε·p_max/k has no class in the kernel", a=needed)
    return bool(examined.usable)


_PLANTED = [
    *plant(lambda rng: planted.trap(rng, 3, stars=3), ALL, ("1/50", "1/10")),
    *plant(lambda rng: planted.crumbs(rng, 7), ALL, ("1/20", "1/10", "0.4")),
    *plant(lambda rng: planted.sided(planted.dust(rng, 3), 3), ["matroids"], ("1/5", "0.49")),
]
_DRAWN = [
    *draw(cases.STRUCTURES, (8, 10), recipes.ANY),
    *cases.edited(draw(cases.STRUCTURES, (7, 9), recipes.ANY), cases.at_the_border, cases.any_size),
]

CLAIMS = (
    Claim(
        id="skipped-families",
        source="default mode",
        statement="The pruned search visits the guess of every solution that reaches its target, "
        "with or without HiGHS and the knapsack bound.",
        nontrivial_if="there is a solution other than ∅",
        scope=any_constraint,
        planted=_PLANTED,
        drawn=_DRAWN,
        check=complete,
        uses_epsilon=False,
    ),
    Claim(
        id="skipping-rules",
        source="default mode",
        statement="eptas, ptas and fpt each search the elements, and skip by the rule, that the "
        "proof of its guarantee assumes.",
        nontrivial_if="the instance has a usable element",
        scope=any_constraint,
        planted=_PLANTED,
        drawn=_DRAWN,
        check=skipping_rules,
    ),
    Claim(
        id="shortcuts",
        source="default mode",
        statement="The knapsack bound holds however coarsely it rounds, and polishing turns a "
        "solution into one that is no worse.",
        nontrivial_if="there is a solution other than ∅",
        scope=any_constraint,
        planted=[*_PLANTED, *cases.edited(_PLANTED, cases.any_size)],
        drawn=_DRAWN,
        check=shortcuts,
        uses_epsilon=False,
    ),
)
