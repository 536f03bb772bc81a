"""The `certified` method."""

from fractions import Fraction
from functools import partial

from budgeted.model.outcome import Outcome, Progress
from budgeted.model.problem import Problem
from budgeted.relaxation.core import Core
from budgeted.runtime.stopping import Stopped
from budgeted.search.branch_and_bound import Search
from budgeted.search.heuristics.offers import Offers
from budgeted.search.opening import Opening
from budgeted.search.proof.certificate import certificate_text
from budgeted.search.proof.tree import Node


def run_certified(problem: Problem, gap: Fraction, progress: Progress) -> Outcome:
    """Search until profit ≥ (1 − gap)·bound. However it ends, the tree proves the bound."""
    root = Node(None, sum(filter((0).__lt__, problem.profit)))
    offers = Offers(problem, gap)
    search = Search(offers, root, progress)
    opening = Opening(offers, root, progress)
    pool = None
    try:
        core = Core.of(problem.usable())
        pool = core.pool
        promise = opening.run(core)
        if not opening.is_done():
            search.run(core, promise)
    except Stopped:
        pass
    bound = search.bound()
    if opening.leaf.value <= bound:
        root, bound = opening.leaf, opening.leaf.value
    return Outcome(
        offers.chosen,
        bound,
        guarantee=1 - gap,
        stopped=bound > offers.cutoff,
        details={
            "nodes": search.nodes,
            "exact_nodes": search.bounder.exact_nodes,
            "dives": opening.dives,
        },
        proof=partial(certificate_text, root, pool, offers.chosen, bound),
    )
