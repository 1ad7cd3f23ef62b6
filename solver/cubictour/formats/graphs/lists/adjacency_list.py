"""Adjacency lists as the House of Graphs, showg and GENREG write them: `1: 2 3 4`, a row for each vertex.

A new graph starts where the numbering starts again. Without colons, a row's first word is the vertex, as in NetworkX.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice, repeat

from ....errors import InputError
from ....graph import Graph
from ...text import decode, may_go_on, to_utf8
from .. import signs
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records, text_batches
from ..tables import table
from ..tables.python_cells import quote_tuples
from ..values import SHOWG_HEADING, fault, is_whole, looks_numeric, numbered_lines, shown
from ..weights import parse_weights

_ROW = re.compile(r"\d++\s*+:[\d\s,;]*+|[^\s:,;]++\s*+:(?:\s[^:]*+)?")
_FIRST_VERTEX = re.compile(rb"^[ \t]*+(\d++)[ \t]*+:", re.M)
_WRAPPED = re.compile(r"[\d ]++;?")
_WEIGHTED = re.compile(r"[^()]++\(-?[0-9.]++\)")
_GENREG_HEADING = re.compile(rb"^Graph \d++:$", re.M)
_GENREG_TAIL = "\nTaillenweite:"  # the girth, and then automorphisms that look like rows
_NETWORKX_HEADING = re.compile(r"#.*\n# GMT .*\n#")

_Rows = list[tuple[int, list[str]]]


def recognises(head: str) -> bool:
    if _NETWORKX_HEADING.match(head):
        return True
    rows = numbered_lines(head.partition(_GENREG_TAIL)[0])
    lines = [line for _, line in islice(_joined(rows), 50) if not SHOWG_HEADING.fullmatch(line) and not is_whole(line)]
    return 3 * sum(_ROW.fullmatch(line) is not None for line in lines) > 2 * len(lines)


def resembles(head: str) -> bool:
    """Without colons: a row for every vertex, the last with no neighbour left to list, and no edge twice."""
    rows = [_words(line, table.SPACES, number) for number, line in numbered_lines(head)][
        : -1 if may_go_on(head) else None
    ]
    names, widths = {row[0] for row in rows}, set(map(len, rows))
    edges = [frozenset((row[0], other)) for row in rows for other in row[1:]]
    if len(names) < len(rows) or len(set(edges)) < len(edges) or max(widths, default=0) < 3:
        return False
    if any(re.search("[,;|]", name) and name[0] != "(" for name in names):
        return False
    return len(widths) > 2 if may_go_on(head) else 1 in widths and all(edge <= names for edge in edges)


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
    rows, weights = _without_weights(rows)
    if not builder.options.format:
        _check_names(rows, complete=_NETWORKX_HEADING.match(text) is not None)
    label = int if all(is_whole(word) for _, words in rows for word in words) else str
    for line, (name, *_) in rows:
        if label(name) in builder.numbers:
            raise fault(line, f"the vertex {shown(name)} has a second row")
        builder.vertex(label(name))
    arcs = [(line, builder.vertex(label(row[0])), builder.vertex(label(end))) for line, row in rows for end in row[1:]]
    lines = [line for line, _, _ in arcs]
    for (_, u, v), weight in zip(arcs, parse_weights(builder, weights, lines) if weights else repeat(1), strict=False):
        builder.edge(u, v, weight)
    if not builder.options.directed and not builder.merge_reversed(range(len(arcs))):
        _check_one_ended(builder, arcs, alone)
    return builder.build()


def _rows(text: str, first_line: int, notices: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Each vertex, then its neighbours."""
    lines = [(number, line.partition(" #")[0]) for number, line in _joined(numbered_lines(text, first_line))]
    lines = [(number, line) for number, line in lines if line not in ("{", "}") and not SHOWG_HEADING.fullmatch(line)]
    numeric = sum(line[0].isdigit() for _, line in lines) * 2 > len(lines)
    colons = any(":" in line for _, line in lines)
    delimiter = (
        table.SPACES if colons else table.likely_delimiter([re.sub(r"\(.*\)", "t", line) for _, line in lines[:100]])
    )
    started = False
    for number, line in lines:
        name, colon, rest = line.partition(":")
        if not colons:
            yield number, _words(line, delimiter, number)
        elif colon and name and (started or not numeric or is_whole(name.strip())):
            started = True
            yield number, [name.strip(), *re.findall(r"[^\s,;\[\]]+", rest)]
        elif is_whole(line) and (
            (number == lines[-1][0] and lines[-2][1].endswith(";")) or int(line) == len(lines) - 1
        ):
            continue  # the order, as showg -q prints it above this graph or the next
        elif started:
            raise fault(number, f"{shown(line)} is not a row such as `1: 2 3 4`")
        else:
            notices.append(skipped_title(number, line))


