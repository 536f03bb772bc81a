"""A second checker of certificates, written from docs/certificates.md and slow on purpose.

It shares no code with `budgeted_verify.checker`: numbers are Fractions in the instance's own
units, and a state of a sweep is a set of ids. It reads matchings and uniform, partition, laminar
and graphic matroids. It takes the instance to be well formed, and has no limits on size.
"""

from collections import Counter, namedtuple
from fractions import Fraction
from math import floor, gcd, lcm

MATROIDS = ("uniform", "partition", "laminar", "graphic")
DUAL = {"denominator", "rows", "multipliers"}
KEYS = {
    "bound": DUAL,
    "empty": DUAL,
    "fix": DUAL | {"out", "in"},
    "sweep": DUAL | {"target", "order", "states"},
    "branch": {"element"},
    "split": {"row"},
}

Row = namedtuple("Row", "kind a b")  # a·x ≤ b
Region = namedtuple("Region", "inside free sides")  # sides: count row's number -> assumed Row


class Refused(Exception):
    """The certificate does not prove its claim."""


def need(condition, reason):
    if not condition:
        raise Refused(reason)


def exact(value):
    need(type(value) in (int, str, Fraction), "not a number")
    try:
        return Fraction(value)
    except (ValueError, ZeroDivisionError):
        raise Refused("not a number") from None


def whole(value):
    need(type(value) is int, "not an integer")
    return value


def item(things, index):
    need(0 <= whole(index) < len(things), "no such number")
    return things[index]


def total(weights, ids):
    return sum(weights.get(e, 0) for e in ids)


def unit(numbers, usable):
    """The g or h of the manual."""
    common = lcm(*(number.denominator for number in numbers.values()))
    return Fraction(gcd(*(int(numbers[e] * common) for e in usable)) or 1, common)


def is_independent(matroid, ids):
    if matroid["type"] == "uniform":
        return len(ids) <= matroid["rank"]
    if matroid["type"] in ("partition", "laminar"):
        return all(len(set(b["elements"]) & set(ids)) <= b["capacity"] for b in matroid["blocks"])
    trees = {}
    for u, v in (matroid["edges"][e] for e in ids):
        if v in trees.get(u, {u}):
            return False
        joined = trees.get(u, {u}) | trees.get(v, {v})
        trees.update(dict.fromkeys(joined, joined))
    return True


def greedy(matroid, ids):
    picked = []
    for e in ids:
        if is_independent(matroid, [*picked, e]):
            picked.append(e)
    return picked


def can_read(document):
    return all(m["type"] in MATROIDS for m in document["constraint"].get("matroids", ()))


