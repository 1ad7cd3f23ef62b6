"""glTF materials, taken out of their document and put into another.

In between, a texture reference holds the `Image` and the sampler themselves in place of their numbers.
"""

import math
from collections.abc import Callable
from typing import Any

from ....errors import InputError
from ....mesh.material import UNTRANSFORMED, Image, Material, to_linear, to_srgb
from ... import limits
from ..folder import checked_image
from .data import SHAPE_ERRORS, Document, Json, objects_in

MEDIA_TYPES = {".png": "image/png", ".jpg": "image/jpeg"}


def read_materials(document: Document, notices: list[str]) -> list[Material]:
    images: dict[int, Image | None] = {}

    def detach(reference: Json) -> Json | None:
        texture = document.item("textures", reference["index"])
        if "source" not in texture or _moves(reference).get("texCoord", reference.get("texCoord", 0)):
            notices.append("Textures that need a second UV set or an extension are not kept.")
            return None
        if (source := texture["source"]) not in images:
            images[source] = _read_image(document, document.item("images", source), notices)
        sampler = document.item("samplers", texture["sampler"]) if "sampler" in texture else {}
        detached = reference | {"index": (images[source], _with_textures(sampler, lambda _: None))}
        return detached if images[source] else None

    def convert(entry: Json, number: int) -> Material:
        name = str(entry.get("name") or f"material{number}")
        try:
            return _material(name, _with_textures(entry, detach), _transform(entry))
        except (KeyError, *SHAPE_ERRORS):
            notices.append(f"The material {name[:80]!r} is malformed; only its name is kept.")
            return Material(name)

    return [convert(entry, number) for number, entry in enumerate(document.json.get("materials", []))]


def write_material(material: Material, add_texture: Callable[[Image, Json], int] | None) -> Json:
    """`add_texture(image, sampler)` stores a texture and returns its number. Without it, textures are left out."""

    def attach(reference: Json) -> Json | None:
        image, sampler = reference["index"]
        if add_texture and image.suffix in MEDIA_TYPES:
            return reference | {"index": add_texture(image, sampler)}
        return None

    surface: Json = {"baseColorFactor": to_linear(material.colour).tolist(), "metallicFactor": 0}
    if material.image:
        surface["baseColorTexture"] = {"index": (material.image, {})}
    plain = {"pbrMetallicRoughness": surface} | ({"alphaMode": "BLEND"} if material.colour[3] < 1 else {})
    entry: Json = _with_textures(dict(material.gltf or plain), attach)
    return entry | {"name": material.name}


def _with_textures(value: Any, change: Callable[[Json], Json | None], depth: int = 0) -> Any:
    """A copy with each texture reference changed, or left out where `change` gives None. So are the extras."""
    limits.check_limit(depth, limits.MAX_NESTING, "levels of nesting")
    if isinstance(value, float) and not math.isfinite(value):
        return 0.0
    if isinstance(value, list):
        return [_with_textures(item, change, depth + 1) for item in value]
    if not isinstance(value, dict):
        return value
    copy = {key: _with_textures(item, change, depth + 1) for key, item in value.items() if key != "extras"}
    for key in [key for key in copy if key.endswith("Texture")]:
        copy[key] = change(copy[key])
    return {key: item for key, item in copy.items() if item is not None}


def _base(entry: Json, kind: str) -> Any:
    """The "Factor" or the "Texture" of the base colour, in either of glTF's models of a surface."""
    glossy = entry.get("extensions", {}).get("KHR_materials_pbrSpecularGlossiness", {})
    return entry.get("pbrMetallicRoughness", {}).get(f"baseColor{kind}") or glossy.get(f"diffuse{kind}")


def _material(name: str, entry: Json, transform: tuple[float, ...]) -> Material:
    colour = to_srgb([float(channel) for channel in [*(_base(entry, "Factor") or ()), 1, 1, 1, 1][:4]])
    image = texture["index"][0] if (texture := _base(entry, "Texture")) else None
    return Material(name, tuple(colour.tolist()), image, gltf=entry, transform=transform)


def _moves(reference: Json) -> Json:
    moves: Json = reference.get("extensions", {}).get("KHR_texture_transform", {})
    return moves


def _transform(entry: Json) -> tuple[float, ...]:
    """That of the base colour, or else of any texture, turned over for a v that points up."""
    if not (moves := _moves(_base(entry, "Texture") or next(filter(_moves, objects_in(entry)), {}))):
        return UNTRANSFORMED
    (left, top), (width, height) = map(float, moves.get("offset", (0, 0))), map(float, moves.get("scale", (1, 1)))
    cos, sin = math.cos(moves.get("rotation", 0)), math.sin(moves.get("rotation", 0))
    return (cos * width, -sin * height, left + sin * height, sin * width, cos * height, 1 - top - cos * height)


def _read_image(document: Document, entry: Json, notices: list[str]) -> Image | None:
    uri = entry.get("uri", "")
    try:
        content = document.fetch(uri) if uri else bytes(document.view(entry["bufferView"]))
    except InputError:
        content = None
    return checked_image(content, uri if uri and not uri.startswith("data:") else str(entry.get("name", "")), notices)
