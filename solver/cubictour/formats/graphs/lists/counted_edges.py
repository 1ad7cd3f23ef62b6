"""Graphs one after another, as from nauty's `showg -e`: the numbers of vertices and edges, then that many pairs.

As in programming contests, a line of one pair may add a weight, and the number of graphs may come first.
"""

import re
from collections.abc import Iterator

from ....errors import InputError
from ....graph import Graph
from ... import limits
from ...text import decode, may_go_on
from ..builder import GraphBuilder
from ..records import Batch, Records
from ..values import SHOWG_HEADING, Weight, fault, is_whole, numbered_lines, parse_number, parse_whole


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
    fitting = all(len(ends) >= 2 * len(set(ends)) == 2 * order > 4 for _, order, ends, _ in blocks)
    return fitting and (len(blocks) > 1 or (len(blocks) == 1 and re.search(r"\d  \d+ \d+  \d", head) is not None))


def read(batch: Batch) -> Records:
    notices: list[str] = []
    blocks = list(_blocks(decode(batch.data, notices)))
    first = 1 if any(order in ends for _, order, ends, _ in blocks) else 0

    def graph(index: int) -> Graph:
        line, order, ends, weights = blocks[index]
        if first and 0 in ends:
            raise fault(line, "this graph has a vertex 0, but the file numbers the vertices from 1")
        builder = GraphBuilder(batch, notices)
        builder.number(order, first)
        for u, v, weight in zip(ends[::2], ends[1::2], weights, strict=True):
            builder.edge(u - first, v - first, weight)
        builder.doubt_directions()
        return builder.build()

    return Records(len(blocks), graph)


def _blocks(text: str) -> Iterator[tuple[int, int, list[int], list[Weight]]]:
    """Each graph's line, its order, and the ends and weights of its edges."""
    rows = ((number, line.split()) for number, line in numbered_lines(text) if not SHOWG_HEADING.fullmatch(line))
    promised = held = 0
    for line, sizes in rows:
        if len(sizes) == 1 and not promised and not held and is_whole(sizes[0]):
            promised = int(sizes[0])
            continue
        if len(sizes) != 2:
            raise fault(line, "the numbers of vertices and edges should come here")
        order, size = (parse_whole(word, line, "a size") for word in sizes)
        ends: list[int] = []
        weights: list[Weight] = []
        while len(weights) < size and (row := next(rows, None)):
            number, words = row
            weights += [parse_number(words.pop(), number)] if len(words) == 3 else [1] * (len(words) // 2)
            pairs = [parse_whole(word, number, "a vertex") for word in words]
            if len(pairs) % 2 or len(weights) > size or max(pairs) > order:
                raise fault(number, f"the pairs do not fit the {order:,} vertices and {size:,} edges of line {line}")
            ends += pairs
        limits.check_promise(size, len(weights), "edges")
        held += 1
        yield line, order, ends, weights
    if promised and promised != held:
        raise InputError(f"The first line gives {promised:,} graphs, but there are {held:,}.")
