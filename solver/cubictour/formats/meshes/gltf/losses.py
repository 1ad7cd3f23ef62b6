"""What a glTF holds that one static mesh does not."""

from ....wording import counted
from .data import Json, objects_in

_APPLIED = {"KHR_mesh_quantization", "KHR_texture_transform", "KHR_lights_punctual"}


def scene_losses(document: Json, placed: int) -> tuple[str, ...]:
    """`placed` is the number of copies of meshes in the default scene."""
    nodes, meshes = _entries(document, "nodes"), _entries(document, "meshes")
    primitives = [primitive for mesh in meshes for primitive in _entries(mesh, "primitives")]
    shown = {str(node["mesh"]) for node in nodes if "mesh" in node}
    counts = {
        ("placed mesh", "placed meshes"): placed if placed > 1 else 0,
        ("unplaced mesh", "unplaced meshes"): len(meshes) - len(shown) if nodes else 0,
        ("node", ""): len(nodes) if len(nodes) > 1 else 0,
        ("other scene", ""): len(_entries(document, "scenes")) - 1,
        ("animation", ""): len(_entries(document, "animations")),
        ("skin", ""): len(_entries(document, "skins")),
        ("morph target", ""): sum(len(_entries(primitive, "targets")) for primitive in primitives),
        ("camera", ""): len(_entries(document, "cameras")),
        ("light", ""): sum(len(_entries(entry, "lights")) for entry in objects_in(document.get("extensions"))),
    }
    losses = [counted(count, *nouns) for nouns, count in counts.items() if count > 0]
    if any(entry.get("extras") for entry in objects_in(document)):
        losses.append("extras")
    if document.get("asset", {}).get("copyright"):
        losses.append("the copyright")
    outside = {key: value for key, value in document.items() if key not in ("materials", "samplers")}
    return (*losses, *(name[:60] for name in sorted(extensions_in(outside) - _APPLIED)[:10]))


def _entries(owner: Json, key: str) -> list[Json]:
    """A list that is malformed costs no geometry."""
    value = owner.get(key)
    return [entry for entry in value if isinstance(entry, dict)] if isinstance(value, list) else []


def extensions_in(value: object) -> set[str]:
    return {
        name for entry in objects_in(value) if isinstance(entry.get("extensions"), dict) for name in entry["extensions"]
    }
