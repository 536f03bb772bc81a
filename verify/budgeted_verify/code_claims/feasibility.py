"""What every method asks of a constraint and of a problem, against the judge's own answers."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from random import Random
from typing import TypeAlias

from budgeted.constraints.matroid import Matroid, Oracle
from budgeted.scheme.parameters import size_bound
from budgeted_verify.code_claims import cases
from budgeted_verify.code_claims.tools import dice
from budgeted_verify.generators import planted
from budgeted_verify.harness.claim import Claim, any_constraint, matroids
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import ALL, draw, plant
from budgeted_verify.harness.replacing import thresholds
from budgeted_verify.oracles.exhaustive import feasible_sets

Test: TypeAlias = Callable[[Sequence[int]], bool]
_SAMPLED_SETS = 60
"""For each case, of those that are feasible and of those that are one element beyond."""
_PATHS = {"constraints.linear:LEAST_ARRAY_DIMENSION": 0, "constraints.matroid:Oracle.MEMORY": 9}
"""Short vectors are reduced in NumPy, and an oracle keeps forgetting its answers."""


def _grow(
    examined: ExaminedInstance, name: str, matroid: Matroid, judge: Test, rng: Random
) -> bool:
    """Offer the elements in random order, with questions about others in between."""
    everything, grown, members = range(len(examined.model.ids)), matroid.grow(), list[int]()
    order = rng.sample(everything, len(everything))
    for e in order:
        examined.steps.spend(4 * len(members) ** 2)
        for a in (a for a in (e, rng.choice(order)) if a not in members):
            fits = judge([*members, a])
            require(
                grown.can_add(a) == fits, f"{name} errs on whether a extends B", a=[a], B=members
            )
            if not fits and a == e:
                right = sorted(x for x in members if judge([a, *(y for y in members if y != x)]))
                circuit = sorted(grown.circuit(a))
                require(
                    circuit == right, f"{name} errs on a circuit", a=[a], B=members, found=circuit
                )
        if judge([*members, e]):
            grown.add(e)
            members.append(e)
    holds = matroid.basis(order) == members and matroid.rank(everything) == len(members)
    require(holds, f"{name} errs on a greedy basis", B=members)
    loops = set(order) - set(matroid.without_loops(order))
    require(loops == {e for e in order if not judge([e])}, f"{name} errs on its loops", found=loops)
    return 0 < len(members) < len(order)


def _forms(
    matroid: Matroid, judge: Test, size: int, rng: Random
) -> Iterator[tuple[str, Matroid, Test]]:
    """The matroid, the same as a user's function, and a minor of it."""
    yield "the matroid", matroid, judge
    yield (
        "its oracle",
        Oracle(lambda ids: judge(sorted(map(int, map(str, ids)))), range(size)),
        judge,
    )
    taken = [e for e in rng.sample(range(size), min(size, 1)) if judge([e])]
    ground, most = (
        {e for e in range(size) if e not in taken and rng.random() < 0.9},
        rng.randint(2, 5),
    )

    def in_minor(chosen: Sequence[int]) -> bool:
        return len(chosen) <= most and ground.issuperset(chosen) and judge([*taken, *chosen])

    yield "a minor", matroid.thin(taken).restrict(ground).truncate(most), in_minor


def growing(examined: ExaminedInstance) -> bool:
    rng, exercised = dice(examined), False
    for which, whole in enumerate(examined.matroids):
        judge = examined.only_matroid(which).is_feasible
        exercised |= _grow(examined, "the matroid", whole, judge, rng)
        with thresholds(_PATHS):
            for name, matroid, test in _forms(whole, judge, len(examined.model.ids), rng):
                _grow(examined, name, matroid, test, rng)
    return exercised


def _near_the_border(examined: ExaminedInstance, rng: Random) -> Iterator[list[int]]:
    """Sets that grow at random while they keep the constraint, and each step beyond that."""
    everything, count = range(len(examined.model.ids)), 0
    while everything and count < _SAMPLED_SETS:
        chosen: list[int] = []
        for e in rng.sample(everything, len(everything)):
            examined.steps.spend(len(chosen))
            count += 1
            yield [*chosen, e]
            if examined.model.is_feasible([*chosen, e]):
                chosen.append(e)


def _greedy(examined: ExaminedInstance, order: Sequence[int]) -> list[int]:
    chosen: list[int] = []
    for e in order:
        examined.steps.spend(len(chosen))
        if examined.cost([*chosen, e]) <= examined.model.budget and examined.model.is_feasible(
            [*chosen, e]
        ):
            chosen.append(e)
    return chosen


def _require_rest(examined: ExaminedInstance, taken: Collection[int]) -> None:
    rest = examined.problem.given(taken)
    right = [e for e in examined.usable if e not in taken and examined.is_solution([*taken, e])]
    require(
        list(rest.elements) == right, "the wrong elements are left by F", F=taken, E=rest.elements
    )
    found = [*taken, *rest.fill(right)]
    holds = found == _greedy(examined, [*taken, *right]) and rest.is_solution(found[len(taken) :])
    require(holds, "what F leaves has the wrong room", F=taken, chosen=found)


