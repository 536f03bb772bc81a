"""From a draft of numbers and edges to an instance that lies within a domain.

A family drafts what it would like. `pose` then gives it the domain's constraint, a solution if
the problem must cover the vertices, numbers that are small enough, and a budget.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from budgeted.errors import InputError
from budgeted_verify import shapes
from budgeted_verify.documents import Document, numbers_of, with_numbers
from budgeted_verify.domain import COVERING, ORACLE, Domain
from budgeted_verify.generators import covers
from budgeted_verify.generators.graphs import Edges
from budgeted_verify.generators.matroids import MATROIDS
from budgeted_verify.generators.numbers import BUDGETS, draw_budget
from budgeted_verify.generators.random_instances import (
    document_of,
    element_ids,
    large_feasible_set,
    matching_of,
)

MOST_LIMITS = 4
"""With the budget that makes five rows, as in the smallest published multi-knapsacks."""


@dataclass(frozen=True)
class Sketch:
    profits: list[int]
    """To be maximised. `pose` turns them round for a domain that minimises."""
    costs: list[int]
    edges: Edges | None = None
    budget: int | None = None
    """None leaves it to `pose`."""
    is_slack: bool = False
    """Budgets are to admit everything that the domain lets them, which keeps proofs short."""
    divisor: int = 1
    """Every number is divided by it in the end."""


def size_range(domain: Domain) -> tuple[int, int]:
    """The least and the most elements with which an instance can keep to the domain."""
    least, most = domain.min_elements, min(domain.max_elements, domain.max_sum or math.inf)
    most = max(least, most)
    if _needs_spare_edge(domain):  # and a whole solution must fit a budget of max_number
        least, most = max(least, 3), min(most, domain.max_number)
    if domain.problem == "assignment":
        sides = shapes.sides(least, int(most))
        least, most = (sides[0] ** 2, sides[-1] ** 2) if sides else (1, 0)
    if least > most:
        raise InputError(
            f"no {domain.problem} instance is this small; "
            "raise --max-elements, --max-number or --max-sum"
        )
    return least, int(most)


def nearest_size(domain: Domain, wanted: int) -> int:
    least, most = size_range(domain)
    if domain.problem == "assignment":
        wanted = round(math.sqrt(wanted)) ** 2
    return max(least, min(wanted, most))


def largest_number(domain: Domain, size: int) -> int:
    """If no number is larger, then `size` of them keep to the domain's limit on sums too."""
    if domain.max_sum is None:
        return int(domain.max_number)
    return int(min(domain.max_number, domain.max_sum // max(1, size)))


def pose(rng: Random, draft: Sketch, domain: Domain) -> Document:
    constraint, solution = _constraint(rng, draft, domain)
    document = document_of([(0, 0)] * len(draft.costs), constraint, 0)
    if solution is None and draft.budget is None and not (domain.no_budget or draft.is_slack):
        solution = large_feasible_set(rng, document)
    costs, budget = _row(rng, draft, domain, solution or [])
    pairs = list(zip(_profits(draft.profits, domain), costs, strict=True))
    document = document_of(pairs, constraint, budget)
    if domain.problem == "multi-knapsack":
        document = _with_limits(rng, document, draft.is_slack, domain)
    if draft.divisor > 1 and not domain.integers:
        decimals = (Fraction(n, draft.divisor) for n in numbers_of(document))
        document = with_numbers(document, decimals)
    return domain.posed(document)


def _needs_spare_edge(domain: Domain) -> bool:
    """Some solution fits a textbook budget, and the set of all edges does not."""
    return domain.problem in COVERING and domain.textbook and not domain.no_budget


def _constraint(rng: Random, draft: Sketch, domain: Domain) -> tuple[Document, list[int] | None]:
    """The constraint, and one set that covers the vertices if the problem asks for that."""
    ids = element_ids(len(draft.costs))
    if draft.edges is None:
        if ORACLE in domain.kinds and domain.problem == "matroids":
            raise InputError('a file cannot hold a matroid of the kind "oracle"; leave it out')
        kinds = rng.choices(domain.kinds, k=domain.matroids * (domain.problem == "matroids"))
        return {"type": "matroids", "matroids": [MATROIDS[k](rng, ids) for k in kinds]}, None
    if domain.problem in COVERING:
        return _covering(rng, draft.edges, domain)
    constraint = matching_of(draft.edges)
    if domain.problem == "b-matching":  # some vertices are left to the default of 1
        vertices = dict.fromkeys(v for edge in draft.edges for v in edge if rng.random() < 0.8)
        constraint["capacities"] = {v: rng.choices(range(4), (1, 6, 8, 3))[0] for v in vertices}
    return constraint, None


def _covering(rng: Random, edges: Edges, domain: Domain) -> tuple[Document, list[int]]:
    is_tree = domain.problem == "spanning-tree"
    cover = covers.with_spanning_tree if is_tree else covers.with_perfect_matching
    edges, solution = cover(rng, edges)
    if _needs_spare_edge(domain) and len(solution) == len(edges):
        ring = [(f"v{i}", f"v{(i + 1) % len(edges)}") for i in range(len(edges))]
        edges, solution = cover(rng, ring)
    constraint = matching_of(edges)
    if is_tree:
        constraint = {"type": "matroids", "matroids": [{**constraint, "type": "graphic"}]}
    return constraint, solution


def _shrinkage(numbers: Sequence[int], largest: int, total: int | None) -> int:
    """By what to divide, so that no number exceeds `largest` nor their sum `total`."""
    sizes = [abs(n) for n in numbers]
    factor = -(-max(sizes, default=0) // largest)
    if total is not None and sum(sizes) > total:  # leave room to raise each number to 1
        factor = max(factor, sum(sizes) // max(1, total - len(sizes) + 1) + 1)
    return max(1, factor)


def _divided(numbers: Sequence[int], factor: int, positive: bool) -> list[int]:
    quotients = [n // factor if n >= 0 else -(-n // factor) for n in numbers]
    return [max(1, n) for n in quotients] if positive else quotients


def _profits(profits: Sequence[int], domain: Domain) -> list[int]:
    """When minimising, the drafted best solution stays the best."""
    if domain.positive:
        profits = [max(1, p) for p in profits]
    if domain.minimize:
        mirror = min(profits) + max(profits) if domain.problem in COVERING else 0
        profits = [mirror - p for p in profits]
    factor = _shrinkage(profits, domain.max_number, domain.max_sum)
    return _divided(profits, factor, domain.positive)


def _row(
    rng: Random, draft: Sketch, domain: Domain, solution: Sequence[int]
) -> tuple[list[int], int]:
    """Costs and a budget. `solution` is a large feasible set, by which to judge what binds."""
    if domain.no_budget:
        return [0] * len(draft.costs), 0
    most = int(min(domain.max_number, domain.max_sum or domain.max_number))
    must_fit = draft.is_slack or _needs_spare_edge(domain)
    costs = [max(int(domain.positive), cost) for cost in draft.costs]
    factor = _shrinkage(costs, domain.max_number, most if must_fit else domain.max_sum)
    costs = _divided(costs, factor, domain.positive)
    taken = [costs[e] for e in solution]
    if draft.is_slack:
        budget = sum(costs)
    elif domain.problem in COVERING:
        budget = _covering_budget(rng, sum(taken), domain.is_always_solvable)
    elif draft.budget is None:
        budget = draw_budget(rng, rng.choice(BUDGETS), taken)
    else:
        budget = draft.budget // factor
    if domain.textbook:
        budget = max(max(costs), min(budget, sum(costs) - 1))
    return costs, max(int(domain.positive), min(budget, most))


def _covering_budget(rng: Random, spent: int, must_fit: bool) -> int:
    """Around the cost of one solution. Less than that may leave none."""
    enough = [spent, spent, spent + spent * rng.randint(0, 30) // 100]
    doubtful = [spent - 1, spent * rng.randint(75, 99) // 100]
    return rng.choice(enough if must_fit else enough + doubtful)


def _with_limits(rng: Random, document: Document, is_slack: bool, domain: Domain) -> Document:
    """Further rows, with the same costs in other orders. The drafted row may be any of them."""
    elements = document["elements"]
    rows = [([element["cost"] for element in elements], document["budget"])]
    for _ in range(rng.randint(1, MOST_LIMITS)):
        costs = rng.sample(rows[0][0], len(elements))
        draft = Sketch([], costs, budget=sum(costs) * rng.randint(25, 80) // 100, is_slack=is_slack)
        rows.append(_row(rng, draft, domain, []))
    rng.shuffle(rows)
    (costs, budget), ids = rows.pop(), element_ids(len(elements))
    limits = [
        {"name": f"budget {i}", "budget": limit, "costs": dict(zip(ids, row, strict=True))}
        for i, (row, limit) in enumerate(rows, 1)
    ]
    elements = [{**element, "cost": c} for element, c in zip(elements, costs, strict=True)]
    return {**document, "budget": budget, "elements": elements, "limits": limits}
