"""The flags on counts and groups, as quotas on rows."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from budgeted.errors import InputError, nearest, printable, quoted
from budgeted.formats.options import PER_VALUE, Options, column_and_value, flag
from budgeted.formats.tables.numbering import numbered
from budgeted.model.exact import to_count
from budgeted.requests.request import Quota, Quotas


class Columns(NamedTuple):
    """The columns that flags can name, of a table or of a Python object."""

    header: Sequence[str]
    find: Callable[[str, str], int]
    """The position of the column with a name, which a flag gave."""
    labels: Callable[[int, bool], list[str]]
    """A column as text. If the second argument is true, no cell may be empty."""


class _Bound(NamedTuple):
    number: int
    said: str
    """The flag as it was given."""


_Bounds: TypeAlias = dict[str, _Bound]
"""By "at_most", "at_least" or "exactly"."""


def quotas_of(options: Options, columns: Columns, size: int) -> list[Quotas]:
    """Those of each column that a flag names, and last that of all `size` rows."""
    by_column: dict[int, dict[str | None, _Bounds]] = {}
    for option in PER_VALUE:
        for key, given in getattr(options, option).items():
            name, value = column_and_value(key, columns.header)
            count = to_count(given, f"{flag(option)} {quoted(key)}")
            bound = _Bound(count, f"{flag(option)} {printable(key)}={count}")
            stated = by_column.setdefault(columns.find(name, flag(option)), {})
            earlier = stated.setdefault(value, {}).setdefault(option.removesuffix("_per"), bound)
            if earlier.number != count:
                raise _contradiction(earlier, bound)
    counts = [_per_value(columns, column, stated) for column, stated in by_column.items()]
    total: _Bounds = {}
    for option in ("at_most", "at_least", "exactly"):
        if (given := getattr(options, option)) is not None:
            count = to_count(given, flag(option))
            total[option] = _Bound(count, f"{flag(option)} {count}")
    return [*counts, Quotas(None, [Quota(range(size), *_range(total))])] if total else counts


def _per_value(columns: Columns, column: int, stated: Mapping[str | None, _Bounds]) -> Quotas:
    name = printable(columns.header[column].strip())
    groups, values = numbered(columns.labels(column, None in stated))
    for value in sorted(stated.keys() - {None, *values}, key=str):
        said = next(iter(stated[value].values())).said
        listed = ", ".join(quoted(known, 30) for known in values[:8]) + ", ..." * (len(values) > 8)
        raise InputError(
            f"{said}: no row has {name} {quoted(value)}{nearest(value, values)}; "
            f"give one of {listed}"
        )
    rows: list[list[int]] = [[] for _ in values]
    for row, group in enumerate(groups):
        rows[group].append(row)
    general = stated.get(None, {})
    usual = _range(general)
    quotas = [
        Quota(members, *(_own_range(stated[value], general) if value in stated else usual), value)
        for value, members in zip(values, rows, strict=True)
        if general or value in stated
    ]
    return Quotas(name, quotas)


def _range(bounds: _Bounds) -> tuple[int, int | None]:
    """The least and the most that flags on the same rows allow."""
    least = max((bounds[kind] for kind in bounds if kind != "at_most"), default=None)
    most = min((bounds[kind] for kind in bounds if kind != "at_least"), default=None)
    if least and most and least.number > most.number:
        raise _contradiction(least, most)
    return least.number if least else 0, most.number if most else None


def _own_range(own: _Bounds, general: _Bounds) -> tuple[int, int | None]:
    """A value's flags win. Its column's bound on the other side stays, if the two agree."""
    least, most = _range(own)
    if "exactly" not in general:
        usual_least, usual_most = _range(general)
        if own.keys() == {"at_least"} and (usual_most is None or least <= usual_most):
            most = usual_most
        elif own.keys() == {"at_most"} and usual_least <= own["at_most"].number:
            least = usual_least
    return least, most


def _contradiction(first: _Bound, second: _Bound) -> InputError:
    return InputError(f"{first.said} and {second.said} contradict each other; change one")
