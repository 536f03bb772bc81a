"""One solver on one instance: the unit of work of an audit or a replay."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from budgeted.errors import InputError
from budgeted_verify import optima
from budgeted_verify.audit.judging import Judgement, judge
from budgeted_verify.audit.replies import Fault
from budgeted_verify.audit.solvers import Solver
from budgeted_verify.checker import Model
from budgeted_verify.documents import Document
from budgeted_verify.reports import printable


class Outcome(NamedTuple):
    """A judgement as plain JSON, which workers send and journals keep. Numbers are exact text."""

    verdict: str
    elements: int
    profit: str | None
    ratio: str | None
    message: str = ""
    details: str = ""
    cause: str = ""

    @property
    def failed(self) -> bool:
        return self.verdict not in ("pass", "inconclusive")

    @classmethod
    def of(cls, judgement: Judgement, elements: int) -> "Outcome":
        profit, ratio = (n if n is None else str(n) for n in (judgement.profit, judgement.ratio))
        if judgement.verdict == "pass":
            return cls("pass", elements, profit, ratio)
        told = judgement.message, judgement.details, judgement.cause
        return cls(judgement.verdict, elements, profit, ratio, *told)


@dataclass(frozen=True)
class Trial:
    solver: Solver
    ratio: Fraction
    proof_time: float = optima.PROOF_SECONDS

    def run(
        self, document: Document, known: optima.Known | None = None, *, first: bool = False
    ) -> Outcome:
        """A solver that fails to load on the `first` case was never tested: that is bad usage."""
        build = cache(lambda: Model(document))
        reply = self.solver.ask(document, meanwhile=build)
        if first and isinstance(reply, Fault) and reply.at_start:
            cause = printable(f"the solver cannot start: {reply.message}")
            raise InputError(f"{cause}; check that it runs by hand")
        model = build()

        def optimum() -> optima.Known:
            return known or optima.optimum(document, time_limit=self.proof_time, model=model)

        return Outcome.of(judge(model, reply, self.ratio, optimum), len(model.ids))

    def numbered(self, source: Callable[[int], Document], index: int) -> Sequence[Any]:
        return self.run(source(index), first=index == 0)

    def settings(self) -> dict[str, Any]:
        """All that its outcomes depend on, as far as that can be seen from here."""
        program = self.solver.program
        return {
            "solver": self.solver.name,
            "solver_code": self.solver.fingerprint(),
            "ratio": self.ratio,
            "time_limit": self.solver.time_limit,
            "max_output": program and program.max_output,
            "proof_time": self.proof_time,
        }
