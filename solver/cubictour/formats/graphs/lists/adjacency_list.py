"""Adjacency lists as the House of Graphs, showg and GENREG write them: `1: 2 3 4`, a row for each vertex.

A new graph starts where the numbering starts again. Without colons, a row's first word is the vertex, as in NetworkX.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from ....errors import InputError
from ....graph import Graph
from ...text import decode, to_utf8
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records, text_batches
from ..values import SHOWG_HEADING, fault, is_whole, numbered_lines, shown

_ROW = re.compile(r"\d++\s*+:[\d\s,;]*+|[^\s:,;]++\s*+:(?:\s[^:]*+)?")
_FIRST_VERTEX = re.compile(rb"^[ \t]*+(\d++)[ \t]*+:", re.M)
_GENREG_HEADING = re.compile(rb"^Graph \d++:$", re.M)
_GENREG_TAIL = "\nTaillenweite:"  # the girth, and then automorphisms that look like rows
_NETWORKX_HEADING = re.compile(r"#.*\n# GMT .*\n#")


def recognises(head: str) -> bool:
    if _NETWORKX_HEADING.match(head):
        return True
    rows = numbered_lines(head.partition(_GENREG_TAIL)[0])
    lines = [line for _, line in islice(rows, 50) if not SHOWG_HEADING.fullmatch(line)]
    return 3 * sum(_ROW.fullmatch(line) is not None for line in lines) > 2 * len(lines)


def batches(chunks: Iterable[bytes]) -> Iterator[Batch]:
    return text_batches(chunks, lambda data: _starts(data)[-1])


def read(batch: Batch) -> Records:
    notices: list[str] = []
    data = to_utf8(batch.data, notices)
    bounds = [*_starts(data), len(data)]
    alone = len(bounds) == 2 and batch.first == 1

    def graph(index: int) -> Graph:
        text = decode(data[bounds[index] : bounds[index + 1]]).partition(_GENREG_TAIL)[0]
        try:
            return _graph(text, batch.first, GraphBuilder(batch, notices), alone)
        except InputError:  # the lines above are only counted when a message needs them
            return _graph(text, batch.first + data.count(b"\n", 0, bounds[index]), GraphBuilder(batch, notices), alone)

    return Records(len(bounds) - 1, graph)


def _starts(data: bytes) -> list[int]:
    if headings := [found.start() for found in _GENREG_HEADING.finditer(data)]:
        return [0, *headings[1:]]
    first = _FIRST_VERTEX.search(data)
    if first is None or first[1] not in (b"0", b"1"):
        return [0]
    again = re.compile(rb"\n[ \t]*+" + first[1] + rb"[ \t]*+:")
    return [0, *(found.start() + 1 for found in again.finditer(data, first.end()))]


def _graph(text: str, first_line: int, builder: GraphBuilder, alone: bool) -> Graph:
    rows = list(_rows(text, first_line, builder.notices))
    if not rows:
        raise InputError("There is no row such as `1: 2 3 4` in it.")
    label = int if all(is_whole(word) for _, words in rows for word in words) else str
    for line, (name, *_) in rows:
        if label(name) in builder.numbers:
            raise fault(line, f"the vertex {shown(name)} has a second row")
        builder.vertex(label(name))
    arcs = [(line, builder.vertex(label(row[0])), builder.vertex(label(end))) for line, row in rows for end in row[1:]]
    for _, u, v in arcs:
        builder.edge(u, v)
    if not builder.options.directed and not builder.merge_reversed(range(len(arcs))):
        _check_one_ended(builder, arcs, alone)
    return builder.build()


def _rows(text: str, first_line: int, notices: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each vertex, then its neighbours."""
    lines = [(number, line.partition(" #")[0]) for number, line in numbered_lines(text, first_line)]
    lines = [(number, line) for number, line in lines if line not in ("{", "}") and not SHOWG_HEADING.fullmatch(line)]
    numeric = sum(line[0].isdigit() for _, line in lines) * 2 > len(lines)
    colons = any(":" in line for _, line in lines)
    started = False
    for number, line in lines:
        name, colon, rest = line.partition(":")
        if not colons:
            yield number, line.split()
        elif colon and name and (started or not numeric or is_whole(name.strip())):
            started = True
            yield number, [name.strip(), *re.findall(r"[^\s,;\[\]]+", rest)]
        elif started:
            raise fault(number, f"{shown(line)} is not a row such as `1: 2 3 4`")
        else:
            notices.append(skipped_title(number, line))


def _check_one_ended(builder: GraphBuilder, arcs: list[tuple[int, int, int]], alone: bool) -> None:
    """A list may give every edge at one end only. One that does so for some edges is wrong, or cut short."""
    listed = Counter((u, v) for _, u, v in arcs if u != v)
    if listed and alone and not any((v, u) in listed for u, v in listed):
        builder.notices.append("Each edge is listed at only one of its ends.")
    elif listed:
        line, u, v = next((line, u, v) for line, u, v in arcs if listed[u, v] > listed[v, u])
        one, other = (shown(str(list(builder.numbers)[vertex])) for vertex in (u, v))
        raise fault(line, f"{one} lists {other}, but not the other way round; the file may be directed or cut short")
