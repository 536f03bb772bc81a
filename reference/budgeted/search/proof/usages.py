"""How much a sweep's states use of the open rows. States that use the same form a group."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Ints
from budgeted.relaxation.columns import Exact

Entries: TypeAlias = Sequence[tuple[int, int]]
"""An element's tracked rows, each with its entry there."""

MOST_OPEN_ROWS, MOST_USAGE_WORDS = 200, 4_000_000
"""The checker takes no more: at once, and as groups times rows times the words of an entry."""
_KEY_BITS = 62
"""A longer key is one of Python's integers."""
_STEPS_PER_ROW, _STEPS_PER_GROUP = 1000, (3, 25)
"""Measured, in states: a row of an element, and a group in it with a short key or a long one."""


def firsts(rising: Exact) -> Flags:
    """Where values that never fall are above all before them."""
    is_first = np.empty(len(rising), bool)
    is_first[:1], is_first[1:] = True, rising[1:] > rising[:-1]
    return is_first


class Usages:
    """A group's key has a field of bits for each open row: its usage, above the least possible."""

    def __init__(
        self,
        entries: Sequence[Entries],
        rooms: Sequence[int],
        multipliers: Sequence[int],
        kind: Any,
    ) -> None:
        self._entries, self._rooms, self._y, self._kind = entries, rooms, multipliers, kind
        self._undecided = Counter(i for row in entries for i, _ in row)
        self._relief, self._reach = [0] * len(rooms), [0] * len(rooms)
        for row in entries:
            for i, a in row:
                self._relief[i] += min(a, 0)
                self._reach[i] += max(a, 0)
        self._least = list(self._relief)
        self._fields: dict[int, tuple[int, int]] = {}
        """Each open row's lowest bit, and its number of bits."""
        self._bits = 0
        self._keys: Exact = np.zeros(1, np.int64)
        self.credit: Exact = np.array(
            [sum(multipliers[i] * rooms[i] for i in self._undecided)], kind
        )
        """For each group, Σ y·(b − usage) over the live rows."""
        self.steps = 0
        """The work that the last element took."""
        self.groups = 0
        """Summed over the elements so far."""
        self.is_beyond_the_checker = False
        largest = max((abs(a) for row in entries for _, a in row), default=0)
        self._words = 1 + largest.bit_length() // 64

    def fit_at_first(self) -> bool:
        return all(relief <= room for relief, room in zip(self._relief, self._rooms, strict=True))

    def decide(self, place: int) -> tuple[Ints, Ints]:
        """Each group's new number without the element and with it, or −1 if a row forbids that."""
        size, entries = len(self._keys), self._entries[place]
        self.groups += size
        words = size * (len(self._fields) + len(entries)) * self._words
        self.is_beyond_the_checker |= words > MOST_USAGE_WORDS
        if not entries:
            self.steps = 0
            return np.arange(size), np.arange(size)
        for i, _ in entries:
            if i not in self._fields:
                self._open(i)
        keys, credit = np.concatenate([self._keys] * 2), np.concatenate([self.credit] * 2)
        fits = np.ones(2 * size, bool)
        for i, a in entries:
            shift, bits = self._fields[i]
            field = keys >> shift & (1 << bits) - 1
            usage = field.astype(self._kind, copy=False) + self._least[i]
            usage[size:] += a
            self._relief[i] -= min(a, 0)
            self._undecided[i] -= 1
            fits &= usage <= self._rooms[i] - self._relief[i]
            credit[size:] -= self._y[i] * a
            if self._undecided[i]:
                if abs(a) < 1 << bits:  # or else no group can take it
                    keys[size:][fits[size:]] += a << shift
            else:
                credit -= self._y[i] * (self._rooms[i] - usage)
                keys = self._closed(i, keys)
        self.is_beyond_the_checker |= len(self._fields) > MOST_OPEN_ROWS
        fitting = fits.nonzero()[0]
        fitting = fitting[keys[fitting].argsort(kind="stable")]
        is_first, renumbered = firsts(keys[fitting]), np.full(2 * size, -1)
        renumbered[fitting] = is_first.cumsum() - 1
        self._keys, self.credit = keys[fitting[is_first]], credit[fitting[is_first]]
        self.steps = len(entries) * (_STEPS_PER_ROW + size * _STEPS_PER_GROUP[keys.dtype == object])
        return renumbered[:size], renumbered[size:]

    def keep(self, group: Ints) -> Ints:
        """Forget the groups that this sorted list lacks, and return it in the new numbers."""
        if len(self._keys) == 1:
            return group
        is_first = firsts(group)
        self._keys, self.credit = self._keys[group[is_first]], self.credit[group[is_first]]
        return np.asarray(is_first.cumsum() - 1)

    def _open(self, i: int) -> None:
        """A usage that can still be repaired is at most the room less all the relief."""
        least = self._least[i]
        bits = (min(self._reach[i], self._rooms[i] - least) - least).bit_length()
        self._fields[i] = self._bits, bits
        self._bits += bits
        if self._bits > _KEY_BITS:
            self._keys = self._keys.astype(object)
        if least:
            self._keys = self._keys + (-least << self._fields[i][0])

    def _closed(self, i: int, keys: Exact) -> Exact:
        """The keys with this row's field cut out."""
        shift, bits = self._fields.pop(i)
        for other, (at, width) in self._fields.items():
            if at >= shift + bits:
                self._fields[other] = at - bits, width
        self._bits -= bits
        keys = keys >> shift + bits << shift | keys & (1 << shift) - 1
        return keys.astype(np.int64, copy=False) if self._bits <= _KEY_BITS else keys
