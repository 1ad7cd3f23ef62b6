"""LGL, as igraph writes it: `# vertex`, and below it a line for each neighbour, perhaps with a weight."""

from collections.abc import Iterator

from ...text import decode, whole_lines
from ..builder import GraphBuilder
from ..records import Batch, Records
from ..values import fault, numbered_lines, shown
from ..weights import parse_weights

_Entry = tuple[int, str, list[str]]  # the line, the vertex, and the words below it; none for its own line


def resembles(head: str) -> bool:
    """In an edge list with short comments, those are no names, or the rows below them repeat a name."""
    entries = list(_entries(whole_lines(head)))
    heads = [vertex for _, vertex, words in entries if not words]
    arcs = [(vertex, words[0]) for _, vertex, words in entries if words]
    simple = len(set(heads)) == len(heads) and 10 * len({arc for arc in arcs if arc[0] != arc[1]}) > 8 * len(arcs)
    named = len(set(heads) & {other for _, other in arcs})
    return simple and len(heads) > 1 and (3 * named >= len(heads) or len(heads) > 5)


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    ends, texts, lines = [], [], []
    for line, vertex, words in _entries(decode(batch.data, builder.notices)):
        u = builder.vertex(vertex)
        if words:
            ends.append((u, builder.vertex(words[0])))
            texts.append("".join(words[1:]))
            lines.append(line)
    for (u, v), weight in zip(ends, parse_weights(builder, texts, lines), strict=True):
        builder.edge(u, v, weight)
    builder.merge_two_way_edges()
    return Records.of(builder.build())


def _entries(text: str) -> Iterator[_Entry]:
    vertex = None
    for number, line in numbered_lines(text, comments=()):
        words = line.removeprefix("#").split()
        if line.startswith("#") and len(words) == 1:
            vertex = words[0]
            yield number, vertex, []
        elif vertex is None or line.startswith("#") or len(words) > 2:
            raise fault(number, f"{shown(line)} is neither `# vertex` nor a neighbour below one")
        else:
            yield number, vertex, words
