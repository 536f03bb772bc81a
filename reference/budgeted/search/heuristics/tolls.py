"""A stand-in for a matroid that has no short list of rows, for smoothing. It proves nothing.

Each column pays the toll of the cheapest of its slots, and each slot takes one column. That is a
transversal matroid itself. An edge's slots are its ends, and a vector's are the places where it is
not 0: every independent set can be given distinct ones.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from budgeted.constraints.linear import Linear
from budgeted.constraints.polytopes.components import components
from budgeted.constraints.polytopes.rank_cuts import RankCuts
from budgeted.constraints.polytopes.rows import Flags, Floats, Ints
from budgeted.constraints.transversal import Transversal

Singles: TypeAlias = NDArray[np.float32]
MOST_SLOTS = 8
"""A column with more gets a random few. Eight choices spread a load almost as evenly as any."""


@dataclass(frozen=True)
class Ends:
    """The slots of a graphic matroid."""

    slots: Ints
    """Two rows, and a column for each column of the core."""
    size: int

    def of(self, columns: Ints) -> "Ends":
        return Ends(self.slots[:, columns], self.size)

    def cheapest(self, tolls: NDArray[Any]) -> NDArray[Any]:
        return np.minimum(*tolls[self.slots])  # type: ignore[no-any-return]

    def load(self, tolls: Singles, gain: Singles) -> Floats:
        first, second = tolls[self.slots]
        x = logistic(gain - np.minimum(first, second))
        share = x * logistic(second - first)
        tails, heads = self.slots
        return np.add(
            np.bincount(tails, share, self.size), np.bincount(heads, x - share, self.size)
        )

    def narrowed(self, chosen: Flags, kept: Flags, tolls: Floats) -> tuple["Ends", Flags, Floats]:
        """Contract the chosen edges, and keep no loops."""
        label = components(self.slots[:, chosen], self.size)
        kept = kept & (label[self.slots[0]] != label[self.slots[1]])
        least = np.full(label.max() + 1, np.inf)
        np.minimum.at(least, label, tolls)
        return Ends(label[self.slots[:, kept]], len(least)), kept, least


@dataclass(frozen=True)
class Slots:
    """Any number of slots for each column. Chosen columns go on sharing theirs."""

    slots: Ints
    """A column for each column of the core, then one for each that was chosen. Rows may repeat."""
    is_first: Flags
    """Where `slots` does not repeat."""
    undecided: int
    size: int

    @classmethod
    def sampled(cls, wanted: Sequence[Sequence[int]], size: int) -> "Slots":
        count = np.array(list(map(len, wanted)))
        width = min(MOST_SLOTS, int(count.max()))
        rng, turn = np.random.default_rng(0), np.arange(width)[:, None]
        spread = (turn + rng.random((width, len(count)))) * count / width
        places = np.where(count > width, spread.astype(int), turn % count).T.tolist()
        slots = [[own[i] for i in picks] for own, picks in zip(wanted, places, strict=True)]
        return cls(np.ascontiguousarray(np.transpose(slots)), turn < count, len(count), size)

    def of(self, columns: Ints, chosen: Ints | None = None) -> "Slots":
        earlier = np.arange(self.undecided, self.slots.shape[1])
        kept = np.concatenate([columns, earlier] if chosen is None else [columns, chosen, earlier])
        return Slots(self.slots.take(kept, 1), self.is_first.take(kept, 1), len(columns), self.size)

    def cheapest(self, tolls: NDArray[Any]) -> NDArray[Any]:
        return tolls[self.slots[:, : self.undecided]].min(axis=0)  # type: ignore[no-any-return]

    def load(self, tolls: Singles, gain: Singles) -> Floats:
        asked = tolls[self.slots]
        least, x = asked.min(axis=0), np.ones(asked.shape[1], np.float32)
        x[: self.undecided] = logistic(gain - least[: self.undecided])
        share = np.exp(least - asked) * self.is_first
        share *= x / share.sum(axis=0)
        return np.bincount(self.slots.ravel(), share.ravel(), self.size).astype(float, copy=False)

    def narrowed(self, chosen: Flags, kept: Flags, tolls: Floats) -> tuple["Slots", Flags, Floats]:
        return self.of(np.flatnonzero(kept), np.flatnonzero(chosen)), kept, tolls


StandIn: TypeAlias = Ends | Slots


def stand_in_for(cuts: RankCuts, columns: Ints) -> StandIn | None:
    """None of these elements is a loop."""
    matroid = cuts.matroid
    if cuts.ends is not None:
        ends = cuts.ends[:, columns]
        return Ends(ends, int(ends.max()) + 1)
    if isinstance(matroid, Transversal):
        return Slots.sampled([matroid.neighbors[e] for e in columns], len(matroid.slots))
    if isinstance(matroid, Linear):
        return Slots.sampled([matroid.supports[e] for e in columns], matroid.dimension)
    return None


def logistic(values: Singles) -> Singles:
    return np.asarray(0.5 + 0.5 * np.tanh(0.5 * values), np.float32)
