"""How to read a file. Each field is a keyword of `read` and a flag of the commands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields

from budgeted.model.exact import Number
from budgeted.runtime.files import FilePath


@dataclass(frozen=True, kw_only=True)
class Options:
    budget: Number | None = None
    format: str | None = None
    encoding: str | None = None

    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    header: Sequence[str] | None = None
    matrix: bool = False
    cost_matrix: FilePath | None = None
    pick: Number | None = None

    u: str | None = None
    v: str | None = None
    profit: str | None = None
    cost: str | None = None
    id: str | None = None

    bipartite: bool = False
    capacity: Number | None = None
    capacity_of: Mapping[str, Number] = field(default_factory=dict)
    capacities: FilePath | None = None

    at_most: Number | None = None
    at_most_per: Mapping[str, Number] = field(default_factory=dict)
    no_cycles: bool = False
    knapsack: bool = False

    def flags(self, *names: str) -> list[str]:
        """Those of the named options (by default, of all) that were given, spelt as flags."""
        unset = Options()
        names = names or tuple(option.name for option in fields(self))
        given = [name for name in names if getattr(self, name) != getattr(unset, name)]
        return ["--" + name.replace("_", "-") for name in given]
