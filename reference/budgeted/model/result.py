"""What `solve` returns."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, Protocol, TypeAlias

from budgeted.errors import InputError
from budgeted.model.exact import to_json
from budgeted.runtime.files import write_atomically

Status: TypeAlias = Literal["optimal", "approximate", "unproved", "stopped", "infeasible"]


class Annotated(Protocol):
    """The pieces of a file, and what its reader should know."""

    notes: list[str]

    def __iter__(self) -> Iterator[str]: ...


class Provable(Protocol):
    """A proof that can be written in either format. It survives pickling."""

    def as_json(self) -> Iterable[str]: ...

    def as_vipr(self) -> Annotated: ...


@dataclass(frozen=True, kw_only=True)
class Result:
    """A solution, and what is known about it. Its bound on OPT holds in exact arithmetic."""

    selected: list[Hashable] | None
    """The chosen ids, in input order. None, like `profit` and `cost`, if no solution is known."""
    profit: Fraction | None
    """The objective's value."""
    cost: Fraction | None
    budget: Fraction
    upper_bound: Fraction | None
    """None when minimising, and if no solution exists."""
    status: Status
    method: str
    guarantee: Fraction | None
    """The ratio to OPT that the method promised, or None if it promised none or was stopped."""
    sense: Literal["max", "min"] = field(default="max", repr=False)
    lower_bound: Fraction | None = field(default=None, repr=False)
    """In place of `upper_bound` when minimising."""
    copies: Mapping[Hashable, int] | None = field(default=None, repr=False)
    """How many of each selected id, if rows have copies."""
    limits: Sequence[Mapping[str, Any]] = field(default=(), repr=False)
    """Each further budget's `name` and `budget`, and how much of it is `used`."""
    notes: list[str] = field(default_factory=list)
    """Caveats for a reader, in plain words."""
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)
    """The method's own work: for the EPTAS α, q, the classes, |R| and the sets visited."""
    _names: Sequence[str] | None = field(repr=False)
    _proof: Provable | None = field(default=None, repr=False, compare=False)

    def to_json(self) -> str:
        """The result as one JSON object, with every digit: version 1 if that can say it all."""
        newer: dict[str, Any] = {}
        if self.sense == "min":
            newer["sense"] = "min"
        if self.copies is not None:
            newer["copies"] = dict(zip(self._names or (), self.copies.values(), strict=True))
        if self.limits:
            newer["limits"] = self.limits
        bound = "lower_bound" if self.sense == "min" else "upper_bound"
        return to_json(
            {
                "format": "budgeted-result",
                "version": 2 if newer or self.selected is None else 1,
                "selected": self._names,
                "profit": self.profit,
                "cost": self.cost,
                "budget": self.budget,
                bound: getattr(self, bound),
                **newer,
                "status": self.status,
                "method": self.method,
                "guarantee": self.guarantee,
                "notes": self.notes,
                "details": self.details,
            }
        )

    def certificate(self) -> str:
        """The proof of the bound, as JSON text. Only the certified method has one."""
        return "".join(self._provable().as_json())

    def write_certificate(self, path: str | os.PathLike[str]) -> list[str] | None:
        """Save `certificate()` as a stream.

        A name that ends in .vipr gets the VIPR format. The notes on that file are then returned:
        how many rank rows its model takes on trust.
        """
        if not os.fspath(path).lower().endswith(".vipr"):
            write_atomically(path, self._provable().as_json())
            return None
        text = self._provable().as_vipr()
        write_atomically(path, text)
        return text.notes

    def _provable(self) -> Provable:
        if self._proof is None:
            raise InputError(f"the {self.method} method gives no certificate; use certified")
        return self._proof
