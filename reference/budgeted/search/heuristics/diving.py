"""Rounding a large fractional point: take its surest columns, smooth the rest again, repeat."""

import numpy as np

from budgeted.constraints.polytopes.rows import Flags, Floats
from budgeted.search.heuristics.offers import Draft
from budgeted.search.heuristics.smoothing import Smoothing

_SURE = 0.7
"""Two columns with this much of x cannot share a row of capacity 1, even while x is rough."""
_LAST_FEW = 10.0
"""With so little of x left, or a hundredth of it at first, greedy does as well as smoothing."""
_FEWEST_TAKEN = 0.25
"""If a smaller share of a step's picks fits, the stand-in sees room that the matroid lacks."""
_HOPELESS = 15
"""Columns whose reduced profit is below minus this many temperatures wait for the final fill."""
_SWEEPS = 12
"""After each choice. The multipliers start warm, so this is enough for them to settle."""
_WARMING = 1.15
"""Each choice unsettles the multipliers of the rest, which move faster when warmer."""


def dive(draft: Draft, smoothing: Smoothing, x: Floats, temperature: float, care: int) -> Flags:
    """Build one solution, and return its columns. More `care` takes smaller steps."""
    whole, rng = smoothing.core, np.random.default_rng(care)
    first_reduced = reduced = smoothing.reduced()
    few = max(_LAST_FEW, x.sum() / (100 * care))
    while x.sum() > few:
        picked = x > _SURE
        if x[picked].sum() < x.sum() / 3:
            # Ties are broken by a sample in proportion to x, which keeps the average cost.
            picked |= rng.random(len(x)) * (2 + care) < x
        if not picked.any():
            break
        core = smoothing.core
        chosen = draft.take(core, np.flatnonzero(picked)[np.argsort(-x[picked])])
        if smoothing.stand_in is not None and chosen.sum() < _FEWEST_TAKEN * picked.sum():
            break
        hopeful = reduced > -_HOPELESS * care * temperature
        smoothing, kept = smoothing.narrowed(
            chosen, draft.may_take(core, chosen) & hopeful & ~picked
        )
        temperature *= _WARMING
        x = smoothing.stage(reduced[kept], temperature, _SWEEPS * care)
        reduced = smoothing.reduced()
    draft.fill(smoothing.core, np.argsort(-reduced))
    chosen = np.isin(whole.columns, draft.solution, kind="table")
    rest = np.flatnonzero(draft.may_take(whole, chosen))
    return chosen | draft.take(whole, rest[np.argsort(-first_reduced[rest])])
