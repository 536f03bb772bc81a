"""A sweep as VIPR rows: one lemma for each state, from the last stage back to the first.

A state's lemma is a contradiction, under the assumptions that the decided elements use at least the
state's amount of the budget, of the target and of each open row. So it also serves every state that
this one dominates. The first state assumes nothing, and its lemma refutes the region.
"""

from bisect import bisect_left
from typing import TypeAlias

from budgeted.search.vipr.derivations import (
    Combination,
    Derivations,
    Inequality,
    Terms,
    TooLong,
    vector_text,
)
from budgeted.search.vipr.sweep_states import (
    BUDGET,
    TARGET,
    Hopeless,
    Stage,
    SweptRows,
    Unfit,
    Usage,
)

_BYTES_A_STATE, _BYTES_A_TERM = 600, 30
"""About what a state takes: its short rows, and its assumptions for each decided element."""

_Claim: TypeAlias = tuple[int, int, int]
"""A row, how many of its elements are decided, and what those use at least."""


def stages_within(plan: SweptRows, most_bytes: int) -> tuple[list[Stage], int]:
    """The stages and about how many bytes their lemmas take, or `TooLong` before any is written."""
    stages, size = [], 0
    for stage, count in plan.stages():
        size += count * (_BYTES_A_STATE + _BYTES_A_TERM * stage.depth)
        size += _BYTES_A_TERM * len(plan.order)  # a row that states rule 2
        if size > most_bytes:
            raise TooLong
        stages.append(stage)
    return stages, size


class Lemmas:
    def __init__(self, out: Derivations, plan: SweptRows) -> None:
        self.out, self.plan = out, plan
        self._vectors: dict[tuple[int, int], str] = {}
        self._assumed: dict[tuple[_Claim, bool], int] = {}
        self._flaw_rows: dict[tuple[int, Unfit | Hopeless], tuple[int, Terms]] = {}

    def refute(self, stages: list[Stage]) -> int:
        """Write all lemmas, and return the contradiction that the sweep proves."""
        later, lemmas = stages.pop(), dict[tuple[int, ...], int]()
        if not stages:  # the first state itself is dropped
            flaw = later.flaw({BUDGET: 0, TARGET: 0})
            assert flaw is not None
            return self.out.contradiction({self.flaw_row(later, flaw)[0]: 1})
        while stages:
            stage = stages.pop()
            sides = self.out.assume_either({self.plan.order[stage.depth]: 1}, 0)
            step = _Decision(self, later, lemmas, sides)
            lemmas = {tuple(state.values()): step.lemma(state) for state in stage.states()}
            later = stage
        return lemmas[0, 0]

    def claim(self, r: int, depth: int, usage: Usage) -> _Claim | None:
        """None if the row has no decided element, so that there is nothing to assume."""
        decided = bisect_left(self.plan.places[r], depth)
        return (r, decided, usage[r]) if decided else None

    def assumed(self, claim: _Claim, holds: bool) -> int:
        """The row that assumes a claim, or its opposite. States share these rows."""
        if (claim, holds) not in self._assumed:
            (r, decided, amount), plan = claim, self.plan
            if (r, decided) not in self._vectors:
                elements = map(plan.order.__getitem__, plan.places[r][:decided])
                self._vectors[r, decided] = vector_text(
                    {e: plan.rows[r].terms[e] for e in elements}
                )
            side = f"G {amount}" if holds else f"L {amount - 1}"
            self._assumed[claim, holds] = self.out.assume(f"{side} {self._vectors[r, decided]}")
        return self._assumed[claim, holds]

    def flaw_row(self, stage: Stage, flaw: Unfit | Hopeless) -> tuple[int, Terms]:
        """A row on the decided elements that a state with this flaw breaks.

        It is a sum of the sweep's rows, less the undecided elements. Their weights come with it.
        """
        key, plan = (stage.depth, flaw), self.plan
        if key not in self._flaw_rows:
            if isinstance(flaw, Unfit):
                weights = {flaw.row: 1}
            else:
                weights = {r: flaw.cost * plan.multipliers[r] for r in (TARGET, *stage.live)}
                weights = {r: y for r, y in {BUDGET: flaw.gain, **weights}.items() if y}
            total = Combination((plan.rows[r], y) for r, y in weights.items())
            terms = {e: a for e in plan.order[: stage.depth] if (a := total.terms.get(e))}
            number = self.out.derive("reach", total, terms).number
            begun = {r: y for r, y in weights.items() if plan.first[r] < stage.depth}
            self._flaw_rows[key] = number, begun
        return self._flaw_rows[key]


class _Decision:
    """Leads from the states of one stage to the lemmas of the next, which is `later`."""

    def __init__(
        self,
        lemmas: Lemmas,
        later: Stage,
        proved: dict[tuple[int, ...], int],
        sides: tuple[Inequality, Inequality],
    ) -> None:
        self.lemmas, self.later, self.proved = lemmas, later, proved
        self.out, self.plan, self.depth = lemmas.out, lemmas.plan, later.depth - 1
        self.element = self.plan.order[self.depth]
        self.dropped, self.taken = (side.number for side in sides)

    def lemma(self, state: Usage) -> int:
        without, within = self._side(state, False), self._side(state, True)
        return self.out.either_way(without, self.dropped, within, self.taken)

    def _side(self, state: Usage, is_taken: bool) -> int:
        """The contradiction that follows from a state's claims and this value of the element."""
        lemmas, later = self.lemmas, self.later
        usage = self.plan.after(state, self.element, is_taken)
        if (flaw := later.flaw(usage)) is not None:
            return self._broken(*lemmas.flaw_row(later, flaw), state, is_taken)
        heir = later.dominating(usage)
        contradiction = self.proved[tuple(heir.values())]
        for r in heir:  # each of its claims holds, since the opposite is broken
            claim = lemmas.claim(r, later.depth, heir)
            if claim is not None and claim != lemmas.claim(r, self.depth, state):
                holds, fails = lemmas.assumed(claim, True), lemmas.assumed(claim, False)
                otherwise = self._broken(fails, {r: 1}, state, is_taken)
                contradiction = self.out.either_way(otherwise, fails, contradiction, holds)
        return contradiction

    def _broken(self, row: int, weights: Terms, state: Usage, is_taken: bool) -> int:
        """Cancel a weighted sum of the rows' decided parts by the claims and the element."""
        multipliers, e = {row: 1}, self.element
        for r, y in weights.items():
            if (claim := self.lemmas.claim(r, self.depth, state)) is not None:
                multipliers[self.lemmas.assumed(claim, True)] = -y
        left = sum([weights.get(r, 0) * a for r, a in self.plan.rows_of[e].items()])
        if left > 0:
            multipliers[self.taken if is_taken else e] = -left
        elif left < 0:
            multipliers[self.out.size + e if is_taken else self.dropped] = -left
        return self.out.contradiction(multipliers)
