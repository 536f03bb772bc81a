"""Running many numbered cases: here, in local processes, or on a Dask cluster.

A case is a function of its number alone, and results come back in order. So what a campaign
finds depends neither on the number of workers nor on how often it was killed and resumed.
It knows nothing of instances, and imports only `domain` of this package.
"""

import json
import os
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any

from budgeted.errors import InputWarning
from budgeted_verify.campaign.journal import Journal, Record
from budgeted_verify.domain import require_whole

__all__ = ["Campaign"]


@dataclass(frozen=True)
class Campaign:
    """Where cases run, and the file that lets a killed run resume."""

    jobs: int = 1
    scheduler: str | None = None
    journal: str | os.PathLike[str] | None = None
    faults: list[str] = field(default_factory=list, init=False, repr=False, compare=False)
    """Why the journal could not be written, for each run that went on without it."""

    def __post_init__(self) -> None:
        require_whole(self.jobs, "jobs", 1)

    def run(
        self, task: Callable[[int], Any], count: int, settings: Mapping[str, Any] | None = None
    ) -> Generator[Any, None, None]:
        """Yield `task(0)`, ..., `task(count − 1)`, each as it reads back from JSON.

        `settings` is all that the results depend on; a journal with other settings is refused.
        A task runs in the main thread of its process, one case at a time, and what it raises is
        raised here, in its turn. Close the generator to stop early.
        """
        require_whole(count, "count", 0)
        with ExitStack() as stack:
            journal = Journal(self.journal, settings or {}, self._go_on_without_journal)
            stack.callback(journal.close)
            order = _Order(count)
            for record in journal.recorded():
                yield from order.add(record)
            missing = (i for i in range(order.next, count) if order.lacks(i))
            if order.next == count:
                return
            if self.jobs == 1 and self.scheduler is None:
                for index in missing:
                    journal.append([record := (index, json.dumps(task(index)))])
                    yield from order.add(record)
                return
            from budgeted_verify.campaign import pools, processes, scheduling

            if self.scheduler is None:
                processes.require_posix("more than one job", "leave out --jobs")
            pool = stack.enter_context(
                pools.local(task, self.jobs, journal.append)
                if self.scheduler is None
                else pools.cluster(task, self.scheduler, journal.append)
            )
            for record in scheduling.spread(pool, missing, count, lambda: order.next):
                yield from order.add(record)

    def _go_on_without_journal(self, fault: str) -> None:
        self.faults.append(fault)
        warnings.warn(f"{fault}; the run goes on without it", InputWarning, stacklevel=1)


class _Order:
    """Holds back the results that arrive before their turn."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.next = 0
        self.early: dict[int, str | Exception] = {}

    def lacks(self, index: int) -> bool:
        return self.next <= index < self.count and index not in self.early

    def add(self, record: Record) -> Iterator[Any]:
        if self.lacks(record[0]):
            self.early[record[0]] = record[1]
        while self.next in self.early:
            result = self.early.pop(self.next)
            if isinstance(result, Exception):
                raise result
            self.next += 1
            yield json.loads(result)
