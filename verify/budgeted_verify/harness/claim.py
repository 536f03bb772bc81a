"""A claim: one statement, its check, and the cases on which that check can fail."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Literal, TypeAlias

from budgeted.runtime.stopping import Stopped, limited
from budgeted_verify.harness.examined import Case, Subject, Violation
from budgeted_verify.oracles.exhaustive import TooLarge

Check: TypeAlias = Callable[[Subject], bool]
"""Raises `Violation`, or else says whether the case was nontrivial: whether it could have."""
Recipe: TypeAlias = Callable[[Random], Case]
Scope: TypeAlias = Callable[[Subject], bool]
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


def decide(check: Check, subject: Subject, seconds: float) -> Verdict:
    with limited(seconds) as clock:
        try:
            verdict = Verdict("passed" if check(subject) else "not exercised", notes=subject.notes)
        except Violation as violation:
            witness = {name: subject.names(found) for name, found in violation.witness.items()}
            verdict = Verdict("violated", str(violation), witness, subject.notes)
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

    def case(self, seed: int, number: int) -> Case:
        """Planted and random cases take turns."""
        recipes = self.drawn if number % 2 else self.planted
        return recipes[number // 2 % len(recipes)](Random(f"{self.id} {seed} {number}"))

    def decide(self, subject: Subject, seconds: float) -> Verdict:
        if not self.scope(subject):
            return Verdict("not exercised", "the statement is about another kind of constraint")
        return decide(self.check, subject, seconds)


def any_constraint(_: Subject) -> bool:
    return True


def the_papers_problems(subject: Subject) -> bool:
    """Those with a Lagrangian step: matchings, b-matchings, and at most two matroids."""
    return len(subject.model.matroids) <= 2


def graphs(subject: Subject) -> bool:
    return subject.model.ends is not None


def matroids(least: int, most: float = float("inf")) -> Scope:
    return lambda subject: not graphs(subject) and least <= len(subject.model.matroids) <= most
