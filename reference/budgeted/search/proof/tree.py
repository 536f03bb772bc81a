"""The search tree, which is also the proof. It is whole at every moment."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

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


class Shelf(Protocol):
    def read(self, offset: int, size: int) -> "Node": ...


class Shelved(NamedTuple):
    """Stands for a finished node, with all below it, that is kept in a file."""

    shelf: Shelf
    offset: int
    size: int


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
    division: Branch | Split | Shelved | None = None
    sweep: SweepLeaf | None = None

    def tighten(self, bound: Bound) -> None:
        """Take a bound that is no worse. A ray counts only if it shows the region to be empty."""
        if bound.total < 0 if bound.dual.is_ray else bound.value <= self.value:
            self.dual, self.value, self.sweep = bound.dual, bound.value, None

    def offspring(self) -> tuple["Node", "Node"]:
        """Two children. A bound holds in any part of its region, so they inherit this one."""
        return Node(self.dual, self.value), Node(self.dual, self.value)

    def swept_to(self, bound: int) -> SweepLeaf | None:
        """The node's sweep, if that proves `bound`."""
        return self.sweep if self.sweep is not None and self.sweep.value <= bound else None

    @property
    def children(self) -> tuple["Node", ...]:
        return self.division.children if isinstance(self.division, Branch | Split) else ()

    def in_memory(self) -> Iterator["Node"]:
        """This node and those below it that are not shelved, in preorder."""
        stack = [self]
        while stack:
            yield (node := stack.pop())
            stack += reversed(node.children)

    def proof_of(self, bound: int) -> Iterator["Node"]:
        """The nodes that a proof of `bound` needs, in preorder."""
        stack = [self]
        while stack:
            node = stack.pop()
            if isinstance(shelved := node.division, Shelved):
                node = shelved.shelf.read(shelved.offset, shelved.size)
            yield node
            if not node.swept_to(bound):
                stack += reversed(node.children)
