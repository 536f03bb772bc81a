"""A line of progress on a terminal."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Context
from fractions import Fraction
from threading import Event, Thread

_INTERVAL = 0.25
_WIDEST_GAP = Fraction(10**100)
"""A wider one might not fit a float."""


@contextmanager
def progress_line(objective: str) -> Iterator[Callable[[Fraction, Fraction], None] | None]:
    """Give a callback whose latest objective and bound are shown, or None without a terminal.

    A thread draws the line, so that the clock runs on during a long step of the solver.
    """
    if not sys.stderr.isatty():
        yield None
        return
    latest: list[tuple[Fraction, Fraction] | None] = [None]
    start, done = time.monotonic(), Event()

    def draw() -> None:
        width = 0
        while not done.wait(_INTERVAL):
            line = _line(time.monotonic() - start, objective, latest[0])
            print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
            width = max(width, len(line))
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)

    def note(profit: Fraction, bound: Fraction) -> None:
        latest[0] = profit, bound

    drawer = Thread(target=draw, daemon=True)
    drawer.start()
    try:
        yield note
    finally:
        done.set()
        drawer.join()


def _line(seconds: float, objective: str, latest: tuple[Fraction, Fraction] | None) -> str:
    if latest is None:
        return f"{seconds:.0f} s  solving  (Ctrl-C stops)"
    profit, bound = (Context(prec=10).divide(x.numerator, x.denominator) for x in latest)
    line = f"{seconds:.0f} s  {objective[:20]} {profit:g}  bound {bound:g}"
    if bound:
        line += f"  gap {100 * float(min(abs(1 - latest[0] / latest[1]), _WIDEST_GAP)):.3g}%"
    return f"{line}  (Ctrl-C stops)"
