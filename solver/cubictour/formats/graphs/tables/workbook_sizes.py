"""Measures a workbook before it is opened.

The reader holds each sheet as a full rectangle of cells, each with its own copy of its text. A few bytes can ask for a
vast one, and failing to get that memory would end the process.
"""

import io
import re
import zipfile
import zlib

from ....errors import InputError
from ... import limits
from ...safe_xml import walk_xml
from ..values import is_whole

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, OSError, OverflowError)
_REFERENCE = re.compile(r"([A-Za-z]*+)([0-9]*+)")
_MAX_RATIO = 200  # real sheets pack about 5 to 30 times
_UNCHECKED_BYTES = 64 << 20


def check_sizes(data: bytes) -> None:
    """Refuse a workbook past the limits."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = {name.lower() for name in archive.namelist()}
            if not names & {"xl/workbook.xml", "content.xml"}:
                raise InputError("This ZIP archive is no xlsx or ods workbook; unpack it, or save the sheet as CSV.")
            room = min(limits.MAX_UNPACKED_BYTES, _UNCHECKED_BYTES + _MAX_RATIO * len(data))
            unpacked = sum(entry.file_size for entry in archive.infolist())
            limits.check_limit(unpacked, room, "bytes when an archive of this size is unpacked")
            measure = _Measure(room)
            for entry in sorted(archive.infolist(), key=lambda entry: "sharedstrings" not in entry.filename.lower()):
                if entry.filename.lower().endswith(".xml") and entry.file_size:
                    with archive.open(entry) as part:
                        walk_xml(part.read(entry.file_size), measure.start, measure.end, measure.text)
    except InputError:
        raise
    except (*_ZIP_ERRORS, ValueError):
        raise InputError("This ZIP archive or workbook is damaged, encrypted or cut short.") from None


class _Measure:
    """Follows the rows and cells of either format, and adds up the rectangles and the text."""

    def __init__(self, room: int) -> None:
        self._room = room
        self._shared: list[int] = []  # the lengths of xlsx's shared strings
        self._pieces: list[str] = []
        self._is_shared = self._has_value = False
        self._earlier = self._characters = 0
        self._row = self._column = self._height = self._width = 0
        self._rows = self._columns = 1  # how often ods repeats this row and this cell

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        if tag == "s":  # ods's run of spaces
            self._add_text(_count(attributes, ":c") * self._rows * self._columns)
        elif tag == "sst":
            limits.check_limit(_count(attributes, "uniqueCount"), limits.MAX_CELLS, "cells")
        elif tag in ("sheetData", "table"):
            self._earlier += self._height * self._width
            self._row = self._column = self._height = self._width = 0
        elif tag in ("row", "table-row"):
            self._rows, self._column = _count(attributes, ":number-rows-repeated"), 0
            self._row = _count(attributes, "r") if "r" in attributes else self._row + self._rows
        elif tag in ("c", "table-cell", "covered-table-cell", "si"):
            self._start_cell(attributes)

    def text(self, characters: str) -> None:
        self._pieces.append(characters)

    def end(self, tag: str) -> None:
        if tag == "si":
            self._shared.append(sum(map(len, self._pieces)))
        elif tag in ("c", "table-cell", "covered-table-cell") and (self._pieces or self._has_value):
            self._height, self._width = max(self._height, self._row), max(self._width, self._column)
            limits.check_limit(self._earlier + self._height * self._width, limits.MAX_CELLS, "cells")
            text = "".join(self._pieces).strip()
            shared = self._is_shared and is_whole(text) and int(text) < len(self._shared)
            self._add_text((self._shared[int(text)] if shared else len(text)) * self._rows * self._columns)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        self._columns = _count(attributes, ":number-columns-repeated")
        self._column += self._columns
        self._is_shared = attributes.get("t") == "s"
        self._pieces = [value for name, value in attributes.items() if name.endswith("-value")]
        self._has_value = "t" in attributes or any(name.endswith(("value", "value-type")) for name in attributes)
        letters, digits = _REFERENCE.match(attributes.get("r", "")).groups()  # type: ignore[union-attr]
        if letters:
            self._column = sum((ord(letter) & 31) * 26**at for at, letter in enumerate(reversed(letters[-9:])))
        if digits:
            self._row = int(digits[-18:])

    def _add_text(self, size: int) -> None:
        self._characters += size
        limits.check_limit(self._characters, self._room, "bytes when an archive of this size is unpacked")


def _count(attributes: dict[str, str], ending: str) -> int:
    """A number under a name with any prefix, or 1."""
    for name, value in attributes.items():
        if name == ending or (ending[0] == ":" and name.endswith(ending)):
            return int(value[:30])
    return 1
