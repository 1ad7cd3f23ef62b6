"""The material libraries of OBJ files. Statements are kept as they are, with the images that they name."""

from __future__ import annotations

import math
import re
from collections.abc import Container, Iterable
from contextlib import suppress
from itertools import takewhile
from pathlib import PureWindowsPath
from typing import TYPE_CHECKING

from ....errors import InputError
from ....mesh.material import Image, Material
from ...text import decode
from ..folder import Folder, checked_image

if TYPE_CHECKING:
    from ..export import SceneJob

_MAP = re.compile(
    r"((?:map_\w+|bump|disp|decal|refl|norm)"
    r"(?:\s+-(?:(?:imfchan|type|blendu|blendv|cc|clamp)\s+\S+|[a-z]+(?:\s+[-+.\d]+(?=\s))+))*)\s+(.+)",
    re.IGNORECASE,
)


def read_libraries(
    statements: Iterable[str], wanted: Container[str], folder: Folder, notices: list[str]
) -> dict[str, Material]:
    """The wanted materials of the `mtllib` statements. The first library that has one defines it."""
    materials: dict[str, Material] = {}
    for statement in statements:
        names = library_names(statement, folder)
        found = {name: content for name in names if (content := folder.find(name)) is not None}
        if not found:
            notices.append(f"The material library {statement[:80]!r} is not in the model's folder; names are kept.")
        for name, content in found.items():
            try:
                blocks = _blocks(decode(content, notices))
            except InputError:
                notices.append(f"The material library {name[:80]!r} is damaged; names are kept.")
                continue
            below = PureWindowsPath(name).parent
            new = [key for key in blocks if key in wanted and key not in materials]
            materials |= {key: _material(key, blocks[key], below, folder, notices) for key in new}
    return materials


def library_names(statement: str, folder: Folder) -> list[str]:
    """A statement names one file with spaces in its name, or several."""
    return [statement] if folder.find(statement) is not None else statement.split()


def copy_library(name: str, job: SceneJob) -> bytes | None:
    """The library with its images as companions of the output, or None if it is missing."""
    if (content := job.folder.find(name)) is None:
        return None
    lines = decode(content, job.warnings).split("\n")
    for place, line in enumerate(lines):
        if texture := _MAP.fullmatch(line.strip()):
            path = str(PureWindowsPath(name).parent / texture[2].strip('"'))
            image = checked_image(job.folder.find(path), path, [])
            lines[place] = f"{texture[1]} {job.add_image(image) if image else job.pointer_to(path) or texture[2]}"
    return "\n".join(lines).encode()


def _blocks(text: str) -> dict[str, list[str]]:
    blocks: dict[str, list[str]] = {}
    block: list[str] = []
    for line in map(str.strip, text.split("\n")):
        if line.lower().split()[:1] == ["newmtl"]:
            block = blocks[line[len("newmtl") :].strip()] = []
        elif line and not line.startswith("#"):
            block.append(line)
    return blocks


def _material(name: str, lines: list[str], below: PureWindowsPath, folder: Folder, notices: list[str]) -> Material:
    statements: list[tuple[str, Image | None]] = []
    maps = (texture[1].lower() for line in lines if (texture := _MAP.fullmatch(line)))
    options = next((words.split() for words in maps if words.startswith("map_kd")), [])
    for line in lines:
        if not (texture := _MAP.fullmatch(line)):
            statements.append((line, None))
        elif image := folder.image(str(below / texture[2].strip('"')), notices):
            statements.append((texture[1], image))
    said = {words[0]: (words[1:], image) for line, image in statements if (words := line.lower().split())}
    diffuse, opacity, clearness = (_fractions(said.get(key, ([], None))[0]) for key in ("kd", "d", "tr"))
    alpha = opacity[0] if opacity else 1 - clearness[0] if clearness else 1.0
    colour = (*(diffuse * 3 or [1.0] * 3)[:3], alpha)
    (width, height), (left, bottom) = _option(options, "-s", 1.0), _option(options, "-o", 0.0)
    transform = (width, 0.0, left, 0.0, height, bottom)
    return Material(name, colour, said.get("map_kd", ([], None))[1], mtl=tuple(statements), transform=transform)


def _option(words: list[str], name: str, default: float) -> list[float]:
    """The values for u and v."""
    return [*(_numbers(words[words.index(name) + 1 :]) if name in words else ()), default, default][:2]


def _fractions(words: list[str]) -> list[float]:
    return [min(max(number, 0.0), 1.0) for number in _numbers(words[:3])]


def _numbers(words: list[str]) -> list[float]:
    """Up to the first word that is none."""
    numbers: list[float] = []
    with suppress(ValueError):
        numbers.extend(takewhile(math.isfinite, (float(word.replace(",", ".")) for word in words)))
    return numbers
