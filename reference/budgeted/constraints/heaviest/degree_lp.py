"""The LP of a b-matching's degree rows, in HiGHS. Nothing here is trusted."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import highspy
import numpy as np

from budgeted.constraints.matching import Matching
from budgeted.runtime.stopping import checkpoint

_TOP = 2**20
"""The largest weight, as HiGHS sees it: far above its tolerances, and far below its infinity."""
_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "dual_feasibility_tolerance": 1e-9,
    "simplex_iteration_limit": 500,  # the clock is read between runs
}
_ITERATION_LIMIT = highspy.HighsModelStatus.kIterationLimit


class Proposal(NamedTuple):
    """The LP's vertices are half-integral, so both parts are given doubled and rounded."""

    halves: dict[int, int]
    """2x, by edge."""
    prices: dict[int, int]
    """Twice the dual of each vertex's row. None is negative."""


def propose(matching: Matching, weight: Mapping[int, int]) -> Proposal:
    """The LP's optimum, or nothing if HiGHS fails."""
    edges, top = list(weight), max(weight.values())
    ends = np.array([matching.graph.ends(e) for e in edges]).ravel()
    vertices, rows, degrees = np.unique(ends, return_inverse=True, return_counts=True)
    pairs = zip(vertices.tolist(), degrees.tolist(), strict=True)
    room = np.array([min(matching.capacity[v], degree) for v, degree in pairs], float)
    highs, count = highspy.Highs(), len(edges)
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    nothing = np.zeros(0, np.int64)
    highs.addRows(len(room), np.full(len(room), -np.inf), room, 0, nothing, nothing, nothing)
    gains = np.array([weight[e] * _TOP / top for e in edges])
    entries = len(rows), np.arange(0, len(rows), 2), rows, np.ones(len(rows))
    highs.addCols(count, gains, np.zeros(count), np.ones(count), *entries)
    for _ in range(count):
        checkpoint()
        highs.run()
        if highs.getModelStatus() != _ITERATION_LIMIT:
            break
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return Proposal({}, {})
    solution = highs.getSolution()
    duals = zip(vertices.tolist(), solution.row_dual, strict=True)
    return Proposal(
        {e: round(2 * x) for e, x in zip(edges, solution.col_value, strict=True)},
        {v: round(Fraction(y) * 2 * top / _TOP) for v, y in duals if y > 0},
    )
