"""Time limits and Ctrl-C.

Long loops call `checkpoint()`, which raises `Stopped` once the run is over. An interrupt only
sets a flag, so a run always ends at a point where its solution, bound and proof are whole.
"""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


class Stopped(Exception):
    """The time limit passed, or the user pressed Ctrl-C."""


@dataclass
class Clock:
    deadline: float = math.inf
    interrupted: bool = False

    def seconds_left(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self.deadline - time.monotonic())


_clock: ContextVar[Clock | None] = ContextVar("clock", default=None)


def current_clock() -> Clock:
    return _clock.get() or Clock()


def checkpoint() -> None:
    clock = _clock.get()
    if clock is not None and (clock.interrupted or time.monotonic() >= clock.deadline):
        raise Stopped


@contextmanager
def limited(seconds: float | None) -> Iterator[Clock]:
    """Make checkpoints stop after `seconds` or at Ctrl-C. A second Ctrl-C interrupts as usual.

    Where limits nest, Ctrl-C stops them all.
    """
    outer = current_clock()
    clock = Clock(math.inf if seconds is None else time.monotonic() + seconds, outer.interrupted)

    def interrupt(*_: object) -> None:
        if clock.interrupted:
            raise KeyboardInterrupt
        clock.interrupted = current_clock().interrupted = True

    # A program that has installed its own handler keeps it.
    listens = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    token = _clock.set(clock)
    if listens:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield clock
    finally:
        if listens:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        _clock.reset(token)
        outer.interrupted |= clock.interrupted
