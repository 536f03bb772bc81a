"""The maximum-weight oracles, on each of their paths and under many weights."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import partial
from random import Random
from typing import Any, TypeAlias

from budgeted.constraints.heaviest.degree_lp import Proposal
from budgeted.constraints.heaviest.oracle import heaviest
from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matroid import Matroid
from budgeted_verify.code_claims import cases
from budgeted_verify.code_claims.tools import dice, worker_in_process
from budgeted_verify.generators import planted
from budgeted_verify.generators.matroids import one_per_group
from budgeted_verify.generators.random_instances import Document, element_ids
from budgeted_verify.harness import recipes
from budgeted_verify.harness.claim import Claim, graphs, matroids
from budgeted_verify.harness.examined import ExaminedInstance, require
from budgeted_verify.harness.recipes import draw, plant
from budgeted_verify.harness.replacing import Stage, replaced, thresholds
from budgeted_verify.oracles.exhaustive import feasible_sets
from budgeted_verify.oracles.heavier import can_gain, shortest_walks

Weights: TypeAlias = dict[int, int]
Path: TypeAlias = Callable[[], AbstractContextManager[object]]
_MOST_LISTED = 12
"""Up to this many elements, every feasible set is listed. Larger cases need a twin or a proof."""
_TIED_RUNS, _WATCHED_RUNS = 10, 6
"""A wrong tie-break shows in only a few of a hundred runs. Watching each path triples the time."""
_SHORTEST_PATH = "constraints.heaviest.intersections:_shortest_path"
_UNITS = (2**53, 2**62, 2**118, 2**120, 2**125, 2**126, 2**127, 10**400)
"""Where floats, int64 and rustworkx end."""
_BLOSSOM, _LP = "constraints.heaviest.blossom", "constraints.heaviest.large_capacities:propose"


def _weightings(examined: ExaminedInstance, rng: Random, elements: list[int]) -> Iterator[Weights]:
    """The profits, then ties, small numbers of either sign, and near ties of huge numbers."""
    yield {e: examined.model.profit[e] for e in elements}
    yield {e: rng.randint(2, 3) for e in elements}
    yield {e: rng.randint(-2, 9) for e in elements}
    unit = rng.choice(_UNITS)
    yield {e: rng.randint(1, 3) * unit + rng.randint(0, 5) for e in elements}


def _weighed(
    examined: ExaminedInstance, taken: list[int], weight: Weights, found: list[int], path: str
) -> int:
    chosen = [*taken, *found]
    is_set = found == sorted(set(found)) and all(weight.get(e, 0) > 0 for e in found)
    holds = is_set and examined.model.is_feasible(chosen)
    require(holds, f"{path}: the answer is no feasible set of positive weights", chosen=chosen)
    return sum(weight[e] for e in found)


def _agree(examined: ExaminedInstance, paths: Mapping[str, Path]) -> bool:
    """All paths reach the same weight, and on a small case that of exhaustive search."""
    model, rng, everything = examined.model, dice(examined), range(len(examined.model.ids))
    examined.steps.spend(len(everything) ** 2)
    taken = [e for e in rng.sample(everything, min(1, len(everything))) if model.is_feasible([e])]
    taken = rng.choice(([], taken))
    constraint, elements = examined.problem.constraint.thin(taken), sorted({*everything} - {*taken})
    listed = feasible_sets(model, everything if len(everything) <= _MOST_LISTED else [])
    sets = [[e for e in s if e not in taken] for s in listed if set(taken) <= set(s)] or [[]]
    conflict = False
    for weight in _weightings(examined, rng, elements):
        if not any(weight[e] > 0 and model.is_feasible([*taken, e]) for e in elements):
            continue  # with no edge, no threshold is ever passed
        answers = {}
        for name, path in paths.items():
            with path():
                answers[name] = heaviest(constraint, weight)
        best = max([*sets, *answers.values()], key=lambda s: sum(weight.get(e, 0) for e in s))
        for name, found in answers.items():
            total = _weighed(examined, taken, weight, found, name)
            message = f"{name}: a feasible set is heavier than the answer, under other weights"
            require(total == sum(weight.get(e, 0) for e in best), message, X=found, heavier=best)
        conflict |= len(best) < sum(w > 0 for w in weight.values())
    return conflict


@contextmanager
def _in_a_worker() -> Iterator[None]:
    with thresholds({f"{_BLOSSOM}:LONG_RUN": 0}), worker_in_process():
        yield


@contextmanager
def _from_lp(proposal: Stage | None = None, iterations: int | None = None) -> Iterator[None]:
    with ExitStack() as stack:
        stack.enter_context(thresholds({"constraints.heaviest.matchings:MOST_LINKS": -1}))
        if proposal is not None:
            stack.enter_context(replaced(_LP, proposal))
        if iterations is not None:
            options = {
                "output_flag": False,
                "presolve": "off",
                "simplex_iteration_limit": iterations,
            }
            stack.enter_context(thresholds({"constraints.heaviest.degree_lp:_OPTIONS": options}))
        yield


def _a_little_off(real: Stage, *arguments: object) -> Proposal:
    halves, prices = real(*arguments)
    return Proposal(
        {e: x * (e % 5 > 0) for e, x in halves.items()}, {v: y + v % 2 for v, y in prices.items()}
    )


def _runner_up(real: Stage, matching: object, weight: Weights) -> Proposal:
    """True prices beside the best set under nearly the same weights: often just one unit short."""
    nudged = {e: 2 * value + 3 * (e % 2) for e, value in weight.items()}
    return Proposal(real(matching, nudged).halves, real(matching, weight).prices)


def _nonsense(_: Stage, __: object, weight: Weights) -> Proposal:
    return Proposal({e: -value for e, value in weight.items()}, {})


def matchings(examined: ExaminedInstance) -> bool:
    return _agree(
        examined,
        {
            "copies of vertices": nullcontext,
            "networkx": partial(thresholds, {f"{_BLOSSOM}:RUSTWORKX_WEIGHTS": 0}),
            "a worker process": _in_a_worker,
            "the LP": _from_lp,
            "an LP that is a little off": partial(_from_lp, _a_little_off),
            "an LP whose set is a runner-up": partial(_from_lp, _runner_up),
            "an LP that is nonsense": partial(_from_lp, _nonsense),
            "an LP that fails": partial(_from_lp, iterations=0),
        },
    )


def _require_fewest_arcs(
    examined: ExaminedInstance,
    pair: Sequence[Matroid],
    weight: Weights,
    real: Stage,
    members: set[int],
    *rest: object,
) -> Any:
    """Stands in for the search of an augmenting path. One with a shortcut seldom does harm."""
    if (found := real(members, *rest)) is None:
        return None
    first, second = (matroid.holding(sorted(members)) for matroid in pair)
    arcs: dict[int, list[int]] = {e: [] for e in weight}
    outside = [y for y in weight if y not in members]
    for y in outside:
        arcs[y] = [] if second.can_add(y) else second.circuit(y)
        for x in [] if first.can_add(y) else first.circuit(y):
            arcs[x].append(y)
    loss = {e: w if e in members else -w for e, w in weight.items()}
    walks = shortest_walks(arcs, loss, list(filter(first.can_add, outside)), examined.steps)
    right, path = min(walks[y] for y in outside if y in walks and second.can_add(y)), found[0]
    holds = (sum(loss[e] for e in path), len(path)) == right
    require(
        holds, "an augmenting path is not a shortest with the fewest arcs", X=members, path=path
    )
    return found


def intersections(examined: ExaminedInstance) -> bool:
    conflict = _agree(examined, {"the oracle": nullcontext})
    if len(examined.matroids) < 2:
        return conflict
    rng, everything = dice(examined), range(len(examined.model.ids))
    for run in range(_TIED_RUNS):
        examined.steps.spend(len(everything) ** 2)
        weight = {e: rng.randint(2, 3) if run else rng.randint(1, 30) for e in everything}
        pair = examined.matroids[:: (-1) ** run]
        watch = partial(_require_fewest_arcs, examined, pair, weight)
        with replaced(_SHORTEST_PATH, watch) if run < _WATCHED_RUNS else nullcontext():
            found = heaviest(Intersection(pair), weight)
        _weighed(examined, [], weight, found, "among ties")
        if run < 2:
            improves = can_gain(examined.model, weight, found, examined.steps)
            require(not improves, "a cycle of exchanges makes the answer heavier", X=found)
    return conflict


def _nearly_an_assignment(rng: Random) -> Document:
    """Blocks of one, but for a loose element, and perhaps a wider block or one around two."""
    ids = element_ids(11)
    first, second = (
        one_per_group({id_: f"g{rng.randrange(4)}" for id_ in rng.sample(ids, 9)}, "laminar")
        for _ in range(2)
    )
    blocks = rng.choice((first, second))["blocks"]
    match rng.randrange(3):
        case 0:
            max(blocks, key=lambda block: len(block["elements"]))["capacity"] = 2
        case 1:
            around = [id_ for block in blocks[:2] for id_ in block["elements"]]
            blocks.append({"elements": around, "capacity": 1})
    return cases.over(rng, [first, second], len(ids))


_CONFLICT = "the elements of positive weight are not feasible together"

CLAIMS = (
    Claim(
        id="heaviest-matching",
        source="Lemma 13",
        statement="Each path of the matching oracle finds a heaviest set: rustworkx, networkx, a "
        "worker, and for large capacities the LP, even if that is wrong or fails.",
        nontrivial_if=_CONFLICT,
        scope=graphs,
        planted=[
            *plant(lambda rng: planted.odd_cycles(rng, 3), ["matching", "b-matching"]),
            cases.made(lambda rng: cases.dense(rng, 4, 11, 3)),
            cases.made(lambda rng: cases.dense(rng, 7, 12, 2)),
            cases.made(lambda rng: cases.dense(rng, 7, 24, 4)),
            cases.made(lambda rng: cases.dense(rng, 4, 24, 9)),
        ],
        drawn=draw((*recipes.MATCHINGS, "b-matching", "b-matching"), (9, 16)),
        check=matchings,
        uses_epsilon=False,
    ),
    Claim(
        id="heaviest-intersection",
        source="Lemma 13",
        statement="The oracle for up to two matroids finds a heaviest common independent set, "
        "among ties too.",
        nontrivial_if=_CONFLICT,
        scope=matroids(0, 2),
        planted=[
            *[cases.made(lambda rng: cases.binary(rng, 2, 22, 14))] * 2,
            cases.made(_nearly_an_assignment),
        ],
        drawn=[*draw(recipes.INTERSECTIONS, (9, 12)), *draw(["two-matroids"], (16, 24))],
        check=intersections,
        uses_epsilon=False,
    ),
)
