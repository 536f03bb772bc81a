"""The search tree, which is also the proof. It is whole at every moment."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from budgeted.constraints.polytopes.rows import Ints
from budgeted.relaxation.bounds import Bound, Dual


class Fix(NamedTuple):
    """By these multipliers, no better solution has a `dropped` element or lacks a `taken` one."""

    dual: Dual
    dropped: Ints
    taken: Ints


class Branch(NamedTuple):
    element: int
    children: tuple["Node", "Node"]
    """Without the element, then with it."""


class Split(NamedTuple):
    rows: tuple[int, int]
    """The pool's numbers for x(T) ≤ k and for x(T) ≥ k+1."""
    children: tuple["Node", "Node"]


class SweepLeaf(NamedTuple):
    """After `fixes`, no solution in the region has more profit than `value`."""

    fixes: tuple[Fix, ...]
    dual: Dual
    """The tracked rows."""
    order: Ints
    states: int
    value: int
    target: int


@dataclass(eq=False, slots=True)
class Node:
    """A region of solutions. Until it is divided it is a leaf, which `dual` bounds by `value`.

    A sweep may lower `value` further, here and in all the nodes below. A proof that needs no
    better bound than the sweep's then ends here.
    """

    dual: Dual | None
    value: int
    fixes: tuple[Fix, ...] = ()
    division: Branch | Split | None = None
    sweep: SweepLeaf | None = None

    def tighten(self, bound: Bound) -> None:
        """Take a bound that is no worse. A ray counts only if it shows the region to be empty."""
        if bound.total < 0 if bound.dual.is_ray else bound.value <= self.value:
            self.dual, self.value, self.sweep = bound.dual, bound.value, None

    def offspring(self) -> tuple["Node", "Node"]:
        """Two children. A bound holds in any part of its region, so they inherit this one."""
        return Node(self.dual, self.value), Node(self.dual, self.value)

    def swept_to(self, bound: int | None) -> SweepLeaf | None:
        """The node's sweep, if that proves `bound`."""
        is_enough = self.sweep is not None and bound is not None and self.sweep.value <= bound
        return self.sweep if is_enough else None

    def preorder(self, bound: int | None = None) -> Iterator["Node"]:
        """All the nodes, or those that a proof of `bound` needs."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            if node.division is not None and not node.swept_to(bound):
                stack += reversed(node.division.children)
