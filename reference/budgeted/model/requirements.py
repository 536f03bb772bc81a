"""What an instance may ask beyond the paper's problem: further budgets, and demands."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, eq=False)
class Limit:
    """A further budget: the chosen elements' costs sum to at most `budget`."""

    name: str
    cost: Mapping[int, int]
    """The positive costs, by element, times `scale`."""
    stated: Fraction
    """The budget in the user's units."""
    scale: int = 1

    @property
    def budget(self) -> int:
        return self.stated.numerator * self.scale // self.stated.denominator

    def used_by(self, chosen: Iterable[int]) -> int:
        return sum(self.cost.get(e, 0) for e in chosen)


@dataclass(frozen=True, eq=False)
class Demand:
    """The chosen elements' weights sum to `at_least` or more."""

    weight: Mapping[int, int]
    """By element: 1, or else the number of copies that the element stands for."""
    at_least: int
    name: str = ""
    """What it asks, in the user's words, for messages. Files do not keep it."""

    @classmethod
    def of(cls, elements: Iterable[int], at_least: int, name: str = "") -> "Demand":
        return cls(dict.fromkeys(elements, 1), at_least, name)
