"""The `certified` method."""

from fractions import Fraction
from functools import partial

from budgeted.outcome import Outcome, Progress
from budgeted.problem import Problem
from budgeted.relaxation.core import Core
from budgeted.search.branch_and_bound import Search
from budgeted.search.certificate import certificate_text
from budgeted.search.incumbent import Incumbent
from budgeted.search.opening import open_search
from budgeted.search.tree import Node
from budgeted.stopping import Stopped


def run_certified(problem: Problem, gap: Fraction, progress: Progress) -> Outcome:
    """Search until profit ≥ (1 − gap)·bound. However it ends, the tree proves the bound."""
    root = Node(None, sum(filter((0).__lt__, problem.profit)))
    incumbent = Incumbent(problem, gap)
    search = Search(incumbent, root, progress)
    core = None
    try:
        core = Core.of(problem.usable())
        root.value = int(core.profit.exact.sum())
        promise = open_search(core, root, incumbent, progress)
        search.run(core, promise)
    except Stopped:
        pass
    bound = search.bound()
    return Outcome(
        incumbent.chosen,
        bound,
        guarantee=1 - gap,
        stopped=bound > incumbent.cutoff,
        details={"nodes": search.nodes, "exact_nodes": search.exact_nodes},
        proof=partial(certificate_text, root, core and core.pool, incumbent.chosen, bound),
    )
