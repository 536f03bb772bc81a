"""The exchange graph between two heaviest common independent sets X and Y."""

from collections.abc import Mapping
from typing import TypeAlias

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matroid import NotAMatroid
from budgeted.runtime.stopping import checkpoint

Arcs: TypeAlias = dict[int, list[int]]
DUMMY = -1
"""Stands for the free elements of weight 0 that pad the smaller set to the size of the larger.

One is enough: they are interchangeable, so a shortest cycle never passes through two.
"""


def exchange_graph(constraint: Intersection, members: set[int], target: set[int]) -> Arcs:
    """On X △ Y: x → y if X − x + y ∈ I₁, and y → x if X − x + y ∈ I₂."""
    leaving, entering = _padded(members, target), _padded(target, members)
    first, second = (matroid.holding(sorted(members)) for matroid in constraint.matroids)
    arcs: Arcs = {x: [] for x in leaving}
    for y in entering:
        checkpoint()
        into, out_of = (
            leaving
            if y == DUMMY or grown.can_add(y)
            else [x for x in grown.circuit(y) if x not in target]
            for grown in (first, second)
        )
        for x in into:
            arcs[x].append(y)
        arcs[y] = out_of
    return arcs


def shortest_tight_cycle(
    constraint: Intersection, members: set[int], target: set[int], weight: Mapping[int, int]
) -> list[int]:
    """A cycle x₀, y₀, x₁, y₁, … of gain 0 with the fewest arcs.

    Having no tight shortcut, it is the only way to pair its xs with its ys in either matroid.
    That makes X △ C independent in both, and so is X swapped along any stretch of the cycle.
    """
    arcs = exchange_graph(constraint, members, target)
    loss = {e: weight.get(e, 0) * (1 if e in members else -1) for e in arcs}
    tight = tight_arcs(arcs, loss)
    shortest: list[int] = []
    for start in _padded(members, target):
        checkpoint()
        longest = len(shortest) - 2 if shortest else len(arcs)
        shortest = _cycle_through(start, tight, longest) or shortest
    if not shortest:
        raise NotAMatroid
    return shortest


def tight_arcs(arcs: Arcs, loss: Mapping[int, int]) -> Arcs:
    """The arcs that Bellman–Ford's potentials leave no slack. They hold every cycle of gain 0.

    X is heaviest, so no cycle is negative and the potentials exist.
    """
    potential = dict.fromkeys(arcs, 0)
    changed = set(arcs)
    for _ in range(len(arcs) + 1):
        checkpoint()
        active, changed = changed, set()
        for tail in active:
            reach = potential[tail] + loss[tail]
            for head in arcs[tail]:
                if reach < potential[head]:
                    potential[head] = reach
                    changed.add(head)
        if not changed:
            return {u: [v for v in arcs[u] if potential[u] + loss[u] == potential[v]] for u in arcs}
    raise NotAMatroid


def _cycle_through(start: int, arcs: Arcs, longest: int) -> list[int]:
    """The shortest cycle from `start`, or nothing if it has more than `longest` arcs."""
    paths = [[start]]
    seen = {start}
    for path in paths:
        if len(path) > longest:
            break
        for head in arcs[path[-1]]:
            if head == start:
                return path
            if head not in seen:
                seen.add(head)
                paths.append([*path, head])
    return []


def _padded(own: set[int], other: set[int]) -> list[int]:
    """One side of X △ Y."""
    return sorted(own - other) + [DUMMY] * (len(own) < len(other))
