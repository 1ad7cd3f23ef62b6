"""From strips with -1 between them to the other layouts of an index buffer."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ids

LAYOUTS = ("restart", "stitched", "separate", "list")


def strip_lengths(indices: Ids) -> NDArray[np.intp]:
    return np.diff(np.concatenate([[-1], np.flatnonzero(indices < 0), [len(indices)]])) - 1


def stitch(indices: Ids) -> Ids:
    """Join strips by repeating the last index of one and the first of the next, once more if the winding needs it."""
    restarts = np.flatnonzero(indices < 0)
    repeats = np.ones(len(indices), np.intp)
    repeats[restarts] = 0
    repeats[restarts - 1] += 1
    repeats[restarts + 1] += 1 + strip_lengths(indices)[:-1] % 2
    return indices.repeat(repeats)


def unstrip(indices: NDArray[Any]) -> NDArray[Any]:
    """The corners of the triangles of the strips. Triangles that only join strips are left out."""
    places = np.arange(len(indices))
    odd = ((places - np.maximum.accumulate(np.where(indices == -1, places, -1))) % 2 == 0)[:-2]
    a, b, c = indices[:-2], indices[1:-1], indices[2:]
    real = (a != -1) & (b != -1) & (c != -1) & (a != b) & (b != c) & (a != c)
    corners: NDArray[Any] = np.column_stack([np.where(odd, b, a), np.where(odd, a, b), c])[real].ravel()
    return corners
