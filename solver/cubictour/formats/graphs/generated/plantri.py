"""plantri's ASCII code, one graph per line: `4 bcd,adc,abd,acb` lists the neighbours of a, b, c and d.

Source: G. Brinkmann and B. McKay, plantri's guide. The embedding is not kept.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from ....graph import Graph
from ...text import decode, narrow_chunks, whole_lines
from ..builder import skipped_title
from ..records import Batch, Packed, Records, text_batches
from ..values import fault, numbered_lines, shown
from . import codes

_LINE = re.compile(r"([0-9]{1,3}) ([a-\xff,]*+)")
_TO_NUMBERS = bytes(max(code - ord("a") + 1, 0) for code in range(256))  # and a comma to zero


def recognises(head: str) -> bool:
    lines = [line for _, line in islice(numbered_lines(whole_lines(head)), 20)]
    lines = lines[bool(lines) and not lines[0][0].isdigit() :]
    return bool(lines) and all(_code(line) and line.count(",") > 1 for line in lines)


def batches(chunks: Iterable[bytes]) -> Iterator[Batch]:
    return text_batches(chunks, lambda data: data.rfind(b"\n") + 1)


def read(batch: Batch) -> Records:
    """Past z the names run on through the bytes, so the text is in no encoding."""
    data = b"".join(narrow_chunks([batch.data]))
    lines = list(numbered_lines(decode(data) if data.isascii() else data.decode("latin-1"), batch.first))
    titled = batch.first == 1 and len(lines) > 1 and not lines[0][1][0].isdigit()
    notices = [skipped_title(*lines.pop(0))] if titled else []

    def packed(start: int, stop: int) -> Packed:
        parts = [_code(line) for _, line in lines[start:stop]]
        if not all(parts):
            number, line = lines[start + parts.index(b"")]
            raise fault(number, f"{shown(line)} is not a number of vertices and that many lists of letters")
        starts = np.cumsum([0, *map(len, parts)], dtype=np.int64)[:-1]
        try:
            return Packed(*codes.unpack_planar(b"".join(parts), starts, False, False))
        except codes.BadCode as error:
            raise fault(lines[start + error.args[0]][0], error.args[1]) from None

    def graph(index: int) -> Graph:
        orders, _, ends = packed(index, index + 1)
        labels = [chr(ord("a") + at) if at < 26 else str(at + 1) for at in range(orders[0])]
        return Graph.from_arrays(labels, ends, notices=() if index else notices)

    return Records(len(lines), graph, packed)


def _code(line: str) -> bytes:
    """The line as planar_code, or nothing."""
    found = _LINE.fullmatch(line)
    if not found or not int(found[1]) == found[2].count(",") + 1 < 256:
        return b""
    return bytes([int(found[1])]) + found[2].encode("latin-1").translate(_TO_NUMBERS) + b"\0"
