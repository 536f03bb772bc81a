"""From a failed case to a small instance that fails again, in a process that has seen no other."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from typing import Literal, TypeAlias

from budgeted_verify import optima
from budgeted_verify.audit.calling.replies import SolverAnswer
from budgeted_verify.audit.features import features_of
from budgeted_verify.audit.grouping import FailedCase, Group
from budgeted_verify.audit.judging import NEED_OPTIMUM, judge
from budgeted_verify.audit.suites import Suite
from budgeted_verify.audit.trials import Ruling, Trial
from budgeted_verify.checker import Model
from budgeted_verify.documents import Document
from budgeted_verify.shrinking import Solutions, is_simpler, shrink

Repeats: TypeAlias = Literal["yes", "after-earlier-calls", "no", "untested"]

SMALL_ENOUGH = 4
"""A result with more elements is worth another start."""
GUESS_SECONDS = 2.0
"""For the best solution of one candidate. A hard one is given up, since others may do as well."""
CALLS, CALLS_PER_ELEMENT = 2000, 20
"""The most candidates from one start: enough for each round of deletions to try each element."""
_CUT_SHORT = "shrinking was cut short, so a smaller instance may fail too"


@dataclass(frozen=True)
class Specimen:
    """An instance on which the solver was seen to fail."""

    origin: FailedCase
    document: Document
    ruling: Ruling
    note: str = "not shrunk"
    repeats: Repeats = "untested"
    earlier: Sequence[Document] = ()


class Investigation:
    """`specimen` is the best so far, and stays valid if the work is interrupted."""

    def __init__(self, trial: Trial, suite: Suite, group: Group) -> None:
        self.trial, self.suite, self.group = trial, suite, group
        self.first = self.specimen = self._found(group.starts[0])
        self.deadline = 0.0

    def _found(self, failed: FailedCase) -> Specimen:
        return Specimen(failed, self.suite.source(failed.case), failed.ruling)

    def run(self, seconds: float) -> None:
        """Nearly every failure needs no earlier call, so shrinking first tries without restarts."""
        self.deadline = time.monotonic() + seconds
        if seconds:
            self._shrink(map(self._found, self.group.starts), afresh=False)
        if self._confirm():
            return
        was_shrunk, self.specimen = self.specimen.document is not self.first.document, self.first
        self.deadline = time.monotonic() + seconds
        if not (was_shrunk and self._confirm()) and not self._find_earlier_calls():
            self.specimen = replace(self.first, repeats="no")
        elif seconds:
            confirmed = self.specimen
            self._shrink(iter([confirmed]), afresh=True)
            if not self._confirm():
                self.specimen = confirmed

    def _again(self, specimen: Specimen, earlier: Sequence[Document]) -> Ruling | None:
        self.trial.restart(earlier)
        ruling = self.trial.run(specimen.document)
        return ruling if ruling.is_like(specimen.ruling) else None

    def _confirm(self) -> bool:
        """Judge it again, from a new process and against a checked proof."""
        specimen = self.specimen
        if ruling := self._again(specimen, specimen.earlier):
            repeats: Repeats = "after-earlier-calls" if specimen.earlier else "yes"
            self.specimen = replace(specimen, ruling=ruling, repeats=repeats)
        return ruling is not None

    def _find_earlier_calls(self) -> bool:
        """Repeat ever more of the last calls until it fails again, then drop those not needed."""
        cases, source = self.first.ruling.earlier_cases, cache(self.suite.source)

        def fails_after(calls: list[int]) -> bool:
            return self._again(self.first, list(map(source, calls))) is not None

        tails = (cases[-(4**k) :] for k in range(len(cases)) if 4**k < 4 * len(cases))
        if (needed := next(filter(fails_after, tails), None)) is None:
            return False
        length = len(needed) // 2
        while length and time.monotonic() < self.deadline:
            for start in reversed(range(0, len(needed), length)):
                fewer = needed[:start] + needed[start + length :]
                if fewer and time.monotonic() < self.deadline and fails_after(fewer):
                    needed = fewer
            length //= 2
        self.specimen = replace(self.first, earlier=list(map(source, needed)))
        # A solver that fails at random would pass one such test by chance.
        return self._confirm() and self._confirm() and not fails_after([])

    def _shrink(self, starts: Iterator[Specimen], afresh: bool) -> None:
        """From each start in turn, until the result is small or the time is up."""
        for start in starts:
            self.specimen = replace(self.specimen, note=_CUT_SHORT)
            descent = _Descent(self, start, afresh)
            shrunk = shrink(
                start.document,
                descent.still_fails,
                allowed=descent.is_allowed,
                restated=self.suite.domain.restated if self.suite.domain else dict,
                solutions=descent.solutions,
                max_calls=CALLS + CALLS_PER_ELEMENT * len(start.document["elements"]),
                max_seconds=self.deadline - time.monotonic(),
            )
            if not shrunk.finished:
                return
            self.specimen = replace(self.specimen, note="")
            if len(self.specimen.document["elements"]) <= SMALL_ENOUGH:
                return


class _Excused(Exception):
    """The candidate would need an optimum only to get a verdict that is not the one sought."""


class _Descent:
    """The test of candidates from one start. It proves no optimum, as that costs the most."""

    def __init__(self, investigation: Investigation, start: Specimen, afresh: bool) -> None:
        self.investigation, self.start, self.afresh = investigation, start, afresh
        self.trial, self.domain = investigation.trial, investigation.suite.domain
        self.solutions = Solutions()
        if len(start.document["elements"]) > optima.SEARCH_ELEMENTS:
            self.still_fails(start.document)

    def is_allowed(self, candidate: Document) -> bool:
        avoided = self.investigation.group.avoided
        if avoided and avoided & features_of(candidate):
            return False
        if self.domain is not None:
            return self.domain.contains(candidate)
        return _shape(candidate) == _shape(self.start.document)

    def still_fails(self, candidate: Document) -> bool:
        if self.afresh:
            self.trial.restart(self.start.earlier)
        reply, model = self.trial.solver.ask(candidate), Model(candidate)
        best = cache(lambda: optima.unchecked(candidate, model, GUESS_SECONDS))
        for optimum in self._optima(model, best):
            with suppress(_Excused):
                judgement = judge(model, reply, self.trial.promise, optimum)
                ruling = Ruling.of(judgement, reply, len(model.ids))
                if ruling.is_like(self.start.ruling):
                    known = judgement.optimum or self._solution(model, best)
                    if known and known.selected is None and self._began_solvable:
                        return False
                    selected = reply.selected if isinstance(reply, SolverAnswer) else None
                    self.solutions.best = (known.selected if known else None) or ()
                    self.solutions.given = selected or ()
                    self._keep(candidate, ruling)
                    return True
        return False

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

    def _keep(self, candidate: Document, ruling: Ruling) -> None:
        kept = self.investigation.specimen
        if is_simpler(candidate, kept.document):
            self.investigation.specimen = replace(
                self.start, document=candidate, ruling=ruling, note=kept.note, repeats="untested"
            )


def _excuse() -> optima.Known:
    raise _Excused


def _shape(document: Document) -> tuple[list[str], bool, bool]:
    """The solver of a user's file may know only that file's kinds of constraint."""
    kinds = [matroid["type"] for matroid in document["constraint"].get("matroids", [])]
    return kinds, bool(document.get("limits")), bool(document.get("demands"))
