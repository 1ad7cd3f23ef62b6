"""Strips as binary little-endian PLY: the vertices, then one `tristrips` list with -1 between strips, or faces."""

from typing import BinaryIO

import numpy as np

from .export import Export, fits_single_precision, unit_normals

_TYPE_NAMES = {"<f4": "float", "<f8": "double", "u1": "uchar"}


def write(export: Export, stream: BinaryIO) -> None:
    mesh, indices, as_list = export.mesh, export.buffer.indices, export.layout == "list"
    groups = [
        ("x y z", "<f4" if fits_single_precision(mesh) else "<f8", mesh.positions),
        ("nx ny nz", "<f4", unit_normals(mesh)),
        ("s t", "<f4", mesh.texture_uvs),
        ("red green blue alpha", "u1", None if mesh.colours is None else (mesh.colours.clip(0, 1) * 255).round()),
    ]
    columns = [
        (name, code, column)
        for names, code, table in groups
        if table is not None
        for name, column in zip(names.split(), table.T, strict=True)
    ]
    vertices = np.empty(mesh.vertex_count, [(name, code) for name, code, _ in columns])
    for name, _, column in columns:
        vertices[name] = column
    header = [
        "ply",
        "format binary_little_endian 1.0",
        f"comment {export.summary}",
        *_texture_comments(export),
        f"element vertex {mesh.vertex_count}",
        *(f"property {_TYPE_NAMES[code]} {name}" for name, code, _ in columns),
        f"element face {len(indices) // 3}" if as_list else "element tristrips 1",
        f"property list {'uchar' if as_list else 'int'} int vertex_indices",
        "end_header\n",
    ]
    stream.write("\n".join(header).encode())
    stream.write(vertices.tobytes())
    if as_list:
        stream.write(np.insert(indices.view(np.uint8).reshape(-1, 12), 0, 3, axis=1).tobytes())
    else:
        stream.write(len(indices).to_bytes(4, "little") + indices.tobytes())


def _texture_comments(export: Export) -> list[str]:
    """PLY has no materials, but MeshLab's comment can name one texture for the whole mesh."""
    mesh = export.mesh
    if mesh.face_materials is None or mesh.face_materials.max() < 0:
        return []
    if np.ptp(mesh.face_materials) == 0 and (image := mesh.materials[mesh.face_materials[0]].image):
        return [f"comment TextureFile {export.add_image(image)}"]
    export.warnings.append("PLY has no materials; they were left out. OBJ and GLB keep them.")
    return []
