"""STL, as text or binary, with the facet colours of Magics and VisCAM. Facet normals are skipped."""

import re

import numpy as np

from ...errors import InputError
from ...mesh.distinct import number_rows
from .. import limits
from ..text import preview, to_utf8
from .bounds import check_counts
from .folder import Folder
from .lines import Lines, counted_lines, line_error, rest_of_line
from .raw import RawMesh, Table
from .scanner import find_lines

_HEADER_BYTES = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("colour", "<u2")])


def read(data: bytes, folder: Folder, notices: list[str]) -> RawMesh:
    if _is_text(data) and len(data) != _HEADER_BYTES + _FACET.itemsize * _promised(data):
        return _read_text(_a_keyword_a_line(to_utf8(data, notices)), notices)
    return _read_binary(data, notices)


def check_header(head: bytes) -> None:
    if not _is_text(head):
        check_counts(triangles=_promised(head))


def _is_text(data: bytes) -> bool:
    """Many binary files start with "solid" too, so the first word tells nothing."""
    start = preview(data)
    return bool(re.search(r"(?i)\svertex\s+[-+.\d]", start[_HEADER_BYTES:])) or not re.search(r"[\0-\x08]", start)


def _promised(data: bytes) -> int:
    return int.from_bytes(data[_HEADER_BYTES - 4 : _HEADER_BYTES], "little")


def _read_binary(data: bytes, notices: list[str]) -> RawMesh:
    if len(data) < _HEADER_BYTES:
        raise InputError("The file is cut short within its header.")
    held, spare = divmod(len(data) - _HEADER_BYTES, _FACET.itemsize)
    count = _promised(data)
    check_counts(triangles=count)
    limits.check_promise(count, held, "triangles")
    if count == 0 and held and not spare:
        count = held
        notices.append("The header gives no number of triangles; it was taken from the size of the file.")
    elif extra := len(data) - _HEADER_BYTES - count * _FACET.itemsize:
        notices.append(f"Skipped {extra:,} bytes after the last triangle that the header counts.")
    limits.check_limit(count, limits.MAX_TRIANGLES, "triangles")
    facets = np.frombuffer(data, _FACET, count, _HEADER_BYTES)
    raw = _indexed(facets["corners"].reshape(-1, 3))
    colours = _facet_colours(facets["colour"], data[: _HEADER_BYTES - 4])
    return raw if colours is None else raw.with_face_colours(colours)


def _facet_colours(codes: Table, header: bytes) -> Table | None:
    """Five bits a channel. Magics announces itself, clears the top bit and puts red lowest; VisCAM does the reverse."""
    default = re.search(rb"COLOR=(...)", header, re.DOTALL)
    painted = (codes >> 15) == (0 if default else 1)
    if not painted.any() or not codes.any():
        return None
    colours = np.ones((len(codes), 4), np.float32)
    if default:
        colours[:, :3] = np.frombuffer(default[1], np.uint8) / 255
    colours[painted, :3] = (codes[painted, None] >> np.array((0, 5, 10) if default else (10, 5, 0)) & 31) / 31
    return colours


def _a_keyword_a_line(text: bytes) -> bytes:
    """Some writers put a whole facet, or everything, on one line."""
    if re.search(rb"(?i)(loop|\d)[ \t]+(vertex[ \t]+[-+.\d]|endloop)", text[: 1 << 12]):
        return re.sub(rb"(?i)[ \t](?=(?:vertex|endloop|endfacet|endsolid)\b)", b"\n", text)
    return text


def _read_text(text: bytes, notices: list[str]) -> RawMesh:
    ends = counted_lines(text, b"endloop", limits.MAX_TRIANGLES, "triangles")
    offsets = counted_lines(text, b"vertex", 3 * limits.MAX_TRIANGLES, "corners")
    vertices = Lines.read(text, offsets)
    raw = _indexed(vertices.positions())
    raw.sizes = np.diff(np.searchsorted(offsets, ends), prepend=0).astype(np.int32)
    last = int(ends[-1]) if len(ends) else 0
    if raw.sizes.sum() < len(offsets) or len(find_lines(text, b"facet", last)):
        raise InputError("The file is cut short in the middle of a facet.")
    if (raw.sizes < 3).any():
        raise line_error(text, int(ends[np.argmax(raw.sizes < 3)]), "a facet needs three vertices")
    if not re.search(rb"(?i)end\s*solid", text[last:]):
        notices.append("The file does not end with 'endsolid'; it may be cut short.")
    if len(solids := find_lines(text, b"solid")) > 1:
        names = [rest_of_line(text, offset) or f"solid {number}" for number, offset in enumerate(solids.tolist(), 1)]
        raw.name_parts(names, np.diff(np.searchsorted(ends, solids[1:]), prepend=0, append=len(ends)))
    return raw


def _indexed(corners: Table) -> RawMesh:
    numbers, firsts = number_rows(corners)
    return RawMesh(corners[firsts].astype(np.float64), numbers)
