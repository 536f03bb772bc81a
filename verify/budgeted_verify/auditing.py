"""The Python interface to audits. It joins `audit`, which computes, to `reports`, which renders."""

from contextlib import closing
from dataclasses import dataclass, replace

from budgeted.errors import InputError
from budgeted.model.exact import Number, to_count
from budgeted_verify import optima
from budgeted_verify.audit import engine, suites
from budgeted_verify.audit.answers import AnyInstance, Question
from budgeted_verify.audit.calling import forms, functions
from budgeted_verify.audit.calling.conventions import (
    MAX_OUTPUT,
    Convention,
    read_seconds,
)
from budgeted_verify.audit.calling.functions import Function
from budgeted_verify.audit.calling.replies import Reply
from budgeted_verify.audit.calling.solvers import Solver
from budgeted_verify.audit.corpus import FilePath
from budgeted_verify.audit.findings import AuditFindings
from budgeted_verify.audit.judging import Judgement, Promise
from budgeted_verify.audit.trials import Trial
from budgeted_verify.campaign import Campaign
from budgeted_verify.domain import Domain
from budgeted_verify.reports import audit_files, audits


@dataclass(repr=False)
class AuditReport(AuditFindings):
    """What an audit found. `print` it for the terminal report."""

    def __repr__(self) -> str:
        return f"<AuditReport: {audits.headline(self)}>"

    def __str__(self) -> str:
        return audits.as_text(self)

    def to_json(self) -> str:
        return audit_files.as_json(self)

    def to_junit(self) -> str:
        return audit_files.as_junit(self)

    def to_html(self) -> str:
        return audit_files.as_html(self)


def audit_solver(
    solver: Function | str,
    domain: Domain | str | None = None,
    *,
    ratio: Number = 1,
    count: int | None = None,
    seed: int = 0,
    out: FilePath | None = engine.OUT,
    time_limit: float | None = None,
    max_output: int = MAX_OUTPUT,
    total_time: float | None = None,
    shrink_time: float = engine.SHRINK_SECONDS,
    proof_time: float = optima.PROOF_SECONDS,
    jobs: int = 1,
    scheduler: str | None = None,
    journal: FilePath | None = None,
    isolate: bool = True,
    deep: bool = False,
    problem: str | None = None,
    no_budget: bool = False,
    minimize: bool = False,
    textbook: bool = False,
    max_sum: Number | None = None,
    input: str | None = None,
    answer: str | None = None,
    tolerance: Number = 0,
    persistent: bool = False,
) -> AuditReport:
    """Test a solver against proved optima. The options are those of `budgeted-verify solver`.

    A function gets the content of an instance file, with `int` and `Fraction` numbers, and
    returns ids, a number, or a mapping with "selected". It runs in a process of its own, so that a
    hang or a segmentation fault is a verdict; `isolate=False` runs it here. A string is a command.
    """
    convention = Convention.of(input, answer, persistent and isinstance(solver, str))
    runner = Solver(solver, time_limit, max_output, isolate, convention)
    trial = Trial(runner, Promise.of(ratio, tolerance), read_seconds(proof_time, "the proof time"))
    if domain is None:
        domain = convention.problem if problem is None else problem
    elif problem is not None:
        raise InputError("both a domain and a problem are given; drop one")
    if not isinstance(domain, Domain):
        domain = Domain(domain)
    domain = replace(
        domain,
        no_budget=no_budget or domain.no_budget,
        minimize=minimize or domain.minimize,
        textbook=textbook or domain.textbook,
        max_sum=domain.max_sum if max_sum is None else to_count(max_sum, "max_sum"),
    )
    suite = suites.generated(convention.narrowed(domain), seed, count, deep)
    campaign = Campaign(jobs, scheduler, journal)
    return AuditReport(**vars(engine.run(trial, suite, campaign, out, total_time, shrink_time)))


def judge_answer(
    instance: AnyInstance,
    answer: object,
    *,
    ratio: Number = 1,
    proof_time: float = optima.PROOF_SECONDS,
    tolerance: Number = 0,
) -> Judgement:
    """Judge an answer: a list of ids, a number, a mapping with "selected", or a `budgeted.Result`.

    The result has a `verdict`, a `message`, the answer's true `profit`, and its `ratio` to OPT.
    """
    question = Question.of(instance, proof_time)
    reply = forms.from_returned(question.in_names(answer), question.document, Convention())
    return question.judge(reply, Promise.of(ratio, tolerance))


def assert_solves(
    solver: Function | str,
    instance: AnyInstance,
    *,
    ratio: Number = 1,
    proof_time: float = optima.PROOF_SECONDS,
    tolerance: Number = 0,
    input: str | None = None,
    answer: str | None = None,
    persistent: bool = False,
    isolate: bool = False,
    time_limit: float | None = None,
) -> None:
    """Raise `AssertionError` unless the solver's answer is proved to reach `ratio` of OPT.

    A function runs in this process, and what it raises passes through. With `isolate=True` or a
    `time_limit` it runs in a new one, so that a hang or a crash in native code fails only this
    test. A string is a command. If the solver skips the case, the test is skipped.
    """
    __tracebackhide__ = True
    promise, question = Promise.of(ratio, tolerance), Question.of(instance, proof_time)
    convention = Convention.of(input, answer, persistent and isinstance(solver, str))
    documents = [*question.earlier, question.document]
    reply: Reply
    if callable(solver) and not isolate and time_limit is None:
        *_, value = (solver(functions.argument(document, convention)) for document in documents)
        reply = forms.from_returned(value, question.document, convention)
    else:
        with closing(Solver(solver, time_limit, convention=convention)) as runner:
            *_, reply = map(runner.ask, documents)
    judgement = question.judge(reply, promise)
    if judgement.verdict == "skipped":
        from unittest import SkipTest  # pytest knows it too

        raise SkipTest(judgement.message)
    if judgement.verdict not in ("pass", "within-tolerance"):
        best = judgement.optimum or question.optimum()
        raise AssertionError(audits.assertion_text(judgement, question.document, best))
