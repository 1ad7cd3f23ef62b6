"""Welding: deciding which vertices are one point of the surface.

CAD programs leave gaps of a few rounding errors, so equality is not enough. The values on each axis are sorted and
cut where the gap passes a tolerance. Unlike rounding to a grid, that never parts two close values.
"""

import numpy as np

from ..arrays import Floats, Ids
from .distinct import number_rows

SHARE_OF_EXTENT = 1e-9
SHARE_OF_EDGE = 1e-4
SAMPLED_TRIANGLES = 2000


def weld(positions: Floats, triangles: Ids) -> tuple[Ids, Ids]:
    """The point of each vertex, and the first vertex of each point."""
    tolerance = _tolerance(positions, triangles)
    places, firsts = number_rows(positions)
    ranks = np.column_stack([_ranks(positions[firsts, axis], tolerance) for axis in range(3)])
    points, first_places = number_rows(ranks)
    return points[places], firsts[first_places]


def _tolerance(positions: Floats, triangles: Ids) -> float:
    """Tiny beside the model, and beside a typical edge too: one far vertex must not make the rest collapse."""
    sample = positions[triangles[:: len(triangles) // SAMPLED_TRIANGLES + 1]]
    typical_edge = np.median(np.ptp(sample, axis=1).max(axis=1))
    extent = max(np.ptp(positions[:, axis]) for axis in range(3))
    return float(min(SHARE_OF_EXTENT * extent, SHARE_OF_EDGE * typical_edge))


def _ranks(values: Floats, tolerance: float) -> Ids:
    order = np.argsort(values)
    ranks = np.zeros(len(values), np.int32)
    ranks[order[1:]] = np.cumsum(np.diff(values[order]) > tolerance, dtype=np.int32)
    return ranks
