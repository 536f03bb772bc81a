"""Reading the parts of an instance document, with errors that say where the fault is."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from numbers import Integral
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.model.instance import as_text


def mapping(value: object, where: str) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{where} is {quoted(value)}; give an object with keys and values")
    return value


def record(
    value: object, where: str, required: Sequence[str], optional: Sequence[str] = ()
) -> Mapping[str, Any]:
    """An object with exactly these keys."""
    if type(value) is dict and list(value) == required:
        return value
    found = mapping(value, where)
    for key in found:
        if key not in required and key not in optional:
            known = ", ".join([*required, *optional])
            raise InputError(f"{where} has the unknown key {quoted(key)}; its keys are {known}")
    for key in required:
        if key not in found:
            raise InputError(f'{where} has no "{key}"; add it')
    return found


def items(value: object, where: str) -> Sequence[Any]:
    if type(value) is list:
        return value
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"{where} is {quoted(value)}; give a list")
    if isinstance(value, set | frozenset):  # a set's own order would depend on PYTHONHASHSEED
        return sorted(value, key=repr)
    return list(value.tolist() if hasattr(value, "tolist") else value)


def label(value: object, where: str) -> str:
    """An id, a vertex or a slot. The integer 7 means "7", since JSON keys are always text."""
    if isinstance(value, str):
        return value
    if (
        isinstance(value, int | Integral)
        and not isinstance(value, bool)
        and abs(int(value)) < 2**1000
    ):
        return str(value)
    raise InputError(f"{where} is {quoted(value)}; give text or an integer")


class Elements:
    """Finds the elements that a constraint mentions, by id or by the id's text."""

    def __init__(self, ids: Sequence[Hashable]) -> None:
        self.ids = ids

    @cached_property
    def _by_id(self) -> dict[Hashable, int]:
        return dict(zip(self.ids, range(len(self.ids)), strict=True))

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return {text: i for i, text in enumerate(as_text(self.ids))}

    def one(self, id_: object, where: str) -> int:
        try:
            found = self._by_id.get(id_)
        except TypeError:
            found = None
        if found is None and isinstance(id_, str | int):
            found = self._by_text.get(label(id_, f"{where}: an id"))
        if found is None:
            raise InputError(f"{where} names {quoted(id_)}, which is not an element's id")
        return found

    def subset(self, value: object, where: str) -> list[int]:
        listed = items(value, where)
        try:
            found = list(map(self._by_id.__getitem__, listed))
        except (KeyError, TypeError):
            found = [self.one(id_, where) for id_ in listed]
        if len(set(found)) < len(found):
            ordered = sorted(found)
            twice = next(a for a, b in pairwise(ordered) if a == b)
            raise InputError(f"{where} names {quoted(self.ids[twice])} twice; list it once")
        return found

    def table(self, value: object, where: str) -> list[Any]:
        """An object with one entry per element, as a list in the elements' order."""
        entries = mapping(value, where)
        if list(entries) == list(self.ids):
            return list(entries.values())
        found = dict(zip(self.subset(list(entries), where), entries.values(), strict=True))
        for i, id_ in enumerate(self.ids):
            if i not in found:
                raise InputError(f"{where} has no entry for element {quoted(id_)}; add one")
        return [found[i] for i in range(len(self.ids))]
