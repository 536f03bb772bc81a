"""Edmonds' blossom algorithm, for the multipliers that prove a matching the heaviest.

The libraries return no multipliers. These are integers, for weights that are doubled: y for each
vertex and z for each blossom, with y(u) + y(v) + z(blossoms around both) ≥ 2·w(uv), and equality
on matched edges. One exposed vertex with y > 0 at a time is the root of an alternating tree. As
time passes y falls on the tree's outer vertices and rises on its inner ones, until the tree
reaches an exposed vertex or some y reaches 0. Tight edges join vertices of one parity, so halving
the slack between two outer vertices is exact.

A blossom's inside is matched only when it is opened, so an augmenting path never enters one.
Its largest child's node stands for it, so making and opening it touch only the other children.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple, TypeAlias

from budgeted.runtime.stopping import checkpoint

_Arc: TypeAlias = tuple[int, int, int]
"""A vertex of a node, a vertex outside it, and the edge between them."""
_NONE = -1
_OUTER, _UNREACHED, _INNER = -1, 0, 1
"""How fast y changes."""
_FINISH, _OTHER = 0, 1
"""Of simultaneous events, one that ends the search comes first."""
SCANS_PER_EDGE = 2
"""Random weights need fewer scans of vertices than this, which take as long as making a guess."""


class PricedMatching(NamedTuple):
    edges: list[int]
    vertex_multipliers: list[int]
    blossoms: list[tuple[list[int], int]]
    """The vertices and the multiplier of each odd set that has one."""


@dataclass(eq=False, slots=True)
class _Node:
    """A vertex or a blossom. In a search, `offset + rate·now` is added to each vertex's y."""

    vertices: list[int]
    mate: _Arc
    entry: _Arc = (_NONE, _NONE, _NONE)
    """An inner node's arc to its parent in the tree. An outer node's is `mate`."""
    cycle: "_Cycle | None" = None
    z: int = 0
    """Twice what is added to y is taken from this."""
    offset: int = 0
    rate: int = _UNREACHED


class _Cycle(NamedTuple):
    """The children of a blossom. `links[i]` leads from child i to the next."""

    children: list[_Node]
    links: list[_Arc]
    largest: "tuple[int, _Cycle | None, int]"
    """The size, the cycle and the z that the largest child had."""


def heaviest_with_multipliers(
    vertices: int,
    tails: Sequence[int],
    heads: Sequence[int],
    weights: Sequence[int],
    guess: Callable[[], Sequence[int]] | None = None,
) -> PricedMatching:
    """No edge is a loop. Parallel edges, and weights of any size or sign, are welcome.

    A good guess at y keeps the trees small, and a poor one can make them far larger. So `guess`
    is called only once the trees have grown, and the two starts then take turns.
    """
    around: list[list[tuple[int, int, int]]] = [[] for _ in range(vertices)]
    for edge, (u, v, weight) in enumerate(zip(tails, heads, weights, strict=True)):
        if weight > 0:
            around[u].append((v, 2 * weight, edge))
            around[v].append((u, 2 * weight, edge))
    state = _Matcher(around, weights)
    starts = [state]
    while not state.advance():
        if guess is not None and len(starts) == 1 and state.scans > SCANS_PER_EDGE * len(weights):
            starts.append(_Matcher(around, weights, guess()))
        state = min(starts, key=lambda start: start.scans)
    blossoms = list(state.open_all())
    edges = sorted({node.mate[2] for node in state.top} - {_NONE})
    return PricedMatching(edges, [y + state.top[v].offset for v, y in enumerate(state.y)], blossoms)


def _reverse(arc: _Arc) -> _Arc:
    return arc[1], arc[0], arc[2]


