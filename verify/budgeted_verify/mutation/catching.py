"""Running the claims against each mutant, to see that they can fail."""

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from budgeted_verify.campaign import Campaign
from budgeted_verify.checking.many_cases import COUNT
from budgeted_verify.checking.one_case import Attempt, Evidence, Probe
from budgeted_verify.mutation.mutants import MUTANTS
from budgeted_verify.mutation.replacing import Mutant
from budgeted_verify.statements.catalogue import CLAIMS

_SHRINK_CALLS = 250
_SECONDS = 20.0


class Catch(NamedTuple):
    claim: str
    case: int
    message: str


@dataclass(frozen=True)
class Hunt:
    """The cases are those of `paper` with this seed and count. Called, it hunts one mutant."""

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
            shrunk = Probe(claim, mutant.id, _SECONDS).evidence(case, attempt, _SHRINK_CALLS)
            evidence = {**asdict(shrunk), "epsilon": str(shrunk.epsilon)}
        return {"catches": [catch for catch, _ in found], "evidence": evidence}

    def _first_violation(self, mutant: Mutant, claim: str) -> tuple[Catch, Attempt] | None:
        """A crash is no catch, and nor is a case that fails without the mutant too."""
        for number in range(self.count):
            case = CLAIMS[claim].case(self.seed, number)
            attempt = Probe(claim, mutant.id, _SECONDS).attempt(case)
            if attempt.outcome == "violated":
                intact = Probe(claim, None, _SECONDS).attempt(case)
                if intact.outcome in ("passed", "not exercised"):
                    return Catch(claim, number, attempt.verdict.message), attempt
        return None


@dataclass
class Fate:
    mutant: Mutant
    catches: list[Catch]
    evidence: Evidence | None
    saved: dict[str, str] = field(default_factory=dict)


@dataclass
class Fates:
    hunt: Hunt
    fates: list[Fate]

    @property
    def survivors(self) -> list[str]:
        return [fate.mutant.id for fate in self.fates if not fate.catches]

    @property
    def status(self) -> str:
        if self.survivors:
            return "failed"
        return "passed" if len(self.fates) == len(self.hunt.mutants) else "stopped"


def run(hunt: Hunt, campaign: Campaign, tick: Callable[[], None] = lambda: None) -> Fates:
    """Ctrl-C keeps the fates that are known."""
    fates = []
    with suppress(KeyboardInterrupt), closing(campaign.run(hunt, len(hunt.mutants))) as results:
        for result, name in zip(results, hunt.mutants, strict=True):
            evidence = result["evidence"]
            if evidence is not None:
                evidence = Evidence(**{**evidence, "epsilon": Fraction(evidence["epsilon"])})
            fates.append(Fate(MUTANTS[name], [Catch(*c) for c in result["catches"]], evidence))
            tick()
    return Fates(hunt, fates)
