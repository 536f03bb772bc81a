"""Seeded tables with seeded flags, and what the flags mean, written over the rows themselves.

Nothing here uses the package: it is the second opinion on the reduction to limits and demands.
"""

import itertools
import random
from collections import Counter
from fractions import Fraction

COLUMNS = ["id", "u", "v", "team", "role", "profit", "cost", "hours", "stock"]
COUNTS = ["at_most", "at_least", "exactly", "at_most_per", "at_least_per", "exactly_per"]
IDS = ["a", "a#2", "a#2-3", "a##2", "b", "c", "1", "x y"]
"""Some look like the ids that further copies get."""


def random_request(seed):
    """Rows as dicts, and options of `read` that do not contradict each other."""
    rng = random.Random(seed)
    options = {"minimize": True} if rng.random() < 0.4 else {}
    has_copies = rng.random() < 0.3
    rows = _rows(rng, rng.randint(1, 4 if has_copies else 8))
    options |= _structure(rng, rows) | _counts(rng, rows)
    options |= {"copies": "stock"} if has_copies else {}
    options |= {"no_budget": True} if rng.random() < 0.25 else {"budget": rng.randint(0, 30)}
    if rng.random() < 0.3:
        options["limit"] = {"hours": Fraction(rng.randint(0, 30), 2)}
    named = rng.sample([row["id"] for row in rows], min(len(rows), 3))
    if rng.random() < 0.25:
        options["require"] = named[: rng.randint(1, 2)]
    if rng.random() < 0.25:
        options["forbid"] = named[2:]
    return rows, options


def _rows(rng, size):
    vertices = "pqrstw"[: rng.randint(2, 6)]
    left, right = (vertices, vertices) if rng.random() < 0.6 else (vertices[::2], vertices[1::2])
    base = rng.choice([0, 0, 10**15])
    return [
        {
            "id": id_,
            "u": rng.choice(left),
            "v": rng.choice(right),
            "team": rng.choice(["red", "blue", "a:b"]),
            "role": rng.choice(["1", "2"]),
            "profit": rng.choice([1, 1, -1]) * base + Fraction(rng.randint(-8, 20), 2),
            "cost": Fraction(rng.randint(0, 24), 4),
            "hours": Fraction(rng.randint(0, 10), 2),
            "stock": rng.choice([0, 1, 2, 3, 4, 6]),
        }
        for id_ in rng.sample(IDS, size)
    ]


def _structure(rng, rows):
    kind = rng.choice(["knapsack", "no_cycles", "spanning_tree", *["matching"] * 4, None, None])
    options = {"bipartite": True} if kind and rng.random() < 0.35 else {}
    if kind != "matching":
        return options | ({kind: True} if kind else {})
    if rng.random() < 0.5:
        options["capacity"] = rng.choice([1, 2, 2, 3, 5])
    if rng.random() < 0.3:
        options["capacity_of"] = {ends(rng.choice(rows), options)[0]: rng.randint(0, 4)}
    return options | rng.choice([{}, {"perfect": True}, {"cover": rng.choice("uv")}])


def _counts(rng, rows):
    options = _range(rng, "", 4) if rng.random() < 0.35 else {}
    for column in ("team", "role"):
        keys = [column] * (rng.random() < 0.25)
        keys += [f"{column}:{rng.choice(rows)[column]}"] * (rng.random() < 0.2)
        for key in keys:
            for option, count in _range(rng, "_per", 2).items():
                options.setdefault(option, {})[key] = count
    return options


def _range(rng, ending, most):
    low, high = sorted(rng.randint(0, most) for _ in range(2))
    at_least, at_most = {f"at_least{ending}": low}, {f"at_most{ending}": high + rng.randint(0, 3)}
    return rng.choice([at_least, at_most, at_least | at_most, {f"exactly{ending}": high}])


def as_csv(rows):
    lines = [COLUMNS, *([row[column] for column in COLUMNS] for row in rows)]
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


def ends(row, options):
    return tuple(f"{end}:{row[end]}" if options.get("bipartite") else row[end] for end in "uv")


def total(rows, times, column):
    return sum(row[column] * n for row, n in zip(rows, times, strict=True))


def solutions(rows, options):
    """Each allowed selection, as how often it takes each row."""
    most = [row["stock"] if "copies" in options else 1 for row in rows]
    every = itertools.product(*(range(n + 1) for n in most))
    return [times for times in every if is_allowed(rows, options, times)]


def is_allowed(rows, options, times):
    taken = [row for row, n in zip(rows, times, strict=True) for _ in range(n)]
    ids = {row["id"] for row in taken}
    total_bounds = {kind: options[kind] for kind in COUNTS[:3] if kind in options}
    return (
        ids.issuperset(options.get("require", ()))
        and ids.isdisjoint(options.get("forbid", ()))
        and _within(len(taken), total_bounds)
        and all(_keeps_groups(rows, options, taken, column) for column in ("team", "role"))
        and _keeps_structure(rows, options, taken)
        and ("budget" not in options or total(rows, times, "cost") <= options["budget"])
        and all(total(rows, times, name) <= b for name, b in options.get("limit", {}).items())
    )


def _within(count, bounds):
    return bounds.get("at_least", 0) <= count <= bounds.get("at_most", count) and (
        count == bounds.get("exactly", count)
    )


def _keeps_groups(rows, options, taken, column):
    def bounds(key):
        given = {kind: options.get(f"{kind}_per", {}).get(key) for kind in COUNTS[:3]}
        return {kind: count for kind, count in given.items() if count is not None}

    for value in {row[column] for row in rows}:
        general, own = bounds(column), bounds(f"{column}:{value}")
        merged = general | own
        clashes = merged.get("at_least", 0) > merged.get("at_most", 99)
        rule = own if own and (clashes or "exactly" in merged) else merged
        if not _within(sum(row[column] == value for row in taken), rule):
            return False
    return True


def _keeps_structure(rows, options, taken):
    edges = [ends(row, options) for row in taken]
    vertices = {vertex for row in rows for vertex in ends(row, options)}
    if "no_cycles" in options or "spanning_tree" in options:
        part = {vertex: vertex for vertex in vertices}
        for u, v in edges:
            if part[u] == part[v]:
                return False
            part = {x: part[u] if p == part[v] else p for x, p in part.items()}
        return "no_cycles" in options or len(set(part.values())) == 1
    keeping = {"bipartite", "capacity", "capacity_of", "perfect", "cover"} & options.keys()
    if "knapsack" in options or (options.keys() & COUNTS and not keeping):
        return True
    room = dict.fromkeys(vertices, options.get("capacity", 1)) | options.get("capacity_of", {})
    degree = Counter(itertools.chain.from_iterable(edges))
    filled = vertices if "perfect" in options else set()
    if "cover" in options:
        filled = {ends(row, options)["uv".index(options["cover"])] for row in rows}
    return (
        all(u != v for u, v in edges)
        and all(degree[vertex] <= room[vertex] for vertex in vertices)
        and all(degree[vertex] == room[vertex] for vertex in filled)
    )
