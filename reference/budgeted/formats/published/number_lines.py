"""What the formats made of lines of numbers share."""

import re
from collections.abc import Iterable

from budgeted.errors import InputError, quoted
from budgeted.formats.input_file import InputFile
from budgeted.formats.size_limits import MAX_VALUES, count_words, require_at_most
from budgeted.model.exact import to_count

Line = tuple[int, list[str]]
"""A line's number, and its words."""

_MOST_ISOLATED = 1000
"""A file may announce any number of vertices. To show that one has no edge, these are plenty."""


def numbered_lines(file: InputFile) -> list[Line]:
    """The lines that are not blank."""
    require_few_words(file)
    return [(number, row) for number, row in enumerate(map(str.split, file.lines()), 1) if row]


def words(file: InputFile) -> list[str]:
    """All words, where lines are wrapped anywhere."""
    require_few_words(file)
    file.require_few_lines()
    return file.text.split()


def require_few_words(file: InputFile) -> None:
    if file.size > 2 * MAX_VALUES:
        require_at_most(MAX_VALUES, count_words(file.data or file.text), "values", file.name)


def fields(line: Line, name: str, layout: str) -> list[str]:
    number, found = line
    if len(found) != layout.count(" ") + 1:
        raise InputError(f'{name}, line {number} is {quoted(" ".join(found))}; give "{layout}"')
    return found


def whole(word: str) -> int | None:
    """A count as files write it, or None for anything else."""
    return int(word) if re.fullmatch(r"[0-9]{1,18}", word) else None


def require_count(announced: int, found: int, what: str, name: str) -> None:
    if found != announced:
        remedy = "it may be truncated, so get a whole copy" if found < announced else "correct one"
        raise InputError(f"{name} announces {quoted(announced)} {what} and has {found}; {remedy}")


def vertex_label(word: str, vertices: int, name: str, number: int, first: int = 1) -> str:
    """A vertex's number without padding, checked against the announced count."""
    from_zero = "" if first else " (or from 0)"
    vertex = int(word) if word.isascii() and word.isdigit() and len(word) < 20 else None
    if vertex is None:
        vertex = to_count(word, f"{name}, line {number}: a vertex")
    if not first <= vertex <= vertices:
        raise InputError(
            f"{name}, line {number}: vertex {quoted(vertex)} is outside the announced 1 to "
            f"{quoted(vertices)}{from_zero}; correct one of them"
        )
    return str(vertex)


def unused_numbers(vertices: int, *ends: Iterable[str]) -> list[str]:
    """Those of the announced vertices that have no edge. They count from 0 if 0 has one."""
    touched = set().union(*ends)
    first = 0 if "0" in touched else 1
    labels = map(str, range(first, first + min(vertices, len(touched) + _MOST_ISOLATED)))
    return [label for label in labels if label not in touched][: max(vertices - len(touched), 0)]
