"""From a grid of cells to a matrix: telling labels, titles and totals from the numbers."""

import re
import warnings
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from budgeted.errors import InputError, InputWarning, quoted
from budgeted.formats.options import Options
from budgeted.formats.tables.matrix import Matrix
from budgeted.formats.tables.numerals import is_number
from budgeted.formats.tables.summaries import is_margin
from budgeted.formats.tables.table import Grid

_Rows = list[list[str]]
_Numbered = list[tuple[int, list[str]]]

_LABELS = {
    "both": (True, True),
    "rows": (True, False),
    "columns": (False, True),
    "none": (False, False),
}
"""For each value of --labels, whether the rows have labels, and whether the columns have."""
_NO_PAIR = frozenset(
    ["", "-", "--", "–", "—", ".", "x", "na", "n/a", "#n/a", "nan", "null", "none"]
)
_HEADING = r"(?is).*[\\/].*|(id|index|name|label|row|from|worker|agent|person|employee|reviewer)s?"
"""What stands in the corner above labels, and would not be a label itself."""
_WORST = {True: ("inf", "+inf", "infinity", "∞"), False: ("-inf", "-infinity", "-∞")}
"""When minimising and when maximising, the value that programs write for a forbidden pair."""


def grid_matrix(grid: Grid, options: Options) -> Matrix:
    blanks = _NO_PAIR.union(_WORST[options.minimize])
    rows = _even_rows(grid, _without_notes(grid, _without_titles(grid)))
    if options.labels is None:
        has_rows, has_columns = _guessed_labels(grid.name, rows, blanks)
    elif options.labels in _LABELS:
        has_rows, has_columns = _LABELS[options.labels]
    else:
        raise InputError(f"--labels is {quoted(options.labels)}; give one of {', '.join(_LABELS)}")
    column_labels = _labels(grid.name, "column", rows.pop(0)[has_rows:]) if has_columns else None
    row_labels = None
    if has_rows:
        rows = [row for row in rows if "".join(row).strip()]
        row_labels = _labels(grid.name, "row", [row.pop(0) for row in rows])
    if not rows or not rows[0]:
        raise InputError(f"{grid.name} has labels and no numbers; give a matrix, or --labels none")
    cells = [_emptied(row, blanks) for row in rows]
    if not options.all_rows:
        _drop_totals(grid.name, cells, row_labels, column_labels)
    return Matrix(grid.name, cells, row_labels, column_labels, grid.regional)


def _emptied(row: list[str], blanks: frozenset[str]) -> list[str]:
    if "".join(row).replace(".", "").isdigit() and "." not in row:
        return row
    return ["" if cell.strip().lower() in blanks else cell for cell in row]


def _filled(row: Sequence[str]) -> list[str]:
    return [cell for cell in row if cell.strip()]


def _without_titles(grid: Grid) -> _Numbered:
    """The rows from the first that is as wide as most and is more than one piece of text."""
    widths = Counter(len(row) for _, row in grid.rows)
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    for at, (_, row) in enumerate(grid.rows):
        filled = _filled(row)
        if filled and all(map(is_number, filled)):
            return grid.rows[at:]
        is_lone = len(filled) < 2 and not (width == 2 and row[-1].strip() and len(row) == 2)
        if not is_lone and len(row) in (width, width - 1):
            below = grid.rows[at + 1][1] if at + 1 < len(grid.rows) else []
            is_header_below = len(_filled(below)) > 1 and _is_header(below)
            if not is_header_below or any(map(is_number, filled)):
                return grid.rows[at:]
    raise InputError(f"{grid.name} holds no matrix; give rows of numbers")


def _is_header(row: Sequence[str]) -> bool:
    return not any(is_number(cell) or cell.strip().lower() in _NO_PAIR for cell in row[1:])


def _without_notes(grid: Grid, rows: _Numbered) -> _Numbered:
    """A row without pairs has only a label, as a note has, but it follows on and is as wide."""
    end = len(rows)
    while end > 1 and not any(map(is_number, rows[end - 1][1])):
        end -= 1
    while end < len(rows):
        (above, last), (number, row) = rows[end - 1], rows[end]
        if number > above + 1 or len(row) < len(last) or not _filled(row):
            break
        if len(row[0].split()) > len(last[0].split()) + 1:
            break
        end += 1
    if notes := [number for number, row in rows[end:] if _filled(row)]:
        message = f"{grid.name}, {grid.unit} {notes[0]} and all below it are left out as notes"
        warnings.warn(message, InputWarning, stacklevel=2)
    return rows[:end]


def _even_rows(grid: Grid, numbered: _Numbered) -> _Rows:
    """Rows of one width, without the empty columns that may frame them."""
    rows = [row for _, row in numbered]
    if len(rows) > 1 and len(rows[0]) + 1 == len(rows[1]):  # R and pandas leave out the corner
        has_text = not all(map(is_number, _filled([*rows[0], rows[1][0]])))
        if has_text or (len(rows) > 2 and _counts_up(rows[0])):
            rows[0] = ["", *rows[0]]
    for (number, _), row in zip(numbered, rows, strict=True):
        if len(row) != len(rows[0]):
            raise InputError(
                f"{grid.name}, {grid.unit} {number} has {len(row)} cells and {grid.unit} "
                f"{numbered[0][0]} has {len(rows[0])}; give every row of the matrix all its "
                "cells, with an empty cell or - where there is no pair"
            )
    used = [c for c in range(len(rows[0])) if any(row[c].strip() for row in rows)]
    is_labelled = not all(map(is_number, _filled([row[used[0]] for row in rows])))
    return [row[used[0] if is_labelled else 0 : used[-1] + 1] for row in rows]


