"""glTF 2.0 and GLB: the triangles, strips and fans of the default scene, each posed and where its nodes put it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....arrays import Floats, Ids
from ....errors import InputError
from ....mesh.material import to_srgb
from ....strips.layouts import unstrip
from ... import limits
from ..folder import Folder
from ..raw import MAX_INSTANCES, RawMesh, Table, checked_indices, join, unit_colours
from .data import SHAPE_ERRORS, Document, Json, refuse_compression, size, worded_errors
from .losses import scene_losses
from .materials import read_materials
from .posing import instance_matrices, joint_matrices, local_matrix, morphed, skin_matrices

TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN = 4, 5, 6
SEMANTICS = {"uvs": "TEXCOORD_0", "normals": "NORMAL", "colours": "COLOR_0"}
_WIDTHS = {"uvs": (2,), "normals": (3,), "colours": (3, 4)}


@dataclass(frozen=True)
class _Pose:
    mesh: int
    weights: tuple[float, ...]
    skin: int | None = None


@dataclass(frozen=True)
class _Placement:
    """A node that has a mesh, with a matrix for each of its instances."""

    name: str
    pose: _Pose
    matrices: Floats


def read(data: bytes, folder: Folder, notices: list[str]) -> RawMesh:
    with worded_errors():
        document = Document(data, folder, notices)
        refuse_compression(document.json.get("extensionsRequired", ()))
        placements, worlds = _placements(document, notices)
        _check_size(document, placements)
        copies = list(_posed_meshes(document, placements, worlds, notices))
        raw = replace(join([piece for own in copies for piece in own]))
        raw.name_parts([each.name for each in placements], [sum(piece.face_count for piece in own) for own in copies])
        raw.materials = read_materials(document, notices)
        raw.losses = scene_losses(document.json, sum(len(each.matrices) for each in placements))
    return raw


def _placements(document: Document, notices: list[str]) -> tuple[list[_Placement], dict[int, Floats]]:
    """Those of the default scene, and the matrix of each of its nodes."""
    if not document.json.get("nodes"):
        count = len(document.json.get("meshes", []))
        return [_placement(document, {"mesh": index}, np.eye(4)[None]) for index in range(count)], {}
    visits = _walk(document, _roots(document, notices))
    matrices: list[Floats] = []
    for index, parent in visits:
        local = local_matrix(document.item("nodes", index))
        matrices.append(local if parent < 0 else matrices[parent] @ local)
    worlds = {index: matrix for (index, _), matrix in zip(visits, matrices, strict=True)}
    placements, instances = [], 0
    for (index, _), matrix in zip(visits, matrices, strict=True):
        if "mesh" in (node := document.item("nodes", index)):
            placements.append(_placement(document, node, matrix @ instance_matrices(document, node)))
            instances += len(placements[-1].matrices)
            limits.check_limit(instances, MAX_INSTANCES, "placed copies")
    return placements, worlds


def _placement(document: Document, node: Json, matrices: Floats) -> _Placement:
    mesh = document.item("meshes", node["mesh"])
    name = str(node.get("name") or mesh.get("name") or f"mesh {node['mesh']}")
    pose = _Pose(node["mesh"], tuple(node.get("weights") or mesh.get("weights") or ()), node.get("skin"))
    return _Placement(name, pose, matrices)


def _posed_meshes(
    document: Document, placements: list[_Placement], worlds: dict[int, Floats], notices: list[str]
) -> Iterator[list[RawMesh]]:
    """The copies of each placement. A skinned mesh is placed by its joints alone. A broken pose costs no geometry."""
    meshes: dict[_Pose, tuple[RawMesh, bool]] = {}
    for placement in placements:
        if (pose := placement.pose) not in meshes:
            try:
                meshes[pose] = _read_mesh(document, pose, worlds, notices), pose.skin is not None
            except (KeyError, *SHAPE_ERRORS):
                meshes[pose] = _read_mesh(document, _Pose(pose.mesh, ()), worlds, notices), False
                notices.append(f"The skin or morph targets of {placement.name[:80]!r} are malformed, and not applied.")
        raw, skinned = meshes[pose]
        yield [raw] if skinned else [raw.placed(matrix) for matrix in placement.matrices]


def _roots(document: Document, notices: list[str]) -> list[Any]:
    nodes, scenes = document.json["nodes"], document.json.get("scenes", [])
    if len(scenes) > 1:
        notices.append(f"The file has {len(scenes):,} scenes; the default one was read.")
    if scenes:
        return list(document.item("scenes", document.json.get("scene", 0)).get("nodes", []))
    children = {child for node in nodes for child in node.get("children", [])}
    return [index for index in range(len(nodes)) if index not in children]


def _walk(document: Document, roots: list[Any]) -> list[tuple[int, int]]:
    """Each node with the place of its parent in this list, or -1. Some exporters give a node several parents."""
    waiting = [(root, -1, 0) for root in reversed(roots)]
    visits: list[tuple[int, int]] = []
    while waiting:
        index, parent, depth = waiting.pop()
        node = document.item("nodes", index)
        if depth >= len(document.json["nodes"]):
            raise InputError(f"Node {index} is its own ancestor, or lies below such a node.")
        waiting += [(child, len(visits), depth + 1) for child in reversed(node.get("children", []))]
        visits.append((index, parent))
        limits.check_limit(len(visits) + len(waiting), MAX_INSTANCES, "placed copies")
    return visits


def _check_size(document: Document, placements: list[_Placement]) -> None:
    """Instances let a small file ask for a huge mesh, so count before building."""
    sizes = {index: _mesh_size(document, index) for index in {each.pose.mesh for each in placements}}
    vertices, triangles = (sum(sizes[p.pose.mesh][part] * len(p.matrices) for p in placements) for part in (0, 1))
    limits.check_limit(triangles, limits.MAX_TRIANGLES, "triangles")
    limits.check_limit(vertices, limits.MAX_VERTICES, "vertices")


def _mesh_size(document: Document, index: int) -> tuple[int, int]:
    """Upper bounds on its vertices and triangles."""
    vertices = triangles = 0
    for primitive in filter(has_faces, document.item("meshes", index).get("primitives", [])):
        positions = primitive["attributes"]["POSITION"]
        own, corners = (
            size(document.item("accessors", key), "count") for key in (positions, primitive.get("indices", positions))
        )
        vertices += min(own, corners)
        triangles += corners // 3 if primitive.get("mode", TRIANGLES) == TRIANGLES else corners
    return vertices, triangles


def has_faces(primitive: Json) -> bool:
    is_surface = primitive.get("mode", TRIANGLES) in (TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN)
    return is_surface and "POSITION" in primitive["attributes"]


def _read_mesh(document: Document, pose: _Pose, worlds: dict[int, Floats], notices: list[str]) -> RawMesh:
    primitives = document.item("meshes", pose.mesh).get("primitives", [])
    surfaces = list(filter(has_faces, primitives))
    if len(surfaces) < len(primitives):
        notices.append("Left out points and lines.")
    for primitive in surfaces:
        if others := primitive["attributes"].keys() - {"POSITION", *SEMANTICS.values()}:
            notices.append(f"These attributes are not kept: {', '.join(sorted(others))[:200]}.")
    joints = None if pose.skin is None else joint_matrices(document, document.item("skins", pose.skin), worlds)
    raw = join([_read_primitive(document, primitive, pose, joints, notices) for primitive in surfaces])
    if joints is not None or any(pose.weights):
        notices.append("Skins and morph targets are applied as they stand before any animation.")
    return raw


def read_triangles(document: Document, primitive: Json, vertex_count: int) -> Ids:
    """The corners of a primitive's triangles, whatever its mode."""
    indices = document.accessor(primitive["indices"], 1)[:, 0] if "indices" in primitive else np.arange(vertex_count)
    return checked_indices(_corners(indices, primitive.get("mode", TRIANGLES), vertex_count), vertex_count)


