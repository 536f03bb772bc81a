"""What an audit or a replay found."""

import bisect
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal

from budgeted.model.exact import to_json
from budgeted_verify.audit.corpus import CERTIFICATE, EXPECTED
from budgeted_verify.audit.trials import Outcome
from budgeted_verify.documents import Document
from budgeted_verify.optima import Known
from budgeted_verify.reports import audits
from budgeted_verify.reports.junit import Check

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

    def as_data(self) -> dict[str, Any]:
        saved = self.instance
        return {
            "verdict": self.verdict,
            "message": self.message,
            "details": self.details,
            "instance": saved and str(saved),
            "expected": saved and str(saved.with_name(EXPECTED)),
            "certificate": saved and str(saved.with_name(CERTIFICATE)),
            "replay": self.replay,
            "elements": len(self.document["elements"]),
            "original_elements": self.original_elements,
            "case": self.case,
            "count": self.count,
            "note": self.note,
        }


@dataclass(repr=False)
class AuditReport:
    """`print` it for the terminal report. It takes the same memory for any number of cases."""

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

    def add(self, outcome: Outcome) -> None:
        self.verdicts[outcome.verdict] += 1
        self.undecided += outcome.verdict == "inconclusive"
        if outcome.ratio is not None:
            exact = _EXACT_BORDERS[-1] if outcome.ratio == "1" else Fraction(outcome.ratio)
            self.ratios.add(exact)

    @property
    def cases(self) -> int:
        return self.verdicts.total()

    @property
    def status(self) -> Literal["passed", "failed", "stopped", "inconclusive"]:
        if self.failures:
            return "failed"
        if self.cases < self.planned:
            return "stopped"
        return "inconclusive" if self.undecided else "passed"

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    def __repr__(self) -> str:
        return f"<AuditReport: {audits.headline(self)}>"

    def __str__(self) -> str:
        return audits.as_text(self)

    def to_json(self) -> str:
        ratios = self.ratios
        return to_json(
            {
                "format": "budgeted-audit",
                "version": 1,
                "solver": self.solver,
                "settings": self.settings,
                "status": self.status,
                "cases": self.cases,
                "planned": self.planned,
                "verdicts": dict(sorted(self.verdicts.items())),
                "ratios": {"worst": ratios.worst, "mean": ratios.mean, "bins": dict(ratios.bins())},
                "failures": [failure.as_data() for failure in self.failures],
                "notes": self.notes,
            }
        )

    def to_junit(self) -> str:
        return audits.as_junit(self)

    def to_html(self) -> str:
        return audits.as_html(self)
