"""Derives from the plain model what a certificate takes as given: its rows, and usable elements."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from budgeted.constraints.laminar import NO_BLOCK, Laminar
from budgeted.search.vipr.derivations import Combination, Inequality
from budgeted.search.vipr.fixings import Fixings
from budgeted.search.vipr.plain_model import PlainModel


class ValidRows:
    def __init__(self, model: PlainModel, fixings: Fixings, position: Mapping[str, int]) -> None:
        instance = model.instance
        self.model, self.fixings, self.out, self.position = model, fixings, fixings.out, position
        self.usable = set(instance.problem.usable().elements)
        self.unit = math.lcm(instance.cost_scale, *(x.scale for x in instance.problem.limits))
        """A common denominator of all rows, in the instance's own units."""

    def elements(self, ids: Iterable[str]) -> list[int]:
        return list(map(self.position.__getitem__, ids))

    def fix_out_misfits(self) -> None:
        """Prove x = 0 for the elements that are worth something but do not fit on their own.

        An element that is worth nothing needs no row: x ≥ 0 cancels it wherever it appears.
        """
        model = self.model
        wanted = {e for e, profit in model.profit.items() if profit > 0}
        wanted.update(*(demand.terms for demand in model.demands if demand.limit))
        misfits = wanted - self.usable
        if not misfits:
            return

        def fix_by(row: Inequality) -> None:
            if dropped := [e for e, a in row.terms.items() if a > row.limit and e in misfits]:
                self.fixings.fix(Combination([(row, 1)]), dropped, [])
                misfits.difference_update(dropped)

        stated = [model.budget], model.limits, model.loops, model.degrees.values()
        for row in chain(*stated, *model.blocks.values()):
            fix_by(row)
        for which, matroid in enumerate(model.matroids):
            if loops := misfits.difference(matroid.without_loops(sorted(misfits))):
                fix_by(self._rank(which, sorted(loops), 0))

    def of(self, row: Sequence[Any]) -> tuple[Inequality, int]:
        """A row of the certificate, and the factor that makes it `unit` times that row."""
        match row:
            case ["budget"]:
                return self.budget
            case ["limit", which]:
                return self._rounded(self.model.limits[which])
            case ["demand", which]:
                return self._demand(self.model.demands[which]), self.unit
            case ["degree", vertex]:
                return self.model.degrees[vertex], self.unit
            case ["odd-set", vertices, leaving]:
                return self._odd_set(vertices, self.elements(leaving)), self.unit
            case ["rank", which, ids, rank]:
                return self._rank(which, self.elements(ids), rank), self.unit
        raise RuntimeError(f"no VIPR derivation is known for a {row[0]} row; this is a bug")

    @cached_property
    def budget(self) -> tuple[Inequality, int]:
        return self._rounded(self.model.budget)

    def _rounded(self, budget: Inequality) -> tuple[Inequality, int]:
        cost = {e: c for e, c in budget.terms.items() if e in self.usable}
        grid = math.gcd(*cost.values()) or 1
        if grid == 1 and budget.number not in self.model.fractional:
            return budget, self.unit // budget.unit
        terms = {e: c // grid for e, c in cost.items()}
        rounded = self.out.derive("rounded", Combination([(budget, 1)]), terms, grid)
        return rounded, self.unit // budget.unit * grid

    def _demand(self, demand: Inequality) -> Inequality:
        """A demand for 0 may hold elements that are worth nothing. It follows from x ≥ 0."""
        if demand.limit:
            return demand
        terms = {e: a for e, a in demand.terms.items() if e in self.usable}
        return self.out.derive("demand", Combination(), terms)

    def _odd_set(self, vertices: Iterable[str], leaving: Iterable[int]) -> Inequality:
        """Half of the degree rows and of x ≤ 1 on the listed edges, rounded down."""
        total = Combination((self.model.degrees[v], 1) for v in dict.fromkeys(vertices))
        inside = [e for e, ends in total.terms.items() if ends == 2]
        return self.out.derive("odd", total, dict.fromkeys([*inside, *leaving], 1), 2)

    def _rank(self, which: int, members: Collection[int], rank: int) -> Inequality:
        return Inequality(self.rank_row(which, members, rank), dict.fromkeys(members, 1), rank)

    def rank_row(self, which: int, members: Collection[int], rank: int) -> int:
        """The number of a row x(members) ≤ rank. It is derived if the matroid has blocks."""
        matroid = self.model.matroids[which]
        if not isinstance(matroid, Laminar):
            return self.model.on_trust(which, members, rank)
        blocks = [self.model.blocks[which][b] for b in _binding_blocks(matroid, members)]
        terms = dict.fromkeys(members, 1)
        if [(block.terms, block.limit) for block in blocks] == [(terms, rank)]:
            return blocks[0].number
        total = Combination((block, 1) for block in blocks)
        total.set_aside(terms)
        total.cancel(self.model.size)
        return self.out.state("rank", terms, rank, total.multipliers).number


def _binding_blocks(matroid: Laminar, members: Iterable[int]) -> list[int]:
    """The largest blocks that a basis of the set fills.

    They are disjoint and hold all that the basis leaves out. So their capacities, and 1 for each
    member outside them, sum to the rank.
    """

    def around(element: int) -> list[int]:
        blocks = [matroid.home[element]]
        while blocks[-1] != NO_BLOCK:
            blocks.append(matroid.parent[blocks[-1]])
        return blocks[:-1]

    used = Counter(chain.from_iterable(map(around, matroid.basis(members))))
    full = ([b for b in around(e) if used[b] == matroid.capacity[b]] for e in members)
    return list(dict.fromkeys(blocks[-1] for blocks in full if blocks))
