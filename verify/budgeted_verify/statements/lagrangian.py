"""The Lagrangian step (Lemma 13): its bound, its patching, and the α that comes from it."""

import copy
from fractions import Fraction
from itertools import accumulate, combinations
from random import Random

from budgeted.lagrangian.gasoline import gasoline_start
from budgeted.lagrangian.multiplier import Bracket, estimate_multiplier, optimal_multiplier
from budgeted.lagrangian.patching import Adjacent, make_adjacent
from budgeted.lagrangian.step import non_profitable_solver, two_approximation
from budgeted.lagrangian.weights import weights
from budgeted_verify.generators import planted
from budgeted_verify.generators.numbers import weakly_correlated
from budgeted_verify.harness.claim import Claim, the_papers_problems
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import ALL, EVERY_STRUCTURE, cycles, draw, plant
from budgeted_verify.oracles import polytope


def _bracket(examined: ExaminedInstance) -> Bracket:
    return optimal_multiplier(examined.problem, estimate_multiplier(examined.problem))


def _value(examined: ExaminedInstance, bracket: Bracket, chosen: list[int]) -> Fraction:
    """λ*β + w(S)."""
    slack = examined.model.budget - examined.cost(chosen)
    return examined.profit(chosen) + bracket.multiplier * slack


def _require_ends(
    examined: ExaminedInstance, bracket: Bracket, within: list[int], beyond: list[int]
) -> None:
    """Both sets attain z* at λ*, on either side of the budget."""
    examined.judged(within, "X")
    over = examined.model.is_feasible(beyond) and examined.cost(beyond) > examined.model.budget
    require(over, "Y is not a feasible set beyond the budget", X=within, Y=beyond)
    values = {_value(examined, bracket, chosen) for chosen in (within, beyond)}
    require(values == {bracket.bound}, "X and Y do not both attain z* at λ*", X=within, Y=beyond)


def full_lp(examined: ExaminedInstance) -> bool:
    model, elements = examined.model, examined.usable
    examined.steps.spend(len(elements) ** 3)
    rows = polytope.full_rows(model, elements, examined.steps)
    optimum, bracket = polytope.lp_optimum(model, elements, rows), _bracket(examined)
    message = f"z* is {examined.shown(bracket.bound)}, and the LP has {examined.shown(optimum)}"
    require(bracket.bound == optimum, message, X=bracket.within, Y=bracket.beyond or [])
    if bracket.beyond is not None:
        _require_ends(examined, bracket, bracket.within, bracket.beyond)
    unlimited = copy.copy(model)
    unlimited.budget = examined.cost(elements)
    relaxed = (
        polytope.lp_optimum(model, elements, {}),
        polytope.lp_optimum(unlimited, elements, rows),
    )
    return optimum < min(relaxed)


def _adjacent(examined: ExaminedInstance, bracket: Bracket) -> Adjacent | None:
    if bracket.beyond is None:
        return None
    weight = weights(examined.problem, bracket.multiplier)
    return make_adjacent(examined.problem, bracket.within, bracket.beyond, weight)


def adjacency(examined: ExaminedInstance) -> bool:
    bracket = _bracket(examined)
    if (adjacent := _adjacent(examined, bracket)) is None:
        return False
    within, pairs = adjacent.within, adjacent.pairs
    swapped = {e for pair in pairs for e in pair if e is not None}
    _require_ends(examined, bracket, within, sorted(swapped.symmetric_difference(within)))
    for start in range(len(pairs)):
        chosen = set(within)
        for x, y in pairs[start:] + pairs[:start]:
            examined.steps.spend(len(chosen))
            chosen -= {x}
            feasible = examined.model.is_feasible(sorted(chosen))
            require(feasible, "swapping part of the cycle is not feasible", X=within, chosen=chosen)
            chosen.update([] if y is None else [y])
    return len(pairs) > 1


def gasoline(examined: ExaminedInstance) -> bool:
    bracket = _bracket(examined)
    if (adjacent := _adjacent(examined, bracket)) is None:
        return False
    above, below = bracket.multiplier.as_integer_ratio()

    def weight(e: int | None) -> int:
        return 0 if e is None else below * examined.model.profit[e] - above * examined.model.cost[e]

    gains = [weight(y) - weight(x) for x, y in adjacent.pairs]
    start = gasoline_start(gains)
    require(
        min(accumulate(gains[start:] + gains[:start])) >= 0,
        "from the chosen start, a partial sum of the gains is negative",
        X=adjacent.within,
        start=[e for e in adjacent.pairs[start] if e is not None],
    )
    return any(gains)


