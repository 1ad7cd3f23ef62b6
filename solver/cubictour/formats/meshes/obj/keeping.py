"""An OBJ with its faces as triangles in strip order, and every other line as it was.

Faces move only within a *run*, which ends at any statement that could change their meaning: an object, a group, a
material, a smoothing group. A run is written where its last face was, when all its vertices have been given.
"""

import io
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ....arrays import Ids
from ....errors import InputError
from ....mesh.distinct import number_rows
from ....strips.buffers import buffer_order, is_drawn, renumbered
from ....strips.indexing import cache_misses
from ....strips.search import generosity
from ...text import to_utf8
from ..export import SceneJob, write_rows
from ..lines import Offsets, rest_of_line
from ..raw import RawMesh, Table
from ..report import Figures
from ..scanner import find_lines, line_bounds
from .mtl import copy_library, library_names
from .reading import read_corners

_CORNERS = (" %d", " %d/%d", " %d//%d", " %d/%d/%d")
_STATEMENT = re.compile(rb"\n[ \t]*(?!(?i:f|v[tnp]?)[ \t\\])[A-Za-z]")


def rewrite(data: bytes, job: SceneJob) -> list[bytes]:
    text = to_utf8(data, job.warnings)
    if text != data.replace(b"\r\n", b"\n") or not job.folder.is_at(job.path.parent):
        text = _with_copied_libraries(text, job)
    offsets, sizes, references, positions = _faces(text, job.warnings)
    places, faces = RawMesh(positions, references[:, 0].copy(), sizes).triangulated(job.warnings)
    statements = [match.start() for match in _STATEMENT.finditer(text)]
    face_runs = np.searchsorted(statements, offsets).astype(np.int32)
    runs = face_runs[faces]
    order = _strip_order(references[places.ravel()], runs, job)
    job.layout, job.draws = "list", len(np.unique(runs))
    return _spliced(text, offsets, face_runs, references[places[order]] + 1, runs[order])


def _faces(text: bytes, notices: list[str]) -> tuple[Offsets, Ids, Ids, Table]:
    """Of the faces with three corners or more: offsets, sizes, and each corner's vertex, UV and normal, or -1."""
    faces, vertices, corners, choices = read_corners(text, notices)
    absent = np.full(len(corners), -1, np.int32)
    references = np.column_stack(
        [corners, *(choices[key][1] if key in choices else absent for key in ("uvs", "normals"))]
    )
    if not (whole := faces.sizes >= 3).any():
        raise InputError("The file has no faces.")
    sizes = faces.sizes[whole].astype(np.int32)
    return faces.offsets[whole], sizes, references[whole.repeat(faces.sizes)], vertices.positions()


def _strip_order(references: Ids, runs: Ids, job: SceneJob) -> Table:
    """Run by run, with the triangles that draw nothing last. One strip may cross a seam, since it costs no index."""
    vertices, firsts = number_rows(references)
    keys = references[:, 0] if job.options.goal == "single" else vertices
    triangles = number_rows(np.column_stack([keys, runs.repeat(3)]))[0].reshape(-1, 3)
    drawn = is_drawn(triangles)
    order, starts = buffer_order(renumbered(triangles)[0], job.options, generosity(len(triangles)), job.run)
    ordered = np.append(np.flatnonzero(drawn)[order], np.flatnonzero(~drawn))
    ordered = ordered[np.argsort(runs[ordered], kind="stable")]
    cache, job.strips = job.options.cache_size, len(starts) - 1
    job.before = Figures(
        triangles=len(runs),
        vertices=len(firsts),
        indices=len(vertices),
        cache_misses=cache_misses(vertices, len(firsts), cache),
    )
    misses = cache_misses(vertices.reshape(-1, 3)[ordered].ravel(), len(firsts), cache)
    job.after = replace(job.before, cache_misses=misses)
    return ordered


def _spliced(text: bytes, offsets: Offsets, face_runs: Ids, triangles: Table, runs: Ids) -> list[bytes]:
    """The text with each block of face lines taken out, and a run's triangles in place of its last block."""
    starts, ends = line_bounds(text, offsets)
    firsts = np.flatnonzero(np.append(True, starts[1:] != ends[:-1]))
    lasts = np.append(firsts[1:], len(offsets)) - 1
    closes = np.append(face_runs[1:] != face_runs[:-1], True)[lasts]
    spans = (np.searchsorted(runs, face_runs[lasts], side) for side in ("left", "right"))
    stream, copied = io.BytesIO(), 0
    for start, end, closing, low, high in zip(starts[firsts], ends[lasts], closes, *spans, strict=True):
        stream.write(text[copied:start])
        copied = end
        if closing:
            _write_faces(stream, triangles[low:high])
    return [stream.getvalue(), text[copied:]]


def _write_faces(stream: io.BytesIO, triangles: Table) -> None:
    """Each corner names a UV and a normal only if it did before."""
    kinds = (triangles[:, :, 1] > 0) + 2 * (triangles[:, :, 2] > 0)
    changes = np.flatnonzero((kinds[1:] != kinds[:-1]).any(axis=1)) + 1
    for start, end in pairwise([0, *changes.tolist(), len(triangles)]):
        rows = triangles[start:end].reshape(end - start, -1)
        write_rows(stream, f"f{''.join(_CORNERS[kind] for kind in kinds[start])}\n", rows[:, rows[0] > 0])


def _with_copied_libraries(text: bytes, job: SceneJob) -> bytes:
    """In another folder, or in another encoding, the file needs copies of its materials and their images."""
    offsets = find_lines(text, b"mtllib")
    copies: dict[str, str] = {}
    pieces, copied = [], 0
    for offset in offsets.tolist():
        names = library_names(statement := rest_of_line(text, offset), job.folder)
        for name in names:
            if name not in copies and (library := copy_library(name, job)) is not None:
                copies[name] = job.add_companion(f"-{len(copies) + 1}.mtl" if copies else ".mtl", library)
        if any(name in copies for name in names):
            pieces += [text[copied:offset], b" ", " ".join(copies.get(name, name) for name in names).encode()]
            copied = text.find(b"\n", offset) % (len(text) + 1)
        else:
            job.warnings.append(f"The material library {statement[:80]!r} is not in the model's folder.")
    return b"".join([*pieces, text[copied:]])
