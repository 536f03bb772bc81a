"""Reports for the terminal, for CI servers and for browsers. Users' text stays text in each.

It imports results, from `audit`, `checking` and `mutation`. Nothing that computes imports it.
"""

from budgeted import errors


def printable(text: object) -> str:
    """Keep line breaks and spell out other control characters, which XML does not allow."""
    return "\n".join(map(errors.printable, str(text).split("\n")))
