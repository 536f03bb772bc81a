"""The rows that may summarise others, going by their labels and their empty cells alone."""

import re
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import compress, count
from operator import not_

from budgeted.formats.tables.notes import rows_without_digits
from budgeted.formats.tables.numerals import is_number
from budgeted.formats.tables.summary_labels import Label, Statistic, rows_with_words, summary_label
from budgeted.formats.tables.table import Table

BARE = Label(Statistic.SUM, is_plain=False)
"""Stands for the label of a row that has none where all items have one."""
_NEAR_END = 30
"""So many rows at each end are searched for every word, and not only for sums and averages."""
GROUPED = (Statistic.SUM, Statistic.MEAN)
"""What prefix sums give for any block at once."""
_LARGEST_GROUP = 20_000
SAMPLE = 50
"""So many items show what items have in common."""


class Candidates:
    """`amounts` are the columns of profit and cost, and `ends` those of u and v."""

    def __init__(self, table: Table, amounts: Sequence[int], ends: Sequence[int]) -> None:
        self.table, self.amounts, self.ends = table, amounts, ends
        self.digitless = rows_without_digits(table.columns[amounts[0]])
        self.numberless = {
            row
            for row in self.digitless
            if not any(is_number(table.columns[column][row]) for column in amounts)
        }
        self.others = [c for c in range(len(table.header)) if c not in amounts]
        self.labels = self._labelled()
        self.labels |= {row: (-1, BARE) for row in self._bare() if row not in self.labels}
        self.breaks = sorted({0, len(table), *table.gaps, *self.numberless, *self.labels})

    def _labelled(self) -> dict[int, tuple[int, Label]]:
        """For each row with such a label, the first column that has one, and the label."""
        headers = set(re.findall(r"[^\W\d_]+", " ".join(self.table.header).casefold()))
        found = {row for c in self.others for row in rows_with_words(self.table.columns[c])}
        found.update(self.digitless)
        # Max and Min are names too. They summarise only beside a total or at an end of the table.
        size = len(self.table)
        near = {*range(min(_NEAR_END, size)), *range(max(size - _NEAR_END, 0), size)}
        near.update(r for row in found for r in (row - 1, row + 1, row + 2) if 0 <= r < size)
        label_of = cache(lambda cell: summary_label(cell, headers))
        labels = {}
        for row in sorted(found | near):
            said = [(at, label_of(column[row])) for at, column in enumerate(self.table.columns)]
            stated = [(at, label) for at, label in said if label is not None]
            # "Max Smith" is a name; only a sum or an average may name its group.
            if stated := [
                (at, x) for at, x in stated if x.statistic in GROUPED or x.is_plain or not x.rest
            ]:
                labels[row] = max(stated, key=lambda entry: entry[1].is_plain)
        return labels

    def _bare(self) -> list[int]:
        """The rows without any label, if they alone leave some column empty."""
        for column in (self.table.columns[c] for c in self.others):
            if not all(column) or column[-1].isspace():
                empty = compress(count(), map(not_, map(str.strip, column)))
                rows = [
                    row for row in empty if row not in self.numberless and row not in self.labels
                ]
                if 0 < 2 * len(rows) < len(column) and all(map(self._has_only_numbers, rows)):
                    return rows
        return []

    def _has_only_numbers(self, row: int) -> bool:
        return all(is_number(cell) for cell in self.table.row(row) if cell)

    def is_complete(self, row: int) -> bool:
        return all(is_number(self.table.columns[column][row]) for column in self.amounts)

    def is_no_item(self, row: int) -> bool:
        """It lacks a number, and its label is the first thing that it says."""
        before = self.table.row(row)[: self.labels[row][0]]
        is_first = all(is_number(cell) for cell in before if cell)
        return is_first and not self.is_complete(row) and not self.is_pair(row)

    def is_pair(self, row: int) -> bool:
        return len(self.ends) == 2 and all(self.table.columns[c][row].strip() for c in self.ends)

    def names(self, row: int) -> list[str]:
        """What in a row could name the group that it sums."""
        at, label = self.labels[row]
        cells = [self.table.columns[c][row].strip() for c in self.others if c != at]
        return [name for name in (label.rest, *cells) if name and not is_number(name)]

    @cached_property
    def groups(self) -> dict[str, tuple[int, ...]]:
        """The items that have each of those names in some cell."""
        rows = [row for row, (_, label) in self.labels.items() if label.statistic in GROUPED]
        wanted = {name for row in rows if self.has_gap(row) for name in self.names(row)}
        groups: dict[str, dict[int, None]] = {}
        for column in (self.table.columns[c] for c in self.others if wanted):
            for row in compress(count(), map(wanted.__contains__, column)):
                if row not in self.labels and row not in self.numberless:
                    groups.setdefault(column[row], {})[row] = None
        return {name: tuple(rows) for name, rows in groups.items() if len(rows) < _LARGEST_GROUP}

    @cached_property
    def _usually_filled(self) -> list[int]:
        items = (
            r for r in range(len(self.table)) if r not in self.labels and r not in self.numberless
        )
        sample = [self.table.row(row) for row, _ in zip(items, range(SAMPLE), strict=False)]
        return [c for c in range(len(self.table.header)) if sample and all(r[c] for r in sample)]

    def has_gap(self, row: int) -> bool:
        """Whether the row leaves a cell empty that items fill."""
        return any(not self.table.columns[c][row].strip() for c in self._usually_filled)
