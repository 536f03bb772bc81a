"""Finding the rows whose label and numbers both say that they summarise other rows."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from budgeted.formats.tables.blocks import Amounts, Block
from budgeted.formats.tables.numerals import is_number, rough_numbers
from budgeted.formats.tables.summary_candidates import BARE, GROUPED, SAMPLE, Candidates
from budgeted.formats.tables.summary_labels import (
    Statistic,
    is_filler,
)

_BLOCKS_IN_ALL = 20_000
_MOST_BLOCKS = 50
"""A subtotal of subtotals reaches over so many breaks, or fewer if many rows have to be tried."""
_RECHECKED = 10**6
"""Checking one doubted row again takes a pass over the table. These many rows in all are cheap."""


class Findings(NamedTuple):
    summaries: set[int]
    doubts: set[int]
    """Rows that stay, although much says that they are totals."""


class _Match(NamedTuple):
    is_certain: bool
    """Otherwise it counts only if other rows bear it out."""


class SummaryFinder:
    def __init__(self, rows: Candidates) -> None:
        self.rows, self.table = rows, rows.table
        self.labels, self.amounts = rows.labels, rows.amounts
        self._values: dict[int, list[Sequence[float]]] = {}
        self._columns: dict[int, list[Amounts]] = {}
        self._left_out: list[int] = []
        self._stated: dict[int, list[int]] = {}

    def find(self) -> Findings:
        """Which rows are items is not yet known, so each row is tried under several guesses."""
        plain = {row for row, (_, label) in self.labels.items() if label.is_plain}
        matches = {row: _Match(True) for row in plain if self.rows.is_no_item(row)}
        guesses: list[set[int]] = []
        for guess in (plain, self.labels.keys(), (), plain):
            if len(matches) < len(self.labels) and (left_out := {*guess, *matches}) not in guesses:
                guesses.append(left_out)
                self._leave_out(left_out)
                tried = ((row, self._match(row)) for row in self.labels if row not in matches)
                matches |= {row: match for row, match in tried if match is not None}
        found = self._borne_out(matches)
        for row in self._counted_as_items(found):
            found.remove(row)
            del matches[row]
        # The items are known now. A careless sum of the whole column counts subtotals too.
        totals = {row for row in plain - found if self.labels[row][1].statistic is Statistic.SUM}
        for last_guess in ({*found, *totals}, set()) if found and totals else ():
            self._leave_out(last_guess)
            found |= {row for row in totals - found if self._match(row) == _Match(True)}
        self._leave_out(found)
        doubts = {row for row in self.labels.keys() - found if self._is_suspect(row, matches)}
        return Findings(found, doubts)

    def _leave_out(self, rows: Collection[int]) -> None:
        if (left_out := sorted({*rows, *self.rows.numberless})) != self._left_out:
            self._left_out, self._columns = left_out, {}

    def _column(self, column: int) -> list[Amounts]:
        if column not in self._values:
            cells = list(self.table.columns[column])
            for row in (*self.rows.numberless, *self.labels):
                cells[row] = cells[row] if is_number(cells[row]) else "0"
            self._values[column] = rough_numbers(cells)
        if column not in self._columns:
            self._columns[column] = [Amounts(v, self._left_out) for v in self._values[column]]
        return self._columns[column]

    def _agreements(self, row: int, block: Block) -> Iterator[bool]:
        if row not in self._stated:
            self._stated[row] = [c for c in self.amounts if is_number(self.table.columns[c][row])]
        return (self._agrees(row, column, block) for column in self._stated[row])

    def _agrees(self, row: int, column: int, block: Block) -> bool:
        """A plain total may average one column. A bare row has only exact sums to show."""
        label, cell = self.labels[row][1], self.table.columns[column][row]
        roughly = label.is_plain and not self.rows.is_pair(row)
        tried = [label.statistic]
        if roughly and label.statistic is Statistic.SUM and len(self.amounts) > 1:
            first = self.amounts[0]
            if (column != first and self._sums_to(row, first, block)) or (
                column == first and self._sums_to(row, self.amounts[1], block)
            ):
                tried.append(Statistic.MEAN)
        shown = "" if label is BARE else cell
        variants = self._column(column)
        return any(v.agree(row, shown, s, block, roughly) for v in variants for s in tried)

    def _sums_to(self, row: int, column: int, block: Block) -> bool:
        variants = self._column(column)
        is_sum = any(v.agree(row, "", Statistic.SUM, block, False) for v in variants)
        return is_sum and variants[0].size(block) > 1

    def _match(self, row: int) -> _Match | None:
        best = None
        for block in self._blocks(row) if row not in self.rows.numberless else ():
            if row in block and not self._is_left_out(row):
                continue
            if all(self._agreements(row, block)):
                best = self._weigh(row, block) or best
                if best and best.is_certain:
                    break
        return best

    def _is_left_out(self, row: int) -> bool:
        at = bisect_left(self._left_out, row)
        return self._left_out[at : at + 1] == [row]

    def _blocks(self, row: int) -> Iterator[Block]:
        """Rows from a break up to this one, from this one to a break, all, and a named group."""
        label, size = self.labels[row][1], len(self.table)
        reach = max(2, min(_MOST_BLOCKS, _BLOCKS_IN_ALL // len(self.labels)))
        if label.statistic not in GROUPED and size > _BLOCKS_IN_ALL // _MOST_BLOCKS:
            yield range(size)  # each other block would take a pass over its rows
            return
        at, after = bisect_left(self.rows.breaks, row), bisect_right(self.rows.breaks, row)
        yield from (
            range(start, row) for start in sorted({0, *self.rows.breaks[max(at - reach, 0) : at]})
        )
        if label is not BARE:
            stops = {size, *self.rows.breaks[after : after + reach]}
            yield from (range(row + 1, stop) for stop in sorted(stops, reverse=True))
            yield range(size)
            yield from (
                self.rows.groups[name] for name in self.rows.names(row) if name in self.rows.groups
            )

    def _weigh(self, row: int, block: Block) -> _Match | None:
        """The numbers agree with the block. Whether the rest of the row fits a summary of it."""
        at, label = self.labels[row]
        amounts = self._column(self.amounts[0])[0]
        size = amounts.size(block)
        is_whole = size >= amounts.size(range(len(self.table))) - (not self._is_left_out(row))
        strays = [c for c in self.rows.others if c != at and self._is_stray(row, c, block)]
        if label is BARE:
            return _Match(True) if size > 1 and not strays else None
        if label.is_unmistakable:
            return _Match(True)
        if self.rows.is_pair(row):
            return _Match(label.is_plain) if size > 1 and not strays else None
        if label.is_plain:
            is_first = not any(c < at and not is_number(self.table.columns[c][row]) for c in strays)
            is_total = label.statistic is Statistic.SUM
            if is_first or (is_total and is_whole):
                return _Match(is_total or (size > 1 and (is_whole or not strays)))
        if strays:
            return None
        if self.rows.has_gap(row) or (size > 1 and not isinstance(block, range)):
            return _Match(True)
        if (
            label.rest
            and not label.ends_with_word
            and (size < 2 or label.statistic is not Statistic.SUM)
        ):
            return None
        if label.rest and label.ends_with_word and block[0] > row and size < 2:
            return None
        is_telling = label.statistic is Statistic.SUM and (is_whole or label.ends_with_word)
        return _Match(size > 1 and is_telling)

    def _is_stray(self, row: int, column: int, block: Block) -> bool:
        """Whether a cell says something of its own: it is no statistic, and no group's name."""
        cells = self.table.columns[column]
        cell = cells[row].strip()
        if not cell or is_filler(cell) or not re.search(r"\w", self.table.header[column]):
            return False
        items = (r for r in block if r not in self.labels and r not in self.rows.numberless)
        if all(cells[r].strip() in (cell, "") for r, _ in zip(items, range(SAMPLE), strict=False)):
            return False
        return not (is_number(cell) and self._agrees(row, column, block))

    def _borne_out(self, matches: dict[int, _Match]) -> set[int]:
        """An uncertain row counts beside a certain one, with a twin, or if a total needs it."""
        same = Counter(self.table.columns[at][row] for row, (at, _) in self.labels.items())
        hits = Counter(self.table.columns[self.labels[row][0]][row] for row in matches)
        for row in list(matches):
            at, label = self.labels[row]
            cell = self.table.columns[at][row]
            is_category = label.statistic is not Statistic.SUM and 2 * hits[cell] <= same[cell]
            if is_category and self.rows.is_complete(row):  # "Average" as a grade, or Max as a name
                del matches[row]
        found = {row for row, match in matches.items() if match.is_certain}
        unsure = sorted(matches.keys() - found)
        totals = [r for r in unsure if self.labels[r][1].statistic is Statistic.SUM]
        for row in (*unsure, *reversed(unsure)):
            is_beside = row - 1 in found or row + 1 in found
            if row not in totals and (is_beside or self._is_beside_unsure(row, matches)):
                found.add(row)
        weak = [r for r, (_, x) in self.labels.items() if x.statistic is Statistic.SUM and x.rest]
        have_twins = 2 * len(matches.keys() & weak) > len(weak) > 1
        if totals and (have_twins or self._need(found, totals)):
            found.update(totals)
        return found

    def _counted_as_items(self, found: set[int]) -> set[int]:
        """The rows whose numbers agree by chance: the next total needs them among its items."""
        sums = sorted(row for row in found if self.labels[row][1].statistic is Statistic.SUM)
        doubted = [r for r in found if not self.labels[r][1].is_plain and not self.rows.has_gap(r)]
        items: set[int] = set()
        for row in sorted(doubted) if len(doubted) * len(self.table) < _RECHECKED else ():
            start = max((r + 1 for r in sums if r < row and r not in items), default=0)
            for total in [r for r in sums if r > row][:2]:
                if self._sums(total, start, found - items):
                    break
                restored = ({row}, {r for r in doubted if start <= r < total})
                if any(self._sums(total, start, found - items - rows) for rows in restored):
                    items.add(row)
                    break
        return items

    def _sums(self, total: int, start: int, left_out: Collection[int]) -> bool:
        """Whether a total agrees with the rows above it, from `start` or from the top."""
        self._leave_out(left_out)
        return any(all(self._agreements(total, range(first, total))) for first in (start, 0))

    def _is_beside_unsure(self, row: int, matches: Collection[int]) -> bool:
        """Min above Max."""
        statistic = self.labels[row][1].statistic
        beside = [self.labels[r][1] for r in (row - 1, row + 1) if r in matches]
        return any(label.statistic is not statistic and not label.rest for label in beside)

    def _need(self, found: set[int], unsure: Sequence[int]) -> bool:
        """Whether some certain total agrees only if the uncertain rows are no items."""

        def grand_totals(left_out: Collection[int]) -> set[int]:
            self._leave_out(left_out)
            whole = range(len(self.table))
            return {row for row in found if all(self._agreements(row, whole))}

        return bool(grand_totals({*found, *unsure}) - grand_totals(found))

    def _is_suspect(self, row: int, matches: Collection[int]) -> bool:
        """A total that is out of date is still larger than every item."""
        label = self.labels[row][1]
        if row in matches or label.is_unmistakable:
            return label.statistic is Statistic.SUM or row == len(self.table) - 1
        if (
            not label.is_plain
            or label.statistic is not Statistic.SUM
            or row in self.rows.numberless
        ):
            return False
        above = range(row)
        if any(self._sums_to(row, column, above) for column in self.amounts):
            return True
        return all(any(v.exceeds_all(row) for v in self._column(c)) for c in self.amounts)
