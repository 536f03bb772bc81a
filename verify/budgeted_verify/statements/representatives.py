"""Representative sets (Definition 4) and strict ones (Definitions 5 and 6)."""

from collections.abc import Collection
from fractions import Fraction

from budgeted.scheme.fpt import kernel
from budgeted.scheme.speedups.default_mode import quick_rep_set
from budgeted_verify.generators import planted
from budgeted_verify.harness import recipes
from budgeted_verify.harness.claim import Claim, any_constraint, the_papers_problems
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import (
    ALL,
    ANY,
    EVERY_STRUCTURE,
    draw,
    plant,
    with_flat_profits,
)
from budgeted_verify.oracles import replacements


def _irreplaceable(examined: ExaminedInstance, pool: Collection[int], q: int) -> list[int] | None:
    heavy = examined.profitable
    return replacements.irreplaceable(
        examined.model, pool, heavy, examined.epsilon, q, examined.steps
    )


def is_strict(examined: ExaminedInstance, pool: Collection[int], q: int) -> bool:
    stuck = _irreplaceable(examined, pool, q)
    require(stuck is None, "the feasible set S has no replacement in R", S=stuck or [], R=pool)
    return not examined.profitable.issubset(pool)


def is_representative(examined: ExaminedInstance, pool: Collection[int], ratio: Fraction) -> bool:
    """The best solution with S ∩ H ⊆ R is the optimum of the instance without H ∖ R."""
    omitted = examined.profitable.difference(pool)
    if omitted:
        examined.require_ratio(examined.best_beside_milp(omitted), ratio, examined.best())
    return bool(omitted) and ratio > 0


def strict_sets_represent(examined: ExaminedInstance) -> bool:
    """Test the lemma on an SRS with nothing to spare, stripped of the most profit first."""
    model, pool, q = examined.model, set(examined.usable), examined.q_up_to(len(examined.usable))
    for e in sorted(examined.usable, key=lambda e: (-model.profit[e], -model.cost[e])):
        if _irreplaceable(examined, pool - {e}, q) is None:
            pool.remove(e)
    return is_representative(examined, pool, 1 - 4 * examined.epsilon)


def exchange_sets_are_strict(examined: ExaminedInstance) -> bool:
    built = quick_rep_set(examined.problem, examined.epsilon, examined.alpha)
    return is_strict(examined, built.elements, examined.q_up_to(built.size_bound))


def representative_set(examined: ExaminedInstance) -> bool:
    built = quick_rep_set(examined.problem, examined.epsilon, examined.alpha)
    kept, q = built.elements, examined.q_up_to(len(examined.usable))
    examined.measures |= {"elements": len(examined.model.ids), "kept": len(kept)}
    if examined.kind == "matching":
        require(len(kept) <= 54 * q**3, "R has more than 54·q(ε)³ edges", R=kept)
    loss = 1 if q >= built.size_bound else 4
    return is_representative(examined, kept, 1 - loss * examined.epsilon)


def fpt_kernel(examined: ExaminedInstance) -> bool:
    omitted = set(examined.usable) - set(
        kernel(examined.problem, examined.epsilon, examined.q).elements
    )
    if not omitted:
        return False
    best, ratio = examined.best_of_size(examined.q), 1 - 2 * examined.epsilon
    examined.require_ratio(examined.best_of_size(examined.q, omitted), ratio, best)
    return ratio * examined.profit(best) > examined.most_profit(best)


_BELOW_AN_EIGHTH = ("1/50", "1/20", "1/10")
_OMITTING = [
    *plant(lambda rng: planted.star(rng, 3), ["matching", "b-matching"], _BELOW_AN_EIGHTH),
    *plant(lambda rng: planted.chain(rng, 3), ["matroids"], _BELOW_AN_EIGHTH),
    *plant(lambda rng: planted.bundle(rng, 2), recipes.BOTH, _BELOW_AN_EIGHTH),
    *plant(lambda rng: planted.trap(rng, rng.randint(13, 16)), recipes.BOTH, _BELOW_AN_EIGHTH),
]
_OMITS_PROFITABLE = "R omits a profitable element"

CLAIMS = (
    Claim(
        id="strict-represents",
        source="Lemma 7",
        statement="A strict representative set, even a minimal one, is a representative set.",
        nontrivial_if=f"{_OMITS_PROFITABLE}, and ε < 1/4",
        scope=the_papers_problems,
        planted=plant(lambda rng: planted.trap(rng, 4), ALL, ("1/50", "1/10", "1/5")),
        drawn=draw(EVERY_STRUCTURE, (8, 10), ("1/10", "1/5", "0.24"), numbers="uncorrelated"),
        check=strict_sets_represent,
    ),
    Claim(
        id="replacements",
        source="Lemma 9",
        statement="The union R of the exchange sets is a strict representative set: every "
        "feasible set of at most q elements has a replacement in R.",
        nontrivial_if=_OMITS_PROFITABLE,
        scope=the_papers_problems,
        planted=_OMITTING,
        drawn=with_flat_profits(draw(EVERY_STRUCTURE, (10, 14), ANY, budget="tight")),
        check=exchange_sets_are_strict,
    ),
    Claim(
        id="representative-set",
        source="Lemma 12",
        statement="Some solution with all its profitable elements in R reaches (1−4ε)·OPT, and "
        "(1−ε)·OPT if no solution has more than q(ε) elements. For matchings |R| ≤ 54·q(ε)³.",
        nontrivial_if=f"{_OMITS_PROFITABLE}, and the bound is positive",
        scope=the_papers_problems,
        planted=[
            *_OMITTING,
            *plant(lambda r: planted.trap(r, r.randint(20, 200)), recipes.BOTH, _BELOW_AN_EIGHTH),
        ],
        drawn=with_flat_profits(draw(EVERY_STRUCTURE, (12, 40), ANY, budget="tight")),
        check=representative_set,
    ),
    Claim(
        id="fpt-kernel",
        source="Section 6",
        statement="For any number of matroids, the kernel holds a (1−2ε)-approximation of the "
        "best solution of at most q elements.",
        nontrivial_if="the kernel omits an element, and no single element meets the bound",
        scope=any_constraint,
        planted=[
            *plant(lambda rng: planted.chain(rng, 3, 3), ["matroids"], ["1/50", "1/20"], q=3),
            *plant(lambda rng: planted.sided(planted.trap(rng, 9), 3), ["matroids"]),
            *plant(lambda rng: planted.sided(planted.dust(rng, 6), 1), ["matroids"], q=7),
        ],
        drawn=with_flat_profits(draw(recipes.MANY_MATROIDS, (12, 18), qs=(2, 2, 3))),
        check=fpt_kernel,
    ),
)
