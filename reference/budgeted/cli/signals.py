"""Ctrl-C and SIGTERM in a command: while it loads, while it runs, and as it exits."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType

STOPPED = 3
"""The exit code."""


def quit_at_once(*_: object) -> None:
    """An exception would not do while loading: an import may turn it into another, or print it."""
    with suppress(OSError):
        os.write(2, b"stopped\n")
    os._exit(STOPPED)


@contextmanager
def handling_signals() -> Iterator[Callable[[], None]]:
    """Quit at a signal until the function that is given is called. Then SIGTERM acts as Ctrl-C."""
    owner = os.getpid()
    # A shell starts a job in the background with Ctrl-C ignored, and that stays so.
    usual = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    heard = [number for number, handler in usual.items() if handler != signal.SIG_IGN]

    def terminate(number: int, frame: FrameType | None) -> None:
        if os.getpid() != owner:  # a fork by the user's solver, which its parent means to end
            os._exit(128 + number)
        signal.signal(number, _again)
        handler = signal.getsignal(signal.SIGINT)
        (handler if callable(handler) else signal.default_int_handler)(signal.SIGINT, frame)

    def loaded() -> None:
        for number in heard:
            signal.signal(number, terminate if number == signal.SIGTERM else usual[number])

    for number in heard:
        signal.signal(number, quit_at_once)
    try:
        yield loaded
    finally:
        if signal.SIGINT in heard:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        if signal.getsignal(signal.SIGTERM) is terminate:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)


@contextmanager
def stopping_gently() -> Iterator[None]:
    """In here a first Ctrl-C, and any SIGTERM, only makes a solver return its best so far."""
    from budgeted.runtime.stopping import current_clock, limited

    with limited(None) as clock:

        def terminate(*_: object) -> None:
            clock.interrupted = current_clock().interrupted = True

        before = signal.getsignal(signal.SIGTERM)
        if callable(before):
            signal.signal(signal.SIGTERM, terminate)
        try:
            yield
        finally:
            if callable(before):
                signal.signal(signal.SIGTERM, _again if clock.interrupted else before)


def _again(*_: object) -> None:
    """`timeout` and batch systems send SIGTERM more than once, and SIGKILL when they mean it."""
