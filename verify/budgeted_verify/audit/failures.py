"""From failed cases to failures: group them, shrink one of each group, and save it."""

import shlex
import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from budgeted.model.exact import number_text, to_json
from budgeted_verify import optima
from budgeted_verify.audit import corpus
from budgeted_verify.audit.findings import Failure
from budgeted_verify.audit.solvers import MAX_OUTPUT, TIME_LIMIT
from budgeted_verify.audit.trials import Outcome, Trial
from budgeted_verify.documents import Document
from budgeted_verify.domain import Domain
from budgeted_verify.shrinking import complexity, shrink

STARTS = 4
SMALL_ENOUGH = 4
"""Shrinking is a local search, so a result with more elements is worth another start."""
MOST_CAUSES = 5
"""Beyond this many groups of crashes, the rest form one group."""


class Witness(NamedTuple):
    case: int
    outcome: Outcome


@dataclass
class Group:
    """The cases that failed in one way: how many, and the smallest few."""

    count: int = 0
    witnesses: list[Witness] = field(default_factory=list)


class Groups(dict[tuple[str, str], Group]):
    def add(self, witness: Witness) -> None:
        verdict, cause = witness.outcome.verdict, witness.outcome.cause
        if (verdict, cause) not in self and sum(bool(other) for _, other in self) >= MOST_CAUSES:
            cause = ""
        group = self.setdefault((verdict, cause), Group())
        group.count += 1
        ranked = sorted([*group.witnesses, witness], key=lambda w: (w.outcome.elements, w.case))
        group.witnesses = ranked[:STARTS]


class Smallest:
    """The smallest failing instance so far. It stays valid if shrinking is interrupted."""

    def __init__(self, witness: Witness, document: Document) -> None:
        self.witness, self.document, self.outcome = witness, document, witness.outcome
        self.note = "not shrunk"

    def improve(
        self,
        trial: Trial,
        starts: list[tuple[Witness, Document]],
        domain: Domain | None,
        seconds: float,
    ) -> None:
        """Shrink from each start in turn, until the result is small or the time is up."""
        deadline = time.monotonic() + seconds
        for witness, document in starts:
            self.note = "shrinking was cut short, so a smaller instance may fail too"
            if not self._descend(trial, witness, document, domain, deadline):
                return
            self.note = ""
            if len(self.document["elements"]) <= SMALL_ENOUGH:
                break
        if self.outcome.verdict != "timeout" and not _alike(trial.run(self.document), self.outcome):
            self.note = "it did not fail this way when run again: the solver is not deterministic"

    def _descend(
        self, trial: Trial, witness: Witness, start: Document, domain: Domain | None, end: float
    ) -> bool:
        def still_fails(candidate: Document) -> bool:
            outcome = trial.run(candidate)
            if not _alike(outcome, witness.outcome):
                return False
            if complexity(candidate) < complexity(self.document):
                self.witness, self.document, self.outcome = witness, candidate, outcome
            return True

        def allowed(candidate: Document) -> bool:
            if domain is not None:
                return domain.contains(candidate)
            return _shape(candidate) == _shape(start)

        seconds = end - time.monotonic()
        return shrink(start, still_fails, allowed=allowed, max_seconds=seconds).finished


def _alike(first: Outcome, second: Outcome) -> bool:
    return (first.verdict, first.cause) == (second.verdict, second.cause)


def _shape(document: Document) -> list[str]:
    """The solver of a user's file may know only that file's kinds of matroid."""
    return [matroid["type"] for matroid in document["constraint"].get("matroids", [])]


def save(trial: Trial, smallest: Smallest, count: int, out: corpus.FilePath | None) -> Failure:
    """Prove the expected answer, and save the failure as a case of the corpus `out`."""
    document, outcome = smallest.document, smallest.outcome
    failure = Failure(
        verdict=outcome.verdict,
        message=outcome.message,
        details=outcome.details,
        document=document,
        expected=optima.certified(document, time_limit=trial.proof_time),
        instance=None,
        replay=None,
        case=smallest.witness.case,
        count=count,
        original_elements=smallest.witness.outcome.elements,
        note=smallest.note,
    )
    if out is None:
        return failure
    folder = Path(out, corpus.case_name(outcome.verdict, document))
    failure = replace(failure, instance=folder / corpus.INSTANCE, replay=replay_line(trial, folder))
    record = {"format": "budgeted-failure", "version": 1, "solver": trial.solver.name}
    text = to_json({**record, **failure.as_data()}) + "\n"
    corpus.save_case(folder, document, failure.expected, failure=text)
    return failure


def replay_line(trial: Trial, folder: Path, baseline: str | None = None) -> str:
    """A shell command, or for a function a Python call, that runs the saved case again."""
    name, program, ratio = trial.solver.name, trial.solver.program, number_text(trial.ratio)
    if program is None:
        claim = f", ratio={ratio!r}" * (trial.ratio != 1)
        function = name if name.isidentifier() else "solver"
        return f"budgeted_verify.assert_solves({function}, {str(folder)!r}{claim})"
    path = f"./{folder}" if str(folder).startswith("-") else str(folder)
    words = ["budgeted-verify", "corpus", "replay", path, "--command", name]
    words += ["--ratio", ratio] * (trial.ratio != 1)
    words += ["--time-limit", f"{program.time_limit:g}"] * (program.time_limit != TIME_LIMIT)
    words += ["--max-output", str(program.max_output)] * (program.max_output != MAX_OUTPUT)
    words += ["--baseline", baseline] if baseline else []
    return shlex.join(words)
