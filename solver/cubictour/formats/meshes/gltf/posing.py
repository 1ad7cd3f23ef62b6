"""The pose that a viewer shows before any animation: the nodes' matrices, the default morph weights, and skins."""

from typing import Any

import numpy as np

from ....arrays import Floats
from ... import limits
from ..raw import MAX_INSTANCES, Table
from .data import Document, Json


def local_matrix(node: Json) -> Floats:
    if "matrix" in node:
        return np.array(node["matrix"], np.float64).reshape(4, 4).T
    if not node.keys() & {"translation", "rotation", "scale"}:
        return np.eye(4)
    parts = {key: np.array([node[key]], np.float64) for key in ("translation", "rotation", "scale") if key in node}
    matrix: Floats = _compose(1, **parts)[0]
    return matrix


def instance_matrices(document: Document, node: Json) -> Floats:
    given = node.get("extensions", {}).get("EXT_mesh_gpu_instancing", {}).get("attributes", {})
    widths = {"TRANSLATION": 3, "ROTATION": 4, "SCALE": 3}
    parts = {key.lower(): document.accessor(given[key], width) for key, width in widths.items() if key in given}
    count = max(map(len, parts.values()), default=1)
    limits.check_limit(count, MAX_INSTANCES, "placed copies")
    return _compose(count, **parts)


def joint_matrices(document: Document, skin: Json, worlds: dict[int, Floats]) -> Floats:
    """What each joint does to a vertex. `worlds` has the matrix of each node."""
    joints = np.array([worlds[joint] for joint in skin["joints"]]).reshape(-1, 4, 4)
    if "inverseBindMatrices" not in skin:
        return joints
    bindings = document.accessor(skin["inverseBindMatrices"], 16)[: len(joints)]
    matrices: Floats = joints @ bindings.reshape(-1, 4, 4).transpose(0, 2, 1)
    return matrices


def morphed(document: Document, primitive: Json, semantic: str, table: Table, used: Any, weights: Any) -> Table:
    """`table` holds the `used` rows of an attribute."""
    for target, weight in zip(primitive.get("targets", ()), weights, strict=False):
        if weight and semantic in target:
            table = table + float(weight) * document.accessor(target[semantic], table.shape[1])[used]
    return table


def skin_matrices(document: Document, primitive: Json, used: Any, joints: Floats) -> Floats:
    """The top three rows of a matrix for each of the `used` vertices."""
    given, blend, total, layer = primitive["attributes"], np.zeros(()), np.zeros(()), 0
    while not layer or f"JOINTS_{layer}" in given:
        numbers, weights = (document.accessor(given[f"{key}_{layer}"], 4)[used] for key in ("JOINTS", "WEIGHTS"))
        for number, weight in zip(np.where(weights > 0, numbers, 0).astype(np.intp).T, weights.T, strict=True):
            blend, total = blend + weight[:, None, None] * joints[number, :3], total + weight[:, None, None]
        layer += 1
    return np.where(total > 0, blend / total, np.eye(4)[:3])


def _compose(
    count: int, translation: Table | None = None, rotation: Table | None = None, scale: Table | None = None
) -> Floats:
    """Matrices that scale, then turn by a quaternion, then move."""
    matrices = np.tile(np.eye(4), (count, 1, 1))
    if rotation is not None:
        unit = np.nan_to_num(rotation / np.linalg.norm(rotation.astype(np.float64), axis=1, keepdims=True))
        x, y, z, w = unit.T
        cross = np.stack([0 * w, -z, y, z, 0 * w, -x, -y, x, 0 * w], axis=1).reshape(-1, 3, 3)
        matrices[:, :3, :3] += 2 * w[:, None, None] * cross + 2 * cross @ cross
    if scale is not None:
        matrices[:, :3, :3] *= scale[:, None, :]
    if translation is not None:
        matrices[:, :3, 3] = translation
    return matrices
