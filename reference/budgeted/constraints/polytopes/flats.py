"""The rank rows that prove greedy optimal for an order of the elements.

Number the greedy basis 0, 1, … in that order. An element's *level* is the least i such that
members 0 to i span it. The elements up to level i form a flat, which falls into parts whose ranks
add up. Going to level i joins some parts into one, which is node i of a forest. With the right
multipliers on these nested parts, the bound of the LP is the weight of the greedy basis.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from budgeted.constraints.graphic import Graphic
from budgeted.constraints.matroid import Matroid
from budgeted.constraints.polytopes.rows import Floats, Ints
from budgeted.constraints.transversal import Assignment, Transversal
from budgeted.runtime.stopping import checkpoint

ROOT = -1


class Flats(NamedTuple):
    level: Ints
    """For each place in the order; −1 for a loop."""
    parent: list[int]
    """The later node that each node is joined into, or ROOT."""

    def totals(self, values: Floats) -> Floats:
        """Sum a value for each place over each node's elements."""
        own = np.bincount(self.level + 1, values, len(self.parent) + 1)[1:]
        return self._upwards(own.astype(float))

    def ranks(self) -> Ints:
        return self._upwards(np.ones(len(self.parent))).astype(np.int64)

    def _upwards(self, own: Floats) -> Floats:
        total = [*own.tolist(), 0.0]
        for node, parent in enumerate(self.parent):
            total[parent] += total[node]
        return np.array(total[:-1])

    def places(self, nodes: Iterable[int]) -> list[Ints]:
        """Each of these nodes' elements. In preorder, a node's descendants come right after it."""
        rank, first = self.ranks().tolist(), [0] * len(self.parent)
        vacant = [0] * (len(self.parent) + 1)
        for node, parent in reversed(list(enumerate(self.parent))):
            first[node], vacant[node] = vacant[parent], vacant[parent] + 1
            vacant[parent] += rank[node]
        key = np.array([*first, -1])[self.level]
        by_key = np.argsort(key, kind="stable")
        starts = np.searchsorted(key[by_key], np.arange(len(first) + 1))
        return [by_key[starts[first[node]] : starts[first[node] + rank[node]]] for node in nodes]


def flats_of(matroid: Matroid, order: list[int]) -> Flats:
    if isinstance(matroid, Graphic):
        return _by_kruskal(matroid, order)
    if isinstance(matroid, Transversal):
        return _by_slots(matroid, order)
    return by_circuits(matroid, order)


def by_circuits(matroid: Matroid, order: list[int]) -> Flats:
    """In any matroid, the parts are what the circuits with the basis connect."""
    grown, number = matroid.grow(), dict[int, int]()
    level, touched = [], defaultdict[int, set[int]](set)
    for element in order:
        if not grown.can_add(element):
            circuit = list(map(number.__getitem__, grown.circuit(element)))
            level.append(max(circuit, default=-1))
            touched[level[-1]].update(circuit)
        else:
            grown.add(element)
            level.append(number.setdefault(element, len(number)))
    return Flats(np.array(level, np.int64), _nest(touched[i] for i in range(len(number))))


def _nest(touched: Iterable[Iterable[int]]) -> list[int]:
    """Each node in turn becomes the parent of the trees of the earlier nodes that it touches."""
    parent: list[int] = []
    top: list[int] = []
    for node, others in enumerate(touched):
        parent.append(ROOT)
        top.append(node)
        for other in others:
            while top[other] != other:
                top[other] = other = top[top[other]]
            if other != node:
                parent[other] = top[other] = node
    return parent


def _by_kruskal(matroid: Graphic, order: list[int]) -> Flats:
    """The parts are the forest's components. Union by size remembers when each link was made."""
    graph, never = matroid.graph, len(order)
    tails, heads = (list(map(ends.__getitem__, order)) for ends in (graph.tails, graph.heads))
    link, size = list(range(len(graph.vertices))), [1] * len(graph.vertices)
    made, node_of = [never] * len(link), [ROOT] * len(link)
    parent = [ROOT] * len(link)
    count = 0
    for u, v in zip(tails, heads, strict=True):
        while link[u] != u:
            u = link[u]
        while link[v] != v:
            v = link[v]
        if u != v:
            if size[u] < size[v]:
                u, v = v, u
            parent[node_of[u]] = parent[node_of[v]] = node_of[u] = made[v] = count
            link[v], size[u], count = u, size[u] + size[v], count + 1
    level = _meeting_times(*(np.array(part, np.int64) for part in (link, made, tails, heads)))
    return Flats(level, parent[:count])


def _meeting_times(link: Ints, made: Ints, first: Ints, second: Ints) -> Ints:
    """Follow the older of two links until the ends meet."""
    time = np.full(len(first), -1)
    apart = np.flatnonzero(first != second)
    first, second = first[apart], second[apart]
    while len(apart):
        checkpoint()
        is_older = made[first] < made[second]
        mover, second = np.where(is_older, first, second), np.where(is_older, second, first)
        time[apart], first = made[mover], link[mover]
        going = first != second
        apart, first, second = apart[going], first[going], second[going]
    return time


def _by_slots(matroid: Transversal, order: list[int]) -> Flats:
    """The parts are Hall sets: all the elements that want only some slots, which are all held."""
    neighbors, grown = matroid.neighbors, Assignment(matroid.neighbors)
    number: dict[int, int] = {}
    for element in order:
        if grown.can_add(element):
            grown.add(element)
            number[element] = len(number)
    holder = {grown.slot_of[member]: i for member, i in number.items()}
    slot_level = _last_displaced(matroid, grown, list(number))
    level, touched = [], defaultdict[int, set[int]](set)
    for element in order:
        last = max(map(slot_level.__getitem__, neighbors[element]), default=-1)
        if last < len(number):
            touched[last].update(map(holder.__getitem__, neighbors[element]))
        level.append(number.get(element, last))
    return Flats(np.array(level, np.int64), _nest(touched[i] for i in range(len(number))))


def _last_displaced(matroid: Transversal, grown: Assignment, basis: list[int]) -> list[int]:
    """Each slot's last member on any alternating path, or the rank if a free slot is on one."""
    wanted_from = defaultdict(list)
    for member in basis:
        for slot in matroid.neighbors[member]:
            wanted_from[slot].append(grown.slot_of[member])
    free = [slot for slot in range(len(matroid.slots)) if slot not in grown.holder]
    level = [-1] * len(matroid.slots)
    for number, queue in reversed(
        [*enumerate([grown.slot_of[m]] for m in basis), (len(basis), free)]
    ):
        for slot in queue:
            if level[slot] < 0:
                level[slot] = number
                queue += wanted_from[slot]
    return level
