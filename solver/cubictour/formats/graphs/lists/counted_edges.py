"""Graphs one after another, as from nauty's `showg -e`: the numbers of vertices and edges, then that many pairs."""

import re
from collections.abc import Iterator

from ....errors import InputError
from ....graph import Graph
from ... import limits
from ...text import decode, may_go_on
from ..builder import GraphBuilder
from ..records import Batch, Records
from ..values import SHOWG_HEADING, fault, numbered_lines, parse_whole


def recognises(head: str) -> bool:
    return re.match(rf"\s*{SHOWG_HEADING.pattern}\n[1-9]\d* \d+\n", head) is not None


def resembles(head: str) -> bool:
    """Without showg's heading the sizes must fit exactly. One graph with a pair a line is left to the edge list."""
    blocks = []
    try:
        for block in _blocks(head):
            blocks.append(block)
    except InputError:
        if not may_go_on(head):
            return False
    fitting = all(len(ends) >= 2 * len(set(ends)) == 2 * order > 4 for _, order, ends in blocks)
    return fitting and (len(blocks) > 1 or (len(blocks) == 1 and re.search(r"\d  \d+ \d+  \d", head) is not None))


def read(batch: Batch) -> Records:
    notices: list[str] = []
    blocks = list(_blocks(decode(batch.data, notices)))
    first = 1 if any(order in ends for _, order, ends in blocks) else 0

    def graph(index: int) -> Graph:
        line, order, ends = blocks[index]
        if first and 0 in ends:
            raise fault(line, "this graph has a vertex 0, but the file numbers the vertices from 1")
        builder = GraphBuilder(batch, notices)
        builder.number(order, first)
        for u, v in zip(ends[::2], ends[1::2], strict=True):
            builder.edge(u - first, v - first)
        builder.doubt_directions()
        return builder.build()

    return Records(len(blocks), graph)


def _blocks(text: str) -> Iterator[tuple[int, int, list[int]]]:
    """Each graph's line, its order, and the ends of its edges."""
    rows = (
        (number, [parse_whole(word, number, "a number") for word in line.split()])
        for number, line in numbered_lines(text)
        if not SHOWG_HEADING.fullmatch(line)
    )
    for line, sizes in rows:
        if len(sizes) != 2:
            raise fault(line, "the numbers of vertices and edges should come here")
        order, size = sizes
        ends: list[int] = []
        while len(ends) < 2 * size and (row := next(rows, None)):
            if len(row[1]) % 2 or len(ends) + len(row[1]) > 2 * size or max(row[1]) > order:
                raise fault(row[0], f"the pairs do not fit the {order:,} vertices and {size:,} edges of line {line}")
            ends += row[1]
        limits.check_promise(size, len(ends) // 2, "edges")
        yield line, order, ends
