"""Running a program on one instance: without a shell, under a time limit and an output cap."""

import os
import re
import selectors
import shlex
import shutil
import signal
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from budgeted.errors import InputError, quoted
from budgeted_verify.audit.replies import DETAIL_CHARACTERS, Fault, Reply, from_text, timed_out
from budgeted_verify.campaign.processes import end_descendants, kill_group

PLACEHOLDER = "{instance}"
_POLL_SECONDS = 0.02
_SHELL_SYNTAX = {"|", "||", "&&", ";", "<", ">", ">>", "2>&1", "2>/dev/null"}
_NOT_FOUND = re.compile(r"ModuleNotFoundError|No module named|Cannot find module|Can't locate ")


def parse_command(command: str) -> list[str]:
    """Split a command into words, as a POSIX shell would."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot read the command: {error}; check its quotes") from None
    if not any(PLACEHOLDER in word for word in words):
        raise InputError(f"the command lacks {PLACEHOLDER}; put it where the file's path goes")
    if found := _SHELL_SYNTAX.intersection(words):
        raise InputError(
            f"the command runs without a shell, so {quoted(min(found))} means nothing; "
            "put the command in a script"
        )
    return words


@dataclass(frozen=True)
class Program:
    words: Sequence[str]
    time_limit: float
    max_output: int

    def run(self, instance: Path) -> Reply:
        """Only a `Child` may call this, because it ends every process that its caller started."""
        try:
            process = subprocess.Popen(
                [word.replace(PLACEHOLDER, str(instance)) for word in self.words],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            raise InputError(self._cannot_start(error)) from None
        with process:
            try:
                output, errors, code = self._watch(process)
            finally:
                kill_group(process.pid)
                process.wait()
                end_descendants()
        log = errors.decode(errors="replace").replace(str(instance), PLACEHOLDER)
        log = log.strip()[-DETAIL_CHARACTERS:]
        if len(output) > self.max_output:
            return Fault("malformed", f"it printed more than {self.max_output:,} bytes", log)
        if code is None:
            return timed_out(self.time_limit)._replace(details=log)
        return self._crash(code, log) if code else from_text(output)

    def _watch(self, process: "subprocess.Popen[bytes]") -> tuple[bytes, bytes, int | None]:
        """Its output, the end of its stderr, and its exit code unless a limit came first."""
        assert process.stdout and process.stderr
        output, errors = bytearray(), bytearray()
        deadline = time.monotonic() + self.time_limit
        with selectors.DefaultSelector() as selector:
            selector.register(process.stdout, selectors.EVENT_READ, output)
            selector.register(process.stderr, selectors.EVENT_READ, errors)
            while len(output) <= self.max_output and time.monotonic() < deadline:
                if ended := process.poll() is not None:  # what it left may hold the pipes open
                    kill_group(process.pid)
                    end_descendants()
                pause = 0 if ended else _POLL_SECONDS if selector.get_map() else 0.001
                ready = selector.select(pause)
                if ended and not ready:
                    break
                for key, _ in ready:
                    if chunk := os.read(key.fd, 1 << 16):
                        key.data.extend(chunk)
                    else:
                        selector.unregister(key.fileobj)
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

    def _crash(self, code: int, log: str) -> Fault:
        """Crashes differ by exit code and, where the log names them, by error and line."""
        last = log.rpartition("\n")[2][:200]
        names = re.findall(r"\b\w{1,60}(?:Error|Exception)\b", log)
        lines = re.findall(r"\bline \d+", log) if names else []
        script = next((word for word in self.words[1:] if not word.startswith("-")), PLACEHOLDER)
        lost = "." in script and PLACEHOLDER not in script and not os.path.exists(script)
        at_start = code in (126, 127) or (lost and script in log) or bool(_NOT_FOUND.search(log))
        message = f"it {ending(code)}{f': {last}' if last else ''}"
        return Fault(
            "crash", message, log, " ".join([str(code), *names[-1:], *lines[-1:]]), at_start
        )


def ending(code: int) -> str:
    if code >= 0:
        return f"exited with code {code}"
    return f"was killed by signal {-code} ({signal.strsignal(-code)})"
