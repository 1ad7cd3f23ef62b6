"""The Trivial Graph Format: a line for each node, a line with a lone `#`, and a line for each edge.

Whatever follows a node's id, or an edge's ends, is its label.
"""

import re

from ....errors import InputError
from ...text import decode
from ..attributed.attributes import Link, add_links
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records
from ..values import fault, numbered_lines, shown

_DIVIDER = re.compile(r"^[ \t]*+#[ \t]*+$", re.M)


def resembles(text: str) -> bool:
    """In an edge list with a stray `#`, first names recur above it, or names below it are new."""
    parts = _DIVIDER.split(text, 2)
    if len(parts) != 2:
        return False
    ids: set[str] = set()
    for _, line in numbered_lines(parts[0]):
        if (key := line.split()[0]) in ids:
            return False
        ids.add(key)
    rows = (line.split()[:2] for _, line in numbered_lines(parts[1]))
    known = [len(ends) == 2 and ids.issuperset(ends) for ends in rows] if ids else []
    return 4 * sum(known) > 3 * len(known)


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    text = decode(batch.data, builder.notices)
    divider = _DIVIDER.search(text)
    if divider is None:
        raise InputError("There is no line with a lone #, which in TGF parts the nodes from the edges.")
    nodes = list(numbered_lines(text[: divider.start()], comments=("# ",)))
    key = nodes[0][1].split()[0] if len(nodes) > 1 else ""
    if key and not re.search(rf"(?<!\S){re.escape(key)}(?!\S)", text[divider.end() :]):
        if key[-1].isdigit() or not all(line.split()[0][-1].isdigit() for _, line in nodes[1:]):
            builder.doubt(f"Line {nodes[0][0]} was read as a node without edges, though it may be a title.")
        else:
            builder.notices.append(skipped_title(*nodes.pop(0)))
    for number, line in nodes:
        key, *label = line.split(None, 1)
        builder.labels[builder.declare(key, number)] = "".join(label)
    links = []
    for number, line in numbered_lines(text[divider.end() :], text.count("\n", 0, divider.end()) + 1, ("# ",)):
        words = line.split(None, 2)
        if len(words) < 2 or not all(end in builder.numbers for end in words[:2]):
            raise fault(number, f"{shown(line)} does not start with the ids of two nodes")
        u, v = (builder.numbers[end] for end in words[:2])
        links.append(Link(u, v, {"label": words[2]} if len(words) > 2 else {}, False, number))
    add_links(builder, links)
    builder.merge_two_way_edges()
    return Records.of(builder.build())
