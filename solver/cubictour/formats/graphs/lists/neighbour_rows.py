"""Adjacency lists without colons: a row of numbers for each vertex, with or without that vertex in front.

The rows of a cubic graph look just like weighted edges. What tells them apart is that every neighbour lists the vertex
in turn. METIS files are of this kind, and so are the lists and dictionaries of lists that programs print.
"""

import re
from collections.abc import Iterator
from itertools import product

from ....errors import InputError
from ...text import decode, may_go_on
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records
from ..values import numbered_lines

_ROW = re.compile(r"(?>(?:[0-9]{1,18}+(?![0-9])|->|[\s,;:\[\]{}()]++)*)")
_MOST_HEADINGS = 3
_ENOUGH_ARCS = 10  # that answer each other, where only the start of a file is seen

Neighbours = dict[int, list[int]]


def resembles(head: str) -> bool:
    return _fitting(head, may_go_on(head)) is not None


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    text = decode(batch.data, builder.notices)
    if (found := _fitting(text, False)) is None:
        raise InputError("The rows list neighbours, but not all of them list each other; the file may be cut short.")
    headings, neighbours = found
    builder.notices += [skipped_title(*line) for line in _lines(text)[:headings]]
    builder.notices.append("Each row was read as a vertex's neighbours; if they are edges, use --format edges.")
    for vertex in neighbours:
        builder.vertex(vertex)
    for vertex, others in neighbours.items():
        for other in others:
            if vertex < other or batch.options.directed:
                builder.edge(builder.numbers[vertex], builder.numbers[other])
    return Records.of(builder.build())


def _lines(text: str) -> list[tuple[int, str]]:
    lines = ((number, part) for number, line in numbered_lines(text) for part in re.split(r"(?<=[\]}]),", line))
    return [(number, line) for number, line in lines if line.strip("[]{}, ")]


def _fitting(text: str, partial: bool) -> tuple[int, Neighbours] | None:
    """The number of lines above the rows, and the first way to read those in which they agree."""
    lines = [line for _, line in _lines(text)][: -1 if partial else None]
    if not all(map(_ROW.fullmatch, lines[_MOST_HEADINGS:])):
        return None
    rows = [list(map(int, re.findall("[0-9]+", line))) if _ROW.fullmatch(line) else [] for line in lines]
    if max(map(len, rows), default=0) < 3:
        return None
    return next(((above, lists) for above, lists in _readings(rows) if _agree(lists, partial)), None)


def _readings(rows: list[list[int]]) -> Iterator[tuple[int, Neighbours]]:
    for above, first in product(range(_MOST_HEADINGS + 1), (None, 0, 1)):
        body = rows[above:]
        if all(body):
            lists = {row[0]: row[1:] for row in body} if first is None else dict(enumerate(body, first))
            if len(lists) == len(body):
                yield above, lists


def _agree(neighbours: Neighbours, partial: bool) -> bool:
    """Whether this is a simple graph with a vertex of degree three or more. Any less could be chance."""
    if any(len(set(others) - {vertex}) < len(others) for vertex, others in neighbours.items()):
        return False
    arcs = {(u, v) for u, others in neighbours.items() for v in others if not partial or v in neighbours}
    enough = max(map(len, neighbours.values()), default=0) > 2 and (not partial or len(arcs) >= _ENOUGH_ARCS)
    return enough and all((v, u) in arcs for u, v in arcs)
