"""The worker processes of one machine, and the loop that each of them runs."""

import contextlib
import json
import os
import pickle
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection
from typing import Any

from budgeted.errors import InputError
from budgeted_verify.campaign.journal import Record
from budgeted_verify.campaign.processes import Child, pack

SEND_SECONDS = 0.005
"""Results are sent as they come, except that cases quicker than this share a message."""
BATCH_SECONDS = 0.25
"""After this long a worker hands back the rest of its batch, which others may be waiting for."""


def parcel_of(task: Callable[[int], Any]) -> bytes:
    """The task, and where its relative paths and its imports start."""
    return pickle.dumps((os.getcwd(), sys.path, pack(task)))


class Crew:
    """Each thread that calls `work` gets a process of its own, which is kept for the next call."""

    def __init__(self, parcel: bytes) -> None:
        self.parcel = parcel
        self.idle: list[Child] = []
        self.hired: set[Child] | None = set()
        self.lock = threading.Lock()

    def __reduce__(self) -> tuple[type["Crew"], tuple[bytes]]:
        return Crew, (self.parcel,)

    def work(
        self, batch: Sequence[int], save: Callable[[list[Record]], None] = lambda _: None
    ) -> list[Record]:
        """The results for a beginning of the batch: an empty one only if the process died."""
        done: list[Record] = []
        with self.lock:
            if self.hired is None:
                return done
            child = self.idle.pop() if self.idle else Child(_serve, self.parcel)
            self.hired.add(child)
        try:
            child.connection.send(batch)
            while records := child.connection.recv():
                save(records)
                done += records
            self.idle.append(child)
        except (EOFError, OSError):
            child.close()
        return done

    def close(self) -> None:
        with self.lock:
            hired, self.hired = self.hired, None
        for child in hired or ():
            child.close()


def _serve(connection: Connection, parcel: bytes) -> None:
    folder, path, packed_task = pickle.loads(parcel)
    with contextlib.suppress(OSError):  # a cluster's machines may not share the user's folders
        os.chdir(folder)
    sys.path += [entry for entry in path if entry not in sys.path]
    try:
        task = pickle.loads(packed_task)
    except Exception as error:
        reason = f"a worker cannot load the task ({error}); install the same code on every machine"

        def task(_: int) -> None:
            raise InputError(reason)

    while True:
        for records in _results(task, connection.recv()):
            connection.send(records)
        connection.send([])


def _results(task: Callable[[int], Any], batch: Sequence[int]) -> Iterator[list[Record]]:
    started = sent = time.monotonic()
    records: list[Record] = []
    for index in batch:
        try:
            records.append((index, json.dumps(task(index))))
        except Exception as error:
            records.append((index, _portable(error)))
        now = time.monotonic()
        if now - started > BATCH_SECONDS:
            break
        if now - sent > SEND_SECONDS:
            yield records
            records, sent = [], now
    if records:
        yield records


def _portable(error: Exception) -> Exception:
    """The error with its traceback as a note, or a stand-in if it does not survive pickling."""
    trace = "".join(traceback.format_exception(error))
    try:
        copy: Exception = pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(trace)
    copy.add_note(f"In a worker:\n{trace}")
    return copy
