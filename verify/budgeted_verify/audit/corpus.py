"""A corpus: a folder with one subfolder for each case. There is no index to keep in step.

A case holds instance.json, expected.json (the best answer) and certificate.json (its proof).
If it fails only in a process that has seen other instances, those are in earlier.json.
"""

import hashlib
import os
import re
import secrets
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from budgeted.errors import InputError
from budgeted.formats.documents.json_files import instance_text
from budgeted.model.exact import to_json
from budgeted.runtime.files import write_atomically
from budgeted_verify import checker, optima
from budgeted_verify.audit.calling import replies
from budgeted_verify.audit.judging import Promise, judge
from budgeted_verify.documents import Document, numbers_of, with_numbers
from budgeted_verify.optima import Known

FilePath: TypeAlias = str | os.PathLike[str]
INSTANCE, EXPECTED, CERTIFICATE = "instance.json", "expected.json", "certificate.json"
EARLIER = "earlier.json"


class Damaged(InputError):
    """A case's files do not prove its expected answer."""


@dataclass(frozen=True)
class SavedCase:
    """Its files are read on first use, and believed only as far as the checker confirms them."""

    folder: Path

    @property
    def name(self) -> str:
        return os.path.basename(os.path.abspath(self.folder))

    @cached_property
    def instance(self) -> Document:
        try:
            return _checked(checker.load(str(self.folder / INSTANCE)))
        except checker.Malformed as error:
            raise self._damaged(error) from None

    @cached_property
    def earlier(self) -> list[Document]:
        if not (self.folder / EARLIER).exists():
            return []
        try:
            saved = checker.load(str(self.folder / EARLIER))
            with checker.reading(EARLIER):
                checker.header(saved, "budgeted-calls", {"instances"})
                return list(map(_checked, checker.typed(saved["instances"], list)))
        except checker.Malformed as error:
            raise self._damaged(error) from None

    @cached_property
    def expected(self) -> Known:
        try:
            known = optima.proved(self.instance, checker.load(str(self.folder / CERTIFICATE)))
            saved, wanted = checker.load(str(self.folder / EXPECTED)), _answer(self.instance, known)
            with checker.reading(EXPECTED):
                keys = {"selected", "profit", "upper_bound"}, {"lower_bound"}
                checker.header(saved, "budgeted-answer", *keys)
                for key in wanted.keys() - {"format", "selected"}:
                    if wanted[key] != (saved[key] and checker.number(saved[key])):
                        raise checker.Invalid(
                            f'by the certificate, "{key}" is {to_json(wanted[key])}'
                        )
                if (saved["selected"] is None) != (known.selected is None):
                    raise checker.Invalid("only one of it and the certificate has a solution")
        except (checker.Invalid, checker.Malformed) as error:
            raise self._damaged(error) from None
        model, answer = checker.Model(self.instance), replies.from_value(saved)
        if (judgement := judge(model, answer, Promise(), lambda: known)).failed:
            raise self._damaged(f"{EXPECTED}: {judgement.message}")
        return known

    def _damaged(self, cause: object) -> Damaged:
        return Damaged(f"the case {self.folder} is damaged ({cause}); restore it or delete it")


def _checked(document: Document) -> Document:
    checker.Model(document)
    return with_numbers(document, numbers_of(document))


def _answer(document: Document, known: Known) -> dict[str, Any]:
    """The content of expected.json: version 1 if it has a solution and an upper bound."""
    bound = "lower_bound" if document.get("sense") == "min" else "upper_bound"
    version = 1 if bound == "upper_bound" and known.selected is not None else 2
    answer = {"selected": known.selected, "profit": known.profit, bound: known.bound}
    return {"format": "budgeted-answer", "version": version, **answer}


def read_corpus(folder: FilePath) -> list[SavedCase]:
    """The cases, by name. Hidden subfolders and plain files are not cases."""
    root = Path(folder)
    if (root / INSTANCE).is_file():
        return [SavedCase(root)]
    try:
        inner = sorted(path for path in root.iterdir() if path.is_dir())
    except OSError as error:
        raise InputError(f"cannot read the corpus {folder}: {error.strerror}") from None
    cases = [SavedCase(path) for path in inner if not path.name.startswith((".", "__pycache__"))]
    if not cases:
        raise InputError(f"{folder} holds no case; add some with budgeted-verify corpus build")
    return cases


def digest(document: Mapping[str, Any]) -> str:
    """Names a case by its content, so that two different cases never share a folder."""
    content = [document["elements"], document["budget"], document["constraint"]]
    content += [{key: document[key]} for key in ("sense", "limits", "demands") if document.get(key)]
    text = to_json(content)
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def case_name(label: str, document: Mapping[str, Any]) -> str:
    plain = re.sub(r"[^A-Za-z0-9_]+", "-", label).strip("-")[:60]
    return f"{plain or 'case'}-{digest(document)}"


def require_folder(folder: FilePath) -> None:
    """Fail before a long run, not after it, if its results could not be saved."""
    nearest = next(p for p in (Path(folder), *Path(folder).absolute().parents) if os.path.exists(p))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(f"cannot write into {folder}: {nearest} is not a writable folder")


def save_case(
    folder: Path,
    document: Document,
    known: Known,
    earlier: Sequence[Document] = (),
    more: Mapping[str, str] | None = None,
) -> SavedCase:
    """Write a case, and `more` texts by their files' names. It appears whole or not at all."""
    assert known.certificate is not None
    files = {
        INSTANCE: "".join(instance_text(document)),
        EXPECTED: to_json(_answer(document, known)) + "\n",
        CERTIFICATE: known.certificate,
        **(more or {}),
    }
    if earlier:
        files[EARLIER] = to_json({"format": "budgeted-calls", "version": 1, "instances": earlier})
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
    return SavedCase(folder)
