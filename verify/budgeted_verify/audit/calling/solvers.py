"""A solver under audit: a command or a Python function, kept in a process of its own."""

import contextlib
import hashlib
import inspect
import os
import pickle
import shutil
import signal
import tempfile
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted_verify.audit.calling import functions, replies
from budgeted_verify.audit.calling.conventions import (
    MAX_OUTPUT,
    SKIP_CODE,
    TIME_LIMIT,
    Convention,
    read_seconds,
)
from budgeted_verify.audit.calling.functions import Function
from budgeted_verify.audit.calling.persistent import PersistentProgram
from budgeted_verify.audit.calling.programs import Program, ending, parse_command
from budgeted_verify.audit.calling.replies import Fault, Reply
from budgeted_verify.campaign import processes
from budgeted_verify.documents import Document
from budgeted_verify.domain import require_whole

REMEMBERED_CALLS = 2000
"""More than a default audit makes, and few enough that a long campaign's memory stays flat."""
ELEMENTS_PER_LIMIT = 1000
"""networkx takes several seconds on 5,000 edges, and a busy machine must not fail it."""
PROCESS_ENDED = "its process"
"""The start of the message about a function that took its process with it."""
_START_SECONDS = 120
_GRACE_SECONDS = 5
_JSON = Convention()


class Solver:
    """Its process starts at the first question, and again after a timeout or a hard crash."""

    def __init__(
        self,
        solver: str | Function,
        time_limit: float | None = None,
        max_output: int = MAX_OUTPUT,
        isolate: bool = True,
        convention: Convention = _JSON,
    ) -> None:
        self.convention = convention
        self.served: deque[int] = deque(maxlen=REMEMBERED_CALLS)
        """The numbers of the cases that its present process has seen. Its caller adds them."""
        self.has_default_limit = time_limit is None
        self.time_limit = read_seconds(
            TIME_LIMIT if time_limit is None else time_limit, "the time limit"
        )
        self.allows_for_size = False
        """Whether a large case gets more than `time_limit`."""
        require_whole(max_output, "the output cap", 1)
        self.program: Program | None = None
        self.function: Function | None = None
        self.child: processes.Child | None = None
        self.payload, self.source = b"", ""
        if isinstance(solver, str):
            self.name = solver
            words = parse_command(solver, convention.persistent)
            self.program = Program(words, max_output, convention)
            self.payload = pickle.dumps(self.program)
        elif callable(solver):
            self.name = getattr(solver, "__name__", "solver")
            with contextlib.suppress(OSError, TypeError):
                self.source = inspect.getsource(solver)
            if isolate:
                self.payload = pickle.dumps((_packed(solver), convention))
            else:
                self.function = solver
        else:
            raise InputError(f"the solver is {quoted(solver)}; give a function or a command")
        if self.function is None:
            processes.require_posix(
                "a solver in a process of its own", "audit a function with isolate=False"
            )

    @property
    def keeps_state(self) -> bool:
        return self.program is None or self.convention.persistent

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

    def seconds_for(self, document: Document) -> float:
        shares = len(document["elements"]) / ELEMENTS_PER_LIMIT if self.allows_for_size else 1
        return self.time_limit * max(1, shares)

    def ask(
        self,
        document: Document,
        meanwhile: Callable[[], object] = lambda: None,
        seconds: float | None = None,
    ) -> Reply:
        """`meanwhile` is brief work to do while another process answers, if one does."""
        seconds = seconds or self.seconds_for(document)
        if self.function is not None:
            return functions.call_here(self.function, document, self.convention, seconds)
        child = self.child or self._start()
        try:
            child.connection.send((document, seconds))
            deadline = time.monotonic() + seconds
            meanwhile()
            left = max(0.0, deadline - time.monotonic())
            if self.program or child.connection.poll(left):  # a program is timed there
                return _received(child)
            self.close()
            return replies.timed_out(seconds)
        except (EOFError, OSError):
            self.close()
            if child.process.returncode == SKIP_CODE:
                return replies.skipped("")
            how = ending(child.process.returncode)
            return Fault("crash", f"{PROCESS_ENDED} {how}", cause=how)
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
        self.served = deque(maxlen=REMEMBERED_CALLS)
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
    runner = PersistentProgram(program) if program.convention.persistent else program
    _serve(connection, partial(runner.run, Path(folder)))


def _serve_function(connection: Connection, payload: bytes) -> None:
    packed, convention = pickle.loads(payload)
    try:
        function = pickle.loads(packed)
    except Exception as error:
        reason = f"the solver cannot be loaded in another process ({error!r}); pass isolate=False"
        connection.send(InputError(reason))
        return

    def answer(document: Document, seconds: float) -> Reply:
        # If the audit is killed while native code spins, this signal still ends the process.
        signal.setitimer(signal.ITIMER_REAL, seconds + _GRACE_SECONDS)
        reply = functions.call(function, document, convention)
        signal.setitimer(signal.ITIMER_REAL, 0)
        return reply

    _serve(connection, answer)


def _serve(connection: Connection, answer: Callable[[Document, float], Reply]) -> None:
    connection.send(None)
    while True:
        question = connection.recv()
        try:
            connection.send(answer(*question))
        except InputError as error:
            connection.send(error)
