"""Optima that a judge may rely on: from an exact search, or from a checked certificate."""

import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from budgeted_verify import checker
from budgeted_verify.oracles import exhaustive, knapsack

if TYPE_CHECKING:
    from budgeted.model.result import Result

SEARCH_ELEMENTS = 40
SEARCH_STEPS = 1_000_000
"""Within these limits plain search is tried too: among near ties it beats any LP bound."""
GLANCE_STEPS, GLANCE_SECONDS = 50_000, 0.5
"""Most cases are easy for one of the two methods, so each gets a short try first."""
GLANCE_STEPS_WITH_DEMANDS = 5_000
"""There the search has a weak bound, and its steps are slow."""
TABLE_ELEMENTS = 130
"""Up to here a knapsack's table mostly fits in a glance, and is ten times quicker than a proof."""
ALWAYS_SEARCHED = 14
"""With so few elements the whole search is quicker than loading the certified method."""
PROOF_SECONDS = 30.0


class Known(NamedTuple):
    """`selected` is a solution whose objective is `profit`, and none is better than `bound`.

    The first two are None if no solution is known, and both bounds too if there is none.
    """

    selected: list[str] | None
    profit: Fraction | None
    upper_bound: Fraction | None
    certificate: str | None = None
    """The proof as JSON text, if the certified method was used."""
    lower_bound: Fraction | None = None
    """In place of `upper_bound` when minimising."""

    @classmethod
    def of(
        cls, sign: int, selected: list[str] | None, profit: Fraction | None, bound: Fraction | None
    ) -> "Known":
        if sign < 0:
            return cls(selected, profit, None, lower_bound=bound)
        return cls(selected, profit, bound)

    @property
    def bound(self) -> Fraction | None:
        return self.lower_bound if self.upper_bound is None else self.upper_bound

    @property
    def is_exact(self) -> bool:
        """The optimum is known, or that there is no solution."""
        return self.profit == self.bound


def optimum(
    document: Mapping[str, Any],
    *,
    time_limit: float | None = PROOF_SECONDS,
    model: checker.Model | None = None,
) -> Known:
    """The optimum, or an interval if `time_limit` comes first. `model` saves building it again."""
    if known := _glance(document, model):
        return known
    size = len(document["elements"])
    if size > SEARCH_ELEMENTS:
        return certified(document, time_limit=time_limit)
    if size > ALWAYS_SEARCHED:
        known = certified(document, time_limit=min(GLANCE_SECONDS, time_limit or GLANCE_SECONDS))
        if known.is_exact:
            return known
    return _searched(document, model, SEARCH_STEPS) or certified(document, time_limit=time_limit)


def _glance(document: Mapping[str, Any], model: checker.Model | None) -> Known | None:
    size = len(document["elements"])
    if SEARCH_ELEMENTS < size <= TABLE_ELEMENTS:
        model = model or checker.Model(document)
        with suppress(exhaustive.TooLarge):
            if knapsack.applies(model):
                return _exact(model, knapsack.optimum(model, min(GLANCE_STEPS, SEARCH_STEPS)))
    steps = GLANCE_STEPS_WITH_DEMANDS if document.get("demands") else GLANCE_STEPS
    return _searched(document, model, min(steps, SEARCH_STEPS))


def _searched(document: Mapping[str, Any], model: checker.Model | None, steps: int) -> Known | None:
    if len(document["elements"]) <= SEARCH_ELEMENTS:
        with suppress(exhaustive.TooLarge):
            model = model or checker.Model(document)
            return _exact(model, search(model, steps))
    return None


def _exact(model: checker.Model, best: exhaustive.Optimum) -> Known:
    return Known.of(model.sign, best.selected, best.profit, best.profit)


def unchecked(document: Mapping[str, Any], model: checker.Model, seconds: float) -> Known:
    """Like `optimum` and much quicker, but the bound has no checked proof. No verdict that is
    reported may rest on it: it guides shrinking, whose result is judged again."""
    if known := _glance(document, model):
        return known
    is_plain = model.ends is not None and not (model.limits or model.demands or model.sign < 0)
    # With a budget that cannot bind, the Lagrangian method is one call of a matching algorithm.
    is_free = is_plain and sum(model.cost) <= model.budget
    result = _solved(document, "lagrangian" if is_free else "certified", seconds)
    selected = None if result.selected is None else list(map(str, result.selected))
    return Known(selected, result.profit, result.upper_bound, None, result.lower_bound)


def search(model: checker.Model, steps: int) -> exhaustive.Optimum:
    """The optimum by the plainest means. Raises `exhaustive.TooLarge` past this many steps."""
    if knapsack.applies(model):
        with suppress(exhaustive.TooLarge):
            return knapsack.optimum(model, step_limit=steps)
    return exhaustive.optimum(model, step_limit=steps)


def certified(document: Mapping[str, Any], *, time_limit: float | None = PROOF_SECONDS) -> Known:
    """Solve by the certified method, and believe only what the checker accepts."""
    certificate = _solved(document, "certified", time_limit).certificate()
    return confirmed(document, certificate)


def _solved(document: Mapping[str, Any], method: str, seconds: float | None) -> "Result":
    from budgeted.formats.documents.document import from_document
    from budgeted.methods import solve  # the solver is slow to import, and small cases skip it

    with _interruptible():
        return solve(from_document(document), method, time_limit=seconds)


def confirmed(document: Mapping[str, Any], certificate: str) -> Known:
    """What a certificate proves. Raises `checker.Invalid` or `checker.Malformed` if nothing."""
    return proved(document, checker.parse(certificate))._replace(certificate=certificate)


def proved(document: Mapping[str, Any], certificate: object) -> Known:
    """The same for a certificate that is already parsed."""
    facts = checker.check(document, certificate)
    return Known.of(-1 if isinstance(facts, checker.ProvedLeast) else 1, *facts)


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
