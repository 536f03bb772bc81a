"""Which element to branch on: the one whose two sides have lowered the LP most so far."""

import os

import numpy as np

from budgeted.constraints.rows import Floats, Ints
from budgeted.relaxation.core import Core

MODE = os.environ.get("BR", "pc")


class PseudoCosts:
    def __init__(self) -> None:
        self.seen: dict[tuple[int, bool], tuple[float, int]] = {}
        self.overall = {False: (1e-9, 1), True: (1e-9, 1)}

    def observe(self, element: int, up: bool, distance: float, before: float, after: float) -> None:
        rate = max(0.0, before - after) / max(distance, 1e-3)
        total, count = self.seen.get((element, up), (0.0, 0))
        self.seen[element, up] = total + rate, count + 1
        total, count = self.overall[up]
        self.overall[up] = total + rate, count + 1

    def _rate(self, element: int, up: bool) -> float:
        total, count = self.seen.get((element, up)) or self.overall[up]
        return total / count

    def choose(self, core: Core, candidates: Ints, x: Floats) -> int:
        if MODE == "cost":
            return int(candidates[np.argmax(core.cost.floats[candidates])])
        if MODE == "first":
            return int(candidates[0])
        scores = [
            (self._rate(e, False) * v + 1e-9) * (self._rate(e, True) * (1 - v) + 1e-9)
            for e, v in zip(core.columns[candidates].tolist(), x[candidates].tolist(), strict=True)
        ]
        return int(candidates[np.argmax(scores)])
