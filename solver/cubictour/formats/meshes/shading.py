"""Normals for the faces that a file shades without them, and UVs with the texture transforms applied."""

import numpy as np

from ...arrays import Floats, Ids
from ...mesh.distinct import number_rows
from ...mesh.material import UNTRANSFORMED
from ...mesh.model import Mesh, with_vertices

_DIGITS = 5  # Rounding lets the faces of one plane share their vertices.


def corner_normals(positions: Floats, corners: Ids, sizes: Ids, points: Ids, groups: Ids) -> Floats:
    """Faces of group 0 are flat. In any other, the faces at one of the `points` share a normal, weighted by angle."""
    faces = np.arange(len(sizes), dtype=np.int32).repeat(sizes)
    first, place = (np.cumsum(sizes) - sizes)[faces], np.arange(len(corners))
    here = positions[corners]
    ahead, behind = (here[first + (place - first + step) % sizes[faces]] - here for step in (1, -1))
    normals = _unit(_sums(faces, np.cross(here - here[first], ahead)))[faces]
    if (smooth := groups[faces] != 0).any():
        angles = np.arccos((_unit(ahead) * _unit(behind)).sum(axis=1).clip(-1, 1))
        shared, _ = number_rows(np.column_stack([points[corners], groups[faces]]))
        normals[smooth] = _unit(_sums(shared, normals * angles[:, None]))[shared[smooth]]
    return normals.round(_DIGITS) + 0.0


def with_baked_uvs(mesh: Mesh) -> Mesh:
    """A vertex that materials with different transforms share is parted, since it lies at two places."""
    transforms = [*(material.transform for material in mesh.materials), UNTRANSFORMED]
    if mesh.uvs is None or mesh.face_materials is None or len(set(transforms)) == 1:
        return mesh
    kinds, examples = number_rows(np.array(transforms))
    corner_kinds, corners = kinds[mesh.face_materials].repeat(3), mesh.triangles.ravel()
    keys, numbers = np.unique(corners.astype(np.int64) * len(examples) + corner_kinds, return_inverse=True)
    rows, own_kinds = np.divmod(keys, len(examples))
    matrices = np.array(transforms).reshape(-1, 2, 3)[examples[own_kinds]]
    baked = np.einsum("vij,vj->vi", matrices[:, :, :2], mesh.uvs[rows]) + matrices[:, :, 2]
    triangles = numbers.astype(np.int32).reshape(-1, 3)
    return with_vertices(mesh, rows, triangles=triangles, _baked_uvs=np.nan_to_num(baked.astype(np.float32)))


def _sums(groups: Ids, vectors: Floats) -> Floats:
    return np.column_stack([np.bincount(groups, column) for column in vectors.T])


def _unit(vectors: Floats) -> Floats:
    unit: Floats = np.nan_to_num(vectors / np.linalg.norm(vectors, axis=1, keepdims=True), posinf=0, neginf=0)
    return unit
