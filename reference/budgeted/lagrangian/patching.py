"""Patching: make the two heaviest sets X and Y adjacent, so that they differ by one cycle."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import TypeAlias

from budgeted.constraints.graph import Graph
from budgeted.constraints.matching import Matching
from budgeted.constraints.matroid import Matroid, NotAMatroid
from budgeted.lagrangian.exchange_graph import DUMMY, shortest_tight_cycle
from budgeted.model.problem import Problem
from budgeted.runtime.stopping import checkpoint

Pair: TypeAlias = tuple[int | None, int | None]
"""An element to remove and one to add. None is a dummy, of profit and cost 0."""


@dataclass(frozen=True)
class Adjacent:
    """A heaviest set X within the budget, and swaps that lead to a heaviest set beyond it.

    The pairs (xₜ, yₜ) are cyclic. Starting anywhere, the set is feasible after each removal.
    """

    within: list[int]
    pairs: list[Pair]


def make_adjacent(
    problem: Problem, within: list[int], beyond: list[int], weight: Mapping[int, int]
) -> Adjacent:
    """Move X towards Y, one cycle of gain 0 at a time, until a cycle would break the budget."""
    members, spent = set(within), problem.cost_of(within)
    for pairs in _cycles(problem, members, set(beyond), weight):
        checkpoint()
        leaving = [x for x, _ in pairs if x is not None]
        entering = [y for _, y in pairs if y is not None]
        spent += problem.cost_of(entering) - problem.cost_of(leaving)
        if spent > problem.budget:
            return Adjacent(sorted(members), pairs)
        members.symmetric_difference_update(leaving + entering)
    raise NotAMatroid


def _cycles(
    problem: Problem, members: set[int], target: set[int], weight: Mapping[int, int]
) -> Iterator[list[Pair]]:
    """The caller swaps each cycle into `members` before it asks for the next."""
    constraint = problem.constraint
    if isinstance(constraint, Matching):
        yield from alternating_trails(constraint.graph, members - target, target - members)
        return
    # Both sets are heaviest, so an element of Y that X can take as it is weighs 0.
    grown = constraint.thin(members).grow()
    for y in sorted(target - members):
        if grown.can_add(y):
            grown.add(y)
            yield [(None, y)]
    if len(constraint.matroids) == 1:
        yield from _single_exchanges(constraint.matroids[0], members, target, weight)
    while len(constraint.matroids) == 2 and members != target:
        cycle = shortest_tight_cycle(constraint, members, target, weight)
        real = [None if element == DUMMY else element for element in cycle]
        yield list(zip(real[::2], real[1::2], strict=True))


def _single_exchanges(
    matroid: Matroid, members: set[int], target: set[int], weight: Mapping[int, int]
) -> Iterator[list[Pair]]:
    """In one matroid, y ∈ Y and some x ∉ Y of its circuit can trade places in both sets.

    Then w(x) = w(y). No member of the circuit is lighter than y, so the lightest will do.
    """
    for y in sorted(target - members):
        circuit = matroid.holding(sorted(members)).circuit(y)
        spare = sorted(x for x in circuit if x not in target)
        if not spare:
            raise NotAMatroid
        yield [(min(spare, key=weight.__getitem__), y)]


def alternating_trails(graph: Graph, leaving: set[int], entering: set[int]) -> list[list[Pair]]:
    """Split X △ Y into trails, in which yₜ touches xₜ and xₜ₊₁.

    Each vertex pairs its edges from X with its edges from Y, as if it were split into copies;
    for a matching the trails are the paths and cycles. Swapping one trail keeps both X and Y
    feasible, and neither can gain, so its gain is 0.
    """
    partner = _pair_at_vertices(graph, leaving, entering)
    ends = [(edge, vertex) for edge in sorted(leaving | entering) for vertex in graph.ends(edge)]
    # Open trails are walked from an end. What is left is closed, and is entered at an x.
    ends.sort(key=lambda end: (end in partner, end[0] in entering))
    unused = leaving | entering
    trails = []
    for edge, vertex in ends:
        if edge not in unused:
            continue
        trail: list[int | None] = [None] if edge in entering else []
        while edge in unused:
            unused.remove(edge)
            trail.append(edge)
            vertex = sum(graph.ends(edge)) - vertex
            edge = partner.get((edge, vertex), edge)
        trails.append(list(zip_longest(trail[::2], trail[1::2])))
    return trails


def _pair_at_vertices(
    graph: Graph, leaving: set[int], entering: set[int]
) -> dict[tuple[int, int], int]:
    """For an edge and one of its ends, the edge of the other set that goes on from there."""
    waiting: defaultdict[int, list[int]] = defaultdict(list)
    for x in sorted(leaving):
        for vertex in graph.ends(x):
            waiting[vertex].append(x)
    partner = {}
    for y in sorted(entering):
        for vertex in graph.ends(y):
            if waiting[vertex]:
                x = waiting[vertex].pop()
                partner[x, vertex], partner[y, vertex] = y, x
    return partner
