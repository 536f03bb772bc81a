"""One solver on one instance: the unit of work of an audit or a replay."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from budgeted.errors import InputError, printable
from budgeted_verify import optima
from budgeted_verify.audit.calling.replies import Fault, Reply
from budgeted_verify.audit.calling.solvers import Solver
from budgeted_verify.audit.features import features_of
from budgeted_verify.audit.judging import NO_FAULTS, Judgement, Promise, judge
from budgeted_verify.checker import Model
from budgeted_verify.documents import Document


class Ruling(NamedTuple):
    """A judgement as plain JSON, which workers send and journals keep. Numbers are exact text."""

    verdict: str
    elements: int
    profit: str | None = None
    ratio: str | None = None
    message: str = ""
    details: str = ""
    cause: str = ""
    features: int | None = None
    """The instance's `Feature`s. A journal of release 0.1.0 ends before this field."""
    fits: Sequence[str] = ()
    earlier: Sequence[Sequence[int]] = ()
    """Of a failure: the cases that the solver's process had seen, as runs [first, last]."""

    @property
    def failed(self) -> bool:
        return self.verdict not in NO_FAULTS

    @property
    def earlier_cases(self) -> list[int]:
        return [case for first, last in self.earlier for case in range(first, last + 1)]

    def is_like(self, other: "Ruling") -> bool:
        return (self.verdict, self.cause) == (other.verdict, other.cause)

    @classmethod
    def of(cls, judgement: Judgement, reply: Reply, elements: int) -> "Ruling":
        profit, ratio = (n if n is None else str(n) for n in (judgement.profit, judgement.ratio))
        if judgement.verdict == "pass":
            return cls("pass", elements, profit, ratio)
        told = judgement.message, judgement.details, judgement.cause
        fits = reply.fits if isinstance(reply, Fault) else ()
        return cls(judgement.verdict, elements, profit, ratio, *told, fits=fits)


@dataclass(frozen=True)
class Trial:
    solver: Solver
    promise: Promise
    proof_time: float = optima.PROOF_SECONDS

    def run(
        self,
        document: Document,
        known: Callable[[], optima.Known] | None = None,
        *,
        first: bool = False,
    ) -> Ruling:
        """A solver that fails to load on the `first` case was never tested: that is bad usage."""
        build = cache(lambda: Model(document))
        reply = self.solver.ask(document, meanwhile=build)
        if first and isinstance(reply, Fault) and reply.at_start:
            cause = printable(f"the solver cannot start: {reply.message}")
            raise InputError(f"{cause}; check that it runs by hand")
        model = build()

        def optimum() -> optima.Known:
            return optima.optimum(document, time_limit=self.proof_time, model=model)

        judgement = judge(model, reply, self.promise, cache(known or optimum))
        return Ruling.of(judgement, reply, len(model.ids))

    def numbered(self, document: Document, index: int) -> Ruling:
        """Run a case of a suite, and keep what explaining a failure will need."""
        served = self.solver.served
        ruling = self.run(document, first=index == 0)
        earlier = _runs(served) if ruling.failed and self.solver.keeps_state else ()
        served.append(index)
        return ruling._replace(features=features_of(document), earlier=earlier)

    def restart(self, earlier: Iterable[Document] = ()) -> None:
        """Give the solver a new process, if it keeps one, in which it has seen these instances."""
        if self.solver.keeps_state:
            self.solver.close()
        for document in earlier:
            self.solver.ask(document)

    def options(self) -> dict[str, Any]:
        """How it is called and what is forgiven, where that is not the default."""
        tolerance = {"tolerance": self.promise.tolerance} if self.promise.tolerance else {}
        return {**self.solver.convention.options(), **tolerance}

    def settings(self) -> dict[str, Any]:
        """All that its rulings depend on, as far as that can be seen from here."""
        program = self.solver.program
        return {
            "solver": self.solver.name,
            "solver_code": self.solver.fingerprint(),
            "ratio": self.promise.ratio,
            "time_limit": self.solver.time_limit,
            "max_output": program and program.max_output,
            "proof_time": self.proof_time,
            **self.options(),
            **({"more_time_for_large_cases": True} if self.solver.allows_for_size else {}),
        }


def _runs(cases: Iterable[int]) -> list[tuple[int, int]]:
    runs = (list(run) for _, run in groupby(enumerate(cases), key=lambda pair: pair[1] - pair[0]))
    return [(run[0][1], run[-1][1]) for run in runs]
