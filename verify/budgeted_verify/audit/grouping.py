"""Grouping failed cases by how they fail, and seeing what the cases of a group have in common."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from budgeted_verify.audit.features import Feature, described
from budgeted_verify.audit.trials import Ruling

STARTS = 4
"""Shrinking is a local search, so it may start from this many cases of a group."""
MOST_CAUSES = 5
"""Beyond this many groups of crashes, the rest form one group."""
LEAST_FOR_A_PATTERN = 3
"""Fewer cases share a feature by chance, unless it is that of having next to no elements."""
_TINY = Feature.EMPTY | Feature.SINGLE


class FailedCase(NamedTuple):
    case: int
    ruling: Ruling


@dataclass
class Group:
    """The cases that failed in one way. For each set of features: how many, and the smallest."""

    counts: Counter[int] = field(default_factory=Counter)
    smallest: dict[int, list[FailedCase]] = field(default_factory=dict)
    fits: list[str] | None = None
    """The forms of answer that fit every one of them."""
    avoided: int = 0
    """The features that shrinking must not bring in, since they crash the solver anyway."""
    blamed: int = 0
    """Each case has one of these features, and every case with one of them crashed."""

    def add(self, failed: FailedCase) -> None:
        features, fits = failed.ruling.features or 0, failed.ruling.fits
        self.counts[features] += 1
        self.smallest[features] = _smallest([*self.smallest.get(features, ()), failed])
        self.fits = [form for form in (fits if self.fits is None else self.fits) if form in fits]

    @property
    def starts(self) -> list[FailedCase]:
        return _smallest(failed for listed in self.smallest.values() for failed in listed)

    def parted(self, blamed: int) -> list["Group"]:
        """The cases with none of these features, then those with one. Neither part is empty."""
        parts = [Group(fits=self.fits, avoided=blamed), Group(fits=self.fits, blamed=blamed)]
        for features, count in self.counts.items():
            part = parts[bool(features & blamed)]
            part.counts[features], part.smallest[features] = count, self.smallest[features]
        return [part for part in parts if part.counts]


def _smallest(cases: Iterable[FailedCase]) -> list[FailedCase]:
    return sorted(cases, key=lambda failed: (failed.ruling.elements, failed.case))[:STARTS]


class Groups:
    def __init__(self) -> None:
        self.by_cause: dict[tuple[str, str], Group] = {}
        self.survived: set[int] = set()
        """The sets of features of the cases that the solver answered, rightly or not."""
        self.passed: set[int] = set()

    def add(self, case: int, ruling: Ruling) -> None:
        if ruling.verdict not in ("crash", "skipped", "timeout", "too-slow"):
            self.survived.add(ruling.features or 0)
        if ruling.verdict == "pass":
            self.passed.add(ruling.features or 0)
        if not ruling.failed:
            return
        key = ruling.verdict, ruling.cause
        if key not in self.by_cause and sum(bool(c) for _, c in self.by_cause) >= MOST_CAUSES:
            key = ruling.verdict, ""
        self.by_cause.setdefault(key, Group()).add(FailedCase(case, ruling))

    def parts(self) -> list[list[Group]]:
        """Crashes that a precondition explains are set apart, or they would hide the others."""
        return [
            group.parted(self._fatal(group) if verdict == "crash" else 0)
            for (verdict, _), group in self.by_cause.items()
        ]

    def _fatal(self, group: Group) -> int:
        """Few features that the solver never survived, and that cover most of this group."""
        fatal, left = 0, Counter(group.counts)
        suspects = [f for f in Feature if not any(f & features for features in self.survived)]
        while self.survived and suspects:
            cases = {f: sum(n for features, n in left.items() if f & features) for f in suspects}
            suspects.remove(worst := max(cases, key=cases.__getitem__))
            if cases[worst] >= (1 if worst & _TINY else LEAST_FOR_A_PATTERN):
                fatal |= worst
                left = Counter({k: n for k, n in left.items() if not k & worst})
        return fatal

    def pattern(self, group: Group, shrunk: int) -> str:
        """What the group's cases share with its shrunk instance, and no option yet excludes."""
        if group.blamed & shrunk:
            return f"every such case has {described(Feature(group.blamed), 'or')}"
        shared = [
            feature
            for feature in Feature(shrunk)
            if all(feature & features for features in group.counts)
            and not all(feature & features for features in self.passed)
        ]
        if group.counts.total() < LEAST_FOR_A_PATTERN or not shared:
            return ""
        rarest = min(reversed(shared), key=lambda f: sum(bool(f & other) for other in self.passed))
        return f"every such case has {described([rarest], 'and')}"
