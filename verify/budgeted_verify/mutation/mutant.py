"""A deliberately wrong stage of the solver."""

from contextlib import AbstractContextManager
from dataclasses import dataclass

from budgeted_verify.harness.replacing import Stage, replaced


@dataclass(frozen=True)
class Mutant:
    id: str
    fault: str
    stage: str
    """A function or method under `budgeted`, such as `scheme.eptas:residual`."""
    broken: Stage
    """Takes the real stage, and then the stage's own arguments."""
    suspects: str
    """The claims to try first, with spaces between. This saves time, and decides nothing."""

    def applied(self) -> AbstractContextManager[None]:
        return replaced(self.stage, self.broken)
