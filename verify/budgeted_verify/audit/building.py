"""Adding instances to a corpus, each with a proved optimum."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from budgeted_verify import optima
from budgeted_verify.audit import corpus
from budgeted_verify.audit.suites import Suite
from budgeted_verify.campaign import Campaign
from budgeted_verify.documents import Document


class Entry(NamedTuple):
    name: str
    document: Document
    known: optima.Known | None = None
    """Set for a case of another corpus, which needs no solving."""
    earlier: Sequence[Document] = ()


class Added(NamedTuple):
    name: str
    is_new: bool
    is_exact: bool


def generated(suite: Suite, count: int) -> list[Entry]:
    """An audit's first `count` distinct cases, or fewer if the domain is too narrow for that."""
    found: dict[str, Entry] = {}
    problem = suite.settings["problem"]
    for index in range(10 * count):
        document = suite.source(index)
        name = corpus.case_name(f"{problem}-{len(document['elements']):02}", document)
        found[name] = Entry(name, document)
        if len(found) == count:
            break
    return list(found.values())


def entries_of(folder: corpus.FilePath) -> Iterator[Entry]:
    """The cases of another corpus, such as the failures of an audit."""
    for case in corpus.read_corpus(folder):
        known = case.expected._replace(
            certificate=(case.folder / corpus.CERTIFICATE).read_text(encoding="utf-8-sig")
        )
        label = case.name.removesuffix(corpus.digest(case.instance))
        yield Entry(corpus.case_name(label, case.instance), case.instance, known, case.earlier)


def build(
    folder: Path,
    entries: Sequence[Entry],
    campaign: Campaign,
    proof_time: float,
    tick: Callable[[], None] = lambda: None,
) -> Iterator[Added]:
    """Save each entry as soon as it is proved. An instance that is there already is left alone."""
    corpus.require_folder(folder)
    present = {path.name.rpartition("-")[2]: path for path in sorted(folder.glob("[!.]*-*"))}
    fresh: dict[str, Entry] = {}
    for entry in entries:
        digest = entry.name.rpartition("-")[2]
        if digest in present:
            yield Added(
                present[digest].name, False, corpus.SavedCase(present[digest]).expected.is_exact
            )
            tick()
        elif fresh.setdefault(digest, entry) is not entry:
            tick()
    unproved = [entry.document for entry in fresh.values() if entry.known is None]
    with closing(
        campaign.run(partial(_certificate, unproved, proof_time), len(unproved))
    ) as proofs:
        for name, document, known, earlier in fresh.values():
            known = known or optima.confirmed(document, next(proofs))
            corpus.save_case(folder / name, document, known, earlier)
            yield Added(name, True, known.is_exact)
            tick()


def _certificate(documents: Sequence[Document], proof_time: float, index: int) -> str | None:
    return optima.certified(documents[index], time_limit=proof_time).certificate
