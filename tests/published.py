"""Public instances with published optima, from the folder that BUDGETED_DATA names.

docs/benchmarks.md lists the sets and their authors. These readers share no code with the product.
"""

import json
import os
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import pytest

import budgeted

ROOT = Path(os.environ.get("BUDGETED_DATA", ""))
needs_data = pytest.mark.skipif(
    not os.environ.get("BUDGETED_DATA"),
    reason="BUDGETED_DATA is not set; it names the folder of published instances",
)


class Published(NamedTuple):
    name: str
    instance: budgeted.Instance
    optimum: Fraction


def _numbers(path):
    lines = (line.split() for line in path.read_text().splitlines())
    return [[Fraction(word) for word in line] for line in lines if line and line[0][0].isdigit()]


def _knapsack(name, items, capacity, optimum):
    profit, cost = zip(*items, strict=True)
    instance = budgeted.from_columns(profit=profit, cost=cost, budget=capacity, matroids=[])
    return Published(name, instance, optimum)


def pisinger(most_items=10**9):
    for path in sorted(ROOT.glob("kp-pisinger/*/*")):
        if not path.parent.name.endswith("-optimum"):
            (size, capacity), *items = _numbers(path)
            optimum = _numbers(Path(f"{path.parent}-optimum", path.name))[0][0]
            if path.name.startswith("f5_"):
                optimum = Fraction("481.069368")  # the file has it rounded
            if size <= most_items:
                yield _knapsack(path.name, items[: int(size)], capacity, optimum)


def jooken():
    for folder in sorted(ROOT.glob("kp-jooken/*")):
        _, *items, (capacity,) = _numbers(folder / "test.in")
        optimum = _numbers(folder / "outp.out")[0][0]
        yield _knapsack(folder.name, [item[1:] for item in items], capacity, optimum)


def dimacs():
    """Plain matchings, under costs that the published optimum fits exactly."""
    for path in sorted(ROOT.glob("matching-dimacs/*.edge")):
        edges = [line.split()[1:] for line in path.read_text().splitlines() if line[:1] == "e"]
        answer = [line.split() for line in path.with_suffix(".out").read_text().splitlines()]
        optimum = next(Fraction(line[1]) for line in answer if line[0] == "s")
        matched = {frozenset(line[1:]) for line in answer if line[0] == "m"}
        u, v, profit = zip(*edges, strict=True)
        cost = [1 + e * 7919 % 100 for e in range(len(edges))]
        fits = sum(c for c, *ends in zip(cost, u, v, strict=True) if frozenset(ends) in matched)
        for name, costs, budget in (("free", [0] * len(u), 0), ("priced", cost, fits)):
            instance = budgeted.from_columns(u=u, v=v, profit=profit, cost=costs, budget=budget)
            yield Published(f"{path.stem} {name}", instance, optimum)


def _groups(keys, closed=()):
    members = {}
    for element, key in enumerate(keys):
        members.setdefault(key, []).append(element)
    blocks = [{"elements": m, "capacity": int(key not in closed)} for key, m in members.items()]
    return {"type": "partition", "blocks": blocks}


