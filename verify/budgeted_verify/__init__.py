"""Checks of the paper, of certificates, and of other people's solvers.

The names listed here, `checker` and `generators.strategies` are the public interface. The names
load on first use, because pytest imports this package whenever it starts.
"""

TYPE_CHECKING = False  # as in `typing`, whose import would come before Ctrl-C is handled
if TYPE_CHECKING:
    from budgeted_verify.auditing import AuditReport, assert_solves, audit_solver, judge_answer
    from budgeted_verify.domain import Domain

__all__ = ["AuditReport", "Domain", "assert_solves", "audit_solver", "judge_answer"]

_HOMES = {
    "AuditReport": "auditing",
    "Domain": "domain",
    "assert_solves": "auditing",
    "audit_solver": "auditing",
    "judge_answer": "auditing",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import importlib

    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
