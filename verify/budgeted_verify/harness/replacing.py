"""Changing the solver for a while, from outside: a function, or a threshold."""

import pkgutil
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any, TypeAlias

Stage: TypeAlias = Callable[..., Any]
_PATCHED_PACKAGES = ("budgeted.", "budgeted_verify.")


@contextmanager
def replaced(stage: str, stand_in: Stage) -> Iterator[None]:
    """`stage` is a function or method under `budgeted`, such as `scheme.eptas:residual`.

    The stand-in takes the real stage, and then the stage's own arguments.
    """
    owner, name = _find(stage)
    real = getattr(owner, name)

    def changed(*arguments: Any, **options: Any) -> Any:
        return stand_in(real, *arguments, **options)

    try:
        _swap(owner, name, real, changed)
        yield
    finally:
        _swap(owner, name, changed, real)


@contextmanager
def thresholds(values: Mapping[str, object]) -> Iterator[None]:
    """Move these constants, so that a small case takes the path of a large one."""
    with ExitStack() as stack:
        for constant, value in values.items():
            owner, name = _find(constant)
            stack.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, value)
        yield


def _find(path: str) -> tuple[object, str]:
    module, _, inside = path.partition(":")
    owner, _, name = inside.rpartition(".")
    return pkgutil.resolve_name(f"budgeted.{module}:{owner}"), name


def _swap(owner: object, name: str, old: object, new: object) -> None:
    """Also in each module that imported the stage by name, even if it did so meanwhile."""
    loaded = list(sys.modules.items())
    for holder in (owner, *(module for key, module in loaded if key.startswith(_PATCHED_PACKAGES))):
        if vars(holder).get(name) is old:
            setattr(holder, name, new)
