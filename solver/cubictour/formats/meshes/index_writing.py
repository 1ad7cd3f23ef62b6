"""Strips as an index buffer with its vertices and draw calls, in JSON or as a C header."""

import json
import re
from typing import BinaryIO

import numpy as np

from .export import Export, fits_single_precision, write_rows
from .raw import Table

_INDICES_A_LINE = 16
_DRAW_KEYS = ("first", "count", "material", "base_vertex")


def write_json(export: Export, stream: BinaryIO) -> None:
    buffer, mesh, draws = export.buffer, export.mesh, _draws(export)
    head = {
        "name": mesh.name,
        "topology": "triangle_list" if export.layout == "list" else "triangle_strip",
        "layout": export.layout,
        "index_bits": 8 * buffer.indices.itemsize,
        "restart_index": buffer.restart if export.layout == "restart" else None,
        "materials": [material.name for material in mesh.materials],
    }
    stream.write(("{\n" + "".join(f'"{key}": {json.dumps(value)},\n' for key, value in head.items())).encode())
    draw = "{" + ", ".join(f'"{key}": %d' for key in _DRAW_KEYS[: draws.shape[1]]) + "}"
    arrays = [("draws", draw, draws), ("indices", "%d", buffer.indices)]
    for key, table in export.vertex_tables().items():
        arrays.append((key, f"[{', '.join(['%r' if key == 'positions' else '%.7g'] * table.shape[1])}]", table))
    for place, (key, pattern, table) in enumerate(arrays):
        stream.write(f'{"," if place else ""}\n"{key}": ['.lstrip("\n").encode())
        write_rows(stream, pattern, table, ", ")
        stream.write(b"]")
    stream.write(b"\n}\n")


def write_header(export: Export, stream: BinaryIO) -> None:
    """The names in it come from the file's name."""
    buffer, mesh = export.buffer, export.mesh
    name = re.sub(r"^(?![a-z])", "mesh_", re.sub(r"[^a-z0-9]+", "_", export.path.stem.lower()).strip("_"))
    macro = name.upper()
    constants = {
        "VERTEX_COUNT": len(buffer.vertices),
        "INDEX_COUNT": len(buffer.indices),
        "DRAW_COUNT": len(buffer.draws),
    }
    constants |= {"RESTART_INDEX": buffer.restart} if export.layout == "restart" else {}
    lines = [f"/* {export.summary}; layout {export.layout}. */", f"#ifndef {macro}_STRIPS_H"]
    lines += [f"#define {macro}_STRIPS_H", "", "#include <stdint.h>", ""]
    lines += [f"#define {macro}_{key} {value}u" for key, value in constants.items()]
    if mesh.materials:
        names = ", ".join(_c_string(material.name) for material in mesh.materials)
        lines += ["", f"static const char *const {name}_materials[] = {{{names}}};"]
    kind, draws = "list" if export.layout == "list" else "strip", _draws(export)
    columns = "its first index, its number of indices, its material or -1" + ", its base vertex" * (draws.shape[1] > 3)
    lines += ["", f"/* Each draw call is a triangle {kind}: {columns}. */"]
    stream.write("\n".join(lines).encode())
    _write_array(stream, f"int32_t {name}_draws", "%d", draws)
    _write_indices(stream, f"uint{8 * buffer.indices.itemsize}_t {name}_indices", buffer.indices)
    for key, table in export.vertex_tables().items():
        if key == "positions" and not fits_single_precision(mesh):
            _write_array(stream, f"double {name}_{key}", "%r", table)
        else:
            _write_array(stream, f"float {name}_{key}", "%#.9gf", table.astype(np.float32))
    stream.write(b"\n#endif\n")


def _draws(export: Export) -> Table:
    """Only a file that was asked to fit 16 bits has base vertices."""
    return export.buffer.draws[:, : 4 if export.index_bits == 16 else 3]


def _write_array(stream: BinaryIO, declaration: str, pattern: str, table: Table) -> None:
    stream.write(f"\nstatic const {declaration}[{len(table)}][{table.shape[1]}] = {{\n".encode())
    write_rows(stream, f"    {{{', '.join([pattern] * table.shape[1])}}},\n", table)
    stream.write(b"};\n")


def _write_indices(stream: BinaryIO, declaration: str, indices: Table) -> None:
    stream.write(f"\nstatic const {declaration}[{len(indices)}] = {{\n".encode())
    whole = len(indices) - len(indices) % _INDICES_A_LINE
    for rows in (indices[:whole].reshape(-1, _INDICES_A_LINE), indices[None, whole:]):
        if rows.size:
            write_rows(stream, "   " + " %d," * rows.shape[1] + "\n", rows)
    stream.write(b"};\n")


def _c_string(text: str) -> str:
    """Octal escapes for all but plain characters, so that no name can end the string or form a trigraph."""
    escaped = re.sub(rb"[^\w .,:+-]", lambda match: b"\\%03o" % match[0][0], text.encode(errors="replace"))
    return f'"{escaped.decode()}"'