class _Matcher:
    def __init__(
        self,
        around: list[list[tuple[int, int, int]]],
        weights: Sequence[int],
        guess: Sequence[int] = (),
    ) -> None:
        self.around, self.weights = around, weights
        self.y = [max((weight for _, weight, _ in star), default=0) // 2 for star in around]
        self.top = [_Node([v], (v, _NONE, _NONE)) for v in range(len(around))]
        self.now = self.horizon = 0
        self.events: list[tuple[int, int, int, _Arc | _Node]] = []
        self.reached: list[_Node] = []
        self.ticket, self.scans = count(), 0
        if guess:
            self._start_from(guess)
        self._match_greedily()
        self.roots = sorted(range(len(around)), key=self.y.__getitem__)

    def advance(self) -> bool:
        """Search from the next exposed vertex with y > 0, or say that none is left."""
        while self.roots:
            node = self.top[vertex := self.roots.pop()]
            if node.mate[:2] == (vertex, _NONE) and self._stored(vertex):
                self._search(node)
                return False
        return True

    def _start_from(self, guess: Sequence[int]) -> None:
        y = self.y = [max(0, g) if star else 0 for g, star in zip(guess, self.around, strict=True)]
        for u, star in enumerate(self.around):
            y[u] = max([y[u], *(weight - y[v] for v, weight, _ in star)])

    def _match_greedily(self) -> None:
        """Lower each y as far as it can go, and match an edge that this makes tight."""
        y, top = self.y, self.top
        for u, star in enumerate(self.around):
            if star and top[u].mate[1] == _NONE:
                y[u] = max(0, *(weight - y[v] for v, weight, _ in star))
                for v, weight, edge in star:
                    if y[u] + y[v] == weight and top[v].mate[1] == _NONE:
                        top[u].mate, top[v].mate = (u, v, edge), (v, u, edge)
                        break

    def _search(self, root: _Node) -> None:
        self.now, self.horizon = 0, self.y[root.vertices[0]] + root.offset + 1
        self.events, self.reached = [], []
        self._set_rate(root, _OUTER)
        self._scan(root.vertices)
        while True:
            checkpoint()
            self.now, kind, _, subject = heappop(self.events)
            if isinstance(subject, _Node):
                if self._is_spent(subject):
                    self._expand(subject)
            elif kind == _FINISH:
                break
            else:
                self._follow(subject)
        self._augment(subject)
        for node in self.reached:
            self._set_rate(node, _UNREACHED)

    def _set_rate(self, node: _Node, rate: int) -> None:
        node.offset += (node.rate - rate) * self.now
        node.rate = rate
        if rate != _UNREACHED:
            self.reached.append(node)

    def _expect(self, time: int, kind: int, subject: _Arc | _Node) -> None:
        """Nothing matters after the `horizon`, which is when the search is known to end."""
        if time < self.horizon:
            heappush(self.events, (time, kind, next(self.ticket), subject))
            if kind == _FINISH:
                self.horizon = time

    def _scan(self, outer: list[int]) -> None:
        """Note when each new outer vertex's y reaches 0, and when its edges become tight."""
        y, top = self.y, self.top
        self.scans += len(outer)
        for u in outer:
            here = top[u]
            own = y[u] + here.offset
            self._expect(own, _FINISH, (u, _NONE, _NONE))
            for v, weight, edge in self.around[u]:
                there = top[v]
                if there is here:
                    continue
                time = own + y[v] + there.offset - weight
                if there.rate == _UNREACHED:
                    if time < self.horizon:
                        kind = _FINISH if there.mate[1] == _NONE else _OTHER
                        self._expect(time, kind, (u, v, edge))
                elif there.rate == _OUTER:
                    self._expect(time // 2, _OTHER, (u, v, edge))

    def _stored(self, vertex: int) -> int:
        return self.y[vertex] + self.top[vertex].offset

    def _follow(self, arc: _Arc) -> None:
        u, v, edge = arc
        there = self.top[v]
        if there.rate == _INNER or there is self.top[u]:
            return
        if (
            self._stored(u) + self._stored(v) + (there.rate - 1) * self.now
            != 2 * self.weights[edge]
        ):
            return  # v has been inner meanwhile, and a later event stands for this edge
        if there.rate == _OUTER:
            self._shrink(arc)
        else:
            self._enter(there, _reverse(arc))
            partner = self.top[there.mate[1]]
            self._set_rate(partner, _OUTER)
            self._scan(partner.vertices)

    def _enter(self, node: _Node, entry: _Arc) -> None:
        node.entry = entry
        self._set_rate(node, _INNER)
        if node.cycle is not None:
            self._expect(node.z // 2 - node.offset, _OTHER, node)

    def _upwards(self, node: _Node) -> _Arc:
        return node.mate if node.rate == _OUTER else node.entry

    def _shrink(self, arc: _Arc) -> None:
        """Make one outer node of the cycle that this arc closes."""
        down, up = self._paths_to_meeting(self.top[arc[0]], self.top[arc[1]])
        children = [*reversed(down), *up[:-1]]
        descent = (_reverse(self._upwards(node)) for node in reversed(down[:-1]))
        links = [*descent, arc, *map(self._upwards, up[:-1])]
        turned = [v for child in children if child.rate == _INNER for v in child.vertices]
        for child in children:
            self._set_rate(child, _OUTER)
            child.z -= 2 * (child.offset - self.now)
        blossom = max(children, key=lambda child: len(child.vertices))
        blossom.cycle = _Cycle(children, links, (len(blossom.vertices), blossom.cycle, blossom.z))
        blossom.mate, blossom.z = children[0].mate, 2 * (blossom.offset - self.now)
        for child in children:
            if child is not blossom:
                child.rate = _UNREACHED
                blossom.vertices += child.vertices
                for vertex in child.vertices:
                    self.y[vertex] += child.offset - blossom.offset
                    self.top[vertex] = blossom
        self._scan(turned)

    def _paths_to_meeting(self, first: _Node, second: _Node) -> tuple[list[_Node], list[_Node]]:
        """Climb from both in turn, so that the time is that of the cycle and not of the tree."""
        paths, seen = ([first], [second]), {first, second}
        while True:
            for path, other in (paths, paths[::-1]):
                if (above := self._upwards(path[-1])[1]) != _NONE:
                    path.append(node := self.top[above])
                    if node in seen:
                        del other[other.index(node) + 1 :]
                        return paths
                    seen.add(node)

    def _open(self, blossom: _Node) -> tuple[list[_Node], list[_Arc]]:
        """Match the children. Return the cycle, starting at the one that is matched outside."""
        assert blossom.cycle is not None
        children, links, (size, blossom.cycle, blossom.z) = blossom.cycle
        del blossom.vertices[size:]
        for child in children:
            child.offset = blossom.offset
            child.z += 2 * child.offset
            for vertex in () if child is blossom else child.vertices:
                self.top[vertex] = child
        base = children.index(self.top[blossom.mate[0]])
        children, links = children[base:] + children[:base], links[base:] + links[:base]
        children[0].mate = blossom.mate
        for i in range(1, len(children), 2):
            children[i].mate, children[i + 1].mate = links[i], _reverse(links[i])
        return children, links

    def _is_spent(self, node: _Node) -> bool:
        is_inner_blossom = node.rate == _INNER and node.cycle is not None
        return is_inner_blossom and node.z == 2 * (node.offset + self.now)

    def _expand(self, blossom: _Node) -> None:
        """An inner blossom's z is 0. The even way round it stays in the tree."""
        self._set_rate(blossom, _UNREACHED)
        entry, (children, links) = blossom.entry, self._open(blossom)
        entered = children.index(self.top[entry[0]])
        if entered % 2:  # go round the other way
            children, links = [children[0], *children[:0:-1]], list(map(_reverse, links[::-1]))
            entered = len(children) - entered
        for i in range(0, entered + 1, 2):
            self._enter(children[i], links[i] if i < entered else entry)
        for child in children[1:entered:2]:
            self._set_rate(child, _OUTER)
        for v in (v for child in children[entered + 1 :] for v in child.vertices):
            for u, weight, edge in self.around[v]:
                if self.top[u].rate == _OUTER:
                    self._expect(self._stored(u) + self._stored(v) - weight, _OTHER, (u, v, edge))
        self._scan([v for child in children[1:entered:2] for v in child.vertices])

    def _augment(self, arc: _Arc) -> None:
        """Match this arc, or leave its vertex exposed, and flip the path to the root."""
        top = self.top
        if arc[1] != _NONE:
            top[arc[1]].mate = _reverse(arc)
        while True:
            outer = top[arc[0]]
            above, outer.mate = outer.mate[1], arc
            if above == _NONE:
                return
            top[above].mate = top[above].entry
            arc = _reverse(top[above].entry)

    def open_all(self) -> Iterator[tuple[list[int], int]]:
        nodes = [node for node in dict.fromkeys(self.top) if node.cycle is not None]
        for node in nodes:
            checkpoint()
            if z := node.z - 2 * node.offset:
                yield node.vertices.copy(), z
            nodes += (child for child in self._open(node)[0] if child.cycle is not None)
