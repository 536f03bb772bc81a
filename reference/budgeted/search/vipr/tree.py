"""Walks a certificate's tree: each leaf gives a contradiction, and each fork joins two."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from budgeted.search.vipr.derivations import Combination, Inequality
from budgeted.search.vipr.fixings import Scope
from budgeted.search.vipr.greedy import charge_greedily
from budgeted.search.vipr.sweep import Lemmas, stages_within
from budgeted.search.vipr.sweep_states import SweptRows
from budgeted.search.vipr.valid_rows import ValidRows

Step: TypeAlias = Mapping[str, Any]

_SMALL_SCOPE = 16
"""Rows on so few elements are not worth shortening."""


@dataclass
class _Fork:
    """A `branch`, or a `split` on the certificate's row number `row`."""

    sides: tuple[Inequality, Inequality]
    row: int | None
    scope: Scope
    first: int | None = None
    """The contradiction of the first side, once that is done."""


class TreeWalk:
    """`target` says that the profit reaches the target. `step` is the profit that is 1 in it."""

    def __init__(
        self,
        valid: ValidRows,
        rows: Sequence[Sequence[Any]],
        target: Inequality,
        step: int,
        sweep_bytes: int,
    ) -> None:
        self.valid, self.fixings, self.out = valid, valid.fixings, valid.out
        self.rows, self.target, self.step, self.sweep_bytes = rows, target, step, sweep_bytes
        self.known: dict[int, tuple[Inequality, int]] = {}
        """As `ValidRows.of` gives them. A count row is here as the side that is assumed."""
        self.scope = Scope(self.fixings, sorted(valid.usable), None)
        self.misfits = len(self.fixings.batch_of)
        self.path: list[_Fork | Inequality] = []
        """The forks above the current region, and the rows of the fixes."""

    def refute(self, tree: Iterable[Step]) -> int:
        for step in tree:
            if step["step"] in ("fix", "branch", "split"):
                self._descend(step)
            elif (contradiction := self._ascend(self._leaf(step))) is not None:
                return contradiction
        raise RuntimeError("the certificate's tree is not whole; this is a bug")

    def _descend(self, step: Step) -> None:
        valid, alive = self.valid, len(self.scope.alive)
        free = len(valid.usable) + self.misfits - len(self.fixings.batch_of)
        if alive > _SMALL_SCOPE and 2 * free < alive:
            self.scope = self.scope.narrowed()
        if step["step"] == "fix":
            dropped, taken = valid.elements(step["out"]), valid.elements(step["in"])
            self.path.append(self.fixings.fix(Combination(self._dual(step)), dropped, taken))
            return
        if step["step"] == "branch":
            sides = self.out.assume_either({valid.position[step["element"]]: 1}, 0)
        else:
            _, ids, k, *weights = self.rows[step["row"]]
            pairs = zip(valid.elements(ids), weights[0] if weights else [1] * len(ids), strict=True)
            sides = self.out.assume_either({e: w for e, w in pairs if w and e in valid.usable}, k)
        self.path.append(fork := _Fork(sides, step.get("row"), self.scope))
        self._enter(fork, sides[0])

    def _enter(self, fork: _Fork, side: Inequality) -> None:
        self.scope = fork.scope
        if fork.row is None:
            self.fixings.hold(side)
        else:
            self.known[fork.row] = side, self.valid.unit

    def _ascend(self, contradiction: int) -> int | None:
        """Go on to the next open region. If there is none, return the root's contradiction."""
        while self.path:
            top = self.path.pop()
            if isinstance(top, Inequality):
                self.fixings.release(top)
                continue
            at_most, more = top.sides
            if top.row is None:
                self.fixings.release(at_most)
            if top.first is None:
                top.first = contradiction
                self.path.append(top)
                self._enter(top, more)
                return None
            contradiction = self.out.either_way(
                top.first, at_most.number, contradiction, more.number
            )
        return contradiction

    def _dual(self, step: Step) -> list[tuple[Inequality, int]]:
        """The target and a step's rows, with its multipliers as the least integers."""
        known, scale = self.known, self.valid.model.instance.profit_scale
        parts = []
        if step["step"] != "empty":
            parts.append((self.target, step["denominator"] * self.valid.unit * self.step))
        for r, y in zip(step["rows"], step["multipliers"], strict=True):
            if r not in known:
                known[r] = self.valid.of(self.rows[r])
            parts.append((known[r][0], y * scale * known[r][1]))
        common, shortened = math.gcd(*(y for _, y in parts)), self.scope.shortened
        return [(shortened(row), y // common) for row, y in parts]

    def _leaf(self, step: Step) -> int:
        if step["step"] == "sweep":
            return self._sweep(step)
        total = Combination(self._dual(step))
        if "greedy" in step:
            self._add_rank_rows(total, step["greedy"])
        return self.fixings.refute(total)

    def _add_rank_rows(self, total: Combination, which: int) -> None:
        """After these rows, the bounds let the free elements gain no more than greedy does."""

        def use_row(members: Sequence[int], rank: int, multiplier: int) -> None:
            row = Inequality(self.valid.rank_row(which, members, rank), {}, rank)
            total.add([(row, multiplier)])

        terms = total.terms
        gain = {e: -terms[e] for e in self.fixings.free(terms) if terms[e] < 0}
        for e, charge in charge_greedily(self.valid.model.matroids[which], gain, use_row).items():
            terms[e] += charge

    def _sweep(self, step: Step) -> int:
        """It aims at the proof's own target, which is no lower than the step's."""
        self.scope = self.scope.narrowed()
        rows, multipliers = zip(*self._dual(step), strict=True)
        budget = self.scope.shortened(self.valid.budget[0])
        plan = SweptRows([budget, *rows], [0, *multipliers], self.valid.elements(step["order"]))
        stages, size = stages_within(plan, min(self.sweep_bytes, self.out.bytes_left))
        self.sweep_bytes -= size
        return Lemmas(self.out, plan).refute(stages)
