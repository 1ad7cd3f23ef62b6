"""Strips as OBJ: a group of faces in strip order for each strip, or a polyline along each."""

from itertools import pairwise
from typing import BinaryIO

import numpy as np

from ....arrays import Floats, Ids
from ....mesh.distinct import number_rows
from ....mesh.material import Material
from ....mesh.model import Mesh
from ..export import Export, unit_normals, write_rows
from ..raw import Table
from .reading import NO_MATERIAL


def write_faces(export: Export, stream: BinaryIO) -> None:
    """Positions are shared across seams, so that other programs see one surface. A list has no groups."""
    mesh, result = export.mesh, export.result
    stream.write(f"# {export.summary}\n".encode())
    names = _material_names(mesh.materials)
    if names:
        library = "\n".join(_describe(export, *pair) for pair in zip(mesh.materials, names, strict=True))
        stream.write(f"mtllib {export.add_companion('.mtl', library.encode())}\n".encode())
    references = [_write_positions(export, stream)]
    uvs = mesh.uvs if any(material.mtl for material in mesh.materials) else mesh.texture_uvs
    for keyword, table in (("vt", uvs), ("vn", unit_normals(mesh))):
        if table is not None:
            numbers, firsts = number_rows(table)
            write_rows(stream, keyword + " %.7g" * table.shape[1] + "\n", table[firsts])
            references.append(numbers)
    corner = " %d" + {0: "", 1: "/%d", 2: "//%d", 3: "/%d/%d"}[(mesh.uvs is not None) + 2 * (mesh.normals is not None)]
    triangles = export.buffer.indices.reshape(-1, 3) if export.layout == "list" else mesh.triangles[result.order]
    faces = (np.column_stack(references) + 1)[triangles]
    headings = {start: f"g strip{number}\n" for number, start in enumerate(result.starts[:-1].tolist(), 1)}
    headings = {0: ""} if export.layout == "list" else headings
    if mesh.face_materials is not None:
        materials = mesh.face_materials[result.order]
        names.append(NO_MATERIAL)
        for place in np.flatnonzero(np.diff(materials, prepend=-1)).tolist():
            headings[place] = f"{headings.get(place, '')}usemtl {names[materials[place]]}\n"
    for start, end in pairwise([*sorted(headings), len(faces)]):
        stream.write(headings[start].encode())
        write_rows(stream, f"f{corner * 3}\n", faces[start:end])


def write_centre_line(export: Export, stream: BinaryIO) -> None:
    """Through each centroid and the middle of each edge that is crossed, so the line stays on the surface."""
    mesh, result = export.mesh, export.result
    following = np.roll(result.order, -1)
    lasts = result.starts[1:] - 1
    following[lasts] = result.order[result.starts[:-1]]
    points = np.stack([mesh.centroids[result.order], _crossings(mesh, result.order, following)], axis=1)
    loops = result.closed & (np.diff(result.starts) > 1)
    drawn = np.ones((len(points), 2), bool)
    drawn[lasts, 1] = loops
    stream.write(f"# {export.summary}; centre line\n".encode())
    write_rows(stream, "v %r %r %r\n", points[drawn])
    first = 1
    for number, (length, loop) in enumerate(zip(np.diff(result.starts).tolist(), loops.tolist(), strict=True), 1):
        end = first + 2 * length - 1 + loop
        stream.write(f"g strip{number}\n{'l' if length > 1 else 'p'}".encode())
        write_rows(stream, " %d", np.arange(first, end))
        stream.write(f" {first}\n".encode() if loop else b"\n")
        first = end


def _crossings(mesh: Mesh, triangles: Ids, following: Ids) -> Floats:
    """The midpoint of two corners that each triangle shares with the one that follows."""
    own, others = mesh.triangles[triangles], mesh.welded[mesh.triangles[following]]
    far = (mesh.welded[own][:, :, None] == others[:, None, :]).any(axis=2).argmin(axis=1)
    rows = np.arange(len(own))
    midpoints: Floats = (mesh.positions[own[rows, (far + 1) % 3]] + mesh.positions[own[rows, (far + 2) % 3]]) / 2
    return midpoints


def _write_positions(export: Export, stream: BinaryIO) -> Ids:
    """Returns the line of each vertex."""
    mesh = export.mesh
    colours: Table = np.empty((mesh.vertex_count, 0), np.float32) if mesh.colours is None else mesh.colours
    if (colours[:, 3:] < 1).any():
        export.warnings.append("OBJ has no transparency for vertex colours; it was left out.")
    looks = [colours[:, :3]] if mesh._layers is None else [colours[:, :3], mesh._layers]
    numbers, firsts = number_rows(np.column_stack([mesh.welded, *(table.view(np.int32) for table in looks)]))
    pattern = "v %r %r %r\n" if mesh.colours is None else "v %r %r %r %.6g %.6g %.6g\n"
    write_rows(stream, pattern, np.column_stack([mesh.positions[firsts], colours[firsts, :3]]))
    return numbers


def _material_names(materials: tuple[Material, ...]) -> list[str]:
    """Distinct, and each fit to end one line."""
    names = {NO_MATERIAL: None}
    for number, material in enumerate(materials, 1):
        name = _one_line(material.name) or "material"
        while name in names:
            name = f"{name}_{number}"
        names[name] = None
    return list(names)[1:]


def _describe(export: Export, material: Material, name: str) -> str:
    statements = material.mtl
    if not statements:
        red, green, blue, alpha = material.colour
        statements = ((f"Kd {red:.6g} {green:.6g} {blue:.6g}", None), (f"d {alpha:.6g}", None))
        statements += (("map_Kd", material.image),) if material.image else ()
    if material.gltf:
        export.warnings.append("OBJ keeps the colour and the colour texture of glTF materials; GLB keeps the rest too.")
    lines = (
        f"{_one_line(words)} {export.add_image(image)}" if image else _one_line(words) for words, image in statements
    )
    return "".join(f"{line}\n" for line in (f"newmtl {name}", *lines))


def _one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text).strip().rstrip("\\ ")
