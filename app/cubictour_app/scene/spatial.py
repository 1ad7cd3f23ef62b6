"""A static index of boxes: a sort-tile-recursive R-tree (Leutenegger, López and Edgington) with a single level."""

import math

import numpy as np

from ..layout.units import Ids, Points

LEAF = 64


class BoxIndex:
    def __init__(self, low: Points, high: Points) -> None:
        """Box i spans from `low[i]` to `high[i]`."""
        count = len(low)
        x, y = (low + high).T
        order = np.argsort(x)
        slab = LEAF * max(1, math.isqrt(count // LEAF))
        for start in range(0, count, slab):
            members = order[start : start + slab]
            members[:] = members[np.argsort(y[members])]
        self._order = order
        # Rows are x and y of the low corner, then those of the high corner negated, so one comparison tests a box.
        boxes = np.full((4, -(-count // LEAF) * LEAF), np.inf)
        boxes[:2, :count], boxes[2:, :count] = low[order].T, -high[order].T
        self._boxes = boxes.reshape(4, -1, LEAF)
        self._leaves = self._boxes.min(axis=2)

    def touching(self, low: Points, high: Points) -> Ids:
        """The boxes that meet the given one, in no particular order."""
        limits = np.concatenate([high, -low])
        leaves = np.flatnonzero((self._leaves <= limits[:, None]).all(axis=0))
        leaf, place = np.nonzero((self._boxes[:, leaves] <= limits[:, None, None]).all(axis=0))
        return np.asarray(self._order[leaves[leaf] * LEAF + place])