def patching(examined: ExaminedInstance) -> bool:
    step, loss = non_profitable_solver(examined.problem), examined.most_profit(examined.usable)
    profit, bound = examined.judged(step.chosen), step.bracket.bound
    require(
        profit >= bound - loss,
        f"the profit {examined.shown(profit)} is over p_max = {examined.shown(loss)} below "
        f"z* = {examined.shown(bound)}",
        chosen=step.chosen,
    )
    require(bound >= examined.optimum, "z* is below OPT", optimum=examined.best())
    return examined.profit(step.bracket.within) < bound - loss


def alpha(examined: ExaminedInstance) -> bool:
    found = two_approximation(examined.problem)
    examined.require_ratio(found.chosen, Fraction(1, 2), examined.best())
    require(found.alpha == examined.profit(found.chosen), "α is misstated", chosen=found.chosen)
    alone = examined.profit(found.step.chosen), examined.most_profit(examined.usable)
    return 2 * min(alone) < examined.optimum


def _clique(rng: Random) -> planted.Plan:
    """Enough edges that the multiplier starts from HiGHS's estimate, on few enough vertices."""
    pairs = zip(combinations("abcdefghi", 2), weakly_correlated(rng, 36), strict=True)
    return planted.Plan([planted.Edge(ends, *numbers) for ends, numbers in pairs], 1500)


_RANDOM = draw(EVERY_STRUCTURE, (10, 24))

CLAIMS = (
    Claim(
        id="lagrangian-bound",
        source="Lemma 13",
        statement="z* equals the optimum of the LP with the budget row and every odd-set or rank "
        "row, and two sets on either side of the budget attain it.",
        nontrivial_if="the LP's optimum would rise without the budget, and without the constraint",
        scope=the_papers_problems,
        planted=[
            *plant(lambda rng: planted.odd_cycles(rng, 3), ["matching", "b-matching"]),
            *cycles((4, 4), ["matching", "matroids"]),
        ],
        drawn=[*draw(EVERY_STRUCTURE, (6, 9)), *plant(_clique, ["matching"])],
        check=full_lp,
        uses_epsilon=False,
    ),
    Claim(
        id="adjacency",
        source="Lemma 13",
        statement="Patching ends with two optimal sets that differ by one cycle of swaps, and "
        "every stretch of that cycle is feasible.",
        nontrivial_if="the cycle has two or more swaps",
        scope=the_papers_problems,
        planted=cycles((4, 20)),
        drawn=[*draw(EVERY_STRUCTURE, (12, 30), numbers="strongly-correlated"), *_RANDOM],
        check=adjacency,
        uses_epsilon=False,
    ),
    Claim(
        id="gasoline",
        source="Lemma 13",
        statement="From the chosen start on the cycle, no partial sum of the gains is negative.",
        nontrivial_if="a swap has a gain other than 0",
        scope=the_papers_problems,
        planted=cycles((4, 20)),
        drawn=_RANDOM,
        check=gasoline,
        uses_epsilon=False,
    ),
    Claim(
        id="patching",
        source="Lemma 13",
        statement="NonProfitableSolver returns a solution with a profit of at least z* − p_max, "
        "and z* ≥ OPT.",
        nontrivial_if="the unpatched set X would fail",
        scope=the_papers_problems,
        planted=cycles((6, 9)),
        drawn=_RANDOM,
        check=patching,
        uses_epsilon=False,
    ),
    Claim(
        id="alpha",
        source="Algorithm 1",
        statement="α is the profit of a solution, and at least OPT/2.",
        nontrivial_if="the best element alone, or the Lagrangian step alone, would fail",
        scope=the_papers_problems,
        planted=[
            *plant(lambda rng: planted.giant(rng, 8), ALL),
            *plant(lambda rng: planted.trap(rng, 3, stars=4)),
        ],
        drawn=_RANDOM,
        check=alpha,
        uses_epsilon=False,
    ),
)
