"""The instances of an audit: small ones first, from the families that break real solvers."""

from fractions import Fraction
from random import Random

from budgeted.errors import InputError
from budgeted_verify import optima
from budgeted_verify.checker import Model
from budgeted_verify.documents import Document, Exact, with_numbers
from budgeted_verify.domain import ORACLE, Domain
from budgeted_verify.generators import graphs, numbers
from budgeted_verify.generators.matroids import MATROIDS
from budgeted_verify.generators.random_instances import document_of, element_ids, matching_of
from budgeted_verify.oracles.exhaustive import TooLarge, best_solution, extensions

SMALL = 14
CASES_PER_SIZE = 2
MEDIUM_EVERY = 16
MEDIUM_STEPS = 50_000


def case(domain: Domain, seed: int, index: int) -> Document:
    """The instance with this number. It does not depend on how many others there are."""
    rng = Random(f"audit {seed} {index}")
    size = _size(rng, domain, index)
    pairs, divisor = _pairs(rng, domain, size)
    document = document_of(pairs, _constraint(rng, domain, size), 0)
    budget = _budget(rng, document, at_optimum=0.25 if divisor == 1 else 0.6)
    budget = min(budget, domain.max_number)
    if SMALL < size <= optima.SEARCH_ELEMENTS:
        budget = _decidable(Model(document, budget))
    budget = max(int(domain.positive), budget)
    if divisor == 1:
        return {**document, "budget": budget}
    whole = (budget, *(n for pair in pairs for n in pair))
    decimals: list[Exact] = [Fraction(n, divisor) for n in whole]
    return with_numbers(document, decimals)


def _size(rng: Random, domain: Domain, index: int) -> int:
    least, most = domain.min_elements, domain.max_elements
    small = min(most, max(least, SMALL))
    growing = least + (index + CASES_PER_SIZE - 1) // CASES_PER_SIZE
    if growing <= small:
        return growing
    if index % MEDIUM_EVERY == 0 or least > SMALL:
        return rng.randint(small, most)
    return max(rng.randint(least, small), rng.randint(least, small))


