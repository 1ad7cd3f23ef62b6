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
from ...mesh.model import Mesh
from ...mesh.polygons import triangulate
from ...wording import counted
from .. import limits

Table = NDArray[Any]

MAX_INSTANCES = 200_000  # placed copies of the parts of a scene

_ABSENT = {"uvs": 0.0, "normals": 0.0, "colours": 1.0}


@dataclass
class RawMesh:
    """`corners` lists the vertices of one face after another. Without `sizes`, every face is a triangle.

    `attributes` has a table for each of uvs, normals and colours that is known, with a row for each vertex.
    """

    positions: Floats
    corners: Ids
    sizes: Ids | None = None
    attributes: dict[str, Table] = field(default_factory=dict)
    face_materials: Ids | None = None
    materials: Sequence[Material] = ()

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
        return replace(self, positions=self.positions[sources], corners=places[vertices], attributes=attributes)

    def with_corner_values(self, key: str, table: Table, rows: Ids) -> RawMesh:
        """`split_by_corner` for one table that repeats itself."""
        numbers, firsts = number_rows(table.astype(np.float32))
        return self.split_by_corner({key: (table[firsts], np.append(numbers, np.int32(-1))[rows])})

    def with_face_colours(self, colours: Table) -> RawMesh:
        faces = np.arange(self.face_count, dtype=np.int32)
        return self.with_corner_values("colours", colours, faces.repeat(3 if self.sizes is None else self.sizes))

    def placed(self, matrix: Floats) -> RawMesh:
        """Triangles moved by a 4 by 4 matrix. A mirror reverses the corners, so that the outside stays outside."""
        if np.array_equal(matrix, np.eye(4)):
            return self
        linear = matrix[:3, :3]
        cofactors = np.cross(linear[[1, 2, 0]], linear[[2, 0, 1]])
        mirrored = cofactors[0] @ linear[0] < 0
        attributes = dict(self.attributes)
        if "normals" in attributes:
            normals = attributes["normals"] @ (-cofactors if mirrored else cofactors).T
            attributes["normals"] = normals / np.linalg.norm(normals, axis=1, keepdims=True)
        corners = self.corners.reshape(-1, 3)[:, [0, 2, 1]].ravel() if mirrored else self.corners
        return replace(
            self, positions=self.positions @ linear.T + matrix[:3, 3], corners=corners, attributes=attributes
        )

    def finish(self, name: str, notices: list[str]) -> Mesh:
        """Triangulate and weld."""
        corners, materials = self.corners, self.face_materials
        if self.sizes is not None and (self.sizes != 3).any():
            whole = self.sizes >= 3
            corners, sizes = corners[whole.repeat(self.sizes)], self.sizes[whole]
            limits.check_limit(len(corners) - 2 * len(sizes), limits.MAX_TRIANGLES, "triangles")
            corners = corners[triangulate(np.ascontiguousarray(self.positions, np.float64), corners, sizes)]
            materials = None if materials is None else materials[whole].repeat(sizes - 2)
            if short := len(whole) - len(sizes):
                notices.append(f"Left out {counted(short, 'face')} with fewer than three corners.")
            if polygons := int(np.count_nonzero(sizes > 3)):
                notices.append(f"Cut {counted(polygons, 'polygon')} into triangles.")
        if not corners.size:
            held = f", only {counted(len(self.positions), 'vertex', 'vertices')}" if len(self.positions) else ""
            raise InputError(f"The file has no faces{held}.")
        limits.check_limit(corners.size // 3, limits.MAX_TRIANGLES, "triangles")
        return Mesh(
            self.positions,
            corners.reshape(-1, 3),
            **self.attributes,
            face_materials=materials,
            materials=self.materials,
            name=name,
            notices=dict.fromkeys(notices),
        )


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
    )


def checked_indices(indices: Table, count: int, what: str = "Vertex") -> Ids:
    """Indices of a binary file as places among `count` things."""
    wrong = ~((indices >= 0) & (indices < count))
    if indices.dtype.kind == "f":
        wrong |= indices != np.floor(indices)
    if wrong.any():
        raise InputError(f"{what} index {indices[wrong][0]:.12g} is out of range; there are {count:,} of them.")
    return indices.astype(np.int32)


def unstrip(indices: Table) -> Table:
    """The corners of the triangles of strips with -1 between them. Triangles that only join strips are left out."""
    places = np.arange(len(indices))
    odd = ((places - np.maximum.accumulate(np.where(indices == -1, places, -1))) % 2 == 0)[:-2]
    a, b, c = indices[:-2], indices[1:-1], indices[2:]
    real = (a != -1) & (b != -1) & (c != -1) & (a != b) & (b != c) & (a != c)
    corners: Table = np.column_stack([np.where(odd, b, a), np.where(odd, a, b), c])[real].ravel()
    return corners


def unit_colours(colours: Table) -> Table:
    """RGBA from 0 to 1, of RGB or RGBA that runs to 1 or to 255. NaN marks what is missing, which becomes 1."""
    table = np.full((len(colours), 4), np.nan, np.float32)
    table[:, : colours.shape[1]] = colours
    if (table[:, :3] > 1.5).any():
        table /= 255
    elif (table[:, 3] > 1.5).any():
        table[:, 3] /= 255
    return np.nan_to_num(table, nan=1).clip(0, 1)
