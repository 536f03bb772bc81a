"""Optima that a judge may rely on: from an exact search, or from a checked certificate."""

import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from fractions import Fraction
from typing import Any, NamedTuple

from budgeted_verify import checker
from budgeted_verify.oracles import exhaustive, knapsack

SEARCH_ELEMENTS = 40
SEARCH_STEPS = 1_000_000
"""Within these limits plain search is tried first: among near ties it beats any LP bound."""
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
    if len(document["elements"]) <= SEARCH_ELEMENTS:
        with suppress(exhaustive.TooLarge):
            best = search(model or checker.Model(document), SEARCH_STEPS)
            return Known(best.selected, best.profit, best.profit)
    return certified(document, time_limit=time_limit)


def search(model: checker.Model, steps: int) -> exhaustive.Optimum:
    """The optimum by the plainest means. Raises `exhaustive.TooLarge` past this many steps."""
    if model.ends is None and not (model.matroids or model.limits or model.demands):
        with suppress(exhaustive.TooLarge):
            return knapsack.optimum(model, step_limit=steps)
    return exhaustive.optimum(model, step_limit=steps)


def certified(document: Mapping[str, Any], *, time_limit: float | None = PROOF_SECONDS) -> Known:
    """Solve by the certified method, and believe only what the checker accepts."""
    from budgeted.formats.documents.document import from_document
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
