"""Finding a table's header line, and the column that plays each role."""

import re
import warnings
from collections.abc import Collection, Sequence
from itertools import islice

from budgeted.errors import InputError, InputWarning, quoted
from budgeted.formats.options import Options
from budgeted.formats.tables.table import Table

HEAD_ROWS = 100
"""The header is looked for in this many rows."""

NAMES = {
    "u": ("u", "source", "from", "src", "node1", "vertex1"),
    "v": ("v", "target", "to", "dst", "node2", "vertex2"),
    "profit": ("profit", "profits", "value", "values"),
    "cost": ("cost", "costs"),
    "id": ("id",),
    "weight": ("weight", "weights"),
}
"""The headers that are understood without a flag. Where a table has several, the first wins."""

_UNIT = re.compile(r"(?<=.)[(\[].*[)\]]\W*$", re.DOTALL)
_NOT_A_LETTER = re.compile(r"[\W_]+")


def plain(header: str) -> str:
    """A header without letter case, spacing, punctuation or a unit in brackets."""
    return _NOT_A_LETTER.sub("", _UNIT.sub("", header.strip()[:200])).casefold()


def expected_names(options: Options) -> set[str]:
    """The plain headers by which the header line is recognised."""
    flagged = [options.u, options.v, options.profit, options.cost, options.id, *options.at_most_per]
    usual = {name for names in NAMES.values() for name in names}
    return usual | {plain(name) for name in flagged if name} - {""}


def header_row(rows: Sequence[Sequence[str]], expected: Collection[str]) -> tuple[int, int]:
    """The position of the likeliest header among `rows`, and how many expected names it has.

    It is the first row with the most such names; if no row has any, the first of the fullest.
    """
    scores = [len({plain(c) for c in row if c}.intersection(expected)) for row in rows]
    best = max(scores, default=0)
    ranks = scores if best else [sum(map(bool, row)) for row in rows]
    return (ranks.index(max(ranks)) if ranks else 0), best


def usual_column(table: Table, names: Sequence[str], flag: str | None = None) -> int | None:
    """The column with the first of these plain names that the table has."""
    headers = list(map(plain, table.header))
    for name in names:
        if headers.count(name) > 1:
            alike = [h for h in table.header if plain(h) == name]
            remedy = f", or choose with {flag}" if flag and len(set(alike)) > 1 else ""
            raise InputError(
                f"{table.name} has both {quoted(alike[0])} and {quoted(alike[1])} as columns; "
                f"rename one{remedy}"
            )
        if name in headers:
            return headers.index(name)
    return None


def named_column(table: Table, name: str, flag: str) -> int:
    """The column that a flag names, exactly or else up to case and spacing."""
    exact = [i for i, header in enumerate(table.header) if header.strip() == name.strip()]
    found = exact[0] if len(exact) == 1 else usual_column(table, [plain(name) or name])
    if found is None:
        raise InputError(
            f"{table.name} has no column {quoted(name)}; give {flag} one of {_listed(table)}"
            + _if_headless(table)
        )
    return found


def find_roles(table: Table, options: Options) -> dict[str, int]:
    """The column of each role that the table has. Flags come first, then the usual names."""
    roles: dict[str, int] = {}
    for role in ("u", "v", "profit", "cost", "id"):
        if (name := getattr(options, role)) is not None:
            roles[role] = named_column(table, name, f"--{role}")
    if "u" in roles and roles["u"] == roles.get("v"):
        raise InputError("--u and --v name the same column; give the two ends of an edge")
    for role in ("u", "v", "profit", "cost", "id"):
        if role not in roles:
            column = usual_column(table, NAMES[role], f"--{role}")
            if column is not None and column not in roles.values():
                roles[role] = column
    if "profit" not in roles or "cost" not in roles:
        _settle_weight(table, roles)
    return roles


def _settle_weight(table: Table, roles: dict[str, int]) -> None:
    """A weight is a knapsack's cost but a matching's profit: it takes the role that is left."""
    weight = usual_column(table, NAMES["weight"])
    missing = [role for role in ("profit", "cost") if role not in roles]
    if weight is None:
        raise missing_column(table, missing)
    if len(missing) == 2:
        raise InputError(
            f"{table.name}: {quoted(table.header[weight])} could be the profit or the cost; "
            "give --profit weight or --cost weight"
        )
    if weight not in roles.values():
        roles[missing[0]] = weight
        return
    unused = [i for i, name in enumerate(table.header) if plain(name) and i not in roles.values()]
    if any(re.search(r"\d", cell) for i in unused for cell in islice(table.columns[i], 1)):
        raise missing_column(table, missing)
    assumed = "cost is 0" if missing == ["cost"] else "profit is 1"
    message = f"{table.name} has no {missing[0]} column, so every {assumed}"
    warnings.warn(message, InputWarning, stacklevel=2)


def missing_column(table: Table, roles: Sequence[str], other_remedy: str = "") -> InputError:
    flags = " ".join(f"--{role} COLUMN" for role in roles)
    return InputError(
        f"{table.name} has no column for {' or '.join(roles)} (it has {_listed(table)}); "
        f"give {flags}{other_remedy or _if_headless(table)}"
    )


def _if_headless(table: Table) -> str:
    numeric = any(re.fullmatch(r"[\d.,]+", name.strip()) for name in table.header)
    return ", or --header u,v,profit,cost if the table has no header line" if numeric else ""


def _listed(table: Table) -> str:
    names = [quoted(name.strip(), 30) for name in table.header if name.strip()]
    return ", ".join(names[:12]) + (", ..." if len(names) > 12 else "") or "no names"
