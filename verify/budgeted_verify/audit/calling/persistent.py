"""A program that keeps running: it takes a case a line, and answers a line each."""

import os
import selectors
import subprocess
import time
from pathlib import Path

from budgeted_verify.audit.calling import forms, inputs, programs
from budgeted_verify.audit.calling.programs import Process, Program
from budgeted_verify.audit.calling.replies import DETAIL_CHARACTERS, Fault, Reply, timed_out
from budgeted_verify.documents import Document


class PersistentProgram:
    """It starts at the first case, and again after any reply that may leave it out of step."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.process: Process | None = None
        self.selector = selectors.DefaultSelector()
        self.output, self.errors = bytearray(), bytearray()

    def run(self, folder: Path, document: Document, seconds: float) -> Reply:
        program, form = self.program, self.program.convention.input
        if form in inputs.ON_ONE_LINE:
            line = inputs.line_of(document, form)
        else:
            line = str(program.write(document, folder))
        process = self.process or self._start()
        self.errors.clear()
        self._exchange(process, f"{line}\n".encode(), seconds)
        code = process.poll()
        if len(self.output) <= program.max_output and b"\n" in self.output:
            reply = forms.from_output(bytes(self.output), document, program.convention)
            if self.output.strip().count(b"\n"):
                printed = f"printed: {self.output[:DETAIL_CHARACTERS].decode(errors='replace')}"
                reply = Fault("malformed", "it printed several lines for one case", printed)
        else:
            log = programs.log_of(self.errors, folder / inputs.file_name(form))
            reply = self._fault(code, log, seconds)
        is_in_step = not isinstance(reply, Fault) or (reply.verdict == "skipped" and code is None)
        if not is_in_step:
            self._stop(process)
        self.output.clear()
        return reply

    def _fault(self, code: int | None, log: str, seconds: float) -> Fault:
        if len(self.output) > self.program.max_output:
            return self.program.too_long(log)
        if code is None:
            late = timed_out(seconds)
            return late._replace(message=f"{late.message}; does it flush each line?", details=log)
        if code == 0:
            return Fault(
                "crash", "it ended with no answer; it must read until stdin ends", log, "0"
            )
        return self.program.exited(code, log)

    def _start(self) -> Process:
        process = self.process = self.program.start(subprocess.PIPE, {})
        assert process.stdin and process.stdout and process.stderr
        os.set_blocking(process.stdin.fileno(), False)
        self.selector.register(process.stdout, selectors.EVENT_READ, self.output)
        self.selector.register(process.stderr, selectors.EVENT_READ, self.errors)
        return process

    def _exchange(self, process: Process, line: bytes, seconds: float) -> None:
        """Write and read at once, so that neither side can wait for the other with a full pipe."""
        assert process.stdin
        deadline = time.monotonic() + seconds
        unsent = _send(process.stdin.fileno(), memoryview(line))
        if unsent:
            self.selector.register(process.stdin, selectors.EVENT_WRITE)
        while len(self.output) <= self.program.max_output and time.monotonic() < deadline:
            if b"\n" in self.output and not unsent:
                return
            has_ended = process.poll() is not None
            if not programs.collect(self.selector, self._pause(has_ended)) and has_ended:
                return
            if unsent and not (unsent := _send(process.stdin.fileno(), unsent)):
                self.selector.unregister(process.stdin)
            del self.errors[: -4 * DETAIL_CHARACTERS]
        if unsent and len(self.output) <= self.program.max_output:
            self.output.clear()  # it is no answer to a case that was never read

    def _pause(self, has_ended: bool) -> float:
        return 0 if has_ended else programs.POLL_SECONDS if self.selector.get_map() else 0.001

    def _stop(self, process: Process) -> None:
        self.process = None
        for key in list(self.selector.get_map().values()):
            self.selector.unregister(key.fileobj)
        with process:
            programs.end(process)


def _send(pipe: int, data: memoryview) -> memoryview:
    """Write what the pipe takes now, and return the rest."""
    try:
        return data[os.write(pipe, data) :]
    except BlockingIOError:
        return data
    except BrokenPipeError:
        return data[:0]
