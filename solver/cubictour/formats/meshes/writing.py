"""Writing strips, in the format that the extension names, and measuring what would be written."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...errors import InputError
from ...strips.indexing import cache_misses
from ...strips.layouts import LAYOUTS
from ...strips.options import check_choice
from . import index_writing, ply_writing
from .export import Export
from .gltf import writing as gltf_writing
from .obj import writing as obj_writing
from .report import Figures, StripReport

if TYPE_CHECKING:
    from ...strips.result import StripResult

_WRITERS = {
    ".obj": obj_writing.write_faces,
    ".ply": ply_writing.write,
    ".glb": gltf_writing.write,
    ".gltf": gltf_writing.write,
    ".json": index_writing.write_json,
    ".h": index_writing.write_header,
}


def write_strips(
    result: StripResult,
    path: str | os.PathLike[str],
    *,
    layout: str = "restart",
    index_bits: int | None = None,
    centre_line: bool = False,
) -> tuple[str, ...]:
    """Write .obj, .ply, .glb, .gltf, or an index buffer as .json or .h. Returns warnings about what was left out.

    `layout` is how an index buffer parts its strips: "restart", "stitched" or "separate"; or "list" for plain triangles
    in strip order, in any format. `index_bits=16` parts a large mesh into draws that fit, and 32 never narrows.
    With `centre_line`, an OBJ file gets a polyline along each strip in place of the triangles.
    A failure leaves an old file whole.
    """
    export = _planned(result, Path(path), layout, index_bits)
    if centre_line and export.suffix != ".obj":
        raise InputError("The centre line is written as OBJ; give the file the extension .obj.")
    if (losses := result.mesh._origin.losses) and not centre_line:
        remedy = f"--keep-scene (strip_scene in Python) keeps them, in {' or '.join(result.mesh.scene_extensions)}"
        export.warnings.append(f"The export is one static mesh. Merged or dropped: {', '.join(losses)}. {remedy}.")
    with export.opened() as stream:
        (obj_writing.write_centre_line if centre_line else _WRITERS[export.suffix])(export, stream)
    return tuple(dict.fromkeys(export.warnings))


def report_strips(
    result: StripResult, extension: str = ".json", *, layout: str = "restart", index_bits: int | None = None
) -> StripReport:
    """The figures of the file that `write_strips` makes with this extension and these options. Nothing is written.

    >>> from cubictour import read_mesh, stripify
    >>> report = report_strips(stripify(read_mesh("example:torus")), ".ply", layout="list")
    >>> report.before.indices, report.after.indices
    (1200, 1200)
    """
    export = _planned(result, Path(f"strips{extension}"), layout, index_bits)
    buffer, origin, cache = export.buffer, result.mesh._origin, result._options.cache_size
    corners = origin.triangles.ravel()
    uses = np.bincount(corners)
    before = Figures(
        triangles=len(origin.triangles),
        vertices=int(np.count_nonzero(uses)),
        indices=origin.index_count,
        cache_misses=cache_misses(corners, len(uses), cache),
    )
    after = Figures(
        triangles=len(result.order),
        vertices=len(buffer.vertices),
        indices=len(buffer.indices),
        cache_misses=buffer.misses(cache),
    )
    notices = []
    if export.layout != "list" and after.indices > (plain := 3 * (after.triangles - result.added_triangles)):
        remedy = "--goal compact or --layout list" if result.goal == "single" else "--layout list"
        notices.append(f"The strips take {after.indices:,} indices, more than a plain list's {plain:,}; try {remedy}.")
    return StripReport(
        before=before,
        after=after,
        layout=export.layout,
        strips=result.strip_count,
        draws=len(buffer.draws),
        cache=cache,
        notices=tuple(notices),
        status=result.status,
        seconds=result.seconds,
    )


def _planned(result: StripResult, path: Path, layout: str, index_bits: int | None) -> Export:
    """glTF has no restarts, and OBJ and PLY have neither draw calls nor a choice of index."""
    if (suffix := path.suffix.lower()) not in _WRITERS:
        raise InputError(f"Cannot write strips to {path.name!r}: the extension must be one of {', '.join(_WRITERS)}.")
    check_choice("layout", layout, LAYOUTS)
    check_choice("number of index bits", index_bits, (None, 16, 32))
    degenerates, has_draws = result._options.degenerates, suffix not in (".obj", ".ply")
    if layout == "stitched" and not degenerates:
        raise InputError("Stitching takes degenerate triangles; choose another layout, or allow them.")
    used, warnings = layout, []
    if layout != "list" and suffix not in (".json", ".h"):
        used = "restart" if not has_draws else "stitched" if degenerates else "separate"
    if layout not in ("restart", used):
        warnings.append(f"The layout {layout!r} is for .json and .h files, and was not used.")
    if index_bits and not has_draws:
        warnings.append(f"A {suffix} file has no draw calls, so the number of index bits was not used.")
    return Export(path, warnings, result=result, layout=used, index_bits=index_bits, has_draws=has_draws)
