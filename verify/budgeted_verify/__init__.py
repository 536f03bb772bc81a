"""Checks of the paper, of certificates, and of other people's solvers.

The names listed here, `checker` and `generators.strategies` are the public interface. The names
load on first use, because pytest imports this package whenever it starts.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from budgeted_verify.audit.answers import assert_solves, judge_answer
    from budgeted_verify.audit.engine import audit_solver
    from budgeted_verify.audit.findings import AuditReport
    from budgeted_verify.domain import Domain

__all__ = ["AuditReport", "Domain", "assert_solves", "audit_solver", "judge_answer"]

_HOMES = {
    "AuditReport": "audit.findings",
    "Domain": "domain",
    "assert_solves": "audit.answers",
    "audit_solver": "audit.engine",
    "judge_answer": "audit.answers",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
