"""The MILP of a problem, as exact plain data: for HiGHS, and for LP and MPS files."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from budgeted.constraints.graphic import Graphic
from budgeted.constraints.laminar import Laminar
from budgeted.constraints.matching import Matching
from budgeted.constraints.transversal import Transversal
from budgeted.model.problem import Problem

Term: TypeAlias = tuple[int, int]
"""A variable's number and its coefficient."""


class Variable(NamedTuple):
    """A variable between 0 and `upper`."""

    upper: int
    is_integer: bool


class Row(NamedTuple):
    terms: Sequence[Term]
    sense: Literal["<=", "="]
    limit: int

    def value_at(self, ones: Collection[int]) -> int:
        """The left side, where these variables are 1 and the others 0."""
        return sum(a for i, a in self.terms if i in ones)


@dataclass
class Formulation:
    """Maximise profit · x. Variable i < len(elements) says whether `elements[i]` is chosen.

    All numbers are the problem's scaled integers.
    """

    elements: Sequence[int]
    profit: list[int]
    variables: list[Variable]
    weighted: list[Row] = field(default_factory=list)
    """The budget, each limit, and each demand negated. Their numbers may have any size."""
    rows: list[Row] = field(default_factory=list)
    """The constraint, and cuts. Their numbers are small."""
    unstated: list[int] = field(default_factory=list)
    """The matroids that have no compact formulation, by position. They need rank cuts."""

    def __post_init__(self) -> None:
        self.variable_of = {element: i for i, element in enumerate(self.elements)}

    def new_variable(self, upper: int, is_integer: bool = False) -> int:
        self.variables.append(Variable(upper, is_integer))
        return len(self.variables) - 1

    def add_weighted(self, weight: Mapping[int, int], limit: int, sign: int = 1) -> None:
        """Ask that the chosen weights sum to at most `limit`, or at least that if `sign` is −1."""
        place = self.variable_of
        terms = sorted((place[e], sign * w) for e, w in weight.items() if w and e in place)
        self.weighted.append(Row(terms, "<=", sign * limit))

    def at_most(self, limit: int, members: Iterable[int]) -> None:
        """Allow at most `limit` of these elements."""
        terms = [(self.variable_of[e], 1) for e in members if e in self.variable_of]
        if len(terms) > limit:
            self.rows.append(Row(terms, "<=", limit))


def formulate(problem: Problem) -> Formulation:
    """The MILP over `problem.elements`, none of which may be a loop."""
    elements, constraint = problem.elements, problem.constraint
    profit = [problem.profit[e] for e in elements]
    model = Formulation(elements, profit, [Variable(1, True)] * len(elements))
    model.add_weighted({e: problem.cost[e] for e in elements}, problem.budget)
    for limit in problem.limits:
        model.add_weighted(limit.cost, limit.budget)
    for demand in problem.demands:
        model.add_weighted(demand.weight, demand.at_least, sign=-1)
    if isinstance(constraint, Matching):
        _degrees(model, constraint)
        return model
    for which, matroid in enumerate(constraint.matroids):
        if isinstance(matroid, Laminar):
            for block, capacity in zip(matroid.blocks, matroid.capacity, strict=True):
                model.at_most(capacity, block)
        elif isinstance(matroid, Transversal):
            _slots(model, matroid)
        elif isinstance(matroid, Graphic):
            _forest(model, matroid)
        else:
            model.unstated.append(which)
    return model


def _degrees(model: Formulation, matching: Matching) -> None:
    star: defaultdict[int, list[int]] = defaultdict(list)
    for edge in model.elements:
        for vertex in matching.graph.ends(edge):
            star[vertex].append(edge)
    for vertex, edges in star.items():
        model.at_most(matching.capacity[vertex], edges)


def _slots(model: Formulation, matroid: Transversal) -> None:
    """Each chosen element is shared out among its slots. Whole shares then exist too (Hall)."""
    takers: defaultdict[int, list[Term]] = defaultdict(list)
    for i, element in enumerate(model.elements):
        shares = {slot: model.new_variable(1) for slot in sorted(set(matroid.neighbors[element]))}
        model.rows.append(Row([(i, -1), *((share, 1) for share in shares.values())], "=", 0))
        for slot, share in shares.items():
            takers[slot].append((share, 1))
    model.rows += (Row(terms, "<=", 1) for terms in takers.values())


def _forest(model: Formulation, matroid: Graphic) -> None:
    """Point each chosen edge away from a root, and let the roots supply a unit to each vertex.

    A vertex is a root to the extent that no edge points at it. So a component with as many
    edges as vertices has no root, and its vertices go without supply.
    """
    bundles: defaultdict[tuple[int, int], list[Term]] = defaultdict(list)
    for i, edge in enumerate(model.elements):
        bundles[matroid.graph.bundle(edge)].append((i, -1))
    vertices = dict.fromkeys(vertex for ends in bundles for vertex in ends)
    most = len(vertices)
    entering: dict[int, list[Term]] = {vertex: [] for vertex in vertices}
    balance: dict[int, list[Term]] = {vertex: [] for vertex in vertices}

    def arc(tail: int | None, head: int) -> Term:
        share, flow = model.new_variable(1), model.new_variable(most)
        model.rows.append(Row([(flow, 1), (share, -most)], "<=", 0))
        entering[head].append((share, 1))
        balance[head].append((flow, 1))
        if tail is not None:
            balance[tail].append((flow, -1))
        return share, 1

    for (u, v), chosen in bundles.items():
        model.rows.append(Row([arc(u, v), arc(v, u), *chosen], "=", 0))
    for vertex in vertices:
        arc(None, vertex)
        model.rows += [Row(entering[vertex], "=", 1), Row(balance[vertex], "=", 1)]
