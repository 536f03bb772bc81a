"""Exchange sets for large classes.

Plain code: `representatives.exchange_set`. The set here is the same, or else the whole class.
"""

from collections.abc import Iterable
from itertools import chain, islice

from budgeted.constraints.matching import Matching
from budgeted.model.problem import Problem
from budgeted.scheme.matching_exchange import bundle_width, merge_parallel, round_count, round_size
from budgeted.scheme.representatives import ExchangeSet, branches, exchange_set, union
from budgeted.scheme.speedups.first_fit import first_fit_rounds

LARGE_CLASS = 5000
"""From this many edges on, one pass is quicker than a scan of the class for each round."""
BRANCH_LIMIT = 200
"""Past so many branches, searching the whole class is cheaper than finishing its tree."""


def quick_exchange_set(problem: Problem, members: Iterable[int], q: int) -> ExchangeSet:
    """An exchange set. One that `fell_back` is the whole class, and may break Lemma 11's bound."""
    constraint, by_cost = problem.constraint, problem.by_cost(members)
    if isinstance(constraint, Matching) and len(by_cost) >= LARGE_CLASS:
        edges = merge_parallel(constraint, by_cost, q)
        count = round_count(q, bundle_width(constraint.graph, edges))
        rounds = first_fit_rounds(constraint.graph, edges, count, round_size(q))
        return ExchangeSet(sorted(chain.from_iterable(rounds)))
    if isinstance(constraint, Matching) or len(constraint.matroids) < 2:
        return exchange_set(problem, by_cost, q)
    found = union(islice(branches(constraint.matroids, by_cost, q), BRANCH_LIMIT + 1), by_cost)
    if found.branches > BRANCH_LIMIT and len(found.elements) < len(by_cost):
        return ExchangeSet(sorted(by_cost), found.branches, fell_back=True)
    return found
