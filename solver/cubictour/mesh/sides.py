"""Keeps the two sides of a two-sided face on their own vertices.

Importers such as Blender's drop a face that has the same vertices as another. So where the input kept such twins
apart, each vertex gets a *layer*, and only vertices of one layer are ever merged.
"""

import numpy as np

from ..arrays import Ids
from .distinct import number_rows


def vertex_layers(points: Ids, triangles: Ids) -> Ids | None:
    """None if no layers are needed. The first of some twins lies in layer 0, the second in layer 1, and so on."""
    faces, firsts = _number_faces(points[triangles])
    if len(firsts) == len(triangles):
        return None
    twins = np.flatnonzero(np.bincount(faces)[faces] > 1)
    twins = twins[_number_faces(triangles[twins])[1]]
    twins = twins[np.argsort(faces[twins], kind="stable")]
    ranks = np.arange(len(twins)) - np.searchsorted(faces[twins], faces[twins])
    if not ranks.any():
        return None
    corners, layers = triangles[twins], np.zeros(len(points), np.int32)
    np.maximum.at(layers, corners, ranks[:, None].astype(np.int32))
    merged, _ = _number_faces(number_rows(np.column_stack([points, layers]))[0][corners])
    clashing = np.unique(corners[np.bincount(merged)[merged] > 1])  # Fronts and backs came in no steady order.
    layers[clashing] = layers.max() + 1 + np.arange(len(clashing))
    return layers


def _number_faces(corners: Ids) -> tuple[Ids, Ids]:
    """`number_rows`, with the corners in any order."""
    first, second, third = corners.T
    low, high = np.minimum(np.minimum(first, second), third), np.maximum(np.maximum(first, second), third)
    return number_rows(np.column_stack([low, high, first ^ second ^ third]))
