"""What a solver gave back: an answer in the right shape, or a fault."""

import numbers
import os
import sysconfig
import traceback
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from budgeted.errors import InputError, quoted
from budgeted.model.exact import to_count, to_fraction
from budgeted.model.result import Result
from budgeted_verify.audit.calling.conventions import SKIP_CODE

DETAIL_CHARACTERS = 2000
_LIBRARIES = (sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"))


class SolverAnswer(NamedTuple):
    selected: list[str] | None
    """None if it gives only a `profit`, or has no solution to give."""
    profit: Fraction | None = None
    upper_bound: Fraction | None = None
    claims_optimal: bool = False
    lower_bound: Fraction | None = None
    claims_infeasible: bool = False
    copies: Mapping[str, int] | None = None


class Fault(NamedTuple):
    """There is no answer to judge. A skipped case is the one such reply that is no failure."""

    verdict: str
    message: str
    details: str = ""
    cause: str = ""
    """Tells one crash from another, and stays the same while the instance shrinks."""
    at_start: bool = False
    """It looks as if the solver never got as far as reading the instance."""
    fits: Sequence[str] = ()
    """The other forms of answer in which a malformed one could be read."""


Reply: TypeAlias = SolverAnswer | Fault
NO_SOLUTION = SolverAnswer(None, claims_infeasible=True)


def from_value(value: object) -> Reply:
    """Read ids, a number, a mapping with "selected" and perhaps claims, or a `budgeted.Result`."""
    if isinstance(value, Result):
        value = vars(value)
    try:
        if is_number(value):
            is_whole = isinstance(value, float) and value.is_integer()  # then mean every digit
            exact = Fraction(value) if isinstance(value, float) and is_whole else value
            return SolverAnswer(None, to_fraction(exact, "the value"))
        return _from_fields(value if isinstance(value, Mapping) else {"selected": value})
    except InputError as error:
        return Fault("malformed", str(error))


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)


def _from_fields(fields: Mapping[str, Any]) -> Reply:
    if fields.get("skip") and "selected" not in fields:
        return skipped(str(fields["skip"]))
    status = fields.get("status")
    if status == "infeasible" and not _ids(_or_empty(fields.get("selected"))):
        return NO_SOLUTION
    if "selected" not in fields:
        raise InputError('the answer has no "selected"; give the chosen ids under that key')
    profit, upper, lower = (
        None if fields.get(key) is None else to_fraction(fields[key], f'"{key}"')
        for key in ("profit", "upper_bound", "lower_bound")
    )
    if fields["selected"] is None:
        return SolverAnswer(None, None, upper, lower_bound=lower)
    copies = fields.get("copies")
    counts = None
    if isinstance(copies, Mapping):
        counts = {
            str(id_): to_count(n, f"the copies of {quoted(id_)}") for id_, n in copies.items()
        }
    ids = _ids(fields["selected"])
    return SolverAnswer(ids, profit, upper, status == "optimal", lower, copies=counts)


def _or_empty(selected: object) -> object:
    return () if selected is None else selected


def _ids(selected: object) -> list[str]:
    if isinstance(selected, str | bytes | Mapping) or not isinstance(selected, Iterable):
        raise InputError(f'"selected" is {quoted(selected)}; give a list of ids')
    listed = list(selected)
    for id_ in listed:
        if isinstance(id_, bool) or not isinstance(id_, str | numbers.Integral):
            raise InputError(f'"selected" holds {quoted(id_)}; give ids, as text')
    ids = list(map(str, listed))
    return sorted(ids) if isinstance(selected, set | frozenset) else ids


def from_exception(error: BaseException) -> Fault:
    """A Python solver's crash. Its cause is the error's type and the solver's last own line."""
    if isinstance(error, SystemExit) and error.code == SKIP_CODE:
        return skipped("")
    frames = traceback.extract_tb(error.__traceback__)[1:]
    own = [frame for frame in frames if not frame.filename.startswith(_LIBRARIES)] or frames
    place = f" at {os.path.basename(own[-1].filename)}:{own[-1].lineno}" if own else ""
    summary = traceback.format_exception_only(error)
    details = "".join([*traceback.format_list(frames), *summary])[-DETAIL_CHARACTERS:]
    message = f"it raised {summary[0].splitlines()[0][:200]}"
    cause = type(error).__name__ + place
    return Fault("crash", message, details, cause, isinstance(error, ImportError))


def timed_out(seconds: float) -> Fault:
    return Fault("timeout", f"it gave no answer within {seconds:g} s")


def skipped(reason: str) -> Fault:
    return Fault("skipped", reason[:200] or f"exit code {SKIP_CODE}")


def advice(fits: Sequence[str]) -> str:
    """The end of the message about a malformed answer."""
    return f"; --answer {' or --answer '.join(fits)} would fit it" if fits else ""
