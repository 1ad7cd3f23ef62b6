"""Joins the loops and lone triangles of each part to its one strip, by splitting edges at their midpoints.

Each join adds two triangles and one point. The surface, the windings and the interpolated attributes do not change.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ids
from ..mesh.model import TRIANGLE_ARRAYS, VERTEX_ATTRIBUTES, Mesh, derived
from .links import choose_splits, split, strip_numbers, trace


def join_by_splitting(mesh: Mesh, opposite: Ids, links: Ids) -> tuple[Mesh, Ids, Ids]:
    """The split mesh, its links, and the parent of each triangle. Only edges in `opposite` are split."""
    parents = np.arange(mesh.triangle_count, dtype=np.int32)
    sides = _edges_to_split(mesh, opposite, links)
    if not len(sides):
        return mesh, links, parents
    tails, heads = mesh.triangles.ravel()[sides], mesh.triangles[sides // 3, (sides + 1) % 3]
    vertices, midpoints = _with_midpoints(mesh, tails, heads)
    flipped = mesh.welded[tails[:, 0]] == mesh.welded[tails[:, 1]]
    corners, links = (np.pad(old.ravel(), (0, 3 * sides.size), constant_values=-1) for old in (mesh.triangles, links))
    parents = np.pad(parents, (0, sides.size))
    split(corners, links, parents, sides, midpoints, flipped.view(np.uint8))
    faces = {key: values[parents] for key in TRIANGLE_ARRAYS if (values := getattr(mesh, key)) is not None}
    return derived(mesh, triangles=corners.reshape(-1, 3), **faces, **vertices), links, parents


def _edges_to_split(mesh: Mesh, opposite: Ids, links: Ids) -> Ids:
    """The two sides of each. Edges between large triangles come first, so that no sliver is halved without need."""
    order, starts, closed = trace(links)
    if len(closed) == 1:
        return np.empty((0, 2), np.int32)
    strip_of, is_path = strip_numbers(order, starts), ~closed & (np.diff(starts) > 1)
    firsts = np.flatnonzero((opposite >= 0) & (np.repeat(strip_of, 3) < strip_of[opposite // 3]))
    sides = np.column_stack([firsts, opposite[firsts]]).astype(np.int32)
    smaller = np.minimum(_areas(mesh, sides[:, 0] // 3), _areas(mesh, sides[:, 1] // 3))
    sides = sides[np.argsort(-smaller, kind="stable")]
    chosen: Ids = sides[choose_splits(strip_of[sides // 3], is_path.view(np.uint8))]
    return chosen


def _areas(mesh: Mesh, triangles: Ids) -> Floats:
    first, second, third = mesh.positions[mesh.triangles[triangles].T]
    areas: Floats = np.linalg.norm(np.cross(second - first, third - first), axis=1) / 2
    return areas


def _with_midpoints(mesh: Mesh, tails: Ids, heads: Ids) -> tuple[dict[str, NDArray[Any]], Ids]:
    """The vertex arrays with the midpoints added, and the midpoint of each side. An edge on a seam gets two."""
    present = [key for key in ("positions", *VERTEX_ATTRIBUTES) if getattr(mesh, key) is not None]
    middles = {key: getattr(mesh, key)[tails] / 2 + getattr(mesh, key)[heads] / 2 for key in present}
    if "normals" in middles:
        lengths = np.linalg.norm(middles["normals"], axis=2, keepdims=True)
        middles["normals"] /= np.where(lengths > 0, lengths, 1)
    is_new = np.ones(tails.shape, bool)
    is_new[:, 1] = np.any([(values[:, 0] != values[:, 1]).any(axis=1) for values in middles.values()], axis=0)
    vertices = {key: np.concatenate([getattr(mesh, key), values[is_new]]) for key, values in middles.items()}
    points = mesh.welded.max() + 1 + np.nonzero(is_new)[0]
    vertices["welded"] = np.concatenate([mesh.welded, points.astype(np.int32)])
    vertices["source_vertices"] = np.pad(mesh.source_vertices, (0, len(points)), constant_values=-1)
    return vertices, mesh.vertex_count - 1 + np.cumsum(is_new, dtype=np.int32).reshape(-1, 2)
