"""A row that may be chosen n times, as about log n elements that are each taken or left."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate

from budgeted.constraints.graphic import Graphic
from budgeted.constraints.laminar import Laminar
from budgeted.constraints.matching import Matching
from budgeted.errors import InputError
from budgeted.model.instance import Copies
from budgeted.requests.request import Request


def split(count: int) -> list[int]:
    """1, 2, 4, ... and a rest. The sums of their subsets are exactly 0, 1, ..., `count`."""
    amounts: list[int] = []
    while count:
        amounts.append(min(count, 1 << len(amounts)))
        count -= amounts[-1]
    return amounts


class Pieces:
    """The elements of a request. Each row has a first one, which is one copy and has its id."""

    def __init__(self, request: Request) -> None:
        rows = request.rows
        self.ids, self.copies = rows.ids, None
        self.first: Sequence[int] = range(len(rows.ids) + 1)
        """Row r has the elements from `first[r]` to just before `first[r + 1]`."""
        if request.copies is None:
            return
        required = set(request.required)
        amounts = [
            # The first copy of a required row is always taken, so the rest must give any number.
            [1, *split(count - 1)] if r in required else split(count)
            for r, count in enumerate(max(1, n) for n in _attainable(request, request.copies))
        ]
        self.first = [0, *accumulate(map(len, amounts))]
        owners = [r for r, parts in enumerate(amounts) for _ in parts]
        self.copies = Copies(rows.ids, owners, [n for parts in amounts for n in parts])
        if len(owners) > len(rows.ids):
            self.ids = _piece_ids(rows.ids, rows.names, amounts)

    @property
    def are_rows(self) -> bool:
        return len(self.ids) == len(self.first) - 1

    def of(self, rows: Iterable[int]) -> dict[int, int]:
        """The elements of these rows, and the copies that each stands for."""
        if self.copies is None:
            return dict.fromkeys(rows, 1)
        first, amount = self.first, self.copies.amount
        return {e: amount[e] for r in rows for e in range(first[r], first[r + 1])}

    def scaled(self, numbers: Sequence[int]) -> Sequence[int]:
        """Each element's number, from those of one copy of each row."""
        if self.copies is None:
            return numbers
        return [numbers[r] * n for r, n in zip(self.copies.row, self.copies.amount, strict=True)]


def _attainable(request: Request, copies: Sequence[int]) -> list[int]:
    """No more copies than any one cap allows. The budget may change later, so it is no cap."""
    constraint = request.rows.problem.constraint
    caps = [(q.rows, q.most) for x in request.counts for q in x.quotas if q.most is not None]
    if isinstance(constraint, Matching):
        room, graph = constraint.capacity, constraint.graph
        ends = zip(copies, graph.tails, graph.heads, strict=True)
        copies = [min(count, room[u], room[v]) for count, u, v in ends]
    else:
        for matroid in constraint.matroids:
            if isinstance(matroid, Laminar):
                caps += zip(matroid.blocks, matroid.capacity, strict=True)
            elif isinstance(matroid, Graphic):  # two copies of an edge are a cycle
                caps.append((range(len(copies)), 1))
            else:
                raise InputError(
                    "copies can be counted only in uniform, partition, laminar and graphic "
                    "matroids; list each copy as an element"
                )
    attainable = list(copies)
    for rows, most in caps:
        for row in rows:
            attainable[row] = min(attainable[row], most)
    return attainable


def _piece_ids(
    ids: Sequence[Hashable], names: Sequence[str], amounts: Sequence[Sequence[int]]
) -> list[Hashable]:
    """bolt, bolt#2-3, bolt#4-7, ...: which copies each is. No id of the user's has the mark."""
    mark = "#"
    while any(mark in name for name in names):
        mark += mark
    pieces: list[Hashable] = []
    for id_, name, parts in zip(ids, names, amounts, strict=True):
        pieces.append(id_)
        for before, amount in zip(accumulate(parts), parts[1:], strict=False):
            last = f"-{before + amount}" if amount > 1 else ""
            pieces.append(f"{name}{mark}{before + 1}{last}")
    return pieces
