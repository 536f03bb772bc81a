"""What a method returns."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from budgeted.errors import InputError
from budgeted.exact import to_json
from budgeted.files import write_atomically

Status: TypeAlias = Literal["optimal", "approximate", "unproved", "stopped"]


@dataclass(frozen=True, kw_only=True)
class Result:
    """A solution, and what is known about it. `upper_bound` ≥ OPT holds in exact arithmetic."""

    selected: list[Hashable]
    """The chosen ids, in input order."""
    profit: Fraction
    cost: Fraction
    budget: Fraction
    upper_bound: Fraction
    status: Status
    method: str
    guarantee: Fraction | None
    """The ratio to OPT that the method promised, or None if it promised none or was stopped."""
    notes: list[str] = field(default_factory=list)
    """Caveats for a reader, in plain words."""
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)
    """The method's own work: for the EPTAS α, q, the classes, |R| and the sets visited."""
    _names: Sequence[str] = field(repr=False)
    _proof: Callable[[], Iterable[str]] | None = field(default=None, repr=False, compare=False)

    def to_json(self) -> str:
        """The result as one JSON object, with every digit."""
        return to_json(
            {
                "format": "budgeted-result",
                "version": 1,
                "selected": self._names,
                "profit": self.profit,
                "cost": self.cost,
                "budget": self.budget,
                "upper_bound": self.upper_bound,
                "status": self.status,
                "method": self.method,
                "guarantee": self.guarantee,
                "notes": self.notes,
                "details": self.details,
            }
        )

    def certificate(self) -> str:
        """The proof of `upper_bound`, as JSON text. Only the certified method has one."""
        return "".join(self._certificate_pieces())

    def write_certificate(self, path: str | os.PathLike[str]) -> None:
        """Save `certificate()` without holding all of it in memory."""
        write_atomically(path, self._certificate_pieces())

    def _certificate_pieces(self) -> Iterable[str]:
        if self._proof is None:
            raise InputError(f"the {self.method} method gives no certificate; use certified")
        return self._proof()
