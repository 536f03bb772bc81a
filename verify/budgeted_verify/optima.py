"""Optima that a judge may rely on: from exhaustive search, or from a checked certificate."""

import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple

from budgeted_verify import checker
from budgeted_verify.oracles import exhaustive

EXHAUSTIVE_ELEMENTS = 16
PROOF_SECONDS = 30.0


class Known(NamedTuple):
    """`selected` is a solution, and profit ≤ OPT ≤ upper_bound."""

    selected: list[str]
    profit: Fraction
    upper_bound: Fraction
    certificate: str | None = None
    """The proof as JSON text, if the certified method was used."""

    @property
    def is_exact(self) -> bool:
        return self.profit == self.upper_bound


def optimum(
    document: Mapping[str, Any],
    *,
    time_limit: float | None = PROOF_SECONDS,
    model: checker.Model | None = None,
) -> Known:
    """The optimum, or an interval if `time_limit` comes first. `model` saves building it again."""
    if len(document["elements"]) > EXHAUSTIVE_ELEMENTS:
        return certified(document, time_limit=time_limit)
    best = exhaustive.optimum(model or document)
    return Known(best.selected, best.profit, best.profit)


def certified(document: Mapping[str, Any], *, time_limit: float | None = PROOF_SECONDS) -> Known:
    """Solve by the certified method, and believe only what the checker accepts."""
    from budgeted.formats.document import from_document
    from budgeted.methods import solve  # the solver is slow to import, and small cases skip it

    with _interruptible():
        result = solve(from_document(document), "certified", time_limit=time_limit)
    return confirmed(document, result.certificate())


def confirmed(document: Mapping[str, Any], certificate: str) -> Known:
    """What a certificate proves. Raises `checker.Invalid` or `checker.Malformed` if nothing."""
    return Known(*checker.check(document, checker.parse(certificate)), certificate)


@contextmanager
def _interruptible() -> Iterator[None]:
    """Make Ctrl-C end the whole run. Left alone, `solve` would take it as "stop this one case"."""
    if (
        threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    ):
        yield
        return
    signal.signal(signal.SIGINT, lambda *arguments: signal.default_int_handler(*arguments))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
