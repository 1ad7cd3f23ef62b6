"""Wavefront OBJ: vertices with optional colours, UVs, normals, polygons, materials, parts and smoothing groups."""

import numpy as np

from ....arrays import Ids
from ....mesh.material import Material
from ....wording import counted
from ... import limits
from ...text import to_utf8
from ..folder import Folder
from ..lines import Lines, counted_lines, line_error, rest_of_line
from ..raw import RawMesh, Table, unit_colours
from ..scanner import find_lines
from .mtl import read_libraries

NO_MATERIAL = "(null)"  # as Blender writes it


def read(data: bytes, folder: Folder, notices: list[str]) -> RawMesh:
    text = to_utf8(data, notices)
    faces, vertices, corners, choices = read_corners(text, notices)
    raw = RawMesh(vertices.positions(), corners, faces.sizes.astype(np.int32))
    if (vertices.sizes >= 6).any():
        colours = vertices.columns(3, 4, np.nan)
        colours[vertices.sizes < 6] = np.nan
        raw.attributes["colours"] = unit_colours(colours, notices)
    raw.face_materials, raw.materials = _materials(faces, folder, notices)
    if others := sum(len(find_lines(text, keyword)) for keyword in (b"l", b"p", b"curv", b"surf")):
        notices.append(f"Left out {counted(others, 'line, point or curved patch', 'lines, points or curved patches')}.")
    raw.smoothing = _smoothing(faces)
    _name_parts(raw, faces)
    del faces, vertices
    return raw.split_by_corner(choices)


def read_corners(text: bytes, notices: list[str]) -> tuple[Lines, Lines, Ids, dict[str, tuple[Table, Ids]]]:
    """The faces, the vertices, the vertex of each corner, and for UVs and normals a table and each corner's row."""
    vertices = _statements(text, b"v", limits.MAX_VERTICES, "vertices")
    faces = _statements(text, b"f", limits.MAX_TRIANGLES, "faces", parts=3)
    _check_last_face(faces)
    return faces, vertices, _resolve(faces, 0, vertices, "vertex"), _corner_attributes(faces, notices)


def _statements(text: bytes, keyword: bytes, limit: int, what: str, parts: int = 1) -> Lines:
    return Lines.read(text, counted_lines(text, keyword, limit, what), parts)


def _smoothing(faces: Lines) -> Ids:
    switches, groups = find_lines(faces.text, b"s"), {"off": 0, "0": 0, "": 0}
    names = (rest_of_line(faces.text, offset).partition("#")[0].strip().lower() for offset in switches.tolist())
    chosen = [0, *(groups.setdefault(name, len(groups)) for name in names)]
    return np.array(chosen, np.int32)[np.searchsorted(switches, faces.offsets)]


def _name_parts(raw: RawMesh, faces: Lines) -> None:
    """A part is a group of an object."""
    switches = sorted((at, key) for key in (b"o", b"g") for at in find_lines(faces.text, key).tolist())
    if not switches:
        return
    names, owner = ["default"], ""
    for offset, keyword in switches:
        name = rest_of_line(faces.text, offset)
        owner = name if keyword == b"o" else owner
        names.append(" / ".join(dict.fromkeys(filter(None, (owner, name)))) or "default")
    firsts = np.searchsorted(faces.offsets, [offset for offset, _ in switches])
    raw.name_parts(names, np.diff(firsts, prepend=0, append=len(faces)))
    if raw.parts != ["default"]:
        raw.losses = (counted(len(raw.parts), "object or group", "objects and groups"), "the vertex numbers")


def _check_last_face(faces: Lines) -> None:
    """OBJ has no counts, so a cut shows only where it falls within a line."""
    if len(faces) and faces.text.find(b"\n", faces.offsets[-1]) < 0:
        given = faces.values[faces.starts[-2] :] != 0
        if len(given) < 3 or (given[0] > given[-1]).any():
            raise line_error(faces.text, int(faces.offsets[-1]), "the face is not complete")


def _resolve(faces: Lines, part: int, targets: Lines, what: str) -> Ids:
    """Indices count from 1, or back from the face if negative. A corner without a UV or a normal gets -1."""
    written = faces.values[:, part]
    places = written - 1
    if (backward := written < 0).any():
        seen = np.searchsorted(targets.offsets, faces.offsets).repeat(faces.sizes)
        places[backward] = (seen + written)[backward]
    absent = (written == 0) & (part > 0)
    places[absent] = 0
    indices = faces.indices(places, faces.sizes, len(targets), what, written)
    indices[absent] = -1
    return indices


def _corner_attributes(faces: Lines, notices: list[str]) -> dict[str, tuple[Table, Ids]]:
    choices = {}
    for part, keyword, key, width, what in ((1, b"vt", "uvs", 2, "UV"), (2, b"vn", "normals", 3, "normal")):
        if not faces.values[:, part].any():
            continue
        if len(table := _statements(faces.text, keyword, 3 * limits.MAX_TRIANGLES, f"{what}s")):
            choices[key] = table.columns(0, width), _resolve(faces, part, table, what)
        else:
            notices.append(f"The faces refer to {what}s, but the file has none.")
    return choices


def _materials(faces: Lines, folder: Folder, notices: list[str]) -> tuple[Ids | None, list[Material]]:
    switches = find_lines(faces.text, b"usemtl")
    if not len(switches):
        return None, []
    numbers: dict[str, int] = {}
    names = (rest_of_line(faces.text, offset) for offset in switches.tolist())
    chosen = [-1, *(-1 if name in ("", NO_MATERIAL) else numbers.setdefault(name, len(numbers)) for name in names)]
    libraries = (rest_of_line(faces.text, offset) for offset in find_lines(faces.text, b"mtllib").tolist())
    known = read_libraries(dict.fromkeys(libraries), numbers, folder, notices)
    face_materials = np.array(chosen, np.int32)[np.searchsorted(switches, faces.offsets)]
    return face_materials, [known.get(name) or Material(name) for name in numbers]
