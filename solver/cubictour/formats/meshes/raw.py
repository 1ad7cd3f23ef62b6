"""A mesh as a file gives it, and the steps from there to a `Mesh`: placing, joining and triangulating."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ids
from ...errors import InputError
from ...mesh.distinct import number_rows
from ...mesh.material import Material
from ...mesh.model import Mesh, Origin, derived
from ...mesh.polygons import triangulate
from ...wording import counted
from .. import limits
from .shading import corner_normals, with_baked_uvs

Table = NDArray[Any]

MAX_INSTANCES = 200_000  # placed copies of the parts of a scene
BRIGHTEST = 1.5  # A larger number in a colour suggests the scale of 255.

_ABSENT = {"uvs": 0.0, "normals": 0.0, "colours": 1.0}


@dataclass
class RawMesh:
    """`corners` lists the vertices of one face after another. Without `sizes`, every face is a triangle.

    `attributes` has a table for each of uvs, normals and colours that is known, with a row for each vertex.
    `origins` has the file's number of each vertex, once any were parted. `spared` is how many indices fewer than a
    list the file stores. `smoothing` has each face's smoothing group, or 0 if it is flat.
    """

    positions: Floats
    corners: Ids
    sizes: Ids | None = None
    attributes: dict[str, Table] = field(default_factory=dict)
    face_materials: Ids | None = None
    materials: Sequence[Material] = ()
    face_parts: Ids | None = None
    parts: Sequence[str] = ()
    smoothing: Ids | None = None
    origins: Ids | None = None
    spared: int = 0
    losses: tuple[str, ...] = ()

    @property
    def face_count(self) -> int:
        return len(self.corners) // 3 if self.sizes is None else len(self.sizes)

    def split_by_corner(self, choices: dict[str, tuple[Table, Ids]]) -> RawMesh:
        """Take attributes as a table and a row of it for each corner, or -1, and part the vertices that differ."""
        if not choices:
            return self
        vertices, firsts = number_rows(np.column_stack([self.corners, *(rows for _, rows in choices.values())]))
        order = np.argsort(self.corners[firsts], kind="stable")  # Keeps the file's numbering where nothing parts.
        places = np.empty(len(order), np.int32)
        places[order] = np.arange(len(order))
        firsts = firsts[order]
        sources = self.corners[firsts]
        attributes = {key: table[sources] for key, table in self.attributes.items()}
        for key, (table, rows) in choices.items():
            attributes[key] = np.vstack([table, np.full(table.shape[1], _ABSENT[key])])[rows[firsts]]
        origins = sources if self.origins is None else self.origins[sources]
        return replace(
            self, positions=self.positions[sources], corners=places[vertices], attributes=attributes, origins=origins
        )

    def with_corner_values(self, key: str, table: Table, rows: Ids) -> RawMesh:
        """`split_by_corner` for one table that repeats itself."""
        numbers, firsts = number_rows(table.astype(np.float32))
        return self.split_by_corner({key: (table[firsts], np.append(numbers, np.int32(-1))[rows])})

    def with_face_colours(self, colours: Table) -> RawMesh:
        faces = np.arange(self.face_count, dtype=np.int32)
        return self.with_corner_values("colours", colours, faces.repeat(3 if self.sizes is None else self.sizes))

    def placed(self, matrix: Floats) -> RawMesh:
        """Triangles moved by a matrix of four columns, or by one for each vertex.

        A mirror reverses the corners, so that the outside stays outside.
        """
        if np.array_equal(matrix, np.eye(4)):
            return self
        linear = matrix[..., :3, :3]
        cofactors = np.cross(linear[..., [1, 2, 0], :], linear[..., [2, 0, 1], :])
        mirrored = (cofactors[..., 0, :] * linear[..., 0, :]).sum() < 0
        attributes = dict(self.attributes)
        if "normals" in attributes:
            normals = np.einsum("...ij,...j", -cofactors if mirrored else cofactors, attributes["normals"])
            attributes["normals"] = normals / np.linalg.norm(normals, axis=1, keepdims=True)
        corners = self.corners.reshape(-1, 3)[:, [0, 2, 1]].ravel() if mirrored else self.corners
        positions = np.einsum("...ij,...j", linear, self.positions) + matrix[..., :3, 3]
        return replace(self, positions=positions, corners=corners, attributes=attributes)

    def shaded(self) -> RawMesh:
        """With normals for the faces that have none, if some others have, or are to be smooth."""
        normals = self.attributes.get("normals")
        if normals is None and (self.smoothing is None or not self.smoothing.any()):
            return self
        normals = np.zeros((len(self.positions), 3), np.float32) if normals is None else normals
        given = np.count_nonzero(np.nan_to_num(normals), axis=1) > 0
        if given.all():
            return self
        sizes = np.full(self.face_count, 3, np.int32) if self.sizes is None else self.sizes
        faces = np.arange(len(sizes)).repeat(sizes)
        bare = np.bincount(faces, given[self.corners], len(sizes)) == 0
        if not bare[faces].any():
            return self
        points = np.arange(len(given), dtype=np.int32) if self.origins is None else self.origins
        groups = np.zeros(len(sizes), np.int32) if self.smoothing is None else self.smoothing
        table = normals[self.corners]
        table[bare[faces]] = corner_normals(
            self.positions, self.corners[bare[faces]], sizes[bare], points, groups[bare]
        )
        return self.with_corner_values("normals", table, np.arange(len(table), dtype=np.int32))

    def triangulated(self, notices: list[str]) -> tuple[Table, Table]:
        """For each triangle, its three places in `corners`, and its face."""
        places, faces = np.arange(len(self.corners), dtype=np.int32), np.arange(self.face_count, dtype=np.int32)
        if self.sizes is None or (self.sizes == 3).all():
            limits.check_limit(len(faces), limits.MAX_TRIANGLES, "triangles")
            return places.reshape(-1, 3), faces
        whole = self.sizes >= 3
        places, sizes = places[whole.repeat(self.sizes)], self.sizes[whole]
        limits.check_limit(len(places) - 2 * len(sizes), limits.MAX_TRIANGLES, "triangles")
        if short := len(whole) - len(sizes):
            notices.append(f"Left out {counted(short, 'face')} with fewer than three corners.")
        if polygons := int(np.count_nonzero(sizes > 3)):
            notices.append(f"Cut {counted(polygons, 'polygon')} into triangles.")
        cut = triangulate(np.ascontiguousarray(self.positions, np.float64), self.corners[places], sizes)
        return places[cut], faces[whole].repeat(sizes - 2)

    def finish(self, name: str, notices: list[str]) -> Mesh:
        """Shade, triangulate and weld."""
        places, faces = self.triangulated(notices)
        if not len(faces):
            held = f", only {counted(len(self.positions), 'vertex', 'vertices')}" if len(self.positions) else ""
            raise InputError(f"The file has no faces{held}.")
        raw = self.shaded()
        triangles = raw.corners[places]
        del places
        mesh = Mesh(
            raw.positions,
            triangles,
            **raw.attributes,
            face_materials=None if raw.face_materials is None else raw.face_materials[faces],
            materials=raw.materials,
            name=name,
            notices=dict.fromkeys(notices),
        )
        mesh = derived(
            mesh,
            parts=tuple(raw.parts),
            face_parts=None if raw.face_parts is None else raw.face_parts[faces[mesh.source_triangles]],
            source_vertices=mesh.source_vertices if raw.origins is None else raw.origins[mesh.source_vertices],
            _origin=Origin(mesh._origin.triangles, triangles.size - raw.spared, raw.losses),
        )
        return with_baked_uvs(mesh)

    def name_parts(self, names: Sequence[str], counts: Sequence[int] | Table) -> None:
        """Each name takes the next so many faces. Equal names are one part, and a name with no face is none."""
        numbers: dict[str, int] = {}
        own = [
            numbers.setdefault(name, len(numbers)) if count else -1 for name, count in zip(names, counts, strict=True)
        ]
        self.parts, self.face_parts = list(numbers), np.array(own, np.int32).repeat(counts)


def join(pieces: Sequence[RawMesh]) -> RawMesh:
    """One mesh of triangle meshes whose material numbers refer to one list."""
    if len(pieces) < 2:
        return pieces[0] if pieces else RawMesh(np.empty((0, 3)), np.empty(0, np.int32))
    offsets = np.cumsum([0, *(len(piece.positions) for piece in pieces)]).tolist()
    widths = {key: table.shape[1] for piece in pieces for key, table in piece.attributes.items()}
    attributes = {key: np.full((offsets[-1], width), _ABSENT[key], np.float32) for key, width in widths.items()}
    for piece, offset in zip(pieces, offsets, strict=False):
        for key, table in piece.attributes.items():
            attributes[key][offset : offset + len(table)] = table
    materials = [np.full(p.face_count, -1, np.int32) if p.face_materials is None else p.face_materials for p in pieces]
    return RawMesh(
        np.concatenate([piece.positions for piece in pieces]),
        np.concatenate([piece.corners + offset for piece, offset in zip(pieces, offsets, strict=False)]),
        attributes=attributes,
        face_materials=np.concatenate(materials),
        spared=sum(piece.spared for piece in pieces),
    )


def checked_indices(indices: Table, count: int, what: str = "Vertex") -> Ids:
    """Indices of a binary file as places among `count` things."""
    wrong = ~((indices >= 0) & (indices < count))
    if indices.dtype.kind == "f":
        wrong |= indices != np.floor(indices)
    if wrong.any():
        raise InputError(f"{what} index {indices[wrong][0]:.12g} is out of range; there are {count:,} of them.")
    return indices.astype(np.int32)


def unit_colours(colours: Table, notices: list[str], scaled: bool = False) -> Table:
    """RGBA from 0 to 1, of RGB or RGBA. NaN marks what is missing, which becomes 1.

    Unless they are known to be `scaled`, numbers run to 255 if some are large and all are whole, or most are large.
    """
    table = np.full((len(colours), 4), np.nan, np.float32)
    table[:, : colours.shape[1]] = colours
    rgb = table[~np.isnan(table[:, :3]).any(axis=1), :3]
    large = (rgb > BRIGHTEST).any(axis=1)
    if not scaled and large.any() and (large.mean() > 0.5 or (rgb == np.floor(rgb)).all()):
        table /= 255
    elif not scaled and (table[:, 3] > BRIGHTEST).any():
        table[:, 3] /= 255
    if (table[:, :3] > 1.001).any():
        notices.append("Some colours are brighter than white; they were clamped.")
    return np.nan_to_num(table, nan=1).clip(0, 1)