class Problem:
    """An instance as one that maximises p, with its usable elements, g and β′."""

    def __init__(self, document):
        self.sign = -1 if document.get("sense") == "min" else 1
        self.p = {e["id"]: self.sign * exact(e["profit"]) for e in document["elements"]}
        self.c = {e["id"]: exact(e["cost"]) for e in document["elements"]}
        self.budget = exact(document["budget"])
        self.edges = document["constraint"].get("edges", {})
        self.capacities = document["constraint"].get("capacities", {})
        self.matroids = document["constraint"].get("matroids", [])
        self.limits = []
        for limit in document.get("limits", ()):
            costs = {e: exact(cost) for e, cost in limit["costs"].items()}
            grid = unit(costs, usable=())  # 1 over the costs' least common denominator
            self.limits.append(Row("limit", costs, floor(exact(limit["budget"]) / grid) * grid))
        self.demands = []
        for demand in document.get("demands", ()):
            weights = demand.get("weights", [1] * len(demand["elements"]))
            negated = {e: -w for e, w in zip(demand["elements"], weights, strict=True)}
            self.demands.append(Row("demand", negated, -demand["at_least"]))
        demanded = {e for row in self.demands if row.b < 0 for e in row.a}
        self.usable = {e for e in self.p if self.fits([e]) and (self.p[e] > 0 or e in demanded)}
        self.g, h = unit(self.p, self.usable), unit(self.c, self.usable)
        self.rounded_budget = floor(self.budget / h) * h

    def fits(self, ids):
        edges = [self.edges[e] for e in ids if e in self.edges]
        degrees = Counter(v for edge in edges for v in edge)
        return (
            total(self.c, ids) <= self.budget
            and all(total(row.a, ids) <= row.b for row in self.limits)
            and all(u != v for u, v in edges)
            and all(degree <= self.capacities.get(v, 1) for v, degree in degrees.items())
            and all(is_independent(matroid, ids) for matroid in self.matroids)
        )

    def is_solution(self, ids):
        return self.fits(ids) and all(total(row.a, ids) <= row.b for row in self.demands)

    def ids(self, listed):
        need(type(listed) is list and all(type(e) is str for e in listed), "not a list of ids")
        need(len(set(listed)) == len(listed) and set(listed) <= set(self.p), "bad ids")
        return listed

    def target(self, bound):
        """The t of a claimed bound, in the instance's own sense; None claims infeasibility."""
        if bound is None:
            return sum(min(0, self.p[e]) for e in self.usable)
        return (floor(self.sign * exact(bound) / self.g) + 1) * self.g

    def row(self, written):
        edges = {e: set(ends) for e, ends in self.edges.items() if ends[0] != ends[1]}
        vertices = [v for ends in edges.values() for v in ends]
        match written:
            case ["budget"]:
                return Row("budget", self.c, self.rounded_budget)
            case ["degree", v]:
                need(v in vertices, "no such vertex")
                at_v = {e: 1 for e in edges if v in edges[e]}
                return Row("degree", at_v, self.capacities.get(v, 1))
            case ["odd-set", list(inside), leaving]:
                need(all(v in vertices for v in inside), "no such vertex")
                inside, leaving = set(inside), self.ids(leaving)
                need(all(len(edges.get(e, set()) & inside) == 1 for e in leaving), "not leaving")
                size = sum(self.capacities.get(v, 1) for v in inside) + len(leaving)
                need(size % 2 == 1, "not odd")
                members = [e for e in edges if edges[e] <= inside] + leaving
                return Row("odd-set", dict.fromkeys(members, 1), size // 2)
            case ["rank", m, members, k]:
                need(len(greedy(item(self.matroids, m), self.ids(members))) <= whole(k), "rank")
                return Row("rank", dict.fromkeys(members, 1), k)
            case ["limit", i]:
                return item(self.limits, i)
            case ["demand", i]:
                return item(self.demands, i)
            case ["count", members, k]:
                return Row("count", dict.fromkeys(self.ids(members), 1), whole(k))
            case ["count", members, k, list(weights)] if len(weights) == len(self.ids(members)):
                return Row("count", dict(zip(members, map(whole, weights), strict=True)), whole(k))
        raise Refused("unknown row")


def priced_rows(rows, region, step):
    """The pairs (yᵢ, row) of a step's dual."""
    numbers, multipliers = step["rows"], step["multipliers"]
    need(type(numbers) is type(multipliers) is list, "not lists")
    need(len(numbers) == len(multipliers) and whole(step["denominator"]) > 0, "bad dual")
    priced = []
    for i, multiplier in zip(numbers, multipliers, strict=True):
        need(whole(multiplier) >= 0, "negative multiplier")
        need(item(rows, i).kind != "count" or i in region.sides, "count row not assumed")
        priced.append((Fraction(multiplier, step["denominator"]), region.sides.get(i, rows[i])))
    return priced


def reduced(profits, priced):
    return {e: p - sum(y * row.a.get(e, 0) for y, row in priced) for e, p in profits.items()}


def value(problem, rows, region, step):
    """The V and r of the manual."""
    priced = priced_rows(rows, region, step)
    r = reduced(dict.fromkeys(problem.p, 0) if step["step"] == "empty" else problem.p, priced)
    gaining = sorted((e for e in region.free if r[e] > 0), key=r.get, reverse=True)
    if "greedy" in step:
        gaining = greedy(item(problem.matroids, step["greedy"]), gaining)
    return sum(y * row.b for y, row in priced) + total(r, region.inside) + total(r, gaining), r


def fractional_knapsack(q, c, ids, room):
    gain = sum(q[e] for e in ids if q[e] > 0 and c[e] == 0)
    for e in sorted((e for e in ids if q[e] > 0 and c[e] > 0), key=lambda e: -q[e] / c[e]):
        share = min(1, room / c[e])
        gain, room = gain + share * q[e], room - share * c[e]
    return gain


def survivors(problem, priced, target, undecided, sets):
    """The sets that rules 1, 2 and 3 of a sweep leave."""
    q = reduced(problem.p, priced)
    live = [(y, row) for y, row in priced if any(row.a.get(e, 0) for e in undecided)]
    least = [(row, sum(min(0, row.a.get(e, 0)) for e in undecided)) for _, row in priced]
    by_usage = {}
    for ids in sets:
        room, profit = problem.rounded_budget - total(problem.c, ids), total(problem.p, ids)
        if room < 0 or any(total(row.a, ids) + rest > row.b for row, rest in least):
            continue
        slack = sum(y * (row.b - total(row.a, ids)) for y, row in live)
        if profit + slack + fractional_knapsack(q, problem.c, undecided, room) < target:
            continue
        usage = tuple(total(row.a, ids) for _, row in live)
        by_usage.setdefault(usage, {})[room, profit] = ids
    return [
        ids
        for alike in by_usage.values()
        for own, ids in alike.items()
        if not any(other != own and other[0] >= own[0] and other[1] >= own[1] for other in alike)
    ]


def sweep(problem, rows, region, step):
    """A sweep's count of states, and the sets that are left after its last element."""
    priced, target = priced_rows(rows, region, step), exact(step["target"])
    undecided, count = list(problem.ids(step["order"])), 0
    sets = survivors(problem, priced, target, undecided, [region.inside])
    while undecided:
        e = undecided.pop(0)
        sets = survivors(problem, priced, target, undecided, sets + [ids | {e} for ids in sets])
        count += len(sets)
    return count, sets


def regions_after(problem, rows, region, step):
    """The regions of the trees that follow a step, in their order."""
    inside, free, sides = region
    if step["step"] == "branch":
        chosen = set(problem.ids([step["element"]]))
        need(chosen <= free, "not free")
        return [Region(inside, free - chosen, sides), Region(inside | chosen, free - chosen, sides)]
    if step["step"] == "split":
        below = item(rows, step["row"])
        need(below.kind == "count" and step["row"] not in sides, "cannot split")
        above = Row("count", {e: -w for e, w in below.a.items()}, -below.b - 1)
        return [Region(inside, free, {**sides, step["row"]: side}) for side in (below, above)]
    if step["step"] == "fix":
        out, taken = set(problem.ids(step["out"])), set(problem.ids(step["in"]))
        need(not out & taken and out | taken <= free, "not disjoint and free")
        return [Region(inside | taken, free - out - taken, sides)]
    return []


def walk(problem, rows, tree):
    """Each step of a whole tree, with its region."""
    pending = [Region(frozenset(), frozenset(problem.usable), {})]
    for step in tree:
        need(pending, "steps after the tree's end")
        need(type(step) is dict and step.get("step") in list(KEYS), "unknown step")
        optional = {"greedy"} if step["step"] in ("bound", "empty") else set()
        need(set(step) - optional == {"step"} | KEYS[step["step"]], "wrong keys")
        region = pending.pop()
        pending += reversed(regions_after(problem, rows, region, step))
        yield step, region
    need(not pending, "the tree ends early")


def check_step(problem, rows, region, step, t):
    if step["step"] in ("bound", "empty"):
        need(value(problem, rows, region, step)[0] < (t if step["step"] == "bound" else 0), "V")
    elif step["step"] == "fix":
        v, r = value(problem, rows, region, step)
        need(all(v - max(0, -r[e]) < t for e in step["out"]), "cannot fix out")
        need(all(v - max(0, r[e]) < t for e in step["in"]), "cannot fix in")
    elif step["step"] == "sweep":
        count, left = sweep(problem, rows, region, step)
        need(len(set(step["rows"])) == len(step["rows"]), "a row is tracked twice")
        need(all(rows[i].kind != "budget" for i in step["rows"]), "the budget is tracked")
        need(exact(step["target"]) <= t and exact(step["target"]) % problem.g == 0, "bad target")
        need(set(step["order"]) == region.free, "the order is not the free elements")
        need(not left, "a state is left")
        need(whole(step["states"]) == count, "wrong count")


def check(document, certificate):
    """Return the certificate's selection, profit and bound, or raise Refused."""
    problem = Problem(document)
    bound_key = "upper_bound" if problem.sign == 1 else "lower_bound"
    keys = {"format", "version", "budget", "selected", "profit", bound_key, "rows", "tree"}
    need(set(certificate) == keys and certificate["format"] == "budgeted-certificate", "keys")
    need(exact(certificate["budget"]) == problem.budget, "another budget")
    need(type(certificate["rows"]) is type(certificate["tree"]) is list, "not lists")
    selected, profit, bound = (certificate[key] for key in ("selected", "profit", bound_key))
    if selected is None:
        need(profit is None, "a profit without a solution")
    else:
        profit = exact(profit)
        need(problem.is_solution(problem.ids(selected)), "not a solution")
        need(total(problem.p, selected) == problem.sign * profit, "another profit")
        need(problem.sign * exact(bound) >= problem.sign * profit, "the solution beats the bound")
    rows = [problem.row(row) for row in certificate["rows"]]
    is_new = problem.sign == -1 or problem.limits or problem.demands or selected is None
    for step, region in walk(problem, rows, certificate["tree"]):
        check_step(problem, rows, region, step, problem.target(bound))
        is_new = is_new or step["step"] == "sweep"
    need(whole(certificate["version"]) in ((2,) if is_new else (1, 2)), "wrong version")
    return selected, profit, None if bound is None else exact(bound)


def recount(document, certificate):
    """The true count of states of each sweep of a certificate, by its place in the tree."""
    problem = Problem(document)
    rows = [problem.row(row) for row in certificate["rows"]]
    return {
        place: sweep(problem, rows, region, step)[0]
        for place, (step, region) in enumerate(walk(problem, rows, certificate["tree"]))
        if step["step"] == "sweep"
    }