class TwoCosts(NamedTuple):
    """Perfect matchings or spanning trees of `size` edges, and the front of their two costs."""

    name: str
    edges: list
    """Each is (u, v, first cost, second cost)."""
    size: int
    front: list
    request: str
    """The option that poses it directly."""

    def optima(self, points):
        """Budgets on the second cost, each with the least first cost."""
        front = sorted(self.front, key=lambda point: point[1])
        for k in range(1, points + 1):
            budget = front[k * len(front) // (points + 1)][1] - k % 2
            if reached := [z1 for z1, z2 in front if z2 <= budget]:
                yield budget, min(reached)

    def least_budget(self):
        return min(z2 for _, z2 in self.front)

    def direct(self, budget):
        u, v, first, second = zip(*self.edges, strict=True)
        options = {"minimize": True, self.request: True}
        return budgeted.from_columns(u=u, v=v, profit=first, cost=second, budget=budget, **options)

    def with_offset(self, points, shape, edges=None, **constraint):
        """The paper's problem, with profit = M − the first cost."""
        *_, first, second = zip(*(edges or self.edges), strict=True)
        big = self.size * max(first) + 1
        instance = budgeted.from_columns(
            profit=[big - c for c in first], cost=second, budget=0, **constraint
        )
        for budget, least in self.optima(points):
            name = f"{self.name} {shape} at {budget}"
            yield Published(name, instance.with_budget(budget), self.size * big - least)


def _assignment_files():
    for path in sorted(ROOT.glob("ap-tuyttens/*.raw")):
        n, *values = map(int, path.read_text().split())
        yield path, n, [(e // n, e % n, values[e], values[n * n + e]) for e in range(n * n)]
    for path in sorted(ROOT.glob("*ap-pedersen/*.xml")):
        matrix = ElementTree.parse(path).getroot()
        yield (
            path,
            int(matrix.get("dimension")),
            [
                (cell.get("row"), cell.get("column"), int(entry.get("c1")), int(entry.get("c2")))
                for cell in matrix
                for entry in cell
            ],
        )


def assignment_fronts(largest):
    for path, n, cells in _assignment_files():
        if n > largest:
            continue
        answer = json.loads(path.with_name(f"{path.stem}_result.json").read_text())
        front = [(point["z1"], point["z2"]) for point in answer["points"]]
        if path.stem == "Tuyttens00_AP_n30":
            front.append((12, 227))  # attainable, though the file has (12, 255)
        edges = [(f"r{i}", f"c{j}", *costs) for i, j, *costs in cells]
        yield TwoCosts(path.stem, edges, n, front, "perfect")


def assignments(largest, points):
    """Each as a matching and as two partition matroids, at `points` budgets."""
    for problem in assignment_fronts(largest):
        rows, columns, *_ = zip(*problem.edges, strict=True)
        yield from problem.with_offset(points, "matching", u=rows, v=columns)
        yield from problem.with_offset(points, "matroids", matroids=map(_groups, (rows, columns)))


def tree_fronts(largest):
    for path in sorted([*ROOT.glob("mst-lopes/*.in"), *ROOT.glob("mst-mota/*/data*")]):
        lines = [list(map(int, line)) for line in _numbers(path)]
        n, edges = lines[0][0], [line for line in lines if len(line) == 4]
        if n > largest:
            continue
        if path.suffix == ".txt":
            lines = _numbers(path.with_name(f"ND{path.name}"))
        front = [line for line in lines if len(line) == 2]
        yield TwoCosts(path.stem, edges, n - 1, front, "spanning_tree")


def trees(largest, points):
    """Each as one graphic matroid and as arborescences, at `points` budgets."""
    for problem in tree_fronts(largest):
        arcs = problem.edges + [[v, u, *costs] for u, v, *costs in problem.edges]
        for shape, links in (("tree", problem.edges), ("arborescence", arcs)):
            matroids = [{"type": "graphic", "edges": {e: a[:2] for e, a in enumerate(links)}}]
            if links is arcs:
                matroids.append(_groups([arc[1] for arc in arcs], closed=[0]))
            yield from problem.with_offset(points, shape, links, matroids=matroids)


def directly(problems, points):
    """Each minimised as it stands. One below its least budget, the optimum is None."""
    for problem in problems:
        for budget, least in [*problem.optima(points), (problem.least_budget() - 1, None)]:
            yield Published(f"{problem.name} at {budget}", problem.direct(budget), least)


def or_library():
    """The package's own readers take these files. The optima are read here."""
    folder = ROOT / "or-library"
    instance = budgeted.read(folder / "assign100.txt", matrix=True, minimize=True, perfect=True)
    yield Published("assign100", instance, 305)
    count, *numbers = map(Fraction, (folder / "mknap1.txt").read_text().split())
    for pick in range(1, int(count) + 1):
        n, m, optimum = numbers[:3]
        yield Published(f"mknap1 {pick}", budgeted.read(folder / "mknap1.txt", pick=pick), optimum)
        numbers = numbers[int(3 + n + m * n + m) :]
