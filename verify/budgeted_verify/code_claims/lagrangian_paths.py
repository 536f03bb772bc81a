"""The Lagrangian step from any estimate, at every border of the budget, and among ties."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from budgeted.constraints.intersection import Intersection
from budgeted.lagrangian.exchange_graph import exchange_graph
from budgeted.lagrangian.gasoline import gasoline, gasoline_start
from budgeted.lagrangian.multiplier import optimal_multiplier
from budgeted.lagrangian.patching import Adjacent
from budgeted.lagrangian.step import non_profitable_solver
from budgeted.model.incumbent import Incumbent
from budgeted_verify.code_claims import cases
from budgeted_verify.code_claims.tools import dice
from budgeted_verify.generators import planted
from budgeted_verify.generators.random_instances import Document, document_of, element_ids
from budgeted_verify.harness.claim import Claim, the_papers_problems
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import ALL, EVERY_STRUCTURE, cycles, draw, plant
from budgeted_verify.harness.replacing import Stage, replaced, thresholds
from budgeted_verify.oracles.exhaustive import feasible_sets
from budgeted_verify.oracles.heavier import shortest_walks
from budgeted_verify.statements.lagrangian import adjacency

_TIGHT_CYCLE = "lagrangian.exchange_graph:shortest_tight_cycle"
_BUDGETS = 3
"""Tried beside a case's own, each the exact cost of a set that the step can come upon."""


def _best_mixture(front: Sequence[tuple[int, int]], budget: int) -> Fraction:
    """z*: with one row beside the polytope, the LP mixes at most two feasible sets."""
    within = [(c, p) for c, p in front if c <= budget]
    pairs = product(within, ((c, p) for c, p in front if c > budget))
    mixed = (p + Fraction((q - p) * (budget - c), d - c) for (c, p), (d, q) in pairs)
    return max([Fraction(within[-1][1]), *mixed])


def _front(examined: ExaminedInstance) -> list[tuple[int, int]]:
    """The costs and profits of the feasible sets that no other beats in both, by rising cost."""
    listed = feasible_sets(examined.model, examined.usable, steps=examined.steps)
    front: list[tuple[int, int]] = []
    for cost, loss in sorted((examined.cost(s), -examined.profit(s)) for s in listed):
        if not front or -loss > front[-1][1]:
            front.append((cost, -loss))
    examined.steps.spend(len(front) ** 2)
    return front


def multipliers(examined: ExaminedInstance) -> bool:
    rng, front, own = dice(examined), _front(examined), examined.model.budget
    dearest = max((examined.model.cost[e] for e in examined.usable), default=0)
    borders = [cost for cost, _ in front if cost >= dearest] or [own]
    for budget in own, *rng.choices(borders, k=_BUDGETS):
        problem, right = replace(examined.problem, budget=budget), _best_mixture(front, budget)
        optimum = max(profit for cost, profit in front if cost <= budget)
        with thresholds({"lagrangian.multiplier:LP_FROM": 0 if budget == own else 30}):
            step = non_profitable_solver(problem)
        star = step.bracket.multiplier
        brackets = [step.bracket]
        for estimate in rng.sample([Fraction(0), star, star / 3, star * 3, star * 10**50 + 1], 2):
            brackets.append(optimal_multiplier(problem, estimate, best := Incumbent(problem)))
            holds = examined.cost(best.chosen) <= budget and best.profit <= optimum <= best.bound
            require(holds, "on the way to λ*, a solution or a bound is false", X=best.chosen)
        for bracket in brackets:
            message = f"at a budget of {budget}, z* is not {examined.shown(right)}"
            require(bracket.bound == right, message, X=bracket.within)
            is_beyond = bracket.beyond is None or examined.cost(bracket.beyond) > budget
            holds = is_beyond and examined.cost(bracket.within) <= budget
            require(holds, f"X and Y do not straddle a budget of {budget}", X=bracket.within)
        fits = examined.model.is_feasible(step.chosen) and examined.cost(step.chosen) <= budget
        near = examined.profit(step.chosen) >= right - examined.most_profit(examined.usable)
        require(fits and near, f"at a budget of {budget}, the step fails", chosen=step.chosen)
    return front[-1][0] > own


def _walked(examined: ExaminedInstance, adjacent: Adjacent, weight: dict[int, int]) -> list[int]:
    """The gasoline lemma's set: remove xₜ and add yₜ, up to the first yₜ that breaks the budget."""
    weighed: dict[int | None, int] = {None: 0, **weight}  # type: ignore[dict-item]
    start = gasoline_start([weighed[y] - weighed[x] for x, y in adjacent.pairs])
    chosen = adjacent.within
    for x, y in adjacent.pairs[start:] + adjacent.pairs[:start]:
        chosen = [e for e in chosen if e != x]
        if y is not None and examined.cost([*chosen, y]) > examined.model.budget:
            break
        chosen += [] if y is None else [y]
    return sorted(chosen)


def _require_fewest_arcs(
    examined: ExaminedInstance,
    real: Stage,
    constraint: Intersection,
    members: set[int],
    target: set[int],
    weight: Mapping[int, int],
) -> list[int]:
    """Stands in for the search of a cycle. One with a shortcut seldom does harm."""
    cycle: list[int] = real(constraint, members, target, weight)
    arcs = exchange_graph(constraint, members, target)
    loss = {e: weight.get(e, 0) * (1 if e in members else -1) for e in arcs}
    closed = (shortest_walks(arcs, loss, arcs[e], examined.steps).get(e) for e in arcs)
    holds = (sum(loss[e] for e in cycle), len(cycle)) == min(filter(None, closed))
    require(
        holds, "a cycle of swaps is not one of gain 0 with the fewest arcs", X=members, Y=target
    )
    return cycle


