"""Writing strips, in the format that the extension names."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import InputError
from ..atomic import atomic_write
from . import glb_writing, index_writing, obj_writing, ply_writing
from .draws import LAYOUTS
from .export import Export

if TYPE_CHECKING:
    from ...strips.result import StripResult

_WRITERS = {
    ".obj": obj_writing.write_faces,
    ".ply": ply_writing.write,
    ".glb": glb_writing.write,
    ".json": index_writing.write_json,
    ".h": index_writing.write_header,
}


def write_strips(
    result: StripResult, path: str | os.PathLike[str], *, layout: str = "restart", centre_line: bool = False
) -> tuple[str, ...]:
    """Write .obj, .ply, .glb, or an index buffer as .json or .h. Returns warnings about what the format cannot hold.

    `layout` is how an index buffer parts its strips: "restart", "stitched" or "separate". With `centre_line`, an OBJ
    file gets a polyline along each strip in place of the triangles. A failure leaves an old file whole.
    """
    target = Path(path)
    suffix = target.suffix.lower()
    if suffix not in _WRITERS:
        raise InputError(f"Cannot write strips to {target.name!r}: the extension must be one of {', '.join(_WRITERS)}.")
    if layout not in LAYOUTS:
        raise InputError(f"The layout is {layout!r}; it must be one of {', '.join(LAYOUTS)}.")
    if centre_line and suffix != ".obj":
        raise InputError("The centre line is written as OBJ; give the file the extension .obj.")
    export = Export(result, target, layout)
    if layout != "restart" and (suffix, layout) != (".glb", "stitched") and suffix not in (".json", ".h"):
        export.warnings.append(f"The layout {layout!r} is for .json and .h files, and was not used.")
    with atomic_write(target) as stream:
        (obj_writing.write_centre_line if centre_line else _WRITERS[suffix])(export, stream)
        for name, content in export.companions.items():
            with atomic_write(target.with_name(name)) as companion:
                companion.write(content)
    return tuple(dict.fromkeys(export.warnings))
