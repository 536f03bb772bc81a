"""The multipliers on rank rows that prove what greedy gains in a matroid (Edmonds).

Lower a threshold from the largest gain to 0. The elements above it fall into connected components,
whose ranks sum to the number of greedy's picks among them. Give each component's rank row, as its
multiplier, how long it lasts. A component of one element needs no row but x ≤ 1.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from budgeted.constraints.matroid import Matroid


@dataclass(eq=False)
class _Component:
    members: list[int]
    rank: int
    since: int
    """The threshold at which its rank last rose."""


def charge_greedily(
    matroid: Matroid, gain: Mapping[int, int], use_row: Callable[[Sequence[int], int, int], None]
) -> dict[int, int]:
    """Call `use_row(members, rank, multiplier)` for each row; return their sum's coefficients.

    The rows can have quadratically many terms, so they are neither kept nor added up one by one.
    """
    order = sorted(gain, key=gain.__getitem__, reverse=True)
    basis = matroid.basis(order)
    held, home = matroid.holding(basis), {e: _Component([e], 1, gain[e]) for e in basis}
    charge: dict[int, int] = {}

    def end(part: _Component, threshold: int) -> None:
        if len(part.members) > 1 and part.since > threshold:
            use_row(part.members, part.rank, part.since - threshold)

    for e in (e for e in order if e not in home):
        circuit = held.circuit(e)  # it has only earlier picks
        parts = list(dict.fromkeys(map(home.__getitem__, circuit)))
        whole = max(parts, key=lambda part: len(part.members))
        if len(parts) > 1:
            for part in parts:
                end(part, gain[e])
            parts.remove(whole)
            for part in parts:
                whole.members += part.members
                whole.rank += part.rank
                home.update(dict.fromkeys(part.members, whole))
            whole.since = gain[e]
        whole.members.append(e)
        for member in (e, *circuit):
            charge.setdefault(member, whole.since)
    for part in dict.fromkeys(map(home.__getitem__, basis)):
        end(part, 0)
    return charge
