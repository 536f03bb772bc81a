"""What the package raises and warns about."""

from collections.abc import Iterable
from itertools import islice

_MOST_COMPARED = 20_000
"""Comparing a name with this many others takes about a tenth of a second."""


class InputError(ValueError):
    """The input or an option is wrong. The message names the cause, the place and the remedy."""


class InputWarning(UserWarning):
    """The input is valid, but probably not what its author meant."""


def quoted(value: object, limit: int = 60) -> str:
    """Show a user's value in a message: short, and with control characters escaped."""
    if value is None:
        return "missing"
    if isinstance(value, int) and value.bit_length() > 4 * limit:
        return f"an integer of {value.bit_length()} bits"
    try:
        text = str(value)
    except (ValueError, RecursionError):  # it holds an integer or a nesting that Python refuses
        return f"a {type(value).__name__} too large to show"
    if len(text) > limit:
        text = text[:limit] + "..."
    return f'"{printable(text)}"' if isinstance(value, str) else printable(text)


def printable(text: str) -> str:
    """Escape control characters, so that a user's text cannot act on a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def nearest(name: object, candidates: Iterable[object]) -> str:
    """Words such as ` (did you mean "hours"?)`, or nothing if no candidate is close to `name`."""
    from difflib import get_close_matches

    wanted = str(name).strip().casefold()[:100]
    known = {str(candidate).strip().casefold()[:100]: candidate for candidate in candidates}
    compared: Iterable[str] = known
    if len(known) > _MOST_COMPARED:  # a slip leaves the start or the end as it was
        half = len(wanted) // 2
        alike = (
            key for key in known if key.startswith(wanted[:half]) or key.endswith(wanted[half:])
        )
        compared = islice(alike, _MOST_COMPARED)
    close = [wanted] if wanted in known else get_close_matches(wanted, compared, 1, 0.5)
    return f" (did you mean {quoted(str(known[close[0]]).strip())}?)" if close else ""
