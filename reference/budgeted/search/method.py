"""The `certified` method."""

from fractions import Fraction
from functools import partial

from budgeted.model.incumbent import Incumbent
from budgeted.model.outcome import Outcome, Progress
from budgeted.model.problem import Problem
from budgeted.relaxation.core import Core
from budgeted.runtime.stopping import Stopped
from budgeted.search.branch_and_bound import Search
from budgeted.search.heuristics.offers import Offers
from budgeted.search.opening import Opening
from budgeted.search.proof.certificate import certificate_text
from budgeted.search.proof.tree import Node


def run_certified(
    problem: Problem,
    gap: Fraction,
    progress: Progress,
    sweeps: bool = True,
    most_nodes: int | None = None,
) -> Outcome:
    """Search until bound − profit ≤ gap·|bound|. However it ends, the tree proves the bound."""
    incumbent = Incumbent(problem, gap=gap)
    root, offers = Node(None, incumbent.bound), Offers(incumbent)

    def report(profit: int, bound: int) -> None:
        if incumbent.found:
            progress(profit, bound)

    search = Search(incumbent, offers, root, report, sweeps)
    search.most_nodes = most_nodes
    opening = Opening(offers, root, report)
    pool = None
    try:
        core = Core.of(problem.usable())
        pool, incumbent.profit = core.pool, max(incumbent.profit, core.nothing)
        promise = opening.run(core)
        if not opening.is_done():
            search.run(core, promise)
    except Stopped:
        pass
    bound = search.bound()
    if opening.leaf.value <= bound:
        root, bound = opening.leaf, opening.leaf.value
    is_done = bound <= incumbent.cutoff
    chosen = incumbent.chosen if incumbent.found else None
    proved = None if is_done and chosen is None else bound
    return Outcome(
        chosen,
        proved,
        guarantee=1 - gap if incumbent.profit >= 0 else 1 + gap,
        stopped=not is_done,
        details={
            "nodes": search.nodes,
            "exact_nodes": search.bounder.exact_nodes,
            "sweeps": search.turns.sweeps,
            "dives": opening.dives,
        },
        proof=partial(certificate_text, root, pool, chosen, bound, proved is None),
    )
