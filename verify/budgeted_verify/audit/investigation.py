"""From a failed case to a small instance that fails again, in a process that has seen no other."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from budgeted_verify.audit.descent import Descent, Repeats, Specimen
from budgeted_verify.audit.grouping import FailedCase, Group
from budgeted_verify.audit.suites import Suite
from budgeted_verify.audit.trials import Ruling, Trial
from budgeted_verify.documents import Document
from budgeted_verify.shrinking import is_simpler

SMALL_ENOUGH = 4
"""A result with more elements is worth another start."""
_CUT_SHORT = "shrinking was cut short, so a smaller instance may fail too"


class Investigation:
    """`specimen` is the best so far, and stays valid if the work is interrupted."""

    def __init__(self, trial: Trial, suite: Suite, group: Group) -> None:
        self.trial, self.suite, self.group = trial, suite, group
        self.first = self.specimen = self._found(group.starts[0])
        self.deadline = 0.0

    def _found(self, failed: FailedCase) -> Specimen:
        return Specimen(failed, self.suite.source(failed.case), failed.ruling)

    def run(self, seconds: float) -> None:
        """Shrink hastily, and confirm the result. Only if that fails, do it the slow, sure way."""
        end = time.monotonic() + seconds
        self.deadline = end - seconds / 2 * (self.first.ruling.verdict == "timeout")
        if seconds:
            self._shrink(map(self._found, self.group.starts), hasty=True)
        if self._confirm():
            return
        was_shrunk, self.specimen = self.specimen.document is not self.first.document, self.first
        self.deadline = max(end, time.monotonic() + seconds / 2)
        if not (was_shrunk and self._confirm()) and not self._find_earlier_calls():
            self.specimen = replace(self.first, repeats="no")
        elif seconds:
            confirmed = self.specimen
            self._shrink(iter([confirmed]), hasty=False)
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

    def _shrink(self, starts: Iterator[Specimen], hasty: bool) -> None:
        """From each start in turn, until the result is small or the time is up."""
        for start in starts:
            self.specimen = replace(self.specimen, note=_CUT_SHORT)
            domain, avoided = self.suite.domain, self.group.avoided
            descent = Descent(self.trial, domain, start, avoided, hasty, self._keep)
            if not descent.run(self.deadline - time.monotonic()):
                return
            self.specimen = replace(self.specimen, note="")
            if len(self.specimen.document["elements"]) <= SMALL_ENOUGH:
                return

    def _keep(self, found: Specimen) -> None:
        if is_simpler(found.document, self.specimen.document):
            self.specimen = replace(found, note=self.specimen.note)
