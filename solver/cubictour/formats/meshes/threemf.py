"""3MF: the items of the build, with components in other parts, base materials, colours and textures.

Coordinates stay in the file's own unit.
"""

import re
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...mesh.material import Material
from .. import limits
from .folder import Folder, checked_image
from .raw import MAX_INSTANCES, RawMesh, Table, checked_indices, join
from .threemf_parts import Archive, Group, Model, Reference, Shape, part_name

Key = tuple[str, str]


def read(data: bytes, folder: Folder, notices: list[str]) -> RawMesh:
    scene = _Scene(Archive(data), notices)
    root = scene.model(scene.archive.root_name())
    items = root.items
    if not items:
        notices.append("The build is empty, so every mesh in the file was read.")
        items = [Reference(root.name, key, np.eye(4)) for key, shape in root.shapes.items() if shape.corners]
    copies, vertices, triangles = scene.measure(items, 0)
    limits.check_limit(copies, MAX_INSTANCES, "placed copies")
    limits.check_limit(vertices, limits.MAX_VERTICES, "vertices")
    limits.check_limit(triangles, limits.MAX_TRIANGLES, "triangles")
    pieces = [scene.assemble(item) for item in items]
    raw = replace(join(pieces))
    raw.name_parts([scene.shape(item).name for item in items], [piece.face_count for piece in pieces])
    raw.materials = scene.materials
    return raw


class _Scene:
    def __init__(self, archive: Archive, notices: list[str]) -> None:
        self.archive = archive
        self.materials: list[Material] = []
        self._notices = notices
        self._models: dict[str, Model] = {}
        self._sizes: dict[Key, list[int]] = {}
        self._meshes: dict[Key, RawMesh] = {}
        self._tables: dict[tuple[str, int], Table] = {}

    def model(self, name: str) -> Model:
        if name not in self._models:
            self._models[name] = Model(name, self.archive.read(name), self._notices)
        return self._models[name]

    def measure(self, references: list[Reference], depth: int) -> list[int]:
        """Copies, vertices and triangles. Components let a small file ask for a huge mesh, so count before building."""
        limits.check_limit(depth, limits.MAX_NESTING, "levels of components (or an object contains itself)")
        total = [0, 0, 0]
        for reference in references:
            if (key := (reference.part, reference.object_id)) not in self._sizes:
                shape = self.shape(reference)
                copies, vertices, triangles = self.measure(shape.components, depth + 1)
                self._sizes[key] = [
                    copies + 1,
                    vertices + len(shape.coordinates) // 3,
                    triangles + len(shape.corners) // 3,
                ]
            total = [a + b for a, b in zip(total, self._sizes[key], strict=True)]
        return total

    def assemble(self, reference: Reference) -> RawMesh:
        if (key := (reference.part, reference.object_id)) not in self._meshes:
            shape = self.shape(reference)
            own = [self._own_mesh(shape, self.model(reference.part))] if shape.corners else []
            self._meshes[key] = join([*own, *map(self.assemble, shape.components)])
        return self._meshes[key].placed(reference.matrix)

    def shape(self, reference: Reference) -> Shape:
        if (shape := self.model(reference.part).shapes.get(reference.object_id)) is None:
            raise InputError(f"Object {reference.object_id[:40]!r} is used, but {reference.part} does not define it.")
        return shape

    def _own_mesh(self, shape: Shape, model: Model) -> RawMesh:
        positions = np.array(shape.coordinates).reshape(-1, 3)
        raw = RawMesh(positions, checked_indices(np.asarray(shape.corners), len(positions)))
        if not shape.paints and shape.default_paint is None:
            return raw
        group, row = shape.default_paint or (-1, 0)
        paints = np.tile(np.array([group, row, row, row]), (raw.face_count, 1))
        listed = np.asarray(shape.paints).reshape(-1, 5)
        paints[listed[:, 0]] = listed[:, 1:]
        return self._painted(raw, paints, model)

    def _painted(self, raw: RawMesh, paints: Table, model: Model) -> RawMesh:
        """`paints` has for each triangle its property group and the row of that group for each corner."""
        raw.face_materials = np.full(raw.face_count, -1, np.int32)
        corner_values: dict[str, Table] = {}
        order = np.argsort(paints[:, 0], kind="stable")
        for faces in np.split(order, np.flatnonzero(np.diff(paints[order, 0])) + 1):
            group = model.groups.get(number := int(paints[faces[0], 0]))
            if group is None or not group.entries:
                continue
            if (model.name, number) not in self._tables:
                self._tables[model.name, number] = self._group_table(group, model)
            values = self._tables[model.name, number][
                checked_indices(paints[faces, 1:], len(group.entries), "Property")
            ]
            if group.kind == "colorgroup":
                corner_values.setdefault("colours", np.ones((raw.face_count, 3, 4), np.float32))[faces] = values
                continue
            raw.face_materials[faces] = values[:, 0, 0]
            if group.kind == "texture2dgroup":
                corner_values.setdefault("uvs", np.zeros((raw.face_count, 3, 2), np.float32))[faces] = values[..., 1:]
        for key, table in corner_values.items():
            rows = np.arange(len(raw.corners), dtype=np.int32)
            raw = raw.with_corner_values(key, table.reshape(len(rows), -1), rows)
        return raw

    def _group_table(self, group: Group, model: Model) -> Table:
        """A row for each entry: RGBA, or the number of a new material and for a texture its UV."""
        first = len(self.materials)
        if group.kind == "colorgroup":
            return np.array([_colour(entry.get("color", "")) for entry in group.entries])
        if group.kind != "texture2dgroup":
            self.materials += [Material(e.get("name", ""), _colour(e.get("displaycolor", ""))) for e in group.entries]
            return np.arange(first, len(self.materials))[:, None]
        try:
            texture = model.groups.get(int(group.attributes["texid"]), group)
            table = np.array([(first, float(entry["u"]), float(entry["v"])) for entry in group.entries])
        except (KeyError, ValueError):
            raise InputError("A <texture2dgroup> lacks its texture, or has coordinates that cannot be read.") from None
        path = part_name(texture.attributes.get("path", ""))
        image = checked_image(self.archive.read(path) if path in self.archive else None, path, self._notices)
        self.materials.append(Material(path.rpartition("/")[2], image=image))
        return table


def _colour(code: str) -> tuple[float, ...]:
    digits = re.fullmatch(r"#((?:[0-9A-Fa-f]{2}){3,4})", code.strip())
    return tuple(byte / 255 for byte in bytes.fromhex(((digits[1] if digits else "") + "F" * 8)[:8]))
