"""Calling a solver that is a Python function, in the process where this code runs."""

import contextlib
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from budgeted_verify.audit.calling import forms, inputs, replies
from budgeted_verify.audit.calling.conventions import Convention
from budgeted_verify.audit.calling.replies import Reply
from budgeted_verify.campaign.processes import is_posix
from budgeted_verify.documents import Document, copied

Function: TypeAlias = Callable[[Any], object]
"""It takes an instance document, or with another input than JSON the text of that."""


def argument(document: Document, convention: Convention) -> Any:
    form = convention.input
    return copied(document) if form == "json" else inputs.text_of(document, form)


def call(function: Function, document: Document, convention: Convention) -> Reply:
    given = argument(document, convention)
    try:
        return forms.from_returned(function(given), document, convention)
    except (Exception, SystemExit) as error:
        return replies.from_exception(error)


class _Late(BaseException):
    """Not an `Exception`, so that a solver's own handlers let it through."""


def call_here(
    function: Function, document: Document, convention: Convention, time_limit: float
) -> Reply:
    started = time.monotonic()
    with contextlib.suppress(_Late), _alarm(time_limit), contextlib.redirect_stdout(sys.stderr):
        reply = call(function, document, convention)
        if time.monotonic() - started <= time_limit:
            return reply
    return replies.timed_out(time_limit)


@contextlib.contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Raise `_Late` after this long. Signals reach only the main thread, and only Python code."""

    def ring(*_: object) -> None:
        raise _Late

    if threading.current_thread() is not threading.main_thread() or not is_posix():
        yield
        return
    handler = signal.signal(signal.SIGALRM, ring)
    started = time.monotonic()
    pending, interval = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if pending:  # give the caller's own timer back
            left = max(pending - (time.monotonic() - started), 0.001)
            signal.setitimer(signal.ITIMER_REAL, left, interval)
