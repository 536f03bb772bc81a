"""Runs a long native call in a process of its own, so that a time limit or Ctrl-C can end it.

The worker is a fresh interpreter: a fork after HiGHS has started its threads would hang, and
`multiprocessing` would run the user's main module again.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from budgeted.runtime.stopping import Stopped, checkpoint, limited

T = TypeVar("T")
_POLL_SECONDS = 0.05
_START = "import sys; sys.path[:] = sys.argv[2:]; import budgeted.runtime.worker as w; w.serve()"


class WorkerLost(Stopped, RuntimeError):
    """The worker died. A method takes that as a stop, and returns its best so far."""


def call(function: Callable[..., T], *arguments: Any, patience: float = 0.0) -> T:
    """Return `function(*arguments)`, or raise `Stopped`. Both must survive pickling.

    At a stop, a function that watches the clock itself gets `patience` seconds to return.
    """
    request = pickle.dumps((function, arguments))
    with subprocess.Popen(
        [sys.executable, "-c", _START, str(os.getpid()), *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,  # Ctrl-C is for the parent to handle
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same on Windows
    ) as process:
        replies: list[bytes] = []
        talk = threading.Thread(target=lambda: replies.append(process.communicate(request)[0]))
        talk.start()
        try:
            while talk.is_alive():
                checkpoint()
                talk.join(_POLL_SECONDS)
        except Stopped:
            process.terminate()
            talk.join(patience)
            if talk.is_alive() or process.returncode != 0:
                raise
        finally:
            process.kill()
            talk.join()
    if process.returncode != 0:
        checkpoint()  # a batch system's SIGTERM reaches both processes
        raise _lost(process.returncode)
    succeeded, value = pickle.loads(replies[0])
    if not succeeded:
        raise value
    return value  # type: ignore[no-any-return]


def _lost(code: int) -> WorkerLost:
    how = f"was killed by signal {-code}" if code < 0 else f"ended with code {code}"
    message = f"the solver's worker process {how}, perhaps for lack of memory, so the run stops"
    warnings.warn(message, RuntimeWarning, stacklevel=3)
    return WorkerLost(message)


def serve() -> None:
    """The worker's side: one request in, one reply out."""
    threading.Thread(target=_end_with, args=(int(sys.argv[1]),), daemon=True).start()
    parent_is_gone = suppress(BrokenPipeError, EOFError, pickle.UnpicklingError)
    with parent_is_gone, os.fdopen(os.dup(1), "wb") as channel, limited(None) as clock:
        signal.signal(signal.SIGTERM, lambda *_: setattr(clock, "interrupted", True))
        os.dup2(2, 1)  # whatever a library prints stays out of the reply
        function, arguments = pickle.load(sys.stdin.buffer)
        try:
            reply: tuple[bool, Any] = True, function(*arguments)
        except Exception as error:
            reply = False, error
        pickle.dump(reply, channel)


def _end_with(parent: int) -> None:
    """Do not outlive a parent that was killed."""
    while os.name != "posix" or os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
