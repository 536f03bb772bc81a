"""A corpus: a folder with one subfolder for each case. There is no index to keep in step.

A case holds instance.json, expected.json (the best answer) and certificate.json (its proof).
"""

import hashlib
import os
import re
import secrets
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from budgeted.errors import InputError
from budgeted.formats.documents.json_files import instance_text
from budgeted.model.exact import number_text, to_json
from budgeted.runtime.files import write_atomically
from budgeted_verify import checker
from budgeted_verify.audit import replies
from budgeted_verify.audit.judging import judge, read_ratio
from budgeted_verify.documents import Document, numbers_of, with_numbers
from budgeted_verify.optima import Known

FilePath: TypeAlias = str | os.PathLike[str]
INSTANCE, EXPECTED, CERTIFICATE = "instance.json", "expected.json", "certificate.json"


class Damaged(InputError):
    """A case's files do not prove its expected answer."""


@dataclass(frozen=True)
class Case:
    """Its files are read on first use, and believed only as far as the checker confirms them."""

    folder: Path

    @property
    def name(self) -> str:
        return os.path.basename(os.path.abspath(self.folder))

    @cached_property
    def instance(self) -> Document:
        try:
            document = checker.load(str(self.folder / INSTANCE))
            checker.Model(document)
        except checker.Malformed as error:
            raise self._damaged(error) from None
        return with_numbers(document, numbers_of(document))

    @cached_property
    def expected(self) -> Known:
        try:
            proved = checker.check(self.instance, checker.load(str(self.folder / CERTIFICATE)))
            saved = checker.load(str(self.folder / EXPECTED))
            with checker.reading(EXPECTED):
                checker.header(saved, "budgeted-answer", {"selected", "profit", "upper_bound"})
                stated = checker.number(saved["profit"]), checker.number(saved["upper_bound"])
        except (checker.Invalid, checker.Malformed) as error:
            raise self._damaged(error) from None
        known = Known(*proved)
        if stated != (known.profit, known.upper_bound):
            shown = f"{number_text(known.profit)} and {number_text(known.upper_bound)}"
            raise self._damaged(f"{EXPECTED}: the certificate's profit and bound are {shown}")
        model, answer = checker.Model(self.instance), replies.from_value(saved)
        if (judgement := judge(model, answer, read_ratio(1), lambda: known)).failed:
            raise self._damaged(f"{EXPECTED}: {judgement.message}")
        return known

    def _damaged(self, cause: object) -> Damaged:
        return Damaged(f"the case {self.folder} is damaged ({cause}); restore it or delete it")


def read_corpus(folder: FilePath) -> list[Case]:
    """The cases, by name. Hidden subfolders and plain files are not cases."""
    root = Path(folder)
    if (root / INSTANCE).is_file():
        return [Case(root)]
    try:
        inner = sorted(path for path in root.iterdir() if path.is_dir())
    except OSError as error:
        raise InputError(f"cannot read the corpus {folder}: {error.strerror}") from None
    cases = [Case(path) for path in inner if not path.name.startswith((".", "__pycache__"))]
    if not cases:
        raise InputError(f"{folder} holds no case; add some with budgeted-verify corpus build")
    return cases


def digest(document: Mapping[str, Any]) -> str:
    """Names a case by its content, so that two different cases never share a folder."""
    text = to_json([document["elements"], document["budget"], document["constraint"]])
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def case_name(label: str, document: Mapping[str, Any]) -> str:
    plain = re.sub(r"[^A-Za-z0-9_]+", "-", label).strip("-")[:60]
    return f"{plain or 'case'}-{digest(document)}"


def require_folder(folder: FilePath) -> None:
    """Fail before a long run, not after it, if its results could not be saved."""
    nearest = next(p for p in (Path(folder), *Path(folder).absolute().parents) if os.path.exists(p))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(f"cannot write into {folder}: {nearest} is not a writable folder")


def save_case(folder: Path, document: Document, known: Known, **more: str) -> Case:
    """Write a case, with a file NAME.json for each of `more`. It appears whole or not at all."""
    assert known.certificate is not None
    answer = {"selected": known.selected, "profit": known.profit, "upper_bound": known.upper_bound}
    files = {
        INSTANCE: "".join(instance_text(document)),
        EXPECTED: to_json({"format": "budgeted-answer", "version": 1, **answer}) + "\n",
        CERTIFICATE: known.certificate,
        **{f"{name}.json": text for name, text in more.items()},
    }
    draft = folder.with_name(f".{folder.name}.{secrets.token_hex(4)}")
    try:
        draft.mkdir(parents=True)
        for name, text in files.items():
            write_atomically(draft / name, text)
        if folder.exists():
            for name in files:
                (draft / name).replace(folder / name)
        else:
            draft.rename(folder)
    except OSError as error:
        raise InputError(f"cannot write {folder}: {error.strerror}") from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return Case(folder)