def _patched(examined: ExaminedInstance) -> bool:
    with replaced(_TIGHT_CYCLE, partial(_require_fewest_arcs, examined)):
        adjacency(examined)
    step, model = non_profitable_solver(examined.problem), examined.model
    if step.adjacent is None:
        return False
    above, below = step.bracket.multiplier.as_integer_ratio()
    weight = {e: below * model.profit[e] - above * model.cost[e] for e in examined.usable}
    found = gasoline(examined.problem, step.adjacent, weight)
    right = _walked(examined, step.adjacent, weight)
    require(found == right, "the walk ends at the wrong swap", chosen=found, right=right)
    pairs, rng = step.adjacent.pairs, dice(examined)
    for start, top in product(range(len(pairs))[-3:], (0, 1)):  # the walk may start anywhere
        level = {e: rng.randint(0, top) for e in weight}
        turned = Adjacent(step.adjacent.within, pairs[start:] + pairs[:start])
        walked, right = gasoline(examined.problem, turned, level), _walked(examined, turned, level)
        require(walked == right, "the walk ends at the wrong swap", chosen=walked, right=right)
    best = max(found, step.adjacent.within, step.bracket.within, key=examined.profit)
    holds = examined.judged(step.chosen) == examined.profit(best)
    require(holds, "the step does not return its best set", chosen=step.chosen, best=best)
    return True


def ties(examined: ExaminedInstance) -> bool:
    patched, step = _patched(examined), non_profitable_solver(examined.problem)
    if step.adjacent is not None:
        ends = step.chosen, step.adjacent.within
        budgets = {examined.cost(s) for s in ends} | {examined.model.budget + 1}
        for budget in sorted(budgets - {examined.model.budget}):
            _patched(examined.with_budget(budget))
    return patched


def _odd_path(rng: Random) -> planted.Plan:
    """Free edges that tie at λ = 1 with the dear ones between them. The last swap adds nothing."""
    count = rng.randint(2, 4)
    numbers = (10 * count, 0), (10 * count + 20, 10)
    ends = [(f"l{(i + 1) // 2}", f"r{i // 2}") for i in range(2 * count + 1)]
    edges = [planted.Edge(pair, *numbers[i % 2]) for i, pair in enumerate(ends)]
    return planted.Plan(edges, rng.randint(10, 10 * count - 1))


def _two_levels(rng: Random) -> Document:
    """Two bases that tie at λ = 1, element for element: a free one, and one that costs 1 each.

    The dear elements' circuits hold free ones of their own weight, and heavier ones.
    """
    size = 8
    weights = sorted((rng.randint(5, 7) for _ in range(size)), reverse=True)
    free = [[int(i == j) for j in range(size)] for i in range(size)]
    dear = [
        [int(i == j or (j < i and rng.random() < 0.6)) for j in range(size)] for i in range(size)
    ]
    rows = [
        (w + cost, cost, v)
        for cost, basis in enumerate((free, dear))
        for w, v in zip(weights, basis, strict=True)
    ]
    rng.shuffle(rows)
    vectors = dict(zip(element_ids(2 * size), (v for _, _, v in rows), strict=True))
    matroids = [{"type": "linear", "field": 2, "vectors": vectors}]
    return document_of(
        [row[:2] for row in rows], {"type": "matroids", "matroids": matroids}, rng.randint(2, 5)
    )


CLAIMS = (
    Claim(
        id="multiplier",
        source="Lemma 13",
        statement="z* is the best mixture of two feasible sets, from any estimate of λ*, and at a "
        "budget that a set fills exactly.",
        nontrivial_if="the budget excludes a most profitable feasible set",
        scope=the_papers_problems,
        planted=[
            *cycles((4, 5)),
            *cases.edited(plant(lambda r: planted.giant(r, 7), ALL), cases.any_size),
        ],
        drawn=[
            *draw(EVERY_STRUCTURE, (7, 10)),
            *cases.edited(draw(EVERY_STRUCTURE, (7, 9), numbers="subset-sum"), cases.any_size),
        ],
        check=multipliers,
        uses_epsilon=False,
    ),
    Claim(
        id="patching-ties",
        source="Lemma 13",
        statement="Where many sets are heaviest, patching still ends at one cycle, and the walk "
        "along it stops at the first swap over the budget.",
        nontrivial_if="X and Y need patching",
        scope=the_papers_problems,
        planted=[*cycles((4, 12)), *plant(_odd_path, ALL), *[cases.made(_two_levels)] * 3],
        drawn=cases.edited(
            [
                *draw(EVERY_STRUCTURE, (20, 28)),
                *[cases.made(lambda rng: cases.binary(rng, 2, 28, 10))] * 8,
                *[cases.made(lambda rng: cases.binary(rng, 1, 30, 12))] * 7,
                *[cases.made(lambda rng: cases.dense(rng, 9, 30, 3))] * 2,
            ],
            cases.tied,
        ),
        check=ties,
        uses_epsilon=False,
    ),
)
