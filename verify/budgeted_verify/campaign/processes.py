"""Child processes that outlive neither their use nor their parent, and leave no descendant.

A child is a fresh interpreter: a fork after a threaded HiGHS run can hang, and `multiprocessing`
would run the user's script again.
"""

import contextlib
import ctypes
import importlib
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable
from multiprocessing.connection import Connection, Pipe
from types import ModuleType

from budgeted.errors import InputError

_BOOT = (
    "import sys; sys.path[:] = sys.argv[3:]; "
    "from budgeted_verify.campaign.processes import _main; _main(*map(int, sys.argv[1:3]))"
)
_PR_SET_CHILD_SUBREAPER = 36
_children: "weakref.WeakSet[Child]" = weakref.WeakSet()


def is_posix() -> bool:
    """Whether there are process groups, interval timers and pipes that a child can inherit."""
    try:
        importlib.import_module("fcntl")
    except ImportError:
        return False
    return hasattr(os, "killpg") and hasattr(signal, "setitimer")


def require_posix(what: str, remedy: str) -> None:
    if not is_posix():
        raise InputError(f"{what} needs a POSIX system, such as Linux, macOS or WSL; or {remedy}")


class Child:
    """Runs `serve(connection, payload)` in a process of its own. `serve` must be importable."""

    def __init__(
        self, serve: Callable[[Connection, bytes], None], payload: bytes, *, quiet: bool = False
    ) -> None:
        self.connection, theirs = Pipe()
        watched, lifeline = os.pipe()
        shared = (theirs.fileno(), watched)
        self.process = subprocess.Popen(
            [sys.executable, "-c", _BOOT, *map(str, shared), *map(str, sys.path)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL if quiet else None,
            pass_fds=shared,
            start_new_session=True,  # Ctrl-C goes to the parent alone, which then ends its children
        )
        theirs.close()
        os.close(watched)
        self._finalizer = weakref.finalize(self, _end, self.process, lifeline)
        _children.add(self)
        with contextlib.suppress(OSError):  # a child that died at once shows at the next `recv`
            self.connection.send((serve, payload))

    def close(self) -> None:
        """End the process and all that it started. Any thread may call this, and more than once."""
        self._finalizer()


def _end(process: "subprocess.Popen[bytes]", lifeline: int) -> None:
    os.close(lifeline)
    try:  # the child tidies up when its lifeline closes, unless native code blocks it
        process.wait(1)
    except subprocess.TimeoutExpired:
        _kill_descendants(process.pid)
    kill_group(process.pid)
    process.wait()


def kill_group(leader: int) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def _kill_descendants(pid: int) -> None:
    import psutil  # seldom needed, and every child would pay for the import

    with contextlib.suppress(psutil.Error):
        for process in psutil.Process(pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                process.kill()


def end_descendants() -> None:
    """Kill and collect all that this process started. Only a `Child` may call this."""
    with contextlib.suppress(ChildProcessError):
        while True:
            if os.waitpid(-1, os.WNOHANG)[0] == 0:
                _kill_descendants(os.getpid())
                os.waitpid(-1, 0)


last_wishes: list[Callable[[], object]] = []
"""What a `Child` does just before it ends."""


def _main(connection_fd: int, lifeline: int) -> None:
    if sys.platform == "linux":  # orphans become our children, even those that left the session
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    for fd in (connection_fd, lifeline):
        os.set_inheritable(fd, False)
    del sys.argv[1:]
    watchdog = threading.Thread(target=_leave, args=(lifeline, os.dup(connection_fd)), daemon=True)
    watchdog.start()
    with contextlib.suppress(EOFError, ConnectionError):
        connection = Connection(connection_fd)
        serve, payload = connection.recv()
        serve(connection, payload)
    watchdog.join()


def _leave(lifeline: int, connection_fd: int) -> None:
    """Wait until the parent closes this child or dies."""
    os.read(lifeline, 1)
    try:
        # From here on nothing may be sent: a solver that we end would be reported as crashed.
        with contextlib.suppress(OSError):
            socket.socket(fileno=connection_fd).shutdown(socket.SHUT_RDWR)
        for wish in [*(child.close for child in _children), *last_wishes]:
            wish()
        end_descendants()
    finally:
        os._exit(0)


def pack(function: object) -> bytes:
    """Pickle a function, with its code if another interpreter could not import it."""
    import cloudpickle

    inner = getattr(function, "func", function)  # a `functools.partial` holds the real one
    module = sys.modules.get(getattr(inner, "__module__", None) or "")
    with contextlib.ExitStack() as stack:
        if module is not None and not _is_importable(module):
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        packed: bytes = cloudpickle.dumps(function, pickle.HIGHEST_PROTOCOL)
        return packed


def _is_importable(module: ModuleType) -> bool:
    """False for a module that was loaded from a path, as pytest may load a test file."""
    top = module.__name__.partition(".")[0]
    finders = (finder for finder in sys.meta_path if "pytest" not in type(finder).__module__)
    return any(finder.find_spec(top, None) is not None for finder in finders)
