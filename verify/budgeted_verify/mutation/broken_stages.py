"""The broken stages that take more than a line. Each gets the real stage as its first argument."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

from budgeted.constraints.matching import Matching
from budgeted.constraints.matroid import Matroid, Minor
from budgeted.lagrangian.patching import Adjacent
from budgeted.lagrangian.step import Approximation
from budgeted.model.problem import Constraint, Problem
from budgeted.scheme.matching_exchange import greedy_matching
from budgeted_verify.harness.replacing import Stage


def plain(constraint: Constraint) -> Constraint:
    if not isinstance(constraint, Matching):
        return constraint
    return Matching(constraint.graph, [min(1, b) for b in constraint.capacity])


def without_class(pick: Callable[[Collection[int]], int]) -> Stage:
    def broken(real: Stage, *arguments: Any) -> dict[int, list[int]]:
        classes = real(*arguments)
        return {r: members for r, members in classes.items() if r != pick(classes)}

    return broken


def skipping_first_class(real: Stage, *arguments: Any, **options: Any) -> Any:
    built = real(*arguments, **options)
    return replace(built, exchange_sets=dict(islice(built.exchange_sets.items(), 1, None)))


def greedy_set(_: Stage, constraint: Constraint, weight: Mapping[int, int]) -> list[int]:
    grown, chosen = constraint.grow(), []
    for e in sorted(weight, key=lambda e: -weight[e]):
        if weight[e] > 0 and grown.can_add(e):
            grown.add(e)
            chosen.append(e)
    return sorted(chosen)


def unpaired(real: Stage, *arguments: Any) -> Adjacent:
    adjacent: Adjacent = real(*arguments)
    return replace(adjacent, pairs=sorted(adjacent.pairs, key=lambda pair: pair[0] or 0))


def step_alone(real: Stage, problem: Problem, *rest: Any) -> Approximation:
    step = real(problem, *rest).step
    return Approximation(step.chosen, problem.profit_of(step.chosen), step)


def closing_thin(_: Stage, matching: Matching, edges: Collection[int]) -> Matching:
    touched = matching.degrees(edges)
    return Matching(
        matching.graph, [b * (v not in touched) for v, b in enumerate(matching.capacity)]
    )


def kernel_without_dust(real: Stage, problem: Problem, epsilon: Fraction, *rest: Any) -> Any:
    floor = epsilon * max((problem.profit[e] for e in problem.elements), default=0)
    return real(
        problem.restrict(e for e in problem.elements if problem.profit[e] > floor), epsilon, *rest
    )


def unmerged(_real: Stage, matching: Matching, edges: Sequence[int], q: int) -> Any:
    """Algorithm 4 as the paper prints it."""
    remaining, rounds = list(edges), []
    for _ in range(6 * q):
        rounds.append(greedy_matching(matching.graph, remaining, 3 * q))
        remaining = [edge for edge in remaining if edge not in rounds[-1]]
    return rounds


def unthinned(_: Stage, problem: Problem, small: Sequence[int], guess: Collection[int]) -> Problem:
    rest = problem.restrict(set(small).difference(guess))
    return replace(rest, budget=problem.budget - problem.cost_of(guess)).usable()


class _AllBut(frozenset[int]):
    def __contains__(self, element: object) -> bool:
        return not super().__contains__(element)


def deleting(_: Stage, matroid: Matroid, taken: Collection[int]) -> Matroid:
    return Minor(matroid, ground=_AllBut(taken))


def float_q(_: Stage, epsilon: Fraction, cap: int) -> int:
    rounded = float(epsilon)
    return cap if rounded < 0.01 else min(cap, math.ceil(rounded ** (-1 / rounded)))
