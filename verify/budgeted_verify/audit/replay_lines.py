"""The line that runs a saved case again, with every option that its verdict depends on."""

import os
import shlex
from fractions import Fraction
from pathlib import Path

from budgeted.model.exact import number_text
from budgeted_verify.audit.calling.conventions import MAX_OUTPUT, TIME_LIMIT
from budgeted_verify.audit.calling.solvers import PROCESS_ENDED
from budgeted_verify.audit.findings import Failure
from budgeted_verify.audit.trials import Trial


def replay_line(trial: Trial, folder: Path, failure: Failure, baseline: str | None = None) -> str:
    """A shell command, or for a function a Python call."""
    solver, ratio = trial.solver, trial.promise.ratio
    seconds = solver.seconds_for(failure.document)
    given = {**({"ratio": ratio} if ratio != 1 else {}), **trial.options()}
    options = {k: number_text(v) if isinstance(v, Fraction) else v for k, v in given.items()}
    if solver.program is None:
        is_fatal = failure.verdict == "timeout" or failure.message.startswith(PROCESS_ENDED)
        if is_fatal or failure.earlier:
            options.update(isolate=True, time_limit=seconds)
        function = solver.name if solver.name.isidentifier() else "solver"
        more = "".join(f", {name}={value!r}" for name, value in options.items())
        return f"budgeted_verify.assert_solves({function}, {str(folder)!r}{more})"
    path = f"./{folder}" if str(folder).startswith("-") else str(folder)
    words = ["budgeted-verify", "corpus", "replay", path, "--command", solver.name]
    for name, value in options.items():
        words += [f"--{name}"] if value is True else [f"--{name}", value]
    program = solver.program
    words += ["--time-limit", f"{seconds:g}"] * (seconds != TIME_LIMIT)
    words += ["--max-output", str(program.max_output)] * (program.max_output != MAX_OUTPUT)
    words += ["--baseline", baseline] if baseline else []
    return " ".join(map(_shell_word, words))


def _shell_word(word: str) -> str:
    """Reports spell out a tab or an escape, so such a word needs the quotes that read it back."""
    if word.replace("\n", "").isprintable():
        return shlex.quote(word)
    plain = {byte for byte in range(32, 127) if chr(byte) not in "\\'!"}
    return "$'" + "".join(chr(b) if b in plain else f"\\{b:03o}" for b in os.fsencode(word)) + "'"
