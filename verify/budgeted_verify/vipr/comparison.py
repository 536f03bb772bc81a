"""Confirms all of a VIPR file but its derivations: the model, the rank rows and the solution."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import IO, Any, NamedTuple

from budgeted_verify.checker import Invalid, Malformed, Model, Proved, ProvedLeast
from budgeted_verify.vipr.formulation import StatedRow, Vector, named, objective, plain_rows
from budgeted_verify.vipr.syntax import Words, exact_number, require_sound_derivations, shown

_RANK_ROW = re.compile(rb"matroid([1-9]\d{0,8})_rank\d+")


class Compared(NamedTuple):
    """What the file proves for the instance, provided that its derivations hold."""

    claim: Proved | ProvedLeast
    range: tuple[str, str] | None
    """As the file spells it. None if it claims that there is no solution."""
    rank_rows: int


def compare(document: Mapping[str, Any], stream: IO[bytes]) -> Compared:
    """Raise `Invalid` or `Malformed` unless viprchk's word on this file holds for the instance."""
    model, words = Model(document), Words(stream)
    reader = _Sections(model, words)
    try:
        words.expect(b"VER", b"1.0")
        reader.variables()
        reader.objective()
        rows, rank_rows = reader.rows(dict(plain_rows(document, model)))
        claim, stated_range = reader.claim()
        require_sound_derivations(words, rows)
    except (Invalid, Malformed) as error:
        raise type(error)(f"line {words.line}: {error}") from None
    except ValueError:
        raise Malformed(f"line {words.line}: a number has too many digits") from None
    return Compared(claim, stated_range, rank_rows)


class _Sections:
    """Reads the sections in the file's order. Variables and rows may come in any order."""

    def __init__(self, model: Model, words: Words) -> None:
        self.model, self.words = model, words
        self.element_at: dict[bytes, int] = {}
        """By a variable's index, as it must be spelled."""

    def variables(self) -> None:
        words = self.words
        words.expect(b"VAR")
        names = words.take(words.count())
        element = {named("x", id_): e for e, id_ in enumerate(self.model.ids)}
        if len(names) != len(element) or set(names) != element.keys():
            raise Invalid("the variables are not the instance's elements")
        self.element_at = {b"%d" % i: element[name] for i, name in enumerate(names)}
        words.expect(b"INT")
        if set(words.take(words.count())) != self.element_at.keys():
            raise Invalid("INT does not list just the variables; viprchk would round any other")

    def vector(self) -> Vector:
        pairs = self.words.take(2 * self.words.count())
        try:
            vector = dict(
                zip(map(self.element_at.__getitem__, pairs[::2]), pairs[1::2], strict=True)
            )
        except KeyError as error:
            raise Malformed(f"no variable has the index {shown(error.args[0])}") from None
        if 2 * len(vector) < len(pairs):
            raise Malformed("a vector repeats an index")
        return vector

    def objective(self) -> None:
        self.words.expect(b"OBJ")
        if (self.words.word(), self.vector()) != objective(self.model):
            raise Invalid("the objective is not the instance's")

    def rows(self, expected: dict[bytes, StatedRow]) -> tuple[int, int]:
        """Return how many rows there are, and how many of them are rank rows."""
        words = self.words
        words.expect(b"CON")
        total, _bounds = words.count(), words.count()
        rank_rows = total - len(expected)
        for _ in range(total):
            name, sense, side = words.take(3)
            row = StatedRow(sense, side, self.vector())
            if rank_row := _RANK_ROW.fullmatch(name):
                self._require_rank(int(rank_row[1]), row)
            elif name not in expected:
                raise Invalid(f"the row {shown(name)} is repeated, or is no row of the instance")
            elif row != expected.pop(name):
                raise Invalid(f"the row {shown(name)} is not as the instance has it")
        if expected:
            raise Invalid(f"the model lacks the row {shown(next(iter(expected)))}")
        return total, rank_rows

    def _require_rank(self, matroid: int, row: StatedRow) -> None:
        if matroid > len(self.model.matroids):
            raise Invalid(f"the instance has no matroid {matroid}")
        if row.sense != b"L" or not set(row.vector.values()) <= {b"1"}:
            raise Invalid("a rank row must bound a plain sum from above")
        rank = sum(map(self.model.matroids[matroid - 1](), row.vector))
        if rank > exact_number(row.side):
            raise Invalid(f"the set has rank {rank} in matroid {matroid}, not {row.side.decode()}")

    def claim(self) -> tuple[Proved | ProvedLeast, tuple[str, str] | None]:
        words, sign = self.words, self.model.sign
        proved = Proved if sign > 0 else ProvedLeast
        words.expect(b"RTP")
        if (kind := words.word()) == b"infeas":
            words.expect(b"SOL", b"0")
            return proved(None, None, None), None
        if kind != b"range":
            raise Malformed(f"expected 'range' or 'infeas', found {shown(kind)}")
        low, high = words.take(2)
        reached, limit = (low, high)[::sign]
        if limit in (b"inf", b"-inf"):
            raise Invalid("the bound is infinite, and viprchk then reads no derivation")
        bound = exact_number(limit)
        selected, profit = self._solution()
        if profit is not None and (profit - bound) * sign > 0:
            raise Invalid(f"the solution's value {profit} is beyond the bound {bound}")
        if reached != (b"-inf" if sign > 0 else b"inf") and (
            profit is None or (exact_number(reached) - profit) * sign > 0
        ):
            raise Invalid(f"no solution is shown that reaches {shown(reached)}")
        return proved(selected, profit, bound), (low.decode(), high.decode())

    def _solution(self) -> tuple[list[str] | None, Fraction | None]:
        """viprchk knows a matroid only by the listed rows, so the solution is checked here."""
        words, model = self.words, self.model
        words.expect(b"SOL")
        if (count := words.count()) == 0:
            return None, None
        if count > 1:
            raise Malformed("expected at most one solution")
        words.word()
        vector = self.vector()
        chosen = sorted(vector)
        if not set(vector.values()) <= {b"1"} or not model.is_solution(chosen):
            raise Invalid("the listed solution is infeasible or over the budget")
        profit = Fraction(sum(model.profit[e] for e in chosen), model.sign * model.profit_scale)
        return [model.ids[e] for e in chosen], profit
