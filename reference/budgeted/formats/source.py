"""From a path or standard input to bytes, and from bytes to text."""

import codecs
import gzip
import io
import os
import sys
import warnings
import zlib
from collections.abc import Iterator
from typing import IO

from budgeted.errors import InputError, InputWarning, printable, quoted
from budgeted.formats.size_limits import MAX_BYTES, MAX_LINES, require_at_most
from budgeted.runtime.files import FilePath

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def name_of(path: FilePath) -> str:
    """How messages refer to a file."""
    return "standard input" if path == "-" else printable(os.fspath(path))


def read_bytes(path: FilePath) -> bytes:
    """The content of a file, or of standard input for "-". gzip is unpacked."""
    name = name_of(path)
    try:
        if path == "-":
            data = b"".join(_chunks(sys.stdin.buffer, name))
        else:
            with open(path, "rb") as stream:
                size = os.fstat(stream.fileno()).st_size
                require_at_most(MAX_BYTES, size, "bytes", name)
                # One read takes half the memory of joined chunks, but a pipe has no size.
                data = stream.read(size) + b"".join(_chunks(stream, name))
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; check the path") from None
    return _unpacked(data, name) if data.startswith(b"\x1f\x8b") else data


def _chunks(stream: IO[bytes] | gzip.GzipFile, name: str, unit: str = "bytes") -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(2**20):
        size += len(chunk)
        require_at_most(MAX_BYTES, size, unit, name)
        yield chunk


def _unpacked(data: bytes, name: str) -> bytes:
    try:
        # Measure before keeping anything, so that refusing an endless file takes no memory.
        chunks = _chunks(gzip.GzipFile(fileobj=io.BytesIO(data)), name, "bytes when unpacked")
        return gzip.GzipFile(fileobj=io.BytesIO(data)).read(sum(map(len, chunks)))
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{name} is a truncated or damaged gzip file; get a whole copy") from None


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if 4 * abs(even - odd) > len(data[:400]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Text without a byte-order mark, and with every line end as a line feed."""
    encoding = encoding or marked_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _decode_unmarked(data, name)
    except LookupError:
        raise InputError(
            f"{name}: {quoted(encoding)} is not an encoding; give --encoding utf-8 or cp1252"
        ) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name}, line {line}: the text is not valid {encoding or 'UTF-8'}; "
            "retype that line, or name the file's encoding with --encoding"
        ) from None
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            f"{name}, line {line} holds a zero byte, so it is not text; "
            "remove the byte, or save the file as CSV, xlsx or JSON"
        )
    return text


def _decode_unmarked(data: bytes, name: str) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        valid = data.decode("utf-8", "ignore")
        accents = len(valid) - len(valid.encode("ascii", "ignore"))
        if accents >= len(data) - len(valid.encode()):  # damaged UTF-8, not another encoding
            raise
        text = data.decode("cp1252")
    if "\0" not in text:
        message = f"{name} is not UTF-8, so it is read as Windows-1252; --encoding names another"
        warnings.warn(message, InputWarning, stacklevel=2)
    return text


def split_lines(text: str, name: str) -> list[str]:
    require_at_most(MAX_LINES, text.count("\n"), "lines", name)
    lines = text.split("\n")
    while lines and not lines[-1].strip():
        lines.pop()
    if not lines:
        raise InputError(f"{name} is empty; give a table or an instance file")
    return lines
