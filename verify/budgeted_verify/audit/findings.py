"""What an audit or a replay found."""

import bisect
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from budgeted_verify.audit.corpus import CERTIFICATE, EARLIER, EXPECTED
from budgeted_verify.audit.trials import Ruling
from budgeted_verify.documents import Document
from budgeted_verify.optima import Known

if TYPE_CHECKING:
    from budgeted_verify.generators.deep import Outline

SIZE_BORDERS = (10, 100, 1000)
MOST_SKIP_REASONS = 20
"""A reason may hold a number, and then there is one for each case."""
_BORDERS = ("0.5", "0.7", "0.8", "0.9", "0.95", "0.99", "0.999", "1")
_EXACT_BORDERS = [Fraction(border) for border in _BORDERS]


@dataclass
class Ratios:
    """The distribution of profit / OPT over the answers that were solutions."""

    counts: list[int] = field(default_factory=lambda: [0] * (len(_BORDERS) + 1))
    worst: Fraction | None = None
    total: float = 0.0

    def add(self, ratio: Fraction) -> None:
        self.counts[-1 if ratio == 1 else bisect.bisect(_EXACT_BORDERS, ratio)] += 1
        self.total += float(ratio) if ratio > 0 else 0.0
        if self.worst is None or ratio < self.worst:
            self.worst = ratio

    @property
    def mean(self) -> float | None:
        return None if self.worst is None else self.total / sum(self.counts)

    def bins(self) -> list[tuple[str, int]]:
        """Each bin holds the ratios below its border and not below the one before."""
        labels = [*(f"< {border}" for border in _BORDERS), "1"]
        return list(zip(labels, self.counts, strict=True))


@dataclass
class Coverage:
    """The cases of one family that the solver answered or failed on."""

    by_size: list[int] = field(default_factory=lambda: [0] * (len(SIZE_BORDERS) + 1))
    """How many had at most each of `SIZE_BORDERS` elements, and how many had more."""
    largest: int = 0
    failed: int = 0
    too_slow_at: int | None = None

    def add(self, ruling: Ruling) -> None:
        if ruling.verdict == "too-slow":
            self.too_slow_at = min(ruling.elements, self.too_slow_at or ruling.elements)
        elif ruling.verdict != "skipped":
            self.by_size[bisect.bisect_left(SIZE_BORDERS, ruling.elements)] += 1
            self.largest = max(self.largest, ruling.elements)
            self.failed += ruling.failed


class Check(NamedTuple):
    """One line of a CI server's list of tests."""

    name: str
    outcome: Literal["passed", "failure", "skipped"] = "passed"
    message: str = ""
    details: str = ""


@dataclass(frozen=True, kw_only=True)
class Failure:
    """One way in which the solver fails, on the smallest instance found."""

    verdict: str
    message: str
    details: str = field(repr=False)
    """What the solver selected, or the end of its traceback or log."""
    document: Document = field(repr=False)
    expected: Known = field(repr=False)
    instance: Path | None
    """The saved file. expected.json and certificate.json are beside it."""
    replay: str | None = field(repr=False)
    case: int | str
    """The number or name of the case in which it was found."""
    count: int = 1
    """How many cases failed in this way."""
    original_elements: int = field(repr=False)
    note: str = ""
    hint: str = field(default="", repr=False)
    """What its cases have in common, or the option that may be missing."""
    repeats: str = field(default="untested", repr=False)
    """Whether it failed again in a new process: "yes", "no" or "after-earlier-calls"."""
    earlier: Sequence[Document] = field(default=(), repr=False)
    """The instances that the process must have seen first."""
    input: Path | None = field(default=None, repr=False)
    """The instance saved as the solver reads it, unless that is JSON."""

    def as_data(self) -> dict[str, Any]:
        saved = self.instance
        return {
            "verdict": self.verdict,
            "message": self.message,
            "details": self.details,
            "instance": saved and str(saved),
            "input": self.input and str(self.input),
            "expected": saved and str(saved.with_name(EXPECTED)),
            "certificate": saved and str(saved.with_name(CERTIFICATE)),
            "replay": self.replay,
            "elements": len(self.document["elements"]),
            "original_elements": self.original_elements,
            "case": self.case,
            "count": self.count,
            "note": self.note,
            "hint": self.hint,
            "repeats": self.repeats,
            "earlier": str(saved.with_name(EARLIER)) if saved and self.earlier else None,
        }


@dataclass(repr=False)
class AuditFindings:
    """It takes the same memory for any number of cases."""

    solver: str
    settings: Mapping[str, Any]
    planned: int
    verdicts: Counter[str] = field(default_factory=Counter)
    ratios: Ratios = field(default_factory=Ratios)
    failures: list[Failure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    undecided: int = 0
    """The inconclusive cases that no baseline settles."""
    checks: list[Check] = field(default_factory=list)
    """One for each case of a corpus. An audit has one for each verdict instead."""
    overall: Coverage = field(default_factory=Coverage)
    coverage: dict[str, Coverage] = field(default_factory=dict)
    """By family, in a deep audit."""
    sequels: Counter[str] = field(default_factory=Counter)
    """The cases that repeat the one before with a change, by the change."""
    left_out: int = 0
    """The cases no smaller than one of their family that was too slow. They are not `planned`."""
    skips: Counter[str] = field(default_factory=Counter)
    """The solver's reasons for skipping."""
    interrupted: bool = False

    def add(self, ruling: Ruling, kind: "Outline | None" = None) -> None:
        self.verdicts[ruling.verdict] += 1
        self.undecided += ruling.verdict == "inconclusive"
        if ruling.ratio is not None:
            self.ratios.add(_EXACT_BORDERS[-1] if ruling.ratio == "1" else Fraction(ruling.ratio))
        if ruling.verdict == "skipped":
            has_room = ruling.message in self.skips or len(self.skips) < MOST_SKIP_REASONS
            self.skips[ruling.message if has_room else "other reasons"] += 1
        self.overall.add(ruling)
        if kind is not None:
            self.coverage.setdefault(kind.family, Coverage()).add(ruling)
            self.sequels.update([kind.sequel] if kind.sequel else [])

    def leave_out(self) -> None:
        self.left_out += 1
        self.planned -= 1

    def interrupt(self) -> None:
        self.interrupted = True
        self.notes.append("The run was interrupted.")

    @property
    def cases(self) -> int:
        return self.verdicts.total()

    @property
    def status(self) -> Literal["passed", "failed", "stopped", "inconclusive"]:
        if self.failures:
            return "failed"
        if self.cases < self.planned:
            return "stopped"
        return "inconclusive" if self.undecided or self.is_mostly_unanswered else "passed"

    @property
    def unanswered(self) -> int:
        return self.verdicts["skipped"] + self.verdicts["too-slow"]

    @property
    def is_mostly_unanswered(self) -> bool:
        return 2 * self.unanswered > self.cases

    @property
    def passed(self) -> bool:
        return self.status == "passed"
