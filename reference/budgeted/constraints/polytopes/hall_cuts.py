"""The rank cuts of a transversal matroid: sets of slots that too much of a point must share."""

from itertools import chain

import numpy as np
from scipy.sparse import csr_array

from budgeted.constraints.polytopes.components import components
from budgeted.constraints.polytopes.rows import VIOLATION, Cut, Flags, Floats, Ints
from budgeted.constraints.transversal import Transversal

_UNIT = 2**30
"""The flow's capacities are 32-bit integers, and are shared out of this many."""


def slot_matrix(matroid: Transversal) -> csr_array:
    """A row for each element, and a column for each slot."""
    starts = np.cumsum([0, *map(len, matroid.neighbors)])
    slots = np.fromiter(chain.from_iterable(matroid.neighbors), np.int64, starts[-1])
    return csr_array((np.ones(len(slots)), slots, starts), (len(starts) - 1, len(matroid.slots)))


def hall_cuts(wants: csr_array, support: Ints, x: Floats, alive: Ints) -> list[Cut]:
    """Exact separation: the connected parts of the set of slots that is overfull by the most."""
    is_short = _short_slots(wants[support], x)
    within = alive[wants[alive] @ ~is_short == 0]
    within = within[np.diff(wants.indptr)[within] > 0]
    inside, value = wants[within], np.zeros(wants.shape[0])
    value[support] = x
    first = inside.indices[inside.indptr[:-1]]
    # Only the point's own elements join slots, so that the parts stay small.
    links = np.array([np.repeat(first, np.diff(inside.indptr)), inside.indices])
    is_used = np.repeat(value[within] > 0, np.diff(inside.indptr))
    label = components(links[:, is_used], wants.shape[1])
    strays = np.repeat(np.arange(len(within)), np.diff(inside.indptr))[np.not_equal(*label[links])]
    within, part = np.delete(within, strays), np.delete(label[first], strays)
    size = np.bincount(label)
    overfull = np.flatnonzero(np.bincount(part, value[within], len(size)) > size + VIOLATION)
    return [(within[part == which].tolist(), int(size[which])) for which in overfull]


def _short_slots(wants: csr_array, x: Floats) -> Flags:
    """Send x through the slots. These are the slots that what is left over can reach."""
    count, slots = wants.shape
    source, sink, unit = count + slots, count + slots + 1, _UNIT // (count + 1)
    elements, places = wants.nonzero()
    tails = np.concatenate([np.full(count, source), elements, count + np.arange(slots)])
    heads = np.concatenate([np.arange(count), count + places, np.full(slots, sink)])
    room = np.concatenate([x * unit, np.full(len(places), 2 * unit), np.full(slots, unit)])
    arcs = tails.astype(np.int32), heads.astype(np.int32)
    network = csr_array((room.astype(np.int32), arcs), (sink + 1, sink + 1))
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow  # slow to import

    spare = (network - maximum_flow(network, source, sink).flow) > 0
    reached = np.zeros(sink + 1, bool)
    reached[breadth_first_order(spare, source, return_predecessors=False)] = True
    return reached[count:source]
