"""Shifts and chains (Section 5), over every Δ and on the branches that ExtendChain visits."""

from collections.abc import Iterator, Mapping
from functools import cache

from budgeted.scheme.matroid_exchange import Branch, extend_chain
from budgeted_verify.harness.claim import Claim, matroids
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import one_class
from budgeted_verify.oracles.exhaustive import feasible_sets
from budgeted_verify.statements.exchange_sets import CHAINS


class _Tree:
    """ExtendChain's branches S and bases B_S for one class, with the judge's Definition 20."""

    def __init__(self, examined: ExaminedInstance, members: list[int]) -> None:
        self.examined, self.members = examined, frozenset(members)
        first, second = examined.matroids
        bases = {}
        for branch, basis in extend_chain(
            first, second, examined.problem.by_cost(members), examined.q
        ):
            examined.steps.spend(len(members))
            bases[branch] = basis
        self.bases: Mapping[Branch, list[int]] = bases
        self.independent = cache(self._independent)

    def _independent(self, which: int, elements: frozenset[int]) -> bool:
        self.examined.steps.spend(len(elements))
        return all(map(self.examined.model.matroids[which](), sorted(elements)))

    def pairs(self) -> Iterator[tuple[frozenset[int], int]]:
        """Every Δ of at most q elements, with each of its elements a of the class."""
        examined, everything = self.examined, range(len(self.examined.model.ids))
        for delta in feasible_sets(examined.model, everything, examined.q, steps=examined.steps):
            examined.steps.spend(len(self.bases) // 4)
            yield from ((frozenset(delta), a) for a in delta if a in self.members)

    def in_universe(self, a: int, branch: Branch) -> bool:
        return a not in branch and self.independent(0, branch | {a})

    def shifts(self, delta: frozenset[int], a: int) -> tuple[set[int], set[int]]:
        """The shifts and the semi-shifts to a for Δ."""
        cost, rest = self.examined.model.cost, delta - {a}
        cheaper = (b for b in self.members - delta if cost[b] <= cost[a])
        either = {b for b in cheaper if self.independent(1, rest | {b})}
        shifts = {b for b in either if self.independent(0, rest | {b})}
        return shifts, either - shifts


def _trees(examined: ExaminedInstance) -> Iterator[_Tree]:
    return (_Tree(examined, members) for members in examined.classes.values() if len(members) > 1)


def shifts(examined: ExaminedInstance) -> bool:
    exercised = False
    for tree in _trees(examined):
        for delta, a in tree.pairs():
            either = set.union(*tree.shifts(delta, a))
            for branch, basis in tree.bases.items():
                if a not in basis and tree.in_universe(a, branch):
                    exercised = True
                    message = "the basis B of the branch S holds no shift or semi-shift to a for Δ"
                    require(
                        either.intersection(basis), message, a=[a], delta=delta, S=branch, B=basis
                    )
    return exercised


def chains(examined: ExaminedInstance) -> bool:
    exercised = False
    for tree in _trees(examined):
        kept = {e for basis in tree.bases.values() for e in basis}
        for delta, a in tree.pairs():
            if a not in kept:
                exercised |= _longest_chain(tree, delta, a) > 0
    return exercised


def _longest_chain(tree: _Tree, delta: frozenset[int], a: int) -> int:
    """Check Lemmas 23 to 25 for one pair, and return the size of its largest chains."""
    full, semi = tree.shifts(delta, a)
    found = [branch for branch in tree.bases if branch <= semi and tree.in_universe(a, branch)]
    require(found, "a and Δ have no chain (Lemma 23)", a=[a], delta=delta)
    longest = max(map(len, found))
    for chain in (branch for branch in found if len(branch) == longest):
        witness = {"a": [a], "delta": list(delta), "S": list(chain), "B": tree.bases[chain]}
        require(longest <= tree.examined.q, "the chain S is longer than q (Lemma 24)", **witness)
        message = "the basis B of the longest chain S holds no shift to a for Δ (Lemma 25)"
        require(full.intersection(tree.bases[chain]), message, **witness)
    return longest


CLAIMS = (
    Claim(
        id="shifts",
        source="Lemma 21",
        statement="For each a of Δ that a branch's universe holds and its basis omits, the basis "
        "holds a shift or a semi-shift to a.",
        nontrivial_if="a basis omits such an element",
        scope=matroids(2, 2),
        planted=CHAINS,
        drawn=one_class(2, (8, 11), (1, 2, 2, 3)),
        check=shifts,
    ),
    Claim(
        id="chains",
        source="Lemmas 23–25",
        statement="For each a of Δ that X omits there is a chain, no chain is longer than q, and "
        "the basis of a longest chain holds a shift to a.",
        nontrivial_if="X omits an element that has a chain other than ∅",
        scope=matroids(2, 2),
        planted=CHAINS[:4],
        drawn=one_class(2, (12, 18), (2, 2, 3)),
        check=chains,
    ),
)
