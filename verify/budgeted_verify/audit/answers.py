"""Judging one answer, and the assertion for users' own tests."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import budgeted
from budgeted.model.exact import Number, number_text
from budgeted_verify import optima
from budgeted_verify.audit import replies
from budgeted_verify.audit.corpus import Case, FilePath
from budgeted_verify.audit.judging import Judgement, judge, listing, read_ratio
from budgeted_verify.audit.solvers import Function, Solver, read_seconds
from budgeted_verify.checker import Model
from budgeted_verify.documents import Document, copied
from budgeted_verify.reports import printable
from budgeted_verify.reports.instances import instance_table

Subject: TypeAlias = Mapping[str, Any] | budgeted.Instance | Case | FilePath


def judge_answer(
    instance: Subject,
    answer: object,
    *,
    ratio: Number = 1,
    proof_time: float = optima.PROOF_SECONDS,
) -> Judgement:
    """Judge an answer: a list of ids, a mapping with "selected", or a `budgeted.Result`.

    The result has a `verdict`, a `message`, the answer's true `profit`, and its `ratio` to OPT.
    """
    document, optimum = _resolve(instance, proof_time)
    if isinstance(instance, budgeted.Instance):
        answer = _with_names(instance, answer)
    return judge(Model(document), replies.from_value(answer), read_ratio(ratio), optimum)


def assert_solves(
    solver: Function | str,
    instance: Subject,
    *,
    ratio: Number = 1,
    proof_time: float = optima.PROOF_SECONDS,
) -> None:
    """Raise `AssertionError` unless the solver's answer is proved to reach `ratio` of OPT.

    A function runs in this process, and what it raises passes through. A string is a command.
    """
    __tracebackhide__ = True
    claimed = read_ratio(ratio)
    document, optimum = _resolve(instance, proof_time)
    if callable(solver):
        reply = replies.from_value(solver(copied(document)))
    else:
        program = Solver(solver)
        try:
            reply = program.ask(document)
        finally:
            program.close()
    judgement = judge(Model(document), reply, claimed, optimum)
    if judgement.verdict != "pass":
        known = judgement.optimum or optimum()
        lines = [
            f"{judgement.verdict}: {judgement.message}",
            judgement.details,
            f"best: {listing(known.selected)} with profit {number_text(known.profit)}",
            instance_table(document),
        ]
        raise AssertionError(printable("\n".join(filter(None, lines))))


def _resolve(instance: Subject, proof_time: float) -> tuple[Document, Callable[[], optima.Known]]:
    """The instance as a checked document, and the way to its optimum."""
    read_seconds(proof_time, "the proof time")
    if isinstance(instance, str | os.PathLike):
        instance = Case(Path(instance)) if os.path.isdir(instance) else budgeted.read(instance)
    if isinstance(instance, Case):
        case = instance
        return case.instance, lambda: case.expected
    if not isinstance(instance, budgeted.Instance):
        instance = budgeted.from_document(instance)
    document = budgeted.to_document(instance)
    return document, lambda: optima.optimum(document, time_limit=proof_time)


def _with_names(instance: budgeted.Instance, answer: object) -> object:
    """An instance's own ids, such as a graph's edges, stand for their text in the document."""
    if isinstance(answer, budgeted.Result):
        answer = vars(answer)
    fields: Mapping[str, Any] = answer if isinstance(answer, Mapping) else {"selected": answer}
    names = dict(zip(instance.ids, instance.names, strict=True))
    try:
        if not isinstance(fields["selected"], str | Mapping):
            return {**fields, "selected": [names.get(id_, id_) for id_ in fields["selected"]]}
    except (KeyError, TypeError):
        pass  # the judge says what is wrong with it
    return answer
