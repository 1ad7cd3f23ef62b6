"""The immutable triangle mesh that every mesh reader makes and the strip algorithms take."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Floats, Ids, frozen
from ..errors import InputError
from ..wording import counted
from .adjacency import Pairing, pair_sides
from .distinct import number_rows
from .material import Material
from .sides import vertex_layers
from .weld import weld

Singles = NDArray[np.float32]

VERTEX_ATTRIBUTES = ("uvs", "normals", "colours", "_baked_uvs", "_layers")
TRIANGLE_ARRAYS = ("face_materials", "face_parts", "source_triangles")
LARGEST_COORDINATE = 1e38


@dataclass(frozen=True)
class Origin:
    """The input as it was: its triangles on its own vertices, and the indices that it stores for them.

    `losses` names what its scene has that a mesh does not.
    """

    triangles: Ids
    index_count: int
    losses: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Mesh:
    """A welded triangle mesh. Triangles keep their order and winding; those with a repeated point are dropped.

    >>> square = Mesh([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)], [(0, 1, 2), (0, 2, 3)])
    >>> square.triangle_count, square.opposite.tolist()
    (2, [[-1, -1, 3], [2, -1, -1]])

    A vertex is what a GPU calls one: a position with its attributes. Vertices at one place are one *point*. They have
    the very same position and differ in some attribute; copies and unused vertices are removed. The two
    sides of a two-sided face keep their own vertices.

    Attributes, all read-only:
        positions: x, y and z of each vertex.
        triangles: three vertex numbers each.
        welded: the point of each vertex, numbered from 0.
        uvs, normals, colours: for each vertex, or None. v points up; colours are sRGB and alpha, from 0 to 1.
        materials: each has a `name`, a `colour`, and an `image` whose `content` is the bytes of its file, or None.
        face_materials: for each triangle its place in `materials` or -1; None if there are no materials.
        parts, face_parts: the names of the scene's parts, and each triangle's place among them or None.
        source_vertices, source_triangles: the input's number of each vertex (of copies, the first) and triangle.
        scene_extensions: those of the files that `strip_scene` can make of the input; none if it has no scene.
        notices: what loading found and did, as sentences.
    """

    positions: Floats
    triangles: Ids
    welded: Ids
    uvs: Singles | None
    normals: Singles | None
    colours: Singles | None
    face_materials: Ids | None
    materials: tuple[Material, ...]
    name: str
    notices: tuple[str, ...]
    source_vertices: Ids
    source_triangles: Ids
    _origin: Origin
    parts: tuple[str, ...] = ()
    face_parts: Ids | None = None
    scene_extensions: tuple[str, ...] = ()
    _baked_uvs: Singles | None = None
    _layers: Singles | None = None

    def __init__(
        self,
        positions: ArrayLike,
        triangles: ArrayLike,
        *,
        uvs: ArrayLike | None = None,
        normals: ArrayLike | None = None,
        colours: ArrayLike | None = None,
        face_materials: ArrayLike | None = None,
        materials: Iterable[Material | str] = (),
        name: str = "",
        notices: Iterable[str] = (),
    ) -> None:
        places = _table(positions, "positions", None, 3, np.float64)
        faces = _triangle_array(triangles, len(places))
        given = zip(VERTEX_ATTRIBUTES[:3], (uvs, normals, colours), (2, 3, 4), strict=True)
        attributes = {
            key: _attribute(values, key, len(places), width) for key, values, width in given if values is not None
        }
        palette = tuple(Material(entry) if isinstance(entry, str) else entry for entry in materials)
        painted = _material_array(face_materials, len(faces), len(palette))
        arrays, kept, done = _clean(places, faces, attributes)
        as_given = arrays["triangles"] if np.array_equal(faces, arrays["triangles"]) else faces.copy()
        vars(self).update(
            dict.fromkeys(VERTEX_ATTRIBUTES) | {key: frozen(array) for key, array in arrays.items()},
            face_materials=None if painted is None else frozen(painted[kept]),
            materials=palette,
            name=name,
            notices=(*notices, *done),
            source_triangles=frozen(np.flatnonzero(kept).astype(np.int32)),
            _origin=Origin(as_given, faces.size),
        )

    @property
    def vertex_count(self) -> int:
        return len(self.positions)

    @property
    def triangle_count(self) -> int:
        return len(self.triangles)

    @property
    def centroids(self) -> Floats:
        """The centre of each triangle."""
        first, second, third = self.triangles.T
        centroids: Floats = (self.positions[first] + self.positions[second] + self.positions[third]) / 3
        return centroids

    @property
    def opposite(self) -> Ids:
        """For each side the side across it, or -1. Side `3 * t + k` leaves corner `k` of triangle `t`."""
        return self._pairing.opposite

    @property
    def texture_uvs(self) -> Singles | None:
        """Where each vertex lies on its material's image: `uvs` with the material's texture transform applied."""
        return self.uvs if self._baked_uvs is None else self._baked_uvs

    @cached_property
    def seams(self) -> NDArray[np.bool_]:
        """For each side, whether the triangle across it has other vertices there, or another material."""
        across = self.opposite
        tails, heads = self.triangles, np.roll(self.triangles, -1, axis=1)
        low, high = np.minimum(tails, heads), np.maximum(tails, heads)
        differs: NDArray[np.bool_] = (low != low.ravel()[across]) | (high != high.ravel()[across])
        if self.face_materials is not None:
            differs |= self.face_materials[:, None] != self.face_materials[across // 3]
        return frozen(differs & (across >= 0))

    @cached_property
    def _pairing(self) -> Pairing:
        return pair_sides(self.welded[self.triangles], self.triangles, self.positions)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A mesh pickled by release 1.0 is its own source."""
        if "_origin" not in state:
            triangles = state["triangles"]
            vertices, faces = (np.arange(len(table), dtype=np.int32) for table in (state["positions"], triangles))
            vars(self).update(
                source_vertices=vertices, source_triangles=faces, _origin=Origin(triangles, triangles.size)
            )
        vars(self).update(state)

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        return f"<Mesh{title}: {self.vertex_count} vertices, {self.triangle_count} triangles>"


