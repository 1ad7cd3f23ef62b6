"""PLY meshes: polygons and `tristrips`, with the attribute names of Stanford, Blender, MeshLab and VTK."""

import numpy as np

from ...arrays import Ids
from ...errors import InputError
from ...mesh.material import Material
from ...strips.layouts import unstrip
from .folder import Folder
from .ply_elements import Element, Property, read_elements
from .ply_elements import check_header as check_header
from .raw import RawMesh, Table, checked_indices, unit_colours

_NORMALS = ("nx ny nz", "normal_x normal_y normal_z")
_UVS = ("s t", "u v", "texture_u texture_v", "texture_s texture_t")
_COLOURS = ("red green blue alpha", "red green blue", "diffuse_red diffuse_green diffuse_blue", "r g b a", "r g b")


def read(data: bytes, folder: Folder, notices: list[str]) -> RawMesh:
    elements, comments = read_elements(data, notices)
    raw = _read_vertices(elements.get("vertex", Element("vertex", 0)), notices)
    if (faces := elements.get("face")) and faces.count:
        _read_faces(faces, raw)
    if (strips := elements.get("tristrips")) and strips.count:
        faces = None
        corners = _strip_corners(_vertex_lists(strips), len(raw.positions))
        raw.sizes = None if raw.sizes is None else np.append(raw.sizes, np.full(len(corners) // 3, 3, np.int32))
        raw.corners = np.append(raw.corners, corners)
        raw.spared = len(corners) - len(_vertex_lists(strips).values)
    names = [line.split(maxsplit=1)[1] for line in comments if line.lower().startswith("texturefile ")]
    raw.materials = [Material(name, image=folder.image(name, notices)) for name in names]
    if names:
        numbers = _table(faces, ("texnumber",)) if faces else None
        chosen = np.zeros(raw.face_count) if numbers is None else numbers[:, 0]
        raw.face_materials = np.where((chosen >= 0) & (chosen < len(names)), chosen, -1).astype(np.int32)
    return _with_face_attributes(faces, raw, notices) if faces and faces.count else raw


def _read_vertices(vertices: Element, notices: list[str]) -> RawMesh:
    if (positions := _table(vertices, ("x y z",))) is None:
        raise InputError("The PLY header has no vertex element with the properties x, y and z.")
    tables = {
        "uvs": _table(vertices, _UVS),
        "normals": _table(vertices, _NORMALS),
        "colours": _colours(vertices, notices),
    }
    attributes = {key: table for key, table in tables.items() if table is not None}
    return RawMesh(positions.astype(np.float64), np.empty(0, np.int32), attributes=attributes)


def _read_faces(faces: Element, raw: RawMesh) -> None:
    lists, count = _vertex_lists(faces), len(raw.positions)
    raw.sizes = lists.lengths.astype(np.int32)
    if faces.lines is None:
        raw.corners = checked_indices(lists.values, count)
    else:
        raw.corners = faces.lines.indices(lists.values, lists.lengths, count, "vertex", lists.values)


def _strip_corners(lists: Property, vertex_count: int) -> Ids:
    """An unsigned type has its largest value in place of -1."""
    indices = lists.values.astype(np.float64)
    if lists.type.startswith("u") and (largest := np.iinfo(lists.type).max) >= vertex_count:
        indices[indices == largest] = -1
    checked_indices(indices[indices != -1], vertex_count)
    return unstrip(np.insert(indices.astype(np.int32), np.cumsum(lists.lengths), -1))


def _with_face_attributes(faces: Element, raw: RawMesh, notices: list[str]) -> RawMesh:
    assert raw.sizes is not None
    uvs = faces.properties.get("texcoord")
    if uvs and uvs.length_type and (mapped := uvs.lengths == 2 * raw.sizes).any():
        table = uvs.values[mapped.repeat(uvs.lengths)].reshape(-1, 2)
        rows = np.full(len(raw.corners), -1, np.int32)
        rows[mapped.repeat(raw.sizes)] = np.arange(len(table))
        raw = raw.with_corner_values("uvs", table, rows)
    colours = None if "colours" in raw.attributes else _colours(faces, notices)
    return raw if colours is None else raw.with_face_colours(colours)


def _vertex_lists(element: Element) -> Property:
    lists = {name: column for name, column in element.properties.items() if column.length_type and name != "texcoord"}
    if not lists:
        raise InputError(f"The {element.plural} have no list of vertex indices.")
    return lists.get("vertex_indices") or lists.get("vertex_index") or next(iter(lists.values()))


def _columns(element: Element, spellings: tuple[str, ...]) -> list[Property]:
    """The properties under the first spelling that the element has in full."""
    scalars = {name: column for name, column in element.properties.items() if not column.length_type}
    names = next((names for names in map(str.split, spellings) if scalars.keys() >= set(names)), [])
    return [scalars[name] for name in names]


def _table(element: Element, spellings: tuple[str, ...]) -> Table | None:
    columns = _columns(element, spellings)
    return np.column_stack([column.values for column in columns]) if columns else None


def _colours(element: Element, notices: list[str]) -> Table | None:
    if not (columns := _columns(element, _COLOURS)):
        return None
    full = {"f4": 1, "f8": 1, "f2": 1, "u2": 65535}
    return unit_colours(np.column_stack([column.values / full.get(column.type, 255) for column in columns]), notices)
