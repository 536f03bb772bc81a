"""What the package raises and warns about."""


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
