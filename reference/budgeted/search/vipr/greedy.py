"""The multipliers on rank rows that prove what greedy gains in a matroid."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from budgeted.constraints.matroid import Matroid


@dataclass(eq=False)
class _Component:
    members: list[int]
    rank: int
    since: int
    """The gain of the element at which it was formed."""


def greedy_dual(matroid: Matroid, gain: Mapping[int, int]) -> Iterator[tuple[list[int], int, int]]:
    """Sets, their ranks and their multipliers. With x ≤ 1 they bound gain·x by greedy's total.

    Lower a threshold from the largest gain to 0. The elements above it fall into connected
    components, whose ranks sum to the number of greedy's picks among them. Each component's
    multiplier is how long it lasts (Edmonds). One of a single element needs no row.
    """
    grown, home = matroid.grow(), dict[int, _Component]()

    def ended(parts: list[_Component], threshold: int) -> Iterator[tuple[list[int], int, int]]:
        for part in parts:
            if len(part.members) > 1 and part.since > threshold:
                yield part.members.copy(), part.rank, part.since - threshold

    for e in sorted(gain, key=gain.__getitem__, reverse=True):
        if grown.can_add(e):
            grown.add(e)
            home[e] = _Component([e], 1, gain[e])
            continue
        parts = list(dict.fromkeys(map(home.__getitem__, grown.circuit(e))))
        largest = max(parts, key=lambda part: len(part.members))
        if len(parts) > 1:
            yield from ended(parts, gain[e])
            parts.remove(largest)
            for part in parts:
                largest.members += part.members
                largest.rank += part.rank
                home.update(dict.fromkeys(part.members, largest))
            largest.since = gain[e]
        largest.members.append(e)
    yield from ended(list(dict.fromkeys(home.values())), 0)
