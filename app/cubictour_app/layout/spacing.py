"""Room in a finished drawing: between vertices, and between a vertex and the edges that pass it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .parts import Cancel, Numbers, Plane, as_points, check, edges_of
from .units import VERTEX_RADIUS

CLEARANCE = 3.6 * VERTEX_RADIUS  # the least distance between vertices that a layout aims for
EDGE_CLEARANCE = 2 * VERTEX_RADIUS  # and from a vertex to an edge
MOST_PAIRS = 100_000  # of a vertex and an edge, for work that looks at every pair
PASSES = 4
_STEPS = np.append(0, np.outer([9, 22, 40], np.exp(2j * np.pi * np.arange(8) / 8)))


def nearest_distances(plane: Plane) -> NDArray[np.float64]:
    """From each of two or more points to the nearest other."""
    from scipy.spatial import KDTree

    points = as_points(plane)
    return np.asarray(KDTree(points, balanced_tree=False).query(points, 2)[0][:, 1])


def push_apart(plane: Plane, cancel: Cancel, movable: NDArray[np.bool_] | None = None) -> Plane:
    """Move each vertex away from its nearest neighbours until they are about `CLEARANCE` apart."""
    from scipy.spatial import KDTree

    if len(plane) < 2:
        return plane
    share = np.ones(len(plane)) if movable is None else movable
    plane = np.array(plane + share * 0.01 * np.exp(2.4j * np.arange(len(plane))))  # parts points that coincide
    for _ in range(int(np.clip(300_000 // len(plane), 3, 30))):
        check(cancel)
        points = as_points(plane)
        gaps, others = KDTree(points, balanced_tree=False).query(points, min(4, len(plane)))
        if gaps[:, 1].min() > 0.9 * CLEARANCE:
            break
        strengths = np.maximum(CLEARANCE - gaps, 0) / np.maximum(gaps, 1e-9)
        plane += 0.5 * share * ((plane[:, None] - plane[others]) * strengths).sum(axis=1)
    return plane


def distances_to_segments(points: Plane, starts: Plane, stops: Plane) -> NDArray[np.float64]:
    """The arguments are broadcast against each other."""
    offsets, along = points - starts, stops - starts
    share = (offsets * along.conj()).real / (abs(along) ** 2 + 1e-30)
    return np.asarray(abs(offsets - share.clip(0, 1) * along))


def clear_of_edges(plane: Plane, matrix: Any, cancel: Cancel) -> Plane:
    """In a small drawing, move each vertex that would seem to lie on an edge to the clearest place nearby."""
    if len(plane) * matrix.nnz > 2 * MOST_PAIRS:
        return plane
    ends, plane = edges_of(matrix), plane.copy()
    for turn in range(PASSES):
        close = distances_to_segments(plane[:, None], plane[ends[:, 0]], plane[ends[:, 1]]) < 0.8 * EDGE_CLEARANCE
        close[ends.T, np.arange(len(ends))] = False
        for vertex in np.flatnonzero(close.any(axis=1)).tolist():
            check(cancel)
            places = plane[vertex] + _STEPS * np.exp(1j * turn)
            plane[vertex] = places[np.argmin(_crowding(plane, ends, vertex, places) + abs(_STEPS) / 2)]
    return plane


def _crowding(plane: Plane, ends: Numbers, vertex: int, places: Plane) -> NDArray[np.float64]:
    """For each place that `vertex` might take, the squared shortfalls of the clearances that it has a part in."""
    is_own = (ends == vertex).any(axis=1)
    places, (starts, stops) = places[:, None], plane[ends[~is_own].T]
    shortfalls = [
        CLEARANCE - abs(places - np.delete(plane, vertex)),
        EDGE_CLEARANCE - distances_to_segments(places, starts, stops),
    ]
    for neighbour in ends[is_own].sum(axis=1) - vertex:
        others = np.delete(plane, [vertex, neighbour])
        shortfalls.append(EDGE_CLEARANCE - distances_to_segments(others, places, plane[[neighbour]]))
    return np.asarray((np.hstack(shortfalls).clip(0) ** 2).sum(axis=1))