def problems(examined: ExaminedInstance) -> bool:
    problem, model, rng = examined.problem, examined.model, dice(examined)
    wrong = set(problem.elements) ^ set(examined.usable)
    require(list(problem.elements) == examined.usable, "the usable elements are wrong", a=wrong)
    losses = sum(min(0, model.profit[e]) for e in examined.usable)
    require(problem.least_profit() <= losses, "a set has less than the least profit")
    verdicts = set()
    for chosen in [[], *_near_the_border(examined, rng)]:
        verdicts.add(right := examined.is_solution(chosen))
        require(problem.is_solution(chosen) == right, "S is misjudged as a solution", S=chosen)
    order = rng.sample(range(len(model.ids)), len(model.ids))
    by_cost = sorted(order, key=lambda e: (model.cost[e], e))
    require(problem.by_cost(order) == by_cost, "the order of costs is wrong")
    filled = problem.fill(order)
    require(filled == _greedy(examined, order), "the greedy solution is wrong", chosen=filled)
    if not model.limits and not model.demands:
        for size in range(len(filled) + 1):
            _require_rest(examined, filled[:size])
    return len(verdicts) == 2


def size_borders(examined: ExaminedInstance) -> bool:
    """At each size, the budget is exactly what the cheapest feasible set of that size costs."""
    cheapest: dict[int, tuple[int, ...]] = {}
    for chosen in feasible_sets(examined.model, examined.usable, steps=examined.steps):
        cheapest[len(chosen)] = min(cheapest.get(len(chosen), chosen), chosen, key=examined.cost)
    sums = list(accumulate(sorted(examined.model.cost[e] for e in examined.usable)))
    for size, chosen in cheapest.items():
        budget = examined.cost(chosen)
        bound = size_bound(replace(examined.problem, budget=budget))
        require(bound >= size, f"ν is {bound} where the budget is the cost of S", S=chosen)
        fitting, widest = sum(total <= budget for total in sums), max(cheapest)
        rank = widest * (2 if examined.model.ends else 1)
        ceiling = min(fitting, rank) if len(examined.matroids) < 2 else fitting
        require(bound <= ceiling, f"ν is {bound}, where the budget or the rank shows {ceiling}")
    return len(cheapest) > 2


def _cheap_middles(rng: Random) -> planted.Plan:
    """Paths of three edges. The cheapest maximal matching is half as large as the largest."""
    edges = [
        planted.Edge(
            (f"l{path}.{(i + 1) // 2}", f"r{path}.{i // 2}"), 1, 1 if i == 1 else rng.randint(2, 9)
        )
        for path in range(3)
        for i in range(3)
    ]
    return planted.Plan(edges, 99)


_TRAPS = plant(lambda rng: planted.trap(rng, 3, stars=3), ALL)

CLAIMS = (
    Claim(
        id="growing-sets",
        source="Section 2.1",
        statement="Each kind of matroid, on each of its paths and in a minor, agrees with the "
        "judge on which element extends a set, on its circuit, and on the loops.",
        nontrivial_if="a matroid has a dependent set, and is not all loops",
        scope=matroids(1),
        planted=[
            *cases.FIELDS,
            cases.made(cases.ring),
            cases.made(lambda r: cases.binary(r, 1, 18, 9)),
        ],
        drawn=cases.each_kind((10, 22)),
        check=growing,
        uses_epsilon=False,
    ),
    Claim(
        id="solutions",
        source="Section 2.2",
        statement="The solver agrees with the judge on the usable elements, on what is a solution, "
        "and on what a solution leaves to decide.",
        nontrivial_if="some sets are solutions and some are not",
        scope=any_constraint,
        planted=cases.edited(_TRAPS, cases.at_the_border),
        drawn=[
            *cases.edited(draw(cases.STRUCTURES, (6, 12)), cases.at_the_border, cases.any_size),
            *cases.edited(
                draw(cases.STRUCTURES, (6, 9), numbers="few-values"), cases.with_requirements
            ),
        ],
        check=problems,
        uses_epsilon=False,
        takes_requirements=True,
    ),
    Claim(
        id="size-borders",
        source="Claim 28",
        statement="ν covers a solution that costs exactly the budget, and is no larger than the "
        "budget and the rank allow.",
        nontrivial_if="a feasible set has two elements",
        scope=any_constraint,
        planted=[
            *_TRAPS,
            cases.made(cases.ring),
            *plant(lambda r: planted.crumbs(r, 8), ALL),
            *plant(_cheap_middles, ALL),
        ],
        drawn=cases.edited(draw(cases.STRUCTURES, (5, 10)), cases.no_budget),
        check=size_borders,
        uses_epsilon=False,
    ),
)
