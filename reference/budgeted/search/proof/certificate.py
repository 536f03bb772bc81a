"""Writes a search tree as a certificate (docs/certificates.md)."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any

from budgeted.constraints.matching import Matching
from budgeted.model.exact import number_text, to_json
from budgeted.model.instance import Instance, as_text
from budgeted.relaxation.bounds import Dual
from budgeted.relaxation.pool import Pool
from budgeted.search.proof.tree import Branch, Node, Split

_BUDGET = -1
_ROWS_PER_LINE = 50
_compact = json.JSONEncoder(separators=(",", ":")).encode


def certificate_text(
    root: Node,
    pool: Pool | None,
    chosen: Sequence[int] | None,
    bound: int,
    is_infeasible: bool,
    instance: Instance,
) -> Iterator[str]:
    """The text in pieces, a line per step. Only rows that a step uses are listed."""
    writer, problem = _Writer(instance, pool), instance.problem
    is_newer = instance.needs_version_2 or any(n.swept_to(bound) for n in root.proof_of(bound))
    head = {
        "format": "budgeted-certificate",
        "version": 2 if is_newer else 1,
        "budget": instance.budget,
        "profit": None if chosen is None else instance.objective(problem.profit_of(chosen)),
        "lower_bound" if instance.minimize else "upper_bound": (
            None if is_infeasible else instance.objective(bound)
        ),
        "selected": None if chosen is None else writer.names(sorted(chosen)),
    }
    yield to_json(head)[:-1] + ',\n"tree": ['
    yield from _lines(
        (step for node in root.proof_of(bound) for step in writer.steps(node, bound)), 1
    )
    yield '\n],\n"rows": ['
    yield from _lines(map(writer.row, writer.listed), _ROWS_PER_LINE)
    yield "\n]}\n"


def _lines(items: Iterator[Any], per_line: int) -> Iterator[str]:
    separator = "\n"
    while line := list(islice(items, per_line)):
        yield separator + _compact(line)[1:-1]
        separator = ",\n"


class _Writer:
    def __init__(self, instance: Instance, pool: Pool | None) -> None:
        self.instance, self.pool = instance, pool
        self.listed: list[int] = []
        self.position: dict[int, int] = {}
        first = 0 if pool is None else pool.explicit_count
        self.scales = {i: limit.scale for i, limit in enumerate(instance.problem.limits, first)}
        """What each limit's row has been multiplied by."""

    def names(self, elements: Iterable[int]) -> list[str]:
        return list(map(self.instance.names.__getitem__, elements))

    @cached_property
    def vertices(self) -> list[str]:
        constraint = self.instance.problem.constraint
        return as_text(constraint.graph.vertices) if isinstance(constraint, Matching) else []

    def position_of(self, row: int) -> int:
        if row not in self.position:
            self.position[row] = len(self.listed)
            self.listed.append(row)
        return self.position[row]

    def steps(self, node: Node, bound: int) -> Iterator[dict[str, Any]]:
        sweep = node.swept_to(bound)
        for dual, dropped, taken in node.fixes if sweep is None else sweep.fixes:
            fixed = {"out": self.names(dropped.tolist()), "in": self.names(taken.tolist())}
            yield {"step": "fix", **self.multipliers(dual), **fixed}
        if sweep is not None:
            target = Fraction(sweep.target, self.instance.profit_scale)
            yield {
                "step": "sweep",
                **self.multipliers(sweep.dual),
                "target": target.numerator if target.denominator == 1 else number_text(target),
                "order": self.names(sweep.order.tolist()),
                "states": sweep.states,
            }
            return
        match node.division:
            case Branch(element):
                yield {"step": "branch", "element": self.instance.names[element]}
            case Split((at_most, more_than)):
                self.position[more_than] = self.position_of(at_most)
                yield {"step": "split", "row": self.position[at_most]}
            case None if node.dual is None:  # stopped before any bound: the sum of all profits
                yield {"step": "bound", "denominator": 1, "rows": [], "multipliers": []}
            case None if node.dual is not None:
                kind = "empty" if node.dual.is_ray else "bound"
                greedy = {} if node.dual.greedy is None else {"greedy": node.dual.greedy}
                yield {"step": kind, **self.multipliers(node.dual), **greedy}

    def multipliers(self, dual: Dual) -> dict[str, Any]:
        """The multipliers in the instance's own units, in lowest terms."""
        rows, values = dual.rows.tolist(), dual.multipliers.tolist()
        if self.scales:
            values = [y * self.scales.get(row, 1) for row, y in zip(rows, values, strict=True)]
        if dual.price:
            rows, values = [_BUDGET, *rows], [dual.price * self.instance.cost_scale, *values]
        denominator = dual.denominator * self.instance.profit_scale
        common = math.gcd(denominator, *values)
        return {
            "denominator": denominator // common,
            "rows": list(map(self.position_of, rows)),
            "multipliers": [value // common for value in values] if common > 1 else values,
        }

    def row(self, number: int) -> list[Any]:
        match ("budget",) if number == _BUDGET or self.pool is None else self.pool.reason(number):
            case "degree", vertex:
                return ["degree", self.vertices[vertex]]
            case "odd-set", vertices, leaving:
                return ["odd-set", [self.vertices[v] for v in vertices], self.names(leaving)]
            case "rank", which, members, rank:
                return ["rank", which, self.names(members), rank]
            case "limit" | "demand" as kind, which:
                return [kind, which]
            case "count", members, limit, *weights:
                return ["count", self.names(members), limit, *(w.tolist() for w in weights)]
        return ["budget"]
