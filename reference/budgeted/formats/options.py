"""How to read a file. Each field is a keyword of `read` and a flag of the commands."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from budgeted.errors import InputError, nearest, quoted
from budgeted.model.exact import Number
from budgeted.runtime.files import FilePath

PER_VALUE = ("at_most_per", "at_least_per", "exactly_per")
COUNTS = ("at_most", "at_least", "exactly", *PER_VALUE)
CAPACITIES = ("capacity", "capacity_of", "capacities")
_NO_MATCHING = ("no_cycles", "spanning_tree", "knapsack")
_CONTRADICTIONS = [
    ("budget", "no_budget"),
    *((name, other) for name in ("perfect", "cover") for other in _NO_MATCHING),
]


@dataclass(frozen=True, kw_only=True)
class Options:
    budget: Number | None = None
    no_budget: bool = False
    limit: Mapping[str, Number] = field(default_factory=dict)
    minimize: bool = False

    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    header: Sequence[str] | None = None
    matrix: bool = False
    cost_matrix: FilePath | None = None
    labels: str | None = None
    pick: Number | None = None
    all_rows: bool = False

    u: str | None = None
    v: str | None = None
    profit: str | None = None
    cost: str | None = None
    id: str | None = None
    copies: str | None = None

    bipartite: bool = False
    capacity: Number | None = None
    capacity_of: Mapping[str, Number] = field(default_factory=dict)
    capacities: FilePath | None = None
    perfect: bool = False
    cover: Sequence[str] = ()

    at_most: Number | None = None
    at_least: Number | None = None
    exactly: Number | None = None
    at_most_per: Mapping[str, Number] = field(default_factory=dict)
    at_least_per: Mapping[str, Number] = field(default_factory=dict)
    exactly_per: Mapping[str, Number] = field(default_factory=dict)
    no_cycles: bool = False
    spanning_tree: bool = False
    knapsack: bool = False

    require: Sequence[Hashable] = ()
    forbid: Sequence[Hashable] = ()

    @classmethod
    def of(cls, given: Mapping[str, Any], taker: str, known: Sequence[str] = ()) -> "Options":
        """Check the keywords of the function `taker`, which has those `known`, or else all."""
        known = known or [*(option.name for option in fields(cls)), "objective"]
        if unknown := sorted(given.keys() - known):
            raise InputError(
                f"{taker} has no option {quoted(unknown[0])}{nearest(unknown[0], known)}; "
                f"it has {', '.join(known)}"
            )
        values = {name: _usual(name, value) for name, value in given.items() if value is not None}
        objective = values.pop("objective", None)
        if objective is not None and values.setdefault("profit", objective) != objective:
            raise InputError("--objective is another name for --profit; give one of the two")
        options = cls(**values)
        for pair in _CONTRADICTIONS:
            if len(both := options.flags(*pair)) == 2:
                raise InputError(f"{both[0]} and {both[1]} contradict each other; drop one")
        return options

    def flags(self, *names: str) -> list[str]:
        """Those of the named options (by default, of all) that were given, spelt as flags."""
        unset = Options()
        names = names or tuple(option.name for option in fields(self))
        return [flag(name) for name in names if getattr(self, name) != getattr(unset, name)]

    def named_columns(self, header: Sequence[str] = ()) -> list[tuple[str, str]]:
        """Each flag of a request that names a column, with that name."""
        named = [("--limit", name) for name in self.limit]
        named += [("--cover", name) for name in self.cover]
        named += [("--copies", self.copies)] if self.copies is not None else []
        for option in PER_VALUE:
            keys = getattr(self, option)
            named += [(flag(option), column_and_value(key, header)[0]) for key in keys]
        return list(dict.fromkeys(named))

    @property
    def has_forest(self) -> bool:
        return self.no_cycles or self.spanning_tree

    def keeps_matching(self, is_knapsack: bool = False, is_bipartite: bool = False) -> bool:
        """Whether the rows form a matching, given what their file says of itself."""
        capacities, dropping = self.flags(*CAPACITIES), self.flags(*_NO_MATCHING)
        if capacities and (dropping or (is_knapsack and not self.bipartite)):
            cause = dropping[0] if dropping else "a knapsack file"
            raise InputError(f"{capacities[0]} needs a matching, and {cause} states none; drop one")
        if dropping:
            return False
        if capacities or is_bipartite or self.flags("bipartite", "perfect", "cover"):
            return True
        return not (is_knapsack or self.flags(*COUNTS))


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def column_and_value(key: str, header: Sequence[str]) -> tuple[str, str | None]:
    """Split COLUMN:VALUE. Either may hold a colon, so the longest name in the header counts."""
    names = {name.strip().casefold() for name in header}
    colons = [at for at, character in enumerate(key) if character == ":"]
    if not colons or key.strip().casefold() in names:
        return key, None
    at = max((at for at in colons if key[:at].strip().casefold() in names), default=colons[0])
    return key[:at], key[at + 1 :].strip()


def _usual(name: str, value: Any) -> Any:
    """An option's value in the one shape that its field has."""
    if name == "header" and isinstance(value, str):
        return value.split(",")
    if name in ("cover", "require", "forbid"):
        is_single = isinstance(value, str) or not isinstance(value, Iterable)
        return (value,) if is_single else tuple(value)
    if name not in ("limit", "capacity_of", *PER_VALUE):
        return value
    if not hasattr(value, "items"):
        raise InputError(f'{name} is {quoted(value)}; give a mapping, such as {{"team": 2}}')
    flat: dict[str, Any] = {}
    for key, count in value.items():
        if name in PER_VALUE and hasattr(count, "items"):
            flat |= {f"{key}:{inner}": number for inner, number in count.items()}
        else:
            flat[str(key)] = count
    return flat
