"""Strips as GLB or glTF: a primitive for each draw call. glTF allows no restart, so its strips are stitched."""

from itertools import pairwise
from typing import BinaryIO

import numpy as np

from ....mesh.material import Image, to_linear
from ..export import Export, fits_single_precision
from ..raw import Table
from .data import COMPONENT_CODES, INDEX_TARGET, VERTEX_TARGET, WIDTHS, Json, container
from .losses import extensions_in
from .materials import MEDIA_TYPES, write_material
from .reading import SEMANTICS, TRIANGLE_STRIP, TRIANGLES

_TYPE_NAMES = {width: name for name, width in WIDTHS.items()}


class _Builder:
    def __init__(self) -> None:
        self.json: Json = {"asset": {"version": "2.0", "generator": "Cubic Tour"}, "scene": 0}
        self.binary = bytearray()
        self._images: dict[Image, int] = {}

    def add(self, kind: str, entry: Json) -> int:
        self.json.setdefault(kind, []).append(entry)
        return len(self.json[kind]) - 1

    def add_view(self, content: bytes, **details: int) -> int:
        view = {"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(content), **details}
        self.binary += content + bytes(-len(content) % 4)
        return self.add("bufferViews", view)

    def add_accessor(self, table: Table, target: int, **details: object) -> int:
        view = self.add_view(table.tobytes(), target=target)
        shape = {"componentType": COMPONENT_CODES[table.dtype.str], "type": _TYPE_NAMES[table.shape[1]]}
        return self.add("accessors", {"bufferView": view, "count": len(table), **shape, **details})

    def add_texture(self, image: Image, sampler: Json) -> int:
        if image not in self._images:
            entry = {"bufferView": self.add_view(image.content), "mimeType": MEDIA_TYPES[image.suffix]}
            self._images[image] = self.add("images", entry)
        texture = {"source": self._images[image]} | ({"sampler": self.add("samplers", sampler)} if sampler else {})
        return self.add("textures", texture)


def write(export: Export, stream: BinaryIO) -> None:
    """A model too far from the origin for single precision is centred, and its node moves it back."""
    mesh, buffer, builder = export.mesh, export.buffer, _Builder()
    centre = np.zeros(3) if fits_single_precision(mesh) else mesh.positions.mean(axis=0)
    tables = export.vertex_tables(baked=not any(material.gltf for material in mesh.materials))
    tables["positions"] -= centre
    bases = np.unique(buffer.draws[:, 3]).tolist()
    attributes = {
        base: _add_vertices(builder, {key: table[base:end] for key, table in tables.items()})
        for base, end in pairwise([*bases, None])
    }
    used = np.unique(buffer.draws[:, 2]).tolist()
    materials = {number: {"material": _add_material(export, builder, number)} for number in used if number >= 0}
    mode, primitives = TRIANGLES if export.layout == "list" else TRIANGLE_STRIP, []
    for first, count, material, base in buffer.draws.tolist():
        indices = builder.add_accessor(buffer.indices[first : first + count, None], INDEX_TARGET)
        primitives.append(
            {"attributes": attributes[base], "indices": indices, "mode": mode} | materials.get(material, {})
        )
    if extensions := extensions_in([builder.json.get(kind) for kind in ("materials", "samplers")]):
        builder.json["extensionsUsed"] = sorted(extensions)
    node: Json = {"mesh": builder.add("meshes", {"name": mesh.name, "primitives": primitives}), "name": mesh.name}
    if centre.any():
        node["translation"] = centre.tolist()
    builder.add("scenes", {"nodes": [builder.add("nodes", node)]})
    stream.writelines(container(builder.json, builder.binary, export.suffix))


def _add_vertices(builder: _Builder, tables: dict[str, Table]) -> dict[str, int]:
    positions = tables.pop("positions").astype("<f4")
    bounds = {"min": positions.min(axis=0).tolist(), "max": positions.max(axis=0).tolist()}
    attributes = {"POSITION": builder.add_accessor(positions, VERTEX_TARGET, **bounds)}
    if "uvs" in tables:
        tables["uvs"] = np.column_stack([tables["uvs"][:, 0], 1 - tables["uvs"][:, 1]])
    if "colours" in tables:
        tables["colours"] = to_linear(tables["colours"])
    for key, table in tables.items():
        attributes[SEMANTICS[key]] = builder.add_accessor(table.astype("<f4"), VERTEX_TARGET)
    return attributes


def _add_material(export: Export, builder: _Builder, number: int) -> int:
    material = export.mesh.materials[number]
    has_uvs = export.mesh.uvs is not None
    if material.image and not (has_uvs and material.image.suffix in MEDIA_TYPES):
        export.warnings.append("GLB takes only PNG and JPEG textures, on a mesh with UVs; others were left out.")
    if material.mtl:
        export.warnings.append("GLB keeps the colour and the colour texture of MTL materials; OBJ keeps the rest too.")
    return builder.add("materials", write_material(material, builder.add_texture if has_uvs else None))
