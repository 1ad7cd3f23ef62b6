"""Sharing out the room in a picture among boxes. A box is a row of left, top, right and bottom."""

from collections import defaultdict

import numpy as np

from ..layout.units import Ids, Points
from .model import Mask

MOST_NEIGHBOURS = 500  # that a box is compared with, which bounds the work where everything lies in a heap


def boxes_around(centres: Points, halves: Points | float) -> Points:
    return np.concatenate([centres - halves, centres + halves], axis=-1)


def overlaps(boxes: Points) -> tuple[Ids, Ids]:
    """The pairs of boxes that overlap, the lower number first, by a sweep along the longer side of the picture."""
    if len(boxes) > 1 and np.ptp(boxes[:, 1]) > np.ptp(boxes[:, 0]):
        boxes = boxes[:, [1, 0, 3, 2]]
    order = np.argsort(boxes[:, 0], kind="stable")
    (left, top, right, bottom), rows = boxes[order].T.copy(), np.arange(len(boxes))
    counts = np.clip(left.searchsorted(right) - rows - 1, 0, MOST_NEIGHBOURS)
    first = np.repeat(rows, counts)
    second = np.arange(len(first)) + np.repeat(rows + 1 - (counts.cumsum() - counts), counts)
    meet = (top[first] < bottom[second]) & (top[second] < bottom[first])
    first, second = order[first[meet]], order[second[meet]]
    return np.minimum(first, second), np.maximum(first, second)


class Room:
    def __init__(self, taken: Points) -> None:
        self._taken = taken

    def take(self, options: Points, usable: Mask | None = None) -> Ids:
        """Each row of boxes in turn takes the first of its usable ones that is free. Returns which, or -1."""
        (count, each, _), known = options.shape, len(self._taken)
        first, second = (side - known for side in overlaps(np.concatenate([self._taken, options.reshape(-1, 4)])))
        free = np.ones(count * each, bool) if usable is None else usable.flatten()
        free[second[(first < 0) & (second >= 0)]] = False
        first, second = first[first >= 0], second[first >= 0]
        rivalry = free[first] & free[second] & (first // each != second // each)
        rivals = defaultdict(list)
        for earlier, later in zip(first[rivalry].tolist(), second[rivalry].tolist(), strict=True):
            rivals[earlier].append(later)
        by_row = free.reshape(count, each)
        for option in sorted(rivals):
            if free[option] and not by_row[option // each, : option % each].any():
                free[rivals[option]] = False
        chosen = np.where(by_row.any(axis=1), by_row.argmax(axis=1), -1)
        self._taken = np.concatenate([self._taken, options[chosen >= 0, chosen[chosen >= 0]]])
        return chosen
