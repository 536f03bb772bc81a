"""Shrinking an instance that shows a fault: large cuts first, then elements, then numbers.

It may import `documents` and `shapes`. It solves nothing: the caller says what still fails.
"""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from budgeted_verify.documents import Document, columns_of, numbers_of, with_numbers, without
from budgeted_verify.shrinking import cuts, steps
from budgeted_verify.shrinking.cuts import Solutions

__all__ = ["Shrunk", "Solutions", "is_simpler", "shrink"]

FEW_ELEMENTS = 40
"""The small steps start over after each success, which is too slow for more elements."""
_CUTS = (
    (cuts.spare_elements, without),
    (cuts.agreed_elements, cuts.taking),
    (cuts.stars, without),
    (cuts.single_elements, without),
)


class Shrunk(NamedTuple):
    document: Document
    calls: int
    finished: bool
    """No step is left to try. False if a limit came first."""


def shrink(
    document: Mapping[str, Any],
    still_fails: Callable[[Document], bool],
    *,
    allowed: Callable[[Document], bool] = lambda _: True,
    restated: Callable[[Document], Document] = dict,
    solutions: Solutions | None = None,
    max_calls: int = 2000,
    max_seconds: float = math.inf,
) -> Shrunk:
    """The smallest document found for which `still_fails` holds, as it must for `document`.

    Every candidate is a valid instance. It is `restated`, and tried only if it is then `allowed`.
    `still_fails` may keep `solutions` up to date, which tells where to cut.
    """
    deadline = time.monotonic() + max_seconds
    descent = _Shrinking(document, still_fails, allowed, restated, max_calls, deadline)
    try:
        while True:
            before = descent.best
            descent.cut(solutions or Solutions())
            descent.step()
            if descent.best is before:
                return Shrunk(descent.best, descent.calls, True)
    except _Spent:
        return Shrunk(descent.best, descent.calls, False)


def complexity(document: Mapping[str, Any]) -> tuple[int, ...]:
    """The order that shrinking descends. It has no infinite descending chain."""
    numbers = numbers_of(document)
    return (
        len(document["elements"]),
        _parts([document.get(key, []) for key in ("constraint", "limits", "demands")]),
        sum(n.denominator != 1 for n in numbers),
        sum(abs(n.numerator) + n.denominator + (n < 0) for n in numbers),
    )


def _parts(value: object) -> int:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return 1 + sum(map(_parts, inner))


def is_simpler(document: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    fewer = len(other["elements"]) - len(document["elements"])
    return fewer > 0 if fewer else complexity(document) < complexity(other)


class _Spent(Exception):
    """The calls or the time allowed are used up."""


class _Shrinking:
    def __init__(
        self,
        document: Mapping[str, Any],
        still_fails: Callable[[Document], bool],
        allowed: Callable[[Document], bool],
        restated: Callable[[Document], Document],
        max_calls: int,
        deadline: float,
    ) -> None:
        self.best = with_numbers(document, numbers_of(document))
        self.still_fails, self.allowed, self.restated = still_fails, allowed, restated
        self.max_calls, self.deadline = max_calls, deadline
        self.calls = 0
        self.tried: set[int] = set()

    @property
    def size(self) -> int:
        return len(self.best["elements"])

    def cut(self, solutions: Solutions) -> None:
        """Try to cut out each half, then each quarter and so on, in each way.

        Whenever a fifth has gone, larger cuts may work again, so the parts grow again.
        """
        parts = 1
        while self.size > FEW_ELEMENTS and parts <= 2 * self.size:
            before = self.size
            for units, remove in _CUTS:
                for run in cuts.runs(units(self.best, solutions), parts):
                    present = {element["id"] for element in self.best["elements"]}
                    if ids := present.intersection(run):
                        self.accepts(remove(self.best, ids))
            parts = max(1, parts // 2) if 5 * self.size <= 4 * before else 2 * parts

    def step(self) -> None:
        kinds = [steps.fewer_elements] * (self.size <= FEW_ELEMENTS)
        for candidates in (*kinds, steps.plainer_constraints, steps.shorter_columns):
            while any(map(self.accepts, candidates(self.best))):
                pass
        position = 0
        while position < len(numbers_of(self.best)):
            position += not any(map(self.accepts, steps.smaller_number(self.best, position)))

    def accepts(self, candidate: Document) -> bool:
        if time.monotonic() >= self.deadline:
            raise _Spent
        if any(min([budget, *costs]) < 0 for budget, costs in columns_of(candidate)[1]):
            return False
        candidate = self.restated(candidate)
        if not is_simpler(candidate, self.best):
            return False
        key = hash(repr(candidate))
        if key in self.tried or not self.allowed(candidate):
            return False
        if self.calls >= self.max_calls:
            raise _Spent
        self.tried.add(key)
        self.calls += 1
        if self.still_fails(candidate):
            self.best = candidate
        return self.best is candidate
