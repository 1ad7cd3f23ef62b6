"""The container of PLY: a header, then elements whose records are text lines or binary in either byte order."""

import re
from dataclasses import dataclass, field

import numpy as np

from ...errors import InputError
from .. import limits
from ..text import preview, to_utf8, wide_encoding
from .bounds import check_counts
from .lines import Lines, Offsets, spans
from .raw import Table
from .scanner import find_lines, step_records

_CODES = ["i1", "u1", "i2", "u2", "i4", "u4", "f4", "f8"]
_TYPES = dict(zip(["char", "uchar", "short", "ushort", "int", "uint", "float", "double"], _CODES, strict=True))
_TYPES |= {np.dtype(code).name: code for code in (*_CODES, "i8", "u8", "f2")}
_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_END = re.compile(rb"(?i)[\r\n][ \t]*end_header[ \t;]*(?:\r\n|\n|\r|\Z)")
_MAX_HEADER_BYTES = 1 << 20
_PLURALS = {"vertex": "vertices", "face": "faces"}


@dataclass
class Property:
    """A list has a `length_type`; its `values` are those of all records, and `lengths` says how many each gave."""

    type: str
    length_type: str = ""
    values: Table = field(default_factory=lambda: np.empty(0))
    lengths: Offsets = field(default_factory=lambda: np.empty(0, np.int64))


@dataclass
class Element:
    name: str
    count: int
    properties: dict[str, Property] = field(default_factory=dict)
    lines: Lines | None = None

    @property
    def plural(self) -> str:
        return _PLURALS.get(self.name, f"records of {self.name[:40]!r}")


def read_elements(data: bytes, notices: list[str]) -> tuple[dict[str, Element], list[str]]:
    """The elements by name, and the comments of the header."""
    if wide_encoding(data) or re.search(r"(?im)^[ \t]*format[ \t;]+ascii", preview(data)):
        data = to_utf8(data, notices)
    if not (end := _END.search(data, 0, _MAX_HEADER_BYTES)):
        raise InputError("The PLY header has no 'end_header'; the file may be cut short.")
    order, elements, comments = _parse_header(to_utf8(data[: end.start()]).decode())
    if order:
        at = end.end()
        for element in elements:
            at = _read_binary(element, data, at, order)
        extra = len(data[at:].strip())
    else:
        lines = Lines.read(data, find_lines(data, b"", end.end()))
        for element in elements:
            limits.check_promise(element.count, len(lines), element.plural)
            if element is elements[-1] and (element.name, element.count) == ("tristrips", 1):
                lines = lines.joined()  # Writers wrap this one long list.
            _read_text(element, lines.part(0, element.count), notices)
            lines = lines.part(element.count, len(lines))
        extra = len(lines)
    if extra:
        notices.append(
            f"Skipped {extra:,} {'bytes' if order else 'lines'} after the last record that the header counts."
        )
    return {element.name: element for element in reversed(elements)}, comments


def check_header(head: bytes) -> None:
    """Refuse counts past the limits, from the start of a file alone."""
    text = preview(head).encode()
    if end := _END.search(text):
        _parse_header(text[: end.start()].decode())


def _parse_header(text: str) -> tuple[str, list[Element], list[str]]:
    order: str | None = None
    elements: list[Element] = []
    comments = []
    for number, line in enumerate(text.split("\n"), 1):
        match line.lower().partition("#")[0].replace(";", " ").split():
            case ["comment", *_]:
                comments.append(line.strip()[len("comment") :].strip())
            case ["format", name, *_] if name in _ORDERS:
                order = _ORDERS[name]
            case ["element", name, count] if re.fullmatch("[0-9]{1,18}", count):
                elements.append(Element(name, int(count)))
                check_counts(**{_PLURALS[name]: int(count)} if name in _PLURALS else {})
            case ["property", "list", length, item, name, *_] if elements and length in _TYPES and item in _TYPES:
                _add(elements[-1], name, Property(_TYPES[item], _TYPES[length]))
            case ["property", kind, name, *_] if elements and kind in _TYPES:
                _add(elements[-1], name, Property(_TYPES[kind]))
            case ["format" | "element" | "property", *_]:
                raise InputError(f"Line {number}: {line.strip()[:80]!r} is not a valid line of a PLY header.")
    if order is None:
        raise InputError("The PLY header has no 'format' line.")
    return order, [element for element in elements if element.properties], comments


def _add(element: Element, name: str, new: Property) -> None:
    """A repeated name still takes its room in each record."""
    element.properties[f"{name} {len(element.properties)}" if name in element.properties else name] = new


def _read_text(element: Element, lines: Lines, notices: list[str]) -> None:
    element.lines = lines
    at, ends = lines.starts[:-1].copy(), lines.starts[1:]
    cause = f"there are fewer numbers than the header gives its {element.plural}"
    for column in element.properties.values():
        lines.refuse(at >= ends, cause)
        column.values = lines.values[at]
        at += 1
        if column.length_type:
            lengths = column.values
            lines.refuse(~((lengths >= 0) & (lengths <= ends - at) & (lengths == np.floor(lengths))), cause)
            column.lengths = lengths.astype(np.int64)
            column.values = lines.values[spans(at, column.lengths)]
            at += column.lengths
    if (at < ends).any():
        notices.append(f"Some {element.plural} have more numbers than the header gives them; those were skipped.")


def _read_binary(element: Element, data: bytes, start: int, order: str) -> int:
    """Returns where the element ends."""
    columns = element.properties.values()
    if any(column.length_type[:1] == "f" or column.length_type[1:] == "8" for column in columns):
        raise InputError("The length of a list must be an integer of at most 32 bits.")
    fields = np.array([(int((c.length_type or c.type)[1]), int(c.type[1]) if c.length_type else 0) for c in columns])
    limits.check_promise(element.count, (len(data) - start) // int(fields[:, 0].sum()), element.plural)
    starts = step_records(data, start, element.count, fields.astype(np.int64), order == ">")
    limits.check_promise(element.count, len(starts) - 1, element.plural)
    at = starts[:-1].copy()
    for column, (size, item_size) in zip(columns, fields.tolist(), strict=True):
        if column.length_type:
            column.lengths = _gather(data, f"{order}u{size}", at).astype(np.int64)
            column.values = _gather(data, order + column.type, spans(at + size, column.lengths, item_size))
            at += column.lengths * item_size
        else:
            column.values = _gather(data, order + column.type, at)
        at += size
    return int(starts[-1])


def _gather(data: bytes, code: str, offsets: Offsets) -> Table:
    """The values at byte offsets, through a view in which one starts at every byte."""
    kind = np.dtype(code)
    everywhere: Table = np.ndarray((len(data) - kind.itemsize + 1,), kind, data, strides=(1,))
    return everywhere[offsets].astype(kind.newbyteorder("="), copy=False)
