"""Running the claims against each mutant, to see that they can fail."""

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from budgeted_verify.campaign import Campaign
from budgeted_verify.checking.catalogue import CLAIMS
from budgeted_verify.checking.many_cases import COUNT
from budgeted_verify.checking.one_case import CaseResult, ClaimRunner, Counterexample
from budgeted_verify.mutation.mutant import Mutant
from budgeted_verify.mutation.mutants import MUTANTS

_SHRINK_CALLS = 250
"""Enough for a witness that a page can draw, and quick enough for every mutant of a report."""
_SECONDS = 20.0
"""A mutant may loop for ever, where an intact case takes a fraction of a second."""


class Catch(NamedTuple):
    claim: str
    case: int
    message: str


@dataclass(frozen=True)
class MutantSchedule:
    """The cases are those of `paper` with this seed and count. Called, it tries one mutant."""

    mutants: Sequence[str] = tuple(MUTANTS)
    seed: int = 0
    count: int = COUNT
    shrinks: bool = False

    def __call__(self, index: int) -> dict[str, Any]:
        """Try the suspects, and if none of them catches the mutant, the other claims in turn."""
        mutant = MUTANTS[self.mutants[index]]
        suspects = mutant.suspects.split()
        found = [hit for claim in suspects if (hit := self._first_violation(mutant, claim))]
        for claim in CLAIMS:
            if (
                not found
                and claim not in suspects
                and (hit := self._first_violation(mutant, claim))
            ):
                found.append(hit)
        evidence = None
        if found and self.shrinks:
            (claim, number, _), attempt = found[0]
            case = CLAIMS[claim].case(self.seed, number)
            shrunk = ClaimRunner(claim, mutant, _SECONDS).evidence(case, attempt, _SHRINK_CALLS)
            evidence = {**asdict(shrunk), "epsilon": str(shrunk.epsilon)}
        return {"catches": [catch for catch, _ in found], "evidence": evidence}

    def _first_violation(self, mutant: Mutant, claim: str) -> tuple[Catch, CaseResult] | None:
        """A crash is no catch, and nor is a case that fails without the mutant too."""
        for number in range(self.count):
            case = CLAIMS[claim].case(self.seed, number)
            attempt = ClaimRunner(claim, mutant, _SECONDS).attempt(case)
            if attempt.outcome == "violated":
                intact = ClaimRunner(claim, None, _SECONDS).attempt(case)
                if intact.outcome in ("passed", "not exercised"):
                    return Catch(claim, number, attempt.verdict.message), attempt
        return None


@dataclass
class MutantResult:
    mutant: Mutant
    catches: list[Catch]
    evidence: Counterexample | None
    saved: dict[str, str] = field(default_factory=dict)


@dataclass
class MutantResults:
    schedule: MutantSchedule
    by_mutant: list[MutantResult]

    @property
    def survivors(self) -> list[str]:
        return [fate.mutant.id for fate in self.by_mutant if not fate.catches]

    @property
    def status(self) -> str:
        if self.survivors:
            return "failed"
        return "passed" if len(self.by_mutant) == len(self.schedule.mutants) else "stopped"


def run(
    schedule: MutantSchedule, campaign: Campaign, tick: Callable[[], None] = lambda: None
) -> MutantResults:
    """Ctrl-C keeps the results that are known."""
    mutants = []
    with (
        suppress(KeyboardInterrupt),
        closing(campaign.run(schedule, len(schedule.mutants))) as results,
    ):
        for result, name in zip(results, schedule.mutants, strict=True):
            evidence = result["evidence"]
            if evidence is not None:
                evidence = Counterexample(**{**evidence, "epsilon": Fraction(evidence["epsilon"])})
            mutants.append(
                MutantResult(MUTANTS[name], [Catch(*c) for c in result["catches"]], evidence)
            )
            tick()
    return MutantResults(schedule, mutants)
