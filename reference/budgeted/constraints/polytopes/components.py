"""Connected components of a graph that is given as arrays."""

import numpy as np
from scipy.sparse import csr_array

from budgeted.constraints.polytopes.rows import Ints


def components(links: Ints, vertices: int) -> Ints:
    """Label each vertex by its connected component."""
    from scipy.sparse.csgraph import connected_components  # a sixth of a small run's time

    graph = csr_array((np.ones(links.shape[1]), tuple(links)), (vertices, vertices))
    return connected_components(graph, directed=False)[1]  # type: ignore[no-any-return]
