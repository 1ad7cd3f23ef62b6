"""The container of 3MF: a ZIP archive whose model parts are XML, streamed into arrays."""

import io
import re
import zipfile
import zlib
from array import array
from dataclasses import dataclass, field
from urllib.parse import unquote

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from .. import limits
from ..safe_xml import parse_xml, walk_xml

Attributes = dict[str, str]

_UNREAD = {
    "beamlattice": "beam lattices",
    "slicestack": "slices",
    "booleanshape": "boolean shapes",
    "displacementmesh": "displacement maps",
    "multiproperties": "layered materials",
    "compositematerials": "mixed materials",
}
_OWN_SPACES = re.compile(r"schemas\.microsoft\.com/3dmanufacturing|schemas\.3mf\.io|^$")
_UNCHECKED_BYTES = 64 << 20
_MAX_RATIO = 200  # Real models pack about 5 to 30 times.
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError, OverflowError)


class Archive:
    """Parts by name, in any letter case. Nothing is unpacked past the limits or past the size that it declares."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS:
            raise InputError("This is not a whole ZIP archive, as a 3MF file must be; it may be cut short.") from None
        self._entries = {part_name(entry.filename): entry for entry in self._zip.infolist()}
        self._room = min(limits.MAX_UNPACKED_BYTES, _UNCHECKED_BYTES + _MAX_RATIO * len(data))
        self._unpacked = 0

    def __contains__(self, name: str) -> bool:
        return name in self._entries

    def read(self, name: str) -> bytes:
        if not (entry := self._entries.get(name)):
            raise InputError(f"The archive lacks its part {name[:200]!r}.")
        self._unpacked += entry.file_size
        limits.check_limit(self._unpacked, self._room, "bytes when an archive of this size is unpacked")
        if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"The part {name[:200]!r} is encrypted, or packed in a way that 3MF does not allow.")
        try:
            with self._zip.open(entry) as stream:
                return stream.read(entry.file_size)
        except _ZIP_ERRORS:
            raise InputError(f"The part {name[:200]!r} is damaged or cut short.") from None

    def root_name(self) -> str:
        relations = parse_xml(self.read("_rels/.rels")).children if "_rels/.rels" in self else []
        targets = [
            r.attributes.get("target", "") for r in relations if r.attributes.get("type", "").endswith("3dmodel")
        ]
        return part_name(targets[0]) if targets else "3d/3dmodel.model"


@dataclass
class Reference:
    """A component or a build item: an object of some part, and where it goes."""

    part: str
    object_id: str
    matrix: Floats


@dataclass
class Shape:
    """An object. `paints` has five numbers for each triangle with properties: its own, its group's, three rows."""

    default_paint: tuple[int, int] | None
    name: str = ""
    coordinates: "array[float]" = field(default_factory=lambda: array("d"))
    corners: "array[int]" = field(default_factory=lambda: array("q"))
    paints: "array[int]" = field(default_factory=lambda: array("q"))
    components: list[Reference] = field(default_factory=list)


@dataclass
class Group:
    """A resource of properties: its tag, its attributes, and those of its children."""

    kind: str
    attributes: Attributes
    entries: list[Attributes] = field(default_factory=list)


class Model:
    """One model part."""

    def __init__(self, name: str, data: bytes, notices: list[str]) -> None:
        self.name = name
        self.shapes: dict[str, Shape] = {}
        self.groups: dict[int, Group] = {}
        self.items: list[Reference] = []
        self._shape, self._group = Shape(None), Group("", {})
        self._in_object = False  # Slices have vertices too.
        self._notices = notices
        self._foreign: dict[str, bool] = {}  # for each prefix
        self._skipped_depth = self._vertices = self._triangles = 0
        walk_xml(data, self._start, self._end, notices=notices, prefixes=True)

    def _end(self, _: str) -> None:
        self._skipped_depth -= self._skipped_depth > 0

    def _is_foreign(self, prefix: str, given: Attributes) -> bool:
        """Whether an element is of a namespace that 3MF does not define. Those are ignored with all that they hold."""
        own = {key[6:]: not _OWN_SPACES.search(space) for key, space in given.items() if key.startswith("xmlns")}
        if self._foreign and (self._foreign | own).get(prefix):
            return True
        self._foreign |= own | {"": False}
        for name in given.get("requiredextensions", "").split():
            if self._foreign.get(name):
                self._notices.append(f"It requires the unknown extension {given.get(f'xmlns:{name}', name)[:100]}.")
        return False

    def _start(self, tag: str, given: Attributes, line: int) -> None:
        if self._skipped_depth or tag not in ("triangle", "vertex"):
            prefix, _, tag = tag.rpartition(":")
            if self._skipped_depth or self._is_foreign(prefix, given):
                self._skipped_depth += 1
                return
        try:
            if tag == "triangle":
                self._shape.corners.extend((int(given["v1"]), int(given["v2"]), int(given["v3"])))
                self._triangles += 1
                limits.check_limit(self._triangles, limits.MAX_TRIANGLES, "triangles")
                if "p1" in given:
                    self._paint(given)
            elif tag == "vertex" and self._in_object:
                self._shape.coordinates.extend((_real(given["x"]), _real(given["y"]), _real(given["z"])))
                self._vertices += 1
                limits.check_limit(self._vertices, limits.MAX_VERTICES, "vertices")
            else:
                self._start_resource(tag, given)
        except InputError:
            raise
        except KeyError as error:
            raise InputError(f"Line {line} of {self.name}: a <{tag}> lacks its attribute {error}.") from None
        except (ValueError, OverflowError):
            raise InputError(f"Line {line} of {self.name}: a <{tag}> has a number that cannot be read.") from None

    def _paint(self, given: Attributes) -> None:
        group = int(given["pid"]) if "pid" in given else (self._shape.default_paint or (-1, 0))[0]
        rows = (int(given.get(key, given["p1"])) for key in ("p1", "p2", "p3"))
        self._shape.paints.extend((len(self._shape.corners) // 3 - 1, group, *rows))

    def _start_resource(self, tag: str, given: Attributes) -> None:
        if tag in ("object", "slicestack"):
            self._in_object = tag == "object"
        if tag == "object":
            paint = array("q", [int(given["pid"]), int(given.get("pindex", 0))]) if "pid" in given else None
            self._shape = self.shapes[given["id"].strip()] = Shape((paint[0], paint[1]) if paint else None)
            self._shape.name = given.get("name") or f"object {given['id'].strip()}"
        elif tag in ("component", "item"):
            (self.items if tag == "item" else self._shape.components).append(self._reference(given))
        elif tag in ("basematerials", "colorgroup", "texture2dgroup", "texture2d"):
            self._group = self.groups[int(given["id"])] = Group(tag, given)
        elif tag in ("base", "color", "tex2coord"):
            self._group.entries.append(given)
        elif tag in _UNREAD:
            self._notices.append(f"Left out the file's {_UNREAD[tag]}.")

    def _reference(self, given: Attributes) -> Reference:
        matrix = np.eye(4)
        if given.get("transform", "").strip():
            matrix[:3] = np.array([_real(word) for word in given["transform"].split()]).reshape(4, 3).T
        path = next((value for key, value in given.items() if re.fullmatch(r"[^:]+:path", key)), self.name)
        return Reference(part_name(path), given["objectid"].strip(), matrix)


def part_name(path: str) -> str:
    return unquote(path).replace("\\", "/").removeprefix("./").lstrip("/").lower()


def _real(word: str) -> float:
    return float(word.replace(",", "."))
