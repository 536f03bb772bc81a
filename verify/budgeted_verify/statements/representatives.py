"""Representative sets (Definition 4) and strict ones (Definitions 5 and 6)."""

from collections.abc import Collection
from fractions import Fraction

from budgeted.scheme.fpt import kernel
from budgeted.scheme.representatives import rep_set
from budgeted_verify.generators import planted
from budgeted_verify.harness import recipes
from budgeted_verify.harness.claim import Claim, any_constraint, the_papers_problems
from budgeted_verify.harness.examined import Subject, require
from budgeted_verify.harness.recipes import (
    ALL,
    ANY,
    EVERY_STRUCTURE,
    draw,
    plant,
    with_flat_profits,
)
from budgeted_verify.oracles import replacements


def _irreplaceable(subject: Subject, pool: Collection[int], q: int) -> list[int] | None:
    heavy = subject.profitable
    return replacements.irreplaceable(subject.model, pool, heavy, subject.epsilon, q, subject.steps)


def is_strict(subject: Subject, pool: Collection[int], q: int) -> bool:
    stuck = _irreplaceable(subject, pool, q)
    require(stuck is None, "the feasible set S has no replacement in R", S=stuck or [], R=pool)
    return not subject.profitable.issubset(pool)


def is_representative(subject: Subject, pool: Collection[int], ratio: Fraction) -> bool:
    """The best solution with S ∩ H ⊆ R is the optimum of the instance without H ∖ R."""
    omitted = subject.profitable.difference(pool)
    if omitted:
        subject.require_ratio(subject.best_beside_milp(omitted), ratio, subject.best())
    return bool(omitted) and ratio > 0


def strict_sets_represent(subject: Subject) -> bool:
    """Test the lemma on an SRS with nothing to spare, stripped of the most profit first."""
    model, pool, q = subject.model, set(subject.usable), subject.q_up_to(len(subject.usable))
    for e in sorted(subject.usable, key=lambda e: (-model.profit[e], -model.cost[e])):
        if _irreplaceable(subject, pool - {e}, q) is None:
            pool.remove(e)
    return is_representative(subject, pool, 1 - 4 * subject.epsilon)


def exchange_sets_are_strict(subject: Subject) -> bool:
    built = rep_set(subject.problem, subject.epsilon, subject.alpha)
    return is_strict(subject, built.elements, subject.q_up_to(built.size_bound))


def representative_set(subject: Subject) -> bool:
    built = rep_set(subject.problem, subject.epsilon, subject.alpha)
    kept, q = built.elements, subject.q_up_to(len(subject.usable))
    subject.measures |= {"elements": len(subject.model.ids), "kept": len(kept)}
    if subject.kind == "matching":
        require(len(kept) <= 54 * q**3, "R has more than 54·q(ε)³ edges", R=kept)
    loss = 1 if q >= built.size_bound else 4
    return is_representative(subject, kept, 1 - loss * subject.epsilon)


def fpt_kernel(subject: Subject) -> bool:
    omitted = set(subject.usable) - set(
        kernel(subject.problem, subject.epsilon, subject.q).elements
    )
    if not omitted:
        return False
    best, ratio = subject.best_of_size(subject.q), 1 - 2 * subject.epsilon
    subject.require_ratio(subject.best_of_size(subject.q, omitted), ratio, best)
    return ratio * subject.profit(best) > subject.most_profit(best)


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
