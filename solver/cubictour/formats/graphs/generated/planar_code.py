"""planar_code, the binary output of plantri, buckygen and CaGe. Vertices are numbered from 1.

Source: G. Brinkmann and B. McKay, plantri's guide. The embedding is not kept.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ....errors import InputError
from ....graph import Graph
from ..records import Batch, Packed, Records, cut_batches
from . import codes

_BINARY = "This is binary data, in no format that Cubic Tour reads."
_HEADER = re.compile(rb">>(?:planar|multi)_code(?: (le|be))?<<")


def recognises(head: str) -> bool:
    return head.startswith(">>planar_code")


def resembles(head: str) -> bool:
    """The header is optional."""
    return "\0" in head


def batches(chunks: Iterable[bytes], name: str = "planar_code") -> Iterator[Batch]:
    """Each batch gets a header of its own."""
    chunks = iter(chunks)
    first = next(chunks, b"")
    multi = name == "multi_code"
    start, big_endian = _layout(first, multi)
    header = f">>{name} {'be' if big_endian else 'le'}<<".encode()

    def whole(data: bytes) -> tuple[int, int]:
        bounds = codes.planar_bounds(data, 0, big_endian, multi)
        return int(bounds[-1]), len(bounds) - 1

    return (Batch(header + batch.data, batch.first) for batch in cut_batches(chain([first[start:]], chunks), whole))


def read(batch: Batch, name: str = "planar_code") -> Records:
    multi = name == "multi_code"
    start, big_endian = _layout(batch.data, multi)
    bounds = codes.planar_bounds(batch.data, start, big_endian, multi)
    starts = bounds[:-1]
    headless = batch.guessing and not batch.by_extension
    if bounds[-1] < len(batch.data):
        raise InputError(_BINARY if headless else f"Graph {batch.first + len(starts)}: the {name} is cut short.")

    def packed(start: int, stop: int) -> Packed:
        try:
            return Packed(*codes.unpack_planar(batch.data, starts[start:stop], big_endian, multi))
        except codes.BadCode as error:
            index, cause = error.args
            raise InputError(_BINARY if headless else f"Graph {batch.first + start + index}: {cause}.") from None

    def graph(index: int) -> Graph:
        orders, _, ends = packed(index, index + 1)
        return Graph.from_arrays(range(1, int(orders[0]) + 1), ends)

    if headless and not packed(0, len(starts)).sizes.all():
        raise InputError(_BINARY)
    return Records(len(starts), graph, packed)


def _layout(data: bytes, multi: bool) -> tuple[int, bool]:
    """Where the graphs start, and whether their two-byte numbers are big-endian.

    Without a word on it in the header, programs write either way. The first vertex of the first such graph tells:
    read the wrong way round, its neighbours are out of range or larger.
    """
    header = _HEADER.match(data)
    start = header.end() if header else 0
    if header and header[1]:
        return start, header[1] == b"be"
    wide = next(
        (int(at) for at in codes.planar_bounds(data, start, True, multi) if data[at : at + 1] == b"\0"), len(data)
    )
    entries = data[wide + 1 : wide + 513]
    return start, sum(entries[0::2]) <= sum(entries[1::2])
