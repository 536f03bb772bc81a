"""An instance under examination: the solver's view of it beside the judge's."""

import copy
import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from budgeted import Instance, from_document, solve
from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matroid import Matroid
from budgeted.lagrangian.step import two_approximation
from budgeted.model.exact import number_text
from budgeted.model.problem import Problem
from budgeted.model.result import Result
from budgeted.runtime.stopping import Stopped, checkpoint, current_clock
from budgeted.scheme.classes import profit_classes
from budgeted.scheme.parameters import size_bound
from budgeted_verify import optima
from budgeted_verify.checker import Model
from budgeted_verify.documents import Document, without
from budgeted_verify.harness.reducing import papers_problem
from budgeted_verify.oracles import exhaustive, powers, replacements

STEPS_PER_SECOND = 100_000
"""About what the searches manage, so that most give up by steps, and alike on any machine."""
_STEPS_BEFORE_PROOF, _STEPS_WITH_MATROIDS = 200_000, 10_000
"""Beyond these, a checked proof is quicker than the search. A matroid's steps are far slower."""
_ALWAYS_SEARCHED, _MOST_SEARCHED = 16, 100
"""The search is sure to end soon up to the first size, and hardly ever does past the second."""
_END_DIGITS = 18
"""At each end of a number in a message, so that two numbers fit a line."""
_SHARE_FOR_MILP = 0.2
"""HiGHS's second opinion may not use up the time of the check itself."""


class Violation(Exception):
    """A statement is false here. `witness` names the sets of elements that show it."""

    def __init__(self, message: str, /, **witness: Iterable[int]) -> None:
        super().__init__(message)
        self.witness = {name: sorted(elements) for name, elements in witness.items()}


def require(holds: object, message: str, /, **witness: Iterable[int]) -> None:
    if not holds:
        raise Violation(message, **witness)


class TimedSteps(exhaustive.Steps):
    """Steps that also end at the time limit, and at Ctrl-C."""

    def spend(self, steps: int) -> None:
        checkpoint()
        super().spend(steps)


@dataclass(frozen=True)
class ClaimCase:
    """What a check is run on. `epsilon` is also the gap G of the methods that take one."""

    document: Document
    epsilon: Fraction
    q: int | None = None
    """The bound on |Δ|, and on a solution's size for `fpt`. By default min(q(ε), ν)."""
    optima: dict[tuple[int, ...], list[int] | None] = field(default_factory=dict, compare=False)
    """Optima by the elements left out, None if out of reach. Cases of one instance share it."""

    def reduced(self) -> "ClaimCase":
        """The same case, on the paper's problem that its limits and demands leave."""
        document = papers_problem(self.document)
        return self if document is self.document else ClaimCase(document, self.epsilon, self.q)


