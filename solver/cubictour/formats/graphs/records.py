"""Files of many graphs: graphs parsed on demand, and streams cut into batches that can be parsed apart."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...arrays import Costs, Ids
from ...graph import Graph
from .. import limits
from ..text import narrow_chunks
from .options import Findings, Options

_SPARE_ROWS = 25  # titles, a header, sizes and end marks
_STARTS_ROW = ~np.isin(np.arange(256), list(b"\n\r#%/"))


class Packed(NamedTuple):
    """Plain graphs in flat arrays. Graph i has `orders[i]` vertices and the edges `ends[offsets[i]:offsets[i + 1]]`."""

    orders: Ids
    offsets: Costs
    ends: Ids

    @classmethod
    def of(cls, graphs: Sequence[Graph]) -> "Packed":
        return cls(
            np.array([graph.vertex_count for graph in graphs], np.int32),
            np.cumsum([0, *(graph.edge_count for graph in graphs)], dtype=np.int64),
            np.concatenate([np.empty((0, 2), np.int32), *(graph.ends for graph in graphs)]),
        )

    @property
    def sizes(self) -> Costs:
        return np.diff(self.offsets)

    def part(self, start: int, stop: int) -> "Packed":
        offsets = self.offsets[start : stop + 1]
        return Packed(self.orders[start:stop], offsets - offsets[0], self.ends[offsets[0] : offsets[-1]])


@dataclass(frozen=True)
class Batch:
    """Whole records of a file. `first` numbers the first line, or in a binary format the first graph, from 1.

    While `guessing`, a reader must refuse a graph that is not plausible. `by_extension`: the file's name backs it.
    """

    data: bytes
    first: int = 1
    options: Options = field(default_factory=Options)
    findings: Findings = field(default_factory=Findings)
    guessing: bool = False
    by_extension: bool = False


class Records(NamedTuple):
    """The graphs of a file or batch, by index.

    `packed(start, stop)` is there where compiled code can parse a range, and `line` where each is a line of nauty's.
    """

    size: int
    graph: Callable[[int], Graph]
    packed: Callable[[int, int], Packed] | None = None
    line: Callable[[int], bytes] | None = None

    @classmethod
    def of(cls, *graphs: Graph) -> "Records":
        return cls(len(graphs), graphs.__getitem__)

    def pack(self, start: int, stop: int) -> tuple[Packed, list[Graph]]:
        """A range in flat arrays, and the graphs themselves if they had to be made for that."""
        if self.packed:
            return self.packed(start, stop), []
        graphs = [self.graph(index) for index in range(start, stop)]
        return Packed.of(graphs), graphs


def cut_batches(chunks: Iterable[bytes], whole: Callable[[bytes], tuple[int, int]]) -> Iterator[Batch]:
    """Regroup a stream. `whole` gives how many bytes at the start are whole records, and their lines or graphs."""
    pieces: list[bytes] = []
    held = tried = 0
    first = 1
    for chunk in chunks:
        pieces.append(chunk)
        held += len(chunk)
        if held >= min(2 * tried, limits.MAX_RECORD_BYTES):  # doubling keeps a long record linear
            data = b"".join(pieces)
            size, units = whole(data)
            if size:
                yield Batch(data[:size], first)
            first += units
            pieces = [data[size:]]
            held = tried = len(data) - size
            limits.check_limit(held, limits.MAX_RECORD_BYTES, "bytes in one graph")
    if held:
        yield Batch(b"".join(pieces), first)


def counting_rows(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Pass a table through, unless it has more rows than there may be edges. Blank lines and comments are no rows."""
    rows = -_SPARE_ROWS
    for chunk in chunks:
        codes = np.frombuffer(chunk, np.uint8)
        rows += int(np.count_nonzero(_STARTS_ROW[codes[np.flatnonzero(codes[:-1] == ord("\n")) + 1]]))
        limits.check_limit(rows, limits.MAX_EDGES, "rows of edges")
        yield chunk


def text_batches(chunks: Iterable[bytes], whole: Callable[[bytes], int]) -> Iterator[Batch]:
    """`cut_batches` for text, where `whole` gives the bytes alone."""

    def with_lines(data: bytes) -> tuple[int, int]:
        size = whole(data)
        return size, data.count(b"\n", 0, size)

    return cut_batches(narrow_chunks(chunks), with_lines)
