"""Finding a table's header line, and the column that plays each role."""

import re
import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from budgeted.errors import InputError, InputWarning, nearest, quoted
from budgeted.formats.options import Options
from budgeted.formats.tables.cells import plain_numbers
from budgeted.formats.tables.numerals import is_number
from budgeted.formats.tables.suggestion import suggested_flags
from budgeted.formats.tables.table import Table

HEAD_ROWS = 100
"""The header is looked for in this many rows."""

ROLES = ("u", "v", "profit", "cost", "id")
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
    flagged = [getattr(options, role) for role in ROLES] + [
        name for _, name in options.named_columns()
    ]
    usual = {name for names in NAMES.values() for name in names}
    return usual | {plain(name) for name in flagged if name} - {""}


def header_row(rows: Sequence[Sequence[str]], expected: Collection[str]) -> tuple[int, int]:
    """The position of the likeliest header among `rows`, and how many expected names it has.

    It is the first row with the most such names; if no row has any, the first with most words.
    """
    scores = [len({plain(c) for c in row if c}.intersection(expected)) for row in rows]
    best = max(scores, default=0)
    ranks = scores if best else [sum(map(_is_word, row)) for row in rows]
    return (ranks.index(max(ranks)) if ranks else 0), best


def _is_word(cell: str) -> bool:
    return bool(cell.strip(" 0123456789.,-"))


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
            f"{table.name} has no column {quoted(name)}{nearest(name, table.header)}; "
            f"give {flag} one of {_listed(table)}{_if_headless(table)}"
        )
    return found


@dataclass
class Roles:
    """The columns that have a role, and all that stands in the way of reading the table."""

    columns: dict[str, int] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    others: set[int] = field(default_factory=set)
    """The columns that other flags name."""


def find_roles(table: Table, options: Options, pairs: bool = False) -> dict[str, int]:
    """The column of each role that the table has; with `pairs`, it must have u and v.

    If there is a cost, there is a budget too. One error names every fault that can be seen.
    """
    roles = guess_roles(table, options)
    if pairs:
        roles.missing[:0] = [r for r in "uv" if r not in roles.columns and not getattr(options, r)]
    has_cost = "cost" in roles.columns or "cost" in roles.missing
    lacks_budget = has_cost and options.budget is None and table.budget is None
    if roles.missing or roles.faults or lacks_budget:
        faults = ". Also, ".join(_faults(table, options, roles, lacks_budget))
        raise InputError(faults + _suggestion(table, options, roles))
    for assumption in roles.assumptions:
        warnings.warn(assumption, InputWarning, stacklevel=2)
    return roles.columns


def guess_roles(table: Table, options: Options) -> Roles:
    """Flags come first, then what the format says, then the usual names. Nothing is raised."""
    roles = Roles()
    flagged = {role: name for role in ROLES if (name := getattr(options, role)) is not None}
    for role, name in flagged.items():
        with _noting(roles):
            roles.columns[role] = named_column(table, name, f"--{role}")
    for flag, name in options.named_columns(table.header):
        with _noting(roles):
            roles.others.add(named_column(table, name, flag))
    if "u" in roles.columns and roles.columns["u"] == roles.columns.get("v"):
        roles.faults.append("--u and --v name the same column; give the two ends of an edge")
    is_free = options.no_budget
    has_budget = not is_free and (options.budget is not None or table.budget is not None)
    found: dict[str, int | None] = {}
    for role in (*ROLES, "weight"):
        if role == "weight" and {"profit", "cost"} <= {*roles.columns, *flagged}:
            break
        if role not in flagged:
            with _noting(roles):
                column = table.roles.get(role)
                own = f"--{role}" if role in ROLES else None
                found[role] = usual_column(table, NAMES[role], own) if column is None else column
        # Without a budget, a column named by --limit is not the cost as well.
        is_limited = role in ("cost", "weight") and not has_budget
        taken = {*roles.columns.values(), *(roles.others if is_limited else ())}
        if (column := found.get(role)) is not None and column not in taken:
            roles.columns[role] = column
    unsettled = [r for r in ("profit", "cost") if r in found and r not in roles.columns]
    if has_budget:
        _settle_with_budget(table, roles, unsettled, found.get("weight"))
    else:
        _settle_without_budget(table, options, roles, unsettled)
    if is_free:
        roles.columns.pop("cost", None)
    return roles


@contextmanager
def _noting(roles: Roles) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        roles.faults.append(str(error))


