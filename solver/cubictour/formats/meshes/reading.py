"""Reading a mesh: choosing the format by content or extension, and reporting what the surface is like."""

from __future__ import annotations

import os
import re
from contextlib import closing
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import InputError, StoppedError
from ..source import STANDARD_INPUT, Source, example_name, extension, join_chunks, naming, read_chunks, stem
from ..text import preview
from .bounds import check_lines

if TYPE_CHECKING:
    from collections.abc import Iterator
    from threading import Event
    from types import ModuleType

    from ...mesh.model import Mesh

_BY_EXTENSION = {
    ".obj": "obj",
    ".stl": "stl",
    ".ply": "ply",
    ".off": "off",
    ".coff": "off",
    ".noff": "off",
    ".gltf": "gltf",
    ".glb": "gltf",
    ".3mf": "threemf",
}
_READERS = {"obj": "obj.reading", "gltf": "gltf.reading"}
SCENE_EXTENSIONS = {"obj": (".obj",), "gltf": (".glb", ".gltf")}
_COUNTED_FIRST_BYTES = 128 << 20  # No smaller text has room for more lines than the limits allow.
_LFS_POINTER = b"version https://git-lfs"
_BY_TEXT = {
    "ply": r"(?i)\A\s*ply[ \t]*\n(?:.*\n){0,20}?\s*format\s",
    "off": r"\A(?:[ \t]*(?:#.*)?\n)*[ \t]*(?:ST)?C?N?C?4?n?OFF[ \t]*(?:\n|\d+[ \t]+\d+[ \t]+\d+\s|#|BINARY)",
    "stl": r"(?i)\A\s*solid\b[\s\S]{0,400}?\sfacet\s+normal\s",
    "gltf": r'\A\s*\{[\s\S]*"(?:accessors|bufferViews|primitives)"\s*:\s*\[',
    "obj": r"(?m)^(?:[ \t]*v(?:[ \t]+[-+.,\deE]+){3,7}[ \t]*\n){3}",
}


def is_mesh(source: Source) -> bool:
    """Whether `source` is an example mesh or a mesh file, by its extension or else by how it starts."""
    if (example := example_name(source)) is not None:
        from ...gallery import is_mesh_example

        return is_mesh_example(example)
    if extension(source) in _BY_EXTENSION:
        return True
    if source == STANDARD_INPUT or not os.path.isfile(source):  # noqa: PTH113 (pathlib raises on a name too long)
        return False
    try:
        with naming(source), closing(read_chunks(source)) as chunks:  # type: ignore[type-var]
            return looks_like_mesh(next(chunks, b""))
    except InputError:
        return False


def read_mesh(source: Source, *, cancel: Event | None = None) -> Mesh:
    """Read OBJ, STL, PLY, OFF, glTF, GLB or 3MF from a path, from "-" for standard input, or "example:NAME".

    The mesh is triangulated, placed and welded; its `notices` say what was found and done. Setting `cancel`
    raises StoppedError between these steps.
    """
    if (example := example_name(source)) is not None:
        from ...gallery import example_mesh

        return _surveyed(example_mesh(example))
    with naming(source):
        return parse_mesh(read_checked(source), None if source == STANDARD_INPUT else Path(source), cancel)


def read_checked(source: Source) -> bytes:
    """The whole content. Call it inside `naming`."""
    chunks = read_chunks(source)
    return load_bytes(source, next(chunks, b""), chunks)


def load_bytes(source: Source, first: bytes, rest: Iterator[bytes]) -> bytes:
    """`join_chunks`, unless the header, or a count of the lines of a large file, shows a mesh past the limits."""
    if kind := _guess_format(first, extension(source)):
        if check_header := getattr(_reader(kind), "check_header", None):
            check_header(first)
        if source != STANDARD_INPUT and Path(source).is_file() and Path(source).stat().st_size > _COUNTED_FIRST_BYTES:
            check_lines(read_chunks(source), kind if kind != "stl" or _format_by_content(first) else "")
    return join_chunks(source, first, rest)


def looks_like_mesh(head: bytes) -> bool:
    """Whether the start of a file is that of a mesh."""
    return bool(_format_by_content(head)) or _looks_like_binary_stl(head)


def parse_mesh(data: bytes, path: Path | None = None, cancel: Event | None = None) -> Mesh:
    """The mesh in the content of a file. Its path, if it has one, gives the name and the folder of its materials."""
    import numpy as np

    from ...mesh.model import derived
    from .folder import Folder

    kind = choose_format(data, extension(path) if path else "")
    notices: list[str] = []
    with np.errstate(all="ignore"):  # Whatever is not finite is refused or mended by Mesh.
        _check(cancel)
        raw = _reader(kind).read(data, Folder(path.parent if path else None), notices)
        del data
        _check(cancel)
        mesh: Mesh = raw.finish(stem(path) if path else "", notices)
    del raw
    _check(cancel)
    return _surveyed(derived(mesh, scene_extensions=SCENE_EXTENSIONS.get(kind, ())))


def _reader(kind: str) -> ModuleType:
    """It has `read`, and `check_header` if its files start with their counts."""
    return import_module(f".{_READERS.get(kind, kind)}", __package__)


def _check(cancel: Event | None) -> None:
    if cancel is not None and cancel.is_set():
        raise StoppedError


def _surveyed(mesh: Mesh) -> Mesh:
    from ...mesh.findings import survey
    from ...mesh.model import derived

    return derived(mesh, notices=(*mesh.notices, *survey(mesh)))


def choose_format(data: bytes, suffix: str) -> str:
    if not data or data.isspace():
        raise InputError("The file is empty.")
    if data.startswith(_LFS_POINTER):
        raise InputError("This is a Git LFS pointer, not the model itself; fetch it with 'git lfs pull'.")
    if not (kind := _guess_format(data, suffix)):
        raise InputError("This is not a mesh in OBJ, STL, PLY, OFF, glTF or 3MF format.")
    return kind


def _guess_format(data: bytes, suffix: str) -> str:
    """Content wins, since files are misnamed. OBJ and binary STL have no mark, so there the extension does."""
    if data.startswith(_LFS_POINTER):
        return ""
    marked = _format_by_content(data)
    named = (marked != "obj" and marked) or _BY_EXTENSION.get(suffix) or marked
    return named or ("stl" if _looks_like_binary_stl(data) else "")


def _format_by_content(data: bytes) -> str:
    if re.match(rb"glTF.\0\0\0", data):
        return "gltf"
    if data.startswith(b"PK\3\4"):
        return "threemf" if re.search(rb"(?i)3D/|\.model", data[: 1 << 18]) else ""
    text = preview(data).lstrip()
    return next((name for name, pattern in _BY_TEXT.items() if re.search(pattern, text)), "")


def _looks_like_binary_stl(head: bytes) -> bool:
    """It has a count that fits, and facets that start with a normal of length one or zero."""
    import numpy as np

    count, held = int.from_bytes(head[80:84], "little"), (len(head) - 84) // 50
    if not 0 < held <= count < 1 << 26 or (len(head) < 1 << 16 and len(head) != 84 + 50 * count):
        return False
    with np.errstate(all="ignore"):
        lengths = np.linalg.norm(np.ndarray((min(held, 20), 3), "<f4", head, 84, (50, 4)), axis=1)
    return bool(((lengths == 0) | (abs(lengths - 1) < 0.01)).all())
