"""The columns of Python objects: lists, arrays, data frames and a graph's edge attributes."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import chain
from typing import Any

from budgeted.errors import InputError, nearest, quoted
from budgeted.formats.documents.fields import items
from budgeted.formats.tables.quotas import Columns


class EdgeAttributes:
    """A graph's edges as a table. An attribute that an edge lacks is None."""

    def __init__(self, edges: Sequence[Any], attributes: Sequence[Mapping[Any, Any]]) -> None:
        self.edges, self.attributes = edges, attributes
        self.columns = list(dict.fromkeys(chain.from_iterable(attributes)))

    def __getitem__(self, name: str) -> list[Any]:
        if self.edges and name not in self.columns:
            raise KeyError(name)
        return [attributes.get(name) for attributes in self.attributes]

    def required(self, name: str) -> list[Any]:
        for edge, attributes in zip(self.edges, self.attributes, strict=True):
            if name not in attributes:
                raise InputError(
                    f"edge {quoted(edge)} has no attribute {quoted(name)}"
                    f"{nearest(name, attributes)}; add it, or name another with profit= or cost="
                )
        return self[name]


def header_of(data: Any) -> list[Any]:
    """The names of the columns of a dict, a data frame, an Arrow table or a structured array."""
    if isinstance(data, Mapping):
        return list(data)
    fields = getattr(getattr(data, "dtype", None), "names", None)
    return list(fields or getattr(data, "column_names", None) or getattr(data, "columns", ()))


def groupable(data: Any, size: int, place: Callable[[int], str]) -> Columns:
    """The columns for the options on groups, in which a value is named by its text."""
    names = header_of(data)
    header = list(map(str, names))

    def find(name: str, flag: str) -> int:
        if name not in header:
            raise InputError(f"{flag}: there is no column {quoted(name)}{nearest(name, header)}")
        return header.index(name)

    def labels(column: int, is_full: bool) -> list[str]:
        values = column_of(data, data[names[column]], header[column], size)
        texts = [str(value).strip() if _is_label(value) else "" for value in values]
        if is_full and not all(texts):
            row = texts.index("")
            raise InputError(f"{place(row)}: {header[column]} is {quoted(values[row])}; fill it in")
        return texts

    return Columns(header, find, labels)


def column_of(data: Any, column: Any, role: str, size: int | None = None) -> Sequence[Any]:
    if isinstance(column, str):
        try:
            column = data[column]
        except Exception:  # each library has its own error for this
            raise InputError(
                f"there is no column {quoted(column)}{nearest(column, header_of(data))}; "
                f"name another for {role}"
            ) from None
    if getattr(column, "ndim", 1) != 1:
        raise InputError(f"{role} is not one column; give one value for each element")
    if str(getattr(column, "dtype", "")).lower() in ("float16", "float32"):
        column = list(column.to_numpy() if hasattr(column, "to_numpy") else column)  # keep 0.1
    values = items(column, role)
    if size is not None and len(values) != size:
        raise InputError(f"{role} has {len(values)} values and profit has {size}; give one each")
    return values


def labels_of(data: Any, column: Any, role: str, size: int) -> list[Hashable]:
    """A column of ids or vertices. Each NaN would otherwise be a vertex of its own."""
    labels = list(column_of(data, column, role, size))
    if set(map(type, labels)) <= {int, str}:
        return labels
    for row, label in enumerate(labels):
        if not _is_label(label):
            raise InputError(f"row {row}: {role} is {quoted(label)}; give a name or a number")
    return labels


def _is_label(value: Any) -> bool:
    try:
        return value is not None and value in {value} and bool(value == value)
    except TypeError:  # a list, or pandas.NA
        return False
