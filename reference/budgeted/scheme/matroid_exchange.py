"""Exchange sets for one matroid, for two (Section 5), and for any number."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TypeAlias

from budgeted.constraints.matroid import Matroid
from budgeted.runtime.stopping import checkpoint

Branch: TypeAlias = frozenset[int]


def minimum_basis(matroid: Matroid | None, class_by_cost: Sequence[int], q: int) -> list[int]:
    """A minimum basis of [G ∩ K]≤q: an exchange set for one matroid, or for none."""
    return list(class_by_cost[:q]) if matroid is None else matroid.basis(class_by_cost, q)


def universe(first: Matroid, class_by_cost: Iterable[int], branch: Branch) -> Iterator[int]:
    """U_S: the elements of the class that can join S in the first matroid, cheapest first."""
    grown = first.holding(sorted(branch))
    return (e for e in class_by_cost if e not in branch and grown.can_add(e))


def longest_chain(q: int) -> int:
    """Branches with more elements are leaves (Lemma 24)."""
    return q


def extend_chain(
    first: Matroid, second: Matroid, class_by_cost: Sequence[int], q: int
) -> Iterator[tuple[Branch, list[int]]]:
    """ExtendChain (Algorithm 5) from S = ∅: each branch S with its minimum basis B_S.

    The union of the bases is an exchange set. A stack stands in for the recursion, which can be
    q deep, and a branch that is reached in several orders is visited once.
    """
    stack: list[Branch] = [frozenset()]
    seen: set[Branch] = set()
    while stack:
        checkpoint()
        branch = stack.pop()
        if branch not in seen:
            seen.add(branch)
            basis = second.basis(universe(first, class_by_cost, branch), q)
            yield branch, basis
            if len(branch) < longest_chain(q):
                stack += [branch | {e} for e in reversed(basis)]


def longest_blocker(q: int) -> int:
    """Each Jᵢ is independent and lies in the span of Δ − a."""
    return q - 1


def extend_tuples(
    matroids: Sequence[Matroid], class_by_cost: Sequence[int], q: int
) -> Iterator[tuple[tuple[Branch, ...], list[int]]]:
    """For ℓ matroids: each branch (J₁ … J_ℓ), with the cheapest element e outside all their spans.

    These elements form an exchange set. If e cannot replace a in Δ, then Δ − a spans e in some
    matroid i, and the branch that adds e to Jᵢ still has a outside all its spans.
    """
    stack: list[tuple[Branch, ...]] = [(frozenset(),) * len(matroids)]
    seen = set(stack)
    while stack:
        checkpoint()
        branch = stack.pop()
        outside = iter(class_by_cost)
        for matroid, blocker in zip(matroids, branch, strict=True):
            outside = universe(matroid, outside, blocker)
        cheapest = list(islice(outside, 1))
        yield branch, cheapest
        for i, blocker in enumerate(branch):
            child = (*branch[:i], blocker.union(cheapest), *branch[i + 1 :])
            if len(blocker) < longest_blocker(q) and child not in seen:
                seen.add(child)
                stack.append(child)
