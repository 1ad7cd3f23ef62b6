"""graph6, sparse6 and digraph6, one graph per line; a file may mix them. Vertices are numbered from 0.

Source: B. McKay, "Description of graph6, sparse6 and digraph6 encodings".
"""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

import numpy as np

from ....arrays import Costs, Flags
from ....errors import InputError
from ....graph import Graph
from ... import limits
from ...text import to_utf8
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Packed, Records, text_batches
from ..values import fault, numbered_lines
from . import codes, digraph6

_CODE = re.compile(r">>\w+6<<.*|>\w .*|[:;&]?[?-~]+")
_TITLE = re.compile(rb"(?=.{1,200}$)[^?]*?\S[ \t][^?]*+")
_DOT_WORDS = ("strict", "graph", "digraph")
_BIAS = 63
_LONGEST_GRAPH6 = 500


def recognises(head: str) -> bool:
    lines = [line for _, line in islice(numbered_lines(head), 200)]
    if len(lines) > 1 and _TITLE.fullmatch(lines[0].encode()):
        return all(map(_CODE.fullmatch, lines[1:])) and _is_legal(lines[1].encode())
    return bool(lines) and all(map(_CODE.fullmatch, lines)) and lines[0].lower() not in _DOT_WORDS


def resembles(head: str) -> bool:
    """Codes with a name or a figure beside them would pass for an edge list. Reading them as codes names the fault."""
    rows = [re.split(r"[\s,]+", line) for _, line in islice(numbered_lines(head), 20)]
    firsts = {first for first, *_ in rows}
    coded = all(first.lstrip(":") >= "C" and _is_legal(first.encode()) and not first.isalpha() for first in firsts)
    legal = coded or (len(firsts) > 2 and all(len(first) > 2 and _is_legal(first.encode()) for first in firsts))
    return bool(rows) and legal and len(firsts) == len(rows) and not any(firsts.intersection(row[1:]) for row in rows)


def batches(chunks: Iterable[bytes]) -> Iterator[Batch]:
    return text_batches(chunks, lambda data: data.rfind(b"\n") + 1)


def read(batch: Batch) -> Records:
    data = to_utf8(batch.data)
    spans = codes.line_spans(data)
    notices: list[str] = []

    def line(index: int) -> bytes:
        return data[spans[index, 0] : spans[index, 1]]

    def line_number(index: int) -> int:
        return batch.first + data.count(b"\n", 0, spans[index, 0])

    def packed(start: int, stop: int) -> Packed:
        try:
            return Packed(*codes.unpack_lines(data, spans[start:stop]))
        except codes.BadCode as error:
            index, cause = error.args
            raise fault(line_number(start + index), cause) from None

    def graph(index: int) -> Graph:
        if digraph6.is_code(line(index)):
            builder = GraphBuilder(batch, notices if index == 0 else ())
            return digraph6.read_line(line(index), partial(line_number, index), builder)
        orders, _, ends = packed(index, index + 1)
        return Graph.from_arrays(int(orders[0]), ends, notices=notices if index == 0 else ())

    if batch.first == 1 and len(spans) > 1 and _TITLE.fullmatch(line(0)) and not _is_legal(line(0).split()[0]):
        notices.append(skipped_title(line_number(0), line(0).decode()))
        spans = spans[1:]
    return Records(len(spans), graph) if b"&" in data else Records(len(spans), graph, packed, line)


def write_graph6(graph: Graph) -> str:
    """Loops are left out, and parallel edges become one."""
    order = graph.vertex_count
    low, high = np.sort(graph.ends[graph.ends[:, 0] != graph.ends[:, 1]].astype(np.int64)).T
    return _bits(order, order * (order - 1) // 2, high * (high - 1) // 2 + low, "graph6; use sparse6")


def write_digraph6(graph: Graph) -> str:
    """An edge without a direction becomes two arcs, and parallel ones become one."""
    order = graph.vertex_count
    u, v = (graph.ends if graph.directed else np.concatenate([graph.ends, graph.ends[:, ::-1]])).astype(np.int64).T
    return "&" + _bits(order, order * order, u * order + v, "digraph6; use CSV")


def write_sparse6(graph: Graph) -> str:
    order = graph.vertex_count
    width = max(order - 1, 0).bit_length()
    current = 0
    steps = []
    for high, low in sorted(np.sort(graph.ends)[:, ::-1].tolist()):
        if high > current + 1:
            steps.append(1 << width | high)
        steps.append((high == current + 1) << width | low)
        current = high
    bits = "".join(f"{step:0{width + 1}b}" for step in steps)
    spare = -len(bits) % 6
    padding_reads_as_loop = order == 1 << width and current == order - 2 and spare > width
    bits += "0" + "1" * (spare - 1) if padding_reads_as_loop else "1" * spare
    rows = np.frombuffer(bits.encode(), np.uint8).reshape(-1, 6) & 1
    return ":" + _size(order) + _characters((np.packbits(rows, axis=1).ravel() >> 2).astype(np.uint8)) + "\n"


def line_of(records: Records, index: int, *, sparse: bool = False) -> bytes:
    """A graph as one line: graph6, unless `sparse` is asked for or graph6 would lose edges or be very long.

    Arcs give digraph6.
    """
    if records.line and records.line(index).startswith(b":") == sparse:
        return records.line(index)
    graph = records.graph(index)
    if graph.directed:
        return write_digraph6(graph).rstrip().encode()
    sparse = sparse or graph.vertex_count > _LONGEST_GRAPH6 or not is_simple(graph)
    return (write_sparse6 if sparse else write_graph6)(graph).rstrip().encode()


def is_simple(graph: Graph) -> bool:
    links = {(min(u, v), max(u, v)) for u, v in graph.ends.tolist() if u != v}
    return len(links) == graph.edge_count


def _is_legal(line: bytes) -> bool:
    try:
        codes.unpack_lines(line, codes.line_spans(line))
    except codes.BadCode:
        return False
    return True


def _bits(order: int, count: int, ones: Costs, name: str) -> str:
    """A line of the size, and then `count` bits."""
    if count > 6 * (limits.MAX_RECORD_BYTES - 16):
        raise InputError(f"A graph of {order:,} vertices is too large for {name}.")
    sixes = np.zeros((count + 5) // 6, np.uint8)
    np.bitwise_or.at(sixes, ones // 6, (32 >> ones % 6).astype(np.uint8))
    return _size(order) + _characters(sixes) + "\n"


def _size(order: int) -> str:
    digits = 1 if order < 63 else 3 if order < 63 << 12 else 6
    return "~" * (digits // 3) + "".join(chr(_BIAS + (order >> 6 * place & 63)) for place in reversed(range(digits)))


def _characters(sixes: Flags) -> str:
    return (sixes + _BIAS).tobytes().decode()