def derived(mesh: Mesh, **changes: Any) -> Mesh:
    """A copy with some fields replaced. Nothing is checked or welded: the caller keeps the invariants."""
    copy = Mesh.__new__(Mesh)
    same_surface = not changes.keys() & {"positions", "triangles", "welded"}
    vars(copy).update({field.name: getattr(mesh, field.name) for field in fields(mesh)})
    if same_surface and "_pairing" in vars(mesh):
        vars(copy)["_pairing"] = mesh._pairing
    vars(copy).update({key: frozen(new) if isinstance(new, np.ndarray) else new for key, new in changes.items()})
    return copy


def with_vertices(mesh: Mesh, rows: NDArray[Any], **changes: Any) -> Mesh:
    """A copy whose vertices are these rows of the old ones."""
    keys = ("positions", "welded", "source_vertices", *VERTEX_ATTRIBUTES)
    tables = {key: table[rows] for key in keys if (table := getattr(mesh, key)) is not None}
    return derived(mesh, **tables | changes)


def _clean(
    positions: Floats, triangles: Ids, attributes: dict[str, Singles]
) -> tuple[dict[str, NDArray[Any]], NDArray[np.bool_], list[str]]:
    """Weld, and remove what is repeated or unused. Returns the arrays, which triangles stay, and notices."""
    given = len(positions)
    used, triangles = _renumber(triangles, given)
    positions = positions if len(used) == given else positions[used]
    if not (np.abs(positions) <= LARGEST_COORDINATE).all():
        vertex = used[np.argmin((np.abs(positions) <= LARGEST_COORDINATE).all(axis=1))]
        raise InputError(f"Vertex {vertex + 1:,} of {given:,} has a coordinate that is infinite, huge or not a number.")
    points, point_firsts = weld(positions, triangles)
    first, second, third = points[triangles].T
    kept = (first != second) & (second != third) & (third != first)
    if not kept.any():
        raise InputError("Every triangle of the mesh has a repeated vertex.")
    triangles = triangles if kept.all() else triangles[kept]
    attributes = {key: values[used] for key, values in attributes.items()}
    if len(point_firsts) < len(used) and (layers := vertex_layers(points, triangles)) is not None:
        attributes["_layers"] = layers.astype(np.float32)[:, None]
    looks = np.column_stack([points, *(values.view(np.int32) for values in attributes.values())])
    vertices, vertex_firsts = number_rows(looks)
    remaining, triangles = _renumber(vertices[triangles], len(vertex_firsts))
    sources = vertex_firsts[remaining]
    arrays: dict[str, NDArray[Any]] = {key: values[sources] for key, values in attributes.items()}
    arrays["source_vertices"] = used[sources].astype(np.int32)
    arrays["positions"] = positions.take(point_firsts[points[sources]], axis=0)
    arrays["welded"] = _renumber(points[sources], len(point_firsts))[1]
    arrays["triangles"] = triangles
    notices = []
    if len(point_firsts) < len(used):
        notices.append(f"Welded {len(used):,} vertices into {len(point_firsts):,} points.")
    if dropped := len(kept) - len(triangles):
        notices.append(f"Dropped {counted(dropped, 'triangle')} with a repeated vertex.")
    if unused := given - len(used):
        notices.append(f"Left out {counted(unused, 'vertex', 'vertices')} that no face uses.")
    return arrays, kept, notices


