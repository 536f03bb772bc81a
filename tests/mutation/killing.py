"""Running the claims on one mutant, in a forked process that stops at the first failure.

This process never imports the solver, so each child imports its own, with one file changed.
"""

import importlib
import os
import resource
import signal
from collections import Counter, defaultdict
from importlib.machinery import SourceFileLoader
from typing import NamedTuple

LIBRARIES = ("highspy", "networkx", "numpy", "pulp", "rustworkx", "scipy.sparse.csgraph")
LEAST_SECONDS, SLOWER = 5, 30
"""A case does not end if it takes so many CPU seconds, and so many times what it took intact."""
MEMORY = 4 << 30


class Baseline(NamedTuple):
    """What an intact run shows."""

    cases: dict
    """By step: the claim, the case's number, its CPU seconds, and the optima that it needed."""
    steps_at: dict
    """By file and line, the steps that ran it."""

    @classmethod
    def of(cls, measured, cases):
        """From what `tracing.trace` gives by case."""
        data, steps_at = measured.get_data(), defaultdict(dict)
        for path in data.measured_files():
            for line, contexts in data.contexts_by_lineno(path).items():
                steps_at[path][line] = {int(c) for c in contexts if c.isdigit()}
        return cls(cases, dict(steps_at))

    def cases_for(self, mutation):
        """The cases that run the changed statement. The claims take turns of equal time."""
        by_line = self.steps_at.get(mutation.path, {})
        steps = set().union(*(by_line.get(line, ()) for line in mutation.lines or by_line))
        spent, turns = Counter(), []
        for step in sorted(steps if steps or mutation.lines else self.cases):
            claim, _, seconds, _ = self.cases[step]
            spent[claim] += seconds
            turns.append((spent[claim], step))
        return [self.cases[step] for _, step in sorted(turns)]


def prepare():
    for name in LIBRARIES:
        importlib.import_module(name)


def killer(mutation, cases):
    """What kills the mutant, or an empty text."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            os.write(writer, _first_failure(mutation, cases).encode())
        except BaseException as error:
            os.write(writer, f"crashed: {type(error).__name__}".encode())
        os._exit(0)
    os.close(writer)
    with open(reader, "rb") as reply:
        text = reply.read().decode()
    status = os.waitpid(child, 0)[1]
    if os.WIFSIGNALED(status):
        return "does not end" if os.WTERMSIG(status) == signal.SIGPROF else "crashed: by a signal"
    return text


def _first_failure(mutation, cases):
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    signal.setitimer(signal.ITIMER_PROF, 2 * LEAST_SECONDS)
    intact = SourceFileLoader.get_code

    def get_code(loader, name):
        if os.path.samefile(loader.path, mutation.path):
            return loader.source_to_code(mutation.source, loader.path)
        return intact(loader, name)

    SourceFileLoader.get_code = get_code
    from budgeted_verify.checking.many_cases import CaseSchedule

    schedule = CaseSchedule(seconds=3600)
    for claim, number, seconds, optima in cases:
        signal.setitimer(signal.ITIMER_PROF, max(LEAST_SECONDS, SLOWER * seconds))
        case = schedule.case(claim, number)
        case.optima.update(optima)
        outcome = schedule.runner(claim).attempt(case).outcome
        if outcome not in ("passed", "not exercised"):
            return f"{outcome}: {claim}"
    return ""
