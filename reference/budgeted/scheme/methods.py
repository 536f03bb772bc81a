"""The methods `eptas`, `ptas` and `fpt`: each scheme's run, as an outcome that shows its work.

What uses the speed-ups is imported only where it runs, so that `--literal` never loads them.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from budgeted.lagrangian.rescue import rescue
from budgeted.model.exact import number_text
from budgeted.model.incumbent import Incumbent
from budgeted.model.outcome import Outcome, Progress
from budgeted.model.problem import Problem
from budgeted.relaxation.estimates import Relaxation
from budgeted.runtime.stopping import Stopped
from budgeted.scheme.eptas import SchemeRun, literal_eptas
from budgeted.scheme.parameters import size_bound
from budgeted.scheme.representatives import RepSet


def run_eptas(problem: Problem, epsilon: Fraction, literal: bool, progress: Progress) -> Outcome:
    best = Incumbent(problem, progress)
    outside = Incumbent(problem, lambda _, bound: best.tighten(bound))
    work = SchemeRun(best, outside)
    if literal:
        stopped = _attempt(lambda: literal_eptas(problem, epsilon, work), best)
    else:
        from budgeted.scheme.speedups.default_mode import pruned_eptas

        stopped = _attempt(lambda: pruned_eptas(problem, epsilon, work), best)
    if stopped:
        best.offer(outside.chosen)
    notes = []
    if epsilon >= Fraction(1, 8):
        notes.append(
            f"the guarantee is empty: 1 − 8ε is not positive at ε = {number_text(epsilon)}; "
            "give an ε below 1/8, or use --gap"
        )
    kept = work.representatives
    if literal and kept is not None and kept.q == len(problem.elements):
        notes.append("q(ε) is at least the number of usable elements, which is shown in its place")
    guarantee = max(Fraction(0), 1 - 8 * epsilon)
    return _outcome(work, stopped, guarantee, notes, {"epsilon": epsilon, "literal": literal})


def run_ptas(problem: Problem, gap: Fraction, progress: Progress) -> Outcome:
    from budgeted.scheme.ptas import ptas

    work = SchemeRun(Incumbent(problem, progress))
    stopped = _attempt(lambda: ptas(problem, gap, work), work.best)
    if not stopped:
        work.best.tighten(work.best.profit / (1 - gap))
    return _outcome(work, stopped, 1 - gap, [], {})


def run_fpt(problem: Problem, gap: Fraction, max_size: int | None, progress: Progress) -> Outcome:
    from budgeted.scheme.fpt import fpt

    work = SchemeRun(Incumbent(problem, progress))

    def run() -> None:
        if problem.elements:
            work.best.tighten(Relaxation(problem, size_bound(problem)).solve().bound)
        fpt(problem, gap, max_size, work)

    stopped = _attempt(run, work.best, max_size)
    kept = work.representatives
    if kept is None or kept.q == kept.size_bound:
        if not stopped:
            work.best.tighten(work.best.profit / (1 - gap))
        return _outcome(work, stopped, 1 - gap, [], {})
    note = (
        f"the guarantee of {number_text(1 - gap)} is against solutions of at most {kept.q} "
        "elements; the upper bound covers solutions of any size"
    )
    return _outcome(work, stopped, None, [note], {})


def _attempt(run: Callable[[], object], best: Incumbent, size_limit: int | None = None) -> bool:
    """Run a scheme, and say whether it was stopped."""
    try:
        run()
    except Stopped:
        rescue(best, size_limit)
        return True
    return False


def _outcome(
    work: SchemeRun,
    stopped: bool,
    guarantee: Fraction | None,
    notes: Sequence[str],
    options: dict[str, Any],
) -> Outcome:
    details = dict(options)
    if work.start is not None:
        details |= {"alpha": work.start.alpha, "lagrangian_bound": work.start.step.bracket.bound}
    if work.representatives is not None:
        details |= _shown(work.representatives)
        notes = [*notes, *_size_notes(work.representatives)]
    details |= {"sets_visited": work.tally.visited, "families_skipped": work.tally.skipped}
    return Outcome(work.best.chosen, work.best.bound, guarantee, stopped, notes, details)


def _size_notes(kept: RepSet) -> list[str]:
    """The one departure from the paper that gives up a bound."""
    if not (whole := sum(x.fell_back for x in kept.exchange_sets.values())):
        return []
    return [
        f"profit classes kept whole after too many branches: {whole} of {len(kept.classes)}; the "
        "guarantee on the profit stands, but the bound on the size of R (Lemma 11) is given up"
    ]


def _shown(kept: RepSet) -> dict[str, Any]:
    exchange_sets = kept.exchange_sets.values()
    shown = {
        "q": kept.q,
        "size_bound": kept.size_bound,
        "class_sizes": [len(members) for members in kept.classes.values()],
        "classed_elements": sum(map(len, kept.classes.values())),
        "representatives": len(kept.elements),
    }
    if branches := sum(x.branches for x in exchange_sets):
        shown |= {
            "branches": branches,
            "classes_kept_whole": sum(x.fell_back for x in exchange_sets),
        }
    return shown
