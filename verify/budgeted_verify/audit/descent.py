"""Shrinking one failed case. Proofs would cost the most, so no candidate gets one."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from typing import Literal, TypeAlias

from budgeted.errors import InputError
from budgeted_verify import optima
from budgeted_verify.audit.calling import inputs
from budgeted_verify.audit.calling.replies import Reply, SolverAnswer
from budgeted_verify.audit.features import features_of
from budgeted_verify.audit.grouping import FailedCase
from budgeted_verify.audit.judging import NEED_OPTIMUM, judge
from budgeted_verify.audit.trials import Ruling, Trial
from budgeted_verify.checker import Model
from budgeted_verify.documents import Document
from budgeted_verify.domain import Domain
from budgeted_verify.shrinking import FEW_ELEMENTS, Solutions, shrink

Repeats: TypeAlias = Literal["yes", "after-earlier-calls", "no", "untested"]

GUESS_SECONDS = 2.0
"""For the best solution of one candidate. A hard one is given up, since others may do as well."""
CALLS, CALLS_PER_ELEMENT = 2000, 20
"""The most candidates from one start: enough for each round of deletions to try each element."""
HASTY_SHARE, HASTY_SECONDS = 0.05, 0.3
"""A solver that hangs shows it long before its time limit, once it has had time to start."""
PATIENCE, PATIENT_SECONDS = 4, 1.0
"""A candidate that takes this many times as long as the last that failed probably hangs."""


@dataclass(frozen=True)
class Specimen:
    """An instance on which the solver was seen to fail."""

    origin: FailedCase
    document: Document
    ruling: Ruling
    note: str = "not shrunk"
    repeats: Repeats = "untested"
    earlier: Sequence[Document] = ()


class _Excused(Exception):
    """The candidate would need an optimum only to get a verdict that is not the one sought."""


class Descent:
    """A hasty one keeps the solver's process between candidates, and waits less for a time-out.

    `keep` is told of each candidate that fails.
    """

    def __init__(
        self,
        trial: Trial,
        domain: Domain | None,
        start: Specimen,
        avoided: int,
        hasty: bool,
        keep: Callable[[Specimen], None],
    ) -> None:
        self.trial, self.domain, self.start = trial, domain, start
        self.avoided, self.hasty, self.keep = avoided, hasty, keep
        self.solutions = Solutions()
        self.patience = math.inf

    def run(self, seconds: float) -> bool:
        """Whether it came to an end in time."""
        deadline, size = time.monotonic() + seconds, len(self.start.document["elements"])
        if size > FEW_ELEMENTS and seconds > 0:
            self._look_at_start()
        return shrink(
            self.start.document,
            self._still_fails,
            allowed=self._is_allowed,
            restated=self.domain.restated if self.domain else dict,
            solutions=self.solutions,
            max_calls=CALLS + CALLS_PER_ELEMENT * size,
            max_seconds=deadline - time.monotonic(),
        ).finished

    def _look_at_start(self) -> None:
        """Time the failure, and find the solutions that guide the first cuts, even of a crash."""
        document = self.start.document
        self._still_fails(document)
        if not self.solutions.best:
            best = optima.unchecked(document, Model(document), GUESS_SECONDS)
            self.solutions.best = best.selected or ()

    def _is_allowed(self, candidate: Document) -> bool:
        if self.avoided and self.avoided & features_of(candidate):
            return False
        if self.domain is not None:
            return self.domain.contains(candidate)
        is_alike = _shape(candidate) == _shape(self.start.document)
        return is_alike and _can_state(candidate, self.trial.solver.convention.input)

    def _ask(self, candidate: Document) -> Reply:
        solver = self.trial.solver
        seconds = solver.seconds_for(candidate)
        if not self.hasty:
            self.trial.restart(self.start.earlier)
        elif self.start.ruling.verdict == "timeout":
            seconds = min(seconds, max(HASTY_SECONDS, seconds * HASTY_SHARE))
        else:
            seconds = min(seconds, self.patience)
        return solver.ask(candidate, seconds=seconds)

    def _still_fails(self, candidate: Document) -> bool:
        started = time.monotonic()
        reply = self._ask(candidate)
        seconds, model = time.monotonic() - started, Model(candidate)
        best = cache(lambda: optima.unchecked(candidate, model, GUESS_SECONDS))
        for optimum in self._optima(model, best):
            try:
                judgement = judge(model, reply, self.trial.promise, optimum)
            except _Excused:
                return False
            if (ruling := Ruling.of(judgement, reply, len(model.ids))).is_like(self.start.ruling):
                break
        else:
            return False
        known = judgement.optimum or self._solution(model, best)
        if known is not None and known.selected is None and self._began_solvable:
            return False
        if known is not None:
            self.solutions.best = known.selected or ()
        self.solutions.given = (reply.selected or ()) if isinstance(reply, SolverAnswer) else ()
        self.patience = max(PATIENT_SECONDS, PATIENCE * seconds)
        self.keep(replace(self.start, document=candidate, ruling=ruling, repeats="untested"))
        return True

    def _optima(
        self, model: Model, best: Callable[[], optima.Known]
    ) -> Iterator[Callable[[], optima.Known]]:
        """The cheapest first. To show that an answer falls short, any better solution will do."""
        verdict = self.start.ruling.verdict
        if verdict not in NEED_OPTIMUM:
            yield _excuse
            return
        is_large = len(model.ids) > optima.SEARCH_ELEMENTS
        if is_large and verdict != "above-optimum" and (inherited := self._inherited(model)):
            yield lambda: inherited
        yield best

    def _inherited(self, model: Model) -> optima.Known | None:
        """What is left of the last best solution, if that is a solution, under a trivial bound."""
        selected = [id_ for id_ in self.solutions.best if id_ in model.position]
        chosen = [model.position[id_] for id_ in selected]
        if not model.is_solution(chosen):
            return None
        totals = sum(model.profit[e] for e in chosen), sum(p for p in model.profit if p > 0)
        profit, bound = (Fraction(model.sign * total, model.profit_scale) for total in totals)
        return optima.Known.of(model.sign, selected, profit, bound)

    def _solution(self, model: Model, best: Callable[[], optima.Known]) -> optima.Known | None:
        return (self._inherited(model) or best()) if model.demands else None

    @cached_property
    def _began_solvable(self) -> bool:
        """Then candidates need a solution too, which a solver may take for granted."""
        if self.domain is not None and self.domain.is_always_solvable:
            return True
        start = self.start.document
        return optima.unchecked(start, Model(start), GUESS_SECONDS).bound is not None


def _excuse() -> optima.Known:
    raise _Excused


def _shape(document: Document) -> tuple[object, ...]:
    """The solver of a user's file may know only that file's kinds of constraint."""
    kinds = [matroid["type"] for matroid in document["constraint"].get("matroids", [])]
    return kinds, bool(document.get("limits")), bool(document.get("demands"))


def _can_state(document: Document, form: str) -> bool:
    try:
        return form == "json" or inputs.text_of(document, form) is not None
    except InputError:
        return False
