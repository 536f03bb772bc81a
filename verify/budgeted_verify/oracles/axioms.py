"""Whether an independence test describes a matroid, decided over every subset."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from budgeted_verify.oracles.exhaustive import Steps


class BrokenAxiom(NamedTuple):
    """`empty`: ∅ is dependent. `hereditary`: `larger` is independent and its subset `smaller`
    is not. `exchange`: both are independent, and no element of `larger` extends `smaller`."""

    axiom: Literal["empty", "hereditary", "exchange"]
    smaller: list[int]
    larger: list[int]


def broken_axiom(
    is_independent: Callable[[list[int]], object],
    elements: Sequence[int],
    steps: Steps | None = None,
) -> BrokenAxiom | None:
    """Ask about all 2ⁿ subsets once. None means that they form a matroid.

    In a hereditary system the exchange axiom follows from its case |A ∖ B| = 2, |B ∖ A| = 1:
    if C + x and C + y + z are independent, so is C + x + y or C + x + z.
    """
    (steps or Steps()).spend(len(elements) << min(len(elements), 64))
    bits = [1 << i for i in range(len(elements))]

    def members(mask: int) -> list[int]:
        return [e for e, bit in zip(elements, bits, strict=True) if mask & bit]

    independent = [bool(is_independent(members(mask))) for mask in range(1 << len(elements))]
    if not independent[0]:
        return BrokenAxiom("empty", [], [])
    smallest_first = sorted((m for m, yes in enumerate(independent) if yes), key=int.bit_count)
    for mask in smallest_first:
        for bit in bits:
            if mask & bit and not independent[mask ^ bit]:
                return BrokenAxiom("hereditary", members(mask ^ bit), members(mask))
    for common in smallest_first:
        addable = [bit for bit in bits if not common & bit and independent[common | bit]]
        for x in addable:
            stuck = [y for y in addable if y != x and not independent[common | x | y]]
            for pair in (y | z for y in stuck for z in stuck if y < z):
                if independent[common | pair]:
                    return BrokenAxiom("exchange", members(common | x), members(common | pair))
    return None
