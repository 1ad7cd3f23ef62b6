"""New places for some selected vertices. Each function takes their positions and returns them in the same order."""

from typing import Literal

import numpy as np

from .parts import as_plane, as_points
from .units import EDGE_LENGTH, Ends, Points

Side = Literal["left", "centre", "right", "top", "middle", "bottom"]
_SIDES = {"left": (0, 0), "centre": (0, 0.5), "right": (0, 1), "top": (1, 0), "middle": (1, 0.5), "bottom": (1, 1)}
_LEAST_GAP = EDGE_LENGTH / 2


def aligned(points: Points, side: Side) -> Points:
    """In a column (left, centre, right) or a row. Vertices that would cover each other move apart along it."""
    axis, share = _SIDES[side]
    result, order = points.copy(), np.lexsort((points[:, axis], points[:, 1 - axis]))
    result[:, axis] = points[:, axis].min() + share * np.ptp(points[:, axis])
    gaps = _LEAST_GAP * np.arange(len(points))
    along = np.maximum.accumulate(points[order, 1 - axis] - gaps) + gaps
    result[order, 1 - axis] = along - (along - points[order, 1 - axis]).mean()
    return result


def rotated(points: Points, degrees: float) -> Points:
    """Clockwise on the screen, about the centre of mass, which repeated turns leave in place."""
    plane = as_plane(points)
    return as_points(plane.mean() + (plane - plane.mean()) * np.exp(1j * np.radians(degrees)))


def mirrored(points: Points, *, vertically: bool = False) -> Points:
    """With left and right swapped, or top and bottom, within the same box."""
    result, axis = points.copy(), int(vertically)
    result[:, axis] = points[:, axis].min() + points[:, axis].max() - points[:, axis]
    return result


def encircled(points: Points, ends: Ends | None = None) -> Points:
    """Evenly round a circle, each as near to its old place as it can be.

    They keep their order around their centre, unless `ends`, which number them from 0, join them all in one cycle.
    """
    plane, count = as_plane(points), len(points)
    offsets = plane - plane.mean()
    order = _cycle_order(count, ends) or np.argsort(np.angle(offsets), kind="stable").tolist()
    ring = np.empty(count, complex)
    ring[order] = np.exp(2j * np.pi * np.arange(count) / count)
    ring = max(ring, ring.conj(), key=lambda either: abs(np.vdot(either, offsets)))
    radius = max(float(abs(offsets).mean()), _LEAST_GAP / 2 / np.sin(np.pi / count)) if count > 1 else 0
    return as_points(plane.mean() + radius * ring * np.exp(1j * np.angle(np.vdot(ring, offsets))))


def _cycle_order(count: int, ends: Ends | None) -> list[int]:
    if ends is None or count < 3 or (np.bincount(ends.ravel(), minlength=count) != 2).any():
        return []
    neighbours = ends[:, ::-1].ravel()[np.argsort(ends.ravel(), kind="stable")].reshape(count, 2).tolist()
    order = [0, neighbours[0][0]]
    while len(order) < count:
        order.append(sum(neighbours[order[-1]]) - order[-2])
    return order if len(set(order)) == count else []
