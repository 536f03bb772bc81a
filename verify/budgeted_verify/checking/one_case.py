"""Running one claim on one case, perhaps with a stage broken, and shrinking what it finds."""

import shlex
from contextlib import AbstractContextManager, nullcontext
from dataclasses import asdict, dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from budgeted import InputError, write
from budgeted.model.exact import number_text, to_json
from budgeted.runtime.files import write_atomically
from budgeted_verify.checking.catalogue import CLAIMS
from budgeted_verify.documents import Document
from budgeted_verify.harness.claim import Verdict
from budgeted_verify.harness.examined import ClaimCase
from budgeted_verify.shrinking import shrink

GENERATED_SECONDS = 60.0
"""The time limit of one generated case. They take a fraction of a second."""


class BrokenStage(Protocol):
    """What `mutation` hands in."""

    @property
    def id(self) -> str: ...

    def applied(self) -> AbstractContextManager[None]: ...


class CaseResult(NamedTuple):
    verdict: Verdict
    crashed: bool
    """The solver or the check raised an error. That is a failure, but no finding of the claim."""
    problem: str
    measures: dict[str, float]

    @property
    def outcome(self) -> str:
        return "crashed" if self.crashed else self.verdict.status


@dataclass(frozen=True)
class Counterexample:
    """A failure on an instance that is as small as shrinking could make it."""

    claim: str
    mutant: str | None
    message: str
    witness: dict[str, list[str]]
    epsilon: Fraction
    q: int | None
    document: Document
    original_elements: int

    def save(self, folder: Path) -> dict[str, Any]:
        """Write the instance and, beside it, the witness. Earlier files are never replaced."""
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"cannot make {folder}: {error.strerror}; give another --out"
            ) from None
        stem = self.claim if self.mutant is None else f"{self.mutant}.{self.claim}"
        path = next(p for n in range(1, 10**9) if not (p := folder / f"{stem}.{n}.json").exists())
        write(self.document, path)
        saved = {"instance": str(path), "replay": self._replay(path)}
        header = {"format": "budgeted-witness", "version": 1}
        text = to_json({**header, **self.summary(), **saved})
        write_atomically(path.with_suffix(".witness.json"), text + "\n")
        return saved

    def summary(self) -> dict[str, Any]:
        fields = {name: value for name, value in asdict(self).items() if name != "document"}
        return {**fields, "elements": len(self.document["elements"])}

    def _replay(self, path: Path) -> str:
        flags = {"claim": self.claim, "epsilon": number_text(self.epsilon), "q": self.q}
        flags["mutant"] = self.mutant
        words = [w for flag, value in flags.items() if value for w in (f"--{flag}", str(value))]
        file = f"./{path}" if str(path).startswith("-") else str(path)
        return shlex.join(["budgeted-verify", "paper", file, *words])


@dataclass(frozen=True)
class ClaimRunner:
    """A claim, and the mutant that it runs against, if any."""

    claim: str
    mutant: BrokenStage | None = None
    seconds: float = GENERATED_SECONDS

    def attempt(self, case: ClaimCase) -> CaseResult:
        claim = CLAIMS[self.claim]
        examined = claim.examine(case, self.seconds)
        try:
            with self.mutant.applied() if self.mutant else nullcontext():
                verdict, crashed = claim.decide(examined, self.seconds), False
        except Exception as error:
            verdict, crashed = Verdict("violated", f"{type(error).__name__}: {error}"), True
        return CaseResult(verdict, crashed, examined.kind, examined.measures)

    def evidence(self, case: ClaimCase, found: CaseResult, calls: int) -> Counterexample:
        """Shrink a failing case, with at most this many further attempts."""
        smallest = [(case.document, found)]

        def still_fails(document: Document) -> bool:
            try:
                again = self.attempt(ClaimCase(document, case.epsilon, case.q))
            except InputError:  # it no longer reduces to the paper's problem
                return False
            if again.outcome == found.outcome:
                smallest[0] = document, again
            return again.outcome == found.outcome

        shrink(case.document, still_fails, max_calls=calls, max_seconds=self.seconds)
        document, verdict = smallest[0][0], smallest[0][1].verdict
        finding = verdict.message, verdict.witness, case.epsilon, case.q
        mutant = None if self.mutant is None else self.mutant.id
        return Counterexample(
            self.claim, mutant, *finding, document, len(case.document["elements"])
        )
