"""Writing a file so that a reader sees all of it or none of it."""

import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

from budgeted.errors import InputError, printable

FilePath: TypeAlias = str | os.PathLike[str]


def write_atomically(path: FilePath, text: str | Iterable[str]) -> None:
    """Write UTF-8 text to a neighbouring file, then rename it over `path`."""
    pieces = [text] if isinstance(text, str) else text
    target = Path(path)
    try:
        if target.exists() and not target.is_file():  # a pipe or a device cannot be replaced
            with target.open(
                "w", encoding="utf-8", errors="backslashreplace", newline=""
            ) as stream:
                stream.writelines(pieces)
        else:
            _replace(Path(os.path.realpath(target)), pieces)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {printable(os.fspath(path))}: {error.strerror}") from None


def _replace(target: Path, pieces: Iterable[str]) -> None:
    draft = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.tmp")
    try:
        with draft.open("x", encoding="utf-8", errors="backslashreplace", newline="") as stream:
            stream.writelines(pieces)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def check_outputs(
    outputs: Iterable[FilePath | None], inputs: Iterable[FilePath | None] = ()
) -> None:
    """Refuse, before any long work, a path that cannot be written or that another file has."""
    taken = {Path("/dev/stdin" if p == "-" else p): "an input" for p in inputs if p is not None}
    for path in outputs:
        if path is None or path == "-":
            continue
        try:
            fault = _write_fault(Path(path), taken)
        except OSError as error:
            fault = str(error.strerror)
        if fault:
            raise InputError(
                f"cannot write {printable(os.fspath(path))}: {fault}; give another path"
            )
        taken[Path(path)] = "another output"


def require_replaceable(path: FilePath | None, ending: str, marker: str) -> None:
    """A flag that takes any name must not replace a file of another kind, given by mistake.

    The output has `marker` near its start. Without that, an existing file needs the usual ending.
    """
    if path is None or not os.path.isfile(path):
        return
    with open(path, "rb") as stream:
        head = stream.read(300).decode("latin-1")
    is_alike = os.fspath(path).lower().endswith(ending) and "budgeted-instance" not in head
    if head and marker not in head and not is_alike:
        raise InputError(
            f"cannot write {printable(os.fspath(path))}: it holds another kind of file; "
            "give another path, or remove it"
        )


def _write_fault(path: Path, taken: Mapping[Path, str]) -> str | None:
    if path.is_dir():
        return "it is a folder"
    if path.exists() and not os.access(path, os.W_OK):
        return "it is read-only"
    if path.exists() and not path.is_file():
        return None
    target = Path(os.path.realpath(path))
    for other, role in taken.items():
        linked = path.exists() and other.exists() and path.samefile(other)
        if linked or target == Path(os.path.realpath(other)):
            return f"it is also {role} of this command"
    if not target.parent.is_dir():
        return "its folder does not exist"
    return None if os.access(target.parent, os.W_OK | os.X_OK) else "its folder is read-only"
