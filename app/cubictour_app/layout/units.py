"""The scale of a drawing. World units have y pointing down, and the examples come in them."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
Ends = NDArray[np.integer]
Ids = NDArray[np.intp]

EDGE_LENGTH = 80.0
VERTEX_RADIUS = 11.0
FEWEST_POINTS = 12  # a smaller complete graph is drawn with its edges
HOPELESS_EDGES = 20_000


def lengths(vectors: Points) -> NDArray[np.float64]:
    """The length of each vector along the last axis."""
    return np.asarray(np.hypot(vectors[..., 0], vectors[..., 1]))


def on_circle(angles: NDArray[np.float64]) -> Points:
    """Unit vectors, clockwise from the top."""
    return np.stack([np.sin(angles), -np.cos(angles)], axis=-1)


def is_point_set(vertex_count: int, ends: Ends) -> bool:
    """Whether the edges are not worth drawing: the graph is complete, or large and at least half complete."""
    pairs = vertex_count * (vertex_count - 1) // 2
    if len(ends) > HOPELESS_EDGES:
        return vertex_count >= FEWEST_POINTS and 2 * len(ends) >= pairs
    if vertex_count < FEWEST_POINTS or len(ends) < pairs:
        return False
    joined = np.eye(vertex_count, dtype=bool)
    joined[ends[:, 0], ends[:, 1]] = True
    return bool((joined | joined.T).all())


def typical_length(positions: Points, ends: Ends) -> float | None:
    """The median drawn length of the edges that have one. In a set of points, near neighbours stand for the edges."""
    if is_point_set(len(positions), ends):
        sample = positions[:: len(positions) // 200 + 1]
        drawn = np.sort(lengths(sample[:, None] - positions), axis=1)[:, 1:4].ravel()
    else:
        drawn = lengths(positions[ends[:, 0]] - positions[ends[:, 1]])
    drawn = np.sort(drawn[drawn > 0])
    return float(drawn[len(drawn) // 2]) if len(drawn) else None


def to_scale(positions: Points, ends: Ends) -> Points:
    """A drawing in foreign units is scaled so that its vertices fit; one made in the app is left as it is."""
    if len(positions) < 2:
        return np.zeros_like(positions)
    largest = max(float(abs(positions).max()), 1e-300)
    shrunk = positions / largest  # so that no difference overflows
    length = max(typical_length(shrunk, ends) or float(np.ptp(shrunk, axis=0).max()) / len(shrunk) ** 0.5, 1e-9)
    return positions if 0.7 < length * largest / EDGE_LENGTH < 4 else shrunk * (EDGE_LENGTH / length)
