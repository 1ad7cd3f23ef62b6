"""Geomview's OFF as text or binary, with the prefixes ST, C, N and 4, and face colours."""

import re

import numpy as np

from ...errors import InputError
from .. import limits
from ..text import preview, to_utf8
from .bounds import check_counts
from .folder import Folder
from .lines import Lines, Offsets, rest_of_line, spans
from .raw import BRIGHTEST, RawMesh, Table, unit_colours
from .scanner import find_lines, step_records

KEYWORD = r"(?im)^[ \t]*((?:ST)?C?N?C?4?n?)OFF(?=[ \t;]*(?:$|[\d#]|BINARY))"
_BINARY = re.compile(rb"(?:[ \t]*(?:#.*)?\r?\n)*[ \t]*((?:ST)?C?N?C?4?n?)OFF[ \t]+BINARY.*\n")


def read(data: bytes, folder: Folder, notices: list[str]) -> RawMesh:
    if binary := _BINARY.match(data):
        return _read_records(*_binary_records(data, binary, notices), notices)
    lines, prefix = _text_lines(to_utf8(data, notices))
    vertex_count, face_count = _counts(lines)
    limits.check_promise(vertex_count, len(lines) - 1, "vertices")
    limits.check_promise(face_count, len(lines) - 1 - vertex_count, "faces")
    if extra := len(lines) - 1 - vertex_count - face_count:
        notices.append(f"Skipped {extra:,} lines after the last face that the header counts.")
    return _read_records(lines.part(1, vertex_count), lines.part(1 + vertex_count, face_count), prefix, notices)


def check_header(head: bytes) -> None:
    if binary := _BINARY.match(head):
        _binary_counts(head, binary)
    elif len(lines := _text_lines(preview(head).encode().rpartition(b"\n")[0] + b"\n")[0]) > 1:
        _counts(lines)


def _read_records(vertices: Lines, faces: Lines, prefix: str, notices: list[str]) -> RawMesh:
    return _read_faces(faces, _read_vertices(vertices, prefix, notices), notices)


def _text_lines(text: bytes) -> tuple[Lines, str]:
    """From the line of counts on, and the keyword's prefix."""
    keyword = re.search(KEYWORD.encode(), text[: 1 << 16])
    prefix = keyword[1].decode() if keyword else ""
    lines = Lines.read(text, find_lines(text, b"", keyword.end() if keyword else 0))
    if len(lines) > 1 and prefix.endswith("n") and lines.sizes[0] == 1:
        lines.refuse(lines.values[:1] != 3, "only three dimensions are supported")
        return lines.part(1, len(lines)), prefix[:-1]
    return lines, prefix


def _binary_counts(data: bytes, keyword: re.Match[bytes]) -> tuple[int, int, int]:
    """The numbers of vertices and faces, and where the vertices start."""
    count = 4 if keyword[1].endswith(b"n") else 3
    if len(data) < keyword.end() + 4 * count:
        raise InputError("The file is cut short within its header.")
    *dimensions, vertices, faces, _ = np.frombuffer(data, ">u4", count, keyword.end()).tolist()
    if dimensions not in ([], [3]):
        raise InputError("Only three dimensions are supported.")
    check_counts(vertices, faces)
    return vertices, faces, keyword.end() + 4 * count


