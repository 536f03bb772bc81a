"""OR-Library's assignment files: `n`, then the matrix row by row, wrapped anywhere.

The first line may also be `rows columns`. A second matrix holds the costs, as in the benchmarks
with two objectives. The sparse files have a line `row column value` for each pair instead.
"""

import re

from budgeted.errors import InputError, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.published.number_lines import (
    numbered_lines,
    unused_numbers,
    vertex_label,
    whole,
    words,
)
from budgeted.formats.size_limits import MAX_COLUMNS, require_at_most
from budgeted.formats.tables.matrix import Matrix, matrix_table, pairs_table
from budgeted.formats.tables.table import Table

_SIZES = r"\s*([0-9]{1,9})(?:[ \t]+([0-9]{1,9}))?[ \t]*\n"


def likeness(file: InputFile) -> Likeness:
    """Short lines could be anything, so only long ones or a square make it sure."""
    sizes = re.match(_SIZES + r"\s*([-\d. \t]+)\n[-\d.\s]*\x1a?\n?\Z", file.head)
    if not sizes:
        return Likeness.NONE
    width, first_row = int(sizes[2] or sizes[1]), len(sizes[3].split())
    if first_row < 3 or (first_row < 5 and first_row != width):
        return Likeness.NONE
    if matrices(file):
        return Likeness.SURE
    return Likeness.NONE if sizes[2] or first_row < 5 else Likeness.SOME


def read(file: InputFile) -> Table:
    if (table := sparse_table(file)) is not None:
        return table
    if found := matrices(file):
        return matrix_table(*found)
    sizes = re.match(_SIZES, file.head)
    if not sizes:
        raise InputError(f"{file.name} does not start with the matrix's size; add that line")
    height, width = int(sizes[1]), int(sizes[2] or sizes[1])
    count = len(words(file)) - len(sizes[0].split())
    remedy = "it may be truncated, so get a whole copy" if count < height * width else "correct one"
    raise InputError(
        f"{file.name} announces a matrix of {quoted(height)} by {quoted(width)}, which is "
        f"{height * width} numbers, and has {count}; {remedy}"
    )


def has_size_line(file: InputFile) -> bool:
    """Whether a matrix starts with its size alone on a line, and longer lines follow."""
    return bool(re.match(r"\s*[0-9]{1,9}[ \t]*\n\s*[-\d.]+[ \t]+[-\d.]", file.head))


def matrices(file: InputFile) -> list[Matrix]:
    """The one or two matrices that the numbers fill exactly, or else none."""
    sizes = re.match(_SIZES, file.head)
    if not sizes or _is_sparse(file):
        return []
    height, width = int(sizes[1]), int(sizes[2] or sizes[1])
    if sizes[2] and width <= 2 and not file.options.format:  # it may be the first of the rows
        return []
    numbers = words(file)[2 if sizes[2] else 1 :]
    if not numbers or len(numbers) not in (height * width, 2 * height * width):
        return []
    require_at_most(MAX_COLUMNS, width, "columns", file.name)
    rows = [numbers[start : start + width] for start in range(0, len(numbers), width)]
    return [Matrix(file.name, rows[at : at + height]) for at in range(0, len(rows), height)]


def _is_sparse(file: InputFile) -> bool:
    size, *lines = [line.split() for line in file.head.split("\n", 50)[:-1] if line.strip()] or [[]]
    count = whole(size[0]) if len(size) == 1 else None
    if count is None or not lines or (count == 3 and len(lines) in (3, 6)):
        return False
    is_triples = all(len(line) == 3 for line in lines)
    return is_triples and all(0 < (whole(w) or 0) <= count for line in lines for w in line[:2])


def sparse_table(file: InputFile) -> Table | None:
    if not _is_sparse(file):
        return None
    (_, (size,)), *lines = numbered_lines(file)
    name, count = file.name, int(size)
    for number, row in lines:
        if len(row) != 3:
            shown = quoted(" ".join(row))
            raise InputError(f'{name}, line {number} is {shown}; give "row column value"')
    tails, heads = ([vertex_label(row[i], count, name, n) for n, row in lines] for i in (0, 1))
    isolated = unused_numbers(count, tails), unused_numbers(count, heads)
    return pairs_table(name, tails, heads, [[row[2] for _, row in lines]], isolated)
