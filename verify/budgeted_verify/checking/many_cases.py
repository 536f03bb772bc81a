"""Running the claims on generated cases or on given instances, and counting what they find."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from budgeted.model.exact import number_text, to_json
from budgeted_verify.campaign import Campaign
from budgeted_verify.checking.catalogue import CLAIMS, STATEMENTS
from budgeted_verify.checking.one_case import (
    GENERATED_SECONDS,
    BrokenStage,
    CaseResult,
    ClaimRunner,
    Counterexample,
)
from budgeted_verify.documents import Document
from budgeted_verify.harness.claim import Claim, Verdict
from budgeted_verify.harness.examined import ClaimCase, ExaminedInstance

COUNT = 60
"""Cases for each claim. Every second one is nontrivial by construction."""
_SHRINK_CALLS = 600
"""Enough to bring the planted cases down to a few elements."""


class GivenInstances(NamedTuple):
    """A user's instances by name, each to be checked at every ε."""

    documents: Mapping[str, Document]
    epsilons: Sequence[Fraction]
    q: int | None


@dataclass(frozen=True)
class CaseSchedule:
    """Which claims run on which cases. Called with a number, it runs that case."""

    claims: Sequence[str] = tuple(CLAIMS)
    seed: int = 0
    count: int = COUNT
    given: GivenInstances | None = None
    mutant: BrokenStage | None = None
    seconds: float = GENERATED_SECONDS

    @cached_property
    def _given_cases(self) -> list[tuple[str, ClaimCase]]:
        cases = []
        if self.given is not None:
            for name, document in self.given.documents.items():
                optima: dict[tuple[int, ...], list[int] | None] = {}
                cases += [
                    (name, ClaimCase(document, e, self.given.q, optima))
                    for e in self.given.epsilons
                ]
        return cases

    @cached_property
    def steps(self) -> Sequence[tuple[str, int]]:
        """The claim and the case number of each step.

        The paper's statements come first, so that a journal that knows only those still resumes.
        """
        statements = [name for name in self.claims if name in STATEMENTS]
        others = [name for name in self.claims if name not in STATEMENTS]
        return [*self._steps_of(statements), *self._steps_of(others)]

    def _steps_of(self, names: Sequence[str]) -> Iterator[tuple[str, int]]:
        if self.given is None:
            yield from ((name, number) for number in range(self.count) for name in names)
            return
        per_file = len(self.given.epsilons)
        for first in range(0, len(self._given_cases), per_file):
            examined = ExaminedInstance(self._given_cases[first][1].reduced(), self.seconds)
            for claim in (CLAIMS[name] for name in names):
                if claim.scope(examined):
                    yield from (
                        (claim.id, first + i) for i in range(per_file if claim.uses_epsilon else 1)
                    )

    def case(self, claim: str, number: int) -> ClaimCase:
        return self._given_cases[number][1] if self.given else CLAIMS[claim].case(self.seed, number)

    def origin(self, number: int) -> str:
        if self.given is None:
            return f"case {number}"
        name, case = self._given_cases[number]
        return f"{name} at ε = {number_text(case.epsilon)}"

    def runner(self, claim: str) -> ClaimRunner:
        return ClaimRunner(claim, self.mutant, self.seconds)

    def __call__(self, step: int) -> list[Any]:
        claim, number = self.steps[step]
        case = self.case(claim, number)
        verdict, crashed, problem, measures = self.runner(claim).attempt(case)
        return [asdict(verdict), crashed, problem, {**measures, "epsilon": float(case.epsilon)}]

    def settings(self) -> dict[str, Any]:
        """All that the results depend on, for the journal."""
        given = self.given and hashlib.sha256(to_json(list(self.given)).encode()).hexdigest()
        mutant = None if self.mutant is None else self.mutant.id
        options = {"seed": self.seed, "count": self.count, "mutant": mutant, "files": given}
        claims = STATEMENTS if tuple(self.claims) == tuple(CLAIMS) else self.claims
        return {"command": "paper", "claims": list(claims), "seconds": self.seconds, **options}


@dataclass
class ClaimResult:
    """What one claim's cases came to."""

    claim: Claim
    on_files: bool
    planned: int
    """How many cases it has."""
    outcomes: Counter[str] = field(default_factory=Counter)
    by_problem: Counter[str] = field(default_factory=Counter)
    """The nontrivial cases."""
    measures: list[dict[str, float]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    first_failure: tuple[int, CaseResult] | None = None
    evidence: Counterexample | None = None
    saved: dict[str, str] = field(default_factory=dict)

    def add(self, number: int, attempt: CaseResult, origin: str) -> None:
        self.outcomes[attempt.outcome] += 1
        self.notes += [f"{origin}: {note}" for note in attempt.verdict.notes]
        if attempt.outcome in ("passed", "violated"):
            self.by_problem[attempt.problem] += 1
        if attempt.measures.keys() - {"epsilon"}:
            self.measures.append(attempt.measures)
        if attempt.verdict.status == "violated" and self.first_failure is None:
            self.first_failure = number, attempt

    @property
    def nontrivial(self) -> int:
        return self.by_problem.total()

    @property
    def status(self) -> str:
        """A claim passes only if every case was decided, and one at least could have failed."""
        for outcome in ("violated", "crashed"):
            if self.outcomes[outcome]:
                return outcome
        if self.outcomes.total() < self.planned:
            return "stopped"
        if self.outcomes["undecided"]:
            return "undecided" if self.on_files else "inconclusive"
        if self.outcomes["passed"]:
            return "passed"
        return "not exercised" if self.on_files else "inconclusive"


@dataclass
class PaperResults:
    schedule: CaseSchedule
    by_claim: dict[str, ClaimResult]
    stopped: bool = False

    @property
    def status(self) -> str:
        statuses = {result.status for result in self.by_claim.values()}
        if statuses & {"violated", "crashed"}:
            return "failed"
        if self.stopped:
            return "stopped"
        if "inconclusive" in statuses or ("undecided" in statuses and "passed" not in statuses):
            return "inconclusive"
        return "passed" if "passed" in statuses else "not exercised"


def run(
    schedule: CaseSchedule, campaign: Campaign, tick: Callable[[], None] = lambda: None
) -> PaperResults:
    """Run every case, then shrink each claim's first failure. Ctrl-C keeps what is known."""
    planned, on_files = Counter(name for name, _ in schedule.steps), schedule.given is not None
    by_claim = {
        name: ClaimResult(CLAIMS[name], on_files, planned[name]) for name in schedule.claims
    }
    findings, steps = PaperResults(schedule, by_claim), schedule.steps
    try:
        with closing(campaign.run(schedule, len(steps), schedule.settings())) as results:
            for (verdict, *rest), (claim, number) in zip(results, steps, strict=True):
                by_claim[claim].add(
                    number, CaseResult(Verdict(**verdict), *rest), schedule.origin(number)
                )
                tick()
        _gather_evidence(findings, _SHRINK_CALLS)
    except KeyboardInterrupt:
        findings.stopped = True
        _gather_evidence(findings, 0)
    return findings


def _gather_evidence(findings: PaperResults, calls: int) -> None:
    schedule = findings.schedule
    for name, result in findings.by_claim.items():
        if result.first_failure is not None and result.evidence is None:
            number, attempt = result.first_failure
            result.evidence = schedule.runner(name).evidence(
                schedule.case(name, number), attempt, calls
            )
