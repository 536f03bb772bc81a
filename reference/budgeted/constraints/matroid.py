"""The matroid interface, a user's own oracle, and the operations of Definition 3."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

from budgeted.errors import InputError
from budgeted.runtime.stopping import checkpoint


class NotAMatroid(InputError):
    """A step that the matroid axioms promise could not be made."""

    def __init__(self, *_: object) -> None:
        super().__init__(
            "an independence function contradicts the matroid axioms; subsets of an independent "
            "set must be independent, and a smaller one must be able to grow from a larger one"
        )


class Growing(Protocol):
    """A feasible set under construction."""

    def can_add(self, element: int) -> bool: ...

    def add(self, element: int) -> None:
        """Add an element for which `can_add` holds."""


class Independent(Growing, Protocol):
    """An independent set X under construction."""

    def circuit(self, element: int) -> list[int]:
        """For an element that cannot be added: every x with X − x + element independent."""


class Matroid(ABC):
    @abstractmethod
    def grow(self) -> Independent:
        """The empty set, ready to be extended."""

    def holding(self, independent: Iterable[int]) -> Independent:
        grown = self.grow()
        for element in independent:
            grown.add(element)
        return grown

    def basis(self, order: Iterable[int], size_limit: int | None = None) -> list[int]:
        """The greedy basis of the elements in `order`: a minimum basis if cheapest come first."""
        grown = self.grow()
        chosen: list[int] = []
        for element in order:
            if len(chosen) == size_limit:
                break
            if grown.can_add(element):
                grown.add(element)
                chosen.append(element)
        return chosen

    def rank(self, elements: Iterable[int]) -> int:
        return len(self.basis(elements))

    def is_independent(self, elements: Collection[int]) -> bool:
        return self.rank(elements) == len(elements)

    def without_loops(self, elements: Iterable[int]) -> list[int]:
        return list(filter(self.grow().can_add, elements))

    def restrict(self, elements: Iterable[int]) -> "Matroid":
        """G ∩ F. The other elements keep their numbers and become loops."""
        return Minor(self, ground=frozenset(elements))

    def thin(self, independent: Collection[int]) -> "Matroid":
        """G / F, usually called contraction. The elements of F become loops."""
        return Minor(self, taken=frozenset(independent)) if independent else self

    def truncate(self, size_limit: int) -> "Matroid":
        """[G]≤q."""
        return Minor(self, size_limit=size_limit)


@dataclass(frozen=True, eq=False)
class Minor(Matroid):
    """A matroid restricted to `ground`, thinned by `taken`, and truncated to `size_limit`."""

    whole: Matroid
    ground: frozenset[int] | None = None
    taken: frozenset[int] = frozenset()
    size_limit: int | None = None

    def grow(self) -> Independent:
        return _MinorSet(self)


class _MinorSet:
    def __init__(self, minor: Minor) -> None:
        self.minor = minor
        self.inner = minor.whole.holding(sorted(minor.taken))
        self.members: list[int] = []

    def _present(self, element: int) -> bool:
        ground = self.minor.ground
        return element not in self.minor.taken and (ground is None or element in ground)

    def can_add(self, element: int) -> bool:
        has_room = len(self.members) != self.minor.size_limit
        return has_room and self._present(element) and self.inner.can_add(element)

    def add(self, element: int) -> None:
        self.inner.add(element)
        self.members.append(element)

    def circuit(self, element: int) -> list[int]:
        if not self._present(element):
            return []
        if self.inner.can_add(element):  # only the size limit is in the way
            return list(self.members)
        return [x for x in self.inner.circuit(element) if x not in self.minor.taken]


class Oracle(Matroid):
    """A matroid known only by a function that says whether a set of ids is independent."""

    MEMORY = 1_000_000
    """Answers are remembered until the remembered sets hold this many elements in all."""

    def __init__(
        self, test: Callable[[frozenset[Hashable]], object], ids: Sequence[Hashable]
    ) -> None:
        self.test = test
        self.ids = ids
        self.calls = 0
        self._answers: dict[frozenset[int], bool] = {}
        self._remembered = 0

    def is_independent(self, elements: Collection[int]) -> bool:
        key = frozenset(elements)
        answer = self._answers.get(key)
        if answer is None:
            checkpoint()
            self.calls += 1
            answer = bool(self.test(frozenset(map(self.ids.__getitem__, key))))
            self._remembered += len(key)
            if self._remembered > self.MEMORY:
                self._answers, self._remembered = {}, 0
            self._answers[key] = answer
        return answer

    def grow(self) -> Independent:
        return QueriedSet(self.is_independent)


class QueriedSet:
    """An independent set that has only an independence test to go by."""

    def __init__(self, is_independent: Callable[[list[int]], bool]) -> None:
        self.is_independent = is_independent
        self.members: list[int] = []

    def can_add(self, element: int) -> bool:
        return self.is_independent([*self.members, element])

    def add(self, element: int) -> None:
        self.members.append(element)

    def circuit(self, element: int) -> list[int]:
        """Group testing: O(|C| log |X|) queries, where trying each member takes |X|.

        X + element holds one circuit, so removing a group makes it independent exactly when
        the group meets that circuit.
        """
        members = self.members

        def meets(start: int, stop: int) -> bool:
            return self.is_independent([*members[:start], *members[stop:], element])

        found: list[int] = []
        groups = [(0, len(members))] if members and meets(0, len(members)) else []
        while groups:
            start, stop = groups.pop()
            middle = (start + stop) // 2
            if stop - start == 1:
                found.append(members[start])
                continue
            in_left = meets(start, middle)
            if not in_left or meets(middle, stop):
                groups.append((middle, stop))
            if in_left:
                groups.append((start, middle))
        return found
