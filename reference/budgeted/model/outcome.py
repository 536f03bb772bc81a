"""What a method hands back, in the scaled integers of its `Problem`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from budgeted.model.instance import Instance

Progress: TypeAlias = Callable[[int, int], None]
"""Told the best profit and the best upper bound so far."""


@dataclass(frozen=True)
class Outcome:
    chosen: Sequence[int] | None
    """None if no solution was found."""
    bound: int | None
    """An upper bound on OPT that holds in exact arithmetic. None if no solution exists."""
    guarantee: Fraction | None = None
    """The ratio to OPT that a finished run promises."""
    stopped: bool = False
    notes: Sequence[str] = ()
    details: Mapping[str, Any] = field(default_factory=dict)
    """JSON values. Those under PROFIT_DETAILS are scaled profits."""
    proof: Callable[[Instance], Iterable[str]] | None = None
    """Writes the certificate in the instance's own ids and units."""


PROFIT_DETAILS = ("alpha", "lagrangian_bound", "highs_bound")
