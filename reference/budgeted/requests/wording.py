"""Small pieces of sentences about a request."""

from collections.abc import Sequence

from budgeted.errors import quoted
from budgeted.requests.request import Request

_MOST_LISTED = 4


def counted(number: int, thing: str = "row") -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def joined(phrases: Sequence[str]) -> str:
    return f"{', '.join(phrases[:-1])} and {phrases[-1]}" if phrases[1:] else "".join(phrases)


def listed(labels: Sequence[object]) -> str:
    """Such as `"a", "b", "c" and 7 more`."""
    shown = labels if len(labels) <= _MOST_LISTED else labels[: _MOST_LISTED - 1]
    rest = [f"{len(labels) - len(shown):,} more"] if len(shown) < len(labels) else []
    return joined([*(quoted(label, 30) for label in shown), *rest])


def named_rows(request: Request, rows: Sequence[int]) -> str:
    return f"row{'s' * (len(rows) > 1)} {listed([request.rows.ids[row] for row in rows])}"
