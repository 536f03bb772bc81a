"""The small cases of a domain that goes beyond the paper's problem or limits its sums.

They take their numbers and graphs from the standard suite, so they aim at the same faults.
"""

import math
from random import Random

from budgeted_verify.documents import Document, numbers_of
from budgeted_verify.domain import COVERING, Domain
from budgeted_verify.generators import standard
from budgeted_verify.generators.graphs import Edges
from budgeted_verify.generators.posing import Sketch, largest_number, nearest_size, pose, size_range

MEDIUM_NUMBER = 1000
"""Past `standard.SMALL` elements, near ties in larger numbers under a budget are slow to prove."""
_STANDARD_PROBLEM = {
    "assignment": "knapsack",
    "multi-knapsack": "knapsack",
    "matroids": "knapsack",
    "b-matching": "matching",
    "perfect-matching": "matching",
    "spanning-tree": "matching",
}


def case(seed: int, index: int, domain: Domain) -> Document:
    """The instance with this number. It does not depend on how many others there are."""
    rng = Random(f"problem {seed} {index}")
    least, most = size_range(domain)
    wanted = least + (index + 1) // standard.CASES_PER_SIZE
    if wanted > standard.SMALL:
        is_medium = index % standard.MEDIUM_EVERY == 0 or least > standard.SMALL
        top = most if is_medium else min(most, standard.SMALL)
        wanted = max(rng.randint(least, top), rng.randint(least, top))
    return of_size(rng, nearest_size(domain, wanted), domain)


def of_size(rng: Random, size: int, domain: Domain) -> Document:
    largest = max(1, largest_number(domain, size))
    if size > standard.SMALL + 2 and not domain.no_budget:  # a 4 × 4 matrix is still small
        largest = min(largest, MEDIUM_NUMBER)
    problem = _STANDARD_PROBLEM.get(domain.problem, domain.problem)
    plain = Domain(problem, size, size, largest, domain.integers, domain.positive, domain.simple)
    document = standard.case(plain, rng.getrandbits(32), 0)
    divisor = math.lcm(*(n.denominator for n in numbers_of(document)))
    budget, *numbers = (int(n * divisor) for n in numbers_of(document))
    keeps_budget = domain.problem == problem and domain.max_sum is None
    draft = Sketch(
        numbers[::2],
        numbers[1::2],
        _edges(document, domain),
        budget if keeps_budget else None,
        is_slack=domain.problem in COVERING and rng.random() < 0.1,
        divisor=divisor,
    )
    return pose(rng, draft, domain)


def _edges(document: Document, domain: Domain) -> Edges | None:
    if domain.problem == "assignment":
        side = range(math.isqrt(len(document["elements"])))
        return [(f"l{row}", f"r{column}") for row in side for column in side]
    ends = document["constraint"].get("edges")
    return None if ends is None else [(u, v) for u, v in ends.values()]
