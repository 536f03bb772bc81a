"""Running a program on one instance: without a shell, under a time limit and an output cap."""

import os
import re
import selectors
import shlex
import shutil
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TypeAlias

from budgeted.errors import InputError, quoted
from budgeted.model.exact import number_text
from budgeted_verify.audit.calling import forms, inputs
from budgeted_verify.audit.calling.conventions import INFEASIBLE_CODE, SKIP_CODE, Convention
from budgeted_verify.audit.calling.replies import (
    DETAIL_CHARACTERS,
    NO_SOLUTION,
    Fault,
    Reply,
    skipped,
    timed_out,
)
from budgeted_verify.campaign.processes import end_descendants, kill_group
from budgeted_verify.documents import Document

Process: TypeAlias = "subprocess.Popen[bytes]"

INSTANCE, ANSWER, BUDGET = "{instance}", "{answer}", "{budget}"
POLL_SECONDS = 0.02
"""How soon a program's end is noticed while something that it started holds its pipes open."""
_FIRST_PAUSE = 0.00005
"""A program that has closed its pipes is nearly always about to end."""
_PLACEHOLDER = re.compile("|".join(map(re.escape, (INSTANCE, ANSWER, BUDGET))))
_SHELL_SYNTAX = {"|", "||", "&&", ";", "<", ">", ">>", "2>&1", "2>/dev/null"}
_NOT_FOUND = re.compile(r"ModuleNotFoundError|No module named|Cannot find module|Can't locate ")


def parse_command(command: str, persistent: bool = False) -> list[str]:
    """Split a command into words, as a POSIX shell would."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot read the command: {error}; check its quotes") from None
    if not words:
        raise InputError("the command is empty; give a program, as in './prog {instance}'")
    if found := _SHELL_SYNTAX.intersection(words):
        remedy = f"without {INSTANCE} it reads stdin" if "<" in found else "put it in a script"
        raise InputError(
            f"the command runs without a shell, so {quoted(min(found))} means nothing; {remedy}"
        )
    if persistent and (placeholder := _PLACEHOLDER.search(command)):
        raise InputError(f"with --persistent every case comes on stdin; drop {placeholder[0]}")
    return words


@dataclass(frozen=True)
class Program:
    """Only a `Child` may run one, because it ends every process that its caller started."""

    words: Sequence[str]
    max_output: int
    convention: Convention

    def run(self, folder: Path, document: Document, seconds: float) -> Reply:
        instance, answer = self.write(document, folder), folder / "answer.txt"
        values = {INSTANCE: str(instance), ANSWER: str(answer)}
        values[BUDGET] = number_text(document["budget"])
        with open(os.devnull if self._names(INSTANCE) else instance, "rb") as stdin:
            process = self.start(stdin, values)
        with process:
            try:
                output, errors, code = self._watch(process, seconds)
            finally:
                end(process)
        if self._names(ANSWER):  # then all that it prints is a log
            errors, output = output + errors, _taken(answer, self.max_output + 1)
        log = log_of(errors, instance)
        if len(output) > self.max_output:
            return self.too_long(log)
        if code is None:
            return timed_out(seconds)._replace(details=log)
        reply = forms.from_output(output, document, self.convention)
        if code and (code, reply) != (INFEASIBLE_CODE, NO_SOLUTION):
            return self.exited(code, log)
        return reply._replace(details=reply.details or log) if isinstance(reply, Fault) else reply

    def _names(self, placeholder: str) -> bool:
        return any(placeholder in word for word in self.words)

    def write(self, document: Document, folder: Path) -> Path:
        path = folder / inputs.file_name(self.convention.input)
        path.write_text(inputs.text_of(document, self.convention.input), encoding="utf-8")
        return path

    def start(self, stdin: IO[bytes] | int, values: Mapping[str, str]) -> Process:
        try:
            return subprocess.Popen(
                [_PLACEHOLDER.sub(lambda found: values[found[0]], word) for word in self.words],
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            raise InputError(self._cannot_start(error)) from None

    def _watch(self, process: Process, seconds: float) -> tuple[bytes, bytes, int | None]:
        """Its output, the end of its stderr, and its exit code unless a limit came first."""
        assert process.stdout and process.stderr
        output, errors = bytearray(), bytearray()
        deadline, pause = time.monotonic() + seconds, _FIRST_PAUSE
        with selectors.DefaultSelector() as selector:
            selector.register(process.stdout, selectors.EVENT_READ, output)
            selector.register(process.stderr, selectors.EVENT_READ, errors)
            while len(output) <= self.max_output and time.monotonic() < deadline:
                if process.poll() is not None:
                    end(process)  # what it left may hold the pipes open
                    if not collect(selector, 0):
                        break
                elif selector.get_map():
                    collect(selector, POLL_SECONDS)
                else:
                    time.sleep(pause := min(2 * pause, POLL_SECONDS))
                del errors[: -4 * DETAIL_CHARACTERS]
        return bytes(output), bytes(errors), process.poll()

    def _cannot_start(self, error: Exception) -> str:
        name = self.words[0]
        remedy = "check the command"
        if isinstance(error, PermissionError) or shutil.which(name):
            remedy = "make it executable with a valid #! line, or put its interpreter first"
        elif os.path.isfile(name):
            remedy = f"write ./{name}, or put its interpreter first"
        return f"cannot start {quoted(name, 200)}: {getattr(error, 'strerror', error)}; {remedy}"

    def too_long(self, log: str) -> Fault:
        return Fault("malformed", f"it printed more than {self.max_output:,} bytes", log)

    def exited(self, code: int, log: str) -> Fault:
        """Crashes differ by exit code and, where the log names them, by error and line."""
        last = log.rpartition("\n")[2][:200]
        if code == SKIP_CODE:
            return skipped(last)
        names = re.findall(r"\b\w{1,60}(?:Error|Exception)\b", log)
        lines = re.findall(r"\bline \d+", log) if names else []
        script = next((word for word in self.words[1:] if not word.startswith("-")), INSTANCE)
        lost = "." in script and not _PLACEHOLDER.search(script) and not os.path.exists(script)
        at_start = code in (126, 127) or (lost and script in log) or bool(_NOT_FOUND.search(log))
        message = f"it {ending(code)}{f': {last}' if last else ''}"
        return Fault(
            "crash", message, log, " ".join([str(code), *names[-1:], *lines[-1:]]), at_start
        )


def collect(selector: selectors.BaseSelector, seconds: float) -> bool:
    """Add what each pipe has ready to the bytes registered with it. False if none was ready."""
    ready = selector.select(seconds)
    for key, events in ready:
        if events & selectors.EVENT_READ:
            if chunk := os.read(key.fd, 1 << 16):
                key.data.extend(chunk)
            else:
                selector.unregister(key.fileobj)
    return bool(ready)


def end(process: Process) -> None:
    kill_group(process.pid)
    process.wait()
    end_descendants()


def log_of(errors: bytes | bytearray, instance: Path) -> str:
    log = errors.decode(errors="replace").replace(str(instance), INSTANCE)
    return log.strip()[-DETAIL_CHARACTERS:]


def _taken(path: Path, most: int) -> bytes:
    """The start of a file that is then removed, so that it cannot answer the next case too."""
    try:
        with path.open("rb") as file:
            return file.read(most)
    except FileNotFoundError:
        return b""
    finally:
        path.unlink(missing_ok=True)


def ending(code: int) -> str:
    if code >= 0:
        return f"exited with code {code}"
    return f"was killed by signal {-code} ({signal.strsignal(-code)})"
