"""Which family and size each case has.

The suite runs in rounds, and each round has every family once, in a new order. The first round is
tiny, and each of the next may go one tier higher. From then on a family walks through `_TIER_CYCLE`
from a place of its own, so that any stretch of the suite has every size, and mostly cheap ones.
"""

from functools import lru_cache
from random import Random
from typing import NamedTuple

from budgeted_verify.domain import Domain
from budgeted_verify.generators.deep.families import (
    FRAGILE,
    SEARCHED,
    Family,
    families_of,
    largest_size,
)
from budgeted_verify.generators.deep.magnitudes import between
from budgeted_verify.generators.deep.sequels import sequels_of
from budgeted_verify.generators.posing import nearest_size, size_range

DEEP_COUNT = 3000
"""Every family meets its largest tier several times, and the proofs take a few minutes at most."""
STANDARD = "standard"
"""The family that has the cases of an ordinary audit, with the empty one."""
_STANDARD_TURNS = 3
_GROUP = 5
"""The last case of each group of this many is a sequel to the one before it."""
_TIERS = ((2, SEARCHED), (SEARCHED + 1, 70), (71, 300), (301, 1100), (1101, 5000))
_TIER_CYCLE = (0, 1, 2, 0, 3, 1, 0, 2, 4, 0, 1, 2, 0, 3, 1)
_ROUND_SIZES = (
    *(1 << bits for bits in range(3, 17)),
    *(10, 20, 25, 30, 40, 50, 100, 200, 250, 500, 1000, 1500, 2000, 3000, 4000, 5000, 10**4, 10**5),
)


class Outline(NamedTuple):
    """What is known of a case without building it."""

    family: str
    size: int
    is_polynomial: bool
    """Whether the problem has a polynomial algorithm, so that a time-out is no excuse."""
    sequel: str | None = None
    """How the case differs from the one before it, if it is made from that."""


@lru_cache(maxsize=8)
def turns_of(domain: Domain) -> list[Family | None]:
    """The families of a round. None stands for the standard suite."""
    least, _ = size_range(domain)
    families = families_of(domain)
    reaching = [family for family in families if largest_size(family, domain) >= least]
    return [*(reaching or families[:1]), *[None] * _STANDARD_TURNS * (least <= SEARCHED)]


def outline(seed: int, index: int, domain: Domain) -> Outline:
    group, place = divmod(index, _GROUP)
    if place == _GROUP - 1:
        earlier = outline(seed, index - 1, domain)
        names = ("permuted", "relabelled") if earlier.family in FRAGILE else sequels_of(domain)
        return earlier._replace(sequel=names[group % len(names)])
    turns = turns_of(domain)
    round_, step = divmod(group * (_GROUP - 1) + place, len(turns))
    turn = Random(f"deep order {seed} {round_}").sample(range(len(turns)), len(turns))[step]
    family, rng = turns[turn], Random(f"deep size {seed} {index}")
    if family is None:
        name, size = STANDARD, rng.randint(0, 3 if round_ == 0 else SEARCHED - 2)
        size = 0 if (round_, turn) == (0, len(turns) - 1) else size
    else:
        tier = min(round_, _TIER_CYCLE[(round_ + 4 * turn + seed) % len(_TIER_CYCLE)])
        name, size = family.name, _size(rng, tier, largest_size(family, domain), domain)
    return Outline(name, nearest_size(domain, size), _is_polynomial(domain))


def _size(rng: Random, tier: int, largest: float, domain: Domain) -> int:
    """Half the sizes are a round number or next to one. A tier out of reach steps down."""
    least, most = size_range(domain)
    most = max(least, int(min(most, largest)))
    while tier and _TIERS[tier][0] > most:
        tier -= 1
    low, high = _TIERS[tier]
    high = most if tier == len(_TIERS) - 1 else min(high, most)
    if high < least:
        low, high = least, min(most, 2 * least)
    low = min(max(low, least), high)
    near = [n + d for n in _ROUND_SIZES for d in (-1, 0, 1) if low <= n + d <= high]
    return rng.choice([*near, high]) if rng.random() < 0.5 else between(rng, low, high)


def _is_polynomial(domain: Domain) -> bool:
    is_intersection = domain.problem != "matroids" or domain.matroids <= 2
    return domain.no_budget and is_intersection
