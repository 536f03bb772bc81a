"""Time limits and Ctrl-C.

Long loops call `checkpoint()`, which raises `Stopped` once the run is over. An interrupt only
sets a flag, so a run always ends at a point where its solution, bound and proof are whole.
"""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any


class Stopped(Exception):
    """The time limit passed, or the user pressed Ctrl-C."""


@dataclass
class Clock:
    deadline: float = math.inf
    interrupted: bool = False
    steps: int = 0
    """The checkpoints passed so far: a measure of effort that is the same in each run."""
    most_steps: int = sys.maxsize

    def seconds_left(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self.deadline - time.monotonic())


_clock: ContextVar[Clock | None] = ContextVar("clock", default=None)


def current_clock() -> Clock:
    return _clock.get() or Clock()


def checkpoint() -> None:
    if (clock := _clock.get()) is not None:
        clock.steps += 1
        if (
            clock.interrupted
            or clock.steps > clock.most_steps
            or time.monotonic() >= clock.deadline
        ):
            raise Stopped


@contextmanager
def within_steps(steps: int) -> Iterator[None]:
    """Inside `limited`, also stop after so many more checkpoints."""
    clock = current_clock()
    before, clock.most_steps = clock.most_steps, min(clock.most_steps, clock.steps + steps)
    try:
        yield
    finally:
        clock.most_steps = before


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

    token = _clock.set(clock)
    try:
        with _listening(clock, interrupt):
            yield clock
    finally:
        _clock.reset(token)
        outer.interrupted |= clock.interrupted


@contextmanager
def _listening(clock: Clock, interrupt: Callable[..., None]) -> Iterator[None]:
    """Take over from Python's handler of Ctrl-C, or from that of `asyncio.run`.

    The latter only cancels the main task, which a running solver would never notice. A program
    that has installed its own handler keeps it.
    """
    usual = signal.getsignal(signal.SIGINT)
    task = getattr(usual, "keywords", {}).get("main_task")
    with ExitStack() as undo:
        if threading.current_thread() is not threading.main_thread():
            if task is not None:
                undo.enter_context(_until_cancelled(task, clock))
        elif usual is signal.default_int_handler or task is not None:
            undo.callback(signal.signal, signal.SIGINT, usual)
            signal.signal(signal.SIGINT, interrupt)
        yield


@contextmanager
def _until_cancelled(task: Any, clock: Clock) -> Iterator[None]:
    """For a run in another thread, which `asyncio.run` would wait for after Ctrl-C."""

    def ended(_: object) -> None:
        clock.interrupted |= task.cancelled()

    def tell(change: Callable[..., object]) -> None:
        with suppress(RuntimeError):  # the loop has closed
            task.get_loop().call_soon_threadsafe(change, ended)

    tell(task.add_done_callback)
    try:
        yield
    finally:
        tell(task.remove_done_callback)
