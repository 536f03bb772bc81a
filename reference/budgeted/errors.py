"""What the package raises and warns about."""


class InputError(ValueError):
    """The input or an option is wrong. The message names the cause, the place and the remedy."""


class InputWarning(UserWarning):
    """The input is valid, but probably not what its author meant."""


def quoted(value: object, limit: int = 60) -> str:
    """Show a user's value in a message: short, and with control characters escaped."""
    if isinstance(value, int) and value.bit_length() > 4 * limit:
        return f"an integer of {value.bit_length()} bits"
    text = str(value)
    if len(text) > limit:
        text = text[:limit] + "..."
    text = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
    return f'"{text}"' if isinstance(value, str) else text