def _binary_records(data: bytes, keyword: re.Match[bytes], notices: list[str]) -> tuple[Lines, Lines, str]:
    """The numbers that the text would have. All are big-endian; a face lists its corners, then its channels."""
    vertex_count, face_count, start = _binary_counts(data, keyword)
    prefix = keyword[1].decode().removesuffix("n")
    width = 3 + sum(size for letters, size in (("4", 1), ("N", 3), ("C", 4), ("ST", 2)) if letters in prefix)
    limits.check_promise(vertex_count, (len(data) - start) // (4 * width), "vertices")
    table = np.frombuffer(data, ">f4", vertex_count * width, start).astype(np.float64)
    start += 4 * table.size
    limits.check_promise(face_count, (len(data) - start) // 8, "faces")
    records = (step_records(data, start, face_count, np.full((2, 2), 4, np.int64), True) - start) // 4
    limits.check_promise(face_count, len(records) - 1, "faces")
    words = np.frombuffer(data, ">u4", records[-1], start)
    if extra := len(data[start + words.nbytes :].strip()):
        notices.append(f"Skipped {extra:,} bytes after the last face that the header counts.")
    values = words.astype(np.float64)
    tallies = records[:-1] + 1 + words[records[:-1]]
    channels = spans(tallies + 1, words[tallies].astype(np.int64))
    values[channels] = words[channels].view(">f4")
    vertices = Lines(b"", np.zeros(vertex_count, np.int64), table, np.arange(vertex_count + 1) * width)
    faces = Lines(b"", np.zeros(face_count, np.int64), np.delete(values, tallies), records - np.arange(len(records)))
    return vertices, faces, prefix


def _counts(lines: Lines) -> tuple[int, int]:
    if not len(lines):
        raise InputError("The file is cut short: it has no numbers of vertices and faces.")
    header = lines.part(0, 1)
    counts = header.columns(0, 2, -1)
    whole = (counts >= 0) & (counts < 2**53) & (counts == np.floor(counts))
    header.refuse(~whole.all(axis=1), "expected the numbers of vertices and faces")
    check_counts(int(counts[0, 0]), int(counts[0, 1]))
    return int(counts[0, 0]), int(counts[0, 1])


def _read_vertices(lines: Lines, prefix: str, notices: list[str]) -> RawMesh:
    """A line holds the position, then the normal, the colour and the UV if the prefix says so."""
    raw = RawMesh(lines.positions(), np.empty(0, np.int32))
    prefix, column = prefix.upper(), 3
    if "4" in prefix:
        raw.positions /= lines.columns(column, 1, 1)
        column += 1
    if "N" in prefix:
        raw.attributes["normals"] = lines.columns(column, 3)
        column += 3
    end = int(lines.sizes.max(initial=0))
    if "ST" in prefix and end >= column + 2:
        end -= 2
        raw.attributes["uvs"] = lines.columns(end, 2)
    if "C" in prefix and end >= column + 3:
        colours = lines.columns(column, min(end - column, 4), np.nan)
        raw.attributes["colours"] = _colours(colours, lines, np.full(len(lines), column), notices)
    return raw


def _read_faces(lines: Lines, raw: RawMesh, notices: list[str]) -> RawMesh:
    counts = lines.columns(0, 1)[:, 0]
    fits = (counts >= 0) & (counts < lines.sizes) & (counts == np.floor(counts))
    lines.refuse(~fits, "the face does not have the number of corners that it starts with")
    sizes = counts.astype(np.int64)
    written = lines.values[spans(lines.starts[:-1] + 1, sizes)]
    raw.corners = lines.indices(written, sizes, len(raw.positions), "vertex", written)
    raw.sizes = sizes.astype(np.int32)
    spare = lines.sizes - 1 - sizes
    if "colours" in raw.attributes or not (spare >= 3).any():
        return raw
    colours = np.full((len(lines), 4), np.nan)
    for channel in range(4):
        given = spare > max(channel, 2)
        colours[given, channel] = lines.values[(lines.starts[:-1] + 1 + sizes + channel)[given]]
    return raw.with_face_colours(_colours(colours, lines, 1 + sizes, notices))


def _colours(colours: Table, lines: Lines, columns: Offsets, notices: list[str]) -> Table:
    """Each line has its own scale: beside colours up to 255, one written with a decimal point still runs to 1."""
    large = (colours[:, :3] > BRIGHTEST).any(axis=1)
    if (colours[large, :3] == np.floor(colours[large, :3])).all() and large.any():
        for row in np.flatnonzero(~large & (colours > 0).any(axis=1) & ~(colours > BRIGHTEST).any(axis=1)).tolist():
            words = rest_of_line(lines.text, int(lines.offsets[row])).split()[columns[row] :][:3]
            colours[row] *= 255 if not lines.text or "." in "".join(words) else 1
        return unit_colours(colours / 255, notices, scaled=True)
    return unit_colours(colours, notices)