def _guessed_labels(name: str, rows: _Rows, blanks: frozenset[str]) -> tuple[bool, bool]:
    """Whether the rows have labels, and whether the columns have. Numbers may be labels too."""

    def is_text(cells: Sequence[str]) -> bool:
        """One stray word among numbers is a fault to report, and no label."""
        texts = [cell for cell in cells if cell.strip().lower() not in blanks]
        return 2 * sum(not is_number(cell) for cell in texts) > len(texts)

    corner, top, side = (
        rows[0][0].strip(),
        rows[0][1:],
        [row[0] for row in rows[1:] if _filled(row)],
    )
    has_rows, has_columns = is_text(side), is_text(top)
    if has_rows and has_columns:
        return True, True
    if has_rows or has_columns:
        labels, others = (side, top) if has_rows else (top, side)
        if not corner:
            return True, True
        is_sibling = _stem(corner) == _stem(labels[0]) or len(corner) == len(labels[0]) == 1
        is_odd_one = len(labels) > 1 and len(set(map(_stem, labels))) == 1
        is_heading = re.fullmatch(_HEADING, corner) or (is_odd_one and _could_label(others))
        if not is_sibling and (is_heading or (len(others) > 1 and _counts_up(others))):
            _warn_of_guess(name, "both", "rows" if has_rows else "columns")
            return True, True
        return has_rows, has_columns
    if is_text([corner]):
        return bool(top), bool(side)
    if not corner:
        return _numbered_sides(name, rows, top, side)
    if min(len(top), len(side)) > 2 and _counts_up(top) and _counts_up(side):
        _warn_of_guess(name, "none", "both")
    return False, False


def _numbered_sides(name: str, rows: _Rows, top: list[str], side: list[str]) -> tuple[bool, bool]:
    """All cells are numbers, and the corner is empty: it may be a corner, or no pair."""
    if not (_could_label(top) and _could_label(side)):
        return False, False
    has_no_diagonal = not any(row[i].strip() for i, row in enumerate(rows) if i < len(row))
    if _counts_up(top) and _counts_up(side) and min(len(top), len(side)) > 1:
        if has_no_diagonal or max(int(top[0]), int(side[0])) > 1:
            _warn_of_guess(name, "both", "none")
        return True, True
    if has_no_diagonal:
        _warn_of_guess(name, "none", "both")
        return False, False
    is_sorted = all(int(a) < int(b) for cells in (top, side) for a, b in pairwise(cells))
    guess = is_sorted and min(len(top), len(side)) > 2
    _warn_of_guess(name, *(("both", "none") if guess else ("none", "both")))
    return guess, guess


def _warn_of_guess(name: str, guess: str, other: str) -> None:
    message = (
        f"{name}: numbers in the first row or column could be labels, and the matrix is read as "
        f"with --labels {guess}; confirm that, or give --labels {other}"
    )
    warnings.warn(message, InputWarning, stacklevel=2)


def _stem(label: str) -> str:
    """t1 and t2, or Task A and Task B, have one stem."""
    return re.sub(r"\d+$|\s\w$", "", label.strip()[:100])


def _could_label(cells: Sequence[str]) -> bool:
    is_whole = all(re.fullmatch(r"\s*[0-9]{1,18}\s*", cell) for cell in cells)
    return is_whole and len(set(cells)) == len(cells) > 0


def _counts_up(cells: Sequence[str]) -> bool:
    return _could_label(cells) and all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def _labels(name: str, side: str, cells: Sequence[str]) -> list[str]:
    labels = [cell.strip() for cell in cells]
    remedy = f"give each {side} its own, or say with --labels which labels the matrix has"
    if "" in labels:
        raise InputError(f"{name}: {side} {labels.index('') + 1} has no label; {remedy}")
    if len(set(labels)) < len(labels):
        twice = Counter(labels).most_common(1)[0][0]
        raise InputError(f"{name}: two {side}s have the label {quoted(twice)}; {remedy}")
    return labels


def _drop_totals(
    name: str, cells: _Rows, row_labels: list[str] | None, column_labels: list[str] | None
) -> None:
    """A pivot table ends with a row and a column of totals."""
    dropped = []
    if row_labels and is_margin(row_labels[-1], zip(*cells, strict=True)):
        dropped.append(f"row {quoted(row_labels.pop())}")
        cells.pop()
    if column_labels and is_margin(column_labels[-1], cells):
        dropped.append(f"column {quoted(column_labels.pop())}")
        for row in cells:
            row.pop()
    if dropped:
        message = f"{name}: left out as totals: {' and '.join(dropped)}; --all-rows keeps them"
        warnings.warn(message, InputWarning, stacklevel=2)
