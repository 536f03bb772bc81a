"""Check a certificate: python checker.py INSTANCE.json CERTIFICATE.json [--budget B]

This file is all that a sceptic has to trust. It uses only the standard library, shares no code
with the solver, and computes in integers. The format is specified in docs/certificates.md.

Why a bound holds: let every solution x in a region satisfy rows a·x ≤ b, and give each row a
multiplier y ≥ 0. Then p·x ≤ Σ y·b + Σ r(e)·x(e), where r = p − Σ y·a, and the right side is
at most Σ y·b + (r of the elements fixed in) + (the positive r of the free ones).

Exit codes: 0 the proof holds, 1 it does not, 2 a file is malformed.
"""

import argparse
import json
import math
import operator
import re
import sys
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, chain
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar

NUMBER = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([eE][+-]?0*\d{1,4})?)", re.ASCII)
T = TypeVar("T")
Take: TypeAlias = Callable[[int], bool]
"""Adds an element to an independent set if the set stays independent, and says whether it did."""
Matroid: TypeAlias = Callable[[], Take]
"""Starts a new, empty independent set."""


class Malformed(ValueError):
    """A file does not follow its format."""


class Invalid(ValueError):
    """The certificate is well formed, but it is no proof for this instance."""


class Proved(NamedTuple):
    """`selected` is a solution of profit `profit`, and no solution exceeds `upper_bound`.

    The first two are None if the certificate shows no solution, and the bound if there is none.
    """

    selected: list[str] | None
    profit: Fraction | None
    upper_bound: Fraction | None


class ProvedLeast(NamedTuple):
    """The same for an instance that minimises."""

    selected: list[str] | None
    profit: Fraction | None
    lower_bound: Fraction | None


# ---- Values ----


def typed(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind) or isinstance(value, bool):
        raise Malformed(f"expected {kind.__name__}, found {value!r:.60}")
    return value


def label(value: object) -> str:
    return value if isinstance(value, str) else str(typed(value, int))


def count(value: object) -> int:
    exact = number(value)
    if exact < 0 or exact.denominator != 1:
        raise Malformed(f"expected a whole number, 0 or more, found {value!r:.60}")
    return exact.numerator


def number(value: object) -> Fraction | int:
    if type(value) is int or type(value) is Fraction:
        return value
    text = str(value).strip() if isinstance(value, str | float | Decimal) else ""
    if not NUMBER.fullmatch(text):
        raise Malformed(f"expected a number, found {value!r:.60}")
    exact = Fraction(text)
    if exact.numerator.bit_length() > 6000 or exact.denominator.bit_length() > 3400:
        raise Malformed(f"the number {value!r:.60} has too many digits")
    return exact


