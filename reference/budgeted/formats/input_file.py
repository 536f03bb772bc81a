"""A file as a reader gets it, and how sure a reader is that the file is its own."""

import re
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

from budgeted.errors import InputError, quoted
from budgeted.formats.options import Options
from budgeted.formats.size_limits import MAX_LINES, require_at_most
from budgeted.formats.source import decode, marked_encoding, name_of, read_bytes, split_lines
from budgeted.model.exact import to_count
from budgeted.runtime.files import FilePath

_HEAD_BYTES = 2**16
"""Enough to get past the comments with which a file starts."""


class Likeness(IntEnum):
    NONE = 0
    SOME = 1
    """The file's name, or its start, fits. If no other format fits, this reader names the fault."""
    SURE = 2


@dataclass
class InputFile:
    name: str
    data: bytes = field(repr=False)
    """Emptied once `text` is asked for, so that a large file is held once."""
    options: Options

    def __post_init__(self) -> None:
        encoding = marked_encoding(self.data)
        head = self.data[:_HEAD_BYTES].decode(encoding or "latin-1", "replace")
        self.head = head.lstrip("\ufeff").replace("\r", "\n") + "\n"
        self.size = len(self.data)
        self.marked = encoding is not None
        self.ending = self.name.lower().removesuffix(".gz").rpartition(".")[2]
        self.holds_problems = False

    @classmethod
    def at(cls, path: FilePath, options: Options) -> "InputFile":
        return cls(name_of(path), read_bytes(path), options)

    @cached_property
    def text(self) -> str:
        data, self.data = self.data, b""
        return decode(data, self.name, self.options.encoding)

    def lines(self) -> list[str]:
        """The lines up to the last that is not blank."""
        self.require_few_lines()
        return split_lines(self.text, self.name)

    def require_few_lines(self) -> None:
        """Counting before decoding refuses an endless file in half the memory."""
        count = self.data.count(b"\n") if self.data else self.text.count("\n")
        require_at_most(MAX_LINES, count, "lines", self.name)

    def likeness(self, start: str, ending: str | None = None) -> Likeness:
        """Sure if the file starts with this pattern; somewhat if its name has this ending."""
        if re.match(start, self.head):
            return Likeness.SURE
        return Likeness.SOME if self.ending == ending and self.head.strip() else Likeness.NONE

    def picked(self, problems: int) -> int:
        """The position of the problem that --pick chooses among so many."""
        self.holds_problems = True
        if self.options.pick is None:
            if problems == 1:
                return 0
            raise InputError(
                f"{self.name} holds {problems} problems; choose one with --pick N, "
                f"from 1 to {problems}"
            )
        pick = to_count(self.options.pick, "--pick")
        if not 1 <= pick <= problems:
            raise InputError(
                f"{self.name} has no problem {quoted(pick)}; give --pick N, from 1 to {problems}"
            )
        return pick - 1
