"""What several of these claims share."""

import pickle
from collections.abc import Callable
from contextlib import AbstractContextManager
from random import Random
from typing import Any

from budgeted_verify.harness.examined import ExaminedInstance
from budgeted_verify.harness.replacing import Stage, replaced
from budgeted_verify.oracles.exhaustive import feasible_sets


def dice(examined: ExaminedInstance) -> Random:
    """Random choices that depend on the instance alone, so that a saved case replays."""
    model = examined.model
    return Random(hash((model.budget, *model.profit, *model.cost)))


def solutions(examined: ExaminedInstance) -> list[tuple[int, ...]]:
    """Every solution made of usable elements."""
    model = examined.model
    found = feasible_sets(model, examined.usable, budget=model.budget, steps=examined.steps)
    return list(filter(model.is_solution, found) if model.limits or model.demands else found)


def failing_lp() -> AbstractContextManager[None]:
    """HiGHS gives no answer to any relaxation."""
    return replaced("relaxation.lp:LinearProgram._run", lambda *_: None)


def worker_in_process() -> AbstractContextManager[None]:
    """A call for a worker process is pickled as ever, and runs here: a process takes a second."""

    def call(_: Stage, function: Callable[..., Any], *arguments: Any, **_options: Any) -> Any:
        function, arguments = pickle.loads(pickle.dumps((function, arguments)))
        return pickle.loads(pickle.dumps(function(*arguments)))

    return replaced("runtime.worker:call", call)
