"""The elements that a region has fixed in or out, and the rows that say so."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from itertools import islice

from budgeted.search.vipr.derivations import Combination, Derivations, Inequality, Terms

_WASTE = 8
"""A batch's row is used whole if at least one in so many of its terms is needed."""


class Batch:
    """Elements fixed by one row: x(those out) − x(those in) ≤ −|those in|.

    A row for each element would cost as much as this one. So rows for its halves, and for theirs,
    are derived only when a few of its elements are needed alone.
    """

    def __init__(self, row: Inequality) -> None:
        self.row = row
        self._halves: dict[bool, Batch] = {}
        self._first: dict[int, int] = {}

    def rows_for(self, needs: Terms, out: Derivations) -> Iterator[tuple[Inequality, int]]:
        """Rows and multipliers that give each of these elements at least its need."""
        terms = self.row.terms
        if len(terms) <= _WASTE * len(needs):
            yield self.row, max(needs.values())
            return
        first = self._first = self._first or dict(islice(terms.items(), len(terms) // 2))
        for is_first in (True, False):
            if part := {e: need for e, need in needs.items() if (e in first) == is_first}:
                if is_first not in self._halves:
                    half = {e: a for e, a in terms.items() if (e in first) == is_first}
                    row = out.derive("fix", Combination([(self.row, 1)]), half)
                    self._halves[is_first] = Batch(row)
                yield from self._halves[is_first].rows_for(part, out)


class Fixings:
    def __init__(self, out: Derivations) -> None:
        self.out = out
        self.batch_of: dict[int, Batch] = {}

    def hold(self, row: Inequality) -> None:
        self.batch_of.update(dict.fromkeys(row.terms, Batch(row)))

    def release(self, row: Inequality) -> None:
        for e in row.terms:
            del self.batch_of[e]

    def free(self, elements: Iterable[int]) -> list[int]:
        return [e for e in elements if e not in self.batch_of]

    def substitute(self, total: Combination) -> None:
        """Add the rows after which the plain bounds cancel each fixed variable at its value."""
        terms, batch_of = total.terms, self.batch_of
        needs: defaultdict[Batch, dict[int, int]] = defaultdict(dict)
        for e in [e for e in terms if e in batch_of]:
            if terms[e] * batch_of[e].row.terms[e] < 0:
                needs[batch_of[e]][e] = abs(terms[e])
        for batch, wanted in needs.items():
            total.add(batch.rows_for(wanted, self.out))

    def refute(self, total: Combination) -> int:
        """The contradiction of a sum that no point of the region meets."""
        self.substitute(total)
        total.cancel(self.out.size)
        if total.limit >= 0:
            raise RuntimeError("a leaf of the certificate does not hold; this is a bug")
        return self.out.contradiction(total.multipliers)

    def fix(self, total: Combination, dropped: Sequence[int], taken: Sequence[int]) -> Inequality:
        """Fix elements whose other value would use more than the sum's slack s.

        Weaken their coefficients to s + 1 and cancel the rest: divided by s + 1 and rounded, the
        sum says that none of them has its other value.
        """
        self.substitute(total)
        terms = {**dict.fromkeys(taken, -1), **dict.fromkeys(dropped, 1)}
        slack = total.limit - sum([a for a in total.terms.values() if a < 0])
        if slack >= 0:
            row = self.out.derive("fix", total, terms, slack + 1)
        else:
            row = self.out.state("fix", terms, -len(taken), {self.refute(total): 1})
        if row.limit != -len(taken):
            raise RuntimeError("a fix of the certificate does not hold; this is a bug")
        self.hold(row)
        return row


class Scope:
    """Rows derived anew on the elements that are `alive`, so that no leaf pays for the others."""

    def __init__(self, fixings: Fixings, alive: Collection[int], outer: "Scope | None") -> None:
        self.fixings, self.outer = fixings, outer
        self.alive: Set[int] = dict.fromkeys(alive).keys()
        self._shortened: dict[int, Inequality] = {}

    def narrowed(self) -> "Scope":
        return Scope(self.fixings, self.fixings.free(self.alive), self)

    def shortened(self, row: Inequality) -> Inequality:
        if (known := self._shortened.get(row.number)) is not None:
            return known
        known, scope = row, self.outer
        while scope is not None and known is row:
            known, scope = scope._shortened.get(row.number, row), scope.outer
        alive = self.alive
        terms = {e: a for e, a in known.terms.items() if e in alive}
        if len(terms) < len(known.terms):
            rest = Combination([(known, 1)])
            rest.set_aside(terms)
            self.fixings.substitute(rest)
            known = self.fixings.out.conclude("short", rest, terms)
        self._shortened[row.number] = known
        return known
