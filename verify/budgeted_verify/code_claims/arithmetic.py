"""Powers and logarithms at their borders, where only the last digit decides."""

from fractions import Fraction

from budgeted.scheme.classes import class_index
from budgeted.scheme.parameters import capped_q
from budgeted_verify.code_claims.tools import dice
from budgeted_verify.generators import planted
from budgeted_verify.harness.claim import Claim, Recipe, any_constraint
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import plant
from budgeted_verify.oracles import powers

_LARGEST_Q = 2**62
"""The judge bisects a `range`, which can be no longer."""


def borders(examined: ExaminedInstance) -> bool:
    epsilon, rng = examined.epsilon, dice(examined)
    for r in 1, 2, rng.randint(3, 9), rng.randint(10, 200):
        border = powers.power(1 - epsilon, r, examined.steps)
        nudge = border * epsilon / 10 ** rng.choice((1, 11, 13, 30, 100))
        for share, right in (border + nudge, r), (border, r + 1), (border - nudge, r + 1):
            found = class_index(share, epsilon)
            require(found == right, f"a share near (1−ε)^{r} is put in class {found}, not {right}")
    require(class_index(Fraction(1), epsilon) == 1, "the highest profit is not in class 1")
    q = examined.q_up_to(_LARGEST_Q)
    for cap in 0, 1, 2, 4, q // 2, q - 1, q, q + (q < _LARGEST_Q):
        found = capped_q(epsilon, cap)
        require(found == min(q, cap), f"min(q(ε), {cap}) comes out as {found}")
    return bool(examined.usable)


def _at(*epsilons: str) -> list[Recipe]:
    return [
        r for e in epsilons for r in plant(lambda rng: planted.giant(rng, 2), ["matching"], [e])
    ]


CLAIMS = (
    Claim(
        id="exact-powers",
        source="Section 3",
        statement="A profit on or beside the border of a class, and a cap on or beside q(ε), are "
        "placed exactly, however small ε is.",
        nontrivial_if="the instance has a usable element",
        scope=any_constraint,
        planted=_at("1/3", "1/4", "1/8", "1/16", "0.49", "0.4", "2/7", "2/29", "3/50"),
        drawn=_at("1/1000", "1e-11", "1e-13", "7e-40", "0.123", "0.499"),
        check=borders,
    ),
)