def _read_primitive(
    document: Document, primitive: Json, pose: _Pose, joints: Floats | None, notices: list[str]
) -> RawMesh:
    given = primitive["attributes"]
    if "bufferView" not in document.item("accessors", given["POSITION"]):
        refuse_compression(primitive.get("extensions", ()))
    positions = document.accessor(given["POSITION"], 3)
    corners: Table = read_triangles(document, primitive, len(positions))
    used: Any = slice(len(positions))
    if len(corners) < len(positions):
        used, corners = np.unique(corners, return_inverse=True)  # Many primitives may share one long accessor.
    places = morphed(document, primitive, "POSITION", positions[used].astype(np.float64), used, pose.weights)
    raw = RawMesh(places, corners.astype(np.int32))
    if "indices" in primitive:
        raw.spared = len(corners) - len(document.accessor(primitive["indices"], 1))
    for key, semantic in SEMANTICS.items():
        if semantic in given:
            table = document.accessor(given[semantic], *_WIDTHS[key])
            limits.check_promise(len(positions), len(table), f"values of {semantic}")
            raw.attributes[key] = morphed(document, primitive, semantic, table[used], used, pose.weights).astype(
                np.float32
            )
    if "uvs" in raw.attributes:
        raw.attributes["uvs"][:, 1] = 1 - raw.attributes["uvs"][:, 1]
    if "colours" in raw.attributes:
        raw.attributes["colours"] = to_srgb(unit_colours(raw.attributes["colours"], notices, scaled=True))
    if joints is not None:
        raw = raw.placed(skin_matrices(document, primitive, used, joints))
    if "material" in primitive:
        document.item("materials", primitive["material"])
        raw.face_materials = np.full(raw.face_count, primitive["material"], np.int32)
    return raw


def _corners(indices: Table, mode: int, vertex_count: int) -> Table:
    if mode == TRIANGLE_FAN:
        return np.column_stack([indices[:1].repeat(len(indices[2:])), indices[1:-1], indices[2:]]).ravel()
    if mode == TRIANGLE_STRIP:
        restart = np.iinfo(indices.dtype).max  # Not allowed, but written by some.
        return unstrip(np.where((indices == restart) & (restart >= vertex_count), -1, indices.astype(np.int64)))
    if len(indices) % 3:
        raise InputError(f"A list of triangles has {len(indices):,} corners, which is no multiple of three.")
    return indices
