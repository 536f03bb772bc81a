"""Reads a VIPR file, in a subset of the format that viprchk cannot read in any other way.

viprchk takes a word's first letter for a sense, reads 010 as octal in one place and not in others,
skips what follows a derived row on its line, lets a repeated index overwrite, and does not check
every index. So words are split at ASCII spaces only, as in C++, and each must have one plain form.
"""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import IO

from budgeted_verify.checker import Invalid, Malformed

_INDEX = rb"(?:0|[1-9]\d{0,8})"
_NUMBER = rb"(?:0|-?[1-9]\d*+(?:/[1-9]\d*+)?)"
_VECTOR = rb"%b(?: %b %b)*+" % (_INDEX, _INDEX, _NUMBER)
_DERIVED = re.compile(
    rb"[!-$&-~][!-~]*+ [LGE] (?P<limit>%b) (?P<row>OBJ|%b) " % (_NUMBER, _VECTOR)
    + rb"\{ (?:(?P<word>asm|sol)|(?:lin|rnd) (?P<sum>%b)|uns (?P<joined>%b(?: %b){3})) \} "
    % (_VECTOR, _INDEX, _INDEX)
    + rb"(?:-1|%b)" % _INDEX
)


def shown(word: bytes) -> str:
    return ascii(word[:60].decode("latin-1"))


def exact_number(word: bytes) -> Fraction:
    if re.fullmatch(_NUMBER, word):
        numerator, _, denominator = word.partition(b"/")
        pair = int(numerator), int(denominator or 1)
        if math.gcd(*pair) == 1:
            return Fraction(*pair)
    raise Malformed(f"expected an integer or a fraction in lowest terms, found {shown(word)}")


class Words:
    """The file's words in order. `line` is the number of the last line that was read."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._lines: Iterator[tuple[int, bytes]] = enumerate(stream, 1)
        self._ready: list[bytes] = []
        self._taken = self.line = 0
        while self._read_line() and self._ready[:1] in ([], [b"%"]):
            pass

    def _read_line(self) -> bool:
        self.line, text = next(self._lines, (self.line, b""))
        self._ready, self._taken = text.split(), 0
        return bool(text)

    def take(self, count: int) -> list[bytes]:
        words: list[bytes] = []
        while True:
            more = self._ready[self._taken : self._taken + count - len(words)]
            words += more
            self._taken += len(more)
            if len(words) == count:
                return words
            if not self._read_line():
                raise Malformed("the file ends too early")

    def word(self) -> bytes:
        return self.take(1)[0]

    def expect(self, *words: bytes) -> None:
        for expected in words:
            if (found := self.word()) != expected:
                raise Malformed(f"expected {shown(expected)}, found {shown(found)}")

    def count(self) -> int:
        if not re.fullmatch(_INDEX, word := self.word()):
            raise Malformed(f"expected a count, found {shown(word)}")
        return int(word)

    def rest(self) -> Iterator[bytes]:
        """The further lines that are not blank, each with single spaces."""
        if self._taken < len(self._ready):
            raise Malformed("each derived row needs a line of its own")
        while self._read_line():
            if self._ready:
                yield b" ".join(self._ready)


def require_sound_derivations(words: Words, model_rows: int) -> None:
    """Read DER to the end of the file. Refuse each step that viprchk accepts without proof."""
    words.expect(b"DER")
    stated, found = words.count(), 0
    for line in words.rest():
        _require_sound(line, model_rows + found)
        found += 1
    if found != stated:
        raise Malformed(f"DER announces {stated} rows and has {found}")


def _require_sound(line: bytes, number: int) -> None:
    if (step := _DERIVED.fullmatch(line)) is None:
        raise Malformed(f"expected one derived row, found {shown(line)}")
    if step["word"] == b"sol":
        raise Invalid("the reason sol is refused, since viprchk accepts false bounds with it")
    if step["word"] == b"asm" and b"/" in step["limit"]:
        raise Invalid("an assumption has a fractional side, so a split on it could skip solutions")
    for vector in step["row"], step["sum"]:
        if vector not in (None, b"OBJ") and vector.count(b" ") != 2 * int(vector.split(b" ", 1)[0]):
            raise Malformed("a vector does not have as many terms as it announces")
    used = step["sum"].split()[1::2] if step["sum"] else (step["joined"] or b"").split()
    if max(map(int, used), default=-1) >= number:
        raise Invalid("a derived row uses a row that does not come before it")
