"""The container of glTF 2.0: JSON or GLB, its buffers, and accessors as arrays."""

import base64
import json
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

import numpy as np

from ....errors import InputError
from ... import limits
from ...text import decode
from ..folder import Folder
from ..raw import Table, checked_indices

Json = dict[str, Any]

GLB_MARK, JSON_CHUNK, BINARY_CHUNK = b"glTF", b"JSON", b"BIN\0"
COMPONENTS = {5120: "<i1", 5121: "<u1", 5122: "<i2", 5123: "<u2", 5124: "<i4", 5125: "<u4", 5126: "<f4"}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
COMPONENT_CODES = {kind: number for number, kind in COMPONENTS.items()}
VERTEX_TARGET, INDEX_TARGET = 34962, 34963
SHAPE_ERRORS = (AttributeError, IndexError, OverflowError, TypeError, ValueError)
_MAX_ELEMENTS = 3 * limits.MAX_TRIANGLES + 4 * limits.MAX_VERTICES
COMPRESSIONS = {
    "KHR_draco_mesh_compression": "Draco",
    "EXT_meshopt_compression": "meshopt",
    "KHR_meshopt_compression": "meshopt",
}
_KNOWN = re.compile(
    r"KHR_(materials_|texture_|lights_|mesh_quantization|xmp|animation_pointer)|EXT_(texture_|mesh_gpu_instancing)"
)


class Document:
    """Where the JSON has the wrong shape, methods fail with KeyError or SHAPE_ERRORS; see `worded_errors`."""

    def __init__(self, data: bytes, folder: Folder, notices: list[str]) -> None:
        chunks, self.other_chunks = _chunks(data) if data.startswith(GLB_MARK) else ({}, b"")
        self.json = _parse(decode(bytes(chunks[JSON_CHUNK]).rstrip(b"\0") if chunks else data, notices))
        self._embedded = chunks.get(BINARY_CHUNK)
        self._folder = folder
        self._buffers: dict[int, memoryview] = {}
        self._tables: dict[int, Table] = {}
        self._elements_read = 0
        if not (version := str(self.json.get("asset", {}).get("version", "2.0"))).startswith("2"):
            raise InputError(f"This is glTF {version[:20]}; only version 2 is supported.")
        required = map(str, self.json.get("extensionsRequired", ()))
        if unknown := [name for name in required if name not in COMPRESSIONS and not _KNOWN.match(name)]:
            notices.append(f"The file requires extensions that are not understood: {', '.join(unknown)[:200]}.")

    def item(self, kind: str, index: Any) -> Json:
        """An entry of one of the top-level lists."""
        entries = self.json.get(kind, [])
        if type(index) is not int or not 0 <= index < len(entries):
            raise InputError(f"Index {str(index)[:20]} into {kind!r} is out of range; there are {len(entries):,}.")
        entry: Json = entries[index]
        return entry

    def fetch(self, uri: str) -> bytes:
        """What a URI holds, or the file in the folder that it names. Nothing comes from a network."""
        if uri.startswith("data:"):
            header, _, payload = uri.partition(",")
            return base64.b64decode(unquote(payload) + "==") if "base64" in header else unquote_to_bytes(payload)
        if not is_relative(uri):
            raise InputError(f"It names {uri[:200]!r}, which is outside its own folder and is not read.")
        return self._folder.read(unquote(uri))

    def view(self, index: Any) -> memoryview:
        view = self.item("bufferViews", index)
        return self.bytes_of(view["buffer"], size(view, "byteOffset"), size(view, "byteLength"))

    def bytes_of(self, index: Any, start: int, length: int) -> memoryview:
        buffer = self._buffer(index)
        limits.check_promise(start + length, len(buffer), "bytes of buffer")
        return buffer[start : start + length]

    def lacks_data(self, index: int) -> bool:
        """Only the first buffer of a GLB can be its binary chunk."""
        return "uri" not in self.item("buffers", index) and (index > 0 or self._embedded is None)

    def accessor(self, index: Any, *widths: int) -> Table:
        """A row for each element, with sparse values put in and normalised integers scaled."""
        accessor = self.item("accessors", index)
        if WIDTHS.get(accessor["type"]) not in widths:
            raise InputError(f"Accessor {index} has the type {str(accessor['type'])[:20]}, which does not fit its use.")
        if index not in self._tables:
            self._elements_read += size(accessor, "count")
            limits.check_limit(self._elements_read, _MAX_ELEMENTS, "elements in the accessors")
            self._tables[index] = self._decode(accessor)
        return self._tables[index]

    def _decode(self, accessor: Json) -> Table:
        count, width = size(accessor, "count"), WIDTHS[accessor["type"]]
        if "bufferView" in accessor:
            table = self._elements(accessor, accessor["componentType"], count, width)
        else:
            limits.check_limit(count, limits.MAX_VERTICES, "elements in an accessor")
            table = np.zeros((count, width), COMPONENTS[accessor["componentType"]])
        if sparse := accessor.get("sparse"):
            changed = size(sparse, "count")
            rows = self._elements(sparse["indices"], sparse["indices"]["componentType"], changed, 1)[:, 0]
            values = self._elements(sparse["values"], accessor["componentType"], changed, width)
            table = table.copy() if "bufferView" in accessor else table
            table[checked_indices(rows, count, "Sparse")] = values
        if accessor.get("normalized") and table.dtype.kind != "f":
            table = np.maximum(table / np.iinfo(table.dtype).max, -1)
        return table

    def _elements(self, place: Json, component: int, count: int, width: int) -> Table:
        data, kind = self.view(place["bufferView"])[size(place, "byteOffset") :], np.dtype(COMPONENTS[component])
        packed = width * kind.itemsize
        stride = max(size(self.item("bufferViews", place["bufferView"]), "byteStride"), packed)
        limits.check_promise(count, (len(data) - packed) // stride + 1, "elements in an accessor")
        return (
            np.ndarray((count, width), kind, data, strides=(stride, kind.itemsize)) if count else np.empty((0, width))
        )

    def _buffer(self, index: Any) -> memoryview:
        buffer = self.item("buffers", index)
        if index not in self._buffers:
            content = memoryview(self.fetch(buffer["uri"])) if "uri" in buffer else self._embedded
            if content is None:
                raise InputError(f"Buffer {index} has no data; the file may be cut short.")
            self._buffers[index] = content
        return self._buffers[index]


@contextmanager
def worded_errors() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"The glTF is malformed: {str(error)[:40]} is missing or unknown.") from None
    except (*SHAPE_ERRORS, RecursionError) as error:
        raise InputError(f"The glTF is malformed: a value has the wrong type or size ({str(error)[:80]}).") from None


