"""A run's proof as a `Result` holds it: written on demand, and safe to pickle."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any

from budgeted.errors import InputError
from budgeted.model.instance import Instance
from budgeted.runtime.stopping import limited

if TYPE_CHECKING:
    from budgeted.search.vipr.conversion import ViprText

_MOST_NODES = 20_000
"""Of a second search, for a VIPR proof. On a large graph, more would pass the size limit."""


class SavedProof:
    def __init__(self, instance: Instance | None, write: Callable[[Any], Iterable[str]]) -> None:
        self.instance, self._write = instance, write

    def as_json(self) -> Iterable[str]:
        return self._write(self.instance)

    def as_vipr(self) -> "ViprText":
        from budgeted.search.vipr.choice import vipr_text

        if (instance := self.instance) is None:
            raise InputError(
                "a VIPR proof needs the instance, whose independence function was lost when this "
                "result was pickled; write the proof in the process that solved"
            )
        return vipr_text(instance, "".join(self.as_json()), partial(_without_sweeps, instance))

    def __reduce__(self) -> tuple[Any, ...]:
        """The tree is deep and holds closures, so its text travels in its place."""
        import cloudpickle

        try:
            instance = cloudpickle.dumps(self.instance)
        except Exception:  # a user's independence function may hold anything
            instance = cloudpickle.dumps(None)
        return _restored, (instance, "".join(self.as_json()))


def _without_sweeps(instance: Instance, bound: Fraction | None) -> str | None:
    """Search again until this bound is proved, or for _MOST_NODES. None claims infeasibility."""
    from budgeted.search.method import run_certified

    enough = None if bound is None else bound / instance.objective(1)
    with limited(None) as clock:

        def watch(_profit: int, reached: int) -> None:
            if enough is not None and reached <= enough:
                clock.deadline = 0

        outcome = run_certified(
            instance.problem, Fraction(0), watch, sweeps=False, most_nodes=_MOST_NODES
        )
    if clock.interrupted:
        raise InputError("stopped before the VIPR proof was found")
    is_proved = outcome.bound is None or (enough is not None and outcome.bound <= enough)
    return "".join(outcome.proof(instance)) if is_proved and outcome.proof else None


def _restored(instance: bytes, text: str) -> SavedProof:
    import pickle

    return SavedProof(pickle.loads(instance), partial(_as_it_is, text))


def _as_it_is(text: str, _: Instance | None) -> Iterable[str]:
    return [text]
