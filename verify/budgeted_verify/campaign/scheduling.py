"""Dealing cases to a pool in batches, and again when a worker dies."""

import heapq
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait

from budgeted.errors import InputError
from budgeted_verify.campaign.journal import Record
from budgeted_verify.campaign.pools import WorkerPool

WINDOW = 8192
"""No case starts this far ahead of the oldest unfinished one, which keeps memory flat."""
LARGEST_BATCH = 256
MOST_DEATHS = 3


def spread(
    pool: WorkerPool, missing: Iterator[int], count: int, oldest: Callable[[], int]
) -> Iterator[Record]:
    """Yield a record for each missing case, in any order. Batches grow while they stay quick."""
    queue = _Queue(missing)
    running: dict[Future[list[Record]], list[int]] = {}
    size, width, measured = 1, pool.width(), time.monotonic()
    while True:
        if time.monotonic() - measured > 2:  # workers may join and leave a cluster
            width, measured = pool.width(), time.monotonic()
        share = max(1, min(size, (count - oldest()) // (2 * width)))
        while len(running) < width and (batch := queue.take(share, oldest() + WINDOW)):
            running[pool.submit(batch)] = batch
        if not running:
            return
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            batch, records = running.pop(future), future.result()
            size = min(LARGEST_BATCH, max(1, 2 * len(records)))
            yield from records
            yield from queue.give_back(batch[len(records) :], died=not records)


class _Queue:
    """The cases still to deal, lowest first. A case suspected of killing its worker goes alone."""

    def __init__(self, missing: Iterator[int]) -> None:
        self.missing = missing
        self.waiting: list[int] = []
        self.deaths: Counter[int] = Counter()

    def take(self, size: int, limit: int) -> list[int]:
        batch: list[int] = []
        while len(batch) < size and not (batch and batch[0] in self.deaths):
            if not self.waiting and (fresh := next(self.missing, None)) is not None:
                self.waiting.append(fresh)
            if not self.waiting or self.waiting[0] >= limit:
                break
            batch.append(heapq.heappop(self.waiting))
        return batch

    def give_back(self, rest: list[int], died: bool) -> Iterator[Record]:
        if died:
            suspect = rest[0]
            self.deaths[suspect] += 1
            if self.deaths[suspect] > MOST_DEATHS:
                reason = f"case {suspect} ended its worker {MOST_DEATHS} times in a row"
                yield suspect, InputError(f"{reason}; run with one job to see why")
                rest = rest[1:]
        for index in rest:
            heapq.heappush(self.waiting, index)
