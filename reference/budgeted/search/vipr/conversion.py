"""From a certificate to a whole VIPR file.

The proof assumes that the profit reaches the target, and refutes that along the certificate's tree.
The file's head needs the number of derived rows, so those wait in a temporary file.
"""

import math
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from fractions import Fraction
from typing import IO, Any

from budgeted.model.instance import Instance
from budgeted.search.vipr.derivations import Combination, Derivations, negated, vector_text
from budgeted.search.vipr.fixings import Fixings
from budgeted.search.vipr.plain_model import PlainModel
from budgeted.search.vipr.tree import TreeWalk
from budgeted.search.vipr.valid_rows import ValidRows

MOST_BYTES = 256 * 2**20
"""viprchk keeps every row, and takes up to about 15 times a file's size in memory."""
_PIECE = 2**20


@dataclass
class ViprText:
    """The pieces of the file. They can be read once."""

    pieces: Iterator[str]
    notes: list[str]

    def __iter__(self) -> Iterator[str]:
        return self.pieces


def to_vipr(instance: Instance, certificate: Mapping[str, Any], sweep_bytes: int) -> ViprText:
    """Raise `TooLong` past MOST_BYTES, or if the sweeps would take more than `sweep_bytes`.

    The certificate is parsed JSON with exact numbers, and is taken to be true.
    """
    model = PlainModel(instance, MOST_BYTES)
    position = {name: e for e, name in enumerate(instance.names)}
    for kind, *fields in certificate["rows"]:
        if kind == "rank" and fields[0] not in model.blocks:
            model.on_trust(fields[0], [position[name] for name in fields[1]], fields[2])
    with ExitStack() as on_failure:
        spool = on_failure.enter_context(tempfile.TemporaryFile("w+", encoding="ascii"))
        first = None
        while first != model.row_count:  # a greedy leaf adds rank rows, which moves all numbers
            first = model.row_count
            spool.seek(0)
            spool.truncate()
            out = Derivations(spool, model.size, first, model.bytes_left)
            _prove(ValidRows(model, Fixings(out), position), certificate, sweep_bytes)
        on_failure.pop_all()
    claim = f"{_claim(instance, certificate, position)}DER {out.next_number - first}\n"
    return ViprText(_pieces(model, claim, spool), _notes(model.rank_row_count))


def bound_of(instance: Instance, certificate: Mapping[str, Any]) -> Fraction | None:
    bound = certificate["lower_bound" if instance.minimize else "upper_bound"]
    return None if bound is None else Fraction(bound)


def _prove(valid: ValidRows, certificate: Mapping[str, Any], sweep_bytes: int) -> None:
    model, out, instance = valid.model, valid.out, valid.model.instance
    valid.fix_out_misfits()
    profit = {e: p for e, p in model.profit.items() if e in valid.usable}
    step = math.gcd(*profit.values()) or 1
    profit = {e: p // step for e, p in profit.items()}
    rows, tree, bound = certificate["rows"], certificate["tree"], bound_of(instance, certificate)
    if bound is None:
        target = out.derive("least", Combination(), negated(profit))
        TreeWalk(valid, rows, target, step, sweep_bytes).refute(tree)
        return
    most = bound / instance.objective(step) // 1
    at_most, target = out.assume_either(profit, most)
    refuted = TreeWalk(valid, rows, target, step, sweep_bytes).refute(tree)
    reason = f"uns {at_most.number} {at_most.number} {refuted} {target.number}"
    proved = at_most._replace(number=out.write("most", f"L {most} {vector_text(profit)}", reason))
    goal = Combination([(proved, step)])
    goal.set_aside(model.profit)
    valid.fixings.substitute(goal)
    goal.cancel(model.size)
    sense, ys = ("G", negated(goal.multipliers)) if instance.minimize else ("L", goal.multipliers)
    out.write("goal", f"{sense} {bound} OBJ", f"lin {vector_text(ys, instance.profit_scale)}")


def _claim(instance: Instance, certificate: Mapping[str, Any], position: Mapping[str, int]) -> str:
    """The sections RTP and SOL."""
    if (bound := bound_of(instance, certificate)) is None:
        return "RTP infeas\nSOL 0\n"
    value, solutions = "inf" if instance.minimize else "-inf", "SOL 0"
    if certificate["selected"] is not None:
        chosen = {position[name]: 1 for name in certificate["selected"]}
        value, solutions = (
            str(Fraction(certificate["profit"])),
            f"SOL 1\nbest {vector_text(chosen)}",
        )
    low, high = (bound, value) if instance.minimize else (value, bound)
    return f"RTP range {low} {high}\n{solutions}\n"


def _pieces(model: PlainModel, claim: str, spool: IO[str]) -> Iterator[str]:
    with spool:
        yield from model.text()
        yield claim
        spool.seek(0)
        while piece := spool.read(_PIECE):
            yield piece


def _notes(rank_rows: int) -> list[str]:
    if not rank_rows:
        return []
    rows, them = ("1 rank row", "it") if rank_rows == 1 else (f"{rank_rows:,} rank rows", "them")
    return [f"The VIPR model takes {rows} on trust; `budgeted-verify certificate` checks {them}."]
