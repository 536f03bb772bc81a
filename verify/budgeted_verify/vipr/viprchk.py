"""Runs viprchk, the checker of the VIPR project, on a file's derivations."""

import os
import shutil
import subprocess
from collections import deque

from budgeted_verify.checker import Invalid

_KILLED = -9
"""The code of a process that the system ended, mostly for want of memory."""
_LAST_LINES = 200
"""A debug build prints every step, so only the end of the output is kept."""


class NotChecked(Exception):
    """viprchk gave no verdict."""


def run_viprchk(path: str, stated_range: tuple[str, str] | None) -> None:
    """Return if viprchk verifies this range, or infeasibility for None. Raise `Invalid` if not."""
    name = os.environ.get("VIPRCHK")
    if (program := shutil.which(name or "viprchk")) is None:
        raise NotChecked(
            f"VIPRCHK names {name}, which is no program"
            if name
            else "viprchk is not on the path; put it there, or name it in VIPRCHK"
        )
    try:
        with subprocess.Popen(
            [program, os.path.abspath(path)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="latin-1",
        ) as process:
            faults, last = _read(process)
    except OSError as error:
        raise NotChecked(f"{program} cannot be run: {error.strerror}") from None
    if process.returncode == _KILLED:
        raise NotChecked("viprchk was killed, perhaps for want of memory")
    if process.returncode:
        raise Invalid(f"viprchk ends with code {process.returncode}" + "".join(faults))
    if _success_line(stated_range) not in last:
        raise NotChecked(f"{program} did not say that it verified this file's claim")


def _read(process: "subprocess.Popen[str]") -> tuple[list[str], deque[str]]:
    """The first line that tells of a failure, if there is one, and the last lines."""
    faults, last = list[str](), deque[str](maxlen=_LAST_LINES)
    for line in map(str.strip, process.stdout or ()):
        last.append(line)
        if not faults and ("failed" in line.lower() or "wrong sign" in line):
            faults.append(f": {line[:200].rstrip('.')}")
    return faults, last


def _success_line(stated_range: tuple[str, str] | None) -> str:
    if stated_range is None:
        return "Successfully verified infeasibility."
    low, high = stated_range
    opening, closing = "(" if low == "-inf" else "[", ")" if high == "inf" else "]"
    return f"Successfully verified optimal value range {opening}{low}, {high}{closing}."
