"""The journal: a header line, then one JSON line `[number, result]` for each finished case."""

import contextlib
import json
import os
import re
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

from budgeted.errors import InputError
from budgeted.model.exact import to_json

Record: TypeAlias = tuple[int, str | Exception]
"""A case's number, and its result as JSON text or else what it raised."""

FORMAT = "budgeted-journal"
_SAME_CASES_AS = {"0.1.0": "0.2.0"}
"""An earlier release, and the later one that runs the same cases under the same settings."""
_LONGEST_HEADER = 1 << 24
_LINE = re.compile(rb"\[(\d+), (.*)\]\n")


class Journal:
    """Without a path it records nothing. After a failed write it calls `on_fault`, and stops."""

    def __init__(
        self,
        path: str | os.PathLike[str] | None,
        settings: Mapping[str, Any],
        on_fault: Callable[[str], None],
    ) -> None:
        self.path = path
        self.on_fault = on_fault
        self.file: BinaryIO | None = None
        self.lock = threading.Lock()
        if path is None:
            return
        try:
            Path(path).parent.mkdir(parents=True, exist_ok=True)
            self.file = Path(path).open("a+b")  # noqa: SIM115 (closed by `close`)
            _lock(self.file)
            self._start(self.file, to_json({"format": FORMAT, "version": 1, "settings": settings}))
        except (OSError, InputError) as error:
            self.close()
            if isinstance(error, BlockingIOError):
                raise InputError(f"another run is using the journal {path}; wait for it") from None
            if isinstance(error, OSError):
                cause = error.strerror or "it is no plain file"
                raise InputError(f"cannot use the journal {path}: {cause}") from None
            raise

    def _start(self, file: BinaryIO, header: str) -> None:
        file.seek(0)
        first = file.readline(_LONGEST_HEADER)
        if header.encode().startswith(first):  # empty, or killed within its first line
            file.truncate(0)
            file.write(header.encode() + b"\n")
            file.flush()
            return
        try:
            found, wanted = json.loads(first), json.loads(header)["settings"]
            known = (found["format"], found["version"]) == (FORMAT, 1)
            saved = dict(found["settings"])
        except (ValueError, KeyError, TypeError):
            known = False
        if not known:
            raise InputError(f"{self.path} is not a version 1 journal; name a new file")
        for settings in (saved, wanted):
            if (release := str(settings.get("budgeted_version"))) in _SAME_CASES_AS:
                settings["budgeted_version"] = _SAME_CASES_AS[release]
        if changed := sorted(key for key in saved | wanted if saved.get(key) != wanted.get(key)):
            raise InputError(
                f"the journal {self.path} is from a run that differed in: {', '.join(changed)}; "
                "repeat that run's options, or name a new journal"
            )

    def recorded(self) -> Iterator[Record]:
        """The cases of earlier runs. A line that a kill cut short is dropped."""
        try:
            yield from self._read(self.file) if self.file else ()
        except OSError as error:
            raise InputError(f"cannot read the journal {self.path}: {error.strerror}") from None

    def _read(self, file: BinaryIO) -> Iterator[Record]:
        for number, line in enumerate(file, 2):
            if not line.endswith(b"\n"):
                file.truncate(file.tell() - len(line))
                return
            try:
                index, _ = json.loads(line)
                record = index, _LINE.findall(line)[0][1].decode()
            except (ValueError, TypeError, IndexError):
                raise InputError(
                    f"{self.path}, line {number} is damaged; delete that line to run its case again"
                ) from None
            yield record

    def append(self, records: Iterable[Record]) -> None:
        with self.lock:
            if self.file is None:
                return
            lines = (f"[{index}, {text}]\n" for index, text in records if isinstance(text, str))
            try:
                self.file.write("".join(lines).encode())
                self.file.flush()
            except OSError as error:
                self._release()  # a line after one that was cut short would damage the file
                self.on_fault(f"cannot write the journal {self.path}: {error.strerror}")

    def close(self) -> None:
        with self.lock:
            self._release()

    def _release(self) -> None:
        file, self.file = self.file, None
        if file is not None:
            with contextlib.suppress(OSError):  # only what `append` reports
                file.close()


def _lock(file: BinaryIO) -> None:
    """Where there is no such lock, nothing stops two runs from sharing a journal."""
    with contextlib.suppress(ImportError):
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