def integers(values: Iterable[object]) -> tuple[list[int], int]:
    """The values times their common denominator, and that denominator."""
    given: list[Any] = list(values)
    if set(map(type, given)) <= {int}:
        return given, 1
    exact, scale = list(map(number, given)), 1
    for denominator in {value.denominator for value in exact}:
        scale = math.lcm(scale, denominator)
        if scale.bit_length() > 10_000:
            raise Malformed("the common denominator of a column is too large")
    return [value.numerator * (scale // value.denominator) for value in exact], scale


def header(document: Any, name: str, *keys: set[str]) -> int:
    """Return the version. `keys` has those of version 1, then those that each later one adds."""
    if typed(document, dict).get("format") != name:
        raise Malformed(f'"format" is not "{name}"')
    if not 1 <= (version := typed(document["version"], int)) <= len(keys):
        raise Malformed(f"this checker reads up to version {len(keys)}, not {version}")
    only(document, {"format", "version"}.union(*keys[:version]))
    return version


def only(fields: Any, keys: set[str]) -> None:
    if unknown := typed(fields, dict).keys() - keys:
        raise Malformed(f"unknown key {min(unknown)!r:.60}")


@contextmanager
def reading(place: str) -> Iterator[None]:
    """Say where a fault is. A missing key or a value of the wrong shape is a malformed file."""
    try:
        yield
    except Invalid as error:
        raise Invalid(f"{place}: {error}") from None
    except KeyError as error:
        raise Malformed(f"{place}: missing or unknown {error!s:.60}") from None
    except (ValueError, TypeError, ArithmeticError, RecursionError, OSError) as error:
        raise Malformed(f"{place}: {error}") from None


# ---- Matroids. Greedy ranks are sound only in a matroid, so each kind checks that it is one. ----


def laminar(blocks: list[tuple[list[int], int]], may_nest: bool) -> Matroid:
    around: defaultdict[int, list[int]] = defaultdict(list)
    for b in sorted(range(len(blocks)), key=lambda b: -len(blocks[b][0])):
        smallest = {around[e][-1] if around[e] else None for e in blocks[b][0]}
        if len(smallest) > 1 or (smallest - {None} and not may_nest):
            raise Malformed(f"block {b + 1} overlaps another")
        for e in blocks[b][0]:
            around[e].append(b)

    def start() -> Take:
        used: defaultdict[int, int] = defaultdict(int)

        def take(e: int) -> bool:
            if any(used[b] == blocks[b][1] for b in around[e]):
                return False
            for b in around[e]:
                used[b] += 1
            return True

        return take

    return start


def graphic(ends: list[tuple[str, str]]) -> Matroid:
    def start() -> Take:
        link: dict[str, str] = {}

        def leader(v: str) -> str:
            while v in link:
                link[v] = link.get(link[v], link[v])
                v = link[v]
            return v

        def take(e: int) -> bool:
            u, v = leader(ends[e][0]), leader(ends[e][1])
            if u != v:
                link[u] = v
            return u != v

        return take

    return start


def transversal(neighbors: list[list[str]]) -> Matroid:
    def start() -> Take:
        holder: dict[str, int] = {}
        full: set[str] = set()  # their holders can use no other slots, so none is ever freed

        def take(e: int) -> bool:
            came_from: dict[str, str | None] = {s: None for s in neighbors[e] if s not in full}
            queue = list(came_from)
            for slot in queue:
                if slot not in holder:  # everyone on the path moves up one slot
                    while (previous := came_from[slot]) is not None:
                        holder[slot], slot = holder[previous], previous
                    holder[slot] = e
                    return True
                for other in neighbors[holder[slot]]:
                    if other not in came_from and other not in full:
                        came_from[other] = slot
                        queue.append(other)
            full.update(queue)
            return False

        return take

    return start


def linear(field: object, vectors: list[tuple[list[int], int]]) -> Matroid:
    prime = None if field == "rational" else typed(field, int)
    if prime is not None and not (is_prime(prime) and all(scale == 1 for _, scale in vectors)):
        raise Malformed("the field needs a prime below 2^64 and integer entries")
    if len({len(vector) for vector, _ in vectors}) > 1:
        raise Malformed("the vectors differ in length")
    if prime == 2:
        return binary([sum(1 << i for i, a in enumerate(v) if a % 2) for v, _ in vectors])

    def small(vector: dict[int, int]) -> dict[int, int]:
        if prime:
            return {i: rest for i, a in vector.items() if (rest := a % prime)}
        common = math.gcd(*vector.values())
        return {i: a // common for i, a in vector.items() if a}

    entries = [small(dict(enumerate(vector))) for vector, _ in vectors]

    def start() -> Take:
        rows: dict[int, dict[int, int]] = {}  # each under the place of its last entry

        def take(e: int) -> bool:
            vector = entries[e] if len(rows) < len(vectors[e][0]) else {}
            while vector and (row := rows.get(last := max(vector))):
                combined = {i: a * row[last] for i, a in vector.items()}
                for i, b in row.items():
                    combined[i] = combined.get(i, 0) - b * vector[last]
                vector = small(combined)
            if vector:
                rows[max(vector)] = vector
            return bool(vector)

        return take

    return start


def binary(vectors: list[int]) -> Matroid:
    """The same elimination, where a vector is the bits of an integer."""

    def start() -> Take:
        rows: dict[int, int] = {}

        def take(e: int) -> bool:
            vector = vectors[e]
            while row := rows.get(vector.bit_length()):
                vector ^= row
            if vector:
                rows[vector.bit_length()] = vector
            return bool(vector)

        return take

    return start


def is_prime(n: int) -> bool:
    """Miller–Rabin; these witnesses decide every n below 2^64."""
    witnesses = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
    if not 37 < n < 2**64:
        return n in witnesses
    halvings = [(n - 1) >> k for k in range(1, 64) if (n - 1) % 2**k == 0]
    return bool(halvings) and all(
        pow(a, halvings[-1], n) == 1 or any(pow(a, d, n) == n - 1 for d in halvings)
        for a in witnesses
    )


def from_bases(bases: set[frozenset[int]]) -> Matroid:
    completions: defaultdict[frozenset[int], set[int]] = defaultdict(set)
    for basis in bases:
        for e in basis:
            completions[basis - {e}].add(e)
    # The exchange axiom: every basis holds an element that completes A − x.
    needed = set(map(frozenset, completions.values()))
    if len(set(map(len, bases))) != 1 or any(any(map(c.isdisjoint, bases)) for c in needed):
        raise Malformed("the bases form no matroid")
    return from_test(lambda chosen: any(basis.issuperset(chosen) for basis in bases))


def from_test(is_independent: Callable[[list[int]], object]) -> Matroid:
    def start() -> Take:
        chosen: list[int] = []

        def take(e: int) -> bool:
            if fits := bool(is_independent([*chosen, e])):
                chosen.append(e)
            return fits

        return take

    return start


# ---- The instance ----


class Side(NamedTuple):
    """A limit or a demand, as Σ weights(e)·x(e) ≤ limit. A limit is multiplied by `scale`."""

    weights: dict[int, int]
    limit: int
    scale: int = 1

    def holds(self, chosen: set[int]) -> bool:
        return sum(self.weights[e] for e in self.weights.keys() & chosen) <= self.limit


class Model:
    """An instance document, with elements numbered in order and numbers scaled to integers.

    `profit` is always maximised: it is the objective times `sign`, which is −1 when minimising.
    """

    def __init__(self, document: Mapping[str, Any], budget: object = None) -> None:
        with reading("instance"):
            keys = {"budget", "elements", "constraint"}, {"sense", "limits", "demands"}
            header(document, "budgeted-instance", *keys)
            elements = typed(document["elements"], list)
            only(dict.fromkeys(chain.from_iterable(elements)), {"id", "profit", "cost"})
            self.ids = [label(element["id"]) for element in elements]
            self.position = {id_: e for e, id_ in enumerate(self.ids)}
            self.profit, self.profit_scale = integers(element["profit"] for element in elements)
            self.cost, self.cost_scale = integers(element["cost"] for element in elements)
            self.exact_budget = number(document["budget"] if budget is None else budget)
            self.budget = math.floor(self.exact_budget * self.cost_scale)
            if len(self.position) < len(self.ids) or min([self.budget, *self.cost]) < 0:
                raise Malformed("an id is repeated, or a cost or the budget is negative")
            self.sign = {"max": 1, "min": -1}[document.get("sense", "max")]
            if self.sign < 0:
                self.profit = [-p for p in self.profit]
            self.limits = [self._limit(x) for x in typed(document.get("limits", []), list)]
            self.demands = [self._demand(x) for x in typed(document.get("demands", []), list)]
            constraint = typed(document["constraint"], dict)
            self.ends: list[tuple[str, str]] | None = None
            self.capacity: defaultdict[str, int] = defaultdict(lambda: 1)
            self.matroids: list[Matroid] = []
            if constraint["type"] == "matching":
                only(constraint, {"type", "edges", "capacities"})
                self.ends = self._edges(constraint["edges"])
                given = typed(constraint.get("capacities", {}), dict)
                self.capacity.update((label(v), count(b)) for v, b in given.items())
            elif constraint["type"] == "matroids":
                only(constraint, {"type", "matroids"})
                self.matroids = [self._matroid(m) for m in typed(constraint["matroids"], list)]
            else:
                raise Malformed(f"unknown constraint type {constraint['type']!r:.60}")

    def _each(self, table: Any) -> list[list[Any]]:
        if len(typed(table, dict)) > len(self.ids):
            only(table, set(self.ids))
        found = list(table.values()) if list(table) == self.ids else [table[i] for i in self.ids]
        return [typed(value, list) for value in found]

    def _edges(self, table: Any) -> list[tuple[str, str]]:
        return [(label(u), label(v)) for u, v in self._each(table)]

    def _subset(self, ids: Any) -> list[int]:
        found = [self.position[label(id_)] for id_ in typed(ids, list)]
        if len(set(found)) < len(found):
            raise Malformed("an element is listed twice")
        return found

    def _block(self, block: Any) -> tuple[list[int], int]:
        only(block, {"elements", "capacity"})
        return self._subset(block["elements"]), count(block["capacity"])

    def _limit(self, limit: Any) -> Side:
        only(limit, {"name", "budget", "costs"})
        costs, scale = integers(typed(limit["costs"], dict).values())
        budget = math.floor(number(limit["budget"]) * scale)
        if min([budget, *costs]) < 0:
            raise Malformed("a limit has a negative cost or budget")
        return Side(
            dict(zip(self._subset(list(limit["costs"])), costs, strict=True)), budget, scale
        )

    def _demand(self, demand: Any) -> Side:
        only(demand, {"elements", "at_least", "weights"})
        members = self._subset(demand["elements"])
        weights = [-count(w) for w in typed(demand.get("weights", [1] * len(members)), list)]
        if 0 in weights:
            raise Malformed("a demand has a weight of 0")
        return Side(dict(zip(members, weights, strict=True)), -count(demand["at_least"]))

    def _matroid(self, m: Any) -> Matroid:
        if callable(m):
            return from_test(lambda chosen: m(frozenset(self.ids[e] for e in chosen)))
        match m:
            case {"type": "uniform", "rank": rank} if len(m) == 2:
                return laminar([(list(range(len(self.ids))), count(rank))], False)
            case {"type": "partition" | "laminar" as kind, "blocks": list(blocks)} if len(m) == 2:
                return laminar(list(map(self._block, blocks)), kind == "laminar")
            case {"type": "graphic", "edges": edges} if len(m) == 2:
                return graphic(self._edges(edges))
            case {"type": "transversal", "neighbors": slots} if len(m) == 2:
                return transversal([list(map(label, s)) for s in self._each(slots)])
            case {"type": "linear", "field": field, "vectors": vectors} if len(m) == 3:
                return linear(field, list(map(integers, self._each(vectors))))
            case {"type": "bases", "bases": list(bases)} if len(m) == 2:
                return from_bases({frozenset(self._subset(basis)) for basis in bases})
        raise Malformed(f"no kind of matroid has this type and these keys: {m!r:.80}")

    def is_feasible(self, chosen: Sequence[int]) -> bool:
        """Whether these distinct elements form a matching, or are independent in every matroid."""
        if self.ends is None:
            return all(all(map(start(), chosen)) for start in self.matroids)
        edges = [self.ends[e] for e in chosen]
        degree = Counter(v for edge in edges for v in edge)
        return all(u != v for u, v in edges) and all(degree[v] <= self.capacity[v] for v in degree)

    def is_solution(self, chosen: Sequence[int]) -> bool:
        taken = set(chosen)
        return (
            sum(map(self.cost.__getitem__, chosen)) <= self.budget
            and all(side.holds(taken) for side in (*self.limits, *self.demands))
            and self.is_feasible(chosen)
        )

    def usable(self) -> set[int]:
        """Any other element is in no solution, or can leave one without loss."""
        needed = {e for demand in self.demands if demand.limit for e in demand.weights}
        barred = {e for x in self.limits for e, cost in x.weights.items() if cost > x.limit}
        worthwhile = (
            e
            for e, p in enumerate(self.profit)
            if (p > 0 or e in needed) and self.cost[e] <= self.budget and e not in barred
        )
        if self.ends is None:
            return {e for e in worthwhile if all(start()(e) for start in self.matroids)}
        ends, shut = self.ends, {v for v, b in self.capacity.items() if not b}
        return {e for e in worthwhile if ends[e][0] != ends[e][1] and shut.isdisjoint(ends[e])}


# ---- Sweeps ----

MOST_STATES, MOST_AT_ONCE, MOST_OPEN_ROWS = 30_000_000, 500_000, 200
MOST_USAGE_WORDS = 4_000_000
State: TypeAlias = tuple[int, int]
"""A cost and a loss, which is the profit negated: so the better of two states sorts first."""
Groups: TypeAlias = dict[tuple[int, ...], list[State]]


class Item(NamedTuple):
    cost: int
    profit: int
    entries: dict[int, int]
    """Its entries in the tracked rows, other than 0."""


class Sweep:
    """Dynamic programming. Row i has `rooms[i]` left, and `prices[i]` is its multiplier.

    The prices are multiplied by `weight`. The states are not, so it cannot make them large.
    States are grouped by their usage of the open rows. Each group is sorted, and so by cost.
    """

    def __init__(
        self,
        items: list[Item],
        rooms: list[int],
        prices: list[int],
        weight: int,
        budget: int,
        target: int,
    ) -> None:
        self.items, self.rooms, self.prices = items, rooms, prices
        self.weight, self.budget, self.target = weight, budget, weight * target
        largest = max((abs(a) for item in items for a in item.entries.values()), default=0)
        self.words = 1 + largest.bit_length() // 64
        self.undecided = Counter(i for item in items for i in item.entries)
        self.relief = [0] * len(rooms)  # the sum of each row's negative undecided entries
        for item in items:
            for i, a in item.entries.items():
                self.relief[i] += min(a, 0)
        self.credit = sum(prices[i] * rooms[i] for i in self.undecided)
        self.open: list[int] = []
        gains = [weight * p - sum(prices[i] * a for i, a in row.items()) for _, p, row in items]
        self.ranked = [k for k, gain in enumerate(gains) if gain > 0]
        self.ranked.sort(key=lambda k: Fraction(items[k].cost, gains[k]))
        self.costs = [items[k].cost for k in self.ranked]
        self.gains = [gains[k] for k in self.ranked]

    def widths(self) -> Iterator[int]:
        """How many states there are at first, and after each item until there is none."""
        fits = all(relief <= room for relief, room in zip(self.relief, self.rooms, strict=True))
        groups = self.survivors({(): [(0, 0)]} if fits else {})
        yield len(groups)
        for k, item in enumerate(self.items):
            if not groups:
                return
            if k in self.ranked:
                at = self.ranked.index(k)
                del self.ranked[at], self.costs[at], self.gains[at]
            groups = self.survivors(self.extended(groups, item))
            yield sum(map(len, groups.values()))

    def extended(self, groups: Groups, item: Item) -> Groups:
        """Each state without the item and with it, unless that breaks a row beyond repair."""
        (cost, profit, entries), rooms, relief = item, self.rooms, self.relief
        for i, a in entries.items():
            self.undecided[i] -= 1
            relief[i] -= min(a, 0)
            self.credit -= 0 if self.undecided[i] else self.prices[i] * rooms[i]
        before = self.open
        self.open = [i for i in dict.fromkeys([*before, *entries]) if self.undecided[i]]
        if len(self.open) > MOST_OPEN_ROWS:
            raise Invalid("the sweep has too many open rows")
        if len(groups) * (len(before) + len(entries)) * self.words > MOST_USAGE_WORDS:
            raise Invalid("the usages of the sweep's states are too large")
        larger: Groups = defaultdict(list)
        for usage, states in groups.items():
            without = dict.fromkeys(entries, 0) | dict(zip(before, usage, strict=True))
            within = without | {i: without[i] + a for i, a in entries.items()}
            if all(without[i] + relief[i] <= rooms[i] for i in entries):
                larger[tuple(map(without.__getitem__, self.open))] += states
            if all(within[i] + relief[i] <= rooms[i] for i in entries):
                taken = [(c + cost, loss - profit) for c, loss in states]
                larger[tuple(map(within.__getitem__, self.open))] += taken
        return larger

    def survivors(self, groups: Groups) -> Groups:
        """The states that are within the budget, are not dominated, and can reach the target."""
        spent, gained = [0, *accumulate(self.costs)], [0, *accumulate(self.gains)]
        prices, kept = [self.prices[i] for i in self.open], {}
        for usage, states in groups.items():
            need = self.target - (self.credit - sum(map(operator.mul, prices, usage)))
            states.sort()
            hopeful: list[State] = []
            least, start = math.inf, 0
            while start < len(states) and states[start][0] <= self.budget:
                # Up to the cost `edge`, a state has room for k whole items and part of the next.
                k = bisect_right(spent, self.budget - states[start][0]) - 1
                edge = self.budget - spent[k]
                stop = bisect_right(states, (edge, math.inf), start)
                gain, cost = (self.gains[k], self.costs[k]) if k < len(self.costs) else (0, 1)
                slack, rate = (gained[k] - need) * cost + gain * edge, cost * self.weight
                for state in states[start:stop]:
                    if state[1] < least:
                        least = state[1]
                        if least * rate + gain * state[0] <= slack:
                            hopeful.append(state)
                start = stop
            if hopeful:
                kept[usage] = hopeful
        return kept


# ---- The proof ----


class Row(NamedTuple):
    """weights·x ≤ limit, with weight 1 if none is given. A count row holds only under its split.

    The row as the certificate means it has been multiplied by `scale`. A degree row names its
    `vertex` and lists no members, since a proof may have one for each of a million edges' ends.
    """

    kind: str
    members: Set[int]
    limit: int
    weights: dict[int, int] | None = None
    scale: int = 1
    vertex: str | None = None


class Proof:
    """Walks the tree. The current region has `taken` fixed in, and all others but `open` out."""

    def __init__(
        self, model: Model, bound: Fraction | int | None, version: int, rows: list[Any]
    ) -> None:
        self.model, self.version = model, version
        self.open = model.usable()
        self.taken: set[int] = set()
        self.side: dict[int, int] = {}
        self.rows: list[Row] = []
        # Every profit sum is a multiple of the profits' gcd, and likewise for costs.
        self.step = step = math.gcd(*(model.profit[e] for e in self.open)) or 1
        if bound is None:  # the claim that there is no solution, whatever its profit
            self.next_profit = sum(min(0, model.profit[e]) for e in self.open)
        else:
            self.next_profit = (bound * model.sign * model.profit_scale // step + 1) * step
        self.unit = math.lcm(model.cost_scale, *(limit.scale for limit in model.limits))
        grid = math.gcd(*(model.cost[e] for e in self.open)) or 1
        self.budget = model.budget // grid * grid
        self.vertices = set(chain.from_iterable(e for e in model.ends or () if e[0] != e[1]))
        odd_sets = [row[1] for row in rows if typed(row, list)[:1] == ["odd-set"] and row[1:]]
        named = {typed(v, str) for vertices in odd_sets for v in typed(vertices, list)}
        self.star = self.stars(range(len(model.ids)) if named else (), named)
        for r, row in enumerate(rows):
            with reading(f"row {r}"):
                self.rows.append(self.valid_row(row))

    def stars(self, edges: Iterable[int], vertices: set[str]) -> defaultdict[str, list[int]]:
        """Those of the edges that meet each of the vertices, loops aside."""
        ends, star = self.model.ends or [], defaultdict(list)
        for e in edges if ends else ():
            if not vertices.isdisjoint(ends[e]) and ends[e][0] != ends[e][1]:
                for v in ends[e]:
                    star[v].append(e)
        return star

    def elements(self, ids: Any) -> list[int]:
        try:
            found = [self.model.position[id_] for id_ in typed(ids, list)]
        except KeyError as error:
            raise Invalid(
                f"the instance has no element {typed(error.args[0], str)!r:.60}"
            ) from None
        if len(set(found)) < len(found):
            raise Invalid("an element is listed twice")
        return found

    def valid_row(self, row: Any) -> Row:
        model = self.model
        match row:
            case ["budget"]:
                return Row("budget", frozenset(), self.budget, scale=model.cost_scale)
            case ["limit" | "demand" as kind, which]:
                sides = model.limits if kind == "limit" else model.demands
                if typed(which, int) not in range(len(sides)):
                    raise Invalid(f"the instance has no {kind} {which}")
                weights, limit, scale = sides[which]
                return Row(kind, weights.keys(), limit, weights, scale)
            case ["count", ids, limit]:
                return Row("count", frozenset(self.elements(ids)), typed(limit, int))
            case ["count", ids, limit, list(given)]:
                weight = dict(zip(self.elements(ids), (typed(w, int) for w in given), strict=True))
                return Row("count", frozenset(weight), typed(limit, int), weight)
            case ["degree", str(vertex)]:
                if vertex not in self.vertices:
                    raise Invalid(f"no edge of a matching meets vertex {vertex!r:.60}")
                return Row("degree", frozenset(), model.capacity[vertex], vertex=vertex)
            case ["odd-set", list(vertices), ids]:
                inside, leaving = {typed(v, str) for v in vertices}, self.elements(ids)
                met = Counter(e for v in inside for e in self.star.get(v, []))
                total = sum(model.capacity[v] for v in inside) + len(leaving)
                if not inside <= self.vertices or any(met[e] != 1 for e in leaving):
                    raise Invalid("a vertex is unknown, or a listed edge does not leave the set")
                if total % 2 == 0:
                    raise Invalid("the set is not odd")
                members = frozenset(leaving).union(e for e in met if met[e] == 2)
                return Row("odd-set", members, total // 2)
            case ["rank", which, ids, limit]:
                members = frozenset(self.elements(ids))
                rank = sum(map(self.matroid(which)(), sorted(members)))
                if rank > typed(limit, int):
                    raise Invalid(f"the set has rank {rank}, not {limit}")
                return Row("rank", members, limit)
        raise Malformed(f"unknown row {row!r:.60}")

    def matroid(self, which: object) -> Matroid:
        if typed(which, int) not in range(len(self.model.matroids)):
            raise Invalid(f"the instance has no matroid {which}")
        return self.model.matroids[typed(which, int)]

    def multiplied(self, step: Mapping[str, Any]) -> tuple[int, list[tuple[Row, int, int]]]:
        """A step's weight on profits; and each row with its multiplier, and −1 if it is reversed.

        The weight and the multipliers apply to the scaled integers, and share a positive factor.
        """
        denominator, found = typed(step["denominator"], int), []
        if denominator <= 0:
            raise Invalid("the denominator is not positive")
        for r, y in zip(typed(step["rows"], list), typed(step["multipliers"], list), strict=True):
            if type(r) is not int or type(y) is not int:
                raise Malformed("rows and multipliers must be integers")
            if y < 0 or not 0 <= r < len(self.rows):
                raise Invalid(f"row {r} does not exist or has a negative multiplier")
            row, sign = self.rows[r], 1
            if row.kind == "count" and r not in self.side:
                raise Invalid(f"count row {r} is used outside its split")
            if row.kind == "count" and self.side[r] == 1:  # x(T) ≥ k+1, that is −x(T) ≤ −(k+1)
                row, sign = row._replace(limit=row.limit + 1), -1
            found.append((row, y * self.model.profit_scale * (self.unit // row.scale), sign))
        return denominator * self.unit, found

    def room(self, row: Row) -> int:
        """What the row has left beside the elements that are in."""
        inside = row.members & self.taken
        return row.limit - (
            sum(map(row.weights.__getitem__, inside)) if row.weights else len(inside)
        )

    def excess(self, step: Mapping[str, Any]) -> tuple[int, dict[int, int]]:
        """A step's bound minus the least profit above the claim, and the open reduced profits.

        Both are multiplied by one positive number. An "empty" step has all profits 0 and claims
        that its bound is negative, which no solution could meet.
        """
        model, taken = self.model, self.taken
        weight, rows = self.multiplied(step)
        if step["step"] == "empty":
            weight = 0
        charged: defaultdict[int, int] = defaultdict(int)
        toll: defaultdict[str, int] = defaultdict(int)
        total = price = 0
        for row, y, sign in rows:
            if row.kind == "budget":
                price += y
                continue
            y *= sign
            total += y * self.room(row)
            if row.vertex is not None:
                toll[row.vertex] += y
            elif row.weights is None:
                for e in row.members & self.open:
                    charged[e] += y
            else:
                for e in row.members & self.open:
                    charged[e] += y * row.weights[e]
        profit, cost = model.profit, model.cost
        reduced = {e: weight * profit[e] - price * cost[e] for e in self.open}
        for e, y in charged.items():
            reduced[e] -= y
        if toll and (ends := model.ends):
            total -= sum(toll[v] for e in taken for v in ends[e])
            for e, r in reduced.items():
                if r > 0 or step["step"] == "fix":  # a leaf counts gains alone, and this is none
                    reduced[e] = r - toll[ends[e][0]] - toll[ends[e][1]]
        gains = [e for e, value in reduced.items() if value > 0]
        if "greedy" in step:  # the free part of a solution is independent, so greedy bounds it
            gains.sort(key=reduced.__getitem__, reverse=True)
            gains = list(filter(self.matroid(step["greedy"])(), gains))
        total += price * (self.budget - sum(map(cost.__getitem__, taken)))
        total += weight * sum(map(profit.__getitem__, taken)) + sum(map(reduced.__getitem__, gains))
        return total - weight * self.next_profit, reduced

    def free(self, ids: Any) -> list[int]:
        found = self.elements(ids)
        if not self.open.issuperset(found):
            raise Invalid("an element is already decided")
        return found

    def sweep(self, step: Mapping[str, Any]) -> None:
        model, order = self.model, self.free(step["order"])
        weight, rows = self.multiplied(step)
        target, stated = number(step["target"]) * model.profit_scale, typed(step["states"], int)
        if len(order) < len(self.open):
            raise Invalid("the order leaves out a free element")
        if target > self.next_profit or target % self.step:
            raise Invalid("the target is above that of the claim, or off the grid of profits")
        if len(set(step["rows"])) < len(rows) or any(row.kind == "budget" for row, _, _ in rows):
            raise Invalid("a row is tracked twice, or is the budget")
        if not 0 <= stated <= MOST_STATES:
            raise Invalid(f"a sweep may have up to {MOST_STATES} states, not {stated!s:.60}")
        entries: dict[int, dict[int, int]] = {e: {} for e in order}
        named = {row.vertex for row, _, _ in rows if row.vertex is not None}
        star, rooms = self.stars(chain(order, self.taken), named), []
        for i, (row, _, sign) in enumerate(rows):
            if row.vertex is not None:
                row = row._replace(members=frozenset(star[row.vertex]))
            rooms.append(sign * self.room(row))
            for e in row.members & self.open:
                if a := sign * (1 if row.weights is None else row.weights[e]):
                    entries[e][i] = a
        left = self.budget - sum(map(model.cost.__getitem__, self.taken))
        need = int(target) - sum(map(model.profit.__getitem__, self.taken))
        items = [Item(model.cost[e], model.profit[e], entries[e]) for e in order]
        prices = [y for _, y, _ in rows]
        counted = 0
        for stage, width in enumerate(Sweep(items, rooms, prices, weight, left, need).widths()):
            counted += width if stage else 0
            if counted > stated or width > MOST_AT_ONCE:
                raise Invalid("the sweep has more states than it says, or too many at once")
        if width or counted < stated:
            raise Invalid("a state reaches the target, or the sweep has fewer states than it says")

    def walk(self, tree: list[Any]) -> None:
        """Steps come in preorder. `path` holds what must be undone, and which side is open."""
        path: list[tuple[str, Any]] | None = []
        for i, step in enumerate(tree):
            if path is None:
                raise Invalid(f"step {i} follows a complete tree")
            with reading(f"step {i}"):
                if self.apply(typed(step, dict), path) and not self.backtrack(path):
                    path = None
        if path is not None:
            raise Invalid("the tree ends before its branches cover every solution")

    def apply(self, step: Mapping[str, Any], path: list[tuple[str, Any]]) -> bool:
        """Check one step, and say whether it is a leaf."""
        dual = {"step", "denominator", "rows", "multipliers"}
        match step["step"]:
            case "bound" | "empty":
                only(step, dual | {"greedy"})
                if self.excess(step)[0] >= 0:
                    raise Invalid("the multipliers do not prove the bound")
                return True
            case "fix":  # the opposite choice would lower the bound by |r(e)|, to below the claim
                only(step, dual | {"out", "in"})
                excess, reduced = self.excess(step)
                out, kept = self.free(step["out"]), self.free(step["in"])
                losses = [-reduced[e] for e in out] + [reduced[e] for e in kept]
                if any(max(loss, 0) <= excess for loss in losses) or set(out) & set(kept):
                    raise Invalid("the multipliers do not justify fixing every listed element")
                self.open.difference_update(out, kept)
                self.taken.update(kept)
                path.append(("fixed", (out, kept)))
            case "sweep" if self.version > 1:
                only(step, dual | {"target", "order", "states"})
                self.sweep(step)
                return True
            case "branch":
                only(step, {"step", "element"})
                (e,) = self.free([step["element"]])
                self.open.remove(e)
                path.append(("without", e))
            case "split":
                only(step, {"step", "row"})
                r = typed(step["row"], int)
                if not 0 <= r < len(self.rows) or self.rows[r].kind != "count" or r in self.side:
                    raise Invalid(f"row {r} is no count row, or is already split")
                self.side[r] = 0
                path.append(("at most", r))
            case other:
                raise Malformed(f"unknown step {other!r:.60}")
        return False

    def backtrack(self, path: list[tuple[str, Any]]) -> bool:
        """Move to the nearest region that is still open, and say whether there is one."""
        while path:
            match path.pop():
                case "without", e:
                    self.taken.add(e)
                    path.append(("fixed", ([], [e])))
                    return True
                case "at most", r:
                    self.side[r] = 1
                    path.append(("more than", r))
                    return True
                case "more than", r:
                    del self.side[r]
                case "fixed", (out, kept):
                    self.open.update(out, kept)
                    self.taken.difference_update(kept)
        return False


def check(
    instance: Mapping[str, Any], certificate: Any, budget: object = None
) -> Proved | ProvedLeast:
    """Return what the certificate proves, or raise `Invalid` or `Malformed`.

    A matroid of the instance may be a function of a frozenset of ids; it is trusted to be a
    matroid. `budget` overrides the instance's.
    """
    model = Model(instance, budget)
    key, other = ("upper_bound", "lower_bound")[:: model.sign]
    with reading("certificate"):
        keys = {"budget", "selected", "profit", "upper_bound", "rows", "tree"}
        version = header(certificate, "budgeted-certificate", keys, {"lower_bound"})
        if other in certificate or (version == 1 and (model.limits or model.demands)):
            raise Invalid("it is for an instance with another sense, or other limits or demands")
        rows, tree = typed(certificate["rows"], list), typed(certificate["tree"], list)
        if (stated := number(certificate["budget"])) != model.exact_budget:
            raise Invalid(f"it is for the budget {stated}, not {model.exact_budget}")
        claimed, bound = (
            None if version > 1 and certificate[k] is None else Fraction(number(certificate[k]))
            for k in ("profit", key)
        )
        proof, selected = Proof(model, bound, version, rows), None
        if claimed is not None or certificate["selected"] is not None:
            chosen = proof.elements(certificate["selected"])
            selected = [model.ids[e] for e in chosen]
            profit = Fraction(sum(model.profit[e] for e in chosen), model.sign * model.profit_scale)
            if not model.is_solution(chosen):
                raise Invalid("the selected elements are infeasible or over the budget")
            if profit != claimed or bound is None or (profit - bound) * model.sign > 0:
                raise Invalid(f"the selected ones have profit {profit}, against what is claimed")
        proof.walk(tree)
    return (Proved if model.sign > 0 else ProvedLeast)(selected, claimed, bound)


def parse(text: str | bytes) -> Any:
    """JSON with exact numbers and no repeated keys."""

    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise Malformed("a key is repeated")
        return found

    with reading("JSON"):
        return json.loads(text, parse_float=number, object_pairs_hook=distinct)


def load(path: str) -> Any:
    with reading(path):
        return parse(Path(path).read_bytes())


def main() -> int:
    parser = argparse.ArgumentParser(description="Check a certificate against an instance file.")
    parser.add_argument("instance")
    parser.add_argument("certificate")
    parser.add_argument("--budget", help="overrides the instance's budget")
    arguments = parser.parse_args()
    try:
        proved = check(load(arguments.instance), load(arguments.certificate), arguments.budget)
    except (Invalid, Malformed) as error:
        print(f"rejected: {error}", file=sys.stderr)
        return 1 if isinstance(error, Invalid) else 2
    _, profit, bound = proved
    shown = "no solution shown" if profit is None else f"profit {profit}"
    beyond = "exceeds" if isinstance(proved, Proved) else "is below"
    claim = "no solution exists" if bound is None else f"{shown}, and no solution {beyond} {bound}"
    print(f"accepted: {claim}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
