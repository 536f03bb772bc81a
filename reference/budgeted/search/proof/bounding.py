"""The work on one node: bounding it, and fixing what its bound allows.

This is the only code that may discard a solution: `closes` and `fix` go by an exact `Bound`, and
`sweep` by the rules in `sweep.py`.
"""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Any, NamedTuple

from budgeted.constraints.matroid import NotAMatroid
from budgeted.constraints.polytopes.rows import Effort, Flags, Floats
from budgeted.model.incumbent import Incumbent
from budgeted.relaxation.bounds import Bound, priced_bound
from budgeted.relaxation.columns import TOP
from budgeted.relaxation.core import Box, Core
from budgeted.relaxation.exact_simplex import solve_exactly
from budgeted.relaxation.lp import LinearProgram, solve_with_cuts
from budgeted.search.proof.sweep import Swept, sweep
from budgeted.search.proof.sweep_plan import SweepPlan
from budgeted.search.proof.tree import Fix, Node, SweepLeaf

_FLOAT_RESOLUTION = 10**10
"""Floats cannot tell a bound from the cutoff within the largest profit divided by this."""


@dataclass(eq=False)
class Region:
    core: Core
    promise: Floats | None
    """A guess at the reduced profits."""
    sums: tuple[Any, ...]
    """What the search may still split on."""
    program: LinearProgram | None = None
    root: "tuple[Task, Bound] | None" = None
    """Set once it branches: what a restart goes back to."""


@dataclass(eq=False, slots=True)
class Task:
    """A leaf that is still to be worked on."""

    node: Node
    region: Region
    box: Box

    def narrowed(self) -> "Task":
        """The same leaf as the root of a new region, whose core is what the box leaves free."""
        region, core = self.region, self.region.core.narrowed(self.box)
        promise = None if region.promise is None else region.promise[self.box.free]
        return Task(self.node, Region(core, promise, region.sums), Box.whole(len(core.columns)))


class Relaxed(NamedTuple):
    x: Floats
    fractional: Flags
    bound: Bound
    price: float
    reduced: Floats
    multipliers: Floats | None = None
    """None if floats could not decide the node."""


class Bounder:
    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent = incumbent
        self.given_up = incumbent.profit
        """The largest bound of anything discarded."""
        self.exact_nodes = 0

    def closes(self, node: Node, bound: Bound | None = None) -> bool:
        """Tighten a node's bound, and discard the node if nothing in it is needed."""
        if bound is not None:
            node.tighten(bound)
        if node.value > self.incumbent.cutoff:
            return False
        self.given_up = max(self.given_up, node.value)
        return True

    def fix(self, task: Task, bound: Bound, at_least: int = 1) -> None:
        core = task.region.core
        dropped, taken, given_up = bound.fixable(task.box, self.incumbent.cutoff, core.step)
        if len(dropped) + len(taken) >= at_least:
            self.given_up = max(self.given_up, given_up)
            task.node.fixes += (Fix(bound.dual, core.columns[dropped], core.columns[taken]),)
            task.box = task.box.fixing(dropped, taken)

    def drop_unaffordable(self, task: Task) -> None:
        """A price above all profits fixes out whatever costs more than the budget has left."""
        core, box = task.region.core, task.box
        left = core.budget - core.cost.total(box.lower)
        if 0 <= left < core.cost.largest and (box.free & (core.cost.exact > left)).any():
            price = core.ceiling(box) - core.nothing
            self.fix(task, priced_bound(core, box, price))

    def sweep(self, plan: SweepPlan, beam: int | None = None) -> Generator[int, None, Swept]:
        """Run a sweep. If no state is left, the node holds no solution that reaches its target."""
        swept = yield from sweep(plan.setting, beam)
        node, value = plan.node, plan.target - plan.core.step
        if swept.states is not None and not swept.survivors and value < node.value:
            order = plan.core.columns[plan.order]
            node.sweep = SweepLeaf(plan.fixes, plan.dual, order, swept.states, value, plan.target)
            for below in node.in_memory():
                below.value = min(below.value, value)
        return swept

    def relax(self, task: Task, cut_rounds: int, effort: Effort) -> Relaxed | None:
        """Bound the node. Return a point to branch on, or None if the node is closed."""
        region, core, incumbent = task.region, task.region.core, self.incumbent
        program = region.program = region.program or LinearProgram(core, region.promise)
        while True:
            enough = core.profit.as_float(incumbent.cutoff + core.step - core.gained) - 1e-6
            point = solve_with_cuts(program, task.box, cut_rounds, enough, effort)
            if point is None:
                break
            bound = point.bound(core, task.box)
            if self.closes(task.node, bound):
                return None
            if point.x is None:
                break
            fractional = (point.x > 1e-6) & (point.x < 1 - 1e-6)
            if fractional.any():
                if (bound.value - incumbent.cutoff) * _FLOAT_RESOLUTION > core.profit.largest:
                    return Relaxed(
                        point.x, fractional, bound, point.price, point.reduced, point.multipliers
                    )
            elif not incumbent.consider(core.elements(point.x > 0.5)) and core.separate(
                point.x.round()
            ):
                continue
            if self.closes(task.node):
                return None
            self.fix(task, bound)
            break
        return self._relax_exactly(task, program)

    def _relax_exactly(self, task: Task, program: LinearProgram) -> Relaxed | None:
        core, box = task.region.core, task.box
        self.exact_nodes += 1
        while True:
            bound, x, fractional = solve_exactly(core, box, *program.basis())
            whole = None if x is None or fractional.any() else x
            is_cut_off = (
                whole is not None
                and not self.incumbent.consider(core.elements(whole > 0.5))
                and core.separate(whole)
            )
            if self.closes(task.node, bound):
                return None
            if not is_cut_off:
                break
        if x is None or whole is not None:  # nothing to go by: any free column will do
            if not box.free.any():
                raise NotAMatroid  # a single set is a solution, or over budget, or has a circuit
            x, fractional = box.lower + box.free / 2, box.free
        scale = max(1, int(abs(bound.reduced).max(initial=0)))
        return Relaxed(x, fractional, bound, 0.0, (bound.reduced / scale).astype(float) * TOP)
