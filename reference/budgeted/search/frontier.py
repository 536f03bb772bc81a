"""The leaves that wait for work: best bound first while they are few, and then depth first."""

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import chain, count

from budgeted.search.proof.bounding import Region, Task

MOST_BYTES = 60_000_000
"""Past this, a leaf's whole subtree is finished before the next is begun, so no more pile up."""
_BYTES_PER_TASK, _BYTES_PER_REGION = 1500, 40_000
"""Measured, beside the arrays: a leaf with its path, and a core with its sweeper."""


def bytes_of(task: Task) -> int:
    """About the memory that a leaf holds: its box and its multipliers, or a region's whole core."""
    core = task.region.core
    if task.region.root is None:
        return _BYTES_PER_REGION + 100 * len(core.columns) + 40 * int(core.matrix.nnz)
    rows = 0 if task.node.dual is None else len(task.node.dual.rows)
    return _BYTES_PER_TASK + 2 * len(core.columns) + 16 * rows


class Frontier:
    def __init__(self) -> None:
        self._heap: list[tuple[int, int, int, Task]] = []
        """The negated bound, the negated age, the bytes and the task."""
        self._stack: list[tuple[int, Task]] = []
        """Each with the best bound at or below it in the stack."""
        self._bytes = 0
        self._ticket = count()
        self.regions: Counter[Region] = Counter()
        """How many leaves of each region wait."""

    def __len__(self) -> int:
        return len(self._heap) + len(self._stack)

    def __iter__(self) -> Iterator[Task]:
        return chain((entry[3] for entry in self._heap), (task for _, task in self._stack))

    @property
    def is_full(self) -> bool:
        return self._bytes > MOST_BYTES or bool(self._stack)

    def bounds(self) -> list[int]:
        """The best bound is among these."""
        return [-entry[0] for entry in self._heap[:1]] + [entry[0] for entry in self._stack[-1:]]

    def add(self, task: Task) -> None:
        self.regions[task.region] += 1
        if self.is_full:
            self._push(task)
        else:
            self._bytes += (size := bytes_of(task))
            heapq.heappush(self._heap, (-task.node.value, -next(self._ticket), size, task))

    def pop(self) -> Task:
        if self._stack:
            task = self._stack.pop()[1]
        else:
            *_, size, task = heapq.heappop(self._heap)
            self._bytes -= size
        self.regions[task.region] -= 1
        if not self.regions[task.region]:
            del self.regions[task.region]
        return task

    def refresh(self, without: Region | None = None) -> None:
        """Follow bounds that have fallen, and drop the leaves of a region that starts again."""
        kept = (entry for entry in self._heap if entry[3].region is not without)
        self._heap = [(-task.node.value, age, size, task) for _, age, size, task in kept]
        heapq.heapify(self._heap)
        self._bytes = sum(entry[2] for entry in self._heap)
        stack, self._stack = self._stack, []
        for _, task in stack:
            if task.region is not without:
                self._push(task)
        self.regions = Counter(task.region for task in self)

    def _push(self, task: Task) -> None:
        below = [bound for bound, _ in self._stack[-1:]]
        self._stack.append((max([task.node.value, *below]), task))
