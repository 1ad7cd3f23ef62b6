"""What paths and arcs add to a graph, and what misleads both the search for an order and the forecast.

Through a hub every vertex is near every other, and a vertex that is split in two looks twice as wide as it is.
"""

import numpy as np
from numpy.typing import NDArray

from ...arrays import Ids

HUB_DEGREE, HUB_SHARE = 4, 0.125  # a hub passes so many times the mean degree, and this share of the vertices
MOST_HUBS = 2


def find_hubs(degrees: NDArray[np.intp]) -> NDArray[np.bool_]:
    """A mask of the vertices."""
    is_hub: NDArray[np.bool_] = degrees > max(HUB_DEGREE * degrees.mean(), HUB_SHARE * len(degrees))
    return is_hub & (np.count_nonzero(is_hub) <= MOST_HUBS)


def pair_up(vertex_count: int, forced_ends: Ids) -> tuple[Ids, Ids]:
    """The forced edges that meet no other, and a number for each vertex that is the same at both ends of those."""
    lone = forced_ends[np.bincount(forced_ends.ravel(), minlength=1)[forced_ends].max(axis=1) == 1]
    pair = np.arange(vertex_count, dtype=np.int32)
    pair[lone[:, 1]] = lone[:, 0]
    return lone, pair
