"""The order of a sweep. Any order gives a proof; a good one keeps the states few."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Sequence

_LONG_ROW = 40
"""A row with more free elements is open for most of any sweep, so it ties none together."""


def sweep_order(rows_of: Sequence[Sequence[int]], distance: Sequence[float]) -> list[int]:
    """One component at a time: the largest first, and then by least `distance` from a tie.

    A large component is cheapest while the states are few. Elements near a tie give the most
    states, but once they are decided the bound drops nearly all. Inside a component, the next
    element is the one that leaves the fewest rows open.
    """
    members: defaultdict[int, list[int]] = defaultdict(list)
    for element, rows in enumerate(rows_of):
        for row in rows:
            members[row].append(element)
    left = {row: len(inside) for row, inside in members.items() if len(inside) > 1}
    long = {row for row, size in left.items() if size > max(_LONG_ROW, len(rows_of) // 3)}
    rows_of = [[row for row in rows if row in left and row not in long] for rows in rows_of]
    opened: dict[int, int] = {}
    order: dict[int, int] = {}
    """Each element, with the first of its component."""

    def entry(element: int) -> tuple[int, int, int, float, int]:
        rows = rows_of[element]
        growth = sum((row not in opened) - (left[row] == 1) for row in rows)
        nearest = min((left[row], -opened[row]) for row in rows if row in opened)
        return growth, *nearest, distance[element], element

    for first in sorted(range(len(rows_of)), key=distance.__getitem__):
        queue = [(0, 0, 0, 0.0, first)]
        while queue:
            if (element := heapq.heappop(queue)[-1]) in order:
                continue
            order[element] = first
            for row in rows_of[element]:
                left[row] -= 1
                opened.setdefault(row, len(order))
            for row in rows_of[element]:
                if left[row] <= _LONG_ROW or opened[row] == len(order):
                    for other in members[row]:
                        if other not in order:
                            heapq.heappush(queue, entry(other))
    size = Counter(order.values())
    return sorted(order, key=lambda element: -size[order[element]])
