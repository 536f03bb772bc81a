"""Where batches of cases run: on this machine, or on a Dask cluster."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from budgeted.errors import InputError, InputWarning, quoted
from budgeted_verify.campaign.crew import Crew, parcel_of
from budgeted_verify.campaign.journal import Record

CONNECT_SECONDS = 10


class WorkerPool(NamedTuple):
    submit: Callable[[Sequence[int]], Future[list[Record]]]
    width: Callable[[], int]
    """How many batches to keep under way."""


@contextmanager
def local(
    task: Callable[[int], Any], jobs: int, save: Callable[[list[Record]], None]
) -> Iterator[WorkerPool]:
    with ThreadPoolExecutor(jobs) as threads, closing(Crew(parcel_of(task))) as crew:
        yield WorkerPool(lambda batch: threads.submit(crew.work, batch, save), lambda: jobs)


@contextmanager
def cluster(
    task: Callable[[int], Any], address: str, save: Callable[[list[Record]], None]
) -> Iterator[WorkerPool]:
    """Dask reruns the batches of a worker that it loses. Releasing `crew` ends its processes."""
    with _connect(address) as client:
        if not client.nthreads():
            message = f"the cluster at {address} has no worker yet; waiting for one"
            warnings.warn(message, InputWarning, stacklevel=1)
        crew = client.submit(Crew, parcel_of(task), pure=False)

        def submit(batch: Sequence[int]) -> Future[list[Record]]:
            future: Future[list[Record]] = Future()
            remote = client.submit(Crew.work, crew, batch, pure=False)
            remote.add_done_callback(lambda done: _deliver(done, future, save, address))
            return future

        yield WorkerPool(submit, lambda: 2 * max(1, sum(client.nthreads().values())))


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask; run: pip install 'budgeted[dask]'") from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {quoted(address)} ({error}); check the address"
        ) from None


def _deliver(
    remote: Any, future: Future[list[Record]], save: Callable[[list[Record]], None], address: str
) -> None:
    from distributed import KilledWorker

    try:
        records = remote.result()
        save(records)
        future.set_result(records)
    except KilledWorker:
        future.set_result([])
    except BaseException as error:  # a lost scheduler cancels its futures
        reason = f"the cluster at {address} failed ({error!r}); check it, and run again"
        future.set_exception(error if isinstance(error, InputError) else InputError(reason))
