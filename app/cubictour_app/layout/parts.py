"""What the layouts share: a graph's components, their packing, and distances in edges.

Inside the layouts a point is a complex number.
"""

import threading
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from .units import EDGE_LENGTH, Ends, Points

Plane = NDArray[np.complexfloating]
Numbers = NDArray[np.intp]
Cancel = threading.Event | None


def check(cancel: Cancel) -> None:
    if cancel is not None and cancel.is_set():
        raise ct.StoppedError


def as_points(plane: Plane) -> Points:
    return np.stack([plane.real, plane.imag], axis=-1).astype(np.float64)


def as_plane(points: Points) -> Plane:
    return np.asarray(points[..., 0] + 1j * points[..., 1])


def adjacency(count: int, ends: Ends) -> Any:
    """The symmetric 0-1 matrix of the graph without its loops and repeated edges, in SciPy's CSR form."""
    from scipy.sparse import csr_matrix

    proper = ends[ends[:, 0] != ends[:, 1]]
    matrix = csr_matrix((np.ones(proper.size), (proper.ravel(), proper[:, ::-1].ravel())), shape=(count, count))
    matrix.data[:] = 1
    return matrix


def edges_of(matrix: Any) -> Numbers:
    """The ends of each edge of an adjacency matrix, once."""
    arcs = np.transpose(matrix.nonzero()).astype(np.intp)
    return arcs.compress(arcs[:, 0] < arcs[:, 1], axis=0)


def components(matrix: Any) -> Numbers:
    """The number of each vertex's component."""
    from scipy.sparse.csgraph import connected_components

    return np.asarray(connected_components(matrix, directed=False)[1], np.intp)


def components_by_size(component: Numbers) -> Iterator[Numbers]:
    """For each size of component, an array with the vertices of one such component in each row."""
    sizes = np.bincount(component)[component]
    order = np.lexsort((component, sizes))
    for members in np.split(order, np.flatnonzero(np.diff(sizes[order])) + 1):
        if len(members):
            yield members.reshape(-1, sizes[members[0]])


def hops_from(matrix: Any, sources: Numbers) -> NDArray[np.float64]:
    """Each vertex's distance in edges from the nearest source."""
    from scipy.sparse.csgraph import dijkstra

    return np.asarray(dijkstra(matrix, indices=sources, min_only=True))


def pack(plane: Plane, component: Numbers) -> Plane:
    """Move the components, tallest first, onto shelves that fill a landscape rectangle around the origin."""
    if not len(plane):
        return plane
    points = as_points(plane)
    low, high = np.full((component.max() + 1, 2), np.inf), np.full((component.max() + 1, 2), -np.inf)
    np.minimum.at(low, component, points)
    np.maximum.at(high, component, points)
    present = np.flatnonzero(np.isfinite(low[:, 0]))
    sizes = high[present] - low[present] + EDGE_LENGTH
    shelf_width = max(sizes[:, 0].max(), np.sqrt(2 * sizes.prod(axis=1).sum()))
    corners = np.zeros(len(low), complex)
    left = top = bottom = 0.0
    order = np.argsort(-sizes[:, 1].round(), kind="stable")
    for part, (width, height) in zip(present[order].tolist(), sizes[order].tolist(), strict=True):
        if left + width / 2 > shelf_width:
            left, top = 0.0, bottom
        corners[part] = complex(left, top)
        left, bottom = left + width, max(bottom, top + height)
    packed = plane - as_plane(low[component]) + corners[component]
    return np.asarray(packed - complex(packed.real.max(), packed.imag.max()) / 2)
