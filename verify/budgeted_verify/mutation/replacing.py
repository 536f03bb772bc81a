"""Replacing one stage of the solver for a while, from outside."""

import pkgutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias

Stage: TypeAlias = Callable[..., Any]
_PATCHED_PACKAGES = ("budgeted.", "budgeted_verify.")


@dataclass(frozen=True)
class Mutant:
    id: str
    fault: str
    stage: str
    """A function or method under `budgeted`, such as `scheme.eptas:slack`."""
    broken: Stage
    """Takes the real stage, and then the stage's own arguments."""
    suspects: str
    """The claims to try first, with spaces between. This saves time, and decides nothing."""

    @contextmanager
    def applied(self) -> Iterator[None]:
        module, _, path = self.stage.partition(":")
        owner_name, _, name = path.rpartition(".")
        owner = pkgutil.resolve_name(f"budgeted.{module}:{owner_name}")
        real = getattr(owner, name)

        def broken(*arguments: Any, **options: Any) -> Any:
            return self.broken(real, *arguments, **options)

        try:
            _swap(owner, name, real, broken)
            yield
        finally:
            _swap(owner, name, broken, real)


def _swap(owner: object, name: str, old: object, new: object) -> None:
    """Also in each module that imported the stage by name, even if it did so meanwhile."""
    modules = [module for key, module in sys.modules.items() if key.startswith(_PATCHED_PACKAGES)]
    for holder in (owner, *modules):
        if vars(holder).get(name) is old:
            setattr(holder, name, new)
