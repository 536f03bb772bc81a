"""A run's proof as a `Result` holds it: written on demand, and safe to pickle."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from budgeted.errors import InputError
from budgeted.model.instance import Instance


class SavedProof:
    def __init__(self, instance: Instance | None, write: Callable[[Any], Iterable[str]]) -> None:
        self.instance, self._write = instance, write

    def as_json(self) -> Iterable[str]:
        return self._write(self.instance)

    def as_vipr(self) -> Iterable[str]:
        raise InputError("VIPR proofs cannot be written; give a name that ends in .json")

    def __reduce__(self) -> tuple[Any, ...]:
        """The tree is deep and holds closures, so its text travels in its place."""
        import cloudpickle

        try:
            instance = cloudpickle.dumps(self.instance)
        except Exception:  # a user's independence function may hold anything
            instance = cloudpickle.dumps(None)
        return _restored, (instance, "".join(self.as_json()))


def _restored(instance: bytes, text: str) -> SavedProof:
    import pickle

    return SavedProof(pickle.loads(instance), partial(_as_it_is, text))


def _as_it_is(text: str, _: Instance | None) -> Iterable[str]:
    return [text]
