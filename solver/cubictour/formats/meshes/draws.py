"""Strips as an index buffer and the draw calls on it. A draw call has one material."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Ids
from ...strips.indexing import strip_indices
from .raw import Table

if TYPE_CHECKING:
    from ...strips.result import StripResult

LAYOUTS = ("restart", "stitched", "separate")


@dataclass(frozen=True)
class IndexBuffer:
    """`indices` has 16 bits where that is enough, and its largest value restarts a strip.

    `draws` has a row for each draw call: its first index, its number of indices, and its material or -1.
    """

    indices: Table
    draws: Table

    @property
    def restart(self) -> int:
        return int(np.iinfo(self.indices.dtype).max)


def index_buffer(result: StripResult, layout: str) -> IndexBuffer:
    pieces, counts, materials = [], [], []
    for material, indices in _indices_by_material(result):
        if layout == "separate":
            lengths, indices = _lengths(indices), indices[indices >= 0]
        else:
            indices = stitch(indices) if layout == "stitched" else indices
            lengths = np.array([len(indices)])
        pieces.append(indices)
        counts.append(lengths)
        materials.append(np.full(len(lengths), material))
    sizes = np.concatenate(counts)
    draws = np.column_stack([np.cumsum(sizes) - sizes, sizes, np.concatenate(materials)])
    return IndexBuffer(np.concatenate(pieces).astype("<u2" if result.mesh.vertex_count < 1 << 16 else "<u4"), draws)


def stitch(indices: Ids) -> Ids:
    """Join strips by repeating the last index of one and the first of the next, once more if the winding needs it.

    A strip that starts with a repeated index, to turn its winding, already has that one more.
    """
    restarts = np.flatnonzero(indices < 0)
    lengths = _lengths(indices)
    repeats = np.ones(len(indices), np.intp)
    repeats[restarts] = 0
    repeats[restarts - 1] += 1
    repeats[restarts + 1] += 1 + lengths[:-1] % 2
    repeats[restarts + 1] -= 2 * ((indices[restarts + 1] == indices[restarts + 2]) & (lengths[:-1] % 2 == 1))
    return indices.repeat(repeats)


def _lengths(indices: Ids) -> Table:
    return np.diff(np.flatnonzero(indices < 0), prepend=-1, append=len(indices)) - 1


def _indices_by_material(result: StripResult) -> list[tuple[int, Ids]]:
    """A strip that crosses from one material to another is cut there."""
    mesh = result.mesh
    if mesh.face_materials is None or np.ptp(mesh.face_materials) == 0:
        return [(-1 if mesh.face_materials is None else int(mesh.face_materials[0]), result.indices)]
    materials = mesh.face_materials[result.order]
    begins = np.diff(materials, prepend=-2) != 0
    begins[result.starts[:-1]] = True
    places = np.argsort(materials, kind="stable")
    groups = []
    for own in np.split(places, np.flatnonzero(np.diff(materials[places])) + 1):
        starts = np.append(np.flatnonzero(begins[own]), len(own)).astype(np.int32)
        groups.append((int(materials[own[0]]), strip_indices(mesh.triangles, mesh.welded, result.order[own], starts)))
    return groups
