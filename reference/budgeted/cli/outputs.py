"""Printing an answer and saving its files, so that one failure loses nothing else."""

import io
import re
import sys
from collections.abc import Callable, Iterable
from typing import TypeVar

from budgeted.errors import InputError, printable
from budgeted.runtime.files import write_atomically

T = TypeVar("T")
_CONTROL = re.compile(r"\r(?!\n)|[^\t\n\r -~]")


class Outputs:
    """Tries each output, and keeps the failures for the end."""

    def __init__(self) -> None:
        self.failures: list[InputError | OSError] = []

    def attempt(self, write: Callable[[], T]) -> T | None:
        try:
            return write()
        except (InputError, OSError) as error:
            self.failures.append(error)
        except MemoryError:
            self.failures.append(InputError("out of memory while writing; allow more memory"))
        return None

    def report(self) -> None:
        """Raise the failures. That of a file counts for more than that of standard output."""
        if files := [str(error) for error in self.failures if isinstance(error, InputError)]:
            others = [e for e in self.failures if not isinstance(e, InputError | BrokenPipeError)]
            raise InputError("\nerror: ".join([*files, *map(str, others)]))
        if self.failures:
            raise self.failures[0]


def save(path: str, pieces: Iterable[str]) -> None:
    """Write a file. For "-" standard output gets the same bytes, unless it is a terminal."""
    if path != "-":
        write_atomically(path, pieces)
        return
    if sys.stdout.isatty():
        pieces = (_CONTROL.sub(_escaped, piece.removeprefix("\ufeff")) for piece in pieces)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    sys.stdout.writelines(pieces)
    sys.stdout.flush()


def _escaped(match: re.Match[str]) -> str:
    return printable(match[0])
