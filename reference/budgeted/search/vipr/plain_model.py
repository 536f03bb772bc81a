"""The sections VAR to CON of a VIPR file: the instance as it is stated, in its own units."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from fractions import Fraction
from urllib.parse import quote

from budgeted.constraints.laminar import Laminar
from budgeted.constraints.matching import Matching
from budgeted.constraints.matroid import Matroid
from budgeted.model.instance import Instance, as_text
from budgeted.search.vipr.derivations import Inequality, Terms, TooLong, negated, vector_text


def _token(label: str) -> str:
    """A label with no spaces, and no two alike: percent-encoded, as in a URL."""
    is_plain = label.isascii() and label.isalnum()
    return label if is_plain else quote(label, safe="", errors="surrogatepass")


class PlainModel:
    """Nothing here is rounded or left out. Only the rank rows depend on the proof."""

    def __init__(self, instance: Instance, most_bytes: int) -> None:
        problem, constraint = instance.problem, instance.problem.constraint
        self.instance, self.size = instance, len(instance.ids)
        self.tokens = list(map(_token, instance.names))
        self.profit = {e: p for e, p in enumerate(problem.profit) if p}
        self.bytes_left = most_bytes
        self._ones = [f" {e} 1" for e in range(self.size)]
        self._lines: list[str] = []
        self._rank_rows: dict[tuple[int, str], int] = {}
        self.fractional: set[int] = set()
        """Budgets whose `limit` is rounded down here but not in the file: only `rnd` may use it."""
        cost = {e: c for e, c in enumerate(problem.cost) if c}
        self.budget = self._budget("budget", cost, instance.budget, instance.cost_scale)
        self.limits = [
            self._budget(f"limit{i}", limit.cost, limit.stated, limit.scale)
            for i, limit in enumerate(problem.limits, 1)
        ]
        self.demands = [
            self._demand(f"demand{i}", demand.weight, demand.at_least)
            for i, demand in enumerate(problem.demands, 1)
        ]
        self.matroids: tuple[Matroid, ...] = ()
        self.degrees: dict[str, Inequality] = {}
        self.loops: list[Inequality] = []
        self.blocks: dict[int, list[Inequality]] = {}
        """For each uniform, partition or laminar matroid, by its position."""
        if isinstance(constraint, Matching):
            self._state_matching(constraint)
        else:
            self.matroids = constraint.matroids
            self._state_blocks()

    @property
    def row_count(self) -> int:
        return 2 * self.size + len(self._lines)

    @property
    def rank_row_count(self) -> int:
        return len(self._rank_rows)

    def _add(self, line: str) -> int:
        self._lines.append(line)
        self.bytes_left -= len(line)
        if self.bytes_left < 0:
            raise TooLong
        return self.row_count - 1

    def _budget(self, name: str, cost: Terms, budget: Fraction, scale: int) -> Inequality:
        number = self._add(f"{name} L {budget} {vector_text(cost, scale)}\n")
        if budget * scale % 1:
            self.fractional.add(number)
        return Inequality(number, cost, budget * scale // 1, scale)

    def _demand(self, name: str, weight: Terms, at_least: int) -> Inequality:
        number = self._add(f"{name} G {at_least} {vector_text(weight)}\n")
        return Inequality(number, negated(weight), -at_least, -1)

    def _at_most(self, name: str, members: Collection[int], limit: int) -> Inequality:
        number = self._add(f"{name} L {limit} {self._sum_text(members)}\n")
        return Inequality(number, dict.fromkeys(members, 1), limit)

    def _state_matching(self, matching: Matching) -> None:
        graph, star = matching.graph, defaultdict[int, list[int]](list)
        for edge, (u, v) in enumerate(zip(graph.tails, graph.heads, strict=True)):
            if u == v:
                self.loops.append(self._at_most(f"loop_{self.tokens[edge]}", [edge], 0))
            else:
                star[u].append(edge)
                star[v].append(edge)
        labels = as_text(graph.vertices)
        for v, edges in star.items():
            name = f"vertex_{_token(labels[v])}"
            self.degrees[labels[v]] = self._at_most(name, edges, matching.capacity[v])

    def _state_blocks(self) -> None:
        for which, matroid in enumerate(self.matroids):
            if isinstance(matroid, Laminar):
                self.blocks[which] = [
                    self._at_most(f"matroid{which + 1}_block{b + 1}", block, matroid.capacity[b])
                    for b, block in enumerate(matroid.blocks)
                ]

    def on_trust(self, which: int, members: Collection[int], rank: int) -> int:
        """The number of a rank row of a matroid without blocks. It joins the model if it is new."""
        key = which, f"L {rank} {self._sum_text(members)}\n"
        if key not in self._rank_rows:
            name = f"matroid{which + 1}_rank{len(self._rank_rows) + 1}"
            self._rank_rows[key] = self._add(f"{name} {key[1]}")
        return self._rank_rows[key]

    def _sum_text(self, members: Collection[int]) -> str:
        return str(len(members)) + "".join(map(self._ones.__getitem__, members))

    def text(self) -> Iterator[str]:
        instance, size = self.instance, self.size
        yield "% Written by budgeted. A variable is 1 if its element is chosen. Count from 0.\n"
        yield f"VER 1.0\nVAR {size}\n"
        yield "".join([f"x_{token}\n" for token in self.tokens])
        yield f"INT {size}\n{' '.join(map(str, range(size)))}\n"
        sense, profit = ("min", negated(self.profit)) if instance.minimize else ("max", self.profit)
        yield f"OBJ {sense}\n{vector_text(profit, instance.profit_scale)}\n"
        yield f"CON {self.row_count} {2 * size}\n"
        for name, side in ("lower", "G 0"), ("upper", "L 1"):
            pairs = zip(self.tokens, self._ones, strict=True)
            yield "".join([f"{name}_{token} {side} 1{term}\n" for token, term in pairs])
        yield from self._lines