def _settle_with_budget(
    table: Table, roles: Roles, unsettled: Sequence[str], weight: int | None
) -> None:
    """A weight is a knapsack's cost but a matching's profit: it takes the role that is left."""
    is_spare = roles.columns.pop("weight", None) is not None
    if not unsettled:
        return
    if weight is not None and len(unsettled) == 2:
        roles.faults.append(
            f"{table.name}: {quoted(table.header[weight])} could be the profit or the cost; "
            "give --profit weight or --cost weight"
        )
    elif weight is not None and is_spare:
        roles.columns[unsettled[0]] = weight
    elif weight is None or _spare_numbers(table, roles):
        roles.missing += unsettled
    else:
        assumed = "cost is 0" if unsettled == ["cost"] else "profit is 1"
        roles.assumptions.append(f"{table.name} has no {unsettled[0]} column, so every {assumed}")


def _settle_without_budget(
    table: Table, options: Options, roles: Roles, unsettled: Sequence[str]
) -> None:
    """No cost is needed now, so a lone weight is the objective, as is a lone cost to minimise."""
    columns = roles.columns
    weight = columns.pop("weight", None)
    if "profit" not in unsettled:
        if weight is not None and unsettled:
            columns["cost"] = weight
    elif options.minimize and "cost" in columns and options.cost is None:
        columns["profit"] = columns.pop("cost")
    elif weight is not None:
        columns["profit"] = weight
    elif (
        {"u", "v"} <= columns.keys() and "cost" not in columns and not _spare_numbers(table, roles)
    ):
        roles.assumptions.append(f"{table.name} has no profit column, so every profit is 1")
    else:
        roles.missing.append("profit")


def _spare_numbers(table: Table, roles: Roles) -> bool:
    """Whether a named column without a role starts with a number."""
    taken = {*roles.columns.values(), *roles.others}
    unused = [i for i, name in enumerate(table.header) if plain(name) and i not in taken]
    return any(re.search(r"\d", cell) for i in unused for cell in table.columns[i][:1])


def _faults(table: Table, options: Options, roles: Roles, lacks_budget: bool) -> Iterator[str]:
    yield from roles.faults
    if roles.missing == ["cost"] and table.roles:
        remedy = ", or give --cost-matrix FILE" if table.is_bipartite else ""
        yield f"{table.name} has no costs; drop --budget{remedy}"
    elif roles.missing:
        remedy = _if_headless(table)
        if not remedy and not {"u", "v"}.isdisjoint(roles.missing):
            remedy = ", or --knapsack if the rows are not pairs"
        yield str(_missing_column(table, roles.missing, remedy))
    if lacks_budget:
        yield f"{table.name} states no budget; give one with --budget, or give --no-budget"
    numeric = [roles.columns[role] for role in ("profit", "cost") if role in roles.columns]
    try:
        with warnings.catch_warnings(action="ignore"):
            plain_numbers(table, numeric, options.decimal)
    except InputError as error:
        yield str(error)


def _suggestion(table: Table, options: Options, roles: Roles) -> str:
    if not roles.missing or roles.faults or _has_numbers_for_names(table):
        return ""
    names = list(map(plain, table.header))
    flags = suggested_flags(table, names, options, roles.columns, roles.missing)
    return flags and f". Going by the cells, try adding {flags}"


def _missing_column(table: Table, roles: Sequence[str], remedy: str = "") -> InputError:
    flags = " ".join(f"--{role} COLUMN" for role in roles)
    return InputError(
        f"{table.name} has no column for {' or '.join(roles)} (it has {_listed(table)}); "
        f"give {flags}{remedy}"
    )


def _has_numbers_for_names(table: Table) -> bool:
    return any(re.fullmatch(r"[\d.,]+", name.strip()) for name in table.header)


def _if_headless(table: Table) -> str:
    """The remedies if the first row holds numbers, or all cells but the labels do."""
    remedy = ""
    if _has_numbers_for_names(table):
        remedy = ", or --header u,v,profit,cost if the table has no header line"
    body = [cell for column in table.columns[1:] for cell in column[:5] if cell.strip()]
    is_grid = len(table.header) > 2 and bool(body) and all(map(is_number, body))
    if is_grid and (remedy or not table.header[0].strip()):
        remedy += ", or --matrix if it is a matrix"
    return remedy


def _listed(table: Table) -> str:
    names = [quoted(name.strip(), 30) for name in table.header if name.strip()]
    return ", ".join(names[:12]) + (", ..." if len(names) > 12 else "") or "no names"
