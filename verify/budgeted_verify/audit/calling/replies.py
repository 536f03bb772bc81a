"""What a solver gave back: an answer in the right shape, or a fault."""

import numbers
import os
import sysconfig
import traceback
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from budgeted.errors import InputError, quoted
from budgeted.formats.documents.json_files import parse_json
from budgeted.model.exact import to_fraction
from budgeted.model.result import Result

DETAIL_CHARACTERS = 2000
_LIBRARIES = (sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"))


class Answer(NamedTuple):
    selected: list[str]
    profit: Fraction | None = None
    upper_bound: Fraction | None = None
    claims_optimal: bool = False


class Fault(NamedTuple):
    verdict: str
    message: str
    details: str = ""
    cause: str = ""
    """Tells one crash from another, and stays the same while the instance shrinks."""
    at_start: bool = False
    """It looks as if the solver never got as far as reading the instance."""


Reply: TypeAlias = Answer | Fault


def from_text(data: bytes) -> Reply:
    """Read what a program printed, or a saved answer."""
    text = data.decode("utf-8-sig", "replace")
    advice = 'print only {"selected": [ids]}, and send logs to stderr'
    if not text.strip():
        return Fault("malformed", f"the answer is empty; {advice}")
    try:
        value = parse_json(text, "the answer")
    except InputError as error:
        cause = str(error).partition("; ")[0]
        return Fault("malformed", f"{cause}; {advice}", text[:DETAIL_CHARACTERS])
    if not isinstance(value, dict):
        return Fault("malformed", f"the answer is not a JSON object; {advice}")
    return from_value(value)


def from_value(value: object) -> Reply:
    """Read ids, or a mapping with "selected" and perhaps claims, or a `budgeted.Result`."""
    if isinstance(value, Result):
        value = vars(value)
    fields = value if isinstance(value, Mapping) else {"selected": value}
    try:
        if "selected" not in fields:
            raise InputError('the answer has no "selected"; give the chosen ids under that key')
        profit, bound = (
            None if fields.get(key) is None else to_fraction(fields[key], f'"{key}"')
            for key in ("profit", "upper_bound")
        )
        return Answer(_ids(fields["selected"]), profit, bound, fields.get("status") == "optimal")
    except InputError as error:
        return Fault("malformed", str(error))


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
