"""A claim: one statement, its check, and the cases on which that check can fail."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Literal, TypeAlias

from budgeted.runtime.stopping import Stopped, limited
from budgeted_verify.harness.examined import ClaimCase, ExaminedInstance, Violation
from budgeted_verify.oracles.exhaustive import TooLarge

Check: TypeAlias = Callable[[ExaminedInstance], bool]
"""Raises `Violation`, or else says whether the case was nontrivial: whether it could have."""
Recipe: TypeAlias = Callable[[Random], ClaimCase]
Scope: TypeAlias = Callable[[ExaminedInstance], bool]
Status: TypeAlias = Literal["passed", "violated", "not exercised", "undecided"]


@dataclass(frozen=True)
class Verdict:
    """What one check found.

    `passed` means that the statement holds and could have failed; `not exercised` that it could
    not have failed here; `undecided` that the instance is too large for the time allowed.
    """

    status: Status
    message: str = ""
    witness: dict[str, list[str]] = field(default_factory=dict)
    """For a violation, the sets that show it, as ids in the form that files give them."""
    notes: list[str] = field(default_factory=list)
    """Where HiGHS disagrees with a proved optimum."""


def decide(check: Check, examined: ExaminedInstance, seconds: float) -> Verdict:
    with limited(seconds) as clock:
        try:
            verdict = Verdict(
                "passed" if check(examined) else "not exercised", notes=examined.notes
            )
        except Violation as violation:
            witness = {name: examined.names(found) for name, found in violation.witness.items()}
            verdict = Verdict("violated", str(violation), witness, examined.notes)
        except (TooLarge, Stopped):
            verdict = Verdict("undecided", "too large to decide within the time limit")
    if clock.interrupted:
        raise KeyboardInterrupt
    return verdict


@dataclass(frozen=True, kw_only=True)
class Claim:
    id: str
    source: str
    """Where the paper states it, or on what it builds."""
    statement: str
    nontrivial_if: str
    scope: Scope
    planted: Sequence[Recipe]
    """Cases that are nontrivial by construction."""
    drawn: Sequence[Recipe]
    check: Check
    uses_epsilon: bool = True
    takes_requirements: bool = False
    """Whether it sees limits and demands, and not only the paper's problem that they leave."""

    def examine(self, case: ClaimCase, seconds: float) -> ExaminedInstance:
        return ExaminedInstance(case if self.takes_requirements else case.reduced(), seconds)

    def case(self, seed: int, number: int) -> ClaimCase:
        """Planted and random cases take turns."""
        recipes = self.drawn if number % 2 else self.planted
        return recipes[number // 2 % len(recipes)](Random(f"{self.id} {seed} {number}"))

    def decide(self, examined: ExaminedInstance, seconds: float) -> Verdict:
        if not self.scope(examined):
            return Verdict("not exercised", "the statement is about another kind of constraint")
        return decide(self.check, examined, seconds)


def any_constraint(_: ExaminedInstance) -> bool:
    return True


def the_papers_problems(examined: ExaminedInstance) -> bool:
    """Those with a Lagrangian step: matchings, b-matchings, and at most two matroids."""
    return len(examined.model.matroids) <= 2


def graphs(examined: ExaminedInstance) -> bool:
    return examined.model.ends is not None


def matroids(least: int, most: float = float("inf")) -> Scope:
    return lambda examined: not graphs(examined) and least <= len(examined.model.matroids) <= most
