"""Which cases an audit runs: the standard suite, the deep one, or a user's files."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from budgeted_verify.audit import corpus
from budgeted_verify.documents import Document
from budgeted_verify.domain import Domain, require_whole
from budgeted_verify.generators import problems, standard

if TYPE_CHECKING:
    from budgeted_verify.generators.deep import Outline

COUNT = 400
TOTAL_SECONDS = 600.0
LARGE = 16
"""Up to here even trying every subset is quick. A sound branch and bound can stall on 25 items."""


@dataclass(frozen=True)
class Suite:
    """Without a domain its cases are a user's files. Only a deep suite has an `outline`."""

    source: Callable[[int], Document]
    count: int
    settings: dict[str, Any]
    domain: Domain | None = None
    total_time: float = math.inf
    outline: Callable[[int], "Outline"] | None = None


def generated(domain: Domain, seed: int, count: int | None, is_deep: bool = False) -> Suite:
    """Someone who chose no count did not ask for a long run, so theirs has a time limit."""
    require_whole(COUNT if count is None else count, "count", 1)
    seconds = math.inf if count else TOTAL_SECONDS
    if not is_deep:
        source = partial(standard.case, domain, seed)
        if not domain.is_plain:
            source = partial(problems.case, seed, domain=domain)
        return Suite(source, count or COUNT, {"seed": seed, **domain.settings()}, domain, seconds)
    from budgeted_verify.generators import deep  # large, and most commands do without it

    domain = domain.deepened()
    settings = {"seed": seed, "deep": True, **domain.settings()}
    source = partial(_deep_document, seed, domain=domain)
    outline = partial(deep.outline, seed, domain=domain)
    return Suite(source, count or deep.DEEP_COUNT, settings, domain, seconds, outline)


def _deep_document(seed: int, index: int, domain: Domain) -> Document:
    from budgeted_verify.generators import deep

    return deep.deep_case(seed, index, domain).document


def given(documents: Sequence[Document]) -> Suite:
    digests = corpus.digest({"elements": documents, "budget": None, "constraint": None})
    return Suite(documents.__getitem__, len(documents), {"files": digests})


@dataclass
class Ceilings:
    """The sizes at which the solver ran out of time on NP-hard cases, by family.

    A time-out bars only cases with a higher number. So a worker, which knows some of the
    time-outs, leaves out no case that the audit, which knows them all, would count.
    """

    timeouts: dict[str, dict[int, int]] = field(default_factory=dict)

    def excuse(self, index: int, kind: "Outline") -> bool:
        """Whether a time-out on this case is no failure. If so it lowers the ceiling."""
        if kind.is_polynomial or kind.size <= LARGE:
            return False
        self.timeouts.setdefault(kind.family, {})[index] = kind.size
        return True

    def bar(self, index: int, kind: "Outline") -> bool:
        timeouts = {} if kind.is_polynomial else self.timeouts.get(kind.family, {})
        return any(case < index and size <= kind.size for case, size in timeouts.items())