class ExaminedInstance:
    """Profits and costs here are the judge's scaled integers, and elements are positions."""

    def __init__(self, case: ClaimCase, seconds: float) -> None:
        self.case, self.epsilon = case, case.epsilon
        self.steps = TimedSteps(STEPS_PER_SECOND * seconds)
        self.instance: Instance = from_document(case.document)
        self.model = Model(case.document)
        self.measures: dict[str, float] = {}
        self.notes: list[str] = []

    # ---- The judge ----

    @cached_property
    def usable(self) -> list[int]:
        return sorted(self.model.usable())

    @cached_property
    def kind(self) -> str:
        """The problem: matching, b-matching, or knapsack, 1 matroid, 2 matroids and so on."""
        return self.instance.problem.constraint.describe()

    def profit(self, chosen: Iterable[int]) -> int:
        return sum(self.model.profit[e] for e in chosen)

    def cost(self, chosen: Iterable[int]) -> int:
        return sum(self.model.cost[e] for e in chosen)

    def most_profit(self, elements: Iterable[int]) -> int:
        return max((self.model.profit[e] for e in elements), default=0)

    def shown(self, profit: Fraction | int) -> str:
        """A profit in the instance's own unit. A very long one loses its middle."""
        text = number_text(Fraction(profit) / self.model.profit_scale)
        return (
            text if len(text) <= 2 * _END_DIGITS else f"{text[:_END_DIGITS]}…{text[-_END_DIGITS:]}"
        )

    def is_solution(self, chosen: Sequence[int]) -> bool:
        return len(set(chosen)) == len(chosen) and self.model.is_solution(chosen)

    def judged(self, chosen: Sequence[int], name: str = "the answer") -> int:
        """The profit of a set that must be a solution."""
        require(self.is_solution(chosen), f"{name} is not a solution", chosen=chosen)
        return self.profit(chosen)

    def require_ratio(self, chosen: Sequence[int], ratio: Fraction, best: Sequence[int]) -> None:
        profit, optimum = self.judged(chosen), self.profit(best)
        require(
            profit >= ratio * optimum,
            f"the profit {self.shown(profit)} is below {number_text(ratio)} times the optimum "
            f"{self.shown(optimum)}",
            chosen=chosen,
            optimum=best,
        )

    def best(self, left_out: Collection[int] = ()) -> list[int]:
        """An optimum without these elements: by exhaustive search, or with a checked proof."""
        key, known = tuple(sorted(left_out)), self.case.optima
        if key not in known:
            known[key] = self._searched(key)
            if known[key] is None:
                known[key] = self._proved(key)
        if (found := known[key]) is None:
            raise exhaustive.TooLarge
        return found

    def best_of_size(self, size: int, left_out: Collection[int] = ()) -> list[int]:
        """`best` among the solutions of at most `size` elements."""
        if len(best := self.best(left_out)) <= size:
            return best
        pool = set(self.usable).difference(left_out)
        return exhaustive.best_solution(self.model, pool, max_size=size, steps=self.steps)

    def _searched(self, left_out: Collection[int]) -> list[int] | None:
        pool = set(self.usable).difference(left_out)
        if len(pool) > _MOST_SEARCHED:
            return None
        steps = _STEPS_WITH_MATROIDS if self.model.matroids else _STEPS_BEFORE_PROOF
        allowance = TimedSteps(math.inf if len(pool) <= _ALWAYS_SEARCHED else steps)
        try:
            return exhaustive.best_solution(self.model, pool, steps=allowance)
        except exhaustive.TooLarge:
            return None

    def _proved(self, left_out: Collection[int]) -> list[int] | None:
        known = optima.certified(self._without(left_out), time_limit=current_clock().seconds_left())
        return self.positions(known.selected) if known.is_exact else None

    def _without(self, left_out: Iterable[int]) -> Document:
        return without(self.case.document, self.names(left_out))

    @cached_property
    def optimum(self) -> int:
        return self.profit(self.best())

    @cached_property
    def profitable(self) -> set[int]:
        """H."""
        return replacements.profitable(self.model, self.epsilon, self.optimum)

    def q_up_to(self, cap: int) -> int:
        return powers.q_up_to(cap, self.epsilon, self.steps)

    def only_matroid(self, which: int) -> Model:
        return self.with_matroids([which])

    def with_matroids(self, kept: Iterable[int]) -> Model:
        model = copy.copy(self.model)
        model.matroids = [model.matroids[which] for which in kept]
        return model

    def with_budget(self, budget: int) -> "ExaminedInstance":
        """The same instance under another budget, on the same allowance of steps."""
        document = {**self.case.document, "budget": Fraction(budget, self.model.cost_scale)}
        other = ExaminedInstance(ClaimCase(document, self.epsilon, self.case.q), 0)
        other.steps = self.steps
        return other

    def names(self, elements: Iterable[int]) -> list[str]:
        return [self.model.ids[e] for e in elements]

    def positions(self, ids: Iterable[object] | None) -> list[int]:
        if ids is None:
            raise Violation("the answer has no solution")
        return [self.model.position[str(id_)] for id_ in ids]

    def scaled(self, value: Fraction | None) -> Fraction:
        """A profit or a bound of a result, in the judge's units."""
        if value is None:
            raise Violation("the answer lacks its profit or its bound")
        return value * self.model.profit_scale * self.model.sign

    # ---- The solver ----

    @cached_property
    def problem(self) -> Problem:
        """What the stages get: the usable elements, in the judge's units."""
        model = self.model
        profit, cost = tuple(model.profit), tuple(model.cost)
        return replace(
            self.instance.problem, profit=profit, cost=cost, budget=model.budget
        ).usable()

    @property
    def matroids(self) -> tuple[Matroid, ...]:
        constraint = self.instance.problem.constraint
        return constraint.matroids if isinstance(constraint, Intersection) else ()

    @cached_property
    def alpha(self) -> int:
        """With three or more matroids the scheme has no α, and OPT itself serves."""
        return self.optimum if len(self.matroids) > 2 else two_approximation(self.problem).alpha

    @cached_property
    def classes(self) -> dict[int, list[int]]:
        return profit_classes(self.problem, self.epsilon, self.alpha)

    @cached_property
    def q(self) -> int:
        return self.case.q or max(1, self.q_up_to(size_bound(self.problem)))

    def solve(self, method: str, **options: Any) -> Result:
        result = solve(self.instance, method, time_limit=current_clock().seconds_left(), **options)
        if result.status == "stopped" or not current_clock().seconds_left():
            raise Stopped
        return result

    def best_beside_milp(self, left_out: Collection[int] = ()) -> list[int]:
        """`best`, with a note if HiGHS finds another optimum or none."""
        best = self.best(left_out)
        seconds = current_clock().seconds_left() * _SHARE_FOR_MILP
        answer = solve(from_document(self._without(left_out)), "milp", time_limit=seconds)
        profit = self.judged(self.positions(answer.selected), "the MILP's answer")
        if answer.status == "stopped":
            self.notes.append("HiGHS did not finish in time; the proved optimum is used alone")
        elif profit != self.profit(best):
            self.note_disagreement(profit, self.profit(best))
        return best

    def note_disagreement(self, profit: int, optimum: int) -> None:
        self.notes.append(
            f"HiGHS calls {self.shown(profit)} optimal; the proved optimum is {self.shown(optimum)}"
        )