def _pairs(rng: Random, domain: Domain, size: int) -> tuple[numbers.Pairs, int]:
    """Whole profits and costs, and the power of ten by which to divide them."""
    top, divisor = domain.max_number, 1
    style = rng.random()
    if style < 0.35:  # the last scale leaves room for a budget of several costs
        scale = rng.choice((10**4, 10**5, 10**7, 10**9, 10**12, top // 10))
        pairs = numbers.near_ties(rng, size, max(1, min(top, scale)))
    elif style < 0.5:
        pairs = [_any_magnitude(rng, top) for _ in range(size)]
    elif style < 0.62 and not domain.integers:  # in floats, 0.1 + 0.2 exceeds 0.3
        pairs, divisor = numbers.uncorrelated(rng, size, min(top, 30)), rng.choice((10, 100))
    else:
        draw = numbers.NUMBERS[rng.choice(list(numbers.NUMBERS))]
        pairs = draw(rng, size, min(top, rng.choice((5, 10, 10, 100, 1000, top))))
        if not domain.integers and rng.random() < 0.2:
            divisor = rng.choice((10, 1000, 10**6))
    if domain.positive:
        return [(max(1, profit), max(1, cost)) for profit, cost in pairs], divisor
    if rng.random() < 0.2:
        pairs = [rng.choice(((p, c), (p, c), (p, 0), (0, c), (-p, c))) for p, c in pairs]
    return pairs, divisor


def _any_magnitude(rng: Random, top: int) -> tuple[int, int]:
    """Similar profits per cost at very different sizes, which mislead greedy orders."""
    cost = rng.randint(1, min(top, 10 ** rng.randint(0, 6)))
    return rng.randint((cost + 1) // 2, min(top, 2 * cost)), cost


def _budget(rng: Random, document: Document, at_optimum: float) -> int:
    """`at_optimum` is the chance that the best solution just fits, or just fails to."""
    costs: list[int] = [element["cost"] for element in document["elements"]]
    style = rng.random()
    if style < 0.08 or not costs:
        return rng.choice((0, sum(costs) + 1))
    if style < 0.2:  # one element can fill the budget
        return rng.choice((max(costs), rng.choice(costs)))
    model = Model(document)
    taken = [costs[e] for e in _maximal_set(rng, model)]
    model.budget = numbers.draw_budget(rng, rng.choice(numbers.BUDGETS), taken)
    if style > 1 - at_optimum and len(costs) <= SMALL:
        return max(0, sum(costs[e] for e in best_solution(model)) - rng.randint(0, 1))
    if style < 0.35 and model.budget > 1000:  # among near ties, many sets then just fit or fail
        return sum(rng.sample(taken, (len(taken) + 1) // 2)) + rng.randint(0, 60)
    return model.budget


def _decidable(model: Model) -> int:
    """Halve the budget until the optimum is quick to prove, so that no case is inconclusive."""
    while model.budget > 1:
        try:
            optima.search(model, MEDIUM_STEPS)
            break
        except TooLarge:
            model.budget //= 2
    return int(model.budget)


def _maximal_set(rng: Random, model: Model) -> list[int]:
    model.budget = sum(model.cost)
    left = sorted(model.usable())
    rng.shuffle(left)
    chosen: list[int] = []
    while left:
        chosen.append(left.pop())
        left = list(extensions(model, chosen, left))
    return chosen


def _constraint(rng: Random, domain: Domain, size: int) -> Document:
    if domain.problem in ("knapsack", "matroids"):
        if ORACLE in domain.kinds:
            raise InputError('a file cannot hold a matroid of the kind "oracle"; leave it out')
        kinds = rng.choices(domain.kinds, k=domain.matroids * (domain.problem == "matroids"))
        return {"type": "matroids", "matroids": [_matroid(rng, kind, size) for kind in kinds]}
    edges = _edges(rng, domain, size)
    constraint = matching_of(edges)
    if domain.problem == "b-matching":  # some vertices are left to the default of 1
        vertices = dict.fromkeys(v for edge in edges for v in edge if rng.random() < 0.8)
        constraint["capacities"] = {v: rng.choices(range(4), (1, 4, 8, 3))[0] for v in vertices}
    return constraint


def _matroid(rng: Random, kind: str, size: int) -> Document:
    matroid = MATROIDS[kind](rng, element_ids(size))
    if rng.random() < 0.15:  # ranks of 0 and 1 are rare in the generators
        if kind == "uniform":
            matroid["rank"] = rng.randint(0, 1)
        elif matroid.get("blocks"):
            rng.choice(matroid["blocks"])["capacity"] = 0
    return matroid


def _edges(rng: Random, domain: Domain, size: int) -> graphs.Edges:
    if domain.problem == "bipartite":
        edges = graphs.bipartite(rng, size)
        if not domain.simple and rng.random() < 0.25:
            edges = rng.choices(edges, k=size)
        return edges
    families = [graphs.bipartite, graphs.general, graphs.general, graphs.triangles, _odd_cycle]
    edges = rng.choice(families + [graphs.multigraph] * 2 * (not domain.simple))(rng, size)
    return [(u, v) if rng.random() < 0.5 else (v, u) for u, v in edges]


def _odd_cycle(rng: Random, size: int) -> graphs.Edges:
    """An odd cycle with stems, which is what blossom algorithms have to shrink."""
    if size < 3:
        return graphs.general(rng, size)
    length = rng.randrange(3, size + 1, 2)
    edges = [(f"v{i}", f"v{(i + 1) % length}") for i in range(length)]
    edges += [(f"v{rng.randrange(i)}", f"v{i}") for i in range(length, size)]
    return rng.sample(edges, size)