def is_relative(uri: str) -> bool:
    return not re.match(r"[A-Za-z][\w+.-]+:", uri)


def objects_in(value: Any) -> Iterator[Json]:
    """Every JSON object at any depth, but for those within extras."""
    waiting = [value]
    while waiting:
        if isinstance(value := waiting.pop(), dict):
            yield value
            waiting += [item for key, item in value.items() if key != "extras"]
        elif isinstance(value, list):
            waiting += value


def container(
    document: Json, binary: bytes | bytearray, suffix: str, uri: str | None = None, other_chunks: bytes = b""
) -> list[bytes]:
    """The pieces of a file whose first buffer is `binary`. A .gltf holds that inline, unless it lies at `uri`."""
    buffers = document.setdefault("buffers", [{}])
    buffers[0]["byteLength"] = max(len(binary), 1)
    content = bytes(binary or b"\0")
    if suffix == ".gltf":
        buffers[0]["uri"] = uri or "data:application/octet-stream;base64," + base64.b64encode(content).decode()
        return [json.dumps(document, indent=1).encode(), b"\n"]
    text = json.dumps(document, separators=(",", ":")).encode()
    pieces = []
    for kind, chunk, padding in ((JSON_CHUNK, text, b" "), (BINARY_CHUNK, content, b"\0")):
        spare = -len(chunk) % 4
        pieces += [struct.pack("<I4s", len(chunk) + spare, kind), chunk, padding * spare]
    length = 12 + sum(map(len, pieces)) + len(other_chunks)
    limits.check_limit(length, 2**32 - 1, "bytes in a GLB")
    return [struct.pack("<4sII", GLB_MARK, 2, length), *pieces, other_chunks]


def size(entry: Json, key: str) -> int:
    """A count or an offset, zero if not given."""
    value = entry.get(key, 0)
    if type(value) not in (int, float) or not 0 <= value < 2**53 or value != int(value):
        raise InputError(f"A {key!r} is {str(value)[:20]}; it must be a whole number, zero or more.")
    return int(value)


def refuse_compression(extensions: Any) -> None:
    for extension, name in COMPRESSIONS.items():
        if extension in extensions:
            raise InputError(f"The geometry is compressed with {name}; export it again without compression.")


def _chunks(data: bytes) -> tuple[dict[bytes, memoryview], bytes]:
    """The first two by their kind, and the bytes of any others."""
    if len(data) < 20:
        raise InputError("The file is cut short within its header.")
    version, length = struct.unpack_from("<II", data, 4)
    if version != 2:
        raise InputError(f"This is glTF {version}; only version 2 is supported.")
    limits.check_promise(length, len(data), "bytes")
    chunks: dict[bytes, memoryview] = {}
    at = 12
    while at + 8 <= length and len(chunks) < 2:
        chunk_length, kind = struct.unpack_from("<I4s", data, at)
        at += 8 + chunk_length
        limits.check_promise(at, len(data), "bytes")
        chunks.setdefault(kind, memoryview(data)[at - chunk_length : at])
    if JSON_CHUNK not in chunks:
        raise InputError("The GLB file has no JSON chunk.")
    return chunks, data[at:length]


def _parse(text: str) -> Json:
    try:
        document = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno}: the JSON is malformed or cut short ({error.msg}).") from None
    except RecursionError:
        raise InputError(f"There are more than {limits.MAX_NESTING} levels of nesting, which is the limit.") from None
    if not isinstance(document, dict):
        raise InputError("The JSON is not a glTF document.")
    return document
