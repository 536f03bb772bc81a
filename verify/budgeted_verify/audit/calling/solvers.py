"""A solver under audit: a command or a Python function, kept in a process of its own."""

import contextlib
import hashlib
import inspect
import os
import pickle
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeAlias

from budgeted.errors import InputError, quoted
from budgeted.formats.documents.json_files import instance_text
from budgeted_verify.audit import replies
from budgeted_verify.audit.programs import Program, ending, parse_command
from budgeted_verify.audit.replies import Fault, Reply
from budgeted_verify.campaign import processes
from budgeted_verify.documents import Document, copied
from budgeted_verify.domain import require_whole

Function: TypeAlias = Callable[[Document], object]

TIME_LIMIT = 10.0
MAX_OUTPUT = 10_000_000
_START_SECONDS = 120
_GRACE_SECONDS = 5


def read_seconds(value: object, what: str) -> float:
    if not isinstance(value, int | float) or not 0 < value <= 10**6:
        raise InputError(f"{what} is {quoted(value)}; give seconds, above 0 and at most 1000000")
    return value


class Solver:
    """Its process starts at the first question, and again after a timeout or a hard crash."""

    def __init__(
        self,
        solver: str | Function,
        time_limit: float = TIME_LIMIT,
        max_output: int = MAX_OUTPUT,
        isolate: bool = True,
    ) -> None:
        self.time_limit = read_seconds(time_limit, "the time limit")
        require_whole(max_output, "the output cap", 1)
        self.program: Program | None = None
        self.function: Function | None = None
        self.child: processes.Child | None = None
        self.payload, self.source = b"", ""
        if isinstance(solver, str):
            self.name = solver
            self.program = Program(parse_command(solver), time_limit, max_output)
            self.payload = pickle.dumps(self.program)
        elif callable(solver):
            self.name = getattr(solver, "__name__", "solver")
            with contextlib.suppress(OSError, TypeError):
                self.source = inspect.getsource(solver)
            if isolate:
                self.payload = pickle.dumps((_packed(solver), time_limit))
            else:
                self.function = solver
        else:
            raise InputError(f"the solver is {quoted(solver)}; give a function or a command")

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "child": None}

    def fingerprint(self) -> str:
        """A digest of the function's source or the command's files, to notice an edit."""
        digest = hashlib.sha256(self.source.encode())
        words = self.program.words if self.program else []
        for word in (word for word in words if os.path.isfile(word)):
            with contextlib.suppress(OSError), open(word, "rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        return digest.hexdigest()[:16]

    def ask(self, document: Document, meanwhile: Callable[[], object] = lambda: None) -> Reply:
        """`meanwhile` is brief work to do while another process answers, if one does."""
        if self.function is not None:
            return _call_here(self.function, copied(document), self.time_limit)
        child = self.child or self._start()
        try:
            child.connection.send(document)
            deadline = time.monotonic() + self.time_limit
            meanwhile()
            left = max(0.0, deadline - time.monotonic())
            if self.program or child.connection.poll(left):  # a program is timed there
                return _received(child)
            self.close()
            return replies.timed_out(self.time_limit)
        except (EOFError, OSError):
            self.close()
            how = ending(child.process.returncode)
            return Fault("crash", f"its process {how}", cause=how)
        except BaseException:  # or else the next question would get this one's reply
            self.close()
            raise

    def _start(self) -> processes.Child:
        serve = _serve_program if self.program else _serve_function
        child = processes.Child(serve, self.payload, quiet=True)
        try:
            if not child.connection.poll(_START_SECONDS):
                raise EOFError
            _received(child)
        except BaseException as error:
            child.close()
            if isinstance(error, EOFError | OSError):
                raise InputError(f"the process for {self.name} failed while loading it") from None
            raise
        self.child = child
        return child

    def close(self) -> None:
        child, self.child = self.child, None
        if child is not None:
            child.close()


def _packed(function: Function) -> bytes:
    try:
        return processes.pack(function)
    except (TypeError, ValueError, pickle.PicklingError) as error:
        raise InputError(
            f"the solver cannot be sent to another process ({error}); pass isolate=False"
        ) from None


def _received(child: processes.Child) -> Reply:
    message: Reply | InputError = child.connection.recv()
    if isinstance(message, InputError):
        raise message
    return message


def _serve_program(connection: Connection, payload: bytes) -> None:
    program: Program = pickle.loads(payload)
    folder = tempfile.mkdtemp(prefix="budgeted-")
    processes.last_wishes.append(lambda: shutil.rmtree(folder, ignore_errors=True))
    instance = Path(folder, "instance.json")
    connection.send(None)
    while True:
        instance.write_text("".join(instance_text(connection.recv())), encoding="utf-8")
        try:
            connection.send(program.run(instance))
        except InputError as error:
            connection.send(error)


def _serve_function(connection: Connection, payload: bytes) -> None:
    packed, time_limit = pickle.loads(payload)
    try:
        function = pickle.loads(packed)
    except Exception as error:
        reason = f"the solver cannot be loaded in another process ({error!r}); pass isolate=False"
        connection.send(InputError(reason))
        return
    connection.send(None)
    while True:
        document = connection.recv()
        # If the audit is killed while native code spins, this signal still ends the process.
        signal.setitimer(signal.ITIMER_REAL, time_limit + _GRACE_SECONDS)
        reply = _call(function, document)
        signal.setitimer(signal.ITIMER_REAL, 0)
        connection.send(reply)


def _call(function: Function, document: Document) -> Reply:
    try:
        return replies.from_value(function(document))
    except (Exception, SystemExit) as error:
        return replies.from_exception(error)


class _Late(BaseException):
    """Not an `Exception`, so that a solver's own handlers let it through."""


def _call_here(function: Function, document: Document, time_limit: float) -> Reply:
    started = time.monotonic()
    with contextlib.suppress(_Late), _alarm(time_limit), contextlib.redirect_stdout(sys.stderr):
        reply = _call(function, document)
        if time.monotonic() - started <= time_limit:
            return reply
    return replies.timed_out(time_limit)


@contextlib.contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Raise `_Late` after this long. Signals reach only the main thread, and only Python code."""

    def ring(*_: object) -> None:
        raise _Late

    if threading.current_thread() is not threading.main_thread():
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
