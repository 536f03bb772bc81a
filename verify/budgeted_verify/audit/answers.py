"""Judging one answer to a user's own instance, in that instance's own ids."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import budgeted
from budgeted.errors import quoted
from budgeted.model.instance import Copies, as_text
from budgeted_verify import optima
from budgeted_verify.audit.calling.conventions import read_seconds
from budgeted_verify.audit.calling.replies import Fault, Reply, SolverAnswer
from budgeted_verify.audit.corpus import FilePath, SavedCase
from budgeted_verify.audit.judging import Judgement, Promise, judge
from budgeted_verify.checker import Model
from budgeted_verify.documents import Document, without

AnyInstance: TypeAlias = Mapping[str, Any] | budgeted.Instance | SavedCase | FilePath


@dataclass(frozen=True)
class Question:
    """An instance as a checked document, and the way to its optimum."""

    document: Document
    optimum: Callable[[], optima.Known]
    instance: budgeted.Instance | None = None
    earlier: tuple[Document, ...] = ()

    @classmethod
    def of(cls, given: AnyInstance, proof_time: float) -> "Question":
        read_seconds(proof_time, "the proof time")
        if isinstance(given, str | os.PathLike):
            given = SavedCase(Path(given)) if os.path.isdir(given) else budgeted.read(given)
        if isinstance(given, SavedCase):
            case = given
            return cls(case.instance, lambda: case.expected, earlier=tuple(case.earlier))
        instance = given if isinstance(given, budgeted.Instance) else budgeted.from_document(given)
        document = budgeted.to_document(instance)
        optimum = cache(lambda: optima.optimum(document, time_limit=proof_time))
        return cls(document, optimum, instance)

    @property
    def listed(self) -> Document:
        """What an index or a bit counts: of a row with copies, only the first piece."""
        if self.instance is None or self.instance.copies is None:
            return self.document
        rows = set(as_text(self.instance.copies.row_ids))
        return without(self.document, set(self.instance.names) - rows)

    def judge(self, reply: Reply, promise: Promise) -> Judgement:
        instance = self.instance
        if instance is None:
            return judge(Model(self.document), reply, promise, self.optimum)
        if instance.copies is not None and isinstance(reply, SolverAnswer):
            reply = _in_pieces(instance, instance.copies, reply)
        names = [demand.name for demand in instance.problem.demands]
        judgement = judge(Model(self.document), reply, promise, self.optimum, names)
        if judgement.verdict != "over-limit":
            return judgement
        message = judgement.message
        for i, limit in enumerate(instance.problem.limits, 1):
            message = message.replace(f" limit {i},", f" {quoted(limit.name)},")
        return replace(judgement, message=message)

    def in_names(self, answer: object) -> object:
        """An instance's own ids, such as a graph's edges, stand for their text in the document."""
        if self.instance is None:
            return answer
        if isinstance(answer, budgeted.Result):
            answer = vars(answer)
        fields: dict[str, Any] = (
            dict(answer) if isinstance(answer, Mapping) else {"selected": answer}
        )
        ids = self.instance.copies.row_ids if self.instance.copies else self.instance.ids
        names = dict(zip(ids, as_text(ids), strict=True))
        try:
            if isinstance(copies := fields.get("copies"), Mapping):
                fields["copies"] = {names.get(id_, id_): n for id_, n in copies.items()}
            if not isinstance(fields["selected"], str | Mapping):
                return {**fields, "selected": [names.get(id_, id_) for id_ in fields["selected"]]}
        except (KeyError, TypeError):
            pass  # the judge says what is wrong with it
        return answer


def _in_pieces(instance: budgeted.Instance, copies: Copies, answer: SolverAnswer) -> Reply:
    """A row's copies are elements of doubling amounts, so the largest that fits is always right.

    An answer says how many it takes under "copies", or by repeating the row's id.
    """
    pieces = defaultdict(list)
    rows = as_text(copies.row_ids)
    for name, row, amount in zip(instance.names, copies.row, copies.amount, strict=True):
        pieces[rows[row]].append((amount, name))
    if answer.selected is None or not pieces.keys() >= set(answer.selected):
        return answer
    selected = []
    for id_, times in Counter(answer.selected).items():
        wanted = left = (answer.copies or {}).get(id_, times)
        for amount, name in sorted(pieces[id_], reverse=True):
            if amount <= left:
                selected.append(name)
                left -= amount
        if left:
            message = (
                f"{quoted(id_)} is selected {wanted} times, and at most {wanted - left} can be"
            )
            return Fault("repeated-element", message)
    return answer._replace(selected=selected)
