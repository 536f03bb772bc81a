"""The multigraph under a matching or a graphic matroid."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain, count


@dataclass(frozen=True, eq=False)
class Graph:
    """Edge e joins the vertices `tails[e]` and `heads[e]`, which are positions in `vertices`."""

    tails: Sequence[int]
    heads: Sequence[int]
    vertices: Sequence[Hashable]

    @classmethod
    def of(cls, tails: Sequence[Hashable], heads: Sequence[Hashable]) -> "Graph":
        """Number the vertex labels in order of appearance."""
        number = dict(zip(dict.fromkeys(chain(tails, heads)), count()))
        return cls(
            list(map(number.__getitem__, tails)), list(map(number.__getitem__, heads)), list(number)
        )

    def ends(self, edge: int) -> tuple[int, int]:
        return self.tails[edge], self.heads[edge]

    def bundle(self, edge: int) -> tuple[int, int]:
        """A key that parallel edges share."""
        u, v = self.tails[edge], self.heads[edge]
        return (u, v) if u < v else (v, u)
