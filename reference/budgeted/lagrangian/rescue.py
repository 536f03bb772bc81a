"""An answer for a stopped run, which may have nothing yet."""

from contextlib import suppress

from budgeted.lagrangian.weights import by_density, knapsack_bound
from budgeted.model.incumbent import Incumbent
from budgeted.runtime.stopping import Stopped


def rescue(best: Incumbent, size_limit: int | None = None) -> None:
    """Offer a greedy solution and a knapsack bound."""
    problem = best.problem
    order = by_density(problem)
    best.offer(order[:1][:size_limit])
    with suppress(Stopped):
        best.offer(problem.fill(order)[:size_limit])
    best.tighten(knapsack_bound(problem, order))