def _renumber(numbers: Ids, count: int) -> tuple[NDArray[np.intp], Ids]:
    """Those of `range(count)` that occur, and `numbers` as places in that list."""
    occurs = np.zeros(count, bool)
    occurs[numbers] = True
    if occurs.all():
        return np.arange(count), numbers
    return np.flatnonzero(occurs), (np.cumsum(occurs, dtype=np.int32) - 1)[numbers]


def _table(values: ArrayLike, what: str, rows: int | None, width: int, dtype: type[np.generic]) -> NDArray[Any]:
    try:
        with np.errstate(all="ignore"):
            table = np.asarray(values, dtype, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"The {what} must be numbers, {width} for each vertex.") from None
    if what == "colours" and table.shape[1:] == (3,):
        table = np.column_stack([table, np.ones(len(table), dtype)])
    if table.size == 0 and not rows:
        return table.reshape(0, width)
    if table.shape[1:] != (width,) or rows not in (None, len(table)):
        raise InputError(f"The {what} must be numbers, {width} for each vertex.")
    return table


def _attribute(values: ArrayLike, what: str, rows: int, width: int) -> Singles:
    """Exporters write NaN for the normal of a flat triangle; it becomes zero, as does minus zero."""
    table = _table(values, what, rows, width, np.float32)
    return np.where(np.isfinite(table) & (table != 0), table, np.float32(0))


def _triangle_array(triangles: ArrayLike, vertex_count: int) -> Ids:
    try:
        faces = np.asarray(triangles)
    except ValueError:
        raise InputError("Each triangle must be three vertex numbers.") from None
    if faces.size == 0:
        raise InputError("The mesh has no faces.")
    if faces.dtype.kind not in "iu" or faces.shape[1:] != (3,):
        raise InputError("Each triangle must be three vertex numbers.")
    for extreme in (int(faces.min()), int(faces.max())):
        if not 0 <= extreme < vertex_count:
            raise InputError(f"Vertex index {extreme} is out of range: there are {vertex_count:,} vertices.")
    return np.asarray(faces, np.int32, order="C")


def _material_array(face_materials: ArrayLike | None, triangle_count: int, material_count: int) -> Ids | None:
    if face_materials is None:
        return None
    numbers = np.asarray(face_materials)
    fits = numbers.shape == (triangle_count,) and numbers.dtype.kind in "iu"
    if not fits or numbers.min() < -1 or numbers.max() >= material_count:
        raise InputError("Each triangle must have the number of one of the materials, or -1.")
    return numbers.astype(np.int32) if material_count else None