def _words(line: str, delimiter: str, number: int) -> list[str]:
    """Quotation marks are part of a name, as in NetworkX, and a tuple is one name."""
    if line.startswith("(") and '"' not in line:
        words = table.split(quote_tuples(line), delimiter, number)
    else:
        words = line.split(None if delimiter == table.SPACES else delimiter)
    if not any(words := [word.strip() for word in words]):
        raise fault(number, "the row names no vertex")
    return list(filter(None, words))


def _joined(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """showg wraps long rows, and ends each with a semicolon."""
    held: list[tuple[int, str]] = []
    for number, line in lines:
        goes_on = bool(held) and _WRAPPED.fullmatch(line) is not None
        if goes_on and line.endswith(";"):
            yield held[0][0], " ".join([*(part for _, part in held), line])
            held = []
        elif goes_on:
            held.append((number, line))
        else:
            yield from held
            held = [(number, line)] if ":" in line and line[-1].isdigit() else []
            yield from () if held else [(number, line)]
    yield from held


def _without_weights(rows: _Rows) -> tuple[_Rows, list[str]]:
    """Every neighbour may have its weight in brackets: `A: B(6) C(20)`."""
    names = {row[0] for _, row in rows}
    if not all(
        word.endswith(")") and word not in names and _WEIGHTED.fullmatch(word) for _, row in rows for word in row[1:]
    ):
        return rows, []
    weights = [word[:-1].partition("(")[2] for _, row in rows for word in row[1:]]
    return [(line, [name, *(word.partition("(")[0] for word in rest)]) for line, (name, *rest) in rows], weights


def _check_names(rows: _Rows, complete: bool) -> None:
    """Weights in any other notation would become vertices. A `complete` list has a row for every vertex."""
    names = {row[0] for _, row in rows}
    strangers = [(line, word) for line, row in rows for word in row[1:] if word not in names]
    if not strangers and all(map(is_whole, names)):
        return
    signs.check_names(word for _, row in rows for word in row)
    wordy = not any(map(looks_numeric, names))
    for line, word in strangers:
        if complete:
            raise fault(line, f"{shown(word)} has no row; the file may be cut short, or its names hold spaces")
        if re.search(r"[:=({/]", word) or (looks_numeric(word) and (wordy or not is_whole(word))):
            raise fault(line, f"{shown(word)} is unlike the vertices; if it is one, use --format adjacency_list")


def _check_one_ended(builder: GraphBuilder, arcs: list[tuple[int, int, int]], alone: bool) -> None:
    """A list may give every edge at one end only. One that does so for some edges is wrong, or cut short."""
    listed = Counter((u, v) for _, u, v in arcs if u != v)
    if listed and alone and not any((v, u) in listed for u, v in listed):
        builder.notices.append("Each edge is listed at only one of its ends; if they are arcs, use --directed.")
    elif listed:
        builder.findings.has_directions = True
        unanswered = next(((line, u, v) for line, u, v in arcs if listed[u, v] > listed[v, u]), None)
        if unanswered is None:
            raise fault(arcs[0][0], "an edge has another weight at each end; if they are arcs, use --directed")
        line, u, v = unanswered
        one, other = (shown(str(list(builder.numbers)[vertex])) for vertex in (u, v))
        raise fault(
            line, f"{one} lists {other}, but not the other way round; the file may be cut short, or need --directed"
        )
