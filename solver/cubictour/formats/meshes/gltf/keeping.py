"""A glTF in which only the indices and modes of the primitives change."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from urllib.parse import quote, unquote

import numpy as np

from ....errors import InputError
from ....strips.buffers import buffer_strips, renumbered
from ....strips.indexing import cache_misses
from ....strips.layouts import stitch, unstrip
from ....strips.search import generosity
from ....wording import counted
from ... import limits
from ..draws import SHORT_VERTICES
from ..export import SceneJob
from ..folder import checked_image
from ..raw import Table
from ..report import Figures
from .data import (
    COMPONENT_CODES,
    COMPONENTS,
    COMPRESSIONS,
    INDEX_TARGET,
    Document,
    Json,
    container,
    is_relative,
    objects_in,
    size,
    worded_errors,
)
from .packing import Packer
from .reading import TRIANGLE_STRIP, TRIANGLES, has_faces, read_triangles

# Any other extension of a mesh or primitive may depend on the order or the mode of its triangles.
_HARMLESS = {"KHR_materials_variants", "EXT_mesh_features", "EXT_structural_metadata", "KHR_xmp_json_ld", "KHR_xmp"}
_EMBEDDED = {".png": "image/png", ".jpg": "image/jpeg", ".webp": "image/webp", ".ktx2": "image/ktx2"}


@dataclass
class _Outcome:
    """For the primitives that share an index accessor and a mode. Without new `indices`, `reason` says why."""

    before: Figures
    after: Figures
    reason: str = ""
    indices: Table | None = None
    mode: int = TRIANGLES
    strips: int = 0
    accessor: int | None = None


def rewrite(data: bytes, job: SceneJob) -> list[bytes]:
    job.layout = "list" if job.layout == "list" else "stitched"
    with worded_errors():
        document = Document(data, job.folder, job.warnings)
        beside = any(is_relative(buffer.get("uri", "data:")) for buffer in document.json.get("buffers", []))
        changes, packer = _strip_primitives(document, job), Packer(document)
        _assign_accessors(document, changes, packer)
        packer.pack()
        for outcome in {outcome.accessor: outcome for _, outcome in changes}.values():
            _store(document.item("accessors", outcome.accessor), outcome, packer)
        if not job.folder.is_at(job.path.parent):
            _bring_files(document, packer, job)
        packer.finish()
        uri = quote(job.add_companion(".bin", bytes(packer.binary))) if beside and job.suffix == ".gltf" else None
        return container(document.json, packer.binary, job.suffix, uri, document.other_chunks)


def _strip_primitives(document: Document, job: SceneJob) -> list[tuple[Json, _Outcome]]:
    """The primitives that change. The job gets the figures of all."""
    meshes = document.json.get("meshes", [])
    surfaces = [(mesh, each) for mesh in meshes for each in mesh.get("primitives", []) if has_faces(each)]
    stored = [_stored_figures(document, primitive) for _, primitive in surfaces]
    total = sum(figures.triangles for figures in stored)
    limits.check_limit(total, limits.MAX_TRIANGLES, "triangles")
    outcomes: dict[tuple[object, ...], _Outcome] = {}
    changes, unchanged, buffers = [], defaultdict(list), {}
    for (mesh, primitive), figures in zip(surfaces, stored, strict=True):
        key = (primitive.get("indices"), primitive.get("mode", TRIANGLES), figures.vertices)
        if reason := _undecodable(document, primitive):
            outcome = _Outcome(figures, figures, f"{reason}, so its cache misses are not counted")
        else:
            outcome = outcomes.get(key) or _strip(document, primitive, figures, generosity(total), job)
            if extensions := sorted({*mesh.get("extensions", ()), *primitive.get("extensions", ())} - _HARMLESS):
                outcome = _Outcome(outcome.before, outcome.before, f"{extensions[0][:60]} may depend on the indices")
            else:
                outcomes[key] = outcome
        job.before, job.after = job.before + outcome.before, job.after + outcome.after
        job.strips += outcome.strips
        buffers[primitive["attributes"]["POSITION"]] = figures.vertices
        if outcome.reason:
            unchanged[outcome.reason].append(str(mesh.get("name", "")))
        else:
            changes.append((primitive, outcome))
    job.before, job.after = (replace(each, vertices=sum(buffers.values())) for each in (job.before, job.after))
    job.draws = len(surfaces)
    job.warnings += [_unchanged_notice(reason, names, len(surfaces)) for reason, names in unchanged.items()]
    if not surfaces:
        job.warnings.append("The file has no triangles; it was copied as it is.")
    if job.index_bits == 16 and (wide := sum(figures.vertices > SHORT_VERTICES for figures in stored)):
        job.warnings.append(f"In a kept scene, {counted(wide, 'primitive')} cannot be parted for 16-bit indices.")
    return changes


def _unchanged_notice(reason: str, meshes: list[str], total: int) -> str:
    names = [repr(name[:40]) for name in dict.fromkeys(meshes) if name]
    where = f" (in {', '.join(names[:3])}{' and others' if names[3:] else ''})" if names else ""
    state = "it was" if len(meshes) == 1 else "they were"
    return f"Left {len(meshes):,} of {counted(total, 'primitive')} as {state}{where}: {reason}."


def _stored_figures(document: Document, primitive: Json) -> Figures:
    """What the JSON alone tells."""
    vertices = size(document.item("accessors", primitive["attributes"]["POSITION"]), "count")
    indices = size(document.item("accessors", primitive["indices"]), "count") if "indices" in primitive else 0
    corners = indices or vertices
    triangles = corners // 3 if primitive.get("mode", TRIANGLES) == TRIANGLES else max(corners - 2, 0)
    return Figures(triangles=triangles, vertices=vertices, indices=indices)


def _undecodable(document: Document, primitive: Json) -> str:
    accessor = document.item("accessors", primitive["indices"]) if "indices" in primitive else {}
    view = document.item("bufferViews", accessor["bufferView"]) if "bufferView" in accessor else {}
    for extension in (*primitive.get("extensions", ()), *view.get("extensions", ())):
        if extension in COMPRESSIONS:
            return f"the data is compressed with {COMPRESSIONS[extension]}"
    if view.get("extensions") or accessor.get("extensions") or (accessor and not view and "sparse" not in accessor):
        return "the data is held by an extension"
    return ""


def _strip(document: Document, primitive: Json, stored: Figures, effort: float, job: SceneJob) -> _Outcome:
    try:
        given = read_triangles(document, primitive, stored.vertices).reshape(-1, 3)
    except InputError as error:
        return _Outcome(stored, stored, f"the indices are damaged ({str(error).rstrip('.')})")
    triangles, vertices = renumbered(given)
    options, mode = job.options, primitive.get("mode", TRIANGLES)
    misses = cache_misses(triangles.ravel(), len(vertices), options.cache_size)
    before = replace(stored, triangles=len(triangles), cache_misses=misses)
    if not len(triangles):
        return _Outcome(before, before, "no triangle is drawn")
    if not stored.indices and (job.layout != "list" or mode == TRIANGLES):
        return _Outcome(before, before, "there are no indices, so a strip would only add data")
    strips = buffer_strips(triangles, options, effort, job.run)
    indices, new_mode = (unstrip(strips), TRIANGLES) if job.layout == "list" else (stitch(strips), TRIANGLE_STRIP)
    if new_mode == TRIANGLE_STRIP:
        too_long = options.max_length or np.inf
        if len(indices) > too_long or (not options.degenerates and len(indices) != len(triangles) + 2):
            if mode != TRIANGLE_STRIP:
                return _Outcome(before, before, "one strip cannot keep to the limits")
            if stored.indices > too_long or (not options.degenerates and stored.indices != len(triangles) + 2):
                indices, new_mode = unstrip(strips), TRIANGLES
            else:
                return _Outcome(before, before, "a strip would not be smaller")
        elif len(indices) >= stored.indices:
            return _Outcome(before, before, "a strip would not be smaller")
    after = replace(before, indices=len(indices), cache_misses=cache_misses(indices, len(vertices), options.cache_size))
    kind = _index_type(document, primitive, int(vertices.max()), job.index_bits)
    return _Outcome(before, after, "", vertices[indices].astype(kind), new_mode, int((strips < 0).sum()) + 1)


def _index_type(document: Document, primitive: Json, largest: int, index_bits: int | None) -> str:
    """The one that was asked for, or else the old one, if its largest value is free."""
    old = document.item("accessors", primitive["indices"])["componentType"] if "indices" in primitive else None
    wanted = f"<u{index_bits // 8}" if index_bits else COMPONENTS.get(old or 0, "")
    return next(kind for kind in (wanted, "<u2", "<u4") if "u" in kind and largest < np.iinfo(kind).max)


def _assign_accessors(document: Document, changes: list[tuple[Json, _Outcome]], packer: Packer) -> None:
    """New indices take over their old accessor, unless something else still uses that."""
    accessors = document.json.get("accessors", [])
    uses = Counter(entry["indices"] for entry in objects_in(document.json) if type(entry.get("indices")) is int)
    uses.subtract(primitive.get("indices") for primitive, _ in changes)
    for primitive, outcome in changes:
        if outcome.accessor is None:
            old = primitive.get("indices")
            if old is not None and not uses[old]:
                outcome.accessor, uses[old] = old, 1
                packer.retire(accessors[old])
            else:
                outcome.accessor = len(accessors)
                accessors.append({"componentType": COMPONENT_CODES["<u4"], "type": "SCALAR"})
        primitive |= {"indices": outcome.accessor, "mode": outcome.mode}


def _store(accessor: Json, outcome: _Outcome, packer: Packer) -> None:
    assert outcome.indices is not None
    indices = outcome.indices
    view = packer.add_view(indices.tobytes(), target=INDEX_TARGET)
    accessor |= {"bufferView": view, "componentType": COMPONENT_CODES[f"<u{indices.itemsize}"], "count": len(indices)}
    accessor |= {
        key: [int(bound)] for key, bound in (("min", indices.min()), ("max", indices.max())) if key in accessor
    }


def _bring_files(document: Document, packer: Packer, job: SceneJob) -> None:
    """In another folder, a GLB takes its images in and a .gltf gets copies. Other files stay where they are."""
    brought: dict[str, Json] = {}
    others = list(objects_in(document.json.get("extensions")))
    for entry, is_image in [
        *((image, True) for image in document.json.get("images", [])),
        *((e, False) for e in others),
    ]:
        if not isinstance(uri := entry.get("uri"), str) or not is_relative(uri):
            continue
        name = unquote(uri)
        image = checked_image(job.folder.find(name), name, []) if is_image and uri not in brought else None
        if image and job.suffix == ".glb" and image.suffix in _EMBEDDED:
            brought[uri] = {"bufferView": packer.add_view(image.content), "mimeType": _EMBEDDED[image.suffix]}
        elif image:
            brought[uri] = {"uri": quote(job.add_image(image))}
        elif uri not in brought:
            brought[uri] = {"uri": quote(pointer) if (pointer := job.pointer_to(name)) else uri}
        del entry["uri"]
        entry |= brought[uri]
