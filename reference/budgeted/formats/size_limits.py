"""Limits on input, far above real use, so that a runaway file is refused and not attempted."""

from budgeted.errors import InputError

MAX_BYTES = 512 * 2**20
"""The size of a file, after unpacking."""
MAX_LINES = 10_000_000
"""The lines of a table, or of another file that has one element a line."""
MAX_VALUES = 60_000_000
"""The cells of a table, or the values of a JSON, GraphML or GML file."""
MAX_COLUMNS = 16_384
MAX_SHEET_ROWS = 2**20
"""Excel's own limit, as that on columns is."""
MAX_DEPTH = 100
"""The levels of nesting in JSON, XML and GML."""
MAX_BASES = 20_000
MAX_BASES_WORK = 5_000_000
"""The number of bases times the square of their size. Checking the exchange axiom takes that."""
_CHUNK = 2**20


def require_at_most(limit: int, count: int, what: str, name: str) -> None:
    if count > limit:
        raise InputError(f"{name} has more than {limit:,} {what}, the limit; give a smaller file")


def count_words(content: bytes | str) -> int:
    """The runs of characters between white space and square brackets, in little memory."""
    kinds = bytes(32 if byte <= 32 or byte in b"[]" else 120 for byte in range(256))
    words = 0
    for start in range(0, len(content), _CHUNK):
        chunk = content[max(start - 1, 0) : start + _CHUNK]
        data = chunk.encode(errors="replace") if isinstance(chunk, str) else chunk
        words += (b" " * (not start) + data.replace(b"\0", b"")).translate(kinds).count(b" x")
    return words
