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
from budgeted_verify.checking.one_case import GENERATED_SECONDS, Attempt, Evidence, Probe
from budgeted_verify.documents import Document
from budgeted_verify.harness.claim import Claim, Verdict
from budgeted_verify.harness.examined import Case, Subject
from budgeted_verify.statements.catalogue import CLAIMS

COUNT = 60
"""Cases for each claim. Every second one is nontrivial by construction."""
_SHRINK_CALLS = 600


class Given(NamedTuple):
    """A user's instances by name, each to be checked at every ε."""

    documents: Mapping[str, Document]
    epsilons: Sequence[Fraction]
    q: int | None


@dataclass(frozen=True)
class Survey:
    """Which claims run on which cases. Called with a number, it runs that case."""

    claims: Sequence[str] = tuple(CLAIMS)
    seed: int = 0
    count: int = COUNT
    given: Given | None = None
    mutant: str | None = None
    seconds: float = GENERATED_SECONDS

    @cached_property
    def _given_cases(self) -> list[tuple[str, Case]]:
        cases = []
        if self.given is not None:
            for name, document in self.given.documents.items():
                optima: dict[tuple[int, ...], list[int] | None] = {}
                cases += [
                    (name, Case(document, e, self.given.q, optima)) for e in self.given.epsilons
                ]
        return cases

    @cached_property
    def schedule(self) -> Sequence[tuple[str, int]]:
        """The claim and the case number of each step."""
        if self.given is None:
            return [(claim, number) for number in range(self.count) for claim in self.claims]
        return list(self._given_steps(len(self.given.epsilons)))

    def _given_steps(self, per_file: int) -> Iterator[tuple[str, int]]:
        for first in range(0, len(self._given_cases), per_file):
            subject = Subject(self._given_cases[first][1], self.seconds)
            for claim in (CLAIMS[name] for name in self.claims):
                if claim.scope(subject):
                    yield from (
                        (claim.id, first + i) for i in range(per_file if claim.uses_epsilon else 1)
                    )

    def case(self, claim: str, number: int) -> Case:
        return self._given_cases[number][1] if self.given else CLAIMS[claim].case(self.seed, number)

    def origin(self, number: int) -> str:
        if self.given is None:
            return f"case {number}"
        name, case = self._given_cases[number]
        return f"{name} at ε = {number_text(case.epsilon)}"

    def probe(self, claim: str) -> Probe:
        return Probe(claim, self.mutant, self.seconds)

    def __call__(self, step: int) -> list[Any]:
        claim, number = self.schedule[step]
        case = self.case(claim, number)
        verdict, crashed, problem, measures = self.probe(claim).attempt(case)
        return [asdict(verdict), crashed, problem, {**measures, "epsilon": float(case.epsilon)}]

    def settings(self) -> dict[str, Any]:
        """All that the results depend on, for the journal."""
        given = self.given and hashlib.sha256(to_json(list(self.given)).encode()).hexdigest()
        options = {"seed": self.seed, "count": self.count, "mutant": self.mutant, "files": given}
        return {"command": "paper", "claims": list(self.claims), "seconds": self.seconds, **options}


@dataclass
class Tally:
    """What one claim's cases came to."""

    claim: Claim
    on_files: bool
    outcomes: Counter[str] = field(default_factory=Counter)
    by_problem: Counter[str] = field(default_factory=Counter)
    """The nontrivial cases."""
    measures: list[dict[str, float]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    first_failure: tuple[int, Attempt] | None = None
    evidence: Evidence | None = None
    saved: dict[str, str] = field(default_factory=dict)

    def add(self, number: int, attempt: Attempt, origin: str) -> None:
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
        for outcome in ("violated", "crashed", "passed"):
            if self.outcomes[outcome]:
                return outcome
        if not self.on_files:
            return "inconclusive"
        return "undecided" if self.outcomes["undecided"] else "not exercised"


@dataclass
class Findings:
    survey: Survey
    tallies: dict[str, Tally]
    stopped: bool = False

    @property
    def status(self) -> str:
        statuses = {tally.status for tally in self.tallies.values()}
        if statuses & {"violated", "crashed"}:
            return "failed"
        if self.stopped:
            return "stopped"
        if "inconclusive" in statuses or ("undecided" in statuses and "passed" not in statuses):
            return "inconclusive"
        return "passed" if "passed" in statuses else "not exercised"


def run(survey: Survey, campaign: Campaign, tick: Callable[[], None] = lambda: None) -> Findings:
    """Run every case, then shrink each claim's first failure. Ctrl-C keeps what is known."""
    tallies = {name: Tally(CLAIMS[name], survey.given is not None) for name in survey.claims}
    findings, schedule = Findings(survey, tallies), survey.schedule
    try:
        with closing(campaign.run(survey, len(schedule), survey.settings())) as results:
            for (verdict, *rest), (claim, number) in zip(results, schedule, strict=True):
                tallies[claim].add(
                    number, Attempt(Verdict(**verdict), *rest), survey.origin(number)
                )
                tick()
        _gather_evidence(findings, _SHRINK_CALLS)
    except KeyboardInterrupt:
        findings.stopped = True
        _gather_evidence(findings, 0)
    return findings


def _gather_evidence(findings: Findings, calls: int) -> None:
    survey = findings.survey
    for name, tally in findings.tallies.items():
        if tally.first_failure is not None and tally.evidence is None:
            number, attempt = tally.first_failure
            tally.evidence = survey.probe(name).evidence(survey.case(name, number), attempt, calls)
